import { Decimal } from "decimal.js";
import { lowestExponentOf, scaleByPowerOfTwo } from "./bits";
import { type Model, roundBetween, roundTo } from "./format";
import { ENTIRE, type Interval, ZERO, interval, negate, point, subtract } from "./interval";
import { nextUp } from "./outward";

/** The number that a double is, to its last digit: `new Decimal(0.1)` would be the decimal 0.1. */
export function exactValue(x: number): Decimal {
  if (Number.isSafeInteger(x) || !Number.isFinite(x)) return new Decimal(x);
  const exponent = lowestExponentOf(x);
  const odd = BigInt(scaleByPowerOfTwo(x, -exponent));
  return new Decimal(exponent >= 0 ? `${odd << BigInt(exponent)}` : `${odd * 5n ** BigInt(-exponent)}e${exponent}`);
}

/** How many digits follow the point when `decimal` is written out with no zeros at its end. */
export function decimalPlaces(decimal: string): number {
  const [, whole, fraction = "", exponent = "0"] = /^[+-]?(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(decimal)!;
  const last = [...(whole + fraction)].findLastIndex((digit) => digit !== "0");
  return last < 0 ? 0 : Math.max(0, last + 1 - whole.length - Number(exponent));
}

interface Literal {
  /** The decimal, correctly rounded in the model's format and mode. */
  readonly value: number;
  /** The doubles next below and above the decimal. */
  readonly exact: Interval;
  /** Encloses `value` less the decimal. */
  readonly error: Interval;
}

const MAX_CACHED = 4096;
const cache = new Map<string, Literal>();

export function readLiteral(decimal: string, model: Model): Literal {
  if (/^\d{1,15}$/.test(decimal)) {
    const integer = Number(decimal);
    if (roundTo(integer, model) === integer) return { value: integer, exact: point(integer), error: ZERO };
  }
  const key = `${model.format} ${model.rounding} ${decimal}`;
  let literal = cache.get(key);
  if (!literal) {
    literal = roundDecimal(decimal, model);
    if (cache.size >= MAX_CACHED) cache.clear();
    if (decimal.length <= MAX_DIGITS) cache.set(key, literal);
  }
  return literal;
}

/** No sum of doubles has more digits than this, so of any further ones it only matters that they are there. */
const MAX_DIGITS = 1400;

function roundDecimal(decimal: string, model: Model): Literal {
  const parts = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(decimal);
  if (!parts) throw new Error(`Not a decimal number: ${decimal.slice(0, 40)}`);
  const [, sign, whole, fraction = "", exponent = "0"] = parts;
  let digits = (whole + fraction).replace(/^0+/, "");
  if (digits === "") return { value: Number(decimal), exact: ZERO, error: ZERO };
  const order = digits.length - fraction.length + Number(exponent);
  const rounded = (exact: Interval): number => roundBetween(exact.lo, exact.hi, Number(decimal), model);

  if (order > 310 || order < -330) {
    const size = order > 0 ? interval(Number.MAX_VALUE, Infinity) : interval(0, Number.MIN_VALUE);
    const exact = sign === "-" ? negate(size) : size;
    const value = rounded(exact);
    return { value, exact, error: Number.isFinite(value) ? subtract(point(value), exact) : ENTIRE };
  }

  if (digits.length > MAX_DIGITS) {
    digits = digits.slice(0, MAX_DIGITS) + (/[1-9]/.test(digits.slice(MAX_DIGITS)) ? "1" : "");
  }
  const scale = order - digits.length;
  const numerator = BigInt(sign + digits) * 10n ** BigInt(Math.max(scale, 0));
  const denominator = 10n ** BigInt(Math.max(-scale, 0));
  const exact = encloseRatio(numerator, denominator);
  const value = rounded(exact);
  if (!Number.isFinite(value)) return { value, exact, error: ENTIRE };
  const shift = value === 0 ? 0 : Math.max(-lowestExponentOf(value), 0);
  const difference = BigInt(scaleByPowerOfTwo(value, shift)) * denominator - (numerator << BigInt(shift));
  return { value, exact, error: encloseRatio(difference, denominator << BigInt(shift)) };
}

/** The doubles next below and above a fraction with a positive denominator. */
function encloseRatio(numerator: bigint, denominator: bigint): Interval {
  if (numerator === 0n) return ZERO;
  if (numerator < 0n) return negate(encloseRatio(-numerator, denominator));
  const estimate = numerator.toString(2).length - denominator.toString(2).length - 53;
  for (let exponent = Math.max(estimate, -1074); ; exponent++) {
    const top = numerator << BigInt(Math.max(-exponent, 0));
    const bottom = denominator << BigInt(Math.max(exponent, 0));
    const steps = top / bottom;
    if (steps >= 1n << 53n) continue;
    const below = scaleByPowerOfTwo(Number(steps), exponent);
    if (below === Infinity) return interval(Number.MAX_VALUE, Infinity);
    return interval(below, steps * bottom === top ? below : nextUp(below));
  }
}

/** The constants of `Math`, as the exact run reads them. */
export const MATH_CONSTANTS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    PI: "3.14159265358979323846264338327950288419716939937510582097494459230781640628620899862803482534211706798214808651",
    E: "2.71828182845904523536028747135266249775724709369995957496696762772407663035354759457138217852516642742746639193",
    LN2: "0.69314718055994530941723212145817656807550013436025525412068000949339362196969471560586332699641868754200148102",
    LN10: "2.30258509299404568401799145468436420760110148862877297603332790096757260967735248023599720508959829834196778404",
    LOG2E:
      "1.44269504088896340735992468100189213742664595415298593413544940693110921918118507988552662289350634449699751831",
    LOG10E:
      "0.43429448190325182765112891891660508229439700580366656611445378316586464920887077472922494933843174831870610674",
    SQRT2:
      "1.41421356237309504880168872420969807856967187537694807317667973799073247846210703885038753432764157273501384623",
    SQRT1_2:
      "0.70710678118654752440084436210484903928483593768847403658833986899536623923105351942519376716382078636750692312",
  }),
);

/** The finite constants of `Number`. Each is a double, and stands for itself. */
export const NUMBER_CONSTANTS = ["EPSILON", "MAX_VALUE", "MIN_VALUE", "MAX_SAFE_INTEGER", "MIN_SAFE_INTEGER"] as const;
