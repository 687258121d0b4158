// The range of an operation's real result in one run, with what intervals miss: nonzero, grid and fraction.
import { gridOf } from "../numeric/format";
import { hull, type Interval, interval, isPoint, magnitude } from "../numeric/interval";
import { subUp } from "../numeric/outward";
import { commonFraction, type Fraction, fraction, gcd } from "./fraction";
import type { Operation } from "./operation";
import {
  eitherLevel,
  exactFractionOf,
  fractionOf,
  leastNonzero,
  MAY_BE_ZERO,
  NEVER_ZERO,
  type Range,
  range,
} from "./range";

/** Functions that are zero only where their first operand is. For `sin` and `tan` that holds near zero alone. */
const ZERO_AT_ZERO: ReadonlySet<string> = new Set([
  ..."negate plus abs square sqrt cbrt fround f16round sign divide pow".split(" "),
  ..."expm1 log1p asin atan atan2 sinh tanh asinh atanh".split(" "),
]);

export function imageOf(operation: Operation, operands: readonly Range[], pole?: number): Range {
  const image = pole === undefined ? operation.image(operands) : imageBesideZero(operation, operands, pole);
  const grid = gridAfter(operation, operands);
  // A remainder is smaller than its divisor, and for integers by at least 1.
  const limit = operation.name === "remainder" && grid >= 1 ? Math.max(subUp(magnitude(operands[1]), 1), 0) : Infinity;
  const [lo, hi] = [Math.max(image.lo, -limit), Math.min(image.hi, limit)];
  return range(lo, hi, nonzeroAfter(operation, operands), grid, fractionAfter(operation, operands));
}

/** Where an operand is never zero, the two sides of the gap are taken one at a time. */
function imageBesideZero(operation: Operation, operands: readonly Range[], pole: number): Interval {
  const values = operands[pole];
  if (values.nonzero === MAY_BE_ZERO || values.lo >= 0 || values.hi <= 0) return operation.image(operands);
  const gap = leastNonzero(values);
  const [below, above] = [
    interval(values.lo, Math.max(-gap, values.lo)),
    interval(Math.min(gap, values.hi), values.hi),
  ].map((half) => operation.image(operands.map((operand, index) => (index === pole ? half : operand))));
  return hull(below, above);
}

function nonzeroAfter({ name }: Operation, operands: readonly Range[]): number {
  const [a, b] = operands;
  const bestOfBoth = (agree: boolean): number => (agree ? Math.max(a.nonzero, b.nonzero) : MAY_BE_ZERO);
  switch (name) {
    case "add":
      return bestOfBoth((a.lo >= 0 && b.lo >= 0) || (a.hi <= 0 && b.hi <= 0));
    case "subtract":
      return bestOfBoth((a.lo >= 0 && b.hi <= 0) || (a.hi <= 0 && b.lo >= 0));
    case "multiply":
      return Math.min(a.nonzero, b.nonzero);
    case "max":
      return Math.max(eitherLevel(a, b), a.lo >= 0 ? a.nonzero : 0, b.lo >= 0 ? b.nonzero : 0);
    case "min":
      return Math.max(eitherLevel(a, b), a.hi <= 0 ? a.nonzero : 0, b.hi <= 0 ? b.nonzero : 0);
    case "hypot":
      return operands.reduce((most, operand) => Math.max(most, operand.nonzero), MAY_BE_ZERO);
    case "exp":
      return NEVER_ZERO;
    case "sin":
    case "tan":
      return magnitude(a) < 3 ? a.nonzero : MAY_BE_ZERO;
    default:
      return ZERO_AT_ZERO.has(name) ? a.nonzero : MAY_BE_ZERO;
  }
}

export function isPowerOfTwo(a: Interval): boolean {
  return isPoint(a) && Number.isFinite(a.lo) && gridOf(a.lo) === Math.abs(a.lo);
}

function gridAfter(operation: Operation, [a, b]: readonly Range[]): number {
  // Powers of two multiply exactly, or underflow to 0, which means "unknown".
  const finite = (grid: number): number => (grid < Infinity ? grid : Number.isNaN(grid) ? 0 : 1);
  switch (operation.name) {
    case "add":
    case "subtract":
    case "min":
    case "max":
    case "remainder":
      return Math.min(a.grid, b.grid);
    case "multiply":
      return finite(a.grid * b.grid);
    case "square":
      return finite(a.grid * a.grid);
    case "divide":
      return isPowerOfTwo(b) ? finite(a.grid / Math.abs(b.lo)) : 0;
    case "pow":
      return a.grid >= 1 && b.grid >= 1 && b.lo >= 0 ? 1 : 0;
    case "negate":
    case "plus":
    case "abs":
    case "fround":
    case "f16round":
      return a.grid;
    default:
      return operation.jumps ? 1 : 0;
  }
}

function fractionAfter({ name }: Operation, [a, b = a]: readonly Range[]): Fraction | undefined {
  // `grid` covers the rest.
  if (!a?.fraction && !b?.fraction && (name !== "divide" || isPowerOfTwo(b))) return undefined;
  if (/^(negate|plus|abs|min|max|fround|f16round)$/.test(name)) return commonFraction(fractionOf(a), fractionOf(b));
  const [first, second] = [exactFractionOf(a), exactFractionOf(b)];
  if (!first || !second) return undefined;
  const reduced = (factor: number, denominator: number): Fraction | undefined =>
    fraction(denominator) && fraction(denominator / gcd(factor, denominator));
  switch (name) {
    case "add":
    case "subtract":
    case "remainder":
      return commonFraction(first, second);
    case "multiply":
    case "square":
      return reduced(numeratorOf(a, first) ?? numeratorOf(b, second) ?? 1, first.denominator * second.denominator);
    case "divide":
      return reduced(second.denominator, first.denominator * (numeratorOf(b, second) ?? 0));
    default:
      return undefined;
  }
}

/** Where the range has room for one multiple only: how many steps that is from zero. */
function numeratorOf(a: Range, { denominator }: Fraction): number | undefined {
  // Below 2⁵⁰ the product errs by at most an eighth.
  const isOne = magnitude(a) * denominator < 2 ** 50 && (a.hi - a.lo) * denominator < 0.25;
  return isOne ? Math.abs(Math.round(a.lo * denominator)) : undefined;
}
