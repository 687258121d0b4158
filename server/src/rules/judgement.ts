import type { Span } from "../text/span";
import type { Assumptions } from "./assumptions";
import type { Bound } from "./bound";
import type { Polynomial } from "./polynomial";
import type { Range } from "./range";

/** Why a bound is missing or poor. */
export interface Cause {
  readonly code: "nonzero" | "domain" | "overflow" | "sign" | "cancellation" | "unstable" | "unsupported";
  /** The operation at fault. */
  readonly span: Span;
  /** The calls that led to it, outermost first. */
  readonly calls: readonly Span[];
  readonly message: string;
  /** A condition that would clear it, to follow `@pre`. */
  readonly suggestedPre?: string;
  /** For a cancellation, the `rp` that it left. */
  readonly rp?: number;
}

/**
 * What is known of a number at one place in a program. The computed and the exact run may part ways at a branch,
 * so each range holds whenever its own run is at that place, and `rp` and `ap` hold whenever both are.
 */
export interface Judgement {
  /** An infinite end means that the value may be infinite. */
  readonly computed: Range;
  /** An infinite end means only that no limit is known. */
  readonly exact: Range;
  /** It may be NaN, or have no exact value. Then, and where it may be infinite, it has no bounds. */
  readonly nan: boolean;
  readonly rp: Bound;
  readonly ap: Bound;
  /** The computed value has at most this many significant bits. */
  readonly bits: number;
  /** An integer that equals this polynomial in each run. */
  readonly form?: Polynomial;
  /** At least its magnitude in each run, where that grows with a length. */
  readonly size?: Polynomial;
  /** What the ranges rest on, and with them both bounds. */
  readonly rests: Assumptions;
  /** It depends on an input with no bounded range, so overflow is assumed away. */
  readonly unbounded: boolean;
  readonly causes: readonly Cause[];
}
