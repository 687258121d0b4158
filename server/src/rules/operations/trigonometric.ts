import {
  FROM_ONE,
  HALF_PI,
  PI,
  RIGHT_ANGLES,
  UNIT,
  acos,
  asin,
  atan,
  cos,
  decreasing,
  increasing,
  sin,
  sqrt,
  tan,
} from "../../numeric/elementary";
import { roundTo } from "../../numeric/format";
import {
  ENTIRE,
  type Interval,
  ONE,
  absolute,
  add,
  clamp,
  contains,
  divide,
  interval,
  multiply,
  negate,
  point,
  square,
  subtract,
} from "../../numeric/interval";
import { atan2, hypot, touchesBranchCut } from "../../numeric/multivariate";
import * as real from "../../numeric/real";
import type { Operation } from "../operation";
import { FRACTION, approximate, tangentToIdentity } from "./entry";
import { directionCosine } from "./power";

/**
 * acos(1 − d) / √d is convex, from √2 at 0 to π/√2 at 2, so it lies below that chord. Both figures are rounded up by far more than
 * the sum errs. The arcsine differs only by sign and a constant.
 */
const arcSteepness = (gap: number): number => 1.4143 + 0.4037 * Math.min(gap, 2);

/** 1 − x², without cancellation near ±1. */
export function oneLessSquare(x: Interval): Interval {
  return decreasing((size) => multiply(subtract(ONE, point(size)), add(ONE, point(size))), FRACTION)(absolute(x));
}

const sinConditionAt = tangentToIdentity((x) => divide(x, tan(x)));
const tanConditionAt = tangentToIdentity((x) => divide(x, multiply(sin(x), cos(x))));
const asinConditionAt = tangentToIdentity((x) => divide(divide(x, asin(x)), sqrt(oneLessSquare(x))));
const atanConditionAt = tangentToIdentity((x) => divide(ONE, multiply(add(x, divide(ONE, x)), atan(x))));

/** x cot x is even, and falls from each zero of the sine to the next. */
function sinCondition(x: Interval): Interval {
  const size = absolute(x);
  if (size.hi <= PI.lo) return clamp(decreasing(sinConditionAt)(size), interval(-Infinity, 1));
  return contains(sin(size), 0) ? ENTIRE : decreasing(sinConditionAt)(size);
}

/** x / (sin x cos x) is even, and rises from 1 up to the first pole. */
function tanCondition(x: Interval): Interval {
  const size = absolute(x);
  if (size.hi <= HALF_PI.lo) return clamp(increasing(tanConditionAt)(size), FROM_ONE);
  const divisor = multiply(sin(size), cos(size));
  return contains(divisor, 0) ? ENTIRE : divide(size, divisor);
}

const atanCondition = (x: Interval): Interval => clamp(decreasing(atanConditionAt)(absolute(x)), FRACTION);

const angleOfPoint: Operation = {
  name: "atan2",
  label: "Math.atan2",
  arity: 2,
  accuracy: { kind: "approximate", ulps: () => 2, values: interval(-PI.hi, PI.hi) },
  compute: ([y, x], model) => roundTo(Math.atan2(y, x), model),
  exact: ([y, x], precision) => real.atan2(y, x, precision),
  image: ([y, x]) => atan2(y, x),
  slopes: ([y, x]) => {
    if (touchesBranchCut(y, x)) return [ENTIRE, ENTIRE];
    const radius = hypot([y, x]);
    return [divide(directionCosine(x, absolute(y)), radius), negate(divide(directionCosine(y, absolute(x)), radius))];
  },
  conditions: ([y, x]) => {
    if (touchesBranchCut(y, x)) return [ENTIRE, ENTIRE];
    const sineCosine = multiply(directionCosine(x, absolute(y)), directionCosine(y, absolute(x)));
    // Left of the y axis the angle is at least π/2, and |sin · cos| is never above 1/2.
    const ofY =
      x.lo > 0
        ? atanCondition(divide(y, x))
        : clamp(divide(sineCosine, atan2(y, x)), interval(-1 / 3, x.hi > 0 ? 1 : 0));
    return [ofY, negate(ofY)];
  },
};

export const TRIGONOMETRIC: readonly Operation[] = [
  approximate({ name: "sin", parity: "odd", ulps: 2, values: UNIT, slope: cos, condition: sinCondition }),
  approximate({
    name: "cos",
    parity: "even",
    ulps: 2,
    values: UNIT,
    neverSubnormal: true,
    slope: (x) => negate(sin(x)),
    condition: (x) => negate(multiply(absolute(x), tan(absolute(x)))),
  }),
  approximate({
    name: "tan",
    parity: "odd",
    ulps: 2,
    slope: (x) => {
      const values = tan(x);
      return values.hi === Infinity ? ENTIRE : add(ONE, square(values));
    },
    condition: tanCondition,
  }),
  approximate({
    name: "asin",
    parity: "odd",
    ulps: 2,
    values: RIGHT_ANGLES,
    domain: { ...UNIT, open: false },
    verticalTangent: arcSteepness,
    slope: (x) => divide(ONE, sqrt(oneLessSquare(x))),
    condition: (x) => clamp(increasing(asinConditionAt, FRACTION)(absolute(x)), FROM_ONE),
  }),
  approximate({
    name: "acos",
    ulps: 2,
    values: interval(0, PI.hi),
    domain: { ...UNIT, open: false },
    verticalTangent: arcSteepness,
    neverSubnormal: true,
    slope: (x) => negate(divide(ONE, sqrt(oneLessSquare(x)))),
    condition: (x) => negate(divide(x, multiply(sqrt(oneLessSquare(x)), acos(x)))),
  }),
  approximate({
    name: "atan",
    parity: "odd",
    ulps: 2,
    values: RIGHT_ANGLES,
    slope: (x) => divide(ONE, add(ONE, square(x))),
    condition: atanCondition,
  }),
  angleOfPoint,
];
