import * as elementary from "../../numeric/elementary";
import { FROM_MINUS_ONE, FROM_ONE, NONNEGATIVE } from "../../numeric/elementary";
import { type Interval, ONE, add, clamp, divide, negate, point } from "../../numeric/interval";
import type { Operation } from "../operation";
import { FRACTION, approximate, tangentToIdentity } from "./entry";

function logarithm(name: "log" | "log2" | "log10", ulps: number, logOfBase: Interval): Operation {
  return approximate({
    name,
    ulps,
    domain: { ...NONNEGATIVE, open: true },
    neverSubnormal: true,
    slope: (x) => divide(divide(ONE, logOfBase), clamp(x, NONNEGATIVE)),
    condition: (x) => divide(ONE, elementary.log(x)),
  });
}

/** x / (1 − e⁻ˣ), which rises from 0 through 1. */
const expm1ConditionAt = tangentToIdentity((x) =>
  clamp(divide(negate(x), elementary.expm1(negate(x))), x.lo < 0 ? FRACTION : FROM_ONE),
);

/** x / ((1 + x) ln(1 + x)), which falls through 1 to 0. */
const log1pConditionAt = tangentToIdentity((x) =>
  clamp(divide(divide(x, add(ONE, x)), elementary.log1p(x)), x.lo > 0 ? FRACTION : FROM_ONE),
);

const bySign = (condition: Interval, atMostOne: boolean, atLeastOne: boolean): Interval =>
  clamp(condition, atMostOne ? FRACTION : atLeastOne ? FROM_ONE : NONNEGATIVE);

export const EXPONENTIAL: readonly Operation[] = [
  approximate({ name: "exp", ulps: 2, values: NONNEGATIVE, slope: elementary.exp, condition: (x) => x }),
  approximate({
    name: "expm1",
    ulps: 2,
    values: FROM_MINUS_ONE,
    slope: elementary.exp,
    condition: (x) => bySign(elementary.increasing(expm1ConditionAt)(x), x.hi <= 0, x.lo >= 0),
  }),
  logarithm("log", 2, ONE),
  logarithm("log2", 2, elementary.log(point(2))),
  logarithm("log10", 3, elementary.log(point(10))),
  approximate({
    name: "log1p",
    ulps: 2,
    domain: { ...FROM_MINUS_ONE, open: true },
    slope: (x) => divide(ONE, clamp(add(ONE, x), NONNEGATIVE)),
    condition: (x) => bySign(elementary.decreasing(log1pConditionAt, FROM_MINUS_ONE)(x), x.lo >= 0, x.hi <= 0),
  }),
];
