import { ENTIRE, intersect, type Interval, interval, point } from "../numeric/interval";
import { subDown, subUp } from "../numeric/outward";
import { isGrowth } from "./growth";
import {
  byPowers,
  constantValue,
  degree,
  enclose,
  minus,
  negated,
  overNumber,
  plusNumber,
  type Polynomial,
  quantitiesOf,
  type Quantity,
  type RangeOf,
  substitute,
  variable,
} from "./polynomial";
import { CLAIM_PROOF_EFFORT, MAX_FACTS } from "./tuning";

/** Polynomials known to be at least zero, newest first. Branches share their tails. */
export type IntegerFacts = { readonly fact: Polynomial; readonly older: IntegerFacts } | undefined;

export function recentFacts(facts: IntegerFacts, until?: IntegerFacts): Polynomial[] {
  const list: Polynomial[] = [];
  for (let rest = facts; rest && rest !== until && list.length < MAX_FACTS; rest = rest.older) list.push(rest.fact);
  return list;
}

interface Limit {
  readonly fact: Polynomial;
  readonly upper: boolean;
  readonly limit: Polynomial;
}

const limitsOfFact = new WeakMap<Polynomial, Map<Quantity, Limit>>();

/** The limit that `fact` puts on each quantity in which it is linear with a constant slope. */
function limitsFrom(fact: Polynomial): Map<Quantity, Limit> {
  let limits = limitsOfFact.get(fact);
  if (limits) return limits;
  limitsOfFact.set(fact, (limits = new Map()));
  for (const quantity of quantitiesOf(fact)) {
    const powers = byPowers(fact, quantity);
    const slope = powers.length === 2 ? constantValue(powers[1]) : undefined;
    if (slope) limits.set(quantity, { fact, upper: slope < 0, limit: overNumber(powers[0], point(-slope)) });
  }
  return limits;
}

export function limitFrom(fact: Polynomial, quantity: Quantity): Limit | undefined {
  return limitsFrom(fact).get(quantity);
}

/** The latest upper limit that the facts give `quantity` in older quantities, none of them negative. */
export function upperLimitOf(quantity: Quantity, facts: IntegerFacts): Polynomial | undefined {
  const isOlder = (limit: Polynomial): boolean => quantitiesOf(limit).every(({ id }) => id < quantity.id);
  const limits = recentFacts(facts).map((fact) => limitFrom(fact, quantity));
  return limits.find((each) => each?.upper && isGrowth(each.limit) && isOlder(each.limit))?.limit;
}

/** The facts, sorted by the quantity that they limit. */
interface Digest {
  readonly ranges: Map<Quantity, Interval>;
  readonly relations: Map<Quantity, Limit[]>;
}

const NO_FACTS: Digest = { ranges: new Map(), relations: new Map() };
const digests = new WeakMap<object, Digest>();

function digestOf(facts: IntegerFacts): Digest {
  const known = facts ? digests.get(facts) : NO_FACTS;
  if (known) return known;
  const { ranges, relations }: Digest = { ranges: new Map(), relations: new Map() };
  for (const fact of recentFacts(facts)) {
    for (const [quantity, found] of limitsFrom(fact)) {
      if (degree(found.limit) > 0) {
        relations.set(quantity, [...(relations.get(quantity) ?? []), found]);
        continue;
      }
      const [{ lo, hi }, limit] = [ranges.get(quantity) ?? ENTIRE, enclose(found.limit)];
      ranges.set(
        quantity,
        found.upper
          ? interval(lo, Math.min(hi, Math.floor(limit.hi)))
          : interval(Math.max(lo, Math.ceil(limit.lo)), hi),
      );
    }
  }
  digests.set(facts!, { ranges, relations });
  return { ranges, relations };
}

/** Each quantity's range, narrowed by the facts that speak of it alone. */
export function rangesUnder(facts: IntegerFacts): RangeOf {
  const { ranges } = digestOf(facts);
  return (quantity) => {
    const narrowed = ranges.get(quantity);
    return (narrowed && intersect(narrowed, quantity.range)) ?? quantity.range;
  };
}

/** Whether `goal` is certainly at least zero. `effort` is the most polynomials to try, and `tick` is told of each. */
export function provesNonNegative(
  goal: Polynomial,
  facts: IntegerFacts,
  effort = CLAIM_PROOF_EFFORT,
  tick?: () => void,
): boolean {
  if (enclose(goal).lo >= 0) return true;
  if (degree(goal) === 0) return false;
  const rangeOf = rangesUnder(facts);
  const { relations } = digestOf(facts);
  let steps = 0;

  /** Moves quantities to the limits that facts give them, in the direction that makes the goal smaller. Shortest first. */
  function byFacts(): boolean {
    const open = [{ p: goal, used: [] as Polynomial[] }];
    for (const { p, used } of open) {
      for (const quantity of quantitiesOf(p).reverse()) {
        const slopes = relations.has(quantity) ? byPowers(p, quantity).slice(1) : [];
        const rises = slopes.every((slope) => lowestValue(slope, rangeOf) >= 0);
        const falls = !rises && slopes.every((slope) => lowestValue(negated(slope), rangeOf) >= 0);
        for (const { fact, upper, limit } of relations.get(quantity) ?? []) {
          if (!(upper ? falls : rises) || used.includes(fact)) continue;
          // Higher powers are monotone only from zero up.
          if (slopes.length > 1 && (rangeOf(quantity).lo < 0 || lowestValue(limit, rangeOf) < 0)) continue;
          if (steps++ > effort) return false;
          tick?.();
          const next = substitute(p, quantity, limit);
          if (lowestValue(next, rangeOf) >= 0) return true;
          open.push({ p: next, used: [...used, fact] });
        }
      }
    }
    return effort === CLAIM_PROOF_EFFORT && open.some(({ p }) => degree(p) > 1 && bySplitting(p, rangeOf));
  }

  function bySplitting(p: Polynomial, ranges: RangeOf): boolean {
    if (lowestValue(p, ranges) >= 0) return true;
    const atCorner = enclose(p, (quantity) => point(ranges(quantity).lo));
    if (steps++ > effort || !(atCorner.lo >= 0)) return false;
    const ratio = (quantity: Quantity): number => (ranges(quantity).hi + 1) / (ranges(quantity).lo + 1);
    const [lowest] = quantitiesOf(p)
      .filter((quantity) => quantity.role !== "unknown" && ranges(quantity).lo >= 0 && ratio(quantity) > 1)
      .sort((a, b) => ranges(a).lo - ranges(b).lo);
    if (!lowest) return false;
    const { lo, hi } = ranges(lowest);
    const middle = Math.min(2 * lo, Math.floor((lo + hi) / 2));
    if (middle >= Number.MAX_SAFE_INTEGER) return false;
    return [interval(lo, middle), interval(middle + 1, hi)].every((half) =>
      bySplitting(p, (quantity) => (quantity === lowest ? half : ranges(quantity))),
    );
  }

  return lowestValue(goal, rangeOf) >= 0 || byFacts();
}

/** Whether each index from zero to below `length` lies between the ends of one of the spans. */
export function coverIndices(
  all: readonly (readonly [Polynomial, Polynomial])[],
  length: Polynomial,
  proves: (goal: Polynomial) => boolean,
): boolean {
  const spans = new Set(all);
  // Every index below `reached` is covered.
  for (let reached: Polynomial = []; !proves(minus(reached, length));) {
    const span = [...spans].find(([lo]) => proves(minus(reached, lo)));
    if (!span) return false;
    spans.delete(span);
    const beyond = plusNumber(span[1], 1);
    if (!proves(minus(reached, beyond))) reached = beyond;
  }
  return true;
}

/** Counts each quantity from its least value, so that n² − n is seen to be at least zero where n ≥ 1. */
function lowestValue(p: Polynomial, rangeOf: RangeOf): number {
  const plain = enclose(p, rangeOf).lo;
  if (plain >= 0 || degree(p) < 2) return plain;
  const start = (quantity: Quantity): number => Math.max(0, Math.min(rangeOf(quantity).lo, 2 ** 52));
  const shifted = quantitiesOf(p).reduce((q, each) => substitute(q, each, plusNumber(variable(each), start(each))), p);
  const from = (quantity: Quantity): Interval => {
    const { lo, hi } = rangeOf(quantity);
    return interval(subDown(lo, start(quantity)), subUp(hi, start(quantity)));
  };
  return Math.max(plain, enclose(shifted, from).lo);
}
