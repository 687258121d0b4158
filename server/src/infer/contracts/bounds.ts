// The bound of an annotation, read over the real numbers, and whether an inferred bound is within it.
import { Decimal } from "decimal.js";
import type { Arithmetic, Expression } from "../../ir/expression";
import { expUp } from "../../numeric/elementary";
import { exactValue, readLiteral } from "../../numeric/exact";
import { DOUBLE, roundoff } from "../../numeric/format";
import { contains, hull, type Interval, interval, isFiniteRange } from "../../numeric/interval";
import { mulUp } from "../../numeric/outward";
import { ASSUME, type Assumptions } from "../../rules/assumptions";
import { type Bound, bound } from "../../rules/bound";
import { isGrowth, retired, upperCoefficients } from "../../rules/growth";
import { formOf } from "../../rules/judgement";
import * as poly from "../../rules/polynomial";
import type { Polynomial } from "../../rules/polynomial";
import { type IntegerFacts, provesNonNegative } from "../../rules/prover";
import { expressionText } from "../context/print";
import type { Scope } from "../domain/scope";
import { toNumber } from "../transfer/conversions";
import type { Evaluator } from "../transfer/evaluator";

/** A claim is compared to 12 significant digits, so that outward rounding in the analysis does not fail `2u` against 2u. */
export const SLACK = 1e-12;
/** Slack would add up over the steps of an induction, so there the claim is enlarged once, by a part of it, and held exactly. */
export const INDUCTIVE_SLACK = 2 ** -44;

const Real = Decimal.clone({ precision: 60 });

/** Either its value, or why it has none. */
export interface ClaimedBound {
  readonly polynomial?: Polynomial;
  readonly obstacle?: string;
  /** Under which its quantities lie in their ranges. */
  readonly assumptions: Assumptions;
}

const DECIMAL_METHODS = {
  add: "add",
  subtract: "sub",
  multiply: "mul",
  divide: "div",
  remainder: "mod",
  pow: "pow",
} as const;

class Obstacle extends Error {}

export function claimedBound(cx: Evaluator, expression: Expression, scope: Scope): ClaimedBound {
  try {
    const polynomial = asPolynomial(read(cx.with({ inAnnotation: true }), expression, scope));
    return polynomial.every(({ coefficient }) => isFiniteRange(coefficient))
      ? { polynomial, assumptions: cx.state.assumptions & ASSUME }
      : { obstacle: "This bound is not a finite number.", assumptions: 0 };
  } catch (error) {
    if (error instanceof Obstacle) return { obstacle: error.message, assumptions: 0 };
    throw error;
  }
}

/** Constants are kept to 60 digits, so that `(1 + u) ** 2 - 1` does not cancel to nothing. */
type Reading = Decimal | Polynomial;

function enclosure(x: Decimal): Interval {
  if (!x.isFinite()) throw new Obstacle("This bound is not a finite number.");
  const [low, high] = [Decimal.ROUND_FLOOR, Decimal.ROUND_CEIL].map(
    (mode) => readLiteral(x.toSignificantDigits(50, mode).toExponential(), DOUBLE).exact,
  );
  const nearest = x.toNumber();
  const isDouble =
    Number.isFinite(nearest) && exactValue(nearest).toSignificantDigits(60).eq(x.toSignificantDigits(60));
  return isDouble ? interval(nearest, nearest) : hull(low, high);
}

function asPolynomial(reading: Reading): Polynomial {
  return Decimal.isDecimal(reading) ? poly.constant(enclosure(reading)) : reading;
}

function read(cx: Evaluator, expression: Expression, scope: Scope): Reading {
  cx.budget.spend(4);
  if (expression.kind === "number") return new Real(expression.decimal).toSignificantDigits();
  if (expression.kind === "roundoff") return new Real(exactValue(roundoff(scope.frame.fn?.contract.model ?? cx.model)));
  const part = (operand: Expression): Reading => read(cx, operand, scope);
  if (expression.kind === "arithmetic") return combine(expression, expression.operands.map(part));
  const judgement = cx.state.judge(toNumber(cx, cx.evaluate(expression, scope), expression.span));
  cx.state.relyOn(judgement.assumptions & ASSUME);
  const form = formOf(judgement);
  if (form) return form.every(({ factors }) => factors.length === 0) ? new Real(poly.enclose(form).lo) : form;
  const name = expressionText(expression) ?? "it";
  if (judgement.nan || judgement.unbounded || !isFiniteRange(judgement.exact)) {
    throw new Obstacle(
      `A bound can grow only with lengths, loop counters and integer parameters. If \`${name}\` is an integer, add \`@pre Number.isInteger(${name})\`.`,
    );
  }
  return poly.constant(hull(judgement.computed, judgement.exact));
}

function combine({ operator }: Arithmetic, [a, b = a]: Reading[]): Reading {
  if (operator === "plus") return a;
  if (Decimal.isDecimal(a) && Decimal.isDecimal(b)) {
    return operator === "negate" ? a.neg() : a[DECIMAL_METHODS[operator as keyof typeof DECIMAL_METHODS]](b);
  }
  if (operator === "pow") return power(a, b);
  const [p, q] = [asPolynomial(a), asPolynomial(b)];
  const result = poly.ringOperation(operator, p, q);
  if (result) return result;
  if (operator === "divide" && !contains(poly.enclose(q), 0)) return poly.overNumber(p, poly.enclose(q));
  throw new Obstacle("This bound divides by something that may be zero. Limit the lengths in it with `@pre`.");
}

function power(base: Reading, exponent: Reading): Polynomial {
  if (Decimal.isDecimal(exponent) && exponent.isInteger() && exponent.gte(0) && exponent.lte(8)) {
    return Array.from({ length: exponent.toNumber() }, () => asPolynomial(base)).reduce(poly.times, poly.constant(1));
  }
  const count = asPolynomial(exponent);
  const isCount =
    poly.enclose(count).lo >= 0 && count.every(({ coefficient: { lo, hi } }) => lo === hi && Number.isInteger(lo));
  if (!Decimal.isDecimal(base) || base.lt(1) || !isCount) {
    throw new Obstacle(
      "Olver cannot compare with this power. Write the bound as a polynomial in lengths and integer parameters.",
    );
  }
  // Bernoulli's inequality, and the mean value theorem: n·a ≤ (1 + a)ⁿ − 1 ≤ n·a·e^(n·a).
  const rate = enclosure(base.minus(1));
  const steepest = Math.min(mulUp(rate.hi, expUp(mulUp(rate.hi, poly.enclose(count).hi))), Number.MAX_VALUE);
  return poly.plusNumber(poly.timesNumber(count, interval(rate.lo, steepest)), 1);
}

export function isWithinClaim(inferred: Bound, claimed: Polynomial, facts: IntegerFacts, slack: number): boolean {
  const allowed = poly.timesNumber(claimed, 1 + slack);
  const { value, growth } = inferred;
  const candidates = [
    ...(value < Infinity ? [poly.constant(value)] : []),
    ...(growth ? [growth, retired(growth)] : []),
  ];
  return candidates.some((candidate) => provesNonNegative(poly.minus(allowed, candidate), facts));
}

/** A claimed bound, taken as true. */
export function asBound(claimed: Polynomial, rule: string, assumptions: Assumptions): Bound {
  const isHuge = claimed.some(({ coefficient }) => coefficient.hi >= Number.MAX_VALUE);
  if (isHuge) return bound(Infinity, rule);
  const growth = isGrowth(claimed) ? upperCoefficients(claimed) : undefined;
  return bound(Math.max(0, poly.enclose(claimed).hi), rule, assumptions, growth);
}

export function hypothesis(claimed: Polynomial, assumptions: Assumptions): Bound {
  return asBound(poly.timesNumber(claimed, 1 + INDUCTIVE_SLACK), "induction", assumptions);
}
