// A loop that stops once its terms are small. Where one run leaves first, the passes that the other still makes add little.
import * as intervals from "../../numeric/interval";
import { ENTIRE, type Interval, interval, magnitude } from "../../numeric/interval";
import { addUp, mulUp, subDown } from "../../numeric/outward";
import { assumptionsOf } from "../../rules/assumptions";
import { bound, sum } from "../../rules/bound";
import { distanceBetween, relativeError, rpFromAp } from "../../rules/conversion";
import type { Judgement } from "../../rules/judgement";
import { join } from "../../rules/lattice";
import { reduce } from "../../rules/reduce";
import { memo } from "../../text/memo";
import type { Term } from "../domain/term";
import { STOPPING } from "../domain/tuning";
import { Evaluation, incrementOf, LOST, type PassModel, type Solution, unlessLost } from "./pass";

const RULE = "small steps";

/** `fixed` narrows some numbers from before the loop. */
export function bySmallSteps(model: PassModel, fixed: ReadonlyMap<Term, Judgement>): Solution {
  const { stop, others, loop } = model;
  const tested = model.closureOf(model.headsIn([stop, ...others].flatMap(({ left, right }) => [left, right])));
  const start = new Evaluation(model, fixed);
  const isKnown = (head: Term): boolean => unlessLost(() => start.of(loop.variables.get(head)!.first)) !== undefined;
  const heads = [...loop.variables.keys()].filter(
    (head) => tested.includes(head) || model.closureOf([head]).every(isKnown),
  );
  const passes = [
    new Evaluation(model, [
      ...fixed,
      ...heads.map((head) => [head, start.of(loop.variables.get(head)!.first)] as const),
    ]),
  ];
  for (;;) {
    const pass = passes.at(-1)!;
    if (passes.length > STOPPING.passes || others.some((test) => pass.mayBe(test, false))) throw LOST;
    if (!pass.mayBe(stop, true)) break;
    passes.push(new Evaluation(model, [...fixed, ...heads.map((head) => [head, pass.of(model.next(head))] as const)]));
  }
  const exits = passes.flatMap((pass, at) => (pass.mayBe(stop, false) ? [at] : []));
  const tails = exits.map((at) => tailFrom(model, passes.slice(at), heads));
  const joined = (head: Term, all: readonly Evaluation[]): Judgement => all.map((pass) => pass.of(head)).reduce(join);
  const atExit = heads.map((head, at): [Term, Judgement] => {
    const own = joined(
      head,
      exits.map((each) => passes[each]),
    );
    const tail = bound(Math.max(...tails.map((each) => each[at])), RULE);
    const rp = tail.value === 0 ? own.rp : sum(own.rp, rpFromAp(tail, own.exact, own.exact), RULE);
    return [head, reduce({ ...own, rp, ap: sum(own.ap, tail, RULE) }, false)];
  });
  return { during: new Map(heads.map((head) => [head, joined(head, passes)])), atExit: new Map(atExit) };
}

/** How far the exact value of each head moves, from a pass in which one run leaves until both must have. */
function tailFrom(model: PassModel, passes: readonly Evaluation[], heads: readonly Term[]): number[] {
  const { left, right } = model.stop;
  /** At least the error of a side of the test, where it is at most `size` in one of the runs. */
  const slack = ({ rp, ap }: Judgement, size: number): number => {
    const relative = mulUp(size, relativeError(rp.value));
    const isRelative = relative < ap.value && rp.value < 1;
    model.assumptions = assumptionsOf(model, isRelative ? rp : ap);
    return isRelative ? relative : ap.value;
  };
  const [first] = passes;
  const most = Math.max(first.of(right).computed.hi, first.of(right).exact.hi);
  let ranges = new Ranges(model, first, new Map());
  ranges.narrow(left, interval(-Infinity, addUp(most, slack(first.of(left), Math.abs(most)))));
  const from = heads.map((head) => ranges.of(head));
  const [added, furthest] = [heads.map(() => 0), heads.map(() => 0)];
  for (const pass of passes.slice(1)) {
    const before = ranges;
    ranges = new Ranges(model, pass, new Map(heads.map((head) => [head, before.of(model.next(head))])));
    heads.forEach((head, at) => {
      const increment = incrementOf(head, model.next(head));
      added[at] = addUp(added[at], increment ? magnitude(before.of(increment)) : Infinity);
      furthest[at] = Math.max(furthest[at], Math.min(added[at], distanceBetween(from[at], ranges.of(head))));
    });
    const [a, b] = [ranges.of(left), ranges.of(right)];
    if (addUp(a.hi, slack(pass.of(left), magnitude(a))) < subDown(b.lo, slack(pass.of(right), magnitude(b)))) break;
  }
  return furthest;
}

/** The exact ranges in one pass, for some of the inputs. */
class Ranges {
  private readonly known = new Map<Term, Interval>();

  constructor(
    private readonly model: PassModel,
    private readonly pass: Evaluation,
    private readonly limits: Map<Term, Interval>,
  ) {}

  of(term: Term): Interval {
    return memo(this.known, term, () => {
      this.model.cx.budget.spend();
      const isOpen = term.kind === "application" && term.id > this.model.loop.mark;
      const image = isOpen ? term.operation.image(term.operands.map((operand) => this.of(operand))) : ENTIRE;
      // Where these have nothing in common there are no such inputs, and any range will do.
      return intervals.clamp(intervals.clamp(image, this.limits.get(term) ?? ENTIRE), this.pass.of(term).exact);
    });
  }

  /** Follows a limit back to the operands that it limits too. Call it before anything else. */
  narrow(term: Term, limit: Interval, depth = 0): void {
    const own = intervals.clamp(this.pass.of(term).exact, limit);
    this.limits.set(term, own);
    if (term.kind !== "application" || term.id < this.model.loop.mark || depth > STOPPING.depth) return;
    const [a, b = a] = term.operands.map((operand) => this.pass.of(operand).exact);
    const over = (divisor: Interval): Interval =>
      intervals.contains(divisor, 0) ? ENTIRE : intervals.divide(own, divisor);
    const limits: Record<string, (() => Interval[]) | undefined> = {
      plus: () => [own],
      negate: () => [intervals.negate(own)],
      abs: () => [interval(-own.hi, own.hi)],
      multiply: () => [over(b), over(a)],
      divide: () => [intervals.multiply(own, b)],
    };
    limits[term.operation.name]?.().forEach((each, at) => this.narrow(term.operands[at], each, depth + 1));
  }
}
