// What inference gives the service: plain data, with no term, state or object of the analysis in it.
import type { ClaimAnnotation } from "../ir/contract";
import type { FunctionInputs } from "../ir/inputs";
import type { Measure } from "../ir/measure";
import type { FunctionIR } from "../ir/program";
import type { Model } from "../numeric/format";
import type { Interval } from "../numeric/interval";
import type { Cause } from "../rules/causes";
import type { Judgement } from "../rules/judgement";
import type { Span } from "../text/span";
import type { ClaimRecord, Complaint, Observation, Refined } from "./context/findings";

export type { InferenceOptions } from "./context/context";
export { placeKey } from "./context/findings";
export { sourceText } from "./context/print";
export type { ClaimRecord } from "./context/findings";

/** An offset in the file, or the offsets that a line spans. */
export type Where = number | Omit<Span, "file">;
export type Inferred = Refined;

export interface Inference {
  readonly fn: FunctionIR;
  readonly model: Model;
  readonly workLimit: number;
  /** Set where it has no results for want of an analysis. */
  readonly stopped?: "contradiction" | "work";
  readonly usesFloats: boolean;
  /** Whether a loop or a recursion was solved, so that bounds are worth showing in terms of its length. */
  readonly repeats: boolean;
  /** The numbers that it returns or writes into its inputs. A path comes once for each object that it may reach. */
  readonly results: readonly (Inferred & { readonly path: string })[];
  /** Why something that it returns, other than a number, may differ between the runs. */
  readonly doubts: readonly Cause[];
  readonly claims: ReadonlyMap<ClaimAnnotation, ClaimRecord>;
  readonly hazards: readonly Cause[];
  readonly complaints: readonly Complaint[];
  readonly numericInputs: string[];
  readonly isRefined: boolean;
  /** For the search for examples. That goes with refinement, and only where something needs an example. */
  readonly inputs?: FunctionInputs;
  /** For advice on a claim that fails. Empty where `inputs` is absent. */
  readonly ranges: readonly InputRange[];
  /** The steps that its last run took. */
  readonly work: number;
}

/** An input under the name that a `@pre` would give it. An end that nothing limits is infinite. */
export interface InputRange extends Interval {
  readonly name: string;
  readonly isLength: boolean;
  readonly isWhole: boolean;
}

/** A number in the source. Those that are one and the same share their `value`. */
export interface ObservedNumber extends Pick<Observation, "kind" | "span" | "operatorSpan"> {
  readonly value: Inferred;
  readonly mayBeNoNumber: boolean;
}

/** How the bound of one number comes about. */
export interface Trace {
  /** Absent where it is the function's result. */
  readonly span?: Span;
  /** Where a run shows the number; absent for the result. */
  readonly sampledAt?: Span;
  readonly value: Inferred;
  readonly derivation: Step;
  readonly measure: Measure;
  /** The bound in that measure on each slice of some inputs' ranges. */
  readonly slices: readonly { readonly path: string; readonly name: string; readonly bounds: Slice[] }[];
}

export interface Step {
  readonly label: string;
  readonly span?: Span;
  readonly judgement: Judgement;
  readonly operands: readonly Step[];
  /** Its operands are shown elsewhere, or there is no room for them. */
  readonly elided: boolean;
}

type Slice = Interval & { readonly bound: number | null };
