import type { Measure } from "../ir/contract";
import type { Span } from "../text/span";
import type { Subject } from "./request";

export interface SampleRequest extends Subject {
  /** An expression; `undefined` for the result. */
  at: Span | undefined;
  /** The path of the input to vary. */
  input: string;
  measure: Measure;
}

/** Signature only: the sampling follows. */
export function sampleErrors(_request: SampleRequest): { at: number; error: number }[] {
  return [];
}
