import { NONNEGATIVE, UNIT, cbrt, expDown, log } from "../../numeric/elementary";
import { roundTo } from "../../numeric/format";
import * as intervals from "../../numeric/interval";
import { ENTIRE, type Interval, ONE, ZERO, interval, point } from "../../numeric/interval";
import { hypot, integersIn, pow } from "../../numeric/multivariate";
import { divUp } from "../../numeric/outward";
import * as real from "../../numeric/real";
import type { Operation } from "../operation";
import { MAX_SHARP_HYPOT_OPERANDS } from "../tuning";
import { approximate } from "./entry";

const THIRD = intervals.divide(ONE, point(3));

/** Above the logarithm of every double other than zero, in size. */
const LOGARITHM_OF_ANY = 750;

/**
 * Some engines multiply repeatedly where the exponent is an integer, and lose an ULP each time. That ends once the
 * product has passed every double, or fallen below them all.
 */
function powerUlps([base, given]: readonly Interval[]): number {
  const reach = Math.ceil(divUp(LOGARITHM_OF_ANY, intervals.mignitude(log(intervals.absolute(base)))));
  const exponent = intervals.magnitude(given) > reach + 2 ? interval(-reach - 2, reach + 2) : given;
  if (intervals.magnitude(exponent) > 0x8000_0000) return Infinity;
  if (intervals.isPoint(exponent) && exponent.lo === 2) return 1;
  const integers = integersIn(exponent);
  if (!integers) return 2;
  return Math.max(intervals.magnitude(integers) + 1, intervals.isPoint(exponent) ? 1 : 2);
}

function slopeInBase(base: Interval, exponent: Interval): Interval {
  if (exponent.lo < 0 && base.lo < 0 && base.hi > 0) return ENTIRE;
  return intervals.multiply(exponent, pow(base, intervals.subtract(exponent, ONE)));
}

/** xʸ ln x. Near x = 0 the power wins over the logarithm, which a product of their ranges cannot see. */
function slopeInExponent(base: Interval, exponent: Interval): Interval {
  if (base.lo < 0 || (base.lo === 0 && exponent.lo <= 0)) return ENTIRE;
  if (base.hi === 0) return ZERO;
  const plain = intervals.multiply(pow(base, exponent), log(base));
  if (exponent.lo <= 0 || base.lo >= 1) return plain;
  // For the least y, it falls from 0 to its minimum of −1/(e·y) at x = e^(−1/y).
  const reach = divUp(1, exponent.lo);
  const edge = point(base.hi);
  const least =
    base.hi <= expDown(-reach)
      ? intervals.multiply(pow(edge, point(exponent.lo)), log(edge)).lo
      : -divUp(reach, Math.E);
  return intervals.clamp(plain, interval(least, Infinity));
}

const power: Operation = {
  name: "pow",
  label: "**",
  arity: 2,
  accuracy: { kind: "approximate", ulps: powerUlps, values: ENTIRE },
  compute: ([base, exponent], model) => roundTo(base ** exponent, model),
  exact: ([base, exponent], precision) => real.pow(base, exponent, precision),
  image: ([base, exponent]) => pow(base, exponent),
  slopes: ([base, exponent]) => [slopeInBase(base, exponent), slopeInExponent(base, exponent)],
  conditions: ([base, exponent]) => [exponent, base.lo < 0 ? ENTIRE : intervals.multiply(exponent, log(base))],
};

/** Encloses x / √(x² + rest²), for a `rest` that is not negative. It rises with x, and shrinks as `rest` grows. */
export function directionCosine(x: Interval, rest: Interval): Interval {
  if (intervals.magnitude(x) === 0 && rest.lo === 0) return UNIT;
  const at = (along: number, across: number): Interval => {
    const size = Math.abs(along);
    if (!(size > 1e-100 && size < 1e100 && across > 0 && across < 1e100))
      return size < Infinity ? intervals.divide(point(along), hypot([point(along), point(across)])) : UNIT;
    // Refinement asks at every box, so this is in plain doubles. The five roundings come to under 4u, and none overflows.
    const cosine = along / Math.sqrt(along * along + across * across);
    return intervals.widen(point(cosine), Math.abs(cosine) * 2 ** -51);
  };
  const lo = x.lo === 0 ? 0 : at(x.lo, x.lo > 0 ? rest.hi : rest.lo).lo;
  const hi = x.hi === 0 ? 0 : at(x.hi, x.hi > 0 ? rest.lo : rest.hi).hi;
  return intervals.clamp(interval(lo, hi), UNIT);
}

function hypotSlopes(operands: readonly Interval[]): Interval[] {
  if (operands.length <= MAX_SHARP_HYPOT_OPERANDS) {
    const lengthOf = (rest: Interval[]): Interval => (rest.length === 1 ? intervals.absolute(rest[0]) : hypot(rest));
    return operands.map((x, index) => directionCosine(x, lengthOf(operands.filter((_, other) => other !== index))));
  }
  const length = hypot(operands);
  return operands.map((x) => intervals.clamp(intervals.divide(x, length), UNIT));
}

const length: Operation = {
  name: "hypot",
  label: "Math.hypot",
  arity: "any",
  parity: "even",
  // A plain sum of squares loses up to an ULP for each term, so long argument lists get more than short ones.
  accuracy: { kind: "approximate", ulps: (operands) => Math.max(4, operands.length), values: NONNEGATIVE },
  compute: (operands, model) => roundTo(Math.hypot(...operands), model),
  exact: (operands, precision) =>
    real.guarded(precision, (wide) =>
      operands.some((x) => !x.isFinite() && !x.isNaN())
        ? new wide(Infinity)
        : operands.reduce((sum, x) => sum.plus(wide.mul(x, x)), new wide(0)).sqrt(),
    ),
  image: hypot,
  slopes: hypotSlopes,
  conditions: (operands) => hypotSlopes(operands.map(intervals.absolute)).map(intervals.square),
};

export const POWERS: readonly Operation[] = [
  power,
  length,
  approximate({
    name: "cbrt",
    parity: "odd",
    ulps: 5,
    neverSubnormal: true,
    slope: (x) => intervals.divide(THIRD, intervals.square(cbrt(x))),
    condition: () => THIRD,
  }),
];
