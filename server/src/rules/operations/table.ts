import type { Operation } from "../operation";
import { ARITHMETIC } from "./arithmetic";
import { BITWISE } from "./bitwise";
import { EXPONENTIAL } from "./exponential";
import { HYPERBOLIC } from "./hyperbolic";
import { PIECEWISE } from "./piecewise";
import { POWERS } from "./power";
import { TRIGONOMETRIC } from "./trigonometric";

export const OPERATIONS: readonly Operation[] = [
  ...ARITHMETIC,
  ...PIECEWISE,
  ...BITWISE,
  ...POWERS,
  ...EXPONENTIAL,
  ...TRIGONOMETRIC,
  ...HYPERBOLIC,
];

const BY_NAME = new Map(OPERATIONS.map((entry) => [entry.name, entry]));

export function operation(name: string): Operation {
  const entry = BY_NAME.get(name);
  if (!entry) throw new Error(`The table of operations has no entry "${name}"`);
  return entry;
}

/** The entry for `Math[name]`. `Math.pow` shares that of `**`. */
export function mathFunction(name: string): Operation | undefined {
  const entry = BY_NAME.get(name);
  return name === "pow" || entry?.label === `Math.${name}` ? entry : undefined;
}
