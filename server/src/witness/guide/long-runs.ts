import { LONG_RUNS } from "../base/tuning";
import { type Axis, fit } from "../inputs/axis";
import { axesEqualTo, type Candidate, groupsOf, valueOf } from "../inputs/candidate";
import type { Runner } from "../runs/runner";
import type { Proposals } from "./proposals";

/** Gives the score of a candidate, or nothing once the search is over. */
type Scorer = (candidate: Candidate) => number | undefined;

/**
 * Some errors show only after thousands of passes of a loop, and such runs are too costly to search among. This finds
 * the inputs that make the run longer, and pushes each for as long as that brings the goal nearer.
 */
export function lengthenRuns(start: Candidate, runner: Runner, proposals: Proposals, scoreOf: Scorer): void {
  const { maxAxes, growth, variants, maxSetbacks } = LONG_RUNS;
  const groups = groupsOf(start).filter((group) => group.length === 1 && group[0].kind !== "case");
  const moved = new Set<Axis>();
  for (const [axis] of groups.toSorted(([a], [b]) => Number(b.integer) - Number(a.integer)).slice(0, maxAxes)) {
    if (moved.has(axis)) continue;
    // Arrays of one length may have to stay so.
    const axes = axis.kind === "length" ? axesEqualTo(start, axis) : [axis];
    for (const each of axes) moved.add(each);
    // A smaller step makes a loop longer too.
    for (const factor of axis.integer ? [growth] : [growth, 1 / growth]) push(axes, factor);
  }

  function stepsOf(candidate: Candidate): number {
    const before = runner.spent;
    const { ending } = runner.computed(candidate);
    return ending === "returned" ? runner.spent - before : NaN;
  }

  function push(axes: Axis[], factor: number): void {
    let [current, steps, record, setbacks] = [start, stepsOf(start), -Infinity, 0];
    while (setbacks < maxSetbacks) {
      const value = valueOf(current, axes[0]);
      const wanted = fit(axes[0], (value || 1) * factor);
      const grown = wanted === value ? undefined : proposals.changed(current, axes, wanted);
      const longer = grown ? stepsOf(grown) : NaN;
      if (!grown || !(longer > steps)) return;
      let best = -Infinity;
      [current, steps] = [grown, longer];
      for (let variant = 0; variant < variants; variant++) {
        const candidate = variant === 0 ? grown : proposals.roughlyLike(grown, axes);
        const score = scoreOf(candidate);
        if (score === undefined) return;
        if (score > best) [current, best] = [candidate, score];
      }
      // A score is the logarithm of an error, so a gain is an error half as large again.
      setbacks = best > record + Math.log(1.5) ? 0 : setbacks + 1;
      record = Math.max(record, best);
    }
  }
}
