// A loop is unrolled while its tests are known numbers. What is left is solved, at a cost that does not depend on its length.
import type { Loop } from "../../ir/statement";
import { Region } from "../flow/branch";
import type { Machine } from "../context/context";
import type { Scope } from "../domain/scope";
import type { State } from "../domain/state";
import { Body } from "./body";
import { solveLoop } from "./solve";

const MOST_PASSES = 1024;
/** For a loop whose end is not in sight. */
const MOST_BLIND_PASSES = 64;
const MOST_PARTED_PASSES = 6;
const UNROLL_STEPS = 30_000;
const TRIAL_STEPS = 60_000;

export function runLoop(m: Machine, loop: Loop, scope: Scope): void {
  const region = new Region(m);
  const body = new Body(m, loop, scope);
  m.with({ unrollUntil: m.unrollUntil ?? m.steps + Math.min(UNROLL_STEPS, m.workLimit / 6) }, () => {
    let [head, lastGap]: [State, number | undefined] = [m.state, undefined];
    for (let passes = 1; ; passes++) {
      const pending = m.exits.length;
      const next = body.run(head.fork());
      if (!next) return;
      const isBlind = !loop.test && m.exits.length === pending;
      if (m.steps > m.unrollUntil! || !isWorthUnrolling(passes, body.gap, lastGap, isBlind)) {
        const solve = (): void =>
          solveLoop(m, body, head, next, (mostExits) => unrollToTheEnd(m, body, next, mostExits));
        return m.with({ isSolving: true }, solve);
      }
      [head, lastGap] = [next, body.gap];
    }
  });
  region.close(loop.label);
}

/** The gaps are how far the test was from failing, in this pass and the one before. */
function isWorthUnrolling(
  passes: number,
  gap: number | undefined,
  lastGap: number | undefined,
  isBlind: boolean,
): boolean {
  if (gap === undefined) return isBlind && passes < MOST_BLIND_PASSES;
  if (lastGap === undefined || gap >= lastGap) return passes < MOST_BLIND_PASSES;
  return passes + gap / (lastGap - gap) <= MOST_PASSES;
}

/** For a loop with no counter that may still end soon, such as one that halves a bounded number. */
function unrollToTheEnd(m: Machine, body: Body, start: State, mostExits: number): boolean {
  const unroll = (limit: number): boolean => {
    const pending = m.exits.length;
    let head: State | undefined = start.fork();
    for (let passes = 0; head && passes <= 2 * MOST_PASSES; passes++) {
      if (m.steps > limit || m.exits.length - pending > mostExits) return false;
      head = body.run(head);
      // The runs would have to be followed apart.
      if (head && head.partings.length > start.partings.length + MOST_PARTED_PASSES) return false;
    }
    return !head;
  };
  if (m.hopeless.has(body.loop)) return false;
  const ends = m.with({ recording: false, mayRefine: false }, () =>
    m.aside(() => unroll(m.steps + Math.min(TRIAL_STEPS, m.workLimit / 40)), start),
  );
  if (!ends) {
    m.hopeless.add(body.loop);
    return false;
  }
  const pending = m.exits.length;
  if (unroll(Infinity)) return true;
  m.exits.length = pending;
  return false;
}
