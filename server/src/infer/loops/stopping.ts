// Loops that stop once something is small. The two runs may stop in different passes, and still end near each other.
import { magnitude } from "../../numeric/interval";
import { dependingOn } from "../../rules/assumptions";
import { type Cause, joinCauses } from "../../rules/causes";
import { isExact, type Judgement, largestMagnitude, top } from "../../rules/judgement";
import { meet } from "../../rules/lattice";
import { bothRuns } from "../../rules/propagation";
import { reduce } from "../../rules/reduce";
import { unlessOutOfWork } from "../context/budget";
import type { Checkpoint, Exit } from "../context/paths";
import { disagreement, type UnstableTest } from "../domain/condition";
import { rederive, type State } from "../domain/state";
import type { Term } from "../domain/term";
import { STOPPING } from "../domain/tuning";
import { isTerm } from "../domain/values";
import { withoutErrorBounds } from "../domain/widening";
import { apart, instantiate } from "../heap/joined";
import { PassModel, type Solution, testsOf, unlessLost } from "../stopping/pass";
import { solveStopping } from "../stopping/slices";
import type { Evaluator } from "../transfer/evaluator";
import type { Body } from "./body";
import type { CarriedVariable } from "./carried";
import { Invariant, unstableExits } from "./invariant";

/** Where a loop began. */
interface Start {
  readonly state: State;
  readonly checkpoint: Checkpoint;
  /** No run left in the first pass. */
  readonly passesFirstTest: boolean;
}

/** Whether the test compares with something far smaller than 1, or than its other side may be. */
function isTolerance({ boundary }: UnstableTest): boolean {
  const [small, large] = boundary?.sides.map((side) => magnitude(bothRuns(side))).sort((a, b) => a - b) ?? [];
  return small > 0 && small <= STOPPING.small * Math.max(large, 1);
}

/** Gives whether it has replaced the exits that the loop has made so far by one that both runs take. */
export function stopsNearby(outer: Evaluator, body: Body, start: Start, unstable: readonly UnstableTest[]): boolean {
  const { budget, paths } = outer;
  const failures = budget.ledger.unsolvedStops.get(body.loop) ?? 0;
  if (!start.state.together || unstable.length !== 1 || !isTolerance(unstable[0]) || failures >= STOPPING.attempts)
    return false;
  if (outer.options.loops) return false;
  outer.findings.otherWays.add("plain");
  const [current, checkpoint] = [paths.state, paths.checkpoint()];
  const share = budget.share(budget.limit / STOPPING.sharesOfBudget, Infinity);
  const cx = outer.with({ inFixpoint: true });
  const solved =
    share &&
    unlessOutOfWork(() =>
      unlessLost(() => solve(cx.with({}, { budget: share }), body, start, disagreement(unstable)!)),
    );
  paths.rollBack(current, checkpoint);
  if (!solved) {
    budget.ledger.unsolvedStops.set(body.loop, failures + 1);
    return false;
  }
  // This pass is only for what it finds in the body.
  const unrollUntil = budget.spent + budget.unrollSteps.inner;
  body.run(cx.with({ unrollUntil }), solved.head);
  paths.rollBack(current, start.checkpoint);
  paths.exits.push(solved.exit);
  cx.findings.repeats = true;
  return true;
}

function solve(
  cx: Evaluator,
  body: Body,
  start: Start,
  causes: readonly Cause[],
): { head: State; exit: Exit } | undefined {
  const invariant = new Invariant(cx, body, start.state, start.state);
  invariant.findFixpoint(true);
  const { head, back } = invariant.lastPass!;
  const variables = [...invariant.variables.values()];
  if (
    !back ||
    variables.some(({ isSegment, cell }) => isSegment || cell.indices.some((index) => index.constant === undefined))
  )
    return undefined;
  const loop = invariant.passesOf(head, back, true);
  const tests = testsOf(back.pathFrom(head));
  const isRounded = (side: Term): boolean => !isExact(back.judge(side));
  const stops = tests.filter(
    ({ left, right, relation }) => relation.startsWith(">") && (isRounded(left) || isRounded(right)),
  );
  if (stops.length !== 1) return undefined;
  const solution = solveStopping(
    new PassModel(
      cx,
      loop,
      stops[0],
      tests.filter((each) => each !== stops[0]),
    ),
    start.passesFirstTest,
  );
  if (!solution) return undefined;

  const numbersOf = (part: keyof Solution): Map<CarriedVariable, Judgement> =>
    new Map(
      variables.flatMap((carried): [CarriedVariable, Judgement][] => {
        const found = solution[part].get(head.read(carried.cell) as Term);
        return found ? [[carried, dependingOn(found, back.reached)]] : [];
      }),
    );
  const exit = exitOf(invariant, numbersOf("atExit"), causes);
  return exit && { head: headWith(invariant, numbersOf("during"), causes, false), exit };
}

/** With `isLast`, each run is in the pass that it leaves in, so what the numbers do not describe may differ in any way. */
function headWith(
  invariant: Invariant,
  numbers: ReadonlyMap<CarriedVariable, Judgement>,
  causes: readonly Cause[],
  isLast: boolean,
): State {
  const { cx, entry } = invariant;
  const head = isLast ? entry.fork() : invariant.head(numbers);
  for (const carried of invariant.variables.values()) {
    const number = numbers.get(carried);
    // The fixpoint supposed that nothing overflows, and only the numbers have been checked.
    const unchecked = {
      ...carried.value,
      number:
        carried.number && !isExact(carried.number)
          ? top(causes)
          : carried.atHead.number && withoutErrorBounds(carried.atHead.number),
    };
    if (number) head.write(carried.cell, cx.terms.leaf(number, invariant.body.loop.span));
    else head.write(carried.cell, instantiate(cx, head, isLast ? apart(unchecked, causes) : unchecked));
  }
  return head;
}

/** Runs the pass in which both runs leave. */
function exitOf(
  invariant: Invariant,
  numbers: ReadonlyMap<CarriedVariable, Judgement>,
  causes: readonly Cause[],
): Exit | undefined {
  const { cx, entry } = invariant;
  const head = headWith(invariant, numbers, causes, true);
  const { leaves } = cx.terms;
  const { exits, abandoned, back } = invariant.pass(head, head.fork(), { recording: false });
  if (exits.length !== 1 || abandoned.length > 0 || (back && unstableExits(head, back).length > 1)) return undefined;
  // A number from nowhere, such as a random one, is another in each pass.
  if (cx.terms.leaves > leaves) return undefined;
  const state = exits[0].state.rejoined(entry);
  state.relyOn(exits[0].state.reached);
  const done = new Set<Term>();
  let isAnyNear = false;
  for (const cell of state.cellsWrittenSince(entry)) {
    const value = state.read(cell)!;
    if (cell.dead || !isTerm(value) || isExact(state.judge(value))) continue;
    const own = rejudged(state, value, invariant.count.mark, done);
    const isNear = own.ap.value <= STOPPING.small * largestMagnitude(own) && own.ap.value < Infinity;
    isAnyNear ||= isNear;
    if (!isNear && value.kind !== "literal") state.record(value, { ...own, causes: joinCauses(own.causes, causes) });
  }
  return isAnyNear ? { target: exits[0].target, state } : undefined;
}

/** What the pass worked out before its test is judged again, now that the test has shown some of its parts to be small. */
function rejudged(state: State, term: Term, mark: number, done: Set<Term>): Judgement {
  const own = state.judge(term);
  if (term.kind !== "application" || term.id < mark || done.has(term) || done.size > STOPPING.terms) return own;
  done.add(term);
  const operands = term.operands.map((operand) => rejudged(state, operand, mark, done));
  state.record(term, reduce(meet(own, rederive(term, operands, state)), state.together));
  return state.judge(term);
}
