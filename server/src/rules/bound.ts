import { addUp, mulUp } from "../numeric/outward";
import { type Assumptions, assumptionsOf, type Evidence, NO_UNDERFLOW } from "./assumptions";
import { largerOf, typicalValue } from "./growth";
import { constant, enclose, plus, type Polynomial, times, timesNumber } from "./polynomial";
import { PRICE_OF_ASSUMING } from "./tuning";

/** An upper bound on an error. Both `value` and `growth` hold, and either may be the smaller. */
export interface Bound {
  /** Holds for every allowed input; `Infinity` where no number does. */
  readonly value: number;
  /** In lengths and counts, none of them negative. */
  readonly growth?: Polynomial;
  /** The error assumptions: what it holds under, besides its judgement's range assumptions. */
  readonly assumptions: Assumptions;
  /** The rule that gave it, by its name in the paper or the docs. */
  readonly rule: string;
}

export const EXACT: Bound = { value: 0, growth: undefined, assumptions: 0, rule: "exact" };
export const NO_BOUND: Bound = { value: Infinity, growth: undefined, assumptions: 0, rule: "none" };

export function bound(value: number, rule: string, assumptions: Assumptions = 0, growth?: Polynomial): Bound {
  if (growth) {
    if (growth.some((term) => !(term.coefficient.hi < Infinity))) growth = undefined;
    else {
      value = Math.min(value, Math.max(0, enclose(growth).hi));
      if (value === 0 || growth.every((term) => term.factors.length === 0)) growth = undefined;
    }
  }
  return value < Infinity || growth ? { value, growth, assumptions, rule } : NO_BOUND;
}

export function isKnown(a: Bound): boolean {
  return a.value < Infinity || a.growth !== undefined;
}

export function growthOf(a: Bound): Polynomial {
  return a.growth ?? constant(a.value);
}

export function assuming(a: Bound, ...evidence: readonly Evidence[]): Bound {
  const assumptions = assumptionsOf(a, ...evidence);
  return assumptions === a.assumptions ? a : bound(a.value, a.rule, assumptions, a.growth);
}

export function sum(a: Bound, b: Bound, rule: string): Bound {
  if (!isKnown(a) || !isKnown(b)) return NO_BOUND;
  const growth = a.growth || b.growth ? plus(growthOf(a), growthOf(b)) : undefined;
  return bound(addUp(a.value, b.value), rule, a.assumptions | b.assumptions, growth);
}

/** `a` times a number that is at most `factor`, and at most `size` too where that is given. */
export function scaled(a: Bound, factor: number, rule: string, size?: Polynomial): Bound {
  if (factor === 0) return EXACT;
  if (a.value === 0) return a;
  if (!isKnown(a) || Number.isNaN(factor)) return NO_BOUND;
  const growth = size ? times(growthOf(a), size) : a.growth && timesNumber(a.growth, factor);
  return bound(mulUp(a.value, factor), rule, a.assumptions, growth);
}

export function larger(a: Bound, b: Bound, rule: string): Bound {
  if (!isKnown(a) || !isKnown(b)) return NO_BOUND;
  const growth = a.growth || b.growth ? largerOf(growthOf(a), growthOf(b)) : undefined;
  return bound(Math.max(a.value, b.value), rule, a.assumptions | b.assumptions, growth);
}

function price(a: Bound, other: Bound): number {
  return a.assumptions & ~other.assumptions & NO_UNDERFLOW ? PRICE_OF_ASSUMING : 1;
}

/** The better of two bounds on one error. Of two that grow with an unsolved recurrence, it keeps the first. */
export function better(a: Bound, b: Bound): Bound {
  if (!isKnown(b)) return a;
  if (!isKnown(a)) return b;
  const [priceA, priceB] = [price(a, b), price(b, a)];
  const least = b.value * priceB < a.value * priceA ? b : a;
  if (!a.growth && !b.growth) return least;
  const growing = a.growth && b.growth ? slower(a, b, priceB / priceA) : a.growth ? a : b;
  if (growing === least) return least;
  if (!least.growth && least.value <= enclose(growthOf(growing)).lo) return least;
  return bound(least.value, growing.rule, least.assumptions | growing.assumptions, growing.growth);
}

function slower(a: Bound, b: Bound, priceOfB: number): Bound {
  const [first, second] = [typicalValue(growthOf(a)), typicalValue(growthOf(b))];
  return first < Infinity && second * priceOfB < first ? b : a;
}
