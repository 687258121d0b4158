import {
  FROM_MINUS_ONE,
  FROM_ONE,
  NONNEGATIVE,
  decreasing,
  exp,
  expm1,
  increasing,
  log,
  log10,
  log1p,
  log2,
} from "../../numeric/elementary";
import { type Interval, ONE, add, clamp, divide, negate, point } from "../../numeric/interval";
import * as real from "../../numeric/real";
import type { Operation } from "../operation";
import { FRACTION, approximate, tangentToIdentity } from "./entry";

function logarithm(name: "log" | "log2" | "log10", ulps: number, image: typeof log, logOfBase: Interval): Operation {
  return approximate({
    name,
    compute: Math[name],
    exact: real[name],
    ulps,
    domain: { ...NONNEGATIVE, open: true },
    neverSubnormal: true,
    image,
    slope: (x) => divide(divide(ONE, logOfBase), clamp(x, NONNEGATIVE)),
    condition: (x) => divide(ONE, log(x)),
  });
}

/** x / (1 − e⁻ˣ), which rises from 0 through 1. */
const expm1ConditionAt = tangentToIdentity((x) =>
  clamp(divide(negate(x), expm1(negate(x))), x.lo < 0 ? FRACTION : FROM_ONE),
);

/** x / ((1 + x) ln(1 + x)), which falls through 1 to 0. */
const log1pConditionAt = tangentToIdentity((x) =>
  clamp(divide(divide(x, add(ONE, x)), log1p(x)), x.lo > 0 ? FRACTION : FROM_ONE),
);

const bySign = (condition: Interval, atMostOne: boolean, atLeastOne: boolean): Interval =>
  clamp(condition, atMostOne ? FRACTION : atLeastOne ? FROM_ONE : NONNEGATIVE);

export const EXPONENTIAL: readonly Operation[] = [
  approximate({
    name: "exp",
    compute: Math.exp,
    exact: real.exp,
    ulps: 2,
    values: NONNEGATIVE,
    image: exp,
    slope: exp,
    condition: (x) => x,
  }),
  approximate({
    name: "expm1",
    compute: Math.expm1,
    exact: real.expm1,
    ulps: 2,
    values: FROM_MINUS_ONE,
    image: expm1,
    slope: exp,
    condition: (x) => bySign(increasing(expm1ConditionAt)(x), x.hi <= 0, x.lo >= 0),
  }),
  logarithm("log", 2, log, ONE),
  logarithm("log2", 2, log2, log(point(2))),
  logarithm("log10", 3, log10, log(point(10))),
  approximate({
    name: "log1p",
    compute: Math.log1p,
    exact: real.log1p,
    ulps: 2,
    domain: { ...FROM_MINUS_ONE, open: true },
    image: log1p,
    slope: (x) => divide(ONE, clamp(add(ONE, x), NONNEGATIVE)),
    condition: (x) => bySign(decreasing(log1pConditionAt, FROM_MINUS_ONE)(x), x.lo >= 0, x.hi <= 0),
  }),
];
