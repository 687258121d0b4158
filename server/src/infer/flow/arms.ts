// Tests of a number that came by one of several paths. Where paths meet, it keeps the worst error and the widest range, so a
// test may seem unstable although it is stable on each path.
import { type Assumptions, assumptionsOf, dependingOn } from "../../rules/assumptions";
import type { Relation } from "../../rules/comparison";
import { mayNotBeFinite } from "../../rules/judgement";
import { withoutPastCounts } from "../../rules/lattice";
import type { Condition } from "../domain/condition";
import type { Term } from "../domain/term";
import { isSameArmInBothRuns } from "../domain/terms";
import { ARMS_DEPTH } from "../domain/tuning";
import type { HeapContext } from "../heap/heap";
import { compareNumbers } from "../numbers/compare";
import { assume, decide } from "../numbers/narrow";
import type { Site } from "../numbers/operate";

export function compareByArms(cx: HeapContext, relation: Relation, left: Term, right: Term, site: Site): Condition {
  const whole = compareNumbers(cx, relation, left, right, site);
  if (whole.unstable.length === 0 || !cx.state.together || ![left, right].some(isSameArmInBothRuns)) return whole;
  if ([left, right].some((side) => mayNotBeFinite(cx.state.judge(side)))) return whole;
  const agreed = agreementOnArms(cx.with({ onGap: undefined }), relation, [left, right], site, ARMS_DEPTH);
  return agreed === undefined ? whole : dependingOn({ ...whole, unstable: [] }, agreed);
}

/** What it takes for the runs to agree on every arm; nothing if they may not. */
function agreementOnArms(
  cx: HeapContext,
  relation: Relation,
  sides: readonly Term[],
  site: Site,
  depth: number,
): Assumptions | undefined {
  const selection = sides.find(isSameArmInBothRuns);
  if (!selection || depth === 0) return undefined;
  const { condition, operands, arms } = selection;
  let all = assumptionsOf(condition, cx.state.judge(selection));
  for (const [side, { judgement, state }] of arms.entries()) {
    const decided = decide(cx, cx.state, condition);
    all = assumptionsOf(all, decided);
    if (decided && decided.value !== (side === 0)) continue;
    const agreed = cx.paths.aside(() => {
      assume(cx, condition, side === 0);
      const at = sides.indexOf(selection);
      const pinned = cx.terms.pinned(operands[side], withoutPastCounts(judgement));
      const [left, right] = sides.with(at, pinned);
      const test = compareNumbers(cx, relation, left, right, site);
      const found =
        test.unstable.length === 0
          ? test.assumptions
          : agreementOnArms(
              cx,
              relation,
              sides.with(at, isSameArmInBothRuns(operands[side]) ? operands[side] : pinned),
              site,
              depth - 1,
            );
      return found === undefined ? undefined : assumptionsOf(found, state.reached, cx.state.reached);
    });
    if (agreed === undefined) return undefined;
    all = assumptionsOf(all, agreed);
  }
  return all;
}
