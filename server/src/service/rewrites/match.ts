// Finds the left side of a rule in a formula, whatever the order and grouping of its terms and factors.
import { memo } from "../../text/memo";
import { REWRITE_SEARCH } from "../tuning";
import {
  type Addend,
  addendsOf,
  apply,
  EVERY_CONSTANT,
  type Expr,
  type Factor,
  factorsOf,
  isProduct,
  isSum,
  opened,
  opposite,
  partsOf,
  type Product,
} from "./expr";
import * as q from "./rational";
import { multiply, productOf, sumOf, tidied } from "./tidy";

export type Bindings = ReadonlyMap<string, Expr>;

export interface Match {
  readonly bindings: Bindings;
  /** The whole, with this in place of the part that matched. */
  replaced(replacement: Expr): Expr;
}

const NONE: Bindings = new Map();

/** A sum may match some of the terms of a longer one, with either sign; and a product some of the factors. */
export function* matches(pattern: Expr, expr: Expr): Generator<Match> {
  if (isSum(pattern)) {
    for (const addends of isSum(expr) ? viewsOf(expr, addendsOf) : [])
      for (const isNegative of [false, true]) {
        const signed = isNegative ? addends.map(opposite) : addends;
        for (const [bindings, rest] of amongAddends(inTurn(addendsOf(pattern)), signed, NONE, true)) {
          const others = isNegative ? rest.map(opposite) : rest;
          yield { bindings, replaced: (replacement) => sumOf([{ expr: replacement, isNegative }, ...others]) };
        }
      }
  } else if (isProduct(pattern)) {
    const wanted = factorsOf(pattern);
    // Any product is half of something, but a rule about halves is not meant for it.
    const fits = ({ coefficient }: Product): boolean =>
      q.equals(wanted.coefficient, q.ONE) || q.equals(wanted.coefficient, q.absolute(coefficient));
    for (const product of isProduct(expr) ? viewsOf(expr, factorsOf).filter(fits) : [])
      for (const [bindings, rest] of amongFactors(wanted, product, NONE))
        yield { bindings, replaced: (replacement) => tidied(productOf(multiply(rest, factorsOf(replacement)))) };
  } else if (pattern.op === expr.op) {
    for (const bindings of match(pattern, expr, NONE)) yield { bindings, replaced: (replacement) => replacement };
  }
}

/** With its constants closed, and then open if that may show more. */
function viewsOf<View>(expr: Expr, view: (expr: Expr, opens?: typeof EVERY_CONSTANT) => View): View[] {
  let hidesMore = false;
  const closed = view(opened(expr), () => !(hidesMore = true));
  const isShort = (): boolean => partsOf(expr, true).length <= REWRITE_SEARCH.openedSize;
  return hidesMore && isShort() ? [closed, view(expr, EVERY_CONSTANT)] : [closed];
}

const variableNames = new WeakMap<Expr, string[]>();

function isSettled(pattern: Expr, bindings: Bindings): boolean {
  const names = memo(variableNames, pattern, () =>
    partsOf(pattern).flatMap(({ op, name }) => (op === "variable" ? [name] : [])),
  );
  return names.every((name) => bindings.has(name));
}

function substituted(pattern: Expr, bindings: Bindings): Expr {
  if (pattern.op === "variable") return bindings.get(pattern.name)!;
  return pattern.with(pattern.args.map((arg) => substituted(arg, bindings)));
}

function* match(pattern: Expr, expr: Expr, bindings: Bindings): Generator<Bindings> {
  if (isSettled(pattern, bindings)) {
    if (substituted(pattern, bindings).key === expr.key) yield bindings;
  } else if (pattern.op === "variable") {
    yield new Map(bindings).set(pattern.name, expr);
  } else if (isSum(pattern)) {
    for (const addends of viewsOf(expr, addendsOf))
      for (const [found, rest] of amongAddends(inTurn(addendsOf(pattern)), addends, bindings, false))
        if (rest.length === 0) yield found;
  } else if (isProduct(pattern)) {
    for (const product of viewsOf(expr, factorsOf))
      for (const [found, rest] of amongFactors(factorsOf(pattern), product, bindings))
        if (rest.factors.length === 0 && q.equals(rest.coefficient, q.ONE)) yield found;
  } else {
    const { op, args } = opened(expr);
    if (op === pattern.op && args.length === pattern.args.length) yield* inOrder(pattern.args, args, bindings);
  }
}

function* inOrder(patterns: readonly Expr[], args: readonly Expr[], bindings: Bindings): Generator<Bindings> {
  if (patterns.length === 0) return yield bindings;
  for (const found of match(patterns[0], args[0], bindings)) yield* inOrder(patterns.slice(1), args.slice(1), found);
}

/** A lone variable matches anything, so it gets what the others leave. */
function inTurn(patterns: readonly Addend[]): Addend[] {
  return patterns.toSorted((a, b) => Number(a.expr.op === "variable") - Number(b.expr.op === "variable"));
}

/** Yields the terms that are left over too. */
function* amongAddends(
  patterns: readonly Addend[],
  addends: readonly Addend[],
  bindings: Bindings,
  mayLeave: boolean,
): Generator<[Bindings, readonly Addend[]]> {
  if (patterns.length === 0) return yield [bindings, addends];
  if (addends.length < patterns.length) return;
  const [{ expr: pattern, isNegative }, ...later] = patterns;
  if (pattern.op === "variable" && bindings.has(pattern.name)) {
    let rest = addends;
    for (const part of addendsOf(bindings.get(pattern.name)!, undefined, isNegative)) {
      const at = rest.findIndex((each) => each.isNegative === part.isNegative && each.expr.key === part.expr.key);
      if (at < 0) return;
      rest = rest.toSpliced(at, 1);
    }
    return yield* amongAddends(later, rest, bindings, mayLeave);
  }
  if (pattern.op === "variable" && later.length === 0) {
    yield [new Map(bindings).set(pattern.name, sumOf(isNegative ? addends.map(opposite) : addends)), []];
    if (!mayLeave || addends.length === 1) return;
  }
  const takesSign = pattern.op === "variable" || pattern.op === "*" || pattern.op === "/";
  for (const [at, addend] of addends.entries()) {
    if (addend.isNegative !== isNegative && !takesSign) continue;
    const signed = addend.isNegative === isNegative ? addend.expr : apply("negate", addend.expr);
    for (const found of match(pattern, signed, bindings))
      yield* amongAddends(later, addends.toSpliced(at, 1), found, mayLeave);
  }
}

/** Yields what is left of the product too. Lone variables come last: first the one below the line, then those above. */
function amongFactors(pattern: Product, product: Product, bindings: Bindings): Generator<[Bindings, Product]> {
  const turn = ({ base, power }: Factor): number =>
    base.op !== "variable" || bindings.has(base.name) ? 0 : power < 0 ? 1 : 2;
  const patterns = pattern.factors.toSorted((a, b) => turn(a) - turn(b));
  const coefficient = q.times(product.coefficient, q.power(pattern.coefficient, -1));
  return takeFactors(patterns, { ...product, coefficient }, bindings);
}

function* takeFactors(
  patterns: readonly Factor[],
  product: Product,
  bindings: Bindings,
): Generator<[Bindings, Product]> {
  if (patterns.length === 0) return yield [bindings, product];
  const [{ base: pattern, power }, ...later] = patterns;
  if (pattern.op === "variable") {
    const known = bindings.get(pattern.name);
    for (const [value, rest] of known ? without(known, power, product) : choices(power, product, later.length === 0))
      yield* takeFactors(later, rest, new Map(bindings).set(pattern.name, value));
    return;
  }
  for (const [at, factor] of product.factors.entries())
    if (factor.power / power >= 1)
      for (const found of match(pattern, factor.base, bindings))
        yield* takeFactors(later, reduced(product, at, power), found);
}

function reduced(product: Product, at: number, by: number): Product {
  const { factors } = product;
  const power = factors[at].power - by;
  return { ...product, factors: power === 0 ? factors.toSpliced(at, 1) : factors.with(at, { ...factors[at], power }) };
}

/** The product less this power of a value that is among its factors. */
function without(value: Expr, times: number, product: Product): [Expr, Product][] {
  const { coefficient, factors } = factorsOf(value);
  const isOnlyScaled = factors.length === 0 && !q.equals(q.absolute(coefficient), q.absolute(product.coefficient));
  if (coefficient.top === 0n || isOnlyScaled) return [];
  let rest = { ...product, coefficient: q.times(product.coefficient, q.power(coefficient, -times)) };
  for (const { base, power } of factors) {
    const at = rest.factors.findIndex((each) => each.base.key === base.key && each.power / (power * times) >= 1);
    if (at < 0) return [];
    rest = reduced(rest, at, power * times);
  }
  return [[value, rest]];
}

/** What a variable to this power may stand for: the whole denominator, all that is left, or else one factor. */
function choices(power: number, product: Product, isLast: boolean): [Expr, Product][] {
  const { coefficient, factors } = product;
  const rootOf = (whole: Product): Expr | undefined => {
    const root = Math.abs(power) === 1 ? whole.coefficient : q.root(whole.coefficient, power);
    const roots = whole.factors.map((factor) => ({ base: factor.base, power: factor.power / power }));
    const isWhole = roots.every((factor) => Number.isInteger(factor.power));
    return root && isWhole ? productOf({ ...whole, coefficient: root, factors: roots }) : undefined;
  };
  if (power < 0) {
    const below = factors.filter((factor) => factor.power < 0);
    const value = below.length > 0 && rootOf({ coefficient: q.ONE, factors: below });
    return value ? [[value, { coefficient, factors: factors.filter((factor) => factor.power > 0) }]] : [];
  }
  if (isLast) {
    const value = rootOf(product);
    return value ? [[value, { coefficient: q.ONE, factors: [] }]] : [];
  }
  const singles = factors.flatMap((factor, at): [Expr, Product][] =>
    factor.power >= power ? [[factor.base, reduced(product, at, power)]] : [],
  );
  const size = productOf({ ...product, coefficient: q.absolute(coefficient), factors: [] });
  return power === 1 && !q.equals(q.absolute(coefficient), q.ONE)
    ? [...singles, ...without(size, 1, product)]
    : singles;
}
