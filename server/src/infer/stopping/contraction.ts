// A loop that repeats x = φ(x) until some g(x) is small, as Newton's method does. Both runs end with g small, and g rises
// or falls throughout, so they end near each other. docs/recurrences.md has the argument, and why both end.
import * as intervals from "../../numeric/interval";
import { type Interval, magnitude, mignitude, point } from "../../numeric/interval";
import { addUp, divUp, mulUp, subDown, subUp } from "../../numeric/outward";
import { assumptionsOf } from "../../rules/assumptions";
import { bound, NO_BOUND } from "../../rules/bound";
import { exactNumber, type Judgement } from "../../rules/judgement";
import { join } from "../../rules/lattice";
import { bothRuns } from "../../rules/propagation";
import { range } from "../../rules/range";
import { reduce, uncoupled } from "../../rules/reduce";
import type { Term } from "../domain/term";
import { operandsIf, unpinned } from "../domain/terms";
import { STOPPING } from "../domain/tuning";
import { exactGap } from "../flow/exact-gap";
import { Evaluation, LOST, type PassModel, type Solution, type Test, unlessLost } from "./pass";

/** The loop's test as a function of the one number that it iterates. */
interface Iteration {
  readonly x: Term;
  readonly stop: Test;
  readonly residual: Term;
  /** The test is made at the head of the next pass, so it was moved to the end of this one. */
  readonly isMoved: boolean;
}

/** With `passesFirstTest`, a test of what the pass before has left is allowed too. */
export function iterationOf(model: PassModel, passesFirstTest: boolean): Iteration | undefined {
  for (const isMoved of passesFirstTest ? [false, true] : [false]) {
    const [left, right] = [model.stop.left, model.stop.right].map((side) => (isMoved ? model.afterPass(side) : side));
    const [x, other] = model.closureOf(model.headsIn([left, right]));
    const [residual] = operandsIf(unpinned(left), "abs") ?? [];
    if (x && !other && residual) return { x, stop: { ...model.stop, left, right }, residual, isMoved };
  }
  return undefined;
}

export function byContraction(model: PassModel, iteration: Iteration, fixed: ReadonlyMap<Term, Judgement>): Solution {
  const { x, stop, residual, isMoved } = iteration;
  const next = model.next(x);
  /** For an x that is the same in both runs. The error of each term is then what it adds by itself. */
  const at = ({ lo, hi }: Interval): Evaluation => new Evaluation(model, [...fixed, [x, exactNumber(range(lo, hi))]]);
  const errorIn = (pass: Evaluation, term: Term): number => {
    model.assumptions = assumptionsOf(model, pass.of(term).ap);
    return pass.of(term).ap.value;
  };
  /** By the mean value theorem, which loses far less than the ranges do. */
  const imageOf = (values: Interval): Interval => {
    const [pass, middle] = [at(values), point(values.lo / 2 + values.hi / 2)];
    const plain = bothRuns(pass.of(next));
    const change = intervals.multiply(pass.slopeOf(next, x), intervals.subtract(values, middle));
    return intervals.clamp(
      plain,
      intervals.widen(intervals.add(at(middle).of(next).exact, change), errorIn(pass, next)),
    );
  };

  const steps = [bothRuns(new Evaluation(model, fixed).of(model.loop.variables.get(x)!.first))];
  let trap: Interval | undefined;
  while (!trap) {
    const last = steps.at(-1)!;
    const image = imageOf(last);
    const around = intervals.hull(last, image);
    const wider = intervals.widen(around, (around.hi - around.lo) / 8);
    const hasSettled = image.hi - image.lo > (around.hi - around.lo) / 2;
    if (hasSettled && unlessLost(() => intervals.includes(wider, imageOf(wider)))) trap = wider;
    else if (steps.push(image) > STOPPING.iterations || isSpreading(steps)) throw LOST;
  }

  // Inside the trap each step is at most `factor` times the one before, plus two roundings.
  const trapped = at(trap);
  const [rounding, factor] = [errorIn(trapped, next), magnitude(trapped.slopeOf(next, x))];
  const tolerance = subDown(bothRuns(trapped.of(stop.right)).lo, errorIn(trapped, residual));
  const isMet = (step: number): boolean =>
    exactGap(
      { rangeOf: (term) => trapped.of(term).exact },
      [residual, model.cx.terms.exactly(0)],
      [next, x],
      addUp(step, rounding),
    ) < tolerance;
  if (!(factor < STOPPING.factor)) throw LOST;
  const lengths = [subUp(trap.hi, trap.lo)];
  while (lengths.length < STOPPING.passes && lengths.at(-1)! * (1 - factor) > 2.5 * rounding)
    lengths.push(addUp(mulUp(lengths.at(-1)!, factor), 2 * rounding));
  const enough = firstWhere(lengths, isMet);

  const exits = [...steps.filter((values) => at(values).mayBe(stop, false)), trap].reduce(intervals.hull);
  const leaving = at(exits);
  const most = addUp(
    addUp(leaving.of(stop.right).computed.hi, leaving.of(stop.right).exact.hi),
    errorIn(leaving, residual),
  );
  const ap = divUp(most, mignitude(leaving.slopeOf(residual, x)));
  if (!(ap < Infinity)) throw LOST;
  const within = ({ lo, hi }: Interval): Judgement => ({ ...exactNumber(range(lo, hi)), rp: NO_BOUND, ap: NO_BOUND });
  const core = {
    during: reduce(within([...steps, trap].reduce(intervals.hull)), false),
    atExit: reduce({ ...within(exits), ap: bound(ap, "exit condition") }, false),
  };
  return withOtherVariables(model, iteration, fixed, core, steps.length + enough + Number(isMoved));
}

/** Whether each of the last few has only covered the one before, so that the slice is too wide to show anything. */
function isSpreading(steps: readonly Interval[]): boolean {
  return steps.length > 3 && [1, 2, 3].every((back) => intervals.includes(steps.at(-back)!, steps.at(-back - 1)!));
}

/** The index of the first that passes, by bisection. A test that passes one must pass all later ones. */
function firstWhere(all: readonly number[], passes: (each: number) => boolean): number {
  let [lo, hi] = [-1, all.length - 1];
  if (!passes(all[hi])) throw LOST;
  while (hi - lo > 1) {
    const middle = (lo + hi) >> 1;
    if (passes(all[middle])) hi = middle;
    else lo = middle;
  }
  return hi;
}

/** Adds the counters, and the variables that hold what the pass before made of x. No other test may end the loop. */
function withOtherVariables(
  model: PassModel,
  { x, isMoved }: Iteration,
  fixed: ReadonlyMap<Term, Judgement>,
  core: Record<keyof Solution, Judgement>,
  passes: number,
): Solution {
  const [during, atExit] = [new Map([[x, core.during]]), new Map([[x, core.atExit]])];
  const heads = [...model.loop.variables.keys()];
  const start = new Evaluation(model, fixed);
  const counters = model
    .closureOf(model.headsIn(model.others.flatMap(({ left, right }) => [left, right])))
    .filter((head) => head !== x);
  let values = counters.map((head) => [head, start.of(model.loop.variables.get(head)!.first)] as const);
  for (let count = 0; count < (counters.length > 0 ? passes : 1); count++) {
    const pass = new Evaluation(model, [...fixed, [x, core.during], ...values]);
    if (model.others.some((test) => pass.mayBe(test, false))) throw LOST;
    for (const [head, value] of values) during.set(head, join(during.get(head) ?? value, value));
    values = counters.map((head) => [head, pass.of(model.next(head))] as const);
  }
  for (const head of counters) atExit.set(head, uncoupled(during.get(head)!, []));
  const last = new Evaluation(model, [...fixed, [x, core.atExit]]);
  for (const head of isMoved ? heads : []) {
    const value =
      model.headsIn([model.next(head)]).every((each) => each === x) && unlessLost(() => last.of(model.next(head)));
    if (value) atExit.set(head, value);
    else if (head === x) throw LOST;
  }
  return { during, atExit };
}
