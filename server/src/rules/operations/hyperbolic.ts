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
import * as real from "../../numeric/real";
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
    compute: Math.sinh,
    exact: real.sinh,
    ulps: 4,
    image: sinh,
    slope: cosh,
    condition: (x) => clamp(increasing(sinhConditionAt)(absolute(x)), FROM_ONE),
  }),
  approximate({
    name: "cosh",
    parity: "even",
    compute: Math.cosh,
    exact: real.cosh,
    ulps: 4,
    values: FROM_ONE,
    image: cosh,
    slope: sinh,
    condition: (x) => multiply(absolute(x), tanh(absolute(x))),
  }),
  approximate({
    name: "tanh",
    parity: "odd",
    compute: Math.tanh,
    exact: real.tanh,
    ulps: 4,
    values: UNIT,
    image: tanh,
    slope: (x) => square(divide(ONE, cosh(x))),
    condition: (x) => clamp(decreasing(tanhConditionAt)(absolute(x)), FRACTION),
  }),
  approximate({
    name: "asinh",
    parity: "odd",
    compute: Math.asinh,
    exact: real.asinh,
    ulps: 4,
    image: asinh,
    slope: (x) => divide(ONE, hypot([ONE, x])),
    condition: (x) => clamp(decreasing(asinhConditionAt)(absolute(x)), FRACTION),
  }),
  approximate({
    name: "acosh",
    compute: Math.acosh,
    exact: real.acosh,
    ulps: 4,
    values: NONNEGATIVE,
    domain: { ...FROM_ONE, open: false },
    neverSubnormal: true,
    image: acosh,
    slope: (x) => divide(ONE, multiply(sqrt(subtract(x, ONE)), sqrt(add(x, ONE)))),
    condition: (x) => divide(ONE, multiply(acosh(x), tanh(acosh(x)))),
  }),
  approximate({
    name: "atanh",
    parity: "odd",
    compute: Math.atanh,
    exact: real.atanh,
    ulps: 4,
    domain: { ...UNIT, open: true },
    image: atanh,
    slope: (x) => divide(ONE, oneLessSquare(x)),
    condition: (x) => clamp(increasing(atanhConditionAt, FRACTION)(absolute(x)), FROM_ONE),
  }),
];
