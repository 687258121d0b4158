import type { Decimal } from "decimal.js";
import type { FormatName, Model } from "../numeric/format";
import type { Interval } from "../numeric/interval";

/** How far the computed result lies from the real function of the computed operands. */
type Accuracy =
  /** Not at all: `negate`, `abs`, `min`, `floor`, `%`. */
  | { kind: "exact" }
  /** One correct rounding: in the model's format, or to nearest in `format` (`fround`). */
  | { kind: "rounded"; format?: FormatName }
  /**
   * ECMAScript leaves it approximate. `ulps` is what we assume over these operands, `Infinity` for nothing.
   * The result is also taken to lie within `values`, and never on the wrong side of zero.
   */
  | { kind: "approximate"; ulps: (operands: readonly Interval[]) => number; values: Interval };

/** Where a function of one number has a finite value. */
export interface Domain extends Interval {
  /** Whether the finite ends are left out, as 0 is for `log`. */
  readonly open: boolean;
}

/**
 * All that is known of one operation. Inference, refinement and the search for examples all read it.
 */
export interface Operation {
  /** An IR `Operator`, `square` (a product of one number with itself), or the name of a `Math` function. */
  readonly name: string;
  /** As a programmer writes it: `/`, `Math.sqrt`. */
  readonly label: string;
  /** The operands of one application: any number for `hypot`, but two for `min` and `max`. See `argumentCount`. */
  readonly arity: number | "any";
  readonly accuracy: Accuracy;
  readonly domain?: Domain;
  /** Whether its graph jumps, as those of `floor`, `sign`, `%` and the bit operators do. */
  readonly jumps?: boolean;
  /** Whether no double makes its result subnormal: that is zero, or far from it. */
  readonly neverSubnormal?: boolean;
  /** For a `Math` function: whether changing an operand's sign changes nothing, or only the result's sign. */
  readonly parity?: "even" | "odd";
  /** Where its slope has no limit: a factor c for which |f(x) − f(y)| ≤ c·√gap throughout the domain, if |x − y| ≤ gap. */
  readonly verticalTangent?: (gap: number) => number;
  /** Whether it is `min` or `max`. They are monotone and commute with scaling and shifting, so errors do not add. */
  readonly selects?: boolean;
  /** What JavaScript gives, or would give under `model`. */
  compute(operands: readonly number[], model: Model): number;
  /** The value over the reals, to the precision of `real`; NaN or infinite outside the domain. */
  exact(operands: readonly Decimal[], real: Decimal.Constructor): Decimal;
  /** Encloses the real function's values at all operands in these ranges and in its domain. Exact ends stay exact. */
  image(operands: readonly Interval[]): Interval;
  /**
   * Encloses each partial derivative (or each slope, at a corner); the whole line across a jump or a pole. Given
   * `result`, they need hold only between two points at which the function lies in that.
   */
  slopes(operands: readonly Interval[], result?: Interval): Interval[];
  /**
   * Encloses x·(∂f/∂x)/f for each operand x: the factor by which it passes on relative precision. At x = 0 = f it
   * takes the limit; it is the whole line where f may be zero though x is not, and across a jump or a pole.
   */
  conditions(operands: readonly Interval[]): Interval[];
}

/** The arguments that a call of it reads. `min` and `max` read them all, and are applied to two at a time. */
export function argumentCount({ arity, selects }: Operation): number | "any" {
  return selects ? "any" : arity;
}

/** How its result is rounded, in a function of this model. */
export function roundingModel({ accuracy }: Operation, model: Model): Model {
  return accuracy.kind === "rounded" && accuracy.format ? { format: accuracy.format, rounding: "nearest" } : model;
}

export function isInDomain({ lo, hi }: Interval, domain: Domain): boolean {
  const touches = (lo === domain.lo && lo > -Infinity) || (hi === domain.hi && hi < Infinity);
  return lo >= domain.lo && hi <= domain.hi && !(domain.open && touches);
}

/** The names of the operations whose operands may be swapped. */
export const COMMUTATIVE: ReadonlySet<string> = new Set(["add", "multiply", "min", "max"]);
