/**
 * The elementary functions over the reals, to a constructor's precision. They are built from the parts of decimal.js
 * that stay quick and accurate for every operand: its own hyperbolic functions take minutes on large ones, and its
 * tangent and arcsine cancel near their ends.
 */
import { Decimal } from "decimal.js";

type Real = Decimal.Constructor;
type RealFunction = (x: Decimal, real: Real) => Decimal;

const GUARD_DIGITS = 10;
/** decimal.js holds π and ln 10 to 1025 digits. */
const MAX_CONSTANT_DIGITS = 1000;

const constructors = new Map<number, Real>();

function withPrecision(precision: number): Real {
  // Steps of ten keep the number of constructors small.
  const digits = Math.ceil(precision / 10) * 10;
  let real = constructors.get(digits);
  if (!real) constructors.set(digits, (real = Decimal.clone({ defaults: true, precision: digits })));
  return real;
}

/** Works with guard digits and rounds once, so a result that is a short decimal comes out exactly. */
export function guarded(real: Real, work: (wide: Real) => Decimal): Decimal {
  const wide = withPrecision(real.precision + GUARD_DIGITS);
  try {
    return new real(work(wide)).toSignificantDigits(real.precision);
  } catch (error) {
    if (!(error instanceof Error && error.message.includes("Precision limit exceeded"))) throw error;
    // decimal.js throws from the middle of a computation, with its settings changed.
    constructors.clear();
    return new real(NaN);
  }
}

function unary(work: RealFunction): RealFunction {
  return (x, real) => (x.isNaN() ? new real(NaN) : guarded(real, (wide) => work(new wide(x), wide)));
}

function odd(ofPositive: RealFunction): RealFunction {
  return unary((x, real) => (x.isNegative() ? ofPositive(x.neg(), real).neg() : ofPositive(x, real)));
}

/** Applies f, for which f(x) ≈ x near zero, with as many more digits as 1 + x would lose. */
function nearZero(x: Decimal, real: Real, f: RealFunction): Decimal {
  if (x.isZero() || x.e < -real.precision) return x;
  const wide = withPrecision(real.precision + (x.isFinite() ? Math.max(0, -x.e) : 0));
  return new real(f(new wide(x), wide));
}

const expm1Of: RealFunction = (x, real) => nearZero(x, real, (y) => y.toSignificantDigits().exp().minus(1));
const log1pOf: RealFunction = (x, real) => nearZero(x, real, (y) => y.plus(1).ln());
const logOf: RealFunction = (x, real) =>
  x.gt(0.5) && x.lt(2) ? log1pOf(x.minus(1), real) : x.toSignificantDigits().ln();

/** sin(x + turns · π/2). */
function shiftedSine(x: Decimal, turns: number, real: Real): Decimal {
  // Twice the precision, since x may be a multiple of π to all of its digits.
  const digits = Math.min(2 * real.precision + Math.max(x.e, 0), MAX_CONSTANT_DIGITS);
  if (!x.isFinite() || x.e + real.precision > digits) return new real(NaN);
  const wide = withPrecision(digits);
  const quarter = wide.acos(0);
  const count = wide.div(x, quarter).round();
  const rest = new real(wide.sub(x, quarter.times(count))).toSignificantDigits();
  const quadrant = (count.mod(4).toNumber() + turns + 4) % 4;
  const negligible = rest.e < -real.precision;
  const size = quadrant % 2 === 0 ? (negligible ? rest : rest.sin()) : negligible ? new real(1) : rest.cos();
  return quadrant < 2 ? size : size.neg();
}

function atanOf(x: Decimal, real: Real): Decimal {
  if (x.isNaN() || x.e < -real.precision) return x;
  if (x.abs().lte(1)) return x.toSignificantDigits().atan();
  return real
    .acos(0)
    .times(x.s)
    .minus(atanOf(real.div(1, x), real));
}

function angle(y: Decimal, x: Decimal, real: Real): Decimal {
  if (y.isNaN() || x.isNaN()) return new real(NaN);
  const slope = y.isZero() ? new real(y) : x.isFinite() || y.isFinite() ? real.div(y, x) : new real(y.s * x.s);
  const acute = atanOf(slope, real);
  return x.isNegative() ? acute.plus(real.acos(-1).times(y.s)) : acute;
}

const otherLeg: RealFunction = (x, real) => real.sub(1, x).times(x.plus(1)).sqrt().abs();

export const exp = unary((x) => x.toSignificantDigits().exp());
export const expm1 = unary(expm1Of);
export const log = unary(logOf);
export const log1p = unary(log1pOf);
export const log2 = unary((x, real) => logOf(x, real).div(real.ln(2)));
export const log10 = unary((x, real) => logOf(x, real).div(real.ln(10)));
export const cbrt = unary((x) => x.toSignificantDigits().cbrt());
export const sin = unary((x, real) => shiftedSine(x, 0, real));
export const cos = unary((x, real) => shiftedSine(x, 1, real));
export const tan = unary((x, real) => shiftedSine(x, 0, real).div(shiftedSine(x, 1, real)));
export const atan = unary(atanOf);
export const asin = unary((x, real) => angle(x, otherLeg(x, real), real));
export const acos = unary((x, real) => angle(otherLeg(x, real), x, real));
export const cosh = unary((x, real) => {
  const growth = x.abs().toSignificantDigits().exp();
  return growth.plus(real.div(1, growth)).div(2);
});
export const sinh = odd((x, real) => {
  const growth = expm1Of(x, real);
  return growth.isFinite() ? growth.plus(growth.div(growth.plus(1))).div(2) : growth;
});
export const tanh = odd((x, real) => {
  const decay = expm1Of(x.times(-2), real);
  return decay.neg().div(decay.plus(2));
});
export const asinh = odd((x, real) =>
  x.isFinite() ? log1pOf(x.plus(x.times(x).div(x.times(x).plus(1).sqrt().plus(1))), real) : x,
);
export const acosh = unary((x, real) => {
  const over = x.minus(1);
  return over.lt(0) ? new real(NaN) : log1pOf(over.plus(over.times(x.plus(1)).sqrt()), real);
});
export const atanh = odd((x, real) => log1pOf(x.times(2).div(real.sub(1, x)), real).div(2));

/** As in JavaScript, the sign of a zero picks the side of the negative x axis. */
export function atan2(y: Decimal, x: Decimal, real: Real): Decimal {
  return guarded(real, (wide) => angle(y, x, wide));
}

export function pow(base: Decimal, exponent: Decimal, real: Real): Decimal {
  return guarded(real, (wide) => {
    const digits = wide.precision + (exponent.isFinite() ? Math.max(exponent.e, 0) : 0);
    return wide.pow(base.toSignificantDigits(Math.min(digits, MAX_CONSTANT_DIGITS)), exponent);
  });
}
