import { type Candidate, fit, groupsOf, type Slot, valueOf } from "../inputs/slot";
import type { Trials } from "../trials";
import { type Proposals, twinsOf } from "./proposals";

const GROWTH = 4;
const MAX_GROUPS = 8;
const VARIANTS = 4;
/** How often in a row the run may grow without getting nearer to the goal. */
const MAX_SETBACKS = 3;

/** Gives the score of a candidate, or nothing once the search is over. */
type Judge = (candidate: Candidate | undefined) => number | undefined;

/**
 * Some errors show only after thousands of passes of a loop, and such runs are too costly to search among. This finds
 * the inputs that make the run longer, and pushes each for as long as that brings the goal nearer.
 */
export function stretch(start: Candidate, trials: Trials, proposals: Proposals, judge: Judge): void {
  const groups = groupsOf(start).filter((group) => group.length === 1 && group[0].kind !== "choice");
  const moved = new Set<Slot>();
  for (const [slot] of groups.toSorted(([a], [b]) => Number(b.integer) - Number(a.integer)).slice(0, MAX_GROUPS)) {
    if (moved.has(slot)) continue;
    // Arrays of one length may have to stay so.
    const slots = slot.kind === "length" ? twinsOf(start, slot) : [slot];
    for (const each of slots) moved.add(each);
    // A smaller step makes a loop longer too.
    for (const factor of slot.integer ? [GROWTH] : [GROWTH, 1 / GROWTH]) push(slots, factor);
  }

  function stepsOf(candidate: Candidate): number {
    const before = trials.spent;
    const { ending } = trials.computed(candidate, {});
    return ending === "returned" ? trials.spent - before : NaN;
  }

  function push(slots: Slot[], factor: number): void {
    let [current, steps, record, setbacks] = [start, stepsOf(start), -Infinity, 0];
    while (setbacks < MAX_SETBACKS) {
      const value = valueOf(current, slots[0]);
      const wanted = fit(slots[0], (value || 1) * factor);
      const grown = wanted === value ? undefined : proposals.changed(current, slots, wanted);
      const longer = grown ? stepsOf(grown) : NaN;
      if (!grown || !(longer > steps)) return;
      let best = -Infinity;
      [current, steps] = [grown, longer];
      for (let variant = 0; variant < VARIANTS; variant++) {
        const candidate = variant === 0 ? grown : proposals.redigited(grown, slots);
        const score = judge(candidate);
        if (score === undefined) return;
        if (score > best) [current, best] = [candidate, score];
      }
      setbacks = best > record + Math.log(1.5) ? 0 : setbacks + 1;
      record = Math.max(record, best);
    }
  }
}
