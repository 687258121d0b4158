import * as elementary from "../../numeric/elementary";
import { FROM_ONE, NONNEGATIVE, UNIT } from "../../numeric/elementary";
import { ONE, absolute, add, clamp, divide, multiply, square, subtract } from "../../numeric/interval";
import { hypot } from "../../numeric/multivariate";
import type { Operation } from "../operation";
import { FRACTION, TWO, approximate, tangentToIdentity } from "./entry";
import { oneLessSquare } from "./trigonometric";

// Each of these conditions is even, and monotone in |x|.
const sinhConditionAt = tangentToIdentity((x) => divide(x, elementary.tanh(x)));
const tanhConditionAt = tangentToIdentity((x) => divide(multiply(TWO, x), elementary.sinh(multiply(TWO, x))));
const asinhConditionAt = tangentToIdentity((x) => divide(elementary.tanh(elementary.asinh(x)), elementary.asinh(x)));
const atanhConditionAt = tangentToIdentity((x) => divide(divide(x, elementary.atanh(x)), oneLessSquare(x)));

export const HYPERBOLIC: readonly Operation[] = [
  approximate({
    name: "sinh",
    parity: "odd",
    ulps: 4,
    slope: elementary.cosh,
    condition: (x) => clamp(elementary.increasing(sinhConditionAt)(absolute(x)), FROM_ONE),
  }),
  approximate({
    name: "cosh",
    parity: "even",
    ulps: 4,
    values: FROM_ONE,
    slope: elementary.sinh,
    condition: (x) => multiply(absolute(x), elementary.tanh(absolute(x))),
  }),
  approximate({
    name: "tanh",
    parity: "odd",
    ulps: 4,
    values: UNIT,
    slope: (x) => square(divide(ONE, elementary.cosh(x))),
    condition: (x) => clamp(elementary.decreasing(tanhConditionAt)(absolute(x)), FRACTION),
  }),
  approximate({
    name: "asinh",
    parity: "odd",
    ulps: 4,
    slope: (x) => divide(ONE, hypot([ONE, x])),
    condition: (x) => clamp(elementary.decreasing(asinhConditionAt)(absolute(x)), FRACTION),
  }),
  approximate({
    name: "acosh",
    ulps: 4,
    values: NONNEGATIVE,
    domain: { ...FROM_ONE, open: false },
    neverSubnormal: true,
    // acosh(1 + d) ≤ √2·√d.
    verticalTangent: () => 1.4143,
    slope: (x) => divide(ONE, multiply(elementary.sqrt(subtract(x, ONE)), elementary.sqrt(add(x, ONE)))),
    condition: (x) => divide(ONE, multiply(elementary.acosh(x), elementary.tanh(elementary.acosh(x)))),
  }),
  approximate({
    name: "atanh",
    parity: "odd",
    ulps: 4,
    domain: { ...UNIT, open: true },
    slope: (x) => divide(ONE, oneLessSquare(x)),
    condition: (x) => clamp(elementary.increasing(atanhConditionAt, FRACTION)(absolute(x)), FROM_ONE),
  }),
];
