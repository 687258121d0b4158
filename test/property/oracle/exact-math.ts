// JavaScript's operators and `Math` over the real numbers.
import { mpfr } from "./mpfr";
import * as real from "./real";
import { add, compare, divide, isFiniteValue, multiply, Real, sign, subtract, type Value } from "./real";

export type Operation = (...operands: Value[]) => Value;

export const nativeMath = Math as unknown as Record<string, (...operands: number[]) => number>;

/** MPFR's function, leaving infinities and NaN to the engine. */
function transcendental(name: string, prepare = (x: Value) => x): Operation {
  return (...operands) => {
    const used = Array.from({ length: nativeMath[name].length }, (_, index) => prepare(operands[index] ?? NaN));
    return used.every(isFiniteValue) ? mpfr(name, ...used) : nativeMath[name](...used.map(real.toDouble));
  };
}

function power(base: Value, given: Value): Value {
  const exponent = sign(base) < 0 ? real.settle(given) : given;
  if (exponent === 0) return 1;
  if (typeof exponent !== "number" || !Number.isInteger(exponent) || Math.abs(exponent) > 16) {
    return transcendental("pow")(base, exponent);
  }
  const product = Array<Value>(Math.abs(exponent)).fill(base).reduce(multiply);
  return exponent < 0 ? divide(1, product) : product;
}

function remainder(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number") return (a % b) + 0;
  if (b === Infinity || b === -Infinity) return a;
  return subtract(a, multiply(real.truncate(divide(a, b)), b));
}

export function toInt32(x: Value): number {
  return x instanceof Real ? Number(BigInt.asIntN(32, real.floorToBigInt(real.truncate(x)))) : x | 0;
}

const bitwise =
  (operation: (...operands: number[]) => number): Operation =>
  (...operands) =>
    operation(...operands.map(toInt32));

function extreme(direction: number): Operation {
  return (...operands) =>
    operands.some(Number.isNaN)
      ? NaN
      : operands.reduce((best, x) => (compare(x, best) * direction > 0 ? x : best), -direction * Infinity);
}

const SMOOTH = "sqrt cbrt exp expm1 log log2 log10 sin cos tan atan atan2 sinh cosh tanh asinh".split(" ");
const ENDING_AT_ONE = "log1p asin acos acosh atanh".split(" ");

export const EXACT_MATH: Record<string, Operation> = {
  ...Object.fromEntries(SMOOTH.map((name) => [name, transcendental(name)])),
  ...Object.fromEntries(ENDING_AT_ONE.map((name) => [name, transcendental(name, real.settle)])),
  abs: real.abs,
  sign,
  floor: real.floor,
  ceil: real.ceil,
  trunc: real.truncate,
  round: (x) => real.floor(add(x, 0.5)),
  fround: (x) => x,
  f16round: (x) => x,
  min: extreme(-1),
  max: extreme(1),
  pow: power,
  hypot: (...operands) => EXACT_MATH.sqrt(operands.map((x) => multiply(x, x)).reduce(add, 0)),
  imul: bitwise(Math.imul),
  clz32: bitwise(Math.clz32),
};

export const EXACT_OPERATORS: Record<string, Operation> = {
  "+": add,
  "-": subtract,
  "*": multiply,
  "/": divide,
  "%": remainder,
  "**": power,
  "&": bitwise((a, b) => a & b),
  "|": bitwise((a, b) => a | b),
  "^": bitwise((a, b) => a ^ b),
  "<<": bitwise((a, b) => a << b),
  ">>": bitwise((a, b) => a >> b),
  ">>>": bitwise((a, b) => a >>> b),
};

export const EXACT_CONSTANTS: Record<string, () => Value> = {
  PI: () => mpfr("const_pi"),
  E: () => mpfr("exp", 1),
  LN2: () => mpfr("log", 2),
  LN10: () => mpfr("log", 10),
  LOG2E: () => divide(1, mpfr("log", 2)),
  LOG10E: () => divide(1, mpfr("log", 10)),
  SQRT2: () => mpfr("sqrt", 2),
  SQRT1_2: () => mpfr("sqrt", 0.5),
};
