// The public report: what `check` and `scan` return and `--format json` prints. Fields may be added, and never change.
import type { Assumption, DiagnosticCode, Verdict, Witness } from "../service/analysis";
import type { FaultKind } from "../witness/base/witness";

export interface Report {
  version: 1;
  files: FileReport[];
  summary: Summary;
}

export interface Summary {
  /** Whether `olver check` would exit with 0. */
  passed: boolean;
  /** Files that were analysed, and source files that were skipped for having no annotation. */
  files: number;
  skipped: number;
  functions: number;
  proved: number;
  refuted: number;
  unproved: number;
  errors: number;
  warnings: number;
}

export interface FileReport {
  /** From the current folder, with forward slashes. */
  path: string;
  functions: FunctionReport[];
  diagnostics: DiagnosticReport[];
}

export interface FunctionReport {
  /** `dot`, `Class.method` or `<module>`. */
  name: string;
  line: number;
  endLine: number;
  annotated: boolean;
  /** Whether a result comes from arithmetic that can round. */
  usesFloats: boolean;
  results: ResultReport[];
  claims: ClaimReport[];
}

/** Counted from 1, in UTF-16 code units; `endColumn` is just past the last one. */
export interface Region {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface Note extends Region {
  path: string;
  message: string;
}

export interface BoundReport {
  /** As an annotation would write it, rounded up. */
  text: string;
  /** Holds for every allowed input; `null` where it grows with a length that nothing limits. */
  bound: number | null;
  assumes: Assumption[];
}

export interface ResultReport {
  /** `return`, `return.x`, `out[0]`; `return[i]` stands for every element. */
  target: string;
  range: [number | null, number | null];
  rp: BoundReport | null;
  ap: BoundReport | null;
  /** Why `rp` or `ap` is missing, or huge for want of a model. */
  reason?: Note & { code: DiagnosticCode; suggestedPre?: string };
}

export interface ClaimReport extends Region {
  kind: "rp" | "ap" | "backward" | "decimal";
  target: string;
  /** The claimed bound, as written. */
  text: string;
  verdict: Verdict;
  assumes: Assumption[];
  /** The best bound found. */
  inferred: BoundReport | null;
  witness?: Witness;
}

export interface DiagnosticReport extends Region {
  code: DiagnosticCode;
  severity: "error" | "warning";
  message: string;
  related: Note[];
  /** Its section of the manual, from the root of the `olver` package. */
  help: string;
  /** A condition that was seen to clear it, to follow `@pre`. */
  suggestedPre?: string;
  witness?: Witness;
}

export interface ScanReport {
  version: 1;
  /** One for each operation at fault, the worst kind and the plainest inputs first. */
  findings: FindingReport[];
  /** Present only if a file could not be scanned at all, which fails the run. */
  unscanned?: { path: string; code: "limit" | "unreadable"; message: string }[];
  summary: ScanSummary;
}

export interface ScanSummary {
  /** Whether `olver scan` would exit with 0. */
  passed: boolean;
  files: number;
  functions: number;
  /** How many of the functions could not be run. */
  skipped: number;
  findings: number;
}

/** The place is that of the operation at fault. */
export interface FindingReport extends Region {
  path: string;
  /** The function that the witness calls, which may be in another file. */
  function: string;
  kind: FaultKind;
  minor: boolean;
  message: string;
  witness: Omit<Witness, "error">;
}
