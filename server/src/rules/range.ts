import { FORMATS, gridOf } from "../numeric/format";
import { type Interval, isZero, mignitude } from "../numeric/interval";
import { divDown } from "../numeric/outward";
import { commonFraction, type Fraction, gcd, isFractionWithin } from "./fraction";

export const MAY_BE_ZERO = 0;
export const ZERO_ONLY_BY_UNDERFLOW = 1;
export const NEVER_ZERO = 2;

/** The values that a number can take in one run, NaN aside. */
export interface Range extends Interval {
  /**
   * One of the three levels above, which an interval cannot say where it touches or crosses zero. With the middle one, a
   * value is normal unless an operation underflowed. A level between it and `MAY_BE_ZERO` says that it is only at least that large.
   */
  readonly nonzero: number;
  /** A power of two that divides every value: at least 1 for integers, 0 where none is known. */
  readonly grid: number;
  /** What `grid` cannot say of numbers that are not whole. */
  readonly fraction?: Fraction;
}

/** Lets the parts tighten one another. The result is empty, with `lo > hi`, where they contradict. */
export function range(lo: number, hi: number, nonzero = MAY_BE_ZERO, grid = 0, fraction?: Fraction): Range {
  if (fraction?.denominator === 1) grid = Math.max(grid, 1);
  if (grid >= 1 && grid < Infinity) {
    lo = Math.ceil(lo);
    hi = Math.floor(hi);
  }
  if (grid < Infinity && (nonzero === NEVER_ZERO || lo > 0 || hi < 0)) {
    const least = leastStep(grid, fraction);
    if (lo >= 0 && lo < least) lo = least;
    if (hi <= 0 && hi > -least) hi = -least;
  }
  if (lo === hi && Number.isFinite(lo)) grid = gridOf(lo);
  if (grid >= 1) fraction = undefined;
  // Adding zero turns -0 into 0.
  return { lo: lo + 0, hi: hi + 0, nonzero: lo > 0 || hi < 0 ? NEVER_ZERO : nonzero, grid, fraction };
}

function leastStep(grid: number, fraction: Fraction | undefined): number {
  return fraction ? Math.max(grid, divDown(1, fraction.denominator)) : grid;
}

const WHOLE: Fraction = { denominator: 1, isRounded: false };
/** A finer grid is only the spacing of the doubles, and would use up the denominator. */
const FINEST_FRACTION = 2 ** -20;

export function fractionOf({ fraction, grid }: Range): Fraction | undefined {
  return grid >= 1
    ? WHOLE
    : (fraction ?? (grid >= FINEST_FRACTION ? { denominator: 1 / grid, isRounded: false } : undefined));
}

export function exactFractionOf(a: Range): Fraction | undefined {
  const found = fractionOf(a);
  return found?.isRounded ? undefined : found;
}

function meetFractions(a: Fraction | undefined, b: Fraction | undefined): Fraction | undefined {
  if (!a || !b) return a ?? b;
  if (!a.isRounded && !b.isRounded) return { denominator: gcd(a.denominator, b.denominator), isRounded: false };
  return !b.isRounded || isFractionWithin(b, a) ? b : a;
}

export const ANY_RANGE: Range = { lo: -Infinity, hi: Infinity, nonzero: MAY_BE_ZERO, grid: 0, fraction: undefined };

export const INTEGERS: Range = { ...ANY_RANGE, grid: 1 };

export function isEmpty(a: Range): boolean {
  return a.lo > a.hi || (isZero(a) && a.nonzero === NEVER_ZERO);
}

/** The smallest magnitude of a value other than zero. */
export function leastNonzero(a: Range): number {
  return Math.max(mignitude(a), leastStep(a.grid, a.fraction));
}

/** Few, so that a search for a fixpoint ends. */
const SIZE_LEVELS = [FORMATS.binary32.minNormal, FORMATS.binary64.minNormal, Number.MIN_VALUE];

/** The `nonzero` of a value that is in one range or the other. A number that is never zero may still be subnormal. */
export function eitherLevel(a: Range, b: Range): number {
  const level = Math.min(a.nonzero, b.nonzero);
  if (level === MAY_BE_ZERO || level === NEVER_ZERO || Math.max(a.nonzero, b.nonzero) !== NEVER_ZERO) return level;
  const least = leastNonzero(a.nonzero === NEVER_ZERO ? a : b);
  return least >= FORMATS.binary16.minNormal
    ? level
    : Math.min(level, SIZE_LEVELS.find((each) => each <= least) ?? Number.MIN_VALUE);
}

/** For a value that is zero only by underflow: how large it is at least, without one. */
export function leastWithoutUnderflow({ nonzero }: Range, minNormal: number): number | undefined {
  return nonzero === MAY_BE_ZERO || nonzero === NEVER_ZERO ? undefined : Math.min(nonzero, minNormal);
}

export function joinRanges(a: Range, b: Range): Range {
  if (a === b) return a;
  const fraction = (a.fraction ?? b.fraction) && commonFraction(fractionOf(a), fractionOf(b));
  return range(Math.min(a.lo, b.lo), Math.max(a.hi, b.hi), eitherLevel(a, b), Math.min(a.grid, b.grid), fraction);
}

export function meetRanges(a: Range, b: Range): Range {
  if (isWithin(a, b)) return a;
  const [nonzero, grid] = [Math.max(a.nonzero, b.nonzero), Math.max(a.grid, b.grid)];
  return range(Math.max(a.lo, b.lo), Math.min(a.hi, b.hi), nonzero, grid, meetFractions(a.fraction, b.fraction));
}

/** As `meetRanges`, but where nothing is left the code is unreachable, and either range will do. */
export function tightened(a: Range, b: Range): Range {
  const both = meetRanges(a, b);
  return isEmpty(both) ? a : both;
}

export function isWithin(inner: Range, outer: Range): boolean {
  return (
    inner.lo >= outer.lo &&
    inner.hi <= outer.hi &&
    eitherLevel(inner, outer) >= outer.nonzero &&
    inner.grid >= outer.grid &&
    (!outer.fraction || isFractionWithin(fractionOf(inner), outer.fraction))
  );
}

export function negatedRange(a: Range): Range {
  return range(-a.hi, -a.lo, a.nonzero, a.grid, a.fraction);
}
