// `toFixed` and `toPrecision`, read back as numbers: each run rounds its own value to a decimal, and the computed run then
// takes the double nearest to that. docs/decimals.md derives each rule.
import { interval, magnitude } from "../numeric/interval";
import { addUp, divUp, mulUp, nextDown, nextUp, subDown } from "../numeric/outward";
import { dependingOn, NO_OVERFLOW } from "./assumptions";
import { type Bound, bound, EXACT, sum } from "./bound";
import { decimalRanges, type DecimalSpelling, DISTINCT_DIGITS, errorsOfNearest, hasAtMostDigits } from "./decimals";
import { MAX_PLACES, powerOfTen } from "./fraction";
import { exactness, exactNumber, growingSize, type Judgement, largestMagnitude } from "./judgement";
import { plusNumber, timesNumber } from "./polynomial";
import type { Errors } from "./propagation";
import { MAY_BE_ZERO, NEVER_ZERO, type Range, range, tightened } from "./range";
import { reduce } from "./reduce";
import { missesJumps } from "./steps";

export type DigitsMethod = "toFixed" | "toPrecision";

/** The counts of digits that each method takes without throwing. */
export const DIGIT_COUNTS = { toFixed: interval(0, 100), toPrecision: interval(1, 100) };

interface RoundedToDigits {
  readonly judgement: Judgement;
  /** Both runs get the same decimal, under the judgement's range assumptions. */
  readonly isStable: boolean;
  readonly spelling?: DecimalSpelling;
}

/** `a` is finite. */
export function roundToDigits(a: Judgement, method: DigitsMethod, digits: number, together: boolean): RoundedToDigits {
  const isFixed = method === "toFixed";
  const stable = exactness(a) ?? (isFixed ? keepsPlaces(a, digits) : keepsDigits(a, digits));
  const limits = decimalRanges({ places: isFixed ? digits : undefined });
  const ends = (values: Range): number[] => [values.lo, values.hi].map((end) => Number(end[method](digits)));
  const nonzero = (values: Range): number => (!isFixed && values.nonzero === NEVER_ZERO ? NEVER_ZERO : MAY_BE_ZERO);
  const [[lo, hi], [least, most]] = [ends(a.computed), ends(a.exact)];
  const max = a.unbounded ? Number.MAX_VALUE : Infinity;
  const computed = tightened(range(Math.max(lo, -max), Math.min(hi, max), nonzero(a.computed)), limits.computed);
  const outward = range(least === 0 ? 0 : nextDown(least), most === 0 ? 0 : nextUp(most), nonzero(a.exact));
  const isUnchanged = !isFixed && hasAtMostDigits(a.exact, digits);
  const exact = isUnchanged ? a.exact : tightened(outward, limits.exact);
  const passed = stable ? { rp: EXACT, ap: EXACT } : acrossDigits(a, isFixed, digits);
  const read = errorsOfNearest(computed, isFixed ? digits : undefined);
  const [rp, ap] = (["rp", "ap"] as const).map((measure) => sum(passed[measure], read[measure], method));
  // Half a step, and then a rounding.
  const grown = isFixed ? growingSize(a) : undefined;
  const size = grown && timesNumber(plusNumber(grown, nextUp(powerOfTen(-digits) / 2)), 1 + Number.EPSILON);
  const draft = { ...exactNumber(computed), exact, rp, ap, size, unbounded: a.unbounded, causes: a.causes };
  const overflows = Math.max(-lo, hi) > max && NO_OVERFLOW;
  const isShort = digits <= DISTINCT_DIGITS && read.rp.value < 1 && (read.rp.assumptions === 0 || isUnchanged);
  return {
    judgement: reduce(dependingOn(draft, a, stable, overflows), together),
    isStable: stable !== undefined,
    spelling: stable && (isFixed ? { places: digits } : isShort ? {} : undefined),
  };
}

function keepsPlaces(a: Judgement, places: number): Bound | undefined {
  return places <= MAX_PLACES ? missesJumps(a, 0.5, powerOfTen(places)) : undefined;
}

/** A decimal of n digits is at least 10⁻ⁿ of itself from the next, so 0.4 of that is short of half the way. */
function keepsDigits(a: Judgement, digits: number): Bound | undefined {
  return hasAtMostDigits(a.exact, digits) && mulUp(a.rp.value, powerOfTen(digits)) < 0.4 ? a.rp : undefined;
}

/** Each run moves by at most half a step. */
function acrossDigits(a: Judgement, isFixed: boolean, digits: number): Errors {
  const step = nextUp(powerOfTen(isFixed ? -digits : 1 - digits));
  const shift = isFixed ? step : mulUp(step, largestMagnitude(a));
  const relative = isFixed ? Infinity : divUp(step, subDown(1, step / 2));
  const whole = isFixed && a.ap.value < nextDown(powerOfTen(-digits)) && magnitude(a.computed) < 1e21;
  return {
    rp: bound(addUp(a.rp.value, relative), "steps", a.rp.assumptions),
    ap: whole ? bound(step, "steps", a.ap.assumptions) : sum(a.ap, bound(shift, "steps"), "steps"),
  };
}
