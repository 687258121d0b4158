import { interval, type Interval } from "../numeric/interval";
import {
  byPowers,
  constantValue,
  degree,
  enclose,
  negated,
  overNumber,
  plusNumber,
  type Polynomial,
  quantitiesOf,
  type Quantity,
  substitute,
  variable,
} from "./polynomial";

/** Polynomials known to be at least zero, newest first. Branches share their tails. */
export type IntegerFacts = { readonly fact: Polynomial; readonly older: IntegerFacts } | undefined;

/** Older facts are ignored, which keeps a proof cheap in a long function. */
const MOST_FACTS = 48;
const MOST_STEPS = 300;

export function recentFacts(facts: IntegerFacts, until?: IntegerFacts): Polynomial[] {
  const list: Polynomial[] = [];
  for (let rest = facts; rest && rest !== until && list.length < MOST_FACTS; rest = rest.older) list.push(rest.fact);
  return list;
}

/** The limit that `fact` puts on `quantity`, where it is linear in it with a constant slope. */
export function limitFrom(fact: Polynomial, quantity: Quantity): { upper: boolean; limit: Polynomial } | undefined {
  const powers = byPowers(fact, quantity);
  const slope = powers.length === 2 ? constantValue(powers[1]) : undefined;
  return slope ? { upper: slope < 0, limit: overNumber(powers[0], interval(-slope, -slope)) } : undefined;
}

/** Each quantity's range, narrowed by the facts that speak of it alone. */
export function rangesUnder(facts: IntegerFacts): (quantity: Quantity) => Interval {
  const ranges = new Map<Quantity, Interval>();
  for (const fact of recentFacts(facts)) {
    const [quantity, another] = quantitiesOf(fact);
    const found = quantity && !another ? limitFrom(fact, quantity) : undefined;
    if (!found) continue;
    const { lo, hi } = ranges.get(quantity) ?? quantity.range;
    const limit = enclose(found.limit);
    const narrowed = found.upper
      ? interval(lo, Math.min(hi, Math.floor(limit.hi)))
      : interval(Math.max(lo, Math.ceil(limit.lo)), hi);
    if (narrowed.lo <= narrowed.hi) ranges.set(quantity, narrowed);
  }
  return (quantity) => ranges.get(quantity) ?? quantity.range;
}

/** Whether `goal` is certainly at least zero. */
export function provesNonNegative(goal: Polynomial, facts: IntegerFacts): boolean {
  if (enclose(goal).lo >= 0) return true;
  if (degree(goal) === 0) return false;
  const rangeOf = rangesUnder(facts);
  const relations = recentFacts(facts).filter((fact) => quantitiesOf(fact).length > 1);
  let steps = 0;

  /** Moves one quantity to a limit that a fact gives it, in the direction that makes the goal smaller. */
  function byFacts(p: Polynomial, unused: Polynomial[]): boolean {
    if (steps++ > MOST_STEPS) return false;
    if (lowestValue(p, rangeOf) >= 0) return true;
    for (const quantity of quantitiesOf(p).reverse()) {
      const slopes = byPowers(p, quantity).slice(1);
      const rises = slopes.every((slope) => lowestValue(slope, rangeOf) >= 0);
      const falls = slopes.every((slope) => lowestValue(negated(slope), rangeOf) >= 0);
      for (const fact of unused) {
        const found = limitFrom(fact, quantity);
        if (!found || !(found.upper ? falls : rises)) continue;
        // Higher powers are monotone only from zero up.
        if (slopes.length > 1 && (rangeOf(quantity).lo < 0 || lowestValue(found.limit, rangeOf) < 0)) continue;
        const rest = unused.filter((other) => other !== fact);
        if (byFacts(substitute(p, quantity, found.limit), rest)) return true;
      }
    }
    return degree(p) > 1 && bySplitting(p, rangeOf);
  }

  function bySplitting(p: Polynomial, ranges: (quantity: Quantity) => Interval): boolean {
    if (lowestValue(p, ranges) >= 0) return true;
    const atCorner = enclose(p, (quantity) => interval(ranges(quantity).lo, ranges(quantity).lo));
    if (steps++ > MOST_STEPS || !(atCorner.lo >= 0)) return false;
    const ratio = (quantity: Quantity): number => (ranges(quantity).hi + 1) / (ranges(quantity).lo + 1);
    const [widest] = quantitiesOf(p)
      .filter((quantity) => quantity.role !== "unknown" && ranges(quantity).lo >= 0 && ratio(quantity) > 1)
      .sort((a, b) => ranges(a).lo - ranges(b).lo);
    if (!widest) return false;
    const { lo, hi } = ranges(widest);
    const middle = Math.min(2 * lo, Math.floor((lo + hi) / 2));
    if (middle >= Number.MAX_SAFE_INTEGER) return false;
    return [interval(lo, middle), interval(middle + 1, hi)].every((half) =>
      bySplitting(p, (quantity) => (quantity === widest ? half : ranges(quantity))),
    );
  }

  return byFacts(goal, relations);
}

/** Counts each quantity from its least value, so that n² − n is seen to be at least zero where n ≥ 1. */
function lowestValue(p: Polynomial, rangeOf: (quantity: Quantity) => Interval): number {
  const plain = enclose(p, rangeOf).lo;
  if (plain >= 0 || degree(p) < 2) return plain;
  const start = (quantity: Quantity): number => Math.max(0, Math.min(rangeOf(quantity).lo, 2 ** 52));
  const shifted = quantitiesOf(p).reduce((q, each) => substitute(q, each, plusNumber(variable(each), start(each))), p);
  // Rounding the upper end by itself could lose values, so it is left where it is once it is large.
  const from = (quantity: Quantity): Interval => {
    const { lo, hi } = rangeOf(quantity);
    return interval(lo - start(quantity), hi < 2 ** 53 ? hi - start(quantity) : hi);
  };
  return Math.max(plain, enclose(shifted, from).lo);
}

export function provesEqual(a: Polynomial, facts: IntegerFacts): boolean {
  return provesNonNegative(a, facts) && provesNonNegative(negated(a), facts);
}
