// Making judgements, and letting their parts tighten one another.
import { significantBits } from "../numeric/format";
import { magnitude } from "../numeric/interval";
import { addUp, divUp, mulDown, subDown } from "../numeric/outward";
import { NO_UNDERFLOW } from "./assumptions";
import { assuming, better, bound, type Bound, EXACT, isKnown, NO_BOUND } from "./bound";
import { apFromRp, distanceBetween, rpFromAp } from "./conversion";
import { isGrowth } from "./growth";
import type { Cause, Judgement } from "./judgement";
import { constant, type Polynomial } from "./polynomial";
import {
  ANY_RANGE,
  isFiniteRange,
  isPoint,
  MAY_BE_ZERO,
  NEVER_ZERO,
  range,
  type Range,
  tightened,
  ZERO_ONLY_BY_UNDERFLOW,
} from "./range";

export const NO_CAUSES: readonly Cause[] = [];

/** A number that is the same in both runs. */
export function exactNumber(values: Range, bits = 53): Judgement {
  return {
    computed: values,
    exact: values,
    nan: false,
    rp: EXACT,
    ap: EXACT,
    bits: isPoint(values) && isFiniteRange(values) ? significantBits(values.lo) : bits,
    form: undefined,
    size: undefined,
    rests: 0,
    unbounded: false,
    causes: NO_CAUSES,
  };
}

/** A number of which nothing is known. */
export function lostNumber(causes: readonly Cause[]): Judgement {
  return { ...exactNumber(ANY_RANGE), nan: true, rp: NO_BOUND, ap: NO_BOUND, causes };
}

export function isLost(a: Judgement): boolean {
  return a.nan || !isFiniteRange(a.computed);
}

export function isExact(a: Judgement): boolean {
  return a.ap.value === 0;
}

/** Its value, where that is one number in both runs. */
export function knownValue(a: Judgement): number | undefined {
  const { computed, exact } = a;
  return !a.nan && isPoint(computed) && isPoint(exact) && computed.lo === exact.lo ? computed.lo : undefined;
}

export function isInteger(a: Judgement): boolean {
  return a.computed.grid >= 1 && a.exact.grid >= 1 && !isLost(a);
}

export function formOf(a: Judgement): Polynomial | undefined {
  if (a.form) return a.form;
  const value = knownValue(a);
  return value !== undefined && Number.isSafeInteger(value) ? constant(value) : undefined;
}

export function largestMagnitude(a: Judgement): number {
  return Math.max(magnitude(a.computed), magnitude(a.exact));
}

/** A bound on its magnitude in lengths and counts, where it has one. */
export function growingSize(a: Judgement): Polynomial | undefined {
  if (a.size) return a.size;
  return a.form && a.computed.lo >= 0 && a.exact.lo >= 0 && isGrowth(a.form) ? a.form : undefined;
}

/** Keeps only what the ranges say of the error: for a value that the runs may have reached by different ways. */
export function uncoupled(a: Judgement, causes: readonly Cause[]): Judgement {
  const all = joinCauses(a.causes, causes);
  return settle({ ...a, rp: NO_BOUND, ap: NO_BOUND, form: undefined, causes: all }, false);
}

export function costsOnlyRp({ code }: Cause): boolean {
  return code === "sign" || code === "cancellation";
}

const MOST_CAUSES = 4;

export function joinCauses(a: readonly Cause[], b: readonly Cause[]): readonly Cause[] {
  if (b.length === 0 || a === b) return a;
  if (a.length === 0) return b;
  const isNew = (cause: Cause): boolean => !a.some((other) => other.span === cause.span && other.code === cause.code);
  const added = b.filter(isNew);
  if (added.length === 0) return a;
  // Those that cost only `rp` are the first to make room.
  return [...a, ...added].sort((x, y) => Number(costsOnlyRp(x)) - Number(costsOnlyRp(y))).slice(0, MOST_CAUSES);
}

/** `together` says that neither run can be here alone, so that the errors may tighten the ranges too. */
export function settle(a: Judgement, together: boolean): Judgement {
  if (isLost(a)) return a.rp === NO_BOUND && a.ap === NO_BOUND ? a : { ...a, rp: NO_BOUND, ap: NO_BOUND };
  let { computed, exact, rp, ap } = a;
  if (together) {
    exact = nearTo(exact, computed, a);
    computed = nearTo(computed, exact, a);
    if (isKnown(rp) && exact.nonzero === NEVER_ZERO && computed.nonzero === MAY_BE_ZERO) {
      computed = range(computed.lo, computed.hi, ZERO_ONLY_BY_UNDERFLOW, computed.grid);
    }
  }
  if (ap.value > 0) {
    // An `ap` that has paid for underflow is worth more than a zero that assumes it away.
    const keepsPayment = rp.value === 0 && rp.assumes & NO_UNDERFLOW && isKnown(ap);
    if (!keepsPayment) ap = better(ap, apFromRp(rp, computed, exact, growingSize(a)));
    const distance = distanceBetween(computed, exact);
    if (distance < ap.value) ap = better(ap, bound(distance, "ranges"));
    // Two integers that are less than 1 apart are equal.
    if (ap.value < 1 && computed.grid >= 1 && exact.grid >= 1) ap = assuming(EXACT, ap.assumes);
  }
  rp = ap.value === 0 ? ap : better(rp, rpFromAp(ap, computed, exact));
  const causes = a.causes.length === 0 ? a.causes : liveCauses(a.causes, rp, ap);
  const same = computed === a.computed && exact === a.exact && rp === a.rp && ap === a.ap && causes === a.causes;
  return same ? a : { ...a, computed, exact, rp, ap, causes };
}

/** Narrows one run's range to what lies within the errors of the other's. */
function nearTo(own: Range, other: Range, { rp, ap, rests }: Judgement): Range {
  const isFree = (error: Bound): boolean => (error.assumes & ~rests) === 0;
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

/** By how much an operation must multiply `rp` to count as a cancellation. */
export const CANCELLATION_FACTOR = 2 ** 10;

/** Drops the causes whose harm later operations have undone. */
function liveCauses(causes: readonly Cause[], rp: Bound, ap: Bound): readonly Cause[] {
  if (ap.value === 0) return NO_CAUSES;
  const isUndone = (cause: Cause): boolean =>
    costsOnlyRp(cause) && rp.value * CANCELLATION_FACTOR < Math.min(cause.rp ?? Infinity, 1);
  return causes.some(isUndone) ? causes.filter((cause) => !isUndone(cause)) : causes;
}
