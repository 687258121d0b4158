/** Operations with corners or jumps. None of them rounds. */
import { Decimal } from "decimal.js";
import { UNIT } from "../../numeric/elementary";
import * as intervals from "../../numeric/interval";
import { ENTIRE, type Interval, ONE, ZERO, interval, point } from "../../numeric/interval";
import type { Operation } from "../operation";
import { MAX_QUOTIENT_DIGITS } from "../tuning";
import { shareOfSum } from "./arithmetic";
import { FRACTION, MINUS_ONE, staircase } from "./entry";

function monotoneSteps(name: string, compute: (x: number) => number, exact: (x: Decimal) => Decimal.Value): Operation {
  return staircase({
    name,
    label: `Math.${name}`,
    arity: 1,
    compute: ([x]) => compute(x),
    exact: ([x], real) => new real(exact(x)),
    image: ([x]) => interval(compute(x.lo) + 0, compute(x.hi) + 0),
  });
}

/** How much of each operand's change reaches the larger of the two. */
function weightsInMax([a, b]: readonly Interval[]): Interval[] {
  return a.lo > b.hi ? [ONE, ZERO] : b.lo > a.hi ? [ZERO, ONE] : [FRACTION, FRACTION];
}

function extreme(name: "min" | "max"): Operation {
  const pick = Math[name];
  const weights = name === "max" ? weightsInMax : ([a, b]: readonly Interval[]) => weightsInMax([b, a]);
  return {
    name,
    label: `Math.${name}`,
    arity: 2,
    accuracy: { kind: "exact" },
    selects: true,
    compute: ([a, b]) => pick(a, b),
    exact: ([a, b], real) => real[name](a, b),
    image: ([a, b]) => interval(pick(a.lo, b.lo), pick(a.hi, b.hi)),
    slopes: weights,
    conditions: weights,
  };
}

/** How many whole times `b` goes into `a`, where that is the same throughout the ranges. */
function wholeQuotient(a: Interval, b: Interval): Interval | undefined {
  if (intervals.contains(b, 0)) return undefined;
  const { lo, hi } = intervals.divide(a, b);
  return Math.trunc(lo) === Math.trunc(hi) ? point(Math.trunc(lo) + 0) : undefined;
}

const remainder: Operation = {
  name: "remainder",
  label: "%",
  arity: 2,
  accuracy: { kind: "exact" },
  jumps: true,
  compute: ([a, b]) => a % b,
  exact: ([a, b], real) => (a.e - b.e > MAX_QUOTIENT_DIGITS ? new real(NaN) : real.mod(a, b)),
  image: ([a, b]) => {
    if (intervals.isPoint(a) && intervals.isPoint(b) && !Number.isNaN(a.lo % b.lo)) return point((a.lo % b.lo) + 0);
    const limit = intervals.magnitude(b);
    const signed = interval(Math.min(0, Math.max(a.lo, -limit)) + 0, Math.max(0, Math.min(a.hi, limit)));
    const quotient = wholeQuotient(a, b);
    return quotient ? intervals.clamp(intervals.subtract(a, intervals.multiply(quotient, b)), signed) : signed;
  },
  slopes: ([a, b]) => {
    const quotient = wholeQuotient(a, b);
    return quotient ? [ONE, intervals.negate(quotient)] : [ENTIRE, ENTIRE];
  },
  conditions: ([a, b]) => {
    const quotient = wholeQuotient(a, b);
    if (!quotient) return [ENTIRE, ENTIRE];
    const taken = intervals.negate(intervals.multiply(quotient, b));
    return [shareOfSum(a, taken), shareOfSum(taken, a)];
  },
};

export const PIECEWISE: readonly Operation[] = [
  {
    name: "abs",
    label: "Math.abs",
    arity: 1,
    parity: "even",
    accuracy: { kind: "exact" },
    compute: ([x]) => Math.abs(x),
    exact: ([x], real) => real.abs(x),
    image: ([x]) => intervals.absolute(x),
    slopes: ([x]) => [x.lo >= 0 ? ONE : x.hi <= 0 ? MINUS_ONE : UNIT],
    conditions: () => [ONE],
  },
  extreme("min"),
  extreme("max"),
  remainder,
  monotoneSteps("floor", Math.floor, (x) => x.floor()),
  monotoneSteps("ceil", Math.ceil, (x) => x.ceil()),
  monotoneSteps("trunc", Math.trunc, (x) => x.trunc()),
  monotoneSteps("round", Math.round, (x) => x.toDecimalPlaces(0, Decimal.ROUND_HALF_CEIL)),
  monotoneSteps("sign", Math.sign, (x) => Decimal.sign(x)),
];
