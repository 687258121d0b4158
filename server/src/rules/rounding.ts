// The rounding model: what the computed run adds to the real result of its operands.
import * as formats from "../numeric/format";
import { FORMATS, type Model } from "../numeric/format";
import { clamp, type Interval, interval, isPoint, isZero, magnitude, mignitude, widen } from "../numeric/interval";
import { addUp, divDown, divUp, mulDown, mulUp, sqrtDown, subDown } from "../numeric/outward";
import { MATH_ACCURACY, NO_UNDERFLOW } from "./assumptions";
import { bound, EXACT, NO_BOUND } from "./bound";
import type { Fraction } from "./fraction";
import { isPowerOfTwo } from "./image";
import type { Judgement } from "./judgement";
import type { Operation } from "./operation";
import { plusNumber, type Polynomial, timesNumber } from "./polynomial";
import { leastNonzero, MAY_BE_ZERO, type Range, range, ZERO_ONLY_BY_UNDERFLOW } from "./range";

export interface Rounded extends Pick<Judgement, "rp" | "ap" | "bits" | "assumptions"> {
  /** An infinite end means that it may overflow. */
  readonly computed: Range;
  /** At least the computed magnitude, given that the size passed in is at least the real one. */
  readonly size?: Polynomial;
}

/** An operation's real result on the computed operands. */
export interface RealResult {
  readonly operation: Operation;
  readonly operands: readonly Judgement[];
  readonly values: Range;
  readonly size?: Polynomial;
}

/** How many significant bits the real result can need, given those of the first two operands. */
export function bitsAfter({ name, accuracy, jumps }: Operation, a: number, b: number): number {
  if (name === "multiply" || name === "square") return a <= 1 || b <= 1 ? Math.max(a, b) : a + b;
  if (name === "divide") return b <= 1 ? a : Infinity;
  const keepsDigits = accuracy.kind === "exact" ? !jumps : name === "fround" || name === "f16round";
  return keepsDigits ? Math.max(a, b) : Infinity;
}

function bitsOf({ operation, operands: [a, b = a] }: RealResult): number {
  const isSum = operation.name === "add" || operation.name === "subtract";
  if (isSum && (isZero(a.computed) || isZero(b.computed))) return Math.max(a.bits, b.bits);
  return bitsAfter(operation, a.bits, isPowerOfTwo(b.computed) ? 1 : b.bits);
}

/** The least magnitude of a real result other than zero. */
function leastResult({ operation, operands: [a, b = a], values }: RealResult, model: Model): number {
  const { name, neverSubnormal } = operation;
  const { minNormal } = FORMATS[model.format];
  const least = leastNonzero(a.computed);
  const isDouble = model.format === "binary64";
  if (name === "multiply" || name === "square") return mulDown(least, leastNonzero(b.computed));
  if (name === "divide") return divDown(least, magnitude(b.computed));
  if (name === "sqrt" || name === "cbrt" || (isDouble && neverSubnormal)) return minNormal;
  if (isDouble && (name === "sin" || name === "tan") && least >= 2 * minNormal) return minNormal;
  return leastNonzero(values);
}

function withGrid(ends: Interval, nonzero: number, grid: number, model: Model, fraction?: Fraction): Range {
  const spacing = mignitude(ends) < Infinity ? formats.ulp(mignitude(ends), model.format) : 0;
  const rounded = fraction && formats.isDouble(model) ? { ...fraction, isRounded: true } : undefined;
  return range(ends.lo, ends.hi, nonzero, Math.max(grid, spacing), rounded);
}

/** Rounding is monotone, so the ends map to the ends. Whatever passes the largest number counts as overflow. */
function roundedEnds(real: RealResult, model: Model): Interval {
  const { operation, operands, values } = real;
  const { max } = FORMATS[model.format];
  if (operands.every((operand) => isPoint(operand.computed)) && operation.name !== "plus" && magnitude(values) <= max) {
    const result = operation.compute(
      operands.map((operand) => operand.computed.lo),
      model,
    );
    if (!Number.isNaN(result)) return interval(result, result);
  }
  if (model.rounding !== "nearest") {
    return interval(
      values.lo < -max ? -Infinity : formats.roundTo(values.lo, model),
      values.hi > max ? Infinity : formats.roundTo(values.hi, model),
    );
  }
  if (model.format === "binary64" && magnitude(values) === Infinity && operands.length === 2) {
    // Just past the largest double, a sum still rounds to it.
    const [a, b] = operands.map((operand) => operand.computed);
    if (operation.name === "add") return interval(a.lo + b.lo, a.hi + b.hi);
    if (operation.name === "subtract") return interval(a.lo - b.hi, a.hi - b.lo);
  }
  return interval(formats.roundTo(values.lo, model), formats.roundTo(values.hi, model));
}

/** Where every result is too small, there is no run without an underflow to speak of. */
function afterUnderflow(values: Range, minNormal: number): number {
  return values.nonzero === MAY_BE_ZERO || magnitude(values) < minNormal ? MAY_BE_ZERO : ZERO_ONLY_BY_UNDERFLOW;
}

/** One correct rounding. It is exact where the result fits the format: small integers, Sterbenz's lemma, scaling. */
export function roundOnce(real: RealResult, model: Model, mostBits = Infinity): Rounded {
  const { values, size } = real;
  const { precision, minNormal, minSubnormal, max } = FORMATS[model.format];
  const ends = roundedEnds(real, model);
  const largest = Math.min(magnitude(values), max);
  const bits = Math.min(bitsOf(real), mostBits);
  const fits = bits <= precision || magnitude(values) <= values.grid * 2 ** precision;
  const underflows = !isZero(values) && values.grid < minSubnormal && leastResult(real, model) < minNormal;
  const nonzero = underflows ? afterUnderflow(values, minNormal) : values.nonzero;
  // Even beside zero, a root is far above the finest spacing, so what is divided by it need not overflow.
  const least = real.operation.name === "sqrt" ? sqrtDown(leastNonzero(real.operands[0].computed)) : 0;
  const grid = least > 0 && least < Infinity ? Math.max(values.grid, formats.ulp(least, model.format)) : values.grid;
  const computed = withGrid(ends, nonzero, grid, model, values.fraction);
  if (fits && !underflows)
    return { computed, rp: EXACT, ap: EXACT, bits: Math.min(bits, precision), assumptions: 0, size };

  const u = fits ? 0 : formats.roundoff(model);
  const tiny = underflows ? formats.roundingError(minNormal, model) : 0;
  const growth = size && plusNumber(timesNumber(size, u), tiny);
  return {
    computed,
    rp:
      underflows && largest < minNormal
        ? NO_BOUND
        : bound(fits ? 0 : formats.roundingCost(model), "rounding", underflows ? NO_UNDERFLOW : 0),
    ap: bound(fits ? tiny : formats.roundingError(largest, model), "rounding", 0, growth),
    bits: Math.min(bits, precision),
    assumptions: 0,
    size: size && plusNumber(timesNumber(size, addUp(1, u)), tiny),
  };
}

/** The values that ECMAScript fixes although the function is approximate: sin 0, log 1, exp 0, x⁰. */
function isPrescribed({ operation: { name }, operands, values }: RealResult): boolean {
  if (isZero(values)) return true;
  return (
    (name === "exp" || name === "cos" || name === "cosh" || name === "pow") &&
    isZero(operands[name === "pow" ? 1 : 0].computed)
  );
}

/** The error of a `Math` function that is within `ulps`, underflow aside: in half ULPs, relative, and as an `rp`. */
export function mathError(ulps: number, { format, rounding }: Model): { halves: number; relative: number; rp: number } {
  // Under a directed model even a perfect library errs by a whole ULP.
  const halves = Math.max(2 * ulps, rounding === "nearest" ? 0 : 2);
  const relative = mulUp(halves, formats.roundoff({ format, rounding: "nearest" }));
  // Half an ULP is a correct rounding; otherwise −ln(1 − r) ≤ r / (1 − r).
  const rp = halves === 1 ? relative : relative < 1 ? divUp(relative, subDown(1, relative)) : Infinity;
  return { halves, relative, rp };
}

/** A `Math` function that is within `ulps` of the real result, within `limits`, and on the right side of zero. */
export function roundApproximately(real: RealResult, model: Model, ulps: number, limits: Interval): Rounded {
  const { values } = real;
  const { precision, minNormal, max } = FORMATS[model.format];
  if (isPrescribed(real)) return { computed: values, rp: EXACT, ap: EXACT, bits: 1, assumptions: 0 };
  const nearest: Model = { format: model.format, rounding: "nearest" };
  const { halves, relative, rp } = mathError(ulps, model);
  const errorAt = (x: number): number =>
    mulUp(halves, formats.roundingError(Math.min(Math.max(Math.abs(x), minNormal), max), nearest));
  const reach = (x: number): Interval =>
    widen(interval(x, x), Math.max(errorAt(x), mulUp(relative, Math.min(Math.abs(x), max))));
  const signs = interval(values.lo >= 0 ? 0 : -Infinity, values.hi <= 0 ? 0 : Infinity);
  const allowed = clamp(formats.roundOutward(limits, model.format), signs);
  const spread =
    relative < 0.5 ? formats.roundOutward(interval(reach(values.lo).lo, reach(values.hi).hi), model.format) : allowed;
  const underflows = leastResult(real, model) < minNormal;
  const nonzero = relative >= 0.5 ? MAY_BE_ZERO : underflows ? afterUnderflow(values, minNormal) : values.nonzero;
  const hasRp = relative < 0.5 && !(underflows && magnitude(values) < minNormal);
  return {
    computed: withGrid(clamp(spread, allowed), nonzero, 0, model),
    rp: hasRp ? bound(rp, "Math accuracy", underflows ? NO_UNDERFLOW : 0) : NO_BOUND,
    ap: bound(errorAt(magnitude(values)), "Math accuracy"),
    bits: precision,
    assumptions: MATH_ACCURACY,
  };
}
