import type { HazardCode } from "../../rules/causes";
import type { Span } from "../../text/span";

/** Inputs that show a fault, as plain data. */
export interface Witness {
  args: unknown[];
  /** Where inputs carry error: the shape of `args`, with decimal strings. */
  exactArgs?: unknown[];
  /** The object that a method is called on. */
  this?: unknown;
  exactThis?: unknown;
  computed: string;
  exact: string;
  error: string;
  /** A call that can be pasted: `f(0.015)`. */
  call: string;
}

/** What a scan can show of code with no claim, the worst first. */
export const FAULT_KINDS = ["endless", "not-finite", "inaccurate", "misrounded"] as const;
export type FaultKind = (typeof FAULT_KINDS)[number];

/** A call that goes wrong, though nothing was claimed of it. */
export interface Fault {
  kind: FaultKind;
  minor: boolean;
  /** The operation at fault. */
  span: Span;
  witness: Witness;
  /** What the call does: "`f(19.99)` returns 1998; on paper the result is 1999." */
  sentence: string;
  /** Absent for a loop that never ends. */
  culprit?: Culprit;
  /** Lower for a call that is easier to read. */
  cost: number;
  /** What comes out wrong, and the numbers that the last call is given, under the names that an annotation would use. */
  target?: string;
  inputs: { path: string; value: number }[];
}

export interface Found {
  witness: Witness;
  /** For a diagnostic: "`f(0.015)` returns 0.02; the exact result is 0.01." */
  sentence: string;
  /** Where the goal did not say: the operation at fault, and what goes wrong there. */
  fault?: { code: HazardCode; span: Span };
  culprit?: Culprit;
  /** The paths of the arrays that it passes with nothing in them. */
  emptyArrays: string[];
  /** Where it would show nothing if these inputs were the decimals that they print as, which have so many places. */
  decimals?: { inputs: string[]; places: number };
}

/** The step at which a witness's own run goes wrong, with its numbers in both runs. */
export interface Culprit {
  kind:
    | "cancellation"
    /** By a function, as the logarithm does near 1. */
    | "magnified"
    /** To a format with fewer digits. */
    | "narrowed"
    | "jump"
    | "test"
    | "overflow"
    | "underflow"
    /** Rounding took an argument out of its domain. */
    | "strayed"
    /** Rounding made a divisor zero. */
    | "vanished"
    /** A product of whole numbers lost the low bits that a later step keeps. */
    | "wrapped"
    /** It has no value in the exact run either. */
    | "undefined";
  span: Span;
  /** Its name in the table of operations. Absent for a test. */
  operation?: string;
  computed: Step;
  exact: Step;
}

interface Step {
  operands: readonly number[];
  result: number;
}
