import type { ErrorAnnotation } from "../../ir/contract";
import type { FunctionInputs } from "../../ir/inputs";
import type { FunctionIR, Prelude } from "../../ir/program";
import type { HazardCode } from "../../rules/causes";
import type { Span } from "../../text/span";

/** A function to run, and the inputs that it may be given. */
export interface Subject {
  fn: FunctionIR;
  prelude: Prelude;
  inputs: FunctionInputs;
  /**
   * It only makes calls on a user's behalf, in a program that has just been loaded. Its inputs are just what the call
   * shows, and the `@pre` of every function that runs limits them.
   */
  isDriver?: boolean;
}

export interface ClaimGoal {
  kind: "claim";
  /** One of `fn.claims`, compared by identity. */
  claim: ErrorAnnotation;
  /** Whether the analysis paid for underflow. Where it assumes that away, a witness must do without it. */
  countsUnderflow?: boolean;
}

export type Goal =
  | ClaimGoal
  /** `span` is that of the expression at fault, which may lie in a callee. */
  | { kind: HazardCode | "unstable"; span: Span }
  /** A loop that never ends in the computed run alone. `span` is that of a test in it. */
  | { kind: "endless"; span: Span }
  /** Any overflow or underflow that makes a result NaN or infinite, on ordinary inputs. */
  | { kind: "ordinary" };

/** Ranges by input path: `x`, `p.x`, `v[0]`. */
export type Hint = ReadonlyMap<string, { readonly lo: number; readonly hi: number }>;
