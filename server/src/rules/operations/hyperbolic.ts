import {
  FROM_ONE,
  NONNEGATIVE,
  UNIT,
  acosh,
  asinh,
  atanh,
  cosh,
  decreasing,
  increasing,
  sinh,
  sqrt,
  tanh,
} from "../../numeric/elementary";
import { ONE, absolute, add, clamp, divide, multiply, square, subtract } from "../../numeric/interval";
import { hypot } from "../../numeric/multivariate";
import type { Operation } from "../operation";
import { FRACTION, TWO, approximate, tangentToIdentity } from "./entry";
import { oneLessSquare } from "./trigonometric";

// Each of these conditions is even, and monotone in |x|.
const sinhConditionAt = tangentToIdentity((x) => divide(x, tanh(x)));
const tanhConditionAt = tangentToIdentity((x) => divide(multiply(TWO, x), sinh(multiply(TWO, x))));
const asinhConditionAt = tangentToIdentity((x) => divide(tanh(asinh(x)), asinh(x)));
const atanhConditionAt = tangentToIdentity((x) => divide(divide(x, atanh(x)), oneLessSquare(x)));

export const HYPERBOLIC: readonly Operation[] = [
  approximate({
    name: "sinh",
    parity: "odd",
    ulps: 4,
    slope: cosh,
    condition: (x) => clamp(increasing(sinhConditionAt)(absolute(x)), FROM_ONE),
  }),
  approximate({
    name: "cosh",
    parity: "even",
    ulps: 4,
    values: FROM_ONE,
    slope: sinh,
    condition: (x) => multiply(absolute(x), tanh(absolute(x))),
  }),
  approximate({
    name: "tanh",
    parity: "odd",
    ulps: 4,
    values: UNIT,
    slope: (x) => square(divide(ONE, cosh(x))),
    condition: (x) => clamp(decreasing(tanhConditionAt)(absolute(x)), FRACTION),
  }),
  approximate({
    name: "asinh",
    parity: "odd",
    ulps: 4,
    slope: (x) => divide(ONE, hypot([ONE, x])),
    condition: (x) => clamp(decreasing(asinhConditionAt)(absolute(x)), FRACTION),
  }),
  approximate({
    name: "acosh",
    ulps: 4,
    values: NONNEGATIVE,
    domain: { ...FROM_ONE, open: false },
    neverSubnormal: true,
    // acosh(1 + d) ≤ √2·√d.
    verticalTangent: 1.4143,
    slope: (x) => divide(ONE, multiply(sqrt(subtract(x, ONE)), sqrt(add(x, ONE)))),
    condition: (x) => divide(ONE, multiply(acosh(x), tanh(acosh(x)))),
  }),
  approximate({
    name: "atanh",
    parity: "odd",
    ulps: 4,
    domain: { ...UNIT, open: true },
    slope: (x) => divide(ONE, oneLessSquare(x)),
    condition: (x) => clamp(increasing(atanhConditionAt, FRACTION)(absolute(x)), FROM_ONE),
  }),
];
