/** What the exact run needs to know of an operation in decimal. Sizes and radii are logarithms to base ten. */
import type { Decimal } from "decimal.js";
import type { Operation } from "../../rules/operation";

/** A real number that lies within 10 to the power `logRadius` of `value`. */
export interface Real {
  readonly value: Decimal;
  readonly logRadius: number;
  /** The longest chain of products, quotients and functions that made it. */
  readonly depth?: number;
  /** For a zero that stands for a presumed tie: the radius within which it was presumed. */
  readonly tie?: number;
}

export function sizeOf(value: Decimal): number {
  if (value.isZero()) return -Infinity;
  if (!value.isFinite()) return Infinity;
  // decimal.js keeps seven digits to a word.
  const [first, second = 0] = value.d;
  return value.e + Math.log10(first + second / 1e7) - (String(first).length - 1);
}

/** log₁₀(10ᵃ + 10ᵇ). */
export function logSum(a: number, b: number): number {
  const larger = Math.max(a, b);
  return Number.isFinite(larger) ? larger + Math.log10(1 + 10 ** (Math.min(a, b) - larger)) : larger;
}

/** Operations that hand back an operand, or its negative. */
const SELECTING = new Set(["negate", "plus", "abs", "min", "max", "fround", "f16round"]);

/** The `logRadius` that a result inherits from its operands, where a formula gives it. */
export function inheritedRadius({ name }: Operation, [a, b = a]: readonly Real[], result: Decimal): number | undefined {
  if (SELECTING.has(name)) {
    const passed = [a, b].filter(({ value }) => sizeOf(value.minus(result)) <= logSum(a.logRadius, b.logRadius) + 1);
    return b === a ? a.logRadius : Math.max(...passed.map(({ logRadius }) => logRadius));
  }
  if (name === "add" || name === "subtract") return logSum(a.logRadius, b.logRadius);
  if (name !== "multiply" && name !== "divide") return undefined;
  // A zero is never uncertain, so neither is what it multiplies.
  if (result.isZero()) return -Infinity;
  return sizeOf(result) + logSum(a.logRadius - sizeOf(a.value), b.logRadius - sizeOf(b.value));
}

/** Whether `result` has all the digits of the operation's value at these operands. */
export function isExactlyHeld(
  operation: Operation,
  [a, b = a]: readonly Decimal[],
  result: Decimal,
  precision: number,
): boolean {
  const lastDigit = (x: Decimal): number => (x.isZero() ? Infinity : x.e - x.sd() + 1);
  switch (operation.name) {
    case "add":
    case "subtract":
    case "remainder":
      return result.isZero() || result.e - Math.min(lastDigit(a), lastDigit(b)) < precision;
    case "multiply":
      return a.sd() + b.sd() <= precision;
    case "divide":
      return result.sd() + b.sd() <= precision && result.times(b).eq(a);
    case "sqrt":
      return 2 * result.sd() <= precision && result.times(result).eq(a);
    default:
      return operation.accuracy.kind === "exact" || SELECTING.has(operation.name);
  }
}

/** Whether the operation has no value over the reals at these finite operands. */
export function isUndefinedAt({ name, domain }: Operation, [a, b]: readonly Decimal[]): boolean {
  if (name === "divide" || name === "remainder") return b.isZero();
  if (name === "pow") return a.isZero() ? b.lt(0) : a.lt(0) && !b.isInteger();
  if (!domain) return false;
  return domain.open ? a.lte(domain.lo) || a.gte(domain.hi) : a.lt(domain.lo) || a.gt(domain.hi);
}

/** What decimal.js takes for it, in steps of the interpreter. */
export function stepsFor({ name, accuracy }: Operation, precision: number): number {
  const length = precision / 60;
  if (accuracy.kind === "approximate") return 8000 * length ** 2;
  if (name === "sqrt") return 1200 * length ** 1.5;
  return name === "multiply" || name === "divide" || name === "remainder" ? 60 * length ** 1.5 : 25 * length;
}
