import { type FormatName, FORMATS, significantBits } from "../numeric/format";
import { isFiniteRange, isPoint, magnitude } from "../numeric/interval";
import type { Assumptions } from "./assumptions";
import { type Bound, EXACT, NO_BOUND } from "./bound";
import { type Cause, NO_CAUSES } from "./causes";
import { isGrowth } from "./growth";
import { constant, type Polynomial } from "./polynomial";
import { ANY_RANGE, type Range, tightened } from "./range";

/**
 * What is known of a number at one place in a program. The computed and the exact run may go different ways at a branch,
 * so each range holds whenever its own run is at that place, and `rp` and `ap` hold whenever both are.
 */
export interface Judgement {
  /** An infinite end means that the value may be infinite. */
  readonly computed: Range;
  /** An infinite end means only that no limit is known. */
  readonly exact: Range;
  /** It may be NaN, or have no exact value. Then, and where it may be infinite, it has no bounds. */
  readonly nan: boolean;
  readonly rp: Bound;
  readonly ap: Bound;
  /** The computed value has at most this many significant bits. */
  readonly bits: number;
  /** An integer that equals this polynomial in each run. */
  readonly form?: Polynomial;
  /** At least its magnitude in each run, where that grows with a length. */
  readonly size?: Polynomial;
  /** The range assumptions: what the ranges hold under, and with them both bounds. */
  readonly assumptions: Assumptions;
  /** It depends on an input with no bounded range, so overflow is assumed away. */
  readonly unbounded: boolean;
  readonly causes: readonly Cause[];
}

/** The significant bits of a value in the range, given that it has at most `most`. */
export function bitsIn(values: Range, most: number): number {
  return isPoint(values) && isFiniteRange(values) ? significantBits(values.lo) : most;
}

/** A number that is the same in both runs. */
export function exactNumber(values: Range, bits = 53): Judgement {
  return {
    computed: values,
    exact: values,
    nan: false,
    rp: EXACT,
    ap: EXACT,
    bits: bitsIn(values, bits),
    form: undefined,
    size: undefined,
    assumptions: 0,
    unbounded: false,
    causes: NO_CAUSES,
  };
}

/** A number of which nothing is known. */
export function top(causes: readonly Cause[]): Judgement {
  return { ...exactNumber(ANY_RANGE), nan: true, rp: NO_BOUND, ap: NO_BOUND, causes };
}

/** `a`, with each run's range cut down to a limit that is known to hold. */
export function withinRanges(a: Judgement, computed: Range, exact = computed): Judgement {
  return { ...a, computed: tightened(a.computed, computed), exact: tightened(a.exact, exact) };
}

export function mayNotBeFinite(a: Judgement): boolean {
  return a.nan || !isFiniteRange(a.computed);
}

export function isExact(a: Judgement): boolean {
  return a.ap.value === 0;
}

/** The evidence that it has no error, if it has none. */
export function exactness(a: Judgement): Bound | undefined {
  return isExact(a) ? a.ap : undefined;
}

/** Its value, where that is one number in both runs. */
export function knownValue(a: Judgement): number | undefined {
  const { computed, exact } = a;
  return !a.nan && isPoint(computed) && isPoint(exact) && computed.lo === exact.lo ? computed.lo : undefined;
}

export function isInteger(a: Judgement): boolean {
  return a.computed.grid >= 1 && a.exact.grid >= 1 && !mayNotBeFinite(a);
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

/** Whether every computed value is a number of that format. */
export function fitsFormat({ bits, computed }: Judgement, format: FormatName): boolean {
  const { precision, max, minSubnormal } = FORMATS[format];
  return bits <= precision && computed.grid >= minSubnormal && magnitude(computed) <= max;
}
