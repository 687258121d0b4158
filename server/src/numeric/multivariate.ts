/** Enclosures of the elementary functions of several numbers, with the margin of `elementary.ts`. */
import { exponentOf, powerOfTwo } from "./bits";
import { NONNEGATIVE, PI, around, exp, log, sqrt } from "./elementary";
import {
  ENTIRE,
  type Interval,
  ONE,
  ZERO,
  add,
  clamp,
  contains,
  divide,
  hull,
  interval,
  isPoint,
  magnitude,
  mignitude,
  multiply,
  negate,
  point,
  square,
} from "./interval";

/** Up to here, repeated multiplication is tighter than going through the logarithm. */
const MAX_MULTIPLIED_EXPONENT = 2048;

function powerAt(base: number, exponent: number): Interval {
  if (exponent === 0 || base === 1) return ONE;
  if (base === 0 || base === Infinity || !Number.isFinite(exponent)) {
    return base > 1 === exponent > 0 ? interval(Number.MAX_VALUE, Infinity) : ZERO;
  }
  if (exponent === 0.5) return sqrt(point(base));
  if (Math.abs(exponent) > MAX_MULTIPLIED_EXPONENT) return exp(multiply(point(exponent), log(point(base))));
  if (!Number.isInteger(exponent)) {
    return clamp(around(Math.pow(base, exponent)), base > 1 === exponent > 0 ? interval(1, Infinity) : interval(0, 1));
  }
  const power = multipliedPower(point(base), Math.abs(exponent));
  if (exponent > 0) return power;
  return power.hi < Infinity ? divide(ONE, power) : multipliedPower(divide(ONE, point(base)), -exponent);
}

function multipliedPower(base: Interval, exponent: number): Interval {
  if (exponent === 1) return base;
  const even = square(multipliedPower(base, exponent >> 1));
  return exponent % 2 === 0 ? even : multiply(even, base);
}

/** For bases that are not negative the power is monotone in each operand, so the corners bound it. */
function cornerPowers(base: Interval, exponent: Interval): Interval {
  const along = (y: number): Interval =>
    isPoint(base) ? powerAt(base.lo, y) : hull(powerAt(base.lo, y), powerAt(base.hi, y));
  return isPoint(exponent) ? along(exponent.lo) : hull(along(exponent.lo), along(exponent.hi));
}

/** The integers in a range, as a range. */
export function integersIn(range: Interval): Interval | undefined {
  const lo = Math.ceil(range.lo) + 0;
  const hi = Math.floor(range.hi) + 0;
  return lo <= hi ? interval(lo, hi) : undefined;
}

/** A negative base has a power only where the exponent is an integer. */
export function pow(base: Interval, exponent: Interval): Interval {
  const ofPositive = base.hi >= 0 ? cornerPowers(clamp(base, NONNEGATIVE), exponent) : undefined;
  const integers = base.lo < 0 ? integersIn(exponent) : undefined;
  if (!integers) return ofPositive ?? ENTIRE;
  const size = cornerPowers(clamp(negate(base), NONNEGATIVE), integers);
  const ofNegative = !isPoint(integers) ? hull(size, negate(size)) : integers.lo % 2 === 0 ? size : negate(size);
  return ofPositive ? hull(ofPositive, ofNegative) : ofNegative;
}

function hypotAt(sizes: readonly number[]): Interval {
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  if (largest === 0 || largest === Infinity) return point(largest);
  const scale = point(powerOfTwo(exponentOf(largest)));
  const squares = sizes.reduce((sum, size) => add(sum, square(divide(point(size), scale))), ZERO);
  return multiply(sqrt(squares), scale);
}

export function hypot(operands: readonly Interval[]): Interval {
  return interval(hypotAt(operands.map(mignitude)).lo, hypotAt(operands.map(magnitude)).hi);
}

/** Whether the box touches the origin or the negative x axis, where the sign of a zero picks the angle. */
export function touchesBranchCut(y: Interval, x: Interval): boolean {
  return contains(y, 0) && x.lo <= 0;
}

export function atan2(y: Interval, x: Interval): Interval {
  const turn = interval(-PI.hi, PI.hi);
  if (touchesBranchCut(y, x)) return turn;
  const at = (rise: number, run: number): Interval => {
    if (rise === 0) return ZERO;
    const size = clamp(around(Math.atan2(Math.abs(rise), run)), interval(0, PI.hi));
    return rise > 0 ? size : negate(size);
  };
  return hull(hull(at(y.lo, x.lo), at(y.lo, x.hi)), hull(at(y.hi, x.lo), at(y.hi, x.hi)));
}
