/** The elementary functions in double-double. `expm1` and the sine are series; each inverse is one Newton step. */
import { MATH_CONSTANTS } from "../../numeric/exact";
import {
  abs,
  add,
  divide,
  fromDecimal,
  integerPower,
  multiply,
  negate,
  ONE,
  type Pair,
  pair,
  scale,
  sqrt,
  subtract,
  ZERO,
} from "./pair";

export const PAIR_CONSTANTS = new Map([...MATH_CONSTANTS].map(([name, decimal]) => [name, fromDecimal(decimal)]));
const [PI, LN2, LN10] = ["PI", "LN2", "LN10"].map((name) => PAIR_CONSTANTS.get(name) ?? ZERO);
const TWO = pair(2);
const TERMS = 27;

const INVERSE_FACTORIALS = [ONE];
for (let n = 1; n <= TERMS; n++) INVERSE_FACTORIALS.push(divide(INVERSE_FACTORIALS[n - 1], pair(n)));

/** x·Σ powerᵏ / (1 + k·stride)! */
function series(x: Pair, power: Pair, stride: number): Pair {
  let sum = ZERO;
  for (let n = TERMS; n >= 1; n -= stride) sum = add(multiply(sum, power), INVERSE_FACTORIALS[n]);
  return multiply(sum, x);
}

function exp(x: Pair): Pair {
  if (!(Math.abs(x.hi) < 700)) return pair(Math.exp(x.hi));
  const doublings = Math.round(x.hi / Math.LN2);
  const rest = subtract(x, multiply(LN2, pair(doublings)));
  return scale(add(ONE, series(rest, rest, 1)), 2 ** doublings);
}

function expm1(x: Pair): Pair {
  return Math.abs(x.hi) < 0.5 ? series(x, x, 1) : subtract(exp(x), ONE);
}

function log1p(x: Pair): Pair {
  if (!(Math.abs(x.hi) < 0.5)) return log(add(ONE, x));
  const guess = pair(Math.log1p(x.hi));
  return add(guess, pair(subtract(x, expm1(guess)).hi / (1 + x.hi)));
}

function log(x: Pair): Pair {
  if (Math.abs(x.hi - 1) < 0.25) return log1p(subtract(x, ONE));
  const guess = pair(Math.log(x.hi));
  return Math.abs(guess.hi) < 650 ? add(guess, pair(subtract(x, exp(guess)).hi / x.hi)) : guess;
}

/** sin(x + turns·π/2) */
function shiftedSine(x: Pair, turns: number): Pair {
  if (!(Math.abs(x.hi) < 1e15)) return pair(turns === 0 ? Math.sin(x.hi) : Math.cos(x.hi));
  const quarters = Math.round((2 * x.hi) / Math.PI);
  const rest = subtract(x, multiply(PI, pair(quarters / 2)));
  const sine = series(rest, negate(multiply(rest, rest)), 2);
  const quadrant = ((quarters % 4) + turns + 4) % 4;
  const size = quadrant % 2 === 0 ? sine : otherLeg(sine);
  return quadrant < 2 ? size : negate(size);
}

const sin = (x: Pair): Pair => shiftedSine(x, 0);
const cos = (x: Pair): Pair => shiftedSine(x, 1);
const otherLeg = (x: Pair): Pair => sqrt(multiply(subtract(ONE, x), add(ONE, x)));

function atan2(y: Pair, x: Pair): Pair {
  const guess = pair(Math.atan2(y.hi + 0, x.hi + 0));
  const miss = subtract(multiply(y, cos(guess)), multiply(x, sin(guess))).hi / Math.hypot(x.hi, y.hi);
  return Number.isFinite(miss) ? add(guess, pair(miss)) : guess;
}

function pow(base: Pair, exponent: Pair): Pair {
  if (Number.isSafeInteger(exponent.hi) && exponent.lo === 0) return integerPower(base, exponent.hi);
  return base.hi > 0 ? exp(multiply(exponent, log(base))) : pair(base.hi ** exponent.hi);
}

function cbrt(x: Pair): Pair {
  const guess = pair(Math.cbrt(x.hi));
  return x.hi === 0 ? x : add(guess, pair(subtract(x, integerPower(guess, 3)).hi / (3 * guess.hi * guess.hi)));
}

function hypot(operands: readonly Pair[]): Pair {
  const largest = operands.reduce((most, { hi }) => Math.max(most, Math.abs(hi)), 0);
  if (largest === 0) return ZERO;
  const unit = 2 ** Math.floor(Math.log2(largest));
  const squares = operands.map((x) => integerPower(scale(x, 1 / unit), 2));
  return scale(sqrt(squares.reduce(add)), unit);
}

function odd(ofPositive: (x: Pair) => Pair): (x: Pair) => Pair {
  return (x) => (x.hi < 0 ? negate(ofPositive(abs(x))) : ofPositive(x));
}

const UNARY: Record<string, (x: Pair) => Pair> = {
  exp,
  expm1,
  log,
  log1p,
  log2: (x) => divide(log(x), LN2),
  log10: (x) => divide(log(x), LN10),
  cbrt,
  sin,
  cos,
  tan: (x) => divide(sin(x), cos(x)),
  atan: (x) => atan2(x, ONE),
  asin: (x) => atan2(x, otherLeg(x)),
  acos: (x) => atan2(otherLeg(x), x),
  sinh: (x) => scale(subtract(expm1(x), expm1(negate(x))), 0.5),
  cosh: (x) => scale(add(exp(x), exp(negate(x))), 0.5),
  tanh: odd((x) => {
    const decay = expm1(scale(x, -2));
    return divide(negate(decay), add(decay, TWO));
  }),
  asinh: odd((x) => log1p(add(x, multiply(x, divide(x, add(ONE, hypot([ONE, x]))))))),
  acosh: (x) => log1p(add(subtract(x, ONE), multiply(sqrt(subtract(x, ONE)), sqrt(add(x, ONE))))),
  atanh: odd((x) => scale(log1p(divide(scale(x, 2), subtract(ONE, x))), 0.5)),
};

type PairFunction = (operands: readonly Pair[]) => Pair;

/** By name in the table of operations. */
export const PAIR_FUNCTIONS = new Map<string, PairFunction>([
  ...Object.entries(UNARY).map(([name, unary]): [string, PairFunction] => [name, ([x]) => unary(x)]),
  ["atan2", ([y, x]) => atan2(y, x)],
  ["pow", ([base, exponent]) => pow(base, exponent)],
  ["hypot", hypot],
]);
