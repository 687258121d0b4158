/**
 * Enclosures of the elementary functions. They take the engine's `Math` to be right within `MARGIN`, which is 16 to
 * 32 ULPs where no engine was seen to err by more than 3, and to get the sign right. An operand outside a function's
 * domain counts as the nearest one inside.
 */
import { exponentOf, powerOfTwo } from "./bits";
import { ENTIRE, type Interval, absolute, clamp, hull, interval, isPoint, point } from "./interval";
import { mulDown, mulUp, nextUp, sqrtDown, sqrtUp } from "./outward";

const MARGIN = powerOfTwo(-48);
/** The same 16 ULPs, where the relative margin underflows. */
const SUBNORMAL_MARGIN = 16 * Number.MIN_VALUE;

export const PI: Interval = interval(Math.PI, nextUp(Math.PI));
export const HALF_PI: Interval = interval(PI.lo / 2, PI.hi / 2);
export const RIGHT_ANGLES: Interval = interval(-HALF_PI.hi, HALF_PI.hi);
export const NONNEGATIVE: Interval = interval(0, Infinity);
export const UNIT: Interval = interval(-1, 1);
export const FROM_ONE: Interval = interval(1, Infinity);
export const FROM_MINUS_ONE: Interval = interval(-1, Infinity);

/** Encloses the real number for which the engine gave `y`. */
export function around(y: number): Interval {
  if (y === Infinity) return interval(Number.MAX_VALUE * (1 - MARGIN), y);
  if (y === -Infinity) return interval(y, -Number.MAX_VALUE * (1 - MARGIN));
  const radius = Math.max(Math.abs(y) * MARGIN, SUBNORMAL_MARGIN);
  return interval(y > 0 ? Math.max(y - radius, 0) : y - radius, y < 0 ? Math.min(y + radius, 0) : y + radius);
}

type AtPoint = (x: number) => Interval;
export type Enclosure = (x: Interval) => Interval;

/** For a function that is exact at `origin`, and at an infinite operand. */
function atPoint(f: (x: number) => number, origin: number, values: Interval = ENTIRE): AtPoint {
  return (x) => {
    const y = f(x) + 0;
    return x === origin || (y === x && !Number.isFinite(x)) ? point(y) : clamp(around(y), values);
  };
}

export function increasing(at: AtPoint, domain: Interval = ENTIRE): Enclosure {
  return (x) => {
    const { lo, hi } = clamp(x, domain);
    return lo === hi ? at(lo) : interval(at(lo).lo, at(hi).hi);
  };
}

export function decreasing(at: AtPoint, domain: Interval = ENTIRE): Enclosure {
  return (x) => {
    const { lo, hi } = clamp(x, domain);
    return lo === hi ? at(lo) : interval(at(hi).lo, at(lo).hi);
  };
}

const expAt = atPoint(Math.exp, 0, NONNEGATIVE);
const expm1At = atPoint(Math.expm1, 0, FROM_MINUS_ONE);
const logAt = atPoint(Math.log, 1);
const log1pAt = atPoint(Math.log1p, 0);
const coshAt = atPoint(Math.cosh, 0, FROM_ONE);
const sinAt = atPoint(Math.sin, 0, UNIT);
const cosAt = atPoint(Math.cos, 0, UNIT);
const tanAt = atPoint(Math.tan, 0);

export const expUp = (x: number): number => (x <= 0 ? Math.min(expAt(x).hi, 1) : expAt(x).hi);
export const expDown = (x: number): number => (x >= 0 ? Math.max(expAt(x).lo, 1) : expAt(x).lo);
export const expm1Up = (x: number): number => expm1At(x).hi;
export const log1pUp = (x: number): number => Math.min(log1pAt(Math.max(x, -1)).hi, Math.max(x, -1));

export const exp: Enclosure = (x) => interval(expDown(x.lo), expUp(x.hi));
export const expm1: Enclosure = increasing(expm1At);
export const log: Enclosure = increasing(logAt, NONNEGATIVE);
export const log1p: Enclosure = increasing(log1pAt, FROM_MINUS_ONE);
export const sinh: Enclosure = increasing(atPoint(Math.sinh, 0));
export const cosh: Enclosure = (x) => increasing(coshAt)(absolute(x));
export const tanh: Enclosure = increasing(atPoint(Math.tanh, 0, UNIT));
export const asinh: Enclosure = increasing(atPoint(Math.asinh, 0));
export const acosh: Enclosure = increasing(atPoint(Math.acosh, 1), FROM_ONE);
export const atanh: Enclosure = increasing(atPoint(Math.atanh, 0), UNIT);
export const asin: Enclosure = increasing(atPoint(Math.asin, 0, RIGHT_ANGLES), UNIT);
export const acos: Enclosure = decreasing(atPoint(Math.acos, 1, interval(0, PI.hi)), UNIT);
export const atan: Enclosure = increasing(atPoint(Math.atan, 0, RIGHT_ANGLES));
export const sqrt: Enclosure = (x) => interval(sqrtDown(x.lo), sqrtUp(x.hi));

export const log2: Enclosure = increasing(
  (x) => (x > 0 && x < Infinity && x === powerOfTwo(exponentOf(x)) ? point(exponentOf(x)) : around(Math.log2(x))),
  NONNEGATIVE,
);

/** The powers of ten that are doubles. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));

export const log10: Enclosure = increasing((x) => {
  const exponent = POWERS_OF_TEN.indexOf(x);
  return exponent >= 0 ? point(exponent) : around(Math.log10(x));
}, NONNEGATIVE);

export const cbrt: Enclosure = increasing((x) => {
  const root = Math.cbrt(x);
  const size = Math.abs(root);
  const cube = interval(mulDown(mulDown(size, size), size), mulUp(mulUp(size, size), size));
  return isPoint(cube) && cube.lo === Math.abs(x) ? point(root + 0) : around(root);
});

/** Less than π, so a range this wide holds at most one zero of sine, and one of cosine. */
const UNDER_HALF_TURN = 3.14;

/** Finds the peaks from the slope's sign at the ends, so it needs no reduction by an inexact π. */
function wave(at: AtPoint, slope: (x: number) => number, x: Interval): Interval {
  const width = x.hi - x.lo;
  if (!(width < 2 * UNDER_HALF_TURN)) return UNIT;
  if (width === 0) return at(x.lo);
  if (width > UNDER_HALF_TURN) {
    const middle = x.lo + width / 2;
    if (middle === x.lo || middle === x.hi) return UNIT;
    return hull(wave(at, slope, interval(x.lo, middle)), wave(at, slope, interval(middle, x.hi)));
  }
  const ends = hull(at(x.lo), at(x.hi));
  const first = slope(x.lo);
  const last = slope(x.hi);
  return interval(first < 0 && last > 0 ? -1 : ends.lo, first > 0 && last < 0 ? 1 : ends.hi);
}

const minusSin = (x: number): number => -Math.sin(x);

export const sin: Enclosure = (x) => wave(sinAt, Math.cos, x);
export const cos: Enclosure = (x) => wave(cosAt, minusSin, x);

export function tan(x: Interval): Interval {
  const hasPole = !(x.hi - x.lo < Math.PI) || Math.cos(x.lo) > 0 !== Math.cos(x.hi) > 0;
  return hasPole ? ENTIRE : interval(tanAt(x.lo).lo, tanAt(x.hi).hi);
}
