// Asks refinement whether a hazard that plain intervals allow can really arise.
import { FORMATS } from "../../numeric/format";
import { type Interval, magnitude } from "../../numeric/interval";
import { type Applied, apply, type Setting } from "../../rules/apply";
import { hazardOf } from "../../rules/hazards";
import type { Judgement } from "../../rules/judgement";
import { NEVER_ZERO, range, tightened } from "../../rules/range";
import { settle } from "../../rules/settle";
import type { Span } from "../../text/span";
import type { Machine } from "../context/context";
import type { RefinedRange } from "../context/refiner";
import type { Application, Term } from "../domain/term";

/** Nobody waits for a proof of an unannotated function. */
const SURVEY_EFFORT = 0.1;
const MOST_LOOKS = 200;
/** What a look costs of the function's work. */
const STEPS = 2000;

/** Encloses `term` so that `wanted` holds of each part of the enclosure, if refinement can. */
export function refinedRange(
  m: Machine,
  term: Term,
  span: Span,
  wanted: (enclosure: Interval) => boolean,
): RefinedRange | undefined {
  const { refiner } = m.options;
  if (!refiner || !m.mayRefine || term.kind === "literal" || m.lookedAt.has(span) || m.closerLooks >= MOST_LOOKS)
    return undefined;
  const effort = m.isAnnotated ? 1 : SURVEY_EFFORT;
  m.closerLooks++;
  m.tick(STEPS * effort);
  const found = refiner.range(m.problem(term, effort), wanted);
  // A failure uses the whole budget, so it counts for more.
  if (found) return found;
  m.closerLooks += 10;
  m.lookedAt.add(span);
  return undefined;
}

export function narrowedTo(a: Judgement, { range: ends, assumes }: RefinedRange, nonzero = false): Judgement {
  const limit = range(ends.lo, ends.hi, nonzero ? NEVER_ZERO : 0);
  return { ...a, computed: tightened(a.computed, limit), exact: tightened(a.exact, limit), rests: a.rests | assumes };
}

/** `attempt` applies the operation afresh, to the operands as the state then knows them. */
export function lookCloser(
  m: Machine,
  term: Application,
  span: Span,
  trouble: "nonzero" | "domain" | "overflow",
  setting: Setting,
  attempt: () => Applied,
): Applied | undefined {
  if (m.inAnnotation) return undefined;
  const { state } = m;
  const operands = term.operands.map((operand) => state.judge(operand));
  if (trouble === "overflow") {
    const { max } = FORMATS[term.model.format];
    const found = refinedRange(m, term, span, (enclosure) => magnitude(enclosure) < max);
    if (!found) return undefined;
    const finite = apply(term.operation, operands, { ...setting, finite: true });
    return { ...finite, judgement: settle(narrowedTo(finite.judgement, found), state.together) };
  }
  const hazard = hazardOf(term.operation, operands);
  const operand = hazard && term.operands[hazard.operand];
  const found = operand && refinedRange(m, operand, span, hazard.isSafe);
  if (!found) return undefined;
  const excludesZero = !hazard.isSafe({ lo: 0, hi: 0 });
  state.record(operand, settle(narrowedTo(operands[hazard.operand], found, excludesZero), state.together));
  const second = attempt();
  return second.trouble === "overflow" ? (lookCloser(m, term, span, "overflow", setting, attempt) ?? second) : second;
}
