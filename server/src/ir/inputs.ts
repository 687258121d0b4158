import type { Interval } from "../numeric/interval";
import type { DecimalSpelling } from "../rules/decimals";
import type { ClassIR } from "./program";

/** An input as its type, its use and the annotations describe it: the space that a search for examples covers. */
export type InputDescription = {
  /** For a parameter or field that may be left out, or be `null`. */
  optional?: "undefined" | "null";
} & (
  | NumberInput
  | { kind: "boolean" }
  | {
      kind: "array";
      length: Interval;
      typed?: string;
      /** Describes each element that `items` does not. */
      element: InputDescription;
      items: Map<number, InputDescription>;
    }
  | { kind: "object"; fields: Map<string, InputDescription>; class?: ClassIR }
  | { kind: "text"; /** All that its type allows. */ values?: readonly string[] }
  /** Never used, or used in a way that cannot be sampled. */
  | { kind: "unknown" }
);

/** The range encloses what the preconditions allow; they may rule out more. */
export interface NumberInput extends Interval {
  kind: "number";
  integer: boolean;
  /** All that its type allows. */
  values?: readonly number[];
  /** The error that it may carry: both 0 for an exact input, and `Infinity` where only the other is stated. */
  rp: number;
  ap: number;
  /** It stands for the decimal that it prints as, which has at most so many places. */
  decimal?: DecimalSpelling;
  /** It is passed as text, which the code reads as a number. */
  isText?: boolean;
}

export interface FunctionInputs {
  parameters: InputDescription[];
  receiver?: InputDescription;
}
