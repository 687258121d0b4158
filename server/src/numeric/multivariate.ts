/** Enclosures of the elementary functions of several numbers, with the margin of `elementary.ts`. */
import { exponentOf, powerOfTwo } from "./bits";
import { NONNEGATIVE, PI, around, exp, log, sqrt } from "./elementary";
import {
  ENTIRE,
  type Interval,
  ONE,
  ZERO,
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
import { addDown, addUp, divDown, divUp, mulDown, mulUp, sqrtDown, sqrtUp } from "./outward";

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

const DOWN = { sizeOf: mignitude, add: addDown, mul: mulDown, div: divDown, sqrt: sqrtDown };
const UP = { sizeOf: magnitude, add: addUp, mul: mulUp, div: divUp, sqrt: sqrtUp };

/** One end of the length. Scaling by a power of two keeps the squares in range, and is needed only at the extremes. */
function hypotEnd(operands: readonly Interval[], way: typeof UP): number {
  let [largest, squares] = [0, 0];
  for (const operand of operands) largest = Math.max(largest, way.sizeOf(operand));
  if (largest === 0 || largest === Infinity) return largest;
  const scale = largest > 1e-100 && largest < 1e100 ? 1 : powerOfTwo(exponentOf(largest));
  for (const operand of operands) {
    const size = scale === 1 ? way.sizeOf(operand) : way.div(way.sizeOf(operand), scale);
    squares = way.add(squares, way.mul(size, size));
  }
  return scale === 1 ? way.sqrt(squares) : way.mul(way.sqrt(squares), scale);
}

export function hypot(operands: readonly Interval[]): Interval {
  return interval(hypotEnd(operands, DOWN), hypotEnd(operands, UP));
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
