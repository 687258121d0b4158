/**
 * The interval arithmetic of the search's inner loop. It overwrites its results in place and steps outward without
 * finding the rounding error, where `numeric/interval.ts` allocates and gives the nearest doubles. The benchmark needs
 * it: with that one, the kernels take 1.6 times as long.
 *
 * A tight result keeps most exact ends exact. Values need that, as their ends decide signs, domains and binades.
 */
import { ENTIRE, type Interval, divide, multiply } from "../numeric/interval";
import { NUDGE, addUp, divUp, mulUp } from "../numeric/outward";

export class FastInterval implements Interval {
  lo = -Infinity;
  hi = Infinity;

  static of(source: Interval): FastInterval {
    const result = new FastInterval();
    result.copy(source);
    return result;
  }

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

/** Between these, a number's magnitude times `NUDGE` neither underflows nor overflows. */
const LEAST_NUDGED = 1e-250;
const MOST_NUDGED = 1e250;

/** `addUp`, short enough to be inlined. */
function tightSum(a: number, b: number): number {
  const sum = a + b;
  const size = Math.abs(sum);
  if (!(size > LEAST_NUDGED && size < MOST_NUDGED)) return addUp(a, b) + 0;
  // The difference from the larger addend is exact, and the other is rounded monotonically.
  return sum - a < b || sum - b < a ? sum + size * NUDGE : sum;
}

/** At least a·b, and equal to it where both are floats, whose product fits a double. */
function tightProduct(a: number, b: number): number {
  const product = a * b;
  const size = Math.abs(product);
  if (!(size > LEAST_NUDGED && size < MOST_NUDGED)) return mulUp(a, b) + 0;
  return Math.fround(a) === a && Math.fround(b) === b ? product : product + size * NUDGE;
}

function tightQuotient(a: number, b: number): number {
  const quotient = a / b;
  const size = Math.abs(quotient);
  if (!(size > LEAST_NUDGED && size < MOST_NUDGED)) return divUp(a, b) + 0;
  const isExact = a === b || (Math.fround(quotient) === quotient && Math.fround(b) === b && quotient * b === a);
  return isExact ? quotient : quotient + size * NUDGE;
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

/** `magnitude`, for this class alone, which keeps the call monomorphic. */
export function size(a: FastInterval): number {
  return -a.lo > a.hi ? -a.lo : a.hi;
}

/** a + sign · b, tightly. */
export function setSum(out: FastInterval, a: FastInterval, b: FastInterval, sign: number): void {
  out.lo = 0 - tightSum(-a.lo, sign > 0 ? -b.lo : b.hi);
  out.hi = tightSum(a.hi, sign > 0 ? b.hi : -b.lo) + 0;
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
  // Where it can be, x is of one sign, and then that and the signs of y's ends say which products are extreme.
  const x = a.lo < 0 && a.hi > 0 ? b : a;
  const y = x === a ? b : a;
  if (x.lo < 0 && x.hi > 0) {
    return out.set(-above(Math.max(-a.lo * b.hi, -a.hi * b.lo)), above(Math.max(a.lo * b.lo, a.hi * b.hi)));
  }
  const leastBy = x.lo >= 0 ? y.lo : y.hi;
  const mostBy = x.lo >= 0 ? y.hi : y.lo;
  const least = leastBy >= 0 ? x.lo : x.hi;
  const most = mostBy >= 0 ? x.hi : x.lo;
  out.lo = 0 - productAbove(-least, leastBy);
  out.hi = productAbove(most, mostBy);
}

/** The whole line where the divisor holds zero. */
export function setQuotient(out: FastInterval, a: FastInterval, b: FastInterval): void {
  if (!(b.lo > 0 || b.hi < 0)) return out.copy(ENTIRE);
  const positive = b.lo > 0;
  const lo = positive ? a.lo : -a.hi;
  const hi = positive ? a.hi : -a.lo;
  const near = positive ? b.lo : -b.hi;
  const far = positive ? b.hi : -b.lo;
  out.lo = lo === 0 ? 0 : -above(-lo / (lo > 0 ? far : near));
  out.hi = hi === 0 ? 0 : above(hi / (hi > 0 ? near : far));
}

// The tight forms stand apart. With a flag instead, V8 inlines neither, and refinement takes a tenth longer.

export function setTightProduct(out: FastInterval, a: FastInterval, b: FastInterval): void {
  const x = a.lo < 0 && a.hi > 0 ? b : a;
  const y = x === a ? b : a;
  if (x.lo < 0 && x.hi > 0) return out.copy(multiply(a, b));
  const leastBy = x.lo >= 0 ? y.lo : y.hi;
  const mostBy = x.lo >= 0 ? y.hi : y.lo;
  const least = leastBy >= 0 ? x.lo : x.hi;
  const most = mostBy >= 0 ? x.hi : x.lo;
  out.lo = 0 - tightProduct(-least, leastBy);
  out.hi = tightProduct(most, mostBy);
}

/** A zero at one end of the divisor is left out. */
export function setTightQuotient(out: FastInterval, a: FastInterval, b: FastInterval): void {
  if (!(b.lo > 0 || b.hi < 0)) return out.copy(divide(a, b));
  const lo = b.lo > 0 ? a.lo : -a.hi;
  const hi = b.lo > 0 ? a.hi : -a.lo;
  const near = Math.min(Math.abs(b.lo), Math.abs(b.hi));
  const far = size(b);
  out.lo = lo === 0 ? 0 : -tightQuotient(-lo, lo > 0 ? far : near);
  out.hi = hi === 0 ? 0 : tightQuotient(hi, hi > 0 ? near : far);
}

/**
 * Encloses a / (a + sign·b), as 1 / (1 + sign·b/a), which names each operand once. Gives false, and leaves `out`
 * alone, where the two addends may differ in sign.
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
