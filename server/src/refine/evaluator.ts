import { type Interval, intersect, isPoint } from "../numeric/interval";
import { addUp } from "../numeric/outward";
import type { Assumptions } from "../rules/assumptions";
import { attachForms } from "./affine";
import { type Box, type Estimate, type Dimension, bitOf, wholeBox } from "./box";
import { EVERYTHING, type Pass, encloseNodes } from "./enclose";
import { type Inequality, Truth, truthOf } from "./guard";
import { Lemmas, limitsBy } from "./lemmas";
import { Kind, type Node } from "./node";
import { chooseDimensions } from "./dimensions";
import type { Tape } from "./tape";

const MAX_NODES_WITH_FORMS = 5000;

/** Encloses a tape's nodes on one box after another, under the facts and the box's choices. */
export class Evaluator {
  readonly dimensions: readonly Dimension[];
  /** The node of each dimension. */
  readonly divided: readonly Node[];
  /** What the last enclosures rest on. */
  assumes: Assumptions = 0;
  tracksTotalError: boolean;
  /** The nodes that differ from box to box. */
  private readonly varying: Node[];
  private readonly limited: Node[] = [];
  private last: Pass | undefined;
  private lemmas: Lemmas | undefined;

  constructor(
    readonly tape: Tape,
    readonly comparesRuns: boolean,
  ) {
    const { nodes, facts, guards } = tape;
    for (const node of nodes) node.limits = undefined;
    ({ dimensions: this.dimensions, divided: this.divided } = chooseDimensions(tape, comparesRuns));
    if (nodes.length <= MAX_NODES_WITH_FORMS) attachForms(nodes, this.dimensions.length);
    this.varying = nodes.filter((node) => node.kind !== Kind.Literal);
    this.tracksTotalError = facts.length > 0 || guards.length > 0 || nodes.some((node) => node.kind === Kind.Step);
    const literals = nodes.filter((node) => node.kind === Kind.Literal);
    encloseNodes(
      {
        tape,
        box: wholeBox([]),
        comparesRuns,
        tracksTotalError: true,
        changed: EVERYTHING,
        assumes: 0,
        computedUpTo: 0,
      },
      literals,
    );
  }

  /** Whether the result changes continuously as the dimensions range over one connected set. */
  get isContinuous(): boolean {
    const { nodes, facts } = this.tape;
    const breaks = (node: Node): boolean => node.kind === Kind.Step || node.kind === Kind.Select;
    return facts.length === 0 && !nodes.some(breaks) && !this.dimensions.some((dimension) => dimension.integer);
  }

  /** Gives false where no input in the box meets the facts and the choices. */
  enclose(box: Box): boolean {
    const { tape, comparesRuns, tracksTotalError } = this;
    const changed = this.changesTo(box);
    const assumes = changed === EVERYTHING ? 0 : this.assumes;
    const pass: Pass = { tape, box, comparesRuns, tracksTotalError, changed, assumes, computedUpTo: 0 };
    while (this.limited.length > 0) this.limited.pop()!.limits = undefined;
    let possible = encloseNodes(pass, this.varying);
    if (possible && (tape.facts.length > 0 || box.choices.length > 0)) {
      possible = this.applyFacts(pass);
      if (possible && this.limited.length > 0)
        possible = encloseNodes(pass, this.varying) && this.applyFacts(pass, true);
    }
    this.assumes = pass.assumes;
    // Facts and choices reach across the tape, so nothing is kept under them.
    this.last = possible && tape.facts.length === 0 && tape.guards.length === 0 ? pass : undefined;
    return possible;
  }

  private changesTo({ ends }: Box): number {
    if (this.last?.tracksTotalError !== this.tracksTotalError) return EVERYTHING;
    const before = this.last.box.ends;
    let changed = 0;
    for (let end = 0; end < ends.length; end++) if (ends[end] !== before[end]) changed |= bitOf(end >> 1);
    return changed;
  }

  private applyFacts(pass: Pass, onlyCheck = false): boolean {
    for (const { test, inequalities, rests } of this.tape.facts) {
      const truth = truthOf(test);
      if (truth === Truth.True) continue;
      pass.assumes |= rests;
      if (truth === Truth.False || (!onlyCheck && !this.limitBy(inequalities))) return false;
    }
    for (const { index, test, whenTrue, whenFalse } of this.tape.guards) {
      const choice = pass.box.choices[index];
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
      // A computed run on its own tells of the real values only up to their drift.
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
        const outcomes = [Truth.True, Truth.False];
        return {
          guard: guard.index,
          outcomes: this.comparesRuns && guard.mayBeUnstable ? [...outcomes, Truth.Unstable] : outcomes,
        };
      }
    }
    return undefined;
  }
}
