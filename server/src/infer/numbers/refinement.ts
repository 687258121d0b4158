// What the forward pass asks of refinement: a tighter judgement, or that a hazard which intervals allow cannot arise.
import { FORMATS } from "../../numeric/format";
import { type Interval, magnitude } from "../../numeric/interval";
import { type Applied, apply, type Setting } from "../../rules/apply";
import { dependingOn, isGranted } from "../../rules/assumptions";
import { better, bound } from "../../rules/bound";
import { costsOnlyRp, type HazardCode } from "../../rules/causes";
import { hazardOf } from "../../rules/hazards";
import { isExact, type Judgement, mayNotBeFinite, withinRanges } from "../../rules/judgement";
import { NEVER_ZERO, range } from "../../rules/range";
import { reduce } from "../../rules/reduce";
import { BUILT_IN_FILE, type Span } from "../../text/span";
import type { Context } from "../context/context";
import type { Refined, ValueAtPoint } from "../context/findings";
import type { Problem, RefinedBound, RefinedRange } from "../context/refiner";
import type { State } from "../domain/state";
import type { Application, Term } from "../domain/term";
import * as tuning from "../domain/tuning";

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
  return { judgement: reduce(improved, state.together), shares: sharesOf(measured, state) };
}

/** Those that lie in the user's own code. */
export function sharesOf({ shares }: RefinedBound, state: State): Refined["shares"] {
  return shares.flatMap(({ term, share }) => {
    const span = sourceOfError(term, state);
    return span && span.file !== BUILT_IN_FILE ? [{ span, share }] : [];
  });
}

/** Refinement does not see behind a stored value or a jump. An error of many steps that they only pass on is not theirs. */
function sourceOfError(term: Term, state: State): Span | undefined {
  const isJump = term.kind === "application" && term.operation.jumps;
  const carrier = isJump ? state.judge(term.operands[0]) : term.kind === "leaf" ? term.given : undefined;
  const passesOn = carrier && (!isJump || carrier.ap.value > 1);
  return (passesOn ? carrier.causes.find((cause) => !costsOnlyRp(cause))?.span : undefined) ?? term.span;
}

export function problemOf(cx: Context, target: Term, effort: number, state = cx.state): Problem {
  const facts = state.knownConditions(tuning.MAX_CONDITIONS);
  return { target, judge: (term) => state.judge(term), facts, mathUlps: cx.options.mathUlps, effort };
}

/** Encloses `term` so that `wanted` holds of each part of the enclosure, if refinement can. */
export function refinedRange(
  cx: Context,
  term: Term,
  span: Span,
  wanted: (enclosure: Interval) => boolean,
): RefinedRange | undefined {
  const { refiner } = cx.options;
  const { ledger } = cx.budget;
  if (!refiner || !cx.mode.mayRefine || term.kind === "literal") return undefined;
  if (ledger.unclearedHazards.has(span) || ledger.hazardQueries >= tuning.MAX_HAZARD_QUERIES) return undefined;
  const effort = cx.budget.isSurvey ? tuning.SURVEY_HAZARD_EFFORT : 1;
  ledger.hazardQueries++;
  cx.budget.spend(tuning.HAZARD_QUERY_STEPS * effort);
  const found = refiner.range(problemOf(cx, term, effort), wanted);
  if (found) return found;
  ledger.hazardQueries += tuning.FAILED_QUERY_COST;
  ledger.unclearedHazards.add(span);
  return undefined;
}

function narrowedTo(a: Judgement, found: RefinedRange, nonzero = false): Judgement {
  const limit = range(found.range.lo, found.range.hi, nonzero ? NEVER_ZERO : 0);
  return dependingOn(withinRanges(a, limit), found);
}

/** `attempt` applies the operation afresh, to the operands as the state then knows them. */
export function clearHazard(
  cx: Context,
  term: Application,
  span: Span,
  trouble: HazardCode,
  setting: Setting,
  attempt: () => Applied,
): Applied | undefined {
  if (cx.mode.inAnnotation) return undefined;
  const { state } = cx;
  const operands = state.operandsOf(term);
  if (trouble === "overflow") {
    const { max } = FORMATS[term.model.format];
    const found = refinedRange(cx, term, span, (enclosure) => magnitude(enclosure) < max);
    if (!found) return undefined;
    const finite = apply(term.operation, operands, { ...setting, finite: true });
    return { ...finite, judgement: reduce(narrowedTo(finite.judgement, found), state.together) };
  }
  const hazard = hazardOf(term.operation, operands);
  const operand = hazard && term.operands[hazard.operand];
  const found = operand && refinedRange(cx, operand, span, hazard.isSafe);
  if (!found) return undefined;
  const excludesZero = !hazard.isSafe({ lo: 0, hi: 0 });
  state.record(operand, reduce(narrowedTo(operands[hazard.operand], found, excludesZero), state.together));
  const second = attempt();
  return second.trouble === "overflow" ? (clearHazard(cx, term, span, "overflow", setting, attempt) ?? second) : second;
}
