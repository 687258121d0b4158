// A formula as the search holds it, and its views as a sum and as a product, in which order and grouping do not count.
import type { SyntaxNode } from "../../frontend/formula";
import { MAX_OPENED_NUMERAL, MAX_OPENED_POWER } from "../tuning";
import * as q from "./rational";

export class Expr {
  /** The same for two that are written alike. */
  readonly spelling: string;
  /** How much there is to read. */
  readonly size: number;
  /** For a `number`, which is never negative. */
  readonly value?: q.Rational;
  private knownKey?: string;

  /**
   * `op` is an operator, `negate`, a member of `Math`, or one of: `number`; `input`, whose value the formula takes as
   * given; `constant`, whose one operand is its definition; `variable`, in a rule; and `branch`, which compares its first
   * operand with zero by the operator in `name`. `source` is where it stands in the text, if it does.
   */
  constructor(
    readonly op: string,
    readonly args: readonly Expr[],
    readonly name = "",
    readonly source?: SyntaxNode,
  ) {
    const parts = op === "constant" && source ? [] : args;
    this.spelling = `${op} ${name}(${parts.map((arg) => arg.spelling).join()})`;
    this.size = op === "constant" ? 1 : parts.reduce((size, arg) => size + arg.size, 1);
    if (op === "number") this.value = q.parseNumeral(name);
  }

  /** Two with the same key have the same exact value. */
  get key(): string {
    return (this.knownKey ??= keyOf(this));
  }

  with(args: readonly Expr[]): Expr {
    return args.every((arg, at) => arg === this.args[at]) ? this : new Expr(this.op, args, this.name);
  }
}

export function apply(op: string, ...args: Expr[]): Expr {
  return new Expr(op, args);
}

export function opened(expr: Expr): Expr {
  return expr.op === "constant" ? opened(expr.args[0]) : expr;
}

/** Itself and all below it, in the order of the text. The definitions of constants count only if asked for. */
export function partsOf(expr: Expr, withDefinitions = false): Expr[] {
  const parts: Expr[] = [];
  const visit = (part: Expr): void => {
    parts.push(part);
    if (withDefinitions || part.op !== "constant") part.args.forEach(visit);
  };
  visit(expr);
  return parts;
}

/** Whether to look through a constant. */
export type Opens = (constant: Expr) => boolean;
export const NO_CONSTANT: Opens = () => false;
export const EVERY_CONSTANT: Opens = () => true;

export function isSum({ op }: Expr): boolean {
  return op === "+" || op === "-" || op === "negate";
}

export function isProduct(expr: Expr): boolean {
  return expr.op === "*" || expr.op === "/" || smallExponent(expr) !== undefined;
}

export interface Addend {
  readonly expr: Expr;
  readonly isNegative: boolean;
}

/** Takes `a - (b + -2 * c)` apart into `a`, minus `b`, and `2 * c`. */
export function addendsOf(expr: Expr, opens = NO_CONSTANT, isNegative = false): Addend[] {
  const [left, right] = expr.args;
  if (expr.op === "constant" && isSum(opened(left)) && opens(expr)) return addendsOf(left, opens, isNegative);
  if (expr.op === "negate") return addendsOf(left, opens, !isNegative);
  if (isSum(expr))
    return [...addendsOf(left, opens, isNegative), ...addendsOf(right, opens, isNegative !== (expr.op === "-"))];
  const unsigned = withoutSign(expr);
  return [{ expr: unsigned.expr, isNegative: isNegative !== unsigned.isNegative }];
}

function withoutSign(expr: Expr): Addend {
  if (expr.op === "negate") return opposite(withoutSign(expr.args[0]));
  if (expr.op !== "*" && expr.op !== "/") return { expr, isNegative: false };
  const [left, right] = expr.args.map(withoutSign);
  return { expr: expr.with([left.expr, right.expr]), isNegative: left.isNegative !== right.isNegative };
}

export function opposite({ expr, isNegative }: Addend): Addend {
  return { expr, isNegative: !isNegative };
}

export interface Factor {
  readonly base: Expr;
  /** Negative in the denominator. Wherever the product has a value, such a base is not zero. */
  readonly power: number;
}

export interface Product {
  readonly coefficient: q.Rational;
  readonly factors: readonly Factor[];
  /** A number among its factors as the author wrote it, such as `0xff`, to write again if it is still the coefficient. */
  readonly literal?: Expr;
}

/** Takes `2 * x * x / y` apart into 2, x² and y⁻¹. Equal factors are gathered, but none cancels. */
export function factorsOf(expr: Expr, opens = NO_CONSTANT): Product {
  let coefficient = q.ONE;
  let literal: Expr | undefined;
  const factors: Factor[] = [];
  const visit = (part: Expr, power: number): void => {
    const [[left, right], exponent] = [part.args, smallExponent(part)];
    if (part.op === "constant" && isFactored(opened(left)) && opens(part)) return visit(left, power);
    if (exponent !== undefined && Math.abs(exponent * power) <= MAX_OPENED_POWER) return visit(left, power * exponent);
    if (part.op === "*" || part.op === "/") {
      visit(left, power);
      return visit(right, part.op === "/" ? -power : power);
    }
    const value = part.op === "negate" ? q.MINUS_ONE : part.value;
    if (value && (value.top !== 0n || power > 0)) {
      coefficient = q.times(coefficient, q.power(value, power));
      if (part.value && part.source && power === 1) literal = part;
      return part.op === "negate" ? visit(left, power) : undefined;
    }
    const at = factors.findIndex((other) => other.power * power > 0 && other.base.key === part.key);
    if (at < 0) factors.push({ base: part, power });
    else factors[at] = { base: factors[at].base, power: factors[at].power + power };
  };
  visit(expr, 1);
  return { coefficient, factors, literal };
}

/** A long number, such as the speed of light, reads better under its name. */
function isFactored(expr: Expr): boolean {
  return isProduct(expr) || expr.op === "negate" || (expr.op === "number" && expr.name.length <= MAX_OPENED_NUMERAL);
}

function smallExponent({ op, args }: Expr): number | undefined {
  if (op !== "**") return undefined;
  const isNegative = args[1].op === "negate";
  const { value } = isNegative ? args[1].args[0] : args[1];
  const isSmall = value?.bottom === 1n && value.top > 0n && value.top <= MAX_OPENED_POWER;
  return isSmall ? Number(value.top) * (isNegative ? -1 : 1) : undefined;
}

export function keyOfFactors(factors: readonly Factor[]): string {
  return factors
    .map(({ base, power }) => (power === 1 ? base.key : `${base.key}^${power}`))
    .sort()
    .join("*");
}

function keyOf(expr: Expr): string {
  if (expr.op === "constant") return expr.args[0].key;
  if (!isSum(expr) && !isFactored(expr)) return `${expr.op} ${expr.name}(${expr.args.map(({ key }) => key).join()})`;
  const terms = addendsOf(expr, EVERY_CONSTANT).map(({ expr: term, isNegative }) => {
    const { coefficient, factors } = factorsOf(term, EVERY_CONSTANT);
    const { top, bottom } = isNegative ? q.times(coefficient, q.MINUS_ONE) : coefficient;
    const isAlone = top === 1n && bottom === 1n && factors.length === 1 && factors[0].power === 1;
    return isAlone ? factors[0].base.key : `[${top}/${bottom}*${keyOfFactors(factors)}]`;
  });
  return terms.length === 1 ? terms[0] : `{${terms.sort().join("+")}}`;
}
