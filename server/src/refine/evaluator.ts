import { type Interval, intersect, isPoint } from "../numeric/interval";
import { addUp } from "../numeric/outward";
import type { Assumptions } from "../rules/assumptions";
import { attachForms } from "./affine";
import { type Box, type Dimension, EVERYTHING, type Estimate, bitOf, wholeBox } from "./box";
import { chooseDimensions } from "./dimensions";
import { type Pass, encloseNodes } from "./enclose";
import { type Inequality, Truth, truthOf } from "./guard";
import { Lemmas, limitsBy } from "./lemmas";
import { Kind, type Node } from "./node";
import type { Tape } from "./tape";
import { SIZE } from "./tuning";

/** Encloses a tape's nodes on one box after another, under the facts and the box's choices. */
export class Evaluator implements Pass {
  readonly dimensions: readonly Dimension[];
  box = wholeBox([]);
  changed = EVERYTHING;
  assumptions: Assumptions = 0;
  computedUpTo = 0;
  tracksTotalError: boolean;
  /** The nodes that differ from box to box. */
  private readonly varying: Node[];
  private readonly limited: Node[] = [];
  /** Whether the nodes hold for `box`, and depend on nothing but its ranges. */
  private isReusable = false;
  private lemmas: Lemmas | undefined;

  /** A tape serves one evaluator, which keeps its state in the nodes. */
  constructor(
    readonly tape: Tape,
    readonly comparesRuns: boolean,
    readonly byWidthAlone: Pass["byWidthAlone"] = [],
  ) {
    const { nodes } = tape;
    this.dimensions = chooseDimensions(tape, comparesRuns);
    if (nodes.length <= SIZE.affineNodes) attachForms(nodes, this.dimensions.length);
    this.varying = nodes.filter((node) => node.kind !== Kind.Literal);
    this.tracksTotalError = tape.hasConditions || nodes.some((node) => node.kind === Kind.Step);
    const literals = nodes.filter((node) => node.kind === Kind.Literal);
    encloseNodes(this, literals);
  }

  trackTotalError(tracks: boolean): void {
    this.tracksTotalError = tracks;
    this.isReusable = false;
  }

  /** Whether the result changes continuously as the dimensions range over one connected set. */
  get isContinuous(): boolean {
    const { nodes, facts } = this.tape;
    const breaks = (node: Node): boolean => node.kind === Kind.Step || node.kind === Kind.Select;
    return facts.length === 0 && !nodes.some(breaks) && !this.dimensions.some((dimension) => dimension.integer);
  }

  /** Gives false where no input in the box meets the facts and the choices. */
  enclose(box: Box): boolean {
    const { tape, varying, limited } = this;
    this.changed = this.isReusable ? differences(this.box, box) : EVERYTHING;
    if (this.changed === EVERYTHING) this.assumptions = 0;
    this.box = box;
    while (limited.length > 0) limited.pop()!.limits = undefined;
    let possible = encloseNodes(this, varying);
    if (possible && tape.hasConditions) {
      possible = this.applyFacts();
      if (possible && limited.length > 0) possible = encloseNodes(this, varying) && this.applyFacts(true);
    }
    // Facts and choices reach across the tape, so nothing is kept under them.
    this.isReusable = possible && !tape.hasConditions;
    return possible;
  }

  private applyFacts(onlyCheck = false): boolean {
    for (const { test, inequalities, assumptions } of this.tape.facts) {
      const truth = truthOf(test);
      if (truth === Truth.True) continue;
      this.assumptions |= assumptions;
      if (truth === Truth.False || (!onlyCheck && !this.limitBy(inequalities))) return false;
    }
    for (const { index, test, whenTrue, whenFalse } of this.tape.guards) {
      const choice = this.box.choices[index];
      if (choice === undefined) continue;
      const truth = truthOf(test);
      if (truth !== Truth.Open && truth !== choice) return false;
      if (onlyCheck || truth === choice) continue;
      // At an unstable test, the exact run may go either way.
      if (choice !== Truth.Unstable && !this.limitBy(choice === Truth.True ? whenTrue : whenFalse)) return false;
    }
    return true;
  }

  private limitBy(inequalities: readonly Inequality[]): boolean {
    this.lemmas ??= new Lemmas(this.tape.nodes);
    for (const inequality of inequalities) {
      const { larger, smaller } = inequality;
      if (larger.broken || smaller.broken) continue;
      // A computed run on its own tells of the real values only up to their total errors.
      const least = this.comparesRuns ? 0 : -addUp(larger.totalError, smaller.totalError);
      for (const lemma of this.lemmas.of(inequality)) {
        const limits = limitsBy(lemma, least);
        if (limits && !this.limit(lemma.node, limits)) return false;
      }
    }
    return true;
  }

  private limit(node: Node, limits: Interval): boolean {
    const known = node.limits ?? node.value;
    if (node.broken || (limits.lo <= known.lo && limits.hi >= known.hi)) return true;
    if (!node.limits) this.limited.push(node);
    node.limits = intersect(known, limits);
    return node.limits !== undefined;
  }

  /**
   * The last undecided guard that the runs are sure to meet on the box just enclosed. Of a guard in a branch that
   * they may not take, inference has not said whether they agree.
   */
  fork(): Estimate["fork"] {
    if (this.tape.guards.length === 0) return undefined;
    const reached = new Set([this.tape.target]);
    for (const { guard, operands, left, right, value, broken } of reached) {
      if (!broken && isPoint(value)) continue;
      if (!guard) for (const operand of operands) reached.add(operand);
      else if (guard.truth === Truth.True) reached.add(left);
      else if (guard.truth === Truth.False) reached.add(right);
      else if (guard.truth === Truth.Open) {
        const unstable = this.comparesRuns && guard.mayBeUnstable ? [Truth.Unstable] : [];
        return { guard: guard.index, outcomes: [Truth.True, Truth.False, ...unstable] };
      }
    }
    return undefined;
  }
}

/** The set of dimensions along which two boxes differ. */
function differences({ ends: a }: Box, { ends: b }: Box): number {
  let changed = 0;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) changed |= bitOf(i >> 1);
  return changed;
}
