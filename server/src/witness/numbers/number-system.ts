import type { Operation } from "../../rules/operation";

/** The numbers that a run computes with. */
export interface NumberSystem<N> {
  /** Exactly this double. */
  fromDouble(value: number): N;
  /** A literal as typed, and the double nearest to it. `wide` keeps it out of the `@model`'s format. */
  literal(decimal: string, nearest: number, wide: boolean): N;
  /** `Math.PI` is `PI`. Gives `undefined` for a name that is not a constant of `Math`. */
  constant(name: string, wide: boolean): N | undefined;
  apply(operation: Operation, operands: readonly N[], wide: boolean): N;
  /** Negative, zero or positive, as `left - right` is; NaN if either is. */
  compare(left: N, right: N): number;
  /** A real may be finite though no double is that large. */
  isFinite(value: N): boolean;
  /** The nearest double. */
  toDouble(value: N): number;
}
