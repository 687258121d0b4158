// Sums of products of atoms, with coefficients in lengths and counts.
// A signed formula equals a number. In a **size**, each atom stands for its absolute value, and the formula is an upper bound.
import { type Interval, magnitude, negate, point } from "../../numeric/interval";
import { memo } from "../../text/memo";
import { unlessThrown } from "../../text/signals";
import { largerOf, positivePart } from "../growth";
import type { Operation } from "../operation";
import type { Polynomial, Quantity } from "../polynomial";
import * as poly from "../polynomial";
import { MAX_PRODUCTS } from "../tuning";

/** A number that a formula does not take apart. Equal keys mean equal numbers. */
export type Atom = {
  readonly key: string;
  /** Holds on every path on which it has a value. */
  readonly range: Interval;
  /** The counts and lengths that its value is written in. */
  readonly quantities: readonly Quantity[];
  /** Whether an annotation could write it, given that it could write its quantities. */
  readonly isWritable: boolean;
  /** A signed formula that equals it. */
  readonly value?: Formula;
  /** A size for it. That of an error at the head of a loop is set once the loop is solved. */
  upper?: Formula;
} & AtomKind;

type AtomKind =
  | { readonly kind: "literal"; readonly text: string }
  /** `parts` stand around the indices: `ps[`, `].x`. `length` is that of the one array in the path, where that is known. */
  | {
      readonly kind: "input";
      readonly parts: readonly string[];
      readonly indices: readonly Polynomial[];
      readonly length?: Polynomial;
      /** What it was made from, for whoever made it. */
      readonly source?: object;
    }
  | { readonly kind: "integer"; readonly form: Polynomial }
  | { readonly kind: "apply"; readonly operation: Operation; readonly operands: readonly Atom[] }
  | Fold
  /** One number for each value of `passes`. An `error` is zero in exact arithmetic. */
  | { readonly kind: "opaque" | "error"; readonly id: number; readonly passes: readonly Polynomial[] };

/** Over `INDEX` from 0 to below `count`; with no `count`, over every index at which the elements in `body` exist. */
export interface Fold {
  readonly kind: "fold";
  /** `sum` and `max` are of absolute values. */
  readonly how: "signed" | "sum" | "max";
  readonly body: readonly Factor[];
  readonly count?: Polynomial;
}

export interface Factor {
  readonly atom: Atom;
  readonly power: Polynomial;
}

export interface Product {
  /** Of its factors, which are in the order of their keys. */
  readonly key: string;
  readonly factors: readonly Factor[];
  readonly coefficient: Polynomial;
}

export type Formula = readonly Product[];

/** Thrown where there is no formula, or it grows too long to be of use. */
export const NO_FORMULA = Symbol("no formula");

export const unlessNoFormula = unlessThrown(NO_FORMULA);

function finite(coefficient: Polynomial): Polynomial {
  if (!coefficient.every((each) => magnitude(each.coefficient) < Infinity)) throw NO_FORMULA;
  return coefficient;
}

/** A coefficient or a power that does not mention a pass is taken to be the same in all, so no range may replace it. */
export function polynomialProduct(a: Polynomial, b: Polynomial): Polynomial {
  const product = poly.timesInFull(a, b);
  if (!product) throw NO_FORMULA;
  return product;
}

export const UNIT = poly.constant(1);

export function keyOfFactors(factors: readonly Factor[]): string {
  let key = "";
  for (const { atom, power } of factors)
    key += power === UNIT || poly.constantValue(power) === 1 ? `${atom.key} ` : `${atom.key}^(${poly.keyOf(power)}) `;
  return key;
}

export function productOf(given: readonly Factor[], coefficient: Polynomial = UNIT): Product {
  const factors: Factor[] = [];
  for (const factor of given.length > 1 ? given.toSorted((a, b) => (a.atom.key < b.atom.key ? -1 : 1)) : given) {
    const same = factors.at(-1)?.atom.key === factor.atom.key ? factors.pop() : undefined;
    const power = same ? poly.plus(same.power, factor.power) : factor.power;
    if (power.length > 0) factors.push(same ? { atom: same.atom, power } : factor);
  }
  return { key: keyOfFactors(factors), factors, coefficient };
}

export function ofAtom(atom: Atom, power: Polynomial = UNIT): Formula {
  return [productOf([{ atom, power }])];
}

export function ofNumber(value: number | Interval | Polynomial): Formula {
  const coefficient = Array.isArray(value) ? (value as Polynomial) : poly.constant(value as number | Interval);
  return coefficient.length > 0 ? [{ key: "", factors: [], coefficient: finite(coefficient) }] : [];
}

function merged(products: readonly Product[], combine: (a: Polynomial, b: Polynomial) => Polynomial): Formula {
  if (products.length < 2) return products.filter(({ coefficient }) => finite(coefficient).length > 0);
  const byKey = new Map<string, Product>();
  for (const each of products) {
    const earlier = byKey.get(each.key);
    byKey.set(each.key, earlier ? { ...earlier, coefficient: combine(earlier.coefficient, each.coefficient) } : each);
  }
  if (byKey.size > MAX_PRODUCTS) throw NO_FORMULA;
  return [...byKey.values()].filter(({ coefficient }) => finite(coefficient).length > 0);
}

export function sumOf(...parts: readonly Formula[]): Formula {
  return merged(parts.flat(), poly.plus);
}

/** A size that is at least each of these. */
export function largestOf(...sizes: readonly Formula[]): Formula {
  return merged(sizes.flatMap(rising), largerOf);
}

export function scaled(a: Formula, by: number | Interval | Polynomial): Formula {
  const [factor] = ofNumber(by);
  return factor
    ? a.map((each) => ({ ...each, coefficient: finite(polynomialProduct(each.coefficient, factor.coefficient)) }))
    : [];
}

export function difference(a: Formula, b: Formula): Formula {
  return sumOf(a, scaled(b, -1));
}

export function multiplied(a: Formula, b: Formula): Formula {
  if (a.length * b.length > 4 * MAX_PRODUCTS) throw NO_FORMULA;
  const products = a.flatMap((left) =>
    b.map((right) => {
      const coefficient = polynomialProduct(left.coefficient, right.coefficient);
      if (left.key === "" || right.key === "") return { ...(left.key === "" ? right : left), coefficient };
      return productOf([...left.factors, ...right.factors], coefficient);
    }),
  );
  return merged(products, poly.plus);
}

export function raised(a: Formula, exponent: number): Formula {
  return exponent === 1 ? a : exponent === 0 ? ofNumber(1) : multiplied(a, raised(a, exponent - 1));
}

export function factorsRaised(factors: readonly Factor[], exponent: Polynomial): Product {
  return productOf(factors.map(({ atom, power }) => ({ atom, power: polynomialProduct(power, exponent) })));
}

/** For a product whose coefficient is never zero. */
export function inverted({ factors, coefficient }: Product): Product {
  return {
    ...factorsRaised(factors, poly.constant(-1)),
    coefficient: poly.overNumber(UNIT, poly.enclose(coefficient)),
  };
}

/** The power, where that is a whole number of at least 1. Only such a factor may be replaced by something larger. */
export function naturalPower({ power }: Pick<Factor, "power">): number | undefined {
  const value = poly.constantValue(power);
  return value !== undefined && value >= 1 && Number.isInteger(value) ? value : undefined;
}

/** `a`, with each factor that `replacement` gives a formula for replaced by that. */
export function replaced(a: Formula, replacement: (factor: Factor) => Formula | undefined): Formula {
  let isChanged = false;
  const parts = a.map((product): Formula => {
    const found = product.factors.map(replacement);
    if (found.every((each) => each === undefined)) return [product];
    isChanged = true;
    const kept = product.factors.filter((_, at) => !found[at]);
    return found.reduce<Formula>(
      (all, each) => (each ? multiplied(all, each) : all),
      [productOf(kept, product.coefficient)],
    );
  });
  return isChanged ? sumOf(...parts) : a;
}

/** As `replaced`, for the atoms that have a natural power. */
export function opened(a: Formula, inside: (atom: Atom) => Formula | undefined): Formula {
  return replaced(a, (factor) => {
    const power = naturalPower(factor);
    const formula = power && inside(factor.atom);
    return formula ? raised(formula, power) : undefined;
  });
}

/** As `opened`, and again inside what that gives. An atom that is reached in many ways is opened once. */
export function openedFully(a: Formula, inside: (atom: Atom) => Formula | undefined): Formula {
  const done = new Map<Atom, Formula | undefined>();
  const open = (formula: Formula | undefined): Formula | undefined =>
    formula && opened(formula, (atom) => memo(done, atom, () => open(inside(atom))));
  return open(a)!;
}

/** 1 or −1 where that is certain, zero aside. */
export function signOfRange({ lo, hi }: Interval): number | undefined {
  return lo >= 0 ? 1 : hi <= 0 ? -1 : undefined;
}

export function signOfFactors(factors: readonly Factor[]): number | undefined {
  let sign = 1;
  for (const { atom, power } of factors) {
    const [own, exponent] = [signOfRange(atom.range), poly.constantValue(power) ?? NaN];
    if (own === 1 || exponent % 2 === 0) continue;
    if (!own || !Number.isInteger(exponent)) return undefined;
    sign = -sign;
  }
  return sign;
}

/** Whether no two of its products can differ in sign, so that its size is its absolute value. */
export function hasOneSign(a: Formula): boolean {
  const signs = a.map(
    ({ factors, coefficient }) => (signOfFactors(factors) ?? NaN) * (signOfRange(poly.enclose(coefficient)) ?? NaN),
  );
  return a.length < 2 || signs.every((sign) => sign === signs[0]);
}

/** The size of a signed formula, by the triangle inequality. */
export function sizeOfFormula(a: Formula): Formula {
  return a.map((each) => ({ ...each, coefficient: absoluteCoefficient(each.coefficient) }));
}

function absoluteCoefficient(a: Polynomial): Polynomial {
  const sign = signOfRange(poly.enclose(a));
  return a.map((each) => {
    const { coefficient } = each;
    const most = sign ? (sign > 0 ? coefficient : negate(coefficient)).hi : magnitude(coefficient);
    return poly.withCoefficient(each, point(most));
  });
}

/** A size whose coefficients never fall as a length or a count rises. */
export function rising(a: Formula): Formula {
  return a.map((each) => ({ ...each, coefficient: positivePart(each.coefficient) }));
}

export function atomsOf(a: Formula): Atom[] {
  return a.flatMap(({ factors }) => factors.map(({ atom }) => atom));
}

export function factorMentions({ atom, power }: Factor, quantity: Quantity): boolean {
  return atom.quantities.includes(quantity) || poly.mentions(power, quantity);
}
