// The passes of a loop that are not unrolled: ranges first, then sizes, then errors, then one pass that stands for all.
import { dependingOn, discharged, NO_OVERFLOW } from "../../rules/assumptions";
import { better } from "../../rules/bound";
import { type Cause, isHazard } from "../../rules/causes";
import { type Judgement, mayNotBeFinite, withinRanges } from "../../rules/judgement";
import { withoutPastCounts } from "../../rules/lattice";
import { mentions, minus, variable } from "../../rules/polynomial";
import { reduce } from "../../rules/reduce";
import { reportHazard } from "../context/context";
import type { Exit } from "../context/paths";
import { Premises } from "../context/premises";
import { type Condition, disagreement, joinUnstable, unknown, type UnstableTest } from "../domain/condition";
import type { State } from "../domain/state";
import type { Leaf, Passes } from "../domain/term";
import { FEW_PASSES, MAX_EXITS, SHORT_LOOP_PASSES } from "../domain/tuning";
import { isTerm, type Value, withIndices } from "../domain/values";
import { apart, instantiate, joinAll } from "../heap/joined";
import { lookUp } from "../heap/store";
import { rangeAtPicked } from "../numbers/extremes";
import type { Evaluator } from "../transfer/evaluator";
import type { Body } from "./body";
import { ErrorSolver } from "./errors";
import { tryInduction } from "./induction";
import { Invariant, type Pass, unstableExits } from "./invariant";
import { cellsWritten, elementWritten } from "./lags";
import { hasCoupledVariables, lagsOf, linearErrors, solveLinearRanges } from "./linear";
import { solveSizes } from "./sizes";

/** Other ways to do the loop. Each gives whether it has left the loop's exits among the paths that wait. */
interface Alternatives {
  stops(unstable: readonly UnstableTest[]): boolean;
  unroll(mostExits: number): boolean;
  /** Runs one more pass apart, and solves the rest. */
  peel(): boolean;
}

/** Leaves the loop's exits among the paths that wait. */
export function solveLoop(
  cx: Evaluator,
  body: Body,
  before: State,
  entry: State,
  { stops, unroll, peel }: Alternatives,
): void {
  cx.findings.repeats = true;
  let invariant = new Invariant(cx, body, before, entry);
  // Widened ranges overflow at once, so they are found with overflow assumed away, and that is checked afterwards.
  invariant.findFixpoint(true);
  const { head, back } = invariant.lastPass!;
  if (back && invariant.unstable.length > 0 && stops(unstableExits(head, back))) return;
  if (!cx.options.loops && lagsOf(invariant).some((lags) => lags.areIncomplete) && peel()) return;
  if (!invariant.count.most && (invariant.unstable.length === 0 || !cx.mode.rangesOnly) && unroll(MAX_EXITS)) return;
  const needsSizes = invariant.count.most && [...invariant.variables.values()].some((carried) => carried.needsSize);
  if (cx.mode.rangesOnly && cx.mode.finite && !needsSizes) {
    // The trial that confirmed the ranges is all the pass that an outer loop's search needs.
    const { exits, abandoned } = invariant.lastPass!;
    cx.paths.exits.push(...exits);
    cx.paths.abandoned.push(...abandoned);
    return finish(invariant, invariant.lastPass!);
  }
  const passes = invariant.count.quantity.range.hi;
  const isShort = passes < SHORT_LOOP_PASSES;
  const isCoupled = (isShort || !cx.options.loops) && hasCoupledVariables(invariant);
  // A plain sum gains little from unrolling, so that is tried only where it costs little too.
  const mayGain = passes < FEW_PASSES || (isShort && (isCoupled || hasGrowingElements(invariant)));
  if (mayGain && cx.options.loops === "unrolled" && unroll(2 * SHORT_LOOP_PASSES)) return;
  if (!complete(invariant, true, !cx.options.loops && isCoupled)) {
    // The closed form may overflow where the loop does not, as a factorial's does.
    if (isShort && unroll(2 * SHORT_LOOP_PASSES)) return;
    invariant = new Invariant(cx, body, before, entry);
    invariant.findFixpoint(false);
    complete(invariant, false, !cx.options.loops && hasCoupledVariables(invariant));
  } else if (mayGain) cx.findings.otherWays.add("unrolled");
  for (const { number } of invariant.variables.values()) {
    const hazards = number && mayNotBeFinite(number) ? number.causes : [];
    for (const cause of hazards) if (isHazard(cause.code)) reportHazard(cx, cause);
  }
  runLastPass(invariant);
}

function hasGrowingElements({ variables }: Invariant): boolean {
  return [...variables.values()].some(({ cell, wasWidened }) => cell.store && wasWidened);
}

/**
 * Adds sizes and errors to the ranges. With `finite`, gives false if overflow, which those assumed away, can happen.
 * With `isLinear`, coupled variables are solved as a linear system too.
 */
function complete(invariant: Invariant, finite: boolean, isLinear: boolean): boolean {
  const { cx, count, variables } = invariant;
  for (const carried of variables.values()) {
    const { number } = carried;
    if (!number || !finite || cx.mode.rangesOnly || carried.isCounted || mayNotBeFinite(number)) continue;
    carried.number = dependingOn(discharged(number, NO_OVERFLOW), carried.first);
  }
  if (isLinear) cx.findings.otherWays.add("plain");
  const steady = isLinear ? solveLinearRanges(invariant, finite) : [];
  solveSizes(invariant, finite);
  for (const carried of steady) carried.wasWidened = false;
  // A length that nothing limits is an input with no bounded range.
  for (const carried of variables.values())
    if (carried.wasWidened && !count.isLimited) carried.number = { ...carried.number!, unbounded: true };
  if (cx.mode.rangesOnly) return cx.mode.finite || !finite || !mayOverflow(invariant);
  if (!new ErrorSolver(invariant, finite).solve()) return false;
  if (isLinear) solveWithLinearErrors(invariant);
  tryInduction(invariant);
  return true;
}

/** The errors that follow from the linear ones are then sought again. */
function solveWithLinearErrors(invariant: Invariant): void {
  const improved = [...linearErrors(invariant)].filter(([{ number }, ap]) => better(number!.ap, ap) !== number!.ap);
  if (improved.length === 0) return;
  new ErrorSolver(invariant, false, new Map(improved)).solve();
}

/** For an outer loop that has stopped assuming overflow away, and so needs ranges that allow for it. */
function mayOverflow(invariant: Invariant): boolean {
  const { overflows } = invariant.cx.findings;
  invariant.trial(invariant.head(), { finite: false, rangesOnly: true });
  return invariant.cx.findings.overflows > overflows;
}

function runLastPass(invariant: Invariant): void {
  const head = invariant.head();
  const pass = invariant.pass(head, head.fork());
  const { back } = pass;
  for (const cell of back ? invariant.variables.keys() : []) {
    const [before, after] = [head.read(cell)!, back!.read(cell)!];
    if (before.kind === "leaf" && isTerm(after) && after !== before) before.next = { term: after, state: back! };
  }
  finish(invariant, pass);
  if (!back || unstableExits(head, back).length > 0 || invariant.unstable.length > 0) return;
  const loop = invariant.passesOf(head, back);
  for (const each of loop.variables.keys()) (each as Leaf).loop = loop;
  noteFilledArrays(invariant, loop, head);
  for (const exit of pass.exits) narrowSums(invariant.cx, loop, exit);
}

/** What a sum over a whole array must have reached by this exit. */
function narrowSums(cx: Evaluator, loop: Passes, exit: Exit): void {
  for (const sum of loop.variables.keys() as Iterable<Leaf>) {
    const narrowed = (given: Premises): Judgement | undefined => {
      const least = rangeAtPicked(given, sum);
      return least && reduce(withinRanges(given.judge(sum), least.computed, least.exact), given.together);
    };
    const found = Premises.derive(cx, narrowed, exit.state);
    if (found) (exit.state = exit.state.fork()).record(sum, found);
  }
}

/** Says of each array's segment what the passes wrote there. */
function noteFilledArrays(invariant: Invariant, loop: Passes, head: State): void {
  const ends = { head, back: loop.back };
  for (const carried of invariant.variables.values()) {
    const earlier = head.read(carried.cell);
    const terms = cellsWritten(carried, ends).map((cell) => loop.back.read(cell)!);
    if (earlier?.kind !== "leaf" || terms.length === 0 || !terms.every(isTerm)) continue;
    const index = elementWritten(invariant, carried, ends)?.index;
    const offset = index && minus(index, variable(loop.count));
    earlier.filled = { loop, terms, offset: offset && !mentions(offset, loop.count) ? offset : undefined };
  }
}

function finish(invariant: Invariant, { head, back, exits, abandoned }: Pass): void {
  const { cx, count, entry } = invariant;
  count.finish();
  const causes = back && disagreement(unstableExits(head, back));
  const { unstable } = unknown(causes);
  // One run might never leave, or throw in a pass that the other does not make.
  if (count.most ? causes && abandoned.length > 0 : causes || !entry.together)
    cx.paths.abandoned.push(joinUnstable(entry.unstable, unstable));
  if (!causes) return;
  for (const exit of exits) exit.state = afterUnstableExit(invariant, exit.state, { ...unknown(), unstable }, causes);
}

/** Where the runs may leave in different passes, all that the loop has written keeps only its ranges. */
function afterUnstableExit(invariant: Invariant, exit: State, guard: Condition, causes: readonly Cause[]): State {
  const { cx, entry, count } = invariant;
  const state = entry.fork(guard);
  state.relyOn(exit.reached);
  const loosened = (value: Value): Value => withIndices(value, (indices) => count.ofAnyPass(indices));
  for (const cell of exit.cellsWrittenSince(entry)) {
    const value = exit.read(cell)!;
    if (cell.dead) continue;
    const isMoving = cell.store !== undefined && cell.indices.some((index) => count.isIterationLocal(index.age));
    if (!isMoving && isTerm(value) && !count.isIterationLocal(value.id)) {
      state.write(cell, value);
      continue;
    }
    // An element that one run has written, the other may have left as it was.
    const anywhere = count.ofAnyPass(cell.indices);
    const values = isMoving ? [value, lookUp(cx, exit, cell.store!, anywhere)] : [value];
    const joined = joinAll(cx, exit, values.map(loosened));
    const number = joined.number && withoutPastCounts(joined.number);
    const place = isMoving ? cell.store!.cell(anywhere) : cell;
    state.write(place, instantiate(cx, state, apart({ ...joined, number }, causes)));
  }
  return state;
}
