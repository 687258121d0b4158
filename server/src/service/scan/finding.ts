// What a scan reports, as plain data that can be cloned to another thread.
import type { TextEdit } from "../../text/edits";
import type { Span } from "../../text/span";
import type { FaultKind, Witness } from "../../witness/base/witness";
import type { AnalysisOptions } from "../analysis";

export { FAULT_KINDS, type FaultKind } from "../../witness/base/witness";

export interface ScanOptions extends Pick<AnalysisOptions, "range" | "mathUlps"> {
  /** Also report minor findings. The others are the same either way. */
  minor?: boolean;
}

export interface Finding {
  kind: FaultKind;
  minor: boolean;
  /** The operation at fault. It may lie in a file that the scanned one imports. */
  span: Span;
  /** The function that the witness calls. */
  function: string;
  /** Plain text, with code between backticks: the call, what goes wrong in it, and what to do. */
  message: string;
  witness: Witness;
  /** Lower for a call that is easier to read. Of two findings of one kind at one operation, the lower is kept. */
  cost: number;
  /** A change that mends the call, and that the analysis finds better. Its edits are in the operation's file. */
  rewrite?: { title: string; edits: TextEdit[] };
  /** The failing call as the called function sees it, from which a claim can be written. */
  failure: {
    /** The function's name, or where it starts if it has none. */
    nameSpan: Span;
    /** Each number that it is given, by its path: `x`, `p.x`, `xs[0]`, `this.re`. */
    inputs: { path: string; value: number }[];
    /** What comes out wrong: `return`, `return[0]`, `return.length`, `this.x`. Absent for `endless`. */
    target?: string;
  };
}

export interface ModuleScan {
  /** One for each operation, the worst first. `olver-ignore` has not been applied. */
  findings: Finding[];
  /** How many functions the file has, and how many of those could not be run. */
  functions: number;
  skipped: number;
}
