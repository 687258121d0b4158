/** Double-double numbers: about 31 digits, at a hundredth of the cost of decimal.js. Nothing reported rests on them. */

/** The sum of two doubles, of which `hi` is the one nearest to it. */
export interface Pair {
  readonly hi: number;
  readonly lo: number;
}

const SPLITTER = 2 ** 27 + 1;

export function pair(hi: number): Pair {
  return { hi, lo: 0 };
}

export const ZERO = pair(0);
export const ONE = pair(1);

/** `small` must be no larger than `large`. Where it has overflowed, `large` stands alone. */
function normalised(large: number, small: number): Pair {
  if (!Number.isFinite(small)) return pair(large);
  const hi = large + small;
  return { hi, lo: Number.isFinite(hi) ? small - (hi - large) : 0 };
}

/** Knuth's error of a sum. */
function sumError(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

/** Dekker's error of a product. */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

export function add(a: Pair, b: Pair): Pair {
  const high = a.hi + b.hi;
  const low = a.lo + b.lo;
  const rough = normalised(high, sumError(a.hi, b.hi, high) + low);
  return normalised(rough.hi, rough.lo + sumError(a.lo, b.lo, low));
}

export function negate(a: Pair): Pair {
  return { hi: 0 - a.hi, lo: 0 - a.lo };
}

export function subtract(a: Pair, b: Pair): Pair {
  return add(a, negate(b));
}

export function multiply(a: Pair, b: Pair): Pair {
  const product = a.hi * b.hi;
  return normalised(product, productError(a.hi, b.hi, product) + (a.hi * b.lo + a.lo * b.hi));
}

/** Exact where `factor` is a power of two. */
export function scale(a: Pair, factor: number): Pair {
  return normalised(a.hi * factor, a.lo * factor);
}

export function divide(a: Pair, b: Pair): Pair {
  const quotient = a.hi / b.hi;
  return normalised(quotient, subtract(a, multiply(b, pair(quotient))).hi / b.hi);
}

export function sqrt(a: Pair): Pair {
  const root = pair(Math.sqrt(a.hi));
  return normalised(root.hi, subtract(a, multiply(root, root)).hi / (2 * root.hi));
}

export function abs(a: Pair): Pair {
  return a.hi < 0 ? negate(a) : a;
}

export function integerPower(base: Pair, exponent: number): Pair {
  let power = ONE;
  let square = base;
  for (let rest = Math.abs(exponent); rest > 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) power = multiply(power, square);
    square = multiply(square, square);
  }
  return exponent < 0 ? divide(ONE, power) : power;
}

const KEPT_DIGITS = 34;
const TEN = pair(10);

export function fromDecimal(decimal: string): Pair {
  const nearest = Number(decimal);
  if (!(Math.abs(nearest) > 1e-250 && Math.abs(nearest) < 1e250)) return pair(nearest);
  const [significand, exponent = "0"] = decimal.replace(/^[+-]/, "").split(/e/i);
  const [whole, fraction = ""] = significand.split(".");
  const digits = (whole + fraction).replace(/^0+/, "");
  let sum = ZERO;
  for (const digit of digits.slice(0, KEPT_DIGITS)) sum = add(multiply(sum, TEN), pair(Number(digit)));
  const shift = Number(exponent) - fraction.length + Math.max(0, digits.length - KEPT_DIGITS);
  const size = (shift < 0 ? divide : multiply)(sum, integerPower(TEN, Math.abs(shift)));
  return nearest < 0 ? negate(size) : size;
}
