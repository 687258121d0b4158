// The bound of an annotation, read over the real numbers, and whether an inferred bound is within it.
import { Decimal } from "decimal.js";
import { freeIndicesIn, hasSizes, partsOf } from "../../ir/annotation-parts";
import type { Arithmetic, Expression } from "../../ir/expression";
import { expUp, NONNEGATIVE } from "../../numeric/elementary";
import { exactValue, readLiteral } from "../../numeric/exact";
import { DOUBLE, roundoff } from "../../numeric/format";
import { absolute, contains, ENTIRE, hull, type Interval, interval, isFiniteRange } from "../../numeric/interval";
import { pow } from "../../numeric/multivariate";
import { mulUp } from "../../numeric/outward";
import { ASSUME, type Assumptions, IN_BOUNDS } from "../../rules/assumptions";
import { type Bound, bound } from "../../rules/bound";
import { isGrowth, retired, upperCoefficients } from "../../rules/growth";
import { formOf, isInteger, knownValue } from "../../rules/judgement";
import type { Polynomial } from "../../rules/polynomial";
import * as poly from "../../rules/polynomial";
import { type IntegerFacts, provesNonNegative } from "../../rules/prover";
import { sourceText } from "../context/print";
import type { Index } from "../domain/indices";
import type { Input } from "../domain/input";
import { ELEMENTS } from "../domain/objects";
import type { Scope } from "../domain/scope";
import type { Leaf, Size, Term } from "../domain/term";
import { operandsIf, unpinned } from "../domain/terms";
import { asNumber, quantityOf } from "../heap/input-numbers";
import { toNumber } from "../transfer/conversions";
import { lengthOf } from "../transfer/elements";
import type { Evaluator } from "../transfer/evaluator";
import { placeOf, withFreeIndices } from "./operands";

/** A claim is compared to 12 significant digits, so that outward rounding in the analysis does not fail `2u` against 2u. */
export const SLACK = 1e-12;
/** Slack would add up over the steps of an induction, so there the claim is enlarged once, by a part of it, and held exactly. */
export const INDUCTIVE_SLACK = 2 ** -44;

const Real = Decimal.clone({ precision: 60 });

/** Either its value, or why it has none. */
export interface ClaimedBound {
  readonly polynomial?: Polynomial;
  /** Where it is in the size of the terms. The polynomial then only encloses it. */
  readonly size?: Size;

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
    if (hasSizes(expression)) {
      const size = readSize(cx.with({ inAnnotation: true }), expression, scope);
      return { size, polynomial: enclosureOfSize(cx, size), assumptions: cx.state.assumptions };
    }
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
  const term = toNumber(cx, cx.evaluate(expression, scope), expression.span);
  const judgement = cx.state.judge(term);
  cx.state.relyOn(judgement.assumptions & ASSUME);
  const form = formOfPasses(cx, term) ?? formOf(judgement);
  if (form) return form.every(({ factors }) => factors.length === 0) ? new Real(poly.enclose(form).lo) : form;
  const name = sourceText(cx.fn, expression) ?? "it";
  if (judgement.nan || judgement.unbounded || !isFiniteRange(judgement.exact)) {
    throw new Obstacle(
      expression.kind === "call"
        ? "A bound can count the passes up to a parameter only as `Math.max(0, Math.ceil(n))`. Leave out `Math.max` only if a `@pre` says that it is not negative."
        : `A bound can grow only with lengths, loop counters and integer parameters. If \`${name}\` is an integer, add \`@pre Number.isInteger(${name})\`. An \`@ap\` bound may also have \`Math.abs(${name})\`.`,
    );
  }
  return poly.constant(hull(judgement.computed, judgement.exact));
}

/** For `Math.max(0, Math.ceil(n))`, either call of which may be left out where it changes nothing. */
function formOfPasses(cx: Evaluator, term: Term): Polynomial | undefined {
  const sides = operandsIf(term, "max")?.filter((side) => knownValue(cx.state.judge(side)) !== 0);
  const whole = sides?.length === 1 ? sides[0] : term;
  const [limit] = operandsIf(whole, "ceil") ?? [whole];
  const isCount = isInteger(cx.state.judge(whole)) && cx.state.judge(term).exact.lo >= 0;
  return term !== limit && isCount && limit.kind === "leaf" && limit.passes ? poly.variable(limit.passes) : undefined;
}

function readSize(cx: Evaluator, expression: Expression, scope: Scope): Size {
  const part = (operand: Expression, inner = scope): Size => readSize(cx, operand, inner);
  if (!hasSizes(expression)) return { kind: "number", value: asPolynomial(read(cx, expression, scope)) };
  if (expression.kind === "absolute")
    return { kind: "absolute", term: toNumber(cx, cx.evaluate(expression.operand, scope), expression.span) };
  if (expression.kind === "fold") {
    const inner = withFreeIndices(cx, scope, [expression.operand]);
    const index = quantityOf(cx.state.read(inner.find(expression.index)!) as Leaf)!;
    const body = part(expression.operand, inner);
    return { kind: expression.how, index, body, elements: elementsOf(cx, expression, inner) };
  }
  const { operator, operands } = expression as Arithmetic;
  const [left, right] = operands.map((operand) => part(operand));
  if (operator === "add" || operator === "multiply") return { kind: operator, left, right };
  if (operator === "divide") return { kind: "multiply", left, right: inverseOf(cx, operands[1], right, scope) };
  if (operator === "pow" && right.kind === "number" && poly.hasExactCoefficients(right.value))
    return { kind: "power", base: left, exponent: right.value };
  throw new Obstacle(
    "Sizes can be added, multiplied, divided and raised to a whole power. Put anything else inside `Math.abs(…)`.",
  );
}

/** Whatever the text reads at the index counts, even where its value does not matter. */
function elementsOf(
  cx: Evaluator,
  { operand, index }: Expression & { kind: "fold" },
  scope: Scope,
): Term[] | undefined {
  const parts = partsOf(operand);
  if (parts.some(({ kind }) => kind === "fold")) return undefined;
  const reads = parts.flatMap((part) => (part.kind === "member" && freeIndicesIn(part).includes(index) ? [part] : []));
  // If an element at a fixed index is missing, the fold has no terms at all.
  for (const part of parts) {
    const fixed = part.kind === "member" && !reads.includes(part) ? cx.evaluate(part, scope) : undefined;
    const number = fixed && asNumber(cx, cx.state, fixed);
    if (number) cx.state.relyOn(cx.state.judge(number).assumptions & IN_BOUNDS);
  }
  const isAsPassed = ({ object, key, span }: (typeof reads)[number]): boolean => {
    const holder = cx.evaluate(object, scope);
    if (holder.kind !== "reference" || !holder.object.input) return false;
    if (!freeIndicesIn(key).includes(index) || holder.object.kind === "object") return true;
    return placeOf(cx, unpinned(lengthOf(cx, holder, span)))?.input.parent === holder.object.input;
  };
  const elements = reads
    .filter((each) => !reads.some(({ object }) => object === each))
    .map((each) => cx.evaluate(each, scope))
    .map((value) => (value.kind === "choice" ? undefined : asNumber(cx, cx.state, value)));
  const isInput = (each: Term | undefined): each is Term => {
    const place = each && placeOf(cx, unpinned(each));
    return !!place && isAlwaysThere(place.input, place.indices);
  };
  return reads.every(isAsPassed) && elements.every(isInput) ? elements : undefined;
}

/** Only the lengths of arrays decide whether it exists. */
function isAlwaysThere(input: Input, indices: readonly Index[]): boolean {
  const { optional, or = [] } = input.shapeAt(indices);
  const isInElement = (each: Input | undefined): boolean =>
    !!each && (each.part === ELEMENTS || isInElement(each.parent));
  return !isInElement(input) || (!optional && or.length === 0 && isAlwaysThere(input.parent!, indices));
}

function inverseOf(cx: Evaluator, divisor: Expression, size: Size, scope: Scope): Size {
  const isLength = size.kind === "number" && poly.degree(size.value) > 0 && poly.enclose(size.value).lo >= 0;
  const base: Size = isLength
    ? { kind: "absolute", term: toNumber(cx, cx.evaluate(divisor, scope), divisor.span) }
    : size;
  return { kind: "power", base, exponent: poly.constant(-1) };
}

function enclosureOfSize(cx: Evaluator, size: Size): Polynomial {
  const rangeOf = (part: Size): Interval => poly.enclose(enclosureOfSize(cx, part));
  switch (size.kind) {
    case "number":
      return size.value;
    case "absolute": {
      const { exact, nan, unbounded } = cx.state.judge(size.term);
      cx.state.relyOn(!nan && !unbounded && cx.state.judge(size.term));
      return poly.constant(nan || unbounded ? NONNEGATIVE : absolute(exact));
    }
    case "add":
    case "multiply":
      return poly.ringOperation(size.kind, enclosureOfSize(cx, size.left), enclosureOfSize(cx, size.right))!;
    case "power": {
      const base = rangeOf(size.base);
      return poly.constant(base.lo > 0 ? pow(base, poly.enclose(size.exponent)) : base.lo === 0 ? NONNEGATIVE : ENTIRE);
    }
    default: {
      const body = rangeOf(size.body);
      return poly.constant(body.lo < 0 ? ENTIRE : interval(0, size.kind === "max" ? body.hi : Infinity));
    }
  }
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
