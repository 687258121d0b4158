// Asks refinement whether a hazard that plain intervals allow can really arise.
import { FORMATS } from "../../numeric/format";
import { type Interval, magnitude } from "../../numeric/interval";
import { type Applied, apply, type Setting } from "../../rules/apply";
import { dependingOn } from "../../rules/assumptions";
import { hazardOf } from "../../rules/hazards";
import { type Judgement, withinRanges } from "../../rules/judgement";
import { NEVER_ZERO, range } from "../../rules/range";
import { reduce } from "../../rules/reduce";
import type { Span } from "../../text/span";
import type { Context } from "../context/context";
import type { RefinedRange } from "../context/refiner";
import type { Application, Term } from "../domain/term";
import { FAILED_QUERY_COST, HAZARD_QUERY_STEPS, MAX_HAZARD_QUERIES, SURVEY_HAZARD_EFFORT } from "../domain/tuning";
import { problemOf } from "./refinement";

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
  if (ledger.unclearedHazards.has(span) || ledger.hazardQueries >= MAX_HAZARD_QUERIES) return undefined;
  const effort = cx.budget.isSurvey ? SURVEY_HAZARD_EFFORT : 1;
  ledger.hazardQueries++;
  cx.budget.spend(HAZARD_QUERY_STEPS * effort);
  const found = refiner.range(problemOf(cx, term, effort), wanted);
  if (found) return found;
  ledger.hazardQueries += FAILED_QUERY_COST;
  ledger.unclearedHazards.add(span);
  return undefined;
}

export function narrowedTo(a: Judgement, found: RefinedRange, nonzero = false): Judgement {
  const limit = range(found.range.lo, found.range.hi, nonzero ? NEVER_ZERO : 0);
  return dependingOn(withinRanges(a, limit), found);
}

/** `attempt` applies the operation afresh, to the operands as the state then knows them. */
export function clearHazard(
  cx: Context,
  term: Application,
  span: Span,
  trouble: "nonzero" | "domain" | "overflow",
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
