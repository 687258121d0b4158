// A judgement with all that refinement can add to it.
import { better, bound } from "../../rules/bound";
import type { Judgement } from "../../rules/judgement";
import { isExact, isLost, settle } from "../../rules/settle";
import type { Context } from "../context/context";
import type { Sighting } from "../context/findings";
import type { Problem, RefinedBound } from "../context/refiner";
import type { Term } from "../domain/term";
import { MOST_CONDITIONS } from "../domain/tuning";
import { narrowedTo } from "./closer-look";

export interface Sharpened {
  readonly judgement: Judgement;
  readonly shares?: RefinedBound["shares"];
}

export function sharpen(cx: Context, { term, state, judgement }: Sighting, effort: number): Sharpened {
  const { refiner } = cx.options;
  if (!refiner || isLost(judgement) || term.operands.length === 0) return { judgement };
  const problem = problemOf(cx, term, effort, state);
  const ends = refiner.range(problem);
  // A range is not worth a new assumption.
  const ranged = ends && (ends.assumes & ~judgement.rests) === 0 ? narrowedTo(judgement, ends) : judgement;
  if (isExact(judgement)) return { judgement: ranged };
  const [rp, ap] = (["rp", "ap"] as const).map((measure) => refiner.bound(problem, measure));
  const improved = {
    ...ranged,
    rp: better(judgement.rp, bound(rp.value, "refinement", rp.assumes)),
    ap: better(judgement.ap, bound(ap.value, "refinement", ap.assumes)),
  };
  const hasUsefulAp = ap.value < Infinity && !judgement.unbounded;
  return {
    judgement: settle(improved, state.together),
    shares: hasUsefulAp || rp.value === Infinity ? ap.shares : rp.shares,
  };
}

export function problemOf(cx: Context, target: Term, effort: number, state = cx.state): Problem {
  const facts = state.knownConditions(MOST_CONDITIONS);
  return { target, judge: (term) => state.judge(term), facts, mathUlps: cx.options.mathUlps, effort };
}
