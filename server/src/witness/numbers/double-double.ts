/** Double-double numbers: about 31 digits, at a hundredth of the cost of decimal.js. Nothing reported relies on them. */
import { MATH_CONSTANTS } from "../../numeric/exact";
import { productError, sumError } from "../../numeric/outward";

/** The sum of two doubles, of which `hi` is the one nearest to it. */
export interface DoubleDouble {
  readonly hi: number;
  readonly lo: number;
}

export function fromDouble(hi: number): DoubleDouble {
  return { hi, lo: 0 };
}

export const ZERO = fromDouble(0);
const ONE = fromDouble(1);

/** `small` must be no larger than `large`. Where it has overflowed, `large` stands alone. */
function normalised(large: number, small: number): DoubleDouble {
  if (!Number.isFinite(small)) return fromDouble(large);
  const hi = large + small;
  return { hi, lo: Number.isFinite(hi) ? small - (hi - large) : 0 };
}

export function add(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  const rough = normalised(a.hi + b.hi, sumError(a.hi, b.hi) + (a.lo + b.lo));
  return normalised(rough.hi, rough.lo + sumError(a.lo, b.lo));
}

export function negate(a: DoubleDouble): DoubleDouble {
  return { hi: 0 - a.hi, lo: 0 - a.lo };
}

function subtract(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  return add(a, negate(b));
}

export function multiply(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  return normalised(a.hi * b.hi, productError(a.hi, b.hi) + (a.hi * b.lo + a.lo * b.hi));
}

/** Exact where `factor` is a power of two. */
function scale(a: DoubleDouble, factor: number): DoubleDouble {
  return normalised(a.hi * factor, a.lo * factor);
}

export function divide(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  const quotient = a.hi / b.hi;
  return normalised(quotient, subtract(a, multiply(b, fromDouble(quotient))).hi / b.hi);
}

export function sqrt(a: DoubleDouble): DoubleDouble {
  const root = fromDouble(Math.sqrt(a.hi));
  return normalised(root.hi, subtract(a, multiply(root, root)).hi / (2 * root.hi));
}

export function abs(a: DoubleDouble): DoubleDouble {
  return a.hi < 0 ? negate(a) : a;
}

function integerPower(base: DoubleDouble, exponent: number): DoubleDouble {
  let power = ONE;
  let square = base;
  for (let rest = Math.abs(exponent); rest > 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) power = multiply(power, square);
    square = multiply(square, square);
  }
  return exponent < 0 ? divide(ONE, power) : power;
}

/** More than the type holds. */
const KEPT_DIGITS = 34;
const TEN = fromDouble(10);

export function fromDecimal(decimal: string): DoubleDouble {
  const nearest = Number(decimal);
  // Outside this range the power of ten below could overflow.
  if (!(Math.abs(nearest) > 1e-250 && Math.abs(nearest) < 1e250)) return fromDouble(nearest);
  const [significand, exponent = "0"] = decimal.replace(/^[+-]/, "").split(/e/i);
  const [whole, fraction = ""] = significand.split(".");
  const digits = (whole + fraction).replace(/^0+/, "");
  let sum = ZERO;
  for (const digit of digits.slice(0, KEPT_DIGITS)) sum = add(multiply(sum, TEN), fromDouble(Number(digit)));
  const shift = Number(exponent) - fraction.length + Math.max(0, digits.length - KEPT_DIGITS);
  const size = (shift < 0 ? divide : multiply)(sum, integerPower(TEN, Math.abs(shift)));
  return nearest < 0 ? negate(size) : size;
}

// The elementary functions. `expm1` and the sine are series; each inverse is one Newton step from the double's value.

export const CONSTANTS = new Map([...MATH_CONSTANTS].map(([name, decimal]) => [name, fromDecimal(decimal)]));
const [PI, LN2, LN10] = ["PI", "LN2", "LN10"].map((name) => CONSTANTS.get(name) ?? ZERO);
const TWO = fromDouble(2);
/** On the reduced arguments, at most π/4, the next power over its factorial is below 10⁻³³. */
const DEGREE = 27;

const INVERSE_FACTORIALS = [ONE];
for (let n = 1; n <= DEGREE; n++) INVERSE_FACTORIALS.push(divide(INVERSE_FACTORIALS[n - 1], fromDouble(n)));

/** x·Σ powerᵏ / (1 + k·stride)! */
function series(x: DoubleDouble, power: DoubleDouble, stride: number): DoubleDouble {
  let sum = ZERO;
  for (let n = DEGREE; n >= 1; n -= stride) sum = add(multiply(sum, power), INVERSE_FACTORIALS[n]);
  return multiply(sum, x);
}

function exp(x: DoubleDouble): DoubleDouble {
  if (!(Math.abs(x.hi) < 700)) return fromDouble(Math.exp(x.hi));
  const doublings = Math.round(x.hi / Math.LN2);
  const rest = subtract(x, multiply(LN2, fromDouble(doublings)));
  return scale(add(ONE, series(rest, rest, 1)), 2 ** doublings);
}

function expm1(x: DoubleDouble): DoubleDouble {
  return Math.abs(x.hi) < 0.5 ? series(x, x, 1) : subtract(exp(x), ONE);
}

function log1p(x: DoubleDouble): DoubleDouble {
  if (!(Math.abs(x.hi) < 0.5)) return log(add(ONE, x));
  const guess = fromDouble(Math.log1p(x.hi));
  return add(guess, fromDouble(subtract(x, expm1(guess)).hi / (1 + x.hi)));
}

function log(x: DoubleDouble): DoubleDouble {
  if (Math.abs(x.hi - 1) < 0.25) return log1p(subtract(x, ONE));
  const guess = fromDouble(Math.log(x.hi));
  return Math.abs(guess.hi) < 650 ? add(guess, fromDouble(subtract(x, exp(guess)).hi / x.hi)) : guess;
}

/** sin(x + turns·π/2) */
function shiftedSine(x: DoubleDouble, turns: number): DoubleDouble {
  if (!(Math.abs(x.hi) < 1e15)) return fromDouble(turns === 0 ? Math.sin(x.hi) : Math.cos(x.hi));
  const quarters = Math.round((2 * x.hi) / Math.PI);
  const rest = subtract(x, multiply(PI, fromDouble(quarters / 2)));
  const sine = series(rest, negate(multiply(rest, rest)), 2);
  const quadrant = ((quarters % 4) + turns + 4) % 4;
  const size = quadrant % 2 === 0 ? sine : otherLeg(sine);
  return quadrant < 2 ? size : negate(size);
}

const sin = (x: DoubleDouble): DoubleDouble => shiftedSine(x, 0);
const cos = (x: DoubleDouble): DoubleDouble => shiftedSine(x, 1);
const otherLeg = (x: DoubleDouble): DoubleDouble => sqrt(multiply(subtract(ONE, x), add(ONE, x)));

function atan2(y: DoubleDouble, x: DoubleDouble): DoubleDouble {
  const guess = fromDouble(Math.atan2(y.hi + 0, x.hi + 0));
  const miss = subtract(multiply(y, cos(guess)), multiply(x, sin(guess))).hi / Math.hypot(x.hi, y.hi);
  return Number.isFinite(miss) ? add(guess, fromDouble(miss)) : guess;
}

function pow(base: DoubleDouble, exponent: DoubleDouble): DoubleDouble {
  if (Number.isSafeInteger(exponent.hi) && exponent.lo === 0) return integerPower(base, exponent.hi);
  return base.hi > 0 ? exp(multiply(exponent, log(base))) : fromDouble(base.hi ** exponent.hi);
}

function cbrt(x: DoubleDouble): DoubleDouble {
  const guess = fromDouble(Math.cbrt(x.hi));
  return x.hi === 0 ? x : add(guess, fromDouble(subtract(x, integerPower(guess, 3)).hi / (3 * guess.hi * guess.hi)));
}

function hypot(operands: readonly DoubleDouble[]): DoubleDouble {
  const largest = operands.reduce((most, { hi }) => Math.max(most, Math.abs(hi)), 0);
  if (largest === 0) return ZERO;
  const unit = 2 ** Math.floor(Math.log2(largest));
  const squares = operands.map((x) => integerPower(scale(x, 1 / unit), 2));
  return scale(sqrt(squares.reduce(add)), unit);
}

type MathFunction = (operands: readonly DoubleDouble[]) => DoubleDouble;

function odd(ofPositive: (x: DoubleDouble) => DoubleDouble): MathFunction {
  return ([x]) => (x.hi < 0 ? negate(ofPositive(abs(x))) : ofPositive(x));
}

/** By name in the table of operations. */
export const FUNCTIONS: Partial<Record<string, MathFunction>> = {
  exp: ([x]) => exp(x),
  expm1: ([x]) => expm1(x),
  log: ([x]) => log(x),
  log1p: ([x]) => log1p(x),
  log2: ([x]) => divide(log(x), LN2),
  log10: ([x]) => divide(log(x), LN10),
  pow: ([base, exponent]) => pow(base, exponent),
  hypot,
  cbrt: ([x]) => cbrt(x),
  sin: ([x]) => sin(x),
  cos: ([x]) => cos(x),
  tan: ([x]) => divide(sin(x), cos(x)),
  atan2: ([y, x]) => atan2(y, x),
  atan: ([x]) => atan2(x, ONE),
  asin: ([x]) => atan2(x, otherLeg(x)),
  acos: ([x]) => atan2(otherLeg(x), x),
  sinh: ([x]) => scale(subtract(expm1(x), expm1(negate(x))), 0.5),
  cosh: ([x]) => scale(add(exp(x), exp(negate(x))), 0.5),
  tanh: odd((x) => {
    const decay = expm1(scale(x, -2));
    return divide(negate(decay), add(decay, TWO));
  }),
  asinh: odd((x) => log1p(add(x, multiply(x, divide(x, add(ONE, hypot([ONE, x]))))))),
  acosh: ([x]) => log1p(add(subtract(x, ONE), multiply(sqrt(subtract(x, ONE)), sqrt(add(x, ONE))))),
  atanh: odd((x) => scale(log1p(divide(scale(x, 2), subtract(ONE, x))), 0.5)),
};
