export type Assumption = "assume" | "in-bounds" | "math-accuracy" | "no-alias" | "no-overflow" | "no-underflow";

/** A set of assumptions, one bit each, so that joining two costs nothing. */
export type Assumptions = number;

export const ASSUME = 1;
export const IN_BOUNDS = 2;
export const MATH_ACCURACY = 4;
export const NO_ALIAS = 8;
export const NO_OVERFLOW = 16;
export const NO_UNDERFLOW = 32;

const NAMES: Assumption[] = ["assume", "in-bounds", "math-accuracy", "no-alias", "no-overflow", "no-underflow"];

export function assumptionNames(set: Assumptions): Assumption[] {
  return NAMES.filter((_, bit) => set & (1 << bit));
}
