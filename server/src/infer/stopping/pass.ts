// One pass of a loop as functions of the numbers at its head, so that passes can be followed without running the code.
import type { Interval } from "../../numeric/interval";
import * as intervals from "../../numeric/interval";
import { apply } from "../../rules/apply";
import { type Assumptions, assumptionsOf } from "../../rules/assumptions";
import { MIRRORED, OPPOSITE, related, type Relation } from "../../rules/comparison";
import { type Judgement, mayNotBeFinite } from "../../rules/judgement";
import { meet } from "../../rules/lattice";
import { bothRuns } from "../../rules/propagation";
import { memo } from "../../text/memo";
import { unlessThrown } from "../../text/signals";
import type { Condition } from "../domain/condition";
import type { Passes, Term } from "../domain/term";
import { unpinned } from "../domain/terms";
import { STOPPING } from "../domain/tuning";
import type { HeapContext } from "../heap/heap";

/** Thrown where the passes cannot be followed, or an operation may have no finite value. */
export const LOST = Symbol("lost");

export const unlessLost = unlessThrown(LOST);

export interface Test {
  readonly left: Term;
  readonly relation: Relation;
  readonly right: Term;
}

/** What is known of the numbers at the head of any pass, and of the pass in which each run leaves. */
export interface Solution {
  readonly during: ReadonlyMap<Term, Judgement>;
  readonly atExit: ReadonlyMap<Term, Judgement>;
}

/** The comparisons that all hold where `condition` is `truth`, and that are enough for it. */
export function testsOf(condition: Condition, truth = true): Test[] {
  if (condition.kind === "constant" && condition.value === truth) return [];
  if (condition.kind === "not") return testsOf(condition.operand, !truth);
  if (condition.kind === (truth ? "and" : "or") && "left" in condition && condition.size <= STOPPING.tests)
    return [...testsOf(condition.left as Condition, truth), ...testsOf(condition.right as Condition, truth)];
  if (condition.kind !== "compare") throw LOST;
  const { left, right } = condition;
  const relation = truth ? condition.comparator : OPPOSITE[condition.comparator];
  return [
    relation.startsWith("<") ? { left: right, relation: MIRRORED[relation], right: left } : { left, relation, right },
  ];
}

export class PassModel {
  assumptions: Assumptions = 0;

  constructor(
    readonly cx: HeapContext,
    readonly loop: Passes,
    /** The loop goes on while `left` is above `right`, and while the others hold. */
    readonly stop: Test,
    readonly others: readonly Test[],
  ) {}

  next(head: Term): Term {
    return this.loop.variables.get(head)!.next;
  }

  /** The terms that these are made of, down to the heads and to what is older than the loop. */
  partsOf(roots: readonly Term[]): Term[] {
    const found = new Set(roots);
    for (const term of found) {
      if (found.size > STOPPING.terms) throw LOST;
      if (term.kind === "application" && (term.id > this.loop.mark || found.size < STOPPING.terms / 2))
        for (const operand of term.operands) found.add(operand);
    }
    return [...found];
  }

  headsIn(roots: readonly Term[]): Term[] {
    return this.partsOf(roots).filter((term) => this.loop.variables.has(term));
  }

  /** These heads, and all that their later values depend on. */
  closureOf(heads: readonly Term[]): Term[] {
    const found = new Set(heads);
    for (const head of found) for (const other of this.headsIn([this.next(head)])) found.add(other);
    return [...found];
  }

  /** `term` one pass later, in the heads of this one. */
  afterPass(term: Term, done = new Map<Term, Term>()): Term {
    if (this.loop.variables.has(term)) return this.next(term);
    if (term.kind !== "application" || term.id < this.loop.mark) return term;
    if (term.given) return this.afterPass(term.operands[0], done);
    return memo(done, term, () => {
      const { terms } = this.cx;
      const operands = term.operands.map((operand) => this.afterPass(operand, done));
      return (
        terms.find(term.operation, operands, term.model) ?? terms.add(term.operation, operands, term.model, term.span)
      );
    });
  }
}

/** The terms of one pass, given its heads. Both runs are taken to make it, whether or not they would. */
export class Evaluation {
  private readonly known: Map<Term, Judgement>;
  private readonly slopes = new Map<Term, Interval>();

  constructor(
    private readonly model: PassModel,
    given: Iterable<readonly [Term, Judgement]>,
  ) {
    this.known = new Map(given);
  }

  of(term: Term, depth = 0): Judgement {
    return memo(this.known, term, () => {
      const found = this.work(term, depth);
      if (mayNotBeFinite(found)) throw LOST;
      this.model.assumptions = assumptionsOf(this.model, found);
      return found;
    });
  }

  private work(term: Term, depth: number): Judgement {
    const { cx, loop } = this.model;
    const isOld = term.id < loop.mark;
    if (term.kind === "application" && (!isOld || depth < STOPPING.depth)) {
      const operands = term.operands.map((operand) => this.of(operand, depth + Number(isOld)));
      cx.budget.spend(2);
      const { mathUlps } = loop.entry;
      const converts = term.operation.name === "plus" && !term.given;
      const { judgement } = apply(term.operation, operands, { model: term.model, mathUlps, together: false, converts });
      const plain = { ...judgement, form: undefined, size: undefined };
      this.model.assumptions = assumptionsOf(this.model, term.given);
      return isOld ? meet(plain, loop.entry.judge(term)) : plain;
    }
    const place = term.kind === "leaf" ? cx.heap.inputs.places.get(term) : undefined;
    const isFixed =
      isOld ||
      term.kind === "literal" ||
      (place && !place.input.outside && place.indices.every((index) => index.constant !== undefined));
    if (!isFixed) throw LOST;
    return loop.entry.judge(term);
  }

  /** Encloses the derivative of the real function of the head `x`. The term must have been evaluated. */
  slopeOf(term: Term, x: Term): Interval {
    if (term === x) return intervals.ONE;
    if (term.kind !== "application" || term.id < this.model.loop.mark) return intervals.ZERO;
    return memo(this.slopes, term, () => {
      const inner = term.operands.map((operand) => this.slopeOf(operand, x));
      const outer = term.operation.slopes(term.operands.map((operand) => bothRuns(this.of(operand))));
      return inner
        .map((each, at) => (intervals.isZero(each) ? each : intervals.multiply(each, outer[at])))
        .reduce(intervals.add);
    });
  }

  /** Whether a test may come out as `truth` in either run. */
  mayBe({ left, relation, right }: Test, truth: boolean): boolean {
    const [a, b] = [this.of(left), this.of(right)];
    return (["computed", "exact"] as const).some((run) =>
      related(a[run], truth ? relation : OPPOSITE[relation], b[run], run === "computed"),
    );
  }
}

/** For a sum of `head` and something else, that other. */
export function incrementOf(head: Term, next: Term): Term | undefined {
  const term = unpinned(next);
  if (term.kind !== "application") return undefined;
  const [a, b] = term.operands.map(unpinned);
  const { name } = term.operation;
  return a === head && (name === "add" || name === "subtract") ? b : b === head && name === "add" ? a : undefined;
}
