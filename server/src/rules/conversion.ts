// Between `rp`, `ap` and relative error.
import { expm1Up, log1pUp } from "../numeric/elementary";
import { type Interval, magnitude } from "../numeric/interval";
import { divUp, mulUp, subUp } from "../numeric/outward";
import { bound, type Bound, isKnown, NO_BOUND, scaled } from "./bound";
import type { Polynomial } from "./polynomial";

/** |computed − exact| / |exact| is at most e^rp − 1. */
export function relativeError(rp: number): number {
  return expm1Up(rp);
}

/** By the mean value theorem, |c − e| ≤ max(|c|, |e|)·|ln(c/e)|. */
export function apFromRp(rp: Bound, computed: Interval, exact: Interval, size?: Polynomial): Bound {
  if (!isKnown(rp)) return NO_BOUND;
  const [one, other] = [magnitude(computed), magnitude(exact)];
  const linear = scaled(rp, Math.max(one, other), "rp to ap", size);
  if (Math.max(one, other) <= 2 * Math.min(one, other)) return linear;
  const fromSmaller = mulUp(Math.min(one, other), relativeError(rp.value));
  return fromSmaller < linear.value ? bound(fromSmaller, "rp to ap", rp.assumptions, linear.growth) : linear;
}

/** Where both runs keep one sign, |ln(c/e)| ≤ ln(1 + |c − e| / min(|c|, |e|)). */
export function rpFromAp(ap: Bound, computed: Interval, exact: Interval): Bound {
  const least = Math.max(Math.min(computed.lo, exact.lo), -Math.max(computed.hi, exact.hi));
  if (!(least > 0)) return NO_BOUND;
  const linear = scaled(ap, divUp(1, least), "ap to rp");
  const ratio = divUp(ap.value, least);
  // Below a millionth the logarithm gains nothing that is printed.
  return bound(ratio > 1e-6 ? log1pUp(ratio) : ratio, "ap to rp", ap.assumptions, linear.growth);
}

/** The furthest that a value in one range lies from a value in the other. */
export function distanceBetween(a: Interval, b: Interval): number {
  return Math.max(subUp(a.hi, b.lo), subUp(b.hi, a.lo));
}
