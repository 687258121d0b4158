import { addDown, addUp, divDown, divUp, mulDown, mulUp, subDown, subUp } from "./outward";

/** The reals from `lo` to `hi`. An infinite end means no limit on that side. Every operation rounds outward. */
export interface Interval {
  readonly lo: number;
  readonly hi: number;
}

export function interval(lo: number, hi: number): Interval {
  return { lo, hi };
}

export function point(x: number): Interval {
  return { lo: x, hi: x };
}

export const ENTIRE: Interval = interval(-Infinity, Infinity);
export const ZERO: Interval = point(0);
export const ONE: Interval = point(1);

export function isPoint(a: Interval): boolean {
  return a.lo === a.hi;
}

export function hull(a: Interval, b: Interval): Interval {
  return interval(Math.min(a.lo, b.lo), Math.max(a.hi, b.hi));
}

export function intersect(a: Interval, b: Interval): Interval | undefined {
  const lo = Math.max(a.lo, b.lo);
  const hi = Math.min(a.hi, b.hi);
  return lo <= hi ? interval(lo, hi) : undefined;
}

/** The part of `a` within `limits`; where there is none, the nearer limit. */
export function clamp(a: Interval, limits: Interval): Interval {
  return interval(Math.min(Math.max(a.lo, limits.lo), limits.hi), Math.max(Math.min(a.hi, limits.hi), limits.lo));
}

export function contains(a: Interval, x: number): boolean {
  return a.lo <= x && x <= a.hi;
}

export function includes(outer: Interval, inner: Interval): boolean {
  return outer.lo <= inner.lo && inner.hi <= outer.hi;
}

/** The largest absolute value. */
export function magnitude(a: Interval): number {
  return Math.max(Math.abs(a.lo), Math.abs(a.hi));
}

/** The smallest absolute value. */
export function mignitude(a: Interval): number {
  return a.lo > 0 ? a.lo : a.hi < 0 ? -a.hi : 0;
}

export function widen(a: Interval, radius: number): Interval {
  return interval(subDown(a.lo, radius), addUp(a.hi, radius));
}

export function negate(a: Interval): Interval {
  return interval(0 - a.hi, 0 - a.lo);
}

export function absolute(a: Interval): Interval {
  return interval(mignitude(a), magnitude(a));
}

export function add(a: Interval, b: Interval): Interval {
  return interval(addDown(a.lo, b.lo), addUp(a.hi, b.hi));
}

export function subtract(a: Interval, b: Interval): Interval {
  return interval(subDown(a.lo, b.hi), subUp(a.hi, b.lo));
}

export function multiply(a: Interval, b: Interval): Interval {
  if (a.lo >= 0) return interval(mulDown(b.lo >= 0 ? a.lo : a.hi, b.lo), mulUp(b.hi >= 0 ? a.hi : a.lo, b.hi));
  if (a.hi <= 0) return interval(mulDown(b.hi >= 0 ? a.lo : a.hi, b.hi), mulUp(b.lo >= 0 ? a.hi : a.lo, b.lo));
  return interval(Math.min(mulDown(a.lo, b.hi), mulDown(a.hi, b.lo)), Math.max(mulUp(a.lo, b.lo), mulUp(a.hi, b.hi)));
}

export function square(a: Interval): Interval {
  const least = mignitude(a);
  const most = magnitude(a);
  return interval(mulDown(least, least), mulUp(most, most));
}

/** The quotients by every nonzero divisor: a half line where zero is one end of `b`, the whole line where it is inside. */
export function divide(a: Interval, b: Interval): Interval {
  if (b.hi <= 0 && b.lo < 0) return divide(negate(a), negate(b));
  if (b.lo < 0 || b.hi === 0) return ENTIRE;
  return interval(divDown(a.lo, a.lo >= 0 ? b.hi : b.lo), divUp(a.hi, a.hi >= 0 ? b.lo : b.hi));
}

export function isZero(a: Interval): boolean {
  return a.lo === 0 && a.hi === 0;
}

export function isFiniteRange(a: Interval): boolean {
  return a.lo > -Infinity && a.hi < Infinity;
}
