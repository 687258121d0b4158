// A judgement with all that refinement can add to it.
import { isGranted } from "../../rules/assumptions";
import { better, bound } from "../../rules/bound";
import { isExact, mayNotBeFinite } from "../../rules/judgement";
import { reduce } from "../../rules/reduce";
import { BUILT_IN_FILE } from "../../text/span";
import type { Context } from "../context/context";
import type { Refined, ValueAtPoint } from "../context/findings";
import type { Problem, RefinedBound } from "../context/refiner";
import type { Term } from "../domain/term";
import { MAX_CONDITIONS } from "../domain/tuning";
import { narrowedTo } from "./hazards";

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
  const measured = hasUsefulAp || rp.value === Infinity ? ap : rp;
  return { judgement: reduce(improved, state.together), shares: sharesOf(measured) };
}

/** Those that lie in the user's own code. */
export function sharesOf({ shares }: RefinedBound): Refined["shares"] {
  return shares.flatMap(({ term: { span }, share }) => (span && span.file !== BUILT_IN_FILE ? [{ span, share }] : []));
}

export function problemOf(cx: Context, target: Term, effort: number, state = cx.state): Problem {
  const facts = state.knownConditions(MAX_CONDITIONS);
  return { target, judge: (term) => state.judge(term), facts, mathUlps: cx.options.mathUlps, effort };
}
