import { add, divide, type Interval, isZero, multiply, negate, point } from "../numeric/interval";
import { MAX_DEGREE, MAX_MONOMIALS } from "./tuning";

/** A number that bounds are symbolic in. It is the same in the computed and the exact run. */
export interface Quantity {
  readonly id: number;
  /**
   * `input`: a length or an integer parameter. `count`: the passes that a loop has made.
   * `derived`: an integer that the code has worked out from those. `unknown`: a real number that is being solved for.
   */
  readonly role: "input" | "count" | "derived" | "unknown";
  /** As an annotation would write it. */
  readonly name: string;
  /** Holds everywhere. It narrows only while preconditions are read, or while its loop is solved. */
  range: Interval;
  /** Whether the program limits it, rather than the size of any memory. */
  limited: boolean;
  /** What bounds may have in its place. A count has it once its loop is over. */
  atMost?: Polynomial;
}

/** No memory holds a typed array of this many bytes, and no loop is taken to make more passes. */
export const LONGEST_ANYTHING = 2 ** 48;

export interface Monomial {
  /** Ordered by id, repeated for powers. */
  readonly factors: readonly Quantity[];
  readonly key: string;
  readonly coefficient: Interval;
}

/** Coefficients are intervals, so rounding never makes one wrong; exact integers stay points. */
export type Polynomial = readonly Monomial[];

export function monomial(factors: readonly Quantity[], coefficient: Interval): Monomial {
  let key = "";
  for (const { id } of factors) key = key === "" ? `${id}` : `${key},${id}`;
  return { factors, key, coefficient };
}

const NO_FACTORS: readonly Quantity[] = [];

export function constant(value: number | Interval): Polynomial {
  const each = { factors: NO_FACTORS, key: "", coefficient: typeof value === "number" ? point(value) : value };
  return isZero(each.coefficient) ? [] : [each];
}

export function variable(quantity: Quantity): Polynomial {
  return [monomial([quantity], point(1))];
}

export function collect(monomials: readonly Monomial[]): Polynomial {
  return addedTo([], monomials);
}

/** Changes `sums`, which has each key once. Polynomials are short, so a search is cheaper than a map. */
function addedTo(sums: Monomial[], monomials: readonly Monomial[]): Polynomial {
  for (const each of monomials) {
    let at = 0;
    while (at < sums.length && sums[at].key !== each.key) at++;
    sums[at] = at < sums.length ? withCoefficient(each, add(sums[at].coefficient, each.coefficient)) : each;
  }
  return sums.some((each) => isZero(each.coefficient)) ? sums.filter((each) => !isZero(each.coefficient)) : sums;
}

export function withCoefficient({ factors, key }: Monomial, coefficient: Interval): Monomial {
  return { factors, key, coefficient };
}

export function plus(a: Polynomial, b: Polynomial): Polynomial {
  return a.length === 0 ? b : b.length === 0 ? a : addedTo(a.slice(), b);
}

export function negated(a: Polynomial): Polynomial {
  return a.map((each) => withCoefficient(each, negate(each.coefficient)));
}

export function minus(a: Polynomial, b: Polynomial): Polynomial {
  return plus(a, negated(b));
}

export function plusNumber(a: Polynomial, value: number): Polynomial {
  return plus(a, constant(value));
}

export function timesNumber(a: Polynomial, factor: number | Interval): Polynomial {
  const by = typeof factor === "number" ? point(factor) : factor;
  return collect(a.map((each) => withCoefficient(each, multiply(each.coefficient, by))));
}

export function overNumber(a: Polynomial, divisor: Interval): Polynomial {
  return collect(a.map((each) => withCoefficient(each, divide(each.coefficient, divisor))));
}

/**
 * Encloses the product at each point. One that is too large becomes its range, which does not say how it changes from
 * point to point. So whatever is differentiated, or summed with signs, needs `timesInFull`.
 */
export function times(a: Polynomial, b: Polynomial): Polynomial {
  return timesInFull(a, b) ?? constant(multiply(enclose(a), enclose(b)));
}

/** The product with every term written out, or nothing where that is too large. */
export function timesInFull(a: Polynomial, b: Polynomial): Polynomial | undefined {
  return a.length * b.length > MAX_MONOMIALS || degree(a) + degree(b) > MAX_DEGREE ? undefined : expanded(a, b);
}

function expanded(a: Polynomial, b: Polynomial): Polynomial {
  const products: Monomial[] = [];
  for (const left of a) for (const right of b) products.push(productOf(left, right));
  return collect(products);
}

function productOf(a: Monomial, b: Monomial): Monomial {
  const coefficient = multiply(a.coefficient, b.coefficient);
  if (a.factors.length === 0 || b.factors.length === 0)
    return withCoefficient(a.factors.length === 0 ? b : a, coefficient);
  return monomial(
    [...a.factors, ...b.factors].sort((x, y) => x.id - y.id),
    coefficient,
  );
}

export function degree(a: Polynomial): number {
  return a.reduce((most, each) => Math.max(most, each.factors.length), 0);
}

export function quantitiesOf(a: Polynomial): Quantity[] {
  const found: Quantity[] = [];
  for (const { factors } of a) for (const factor of factors) if (!found.includes(factor)) found.push(factor);
  return found.length > 1 ? found.sort((x, y) => x.id - y.id) : found;
}

export function mentions(a: Polynomial, quantity: Quantity): boolean {
  return a.some((each) => each.factors.includes(quantity));
}

/** The coefficient of each power of `quantity`, from the zeroth up. */
export function byPowers(a: Polynomial, quantity: Quantity): Polynomial[] {
  const powers: Monomial[][] = [[]];
  for (const each of a) {
    const others = each.factors.includes(quantity)
      ? each.factors.filter((factor) => factor !== quantity)
      : each.factors;
    const power = each.factors.length - others.length;
    while (powers.length <= power) powers.push([]);
    powers[power].push(power === 0 ? each : monomial(others, each.coefficient));
  }
  return powers;
}

export function substitute(a: Polynomial, quantity: Quantity, value: Polynomial, product = times): Polynomial {
  if (!mentions(a, quantity)) return a;
  // After a shift or a scaling, the quantity may stand for a number outside its range. Neither raises the degree.
  const isChangeOfVariable = degree(value) === 1 && quantitiesOf(value).every((each) => each === quantity);
  const by = isChangeOfVariable ? expanded : product;
  return byPowers(a, quantity).reduceRight((higher, coefficient) => plus(by(higher, value), coefficient));
}

/** Replaces every quantity at once, so the replacements may mention the quantities that they replace. */
export function substituteAll(a: Polynomial, valueOf: (quantity: Quantity) => Polynomial): Polynomial {
  return collect(a.flatMap((each) => each.factors.map(valueOf).reduce(times, constant(each.coefficient))));
}

export type RangeOf = (quantity: Quantity) => Interval;

const declaredRange: RangeOf = (quantity) => quantity.range;

export function enclose(a: Polynomial, rangeOf: RangeOf = declaredRange): Interval {
  let total = point(0);
  for (const { factors, coefficient } of a) {
    let product = coefficient;
    for (const factor of factors) product = multiply(product, rangeOf(factor));
    total = add(total, product);
  }
  return total;
}

/** Its value, where it is one known number. */
export function constantValue(a: Polynomial): number | undefined {
  if (a.length === 0) return 0;
  const [{ factors, coefficient }] = a;
  return a.length === 1 && factors.length === 0 && coefficient.lo === coefficient.hi ? coefficient.lo : undefined;
}

export function hasExactCoefficients(a: Polynomial): boolean {
  return a.every(({ coefficient }) => coefficient.lo === coefficient.hi);
}

export function areEqual(a: Polynomial, b: Polynomial): boolean {
  return minus(a, b).length === 0;
}

/** The same text for equal polynomials with exact coefficients. */
export function keyOf(a: Polynomial): string {
  return a
    .map((each) => `${each.coefficient.lo}*${each.key}`)
    .sort()
    .join("+");
}

/** The operation of this name on polynomials, if it is one that keeps them polynomials. */
export function ringOperation(name: string, a: Polynomial, b = a): Polynomial | undefined {
  switch (name) {
    case "add":
      return plus(a, b);
    case "subtract":
      return minus(a, b);
    case "multiply":
    case "square":
      return times(a, b);
    case "negate":
      return negated(a);
    case "plus":
      return a;
    default:
      return undefined;
  }
}
