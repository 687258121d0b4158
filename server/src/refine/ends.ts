/**
 * Interval arithmetic for the values of nodes. Like `numeric/interval.ts` it leaves exact ends exact, which decides
 * signs, domains and binades; but of products and quotients it knows that only for short numbers, which is quicker.
 */
import { addUp, divUp, mulUp } from "../numeric/outward";
import type { FastInterval } from "./fast-interval";

/** Adding a number's magnitude times this rounds to its neighbour. */
const NUDGE = (Number.EPSILON / 2) * (1 + Number.EPSILON);
const [TINY, HUGE] = [1e-250, 1e250];

// The `+ 0` after each call keeps V8 from boxing the result on every path.
function sumUp(a: number, b: number): number {
  const sum = a + b;
  const size = Math.abs(sum);
  if (!(size > TINY && size < HUGE)) return addUp(a, b) + 0;
  // The difference from the larger term is exact, and the other is rounded monotonically.
  return sum - a < b || sum - b < a ? sum + size * NUDGE : sum;
}

function productUp(a: number, b: number): number {
  const product = a * b;
  const size = Math.abs(product);
  if (!(size > TINY && size < HUGE)) return mulUp(a, b) + 0;
  return Math.fround(a) === a && Math.fround(b) === b ? product : product + size * NUDGE;
}

function quotientUp(a: number, b: number): number {
  const quotient = a / b;
  const size = Math.abs(quotient);
  if (!(size > TINY && size < HUGE)) return divUp(a, b) + 0;
  const isExact = a === b || (Math.fround(quotient) === quotient && Math.fround(b) === b && quotient * b === a);
  return isExact ? quotient : quotient + size * NUDGE;
}

/** a + sign · b */
export function encloseSum(out: FastInterval, a: FastInterval, b: FastInterval, sign: number): void {
  out.lo = 0 - sumUp(-a.lo, sign > 0 ? -b.lo : b.hi);
  out.hi = sumUp(a.hi, sign > 0 ? b.hi : -b.lo) + 0;
}

export function encloseProduct(out: FastInterval, a: FastInterval, b: FastInterval): void {
  if (a.lo < 0 && a.hi > 0) {
    out.lo = 0 - Math.max(productUp(-a.lo, b.hi), productUp(-a.hi, b.lo), 0);
    out.hi = Math.max(productUp(a.lo, b.lo), productUp(a.hi, b.hi), 0);
  } else if (a.lo >= 0) {
    out.lo = 0 - productUp(b.lo >= 0 ? -a.lo : -a.hi, b.lo);
    out.hi = productUp(b.hi >= 0 ? a.hi : a.lo, b.hi);
  } else {
    out.lo = 0 - productUp(b.hi >= 0 ? -a.lo : -a.hi, b.hi);
    out.hi = productUp(b.lo >= 0 ? a.hi : a.lo, b.lo);
  }
}

/** The quotients by every nonzero divisor. */
export function encloseQuotient(out: FastInterval, a: FastInterval, b: FastInterval): void {
  const positive = b.lo >= 0 && b.hi > 0;
  if (!positive && !(b.hi <= 0 && b.lo < 0)) return out.set(-Infinity, Infinity);
  const lo = positive ? a.lo : -a.hi;
  const hi = positive ? a.hi : -a.lo;
  const near = positive ? b.lo : -b.hi;
  const far = positive ? b.hi : -b.lo;
  out.lo = 0 - quotientUp(-lo, lo >= 0 ? far : near);
  out.hi = quotientUp(hi, hi >= 0 ? near : far);
}
