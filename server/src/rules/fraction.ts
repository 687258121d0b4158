// Numbers with a known denominator, such as an amount in cents. docs/decimals.md derives each rule.
import type { Interval } from "../numeric/interval";
import { divDown, mulDown, mulUp, subDown } from "../numeric/outward";

/** Each value is a whole multiple of 1 / `denominator`; or, if `isRounded`, perhaps the double nearest to one. */
export interface Fraction {
  readonly denominator: number;
  readonly isRounded: boolean;
}

/** The most decimal places whose denominator is kept. Sums and products of such stay exact in doubles, or exceed it. */
export const MAX_PLACES = 15;

export function fraction(denominator: number, isRounded = false): Fraction | undefined {
  return denominator >= 1 && denominator <= 1e15 ? { denominator, isRounded } : undefined;
}

/** `10 ** places` is approximate in some engines. */
export function powerOfTen(places: number): number {
  return Number(`1e${places}`);
}

export function gcd(a: number, b: number): number {
  while (b !== 0) [a, b] = [b, a % b];
  return a;
}

/** Of a number that is one of two, and of their sum if neither is rounded. */
export function commonFraction(a: Fraction | undefined, b: Fraction | undefined): Fraction | undefined {
  if (!a || !b) return undefined;
  if (isFractionWithin(b, a)) return a;
  return fraction((a.denominator / gcd(a.denominator, b.denominator)) * b.denominator, a.isRounded || b.isRounded);
}

export function isFractionWithin(inner: Fraction | undefined, outer: Fraction): boolean {
  return inner !== undefined && outer.denominator % inner.denominator === 0 && (outer.isRounded || !inner.isRounded);
}

/** How many decimal places its multiples need; nothing if there is no end to them, as with thirds. */
export function placesOf({ denominator }: Fraction): number | undefined {
  let places = 0;
  for (let rest = denominator; rest > 1; places++) {
    const shared = gcd(rest, 10);
    if (shared === 1) return undefined;
    rest /= shared;
  }
  return places;
}

/** At most the distance from any of `values` to the nearest multiple of 1 / `denominator`. */
export function distanceToMultiples(values: Interval, denominator: number): number {
  const [lo, hi] = [mulDown(values.lo, denominator), mulUp(values.hi, denominator)];
  const below = Math.floor(lo);
  if (!Number.isSafeInteger(below)) return 0;
  return Math.max(0, divDown(Math.min(subDown(lo, below), subDown(below + 1, hi)), denominator));
}
