import { NONNEGATIVE, sqrt } from "../../numeric/elementary";
import { type FormatName, type Model, roundBetween, roundTo } from "../../numeric/format";
import * as intervals from "../../numeric/interval";
import { ENTIRE, type Interval, ONE, interval, point } from "../../numeric/interval";
import * as outward from "../../numeric/outward";
import type { Operation } from "../operation";
import { FRACTION, MINUS_ONE, TWO } from "./entry";

type Binary = (a: number, b: number) => number;

/** One correct rounding under any model, from the double nearest to the real result and those on either side. */
function correctlyRounded(nearest: Binary, down: Binary, up: Binary): Operation["compute"] {
  return ([a, b = a], model: Model) => {
    const result = nearest(a, b);
    if (model.format === "binary64" && model.rounding === "nearest") return result;
    // Zeros, infinities and NaNs among the operands leave nothing to round in binary64.
    const special = Number.isNaN(result) || a === 0 || b === 0 || !Number.isFinite(a) || !Number.isFinite(b);
    return special ? roundTo(result, model) : roundBetween(down(a, b), up(a, b), result, model);
  };
}

/** Encloses x / (x + y). It is monotone in each operand while the sum keeps its sign, so the corners bound it. */
export function shareOfSum(x: Interval, y: Interval): Interval {
  if (x.lo >= 0 && y.lo >= 0) {
    if (y.hi === 0) return ONE;
    return intervals.clamp(
      interval(outward.divDown(x.lo, outward.addUp(x.lo, y.hi)), outward.divUp(x.hi, outward.addDown(x.hi, y.lo))),
      FRACTION,
    );
  }
  if (x.hi <= 0 && y.hi <= 0) return shareOfSum(intervals.negate(x), intervals.negate(y));
  if (y.lo === 0 && y.hi === 0) return ONE;
  if (x.lo === 0 && x.hi === 0) return x;
  if (intervals.contains(intervals.add(x, y), 0)) return ENTIRE;
  const at = (a: number, b: number): Interval => {
    if (!Number.isFinite(a)) return Number.isFinite(b) ? ONE : FRACTION;
    return intervals.divide(point(a), intervals.add(point(a), point(b)));
  };
  return intervals.hull(intervals.hull(at(x.lo, y.lo), at(x.lo, y.hi)), intervals.hull(at(x.hi, y.lo), at(x.hi, y.hi)));
}

const HALF = point(0.5);
const product = correctlyRounded((a, b) => a * b, outward.mulDown, outward.mulUp);

/** The identity over the reals; `format` is what the computed run rounds to. */
function identity(name: string, label: string, format?: FormatName): Operation {
  return {
    name,
    label,
    arity: 1,
    accuracy: format ? { kind: "rounded", format } : { kind: "exact" },
    compute: ([x]) => (format ? roundTo(x, { format, rounding: "nearest" }) : x),
    exact: ([x], real) => new real(x),
    image: ([x]) => x,
    slopes: () => [ONE],
    conditions: () => [ONE],
  };
}

export const ARITHMETIC: readonly Operation[] = [
  {
    name: "add",
    label: "+",
    arity: 2,
    accuracy: { kind: "rounded" },
    compute: correctlyRounded((a, b) => a + b, outward.addDown, outward.addUp),
    exact: ([a, b], real) => real.add(a, b),
    image: ([a, b]) => intervals.add(a, b),
    slopes: () => [ONE, ONE],
    conditions: ([a, b]) => [shareOfSum(a, b), shareOfSum(b, a)],
  },
  {
    name: "subtract",
    label: "-",
    arity: 2,
    accuracy: { kind: "rounded" },
    compute: correctlyRounded((a, b) => a - b, outward.subDown, outward.subUp),
    exact: ([a, b], real) => real.sub(a, b),
    image: ([a, b]) => intervals.subtract(a, b),
    slopes: () => [ONE, MINUS_ONE],
    conditions: ([a, b]) => [shareOfSum(a, intervals.negate(b)), shareOfSum(intervals.negate(b), a)],
  },
  {
    name: "multiply",
    label: "*",
    arity: 2,
    accuracy: { kind: "rounded" },
    compute: product,
    exact: ([a, b], real) => real.mul(a, b),
    image: ([a, b]) => intervals.multiply(a, b),
    slopes: ([a, b]) => [b, a],
    conditions: () => [ONE, ONE],
  },
  {
    name: "square",
    label: "*",
    arity: 1,
    accuracy: { kind: "rounded" },
    compute: product,
    exact: ([x], real) => real.mul(x, x),
    image: ([x]) => intervals.square(x),
    slopes: ([x]) => [intervals.multiply(TWO, x)],
    conditions: () => [TWO],
  },
  {
    name: "divide",
    label: "/",
    arity: 2,
    accuracy: { kind: "rounded" },
    compute: correctlyRounded((a, b) => a / b, outward.divDown, outward.divUp),
    exact: ([a, b], real) => real.div(a, b),
    image: ([a, b]) => intervals.divide(a, b),
    slopes: ([a, b], result = intervals.divide(a, b)) =>
      b.lo < 0 && b.hi > 0
        ? [ENTIRE, ENTIRE]
        : [intervals.divide(ONE, b), intervals.negate(intervals.divide(result, b))],
    // Relative errors never carry a divisor across zero, so the pole does not matter here.
    conditions: () => [ONE, MINUS_ONE],
  },
  {
    name: "sqrt",
    label: "Math.sqrt",
    arity: 1,
    accuracy: { kind: "rounded" },
    domain: { ...NONNEGATIVE, open: false },
    compute: correctlyRounded(Math.sqrt, outward.sqrtDown, outward.sqrtUp),
    exact: ([x], real) => real.sqrt(x),
    neverSubnormal: true,
    verticalTangent: () => 1,
    image: ([x]) => sqrt(x),
    slopes: ([x]) => [intervals.divide(HALF, sqrt(x))],
    conditions: () => [HALF],
  },
  {
    name: "negate",
    label: "-",
    arity: 1,
    accuracy: { kind: "exact" },
    compute: ([x]) => -x,
    exact: ([x], real) => new real(x).neg(),
    image: ([x]) => intervals.negate(x),
    slopes: () => [MINUS_ONE],
    conditions: () => [ONE],
  },
  identity("plus", "+"),
  identity("fround", "Math.fround", "binary32"),
  identity("f16round", "Math.f16round", "binary16"),
];
