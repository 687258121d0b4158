// The public report: what `check` returns and `--format json` prints. Fields may be added, and never change.
import type { Assumption, DiagnosticCode, Verdict, Witness } from "../service/analysis";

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
