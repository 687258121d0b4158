/**
 * Intervals that are overwritten in place, for the backward sweep, where allocation would cost more than arithmetic.
 * They round outward by a fixed step, which is quicker than `numeric/interval.ts` and keeps only zeros exact.
 */
import type { Interval } from "../numeric/interval";

export class FastInterval implements Interval {
  lo = -Infinity;
  hi = Infinity;

  set(lo: number, hi: number): void {
    this.lo = lo;
    this.hi = hi;
  }

  copy(source: Interval): void {
    this.lo = source.lo;
    this.hi = source.hi;
  }

  narrow(limits: Interval): void {
    if (limits.lo > this.lo) this.lo = limits.lo;
    if (limits.hi < this.hi) this.hi = limits.hi;
  }
}

// V8 boxes a result that is on some path a global such as `Infinity`, or a bare call. Hence the odd `+ 0`.

/** Covers two roundings to nearest, and its own. */
const STEP = 2 * Number.EPSILON;
const GROW = 1 + STEP;
const SHRINK = 1 - STEP;
/** Below this a relative step may be lost to underflow. */
const TINY = 1e-300;
const MAX = Number.MAX_VALUE;

/** At least the real number that was rounded to `x`, which may have underflowed. NaN stands for zero times infinity. */
function above(x: number): number {
  if (x > TINY) return x * GROW;
  if (x < -TINY) return x < -MAX ? -MAX * SHRINK : x * SHRINK;
  return x !== x ? 0 : x + Math.abs(x) * STEP + 2 * Number.MIN_VALUE;
}

/** An upper bound on a·b, where zero times anything is zero. */
export function productAbove(a: number, b: number): number {
  const product = a * b;
  if (product > TINY) return product * GROW;
  if (product < -TINY && product > -MAX) return product * SHRINK;
  return a === 0 || b === 0 ? 0 : above(product) + 0;
}

/** An upper bound on a + b. Sums never underflow, and no upper bound is −∞, so ∞ − ∞ does not arise. */
export function sumAbove(a: number, b: number): number {
  const sum = a + b;
  if (a === 0) return sum;
  return sum >= 0 ? sum * GROW : Math.max(sum, -MAX) * SHRINK;
}

export function size(a: FastInterval): number {
  return -a.lo > a.hi ? -a.lo : a.hi;
}

export function addTo(total: FastInterval, part: FastInterval): void {
  total.lo = -sumAbove(-total.lo, -part.lo);
  total.hi = sumAbove(total.hi, part.hi);
}

export function subtractFrom(total: FastInterval, part: FastInterval): void {
  total.lo = -sumAbove(-total.lo, part.hi);
  total.hi = sumAbove(total.hi, -part.lo);
}

export function setProduct(out: FastInterval, a: FastInterval, b: FastInterval): void {
  const { lo: aLo, hi: aHi } = a;
  const { lo: bLo, hi: bHi } = b;
  // The ends whose products are least and greatest.
  let least: number, leastBy: number, most: number, mostBy: number;
  if (aLo >= 0) {
    least = bLo >= 0 ? aLo : aHi;
    leastBy = bLo;
    most = bHi >= 0 ? aHi : aLo;
    mostBy = bHi;
  } else if (aHi <= 0) {
    least = bHi >= 0 ? aLo : aHi;
    leastBy = bHi;
    most = bLo >= 0 ? aHi : aLo;
    mostBy = bLo;
  } else if (bLo >= 0 || bHi <= 0) {
    least = bLo >= 0 ? aLo : aHi;
    most = bLo >= 0 ? aHi : aLo;
    leastBy = mostBy = bLo >= 0 ? bHi : bLo;
  } else {
    // Where two rounded products tie, `productAbove` gives the same for both.
    const leftIsLeast = aLo * bHi < aHi * bLo;
    const leftIsMost = aLo * bLo > aHi * bHi;
    least = leftIsLeast ? aLo : aHi;
    leastBy = leftIsLeast ? bHi : bLo;
    most = leftIsMost ? aLo : aHi;
    mostBy = leftIsMost ? bLo : bHi;
  }
  out.lo = -productAbove(-least, leastBy);
  out.hi = productAbove(most, mostBy);
}

/** The whole line where the divisor holds zero. */
export function setQuotient(out: FastInterval, a: FastInterval, b: FastInterval): void {
  if (!(b.lo > 0 || b.hi < 0)) return out.set(-Infinity, Infinity);
  const positive = b.lo > 0;
  const lo = positive ? a.lo : -a.hi;
  const hi = positive ? a.hi : -a.lo;
  const near = positive ? b.lo : -b.hi;
  const far = positive ? b.hi : -b.lo;
  out.lo = lo === 0 ? 0 : -above(-lo / (lo > 0 ? far : near));
  out.hi = hi === 0 ? 0 : above(hi / (hi > 0 ? near : far));
}

/**
 * Encloses a / (a + sign·b), as 1 / (1 + sign·b/a), which names each operand once. Gives false, and leaves `out`
 * alone, where the two terms may differ in sign.
 */
export function setShare(out: FastInterval, a: FastInterval, b: FastInterval, sign: number): boolean {
  const bLo = sign > 0 ? b.lo : -b.hi;
  const bHi = sign > 0 ? b.hi : -b.lo;
  const positive = a.lo >= 0 && bLo >= 0;
  if (!positive && !(a.hi <= 0 && bHi <= 0)) return false;
  const least = 1 / (1 + (positive ? bHi / a.lo : bLo / a.hi));
  const most = 1 / (1 + (positive ? bLo / a.hi : bHi / a.lo));
  // Three roundings each. A zero's sign may turn a quotient to −∞, and 0/0 is NaN: both fall to the ends of [0, 1].
  out.lo = least > TINY ? least * SHRINK * SHRINK : 0;
  out.hi = most < 1 ? Math.min(Math.max(most, TINY) * GROW * GROW, 1) : 1;
  return true;
}
