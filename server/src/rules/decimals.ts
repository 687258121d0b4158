// Numbers that stand for decimals: what is given of one, and how to tell that a result is one.
import { DOUBLE, FORMATS, roundingCost, roundingError, ulp } from "../numeric/format";
import { magnitude } from "../numeric/interval";
import { addUp, mulUp } from "../numeric/outward";
import { NO_UNDERFLOW } from "./assumptions";
import { better, type Bound, bound, NO_BOUND } from "./bound";
import { commonFraction, fraction, MAX_PLACES, placesOf, powerOfTen } from "./fraction";
import { isExact, type Judgement, mayNotBeFinite } from "./judgement";
import type { Errors } from "./propagation";
import {
  ANY_RANGE,
  exactFractionOf,
  fractionOf,
  leastNonzero,
  MAY_BE_ZERO,
  type Range,
  range,
  tightened,
} from "./range";

/** The computed value is the double nearest to the exact one, which has at most so many places, or else is its shortest spelling. */
export interface DecimalSpelling {
  readonly places?: number;
}

/** No two decimals of so many significant digits have the same nearest double, unless that is subnormal. */
export const DISTINCT_DIGITS = 15;

/** The values of each run, for a decimal of at most so many places. */
export function decimalRanges({ places }: DecimalSpelling): Pick<Judgement, "computed" | "exact"> {
  if (places === undefined) return { computed: ANY_RANGE, exact: ANY_RANGE };
  const scale = powerOfTen(places);
  // Half of the least value allows for the roundings in working it out.
  const spacing = ulp(0.5 / scale, "binary64");
  const [rounded, whole] = [true, false].map((isRounded) =>
    places <= MAX_PLACES ? fraction(scale, isRounded) : undefined,
  );
  return {
    computed: range(-Infinity, Infinity, MAY_BE_ZERO, spacing, rounded),
    exact: range(-Infinity, Infinity, MAY_BE_ZERO, 0, whole),
  };
}

/** The errors of a double in this range that is the nearest to its exact value, and zero only if that is. */
export function errorsOfNearest(computed: Range, places?: number): Errors {
  const { minNormal } = FORMATS.binary64;
  const underflows = places === undefined && leastNonzero(computed) <= minNormal;
  const largest = magnitude(computed);
  return {
    rp:
      underflows && largest <= minNormal
        ? NO_BOUND
        : bound(roundingCost(DOUBLE), "decimal", underflows ? NO_UNDERFLOW : 0),
    // The exact value may lie just past a power of two that the computed one is.
    ap: bound(Math.max(ulp(largest, "binary64") / 2, roundingError(minNormal, DOUBLE)), "decimal"),
  };
}

/** `a`, which is finite, given that it stands for a decimal. */
export function asDecimal(a: Judgement, spelling: DecimalSpelling): Judgement {
  const limits = decimalRanges(spelling);
  const [computed, exact] = [tightened(a.computed, limits.computed), tightened(a.exact, limits.exact)];
  const { rp, ap } = errorsOfNearest(computed, spelling.places);
  return { ...a, computed, exact, rp: better(a.rp, rp), ap: better(a.ap, ap) };
}

/**
 * The evidence that the computed value is the double nearest to the exact one, if the ranges show that: it is the nearest to
 * some multiple of a step, the exact value is a multiple too, and they are less than a step apart.
 */
export function nearness(a: Judgement): Bound | undefined {
  if (mayNotBeFinite(a)) return undefined;
  if (isExact(a)) return a.ap;
  const step = commonFraction(fractionOf(a.computed), exactFractionOf(a.exact));
  const apart = addUp(a.ap.value, ulp(magnitude(a.computed), "binary64"));
  return step && mulUp(apart, step.denominator) < 1 ? a.ap : undefined;
}

/** At least the decimal places of any of these values. */
export function placesIn(exact: Range): number | undefined {
  const step = exactFractionOf(exact);
  return step && placesOf(step);
}

/** Whether none of these values has more significant digits than this. */
export function hasAtMostDigits(exact: Range, digits: number, places = placesIn(exact)): boolean {
  return places !== undefined && mulUp(magnitude(exact), powerOfTen(places)) <= powerOfTen(digits) * (1 - 2 ** -50);
}
