// A judgement with all that refinement can add to it.
import { isGranted } from "../../rules/assumptions";
import { better, bound } from "../../rules/bound";
import { isExact, type Judgement, mayNotBeFinite } from "../../rules/judgement";
import { reduce } from "../../rules/reduce";
import type { Context } from "../context/context";
import type { ValueAtPoint } from "../context/findings";
import type { Problem, RefinedBound } from "../context/refiner";
import type { Term } from "../domain/term";
import { MOST_CONDITIONS } from "../domain/tuning";
import { narrowedTo } from "./hazards";

export interface Refined {
  readonly judgement: Judgement;
  readonly shares?: RefinedBound["shares"];
}

export function refineValue(cx: Context, { term, state, judgement }: ValueAtPoint, effort: number): Refined {
  const { refiner } = cx.options;
  if (!refiner || mayNotBeFinite(judgement) || term.operands.length === 0) return { judgement };
  const problem = problemOf(cx, term, effort, state);
  const ends = refiner.range(problem);
  // A range is not worth a new assumption.
  const ranged = ends && isGranted(ends, judgement) ? narrowedTo(judgement, ends) : judgement;
  if (isExact(judgement)) return { judgement: ranged };
  const [rp, ap] = (["rp", "ap"] as const).map((measure) => refiner.bound(problem, measure));
  const improved = {
    ...ranged,
    rp: better(judgement.rp, bound(rp.value, "refinement", rp.assumptions)),
    ap: better(judgement.ap, bound(ap.value, "refinement", ap.assumptions)),
  };
  const hasUsefulAp = ap.value < Infinity && !judgement.unbounded;
  return {
    judgement: reduce(improved, state.together),
    shares: hasUsefulAp || rp.value === Infinity ? ap.shares : rp.shares,
  };
}

export function problemOf(cx: Context, target: Term, effort: number, state = cx.state): Problem {
  const facts = state.knownConditions(MOST_CONDITIONS);
  return { target, judge: (term) => state.judge(term), facts, mathUlps: cx.options.mathUlps, effort };
}
