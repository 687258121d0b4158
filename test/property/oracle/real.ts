// Real numbers for the exact run. Rational arithmetic is exact, so 1 / 3 * 3 is 1. A value that had to be cut
// short carries a radius, and a decision that falls within it is a guess, which a finer run then settles.

/** A double stands for itself, so that lengths and indices work as they do in plain JavaScript. */
export type Value = number | Real;

export const COARSE_BITS = 192;
/** Enough to tell 1 from 1 plus the square of the smallest double. */
export const FINE_BITS = 2560;
const LARGEST_MAGNITUDE = 20_000;

/** The state of the current run. The flags stay set even if the program catches what is thrown. */
export const run = { bits: COARSE_BITS, guessed: false, abandoned: false };

export function abandon(reason: string): never {
  run.abandoned = true;
  throw new Error(`The oracle cannot follow this run: ${reason}`);
}

/** numerator / denominator · 2^exponent, give or take 2^radius. The denominator is odd and positive. */
export class Real {
  constructor(
    readonly numerator: bigint,
    readonly denominator: bigint,
    readonly exponent: number,
    readonly radius: number,
  ) {}

  /** log₂ of the absolute value. */
  get magnitude(): number {
    return log2(this.numerator) - log2(this.denominator) + this.exponent;
  }

  [Symbol.toPrimitive](hint: string): string {
    if (hint !== "string") abandon("a real number reached native code");
    const settled = settle(this);
    return typeof settled === "number" ? String(settled) : `~${toDouble(this)}`;
  }
}

export const isValue = (value: unknown): value is Value => typeof value === "number" || value instanceof Real;
export const isFiniteValue = (value: Value): boolean => value instanceof Real || Number.isFinite(value);

export function log2(integer: bigint): number {
  const size = Math.abs(Number(integer));
  if (size < Infinity) return Math.log2(size);
  const dropped = integer.toString(32).length * 5 - 100;
  return dropped + log2(integer >> BigInt(dropped));
}

const twos = (integer: bigint) => (integer & 1n ? 0 : Math.round(log2(integer & -integer)));
const scale = (x: number, power: number) => x * 2 ** Math.trunc(power / 2) * 2 ** (power - Math.trunc(power / 2));
const bytes = new DataView(new ArrayBuffer(8));

export function toReal(value: Value): Real {
  if (value instanceof Real) return value;
  if (Number.isSafeInteger(value)) return new Real(BigInt(value), 1n, 0, -Infinity);
  bytes.setFloat64(0, value);
  const biased = (bytes.getUint16(0) >> 4) & 0x7ff;
  const digits = (bytes.getBigUint64(0) & 0xfffffffffffffn) | (biased ? 1n << 52n : 0n);
  return new Real(value < 0 ? -digits : digits, 1n, Math.max(biased, 1) - 1075, -Infinity);
}

/** Near enough to measure with; not always the nearest. */
export function toDouble(value: Value): number {
  if (typeof value === "number") return value;
  const { numerator, exponent } = shorten(value, 80);
  return scale(Number(numerator), Math.max(-2000, Math.min(2000, exponent)));
}

/** A binary fraction of about `bits` digits that encloses `x`. */
export function shorten(x: Real, bits: number): Real {
  const shift = Math.ceil(bits - (x.magnitude - x.exponent));
  const digits = (x.numerator << BigInt(shift)) / x.denominator;
  return new Real(digits, 1n, x.exponent - shift, addRadii(x.radius, x.exponent - shift + 1));
}

export function addRadii(a: number, b: number): number {
  const larger = Math.max(a, b);
  return larger === -Infinity ? larger : larger + Math.log2(1 + 2 ** (Math.min(a, b) - larger));
}

/** Never gives a `Real` that may be zero, so every `Real` is truthy and has a sign. */
export function make(numerator: bigint, denominator: bigint, exponent: number, radius = -Infinity): Value {
  if (numerator === 0n) return radius === -Infinity ? 0 : guessZero(radius);
  if (denominator !== 1n && numerator % denominator === 0n) [numerator, denominator] = [numerator / denominator, 1n];
  const shift = twos(numerator);
  const x = new Real(numerator >> BigInt(shift), denominator, exponent + shift, radius);
  const { magnitude } = x;
  if (radius > magnitude - 8) return guessZero(radius);
  if (Math.abs(magnitude) > LARGEST_MAGNITUDE) abandon("a number is out of reach");
  const size = log2(x.numerator) + log2(denominator);
  if (radius > -Infinity) return size > 2 * run.bits ? shorten(x, run.bits) : x;
  const isDouble = denominator === 1n && x.exponent >= -1074 && magnitude < 1023.9;
  if (isDouble && Number.isSafeInteger(Number(x.numerator))) return scale(Number(x.numerator), x.exponent);
  return size > 6 * run.bits ? shorten(x, run.bits) : x;
}

function guessZero(radius: number): number {
  if (run.bits === FINE_BITS && radius > -1200) abandon("too few digits are left to decide");
  run.guessed = true;
  return 0;
}

export function parseDecimal(text: string): Value {
  if (/^0[box]/i.test(text)) return make(BigInt(text), 1n, 0);
  const [, whole, fraction, power = "0"] = /^(-?\d*)\.?(\d*)(?:e([-+]?\d+))?$/i.exec(text) ?? abandon(text);
  const tens = Number(power) - fraction.length;
  if (Math.abs(tens) > LARGEST_MAGNITUDE) abandon("a literal is out of reach");
  const [digits, fives] = [BigInt(whole + fraction), 5n ** BigInt(Math.abs(tens))];
  return tens >= 0 ? make(digits * fives, 1n, tens) : make(digits, fives, tens);
}

export function sign(x: Value): number {
  return typeof x === "number" ? Math.sign(x) + 0 : x.numerator < 0n ? -1 : 1;
}

export function negate(x: Value): Value {
  return typeof x === "number" ? 0 - x : new Real(-x.numerator, x.denominator, x.exponent, x.radius);
}

export const abs = (x: Value): Value => (sign(x) < 0 ? negate(x) : x);

/** Beside an infinity or a NaN, only the sign of a real number matters. */
const crude = (x: Value) => (typeof x === "number" ? x : sign(x));
const bothFinite = (a: Value, b: Value) => isFiniteValue(a) && isFiniteValue(b);

export function add(a: Value, b: Value): Value {
  if (!bothFinite(a, b)) return crude(a) + crude(b);
  if (typeof a === "number" && typeof b === "number" && a + b - a === b && a + b - b === a) return a + b + 0;
  const [x, y] = [toReal(a), toReal(b)];
  const exponent = Math.min(x.exponent, y.exponent);
  const [left, right] = [x, y].map((term) => term.numerator << BigInt(term.exponent - exponent));
  const radius = addRadii(x.radius, y.radius);
  if (x.denominator === y.denominator) return make(left + right, x.denominator, exponent, radius);
  return make(left * y.denominator + right * x.denominator, x.denominator * y.denominator, exponent, radius);
}

export const subtract = (a: Value, b: Value): Value => (a === b && a instanceof Real ? 0 : add(a, negate(b)));

export function multiply(a: Value, b: Value): Value {
  if (!bothFinite(a, b) || a === 0 || b === 0) return crude(a) * crude(b) + 0;
  const [x, y] = [toReal(a), toReal(b)];
  const exact = x.radius === -Infinity && y.radius === -Infinity;
  const radius = exact ? -Infinity : addRadii(x.radius + y.magnitude, y.radius + x.magnitude) + 0.01;
  return make(x.numerator * y.numerator, x.denominator * y.denominator, x.exponent + y.exponent, radius);
}

export function divide(a: Value, b: Value): Value {
  if (!bothFinite(a, b) || a === 0 || b === 0) return crude(a) / (crude(b) + 0) + 0;
  if (a === b) return 1;
  const y = toReal(b);
  const shift = twos(y.numerator);
  const direction = BigInt(sign(y));
  const odd = (y.numerator * direction) >> BigInt(shift);
  return multiply(a, new Real(y.denominator * direction, odd, -y.exponent - shift, y.radius - 2 * y.magnitude + 0.01));
}

/** Negative, zero or positive; NaN if either is. */
export function compare(a: Value, b: Value): number {
  if (a === b) return 0;
  return typeof a === "number" && typeof b === "number" ? Math.sign(a - b) : sign(subtract(a, b));
}

/** The floor of the midpoint. */
export function floorToBigInt(x: Value): bigint {
  const { numerator, denominator, exponent } = toReal(x);
  const top = numerator << BigInt(Math.max(exponent, 0));
  const bottom = denominator << BigInt(Math.max(-exponent, 0));
  return top / bottom - (top % bottom < 0n ? 1n : 0n);
}

/** The integer that `x` cannot be told from, or else `x`. */
export function settle(x: Value): Value {
  if (typeof x === "number" || x.radius === -Infinity) return x;
  const below = floorToBigInt(x);
  return [make(below, 1n, 0), make(below + 1n, 1n, 0)].find((integer) => compare(x, integer) === 0) ?? x;
}

export function floor(x: Value): Value {
  return typeof x === "number" ? Math.floor(x) + 0 : make(floorToBigInt(settle(x)), 1n, 0);
}

export const ceil = (x: Value): Value => negate(floor(negate(x)));
export const truncate = (x: Value): Value => (sign(x) < 0 ? ceil(x) : floor(x));
