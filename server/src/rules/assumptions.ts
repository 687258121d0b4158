// What a result holds under. Whatever can depend on assumptions carries its own, and whatever is derived from it
// takes them over through the functions here. ESLint keeps `infer/` from joining or replacing them by hand.

/** In the order of their bits. */
const NAMES = [
  "assume",
  "in-bounds",
  "input-shape",
  "math-accuracy",
  "module-state",
  "no-alias",
  "no-overflow",
  "no-underflow",
  "same-path",
] as const;

export type Assumption = (typeof NAMES)[number];

/** A set of assumptions, one bit each, so that joining two costs nothing. */
export type Assumptions = number;

export const ASSUME = 1;
export const IN_BOUNDS = 2;
export const INPUT_SHAPE = 4;
export const MATH_ACCURACY = 8;
export const MODULE_STATE = 16;
export const NO_ALIAS = 32;
export const NO_OVERFLOW = 64;
export const NO_UNDERFLOW = 128;
export const SAME_PATH = 256;

export function assumptionNames(set: Assumptions): Assumption[] {
  return NAMES.filter((_, bit) => set & (1 << bit));
}

export interface Assuming {
  readonly assumptions: Assumptions;
}

/** What a conclusion was drawn from: a judgement, a bound, a condition, a state, or bare assumptions. */
export type Evidence = Assuming | Assumptions | false | undefined;

export function assumptionsOf(...evidence: readonly Evidence[]): Assumptions {
  let all = 0;
  for (const each of evidence) if (each) all |= typeof each === "number" ? each : each.assumptions;
  return all;
}

/** Whether `evidence` assumes nothing that `granted` does not. */
export function isGranted(evidence: Evidence, ...granted: readonly Evidence[]): boolean {
  return (assumptionsOf(evidence) & ~assumptionsOf(...granted)) === 0;
}

/** `value`, holding only where the evidence does too. It is `value` itself if that adds nothing. */
export function dependingOn<Value extends Assuming>(value: Value, ...evidence: readonly Evidence[]): Value {
  const assumptions = value.assumptions | assumptionsOf(...evidence);
  return assumptions === value.assumptions ? value : { ...value, assumptions };
}

/** The one way to drop an assumption, for a caller that goes on to prove it. */
export function discharged<Value extends Assuming>(value: Value, proved: Assumptions): Value {
  return { ...value, assumptions: value.assumptions & ~proved };
}
