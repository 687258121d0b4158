// Tells a loop that will never end from one that is only long.
import { DOUBLE } from "../../numeric/format";
import type { Operation } from "../../rules/operation";
import { operation } from "../../rules/operations/table";
import { BUILT_IN_FILE, type Span } from "../../text/span";
import { HISTORY } from "../base/tuning";
import type { Candidate } from "../inputs/candidate";
import { asPassed } from "../inputs/input";
import { doubles } from "../numbers/doubles";
import { type Event, History } from "../runs/history";
import type { Runner } from "../runs/runner";

/** A loop is followed through so many steps a pass, and so many passes until its numbers come round again. */
const [LONGEST_PASS, LONGEST_CYCLE] = [200, 6];

/**
 * The test that a run is stuck at, if its last passes show that it will go on for ever: each step either repeats its
 * numbers, or carries one further from where the tests would turn.
 */
export function stuckAt(runner: Runner, candidate: Candidate): Span | undefined {
  const events = stepsOf(runner, candidate);
  const window = (period: number): readonly Event<number>[] => events.slice(-period * HISTORY.stalledPasses);
  const repeats = (period: number, isLike: (earlier: Event<number>, later: Event<number>) => boolean): boolean =>
    events.length >= period * HISTORY.stalledPasses &&
    window(period).every((event, at, all) => at < period || isLike(all[at - period], event));
  for (let pass = 1; pass <= LONGEST_PASS; pass++) {
    if (events.at(-1)?.span !== events.at(-1 - pass)?.span || !repeats(pass, (a, b) => a.span === b.span)) continue;
    for (let period = pass; period <= LONGEST_CYCLE * pass; period += pass)
      if (repeats(period, goesOn)) return outermostTest(events, events.slice(-pass));
  }
  return undefined;
}

/** A number also decides the path where it is a key, or is asked whether it is finite. That counts as a step that jumps. */
function stepsOf(runner: Runner, candidate: Candidate): Event<number>[] {
  const numbers = doubles(DOUBLE);
  const { observer, events } = new History(numbers);
  const span = { file: BUILT_IN_FILE, start: 0, end: 0 };
  const inspected = (value: number): number => {
    observer.operation!(operation("floor"), [value], value, span);
    return value;
  };
  const watched = { ...numbers, toDouble: inspected, isFinite: (value: number) => Number.isFinite(inspected(value)) };
  runner.runIn(watched, asPassed, candidate, observer);
  return events;
}

function goesOn(earlier: Event<number>, later: Event<number>): boolean {
  const moving = later.operands.filter((each, at) => !Object.is(each, earlier.operands[at]));
  if (moving.length !== 1) return moving.length === 0;
  if (later.operation) return isLinear(later.operation) && earlier.result !== later.result;
  const [before, after] = [earlier, later].map(({ operands: [left, right] }) => left - right);
  return after / before > 1;
}

function isLinear({ name }: Operation): boolean {
  return name === "add" || name === "subtract" || name === "multiply" || name === "abs";
}

/** The test of the cycle that the run met first, which for a `while` is its own. */
function outermostTest(events: readonly Event<number>[], pass: readonly Event<number>[]): Span | undefined {
  const tests = new Set(pass.filter(({ operation }) => !operation).map(({ span }) => span));
  return events.find(({ span, operation }) => !operation && tests.has(span))?.span;
}
