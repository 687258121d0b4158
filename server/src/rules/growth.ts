// Polynomials as upper bounds. Their quantities are never negative, so raising a coefficient keeps them bounds.
import { type Interval, point } from "../numeric/interval";
import {
  byPowers,
  collect,
  constant,
  enclose,
  type Monomial,
  overNumber,
  plus,
  plusNumber,
  type Polynomial,
  quantitiesOf,
  type Quantity,
  substitute,
  times,
  variable,
  withCoefficient,
} from "./polynomial";
import { TYPICAL_LENGTH } from "./tuning";

export function isGrowth(a: Polynomial): boolean {
  return a.every((each) => each.factors.every((factor) => factor.range.lo >= 0));
}

export function upperCoefficients(a: Polynomial): Polynomial {
  return collect(a.map((each) => withCoefficient(each, point(each.coefficient.hi))));
}

/** At least both `a` and zero. */
export function positivePart(a: Polynomial): Polynomial {
  return upperCoefficients(a).filter((each) => each.coefficient.hi > 0);
}

/** At least both. Each quantity is counted from its least value, so that max(u, n·u) is n·u where n ≥ 1. */
export function largerOf(a: Polynomial, b: Polynomial): Polynomial {
  const shifted = quantitiesOf([...a, ...b]).filter((quantity) => quantity.range.lo > 0);
  const shift = (polynomial: Polynomial, direction: number): Polynomial =>
    shifted.reduce((p, q) => substitute(p, q, plusNumber(variable(q), direction * q.range.lo)), polynomial);
  const [left, right] = [shift(a, 1), shift(b, 1)];
  const coefficient = (polynomial: Polynomial, key: string): number =>
    polynomial.find((each) => each.key === key)?.coefficient.hi ?? 0;
  const monomials = new Map<string, Monomial>();
  for (const each of [...left, ...right]) {
    const most = Math.max(coefficient(left, each.key), coefficient(right, each.key));
    monomials.set(each.key, withCoefficient(each, point(most)));
  }
  return upperCoefficients(shift(collect([...monomials.values()]), -1));
}

/** For choosing between two bounds; infinite where it waits on a recurrence. */
export function typicalValue(a: Polynomial): number {
  return enclose(a, ({ role, range }) =>
    role === "unknown" ? range : point(Math.max(range.lo, Math.min(range.hi, TYPICAL_LENGTH))),
  ).hi;
}

/** At least `a`, given that `quantity` is at most `most`. */
export function atLargest(a: Polynomial, quantity: Quantity, most: Polynomial): Polynomial {
  const [free, ...powers] = byPowers(a, quantity);
  if (powers.length === 0) return a;
  const rising = powers.reduceRight<Polynomial>((higher, each) => times(plus(higher, positivePart(each)), most), []);
  return plus(free, rising);
}

/** At least `a`, without the counts of loops that are over, nor derived integers unless `countsOnly`. */
export function retired(a: Polynomial, countsOnly = false): Polynomial {
  for (;;) {
    const count = quantitiesOf(a).findLast(({ atMost, role }) => atMost && (role === "count" || !countsOnly));
    if (!count?.atMost) return a;
    a = atLargest(a, count, count.atMost);
  }
}

/** At least `a / divisor`, for a divisor whose magnitude lies in `magnitudes`. This is what makes a mean's bound. */
export function dividedBy(a: Polynomial, divisor: Polynomial | undefined, magnitudes: Interval): Polynomial {
  const only = divisor?.length === 1 && divisor[0].factors.length === 1 ? divisor[0] : undefined;
  if (!only || only.coefficient.lo <= 0) return overNumber(a, magnitudes);
  const [quantity] = only.factors;
  const [free, ...powers] = byPowers(retired(a, true), quantity);
  const lowered = powers.reduceRight((higher, each) => plus(times(higher, variable(quantity)), each), constant(0));
  return plus(overNumber(lowered, only.coefficient), overNumber(free, magnitudes));
}

/** At least g(0) + … + g(k − 1): each power is at most its integral. */
export function summed(g: Polynomial, k: Quantity): Polynomial {
  const integrals = byPowers(g, k).map((each, power) => overNumber(each, point(power + 1)));
  return integrals.reduceRight((higher, each) => times(plus(higher, each), variable(k)), constant(0));
}
