// Puts sums and products together as a person would write them: like terms collected, and common factors cancelled.
// Each result has the value of its parts wherever they have one.
import { mathFunction } from "../../rules/operations/table";
import { groupBy } from "../../text/memo";
import { MAX_MULTIPLIED_TERMS, MAX_PLAIN_DIVISOR } from "../tuning";
import {
  type Addend,
  addendsOf,
  apply,
  EVERY_CONSTANT,
  Expr,
  type Factor,
  factorsOf,
  isProduct,
  isSum,
  keyOfFactors,
  type Opens,
  opposite,
  type Product,
} from "./expr";
import * as q from "./rational";

export function numeral(text: string): Expr {
  return new Expr("number", [], text);
}

export function tidied(expr: Expr): Expr {
  if (isSum(expr)) return sumOf(addendsOf(expr));
  return isProduct(expr) ? tidyProduct(expr) : withPlainArgument(expr);
}

/** `-sin(x)` for `sin(-x)`, and `cos(x)` for `cos(-x)`. */
function withPlainArgument(expr: Expr): Expr {
  const parity = expr.args.length === 1 && mathFunction(expr.op)?.parity;
  if (!parity || !addendsOf(expr.args[0]).every(({ isNegative }) => isNegative)) return expr;
  const mirrored = apply(expr.op, negated(expr.args[0]));
  return parity === "odd" ? apply("negate", mirrored) : mirrored;
}

function negated(expr: Expr): Expr {
  return sumOf(addendsOf(expr).map(opposite));
}

/** Terms keep their order, but that a positive one goes first. */
export function sumOf(given: readonly Addend[]): Expr {
  const flat = (opens?: Opens): Addend[] => given.flatMap(({ expr, isNegative }) => addendsOf(expr, opens, isNegative));
  const monomial = ({ expr }: Addend): string => keyOfFactors(factorsOf(expr, EVERY_CONSTANT).factors);
  const shared = repeated(flat(EVERY_CONSTANT).map(monomial));
  const addends = flat((constant) => addendsOf(constant, EVERY_CONSTANT).some((each) => shared.has(monomial(each))));
  const terms = [...groupBy(addends, monomial).values()].flatMap(collected);
  if (terms.length === 0) return numeral("0");
  const [first] = terms.splice(Math.max(0, terms.findIndex(({ isNegative }) => !isNegative)), 1); // prettier-ignore
  return terms.reduce(
    (sum, { expr, isNegative }) => apply(isNegative ? "-" : "+", sum, expr),
    first.isNegative ? withMinus(first.expr) : first.expr,
  );
}

function repeated(keys: readonly string[]): Set<string> {
  return new Set(keys.filter((key, at) => keys.indexOf(key) < at));
}

function collected(alike: Addend[]): Addend[] {
  if (alike.length === 1) return alike[0].expr.value?.top === 0n ? [] : alike;
  const products = alike.map(({ expr }) => factorsOf(expr, EVERY_CONSTANT));
  const coefficient = products
    .map((product, at) => q.times(product.coefficient, alike[at].isNegative ? q.MINUS_ONE : q.ONE))
    .reduce(q.plus);
  return coefficient.top === 0n ? [] : addendsOf(productOf({ coefficient, factors: products[0].factors }));
}

/** `-2 * x` rather than `-(2 * x)`. */
function withMinus(expr: Expr): Expr {
  const [left, right] = expr.args;
  return expr.op === "*" || expr.op === "/" ? apply(expr.op, withMinus(left), right) : apply("negate", expr);
}

/** A constant is opened only where one of its factors cancels. */
function tidyProduct(expr: Expr): Expr {
  const cancelling = repeated(factorsOf(expr, EVERY_CONSTANT).factors.map(({ base }) => base.key));
  return productOf(
    factorsOf(expr, (constant) =>
      factorsOf(constant, EVERY_CONSTANT).factors.some(({ base }) => cancelling.has(base.key)),
    ),
  );
}

export function productOf(product: Product): Expr {
  const { coefficient, factors } = withPlainSigns(cancelled(product));
  if (coefficient.top === 0n) return numeral("0");
  const [top, bottom] = numeralsOf(q.absolute(coefficient), factors.length > 0, product.literal);
  const above = [...top, ...factors.filter(({ power }) => power > 0).flatMap(spelledOut)];
  const below = [...bottom, ...factors.filter(({ power }) => power < 0).flatMap(spelledOut)];
  const multiplied = (parts: Expr[]): Expr => parts.reduce((left, right) => apply("*", left, right));
  const numerator = above.length > 0 ? multiplied(above) : numeral("1");
  const whole = below.length > 0 ? apply("/", numerator, multiplied(below)) : numerator;
  return coefficient.top < 0n ? withMinus(whole) : whole;
}

/** `a - b` cancels against `b - a` too. */
function cancelled({ coefficient, factors }: Product): Product {
  const kept: Factor[] = [];
  for (const { base, power } of factors) {
    const oppositeKey = isSum(base) ? apply("negate", base).key : undefined;
    const at = kept.findIndex((other) => other.base.key === base.key || other.base.key === oppositeKey);
    if (at >= 0 && kept[at].base.key !== base.key) coefficient = q.times(coefficient, q.power(q.MINUS_ONE, power));
    if (at < 0) kept.push({ base, power });
    else kept[at] = { base: kept[at].base, power: kept[at].power + power };
  }
  return { coefficient, factors: kept.filter(({ power }) => power !== 0) };
}

/** A sum of negative terms gives up its sign, and a difference takes that of the product. */
function withPlainSigns({ coefficient, factors }: Product): Product {
  const turned =
    (wanted: (addends: Addend[], power: number) => boolean) =>
    (factor: Factor): Factor => {
      if (!isSum(factor.base) || !wanted(addendsOf(factor.base), factor.power)) return factor;
      coefficient = q.times(coefficient, q.power(q.MINUS_ONE, factor.power));
      return { base: negated(factor.base), power: factor.power };
    };
  const plain = factors
    .map(turned((addends) => addends.every(({ isNegative }) => isNegative)))
    .map(
      turned((addends, power) => coefficient.top < 0n && power % 2 !== 0 && addends.some((each) => each.isNegative)),
    );
  return { coefficient, factors: plain };
}

/** What goes above the line and what below: `x / 2`, `0.3 * x`, `2 * x / 3`. */
function numeralsOf(size: q.Rational, hasFactors: boolean, literal?: Expr): [Expr[], Expr[]] {
  if (literal && q.equals(literal.value!, size) && !q.equals(size, q.ONE)) return [[literal], []];
  const whole = (n: bigint): Expr[] => (n === 1n ? [] : [numeral(q.numeralOf(q.rational(n)) ?? String(n))]);
  const isDivisor = hasFactors && size.top === 1n && size.bottom <= MAX_PLAIN_DIVISOR;
  const decimal = size.bottom === 1n || isDivisor ? undefined : q.numeralOf(size);
  return decimal ? [[numeral(decimal)], []] : [whole(size.top), whole(size.bottom)];
}

function spelledOut({ base, power }: Factor): Expr[] {
  const times = Math.abs(power);
  if (times === 1) return [base];
  return times === 2 && base.size === 1 ? [base, base] : [apply("**", base, numeral(String(times)))];
}

/** A sum with its brackets multiplied out, and its like terms collected. Nothing if that would be long. */
export function multipliedOut(expr: Expr, opens: Opens): Expr | undefined {
  const terms = termsOf(expr, opens);
  return terms && sumOf(terms.flatMap((term) => addendsOf(productOf(term))));
}

function termsOf(expr: Expr, opens: Opens): Product[] | undefined {
  const all: Product[] = [];
  for (const addend of addendsOf(expr, opens)) {
    const { coefficient, factors } = factorsOf(addend.expr, opens);
    let terms: Product[] = [
      { coefficient: q.times(coefficient, addend.isNegative ? q.MINUS_ONE : q.ONE), factors: [] },
    ];
    for (const factor of factors) {
      const isBracket = factor.power > 0 && addendsOf(factor.base, opens).length > 1;
      const inner = isBracket ? termsOf(factor.base, opens) : [{ coefficient: q.ONE, factors: [factor] }];
      for (let count = isBracket ? factor.power : 1; count > 0; count--) {
        if (!inner || all.length + terms.length * inner.length > MAX_MULTIPLIED_TERMS) return undefined;
        terms = terms.flatMap((left) => inner.map((right) => multiply(left, right)));
      }
    }
    all.push(...terms);
  }
  return all;
}

export function multiply(a: Product, b: Product): Product {
  return {
    coefficient: q.times(a.coefficient, b.coefficient),
    factors: [...a.factors, ...b.factors],
    literal: a.literal ?? b.literal,
  };
}
