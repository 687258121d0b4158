// The reduced product: the parts of a judgement tighten one another.
import { addUp, divUp, mulDown, subDown } from "../numeric/outward";
import { NO_UNDERFLOW } from "./assumptions";
import { assuming, better, type Bound, bound, EXACT, isKnown, NO_BOUND } from "./bound";
import { type Cause, joinCauses, liveCauses } from "./causes";
import { apFromRp, distanceBetween, rpFromAp } from "./conversion";
import { growingSize, type Judgement, mayNotBeFinite } from "./judgement";
import { MAY_BE_ZERO, NEVER_ZERO, type Range, range, tightened, ZERO_ONLY_BY_UNDERFLOW } from "./range";

/** Keeps only what the ranges say of the error: for a value that the runs may have reached by different ways. */
export function uncoupled(a: Judgement, causes: readonly Cause[]): Judgement {
  const all = joinCauses(a.causes, causes);
  return reduce({ ...a, rp: NO_BOUND, ap: NO_BOUND, form: undefined, causes: all }, false);
}

/** `together` says that neither run can be here alone, so that the errors may tighten the ranges too. */
export function reduce(a: Judgement, together: boolean): Judgement {
  if (mayNotBeFinite(a)) return a.rp === NO_BOUND && a.ap === NO_BOUND ? a : { ...a, rp: NO_BOUND, ap: NO_BOUND };
  let { computed, exact, rp, ap } = a;
  if (together) {
    exact = nearTo(exact, computed, a);
    computed = nearTo(computed, exact, a);
    if (isKnown(rp) && exact.nonzero === NEVER_ZERO && computed.nonzero === MAY_BE_ZERO) {
      const level = rp.assumptions & NO_UNDERFLOW ? ZERO_ONLY_BY_UNDERFLOW : Number.MIN_VALUE;
      computed = range(computed.lo, computed.hi, level, computed.grid);
    }
  }
  if (ap.value > 0) {
    // An `ap` that allows for underflow is worth more than a zero that assumes it away.
    const allowsForUnderflow = rp.value === 0 && rp.assumptions & NO_UNDERFLOW && isKnown(ap);
    if (!allowsForUnderflow) ap = better(ap, apFromRp(rp, computed, exact, growingSize(a)));
    const distance = distanceBetween(computed, exact);
    if (distance < ap.value) ap = better(ap, bound(distance, "ranges"));
    // Two integers that are less than 1 apart are equal.
    if (ap.value < 1 && computed.grid >= 1 && exact.grid >= 1) ap = assuming(EXACT, ap.assumptions);
  }
  rp = ap.value === 0 ? ap : better(rp, rpFromAp(ap, computed, exact));
  const causes = a.causes.length === 0 ? a.causes : liveCauses(a.causes, rp, ap);
  const same = computed === a.computed && exact === a.exact && rp === a.rp && ap === a.ap && causes === a.causes;
  if (same) return a;
  // A spread is slower, and this is the commonest copy.
  const { nan, bits, form, size, assumptions, unbounded } = a;
  const copy = { computed, exact, nan, rp, ap, bits, form, size, assumptions, unbounded, causes };
  return copy satisfies Record<keyof Judgement, unknown>;
}

/** Narrows one run's range to what lies within the errors of the other's. */
function nearTo(own: Range, other: Range, { rp, ap, assumptions }: Judgement): Range {
  const isFree = (error: Bound): boolean => (error.assumptions & ~assumptions) === 0;
  if (ap.value === 0 && isFree(ap)) return tightened(own, other);
  let { lo, hi, nonzero } = own;
  if (ap.value < Infinity && isFree(ap)) {
    if (lo < other.lo - ap.value) lo = Math.max(lo, subDown(other.lo, ap.value));
    if (hi > other.hi + ap.value) hi = Math.min(hi, addUp(other.hi, ap.value));
  }
  if (rp.value < 0.5 && isFree(rp)) {
    // e^−rp ≥ 1 − rp.
    const shrink = subDown(1, rp.value);
    if (lo < other.lo) lo = Math.max(lo, other.lo >= 0 ? mulDown(other.lo, shrink) : -divUp(-other.lo, shrink));
    if (hi > other.hi) hi = Math.min(hi, other.hi <= 0 ? -mulDown(-other.hi, shrink) : divUp(other.hi, shrink));
    if (other.nonzero === NEVER_ZERO) nonzero = NEVER_ZERO;
  }
  const same = lo === own.lo && hi === own.hi && nonzero === own.nonzero;
  return same ? own : tightened(own, range(lo, hi, nonzero, own.grid));
}
