// Comparisons of numbers: which outcomes are possible, and whether the two runs can disagree.
import { FORMATS, type Model } from "../../numeric/format";
import { isPoint } from "../../numeric/interval";
import { type Assumptions, assumptionsOf, dependingOn } from "../../rules/assumptions";
import { type Cause, costsOnlyRp, joinCauses } from "../../rules/causes";
import { agreement, agreesWithLiteral, MIRRORED, OPPOSITE, related, type Relation } from "../../rules/comparison";
import { formOf, isExact, type Judgement, mayNotBeFinite } from "../../rules/judgement";
import { operation } from "../../rules/operations/table";
import { constantValue, minus, negated, plusNumber, type Polynomial } from "../../rules/polynomial";
import { range } from "../../rules/range";
import { causeAt, type Context, noteDeciding } from "../context/context";
import { Premises } from "../context/premises";
import { mention } from "../context/print";
import { type Comparison, type Condition, known } from "../domain/condition";
import type { Term } from "../domain/term";
import { agreementOfDecimals } from "./decimals";
import type { Site } from "./operate";

export const SUBTRACT = operation("subtract");
export const ZERO_RANGE = range(0, 0);

export function compareNumbers(cx: Context, comparator: Relation, left: Term, right: Term, site: Site): Condition {
  cx.budget.spend(2);
  const { state } = cx;
  const [a, b] = [state.judge(left), state.judge(right)];
  noteDeciding(cx, [left, right]);
  const distance = cx.mode.onGap && gapBetween(a, b);
  if (distance !== undefined) cx.mode.onGap!(distance);
  const agreed =
    agreementOf(left, a, comparator, right, b) ??
    Premises.derive(cx, (given) => agreementOfDecimals(given, left, right))?.assumptions;
  const compared = { kind: "compare", comparator, left, right, size: 1, unstable: [], assumptions: 0 } as const;
  const outcome = Premises.derive(cx, (given) => outcomeOf(given, compared, agreed));
  if (outcome) return outcome;
  if (agreed !== undefined) return dependingOn(compared, agreed);
  const boundary = { terms: [left, right], sides: [a, b], madeAt: cx.terms.nextId() } as const;
  const isFinite = !mayNotBeFinite(a) && !mayNotBeFinite(b);
  const test = { causes: causesOfInstability(cx, a, b, site), boundary: isFinite ? boundary : undefined };
  return dependingOn({ ...compared, unstable: [test] }, a, b);
}

function gapBetween(a: Judgement, b: Judgement): number | undefined {
  if (isPoint(a.computed) && isPoint(b.computed)) return Math.abs(a.computed.lo - b.computed.lo);
  const gap = a.form && b.form && constantValue(minus(a.form, b.form));
  return gap === undefined ? undefined : Math.abs(gap);
}

function agreementOf(left: Term, a: Judgement, relation: Relation, right: Term, b: Judgement): Assumptions | undefined {
  const plain = agreement(a, b);
  if (plain !== undefined) return plain;
  const isSafe = (x: Judgement, how: Relation, literal: Term): boolean =>
    literal.kind === "literal" && agreesWithLiteral(x, how, literal.given, literal.error.lo + literal.error.hi);
  if (isSafe(a, relation, right)) return assumptionsOf(a, a.ap);
  return isSafe(b, MIRRORED[relation], left) ? assumptionsOf(b, b.ap) : undefined;
}

function causesOfInstability(cx: Context, a: Judgement, b: Judgement, site: Site): readonly Cause[] {
  const inherited = joinCauses(a.causes, b.causes).filter((cause) => !costsOnlyRp(cause));
  // Where both sides carry an error of their own, a step in one of them is not what makes the test fail.
  if (inherited.some(({ code }) => code !== "unstable") || (inherited.length > 0 && (isExact(a) || isExact(b))))
    return inherited;
  const subject = mention(cx, site.operands?.[a.ap.value === 0 ? 1 : 0], "a number that is compared");
  const message = `The rounding error in ${subject} may change the outcome of this test, and the result then jumps.`;
  const advice = "Make the two outcomes meet at the boundary, test exact integers, or allow for the jump with `@ap`.";
  return [causeAt(cx, "unstable", site.span, message, advice)];
}

/** The constant that the comparison is, if every run gives one answer. With `agreed`, both runs give the same. */
export function outcomeOf(given: Premises, comparison: Comparison, agreed?: Assumptions): Condition | undefined {
  const { left, comparator: relation, right } = comparison;
  const [a, b] = [given.judge(left), given.judge(right)];
  if (a.nan || b.nan) return undefined;
  if (left === right) return known(relation === "==" || relation === "<=" || relation === ">=");
  if (left.kind === "leaf" && left.below !== undefined && Math.min(b.computed.lo, b.exact.lo) >= left.below)
    return known(relation === "!=" || relation.startsWith("<"));
  const difference = knownDifference(given, left, right);
  const gap = formGap(a, b);
  const inRun = (run: "computed" | "exact", how: Relation): boolean =>
    related(a[run], how, b[run], run === "computed") !== undefined &&
    (!difference || related(difference[run], how, ZERO_RANGE, run === "computed") !== undefined);
  // An infinite end of an exact range is no value, so against Infinity only the computed run tells.
  const isInfinite =
    [a, b].some((side) => isPoint(side.computed) && mayNotBeFinite(side)) && !(mayNotBeFinite(a) && mayNotBeFinite(b));
  for (const truth of [true, false]) {
    const how = truth ? OPPOSITE[relation] : relation;
    const computed = inRun("computed", how);
    const exact = isInfinite ? computed : inRun("exact", how);
    if ((!computed && !exact) || (gap && rulesOut(given, gap, how))) return known(truth);
    if (agreed !== undefined && given.together && !(computed && exact)) return known(truth, agreed);
  }
  return undefined;
}

/** Subtraction never rounds to zero or across it, so the sign of `left - right` is how they compare. */
export function hasTellingDifference({ format }: Model, a: Judgement, b: Judgement): boolean {
  const { precision, minSubnormal } = FORMATS[format];
  const fits = (x: Judgement): boolean => x.bits <= precision && x.computed.grid >= minSubnormal;
  return format === "binary64" || (fits(a) && fits(b));
}

function knownDifference(given: Premises, left: Term, right: Term): Judgement | undefined {
  const isTelling = hasTellingDifference(given.model, given.judge(left), given.judge(right));
  const term = isTelling ? given.find(SUBTRACT, [left, right], given.model) : undefined;
  const judgement = term && given.judge(term);
  return judgement?.nan ? undefined : judgement;
}

export function formGap(a: Judgement, b: Judgement): Polynomial | undefined {
  const [first, second] = a.form || b.form ? [formOf(a), formOf(b)] : [];
  return first && second && minus(first, second);
}

/** The polynomials that are at least zero where the integer `gap` is so related to zero. */
export function factsOf(gap: Polynomial, relation: Relation): Polynomial[] {
  if (relation === "!=") return [];
  if (relation === "==") return [gap, negated(gap)];
  const oriented = relation.startsWith(">") ? gap : negated(gap);
  return [relation.length === 1 ? plusNumber(oriented, -1) : oriented];
}

function rulesOut(given: Premises, gap: Polynomial, relation: Relation): boolean {
  if (relation === "==") return rulesOut(given, gap, "<=") || rulesOut(given, gap, ">=");
  return factsOf(gap, OPPOSITE[relation]).every((fact) => given.proves(fact));
}
