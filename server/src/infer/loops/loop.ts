// A loop is unrolled while its tests are known numbers. What is left is solved, at a cost that does not depend on its length.
import type { Loop } from "../../ir/statement";
import type { UnstableTest } from "../domain/condition";
import type { Scope } from "../domain/scope";
import type { State } from "../domain/state";
import { MAX_BLIND_PASSES, MAX_LAG, MAX_PASSES, MAX_UNSTABLE_PASSES } from "../domain/tuning";
import { Region } from "../flow/branch";
import type { Evaluator } from "../transfer/evaluator";
import { Body } from "./body";
import { unstableExits } from "./invariant";
import { solveLoop } from "./solve";
import { stopsNearby } from "./stopping";

export function runLoop(outer: Evaluator, loop: Loop, scope: Scope): void {
  const { budget, paths } = outer;
  const unrollUntil = outer.mode.unrollUntil ?? budget.spent + budget.unrollSteps.nest;
  const cx = outer.with({ unrollUntil });
  const region = new Region(cx);
  const body = new Body(loop, scope);
  let [head, lastGap]: [State, number | undefined] = [cx.state, undefined];
  const start = { state: head, checkpoint: paths.checkpoint(), passesFirstTest: false };
  let mayStopNearby = true;
  for (let passes = 1; ; passes++) {
    const pending = paths.exits.length;
    const next = body.run(cx, head.fork());
    if (!next) break;
    start.passesFirstTest ||= passes === 1 && paths.exits.length === pending;
    const unstable: readonly UnstableTest[] = mayStopNearby && !next.together ? unstableExits(head, next) : [];
    if (unstable.length > 0 && stopsNearby(cx, body, start, unstable)) break;
    mayStopNearby &&= unstable.length === 0;
    // No test has been met yet, so there is no telling how long it is.
    const isBlind = !loop.test && paths.exits.length === pending;
    if (budget.spent > unrollUntil || !isWorthUnrolling(passes, isBlind, body.gap, lastGap)) {
      const solving = cx.with({ inFixpoint: true });
      const stops = (unstable: readonly UnstableTest[]): boolean =>
        mayStopNearby && stopsNearby(cx, body, start, unstable);
      const solve = (before: State, entry: State, peeled: number): void =>
        solveLoop(solving, body, before, entry, {
          stops,
          unroll: (mostExits) => unrollToTheEnd(solving, body, entry, mostExits),
          peel: () => {
            if (peeled >= MAX_LAG) return false;
            const later = body.run(cx, entry.fork());
            if (later) solve(entry, later, peeled + 1);
            return true;
          },
        });
      solve(head, next, 0);
      break;
    }
    [head, lastGap] = [next, body.gap];
  }
  region.close(loop.label);
}

/** The gaps are how far the test was from failing, in this pass and the one before. */
function isWorthUnrolling(passes: number, isBlind: boolean, gap?: number, lastGap?: number): boolean {
  if (gap === undefined) return isBlind && passes < MAX_BLIND_PASSES;
  if (lastGap === undefined || gap >= lastGap) return passes < MAX_BLIND_PASSES;
  return passes + gap / (lastGap - gap) <= MAX_PASSES;
}

/** For a loop with no counter that may still end soon, such as one that halves a bounded number. */
function unrollToTheEnd(cx: Evaluator, body: Body, start: State, mostExits: number): boolean {
  const unroll = (how: Evaluator, limit: number): boolean => {
    const pending = cx.paths.exits.length;
    let head: State | undefined = start.fork();
    for (let passes = 0; head && passes <= 2 * MAX_PASSES; passes++) {
      if (cx.budget.spent > limit || cx.paths.exits.length - pending > mostExits) return false;
      head = body.run(how, head);
      // The runs would have to be followed apart.
      if (head && head.unstable.length > start.unstable.length + MAX_UNSTABLE_PASSES) return false;
    }
    return !head;
  };
  if (cx.budget.ledger.longLoops.has(body.loop)) return false;
  const trial = cx.with({ recording: false, mayRefine: false });
  const ends = cx.paths.aside(() => unroll(trial, cx.budget.spent + cx.budget.unrollSteps.trial), start);
  if (!ends) {
    cx.budget.ledger.longLoops.add(body.loop);
    return false;
  }
  const pending = cx.paths.exits.length;
  if (unroll(cx, Infinity)) return true;
  cx.paths.exits.length = pending;
  return false;
}
