// What the service knows of a file, as plain data that can be cloned to another thread.
import type { ClaimKind, Measure } from "../ir/measure";
import type { Assumption } from "../rules/assumptions";
import type { Span } from "../text/span";
import type { Witness } from "../witness/base/witness";

export type { Assumption, Witness };
export type Verdict = "proved" | "refuted" | "unproved";

export const SEVERITIES = {
  refuted: "error",
  unproved: "error",
  precondition: "error",
  annotation: "error",
  nonzero: "warning",
  domain: "warning",
  overflow: "warning",
  sign: "warning",
  cancellation: "warning",
  unstable: "warning",
  unsupported: "warning",
  limit: "error",
  unreadable: "error",
} as const;

export type DiagnosticCode = keyof typeof SEVERITIES;

export interface AnalysisOptions {
  /** `quick` is the forward pass alone; `full` adds refinement and the search for counterexamples. */
  depth: "quick" | "full";
  /** The range of every input that no `@pre` covers. */
  range?: [number, number];
  mathUlps?: number;
  /** Whether to fill `facts` and the results' `shares`, which only an editor needs. */
  facts?: boolean;
  /** No remedy is looked for or tried, so each diagnostic has only its general advice. */
  withoutRemedies?: boolean;
}

export interface BoundInfo {
  /** In the annotations' own grammar and rounded up, so that it proves as a claim: `x.length * u`, `3.5u`, `2.3e-16`. */
  text: string;
  /** Holds for every allowed input; `null` where it grows with a length that nothing limits. */
  bound: number | null;
  assumes: Assumption[];
  /** The last rule applied, such as `RP V, rounding`. */
  rule: string;
  /** It is huge because the value depends on something that is not modelled, and says nothing of the code. */
  isUnmodelled?: boolean;
}

/** Why a bound is missing, at the operation that lost it. */
export type Loss = Pick<Diagnostic, "code" | "span" | "message" | "suggestedPre">;

/** One operation's part in a bound. */
export interface Share {
  span: Span;
  /** Between 0 and 1. */
  share: number;
}

export interface ValueInfo {
  range: [number | null, number | null];
  rp: BoundInfo | null;
  ap: BoundInfo | null;
  /** Present where `rp` or `ap` is missing. */
  loss?: Loss;
  /** Where the exact value is known to be a decimal, and not always whole: at most how many places it has. */
  places?: number;
  /** With `places`, where that can be told: whether the computed value is sure to print as that decimal. */
  printsCleanly?: boolean;
  /** Largest first; present once refined. */
  shares?: Share[];
}

export interface Result extends ValueInfo {
  /** `return`, `return.x`, `out[0]`; `return[i]` stands for every element. */
  target: string;
}

/** What is known of a number in the source. */
export interface Fact extends ValueInfo {
  span: Span;
  kind: "expression" | "declaration" | "parameter" | "annotation";
  /** For an operator, its token. */
  operatorSpan?: Span;
  /** It comes from unknown code, or has no type and is never used as a number. */
  mayBeNoNumber?: boolean;
}

export interface Claim {
  span: Span;
  boundSpan: Span;
  kind: ClaimKind;
  target: string;
  boundText: string;
  /** The claimed bound at the largest allowed lengths; `null` where nothing limits them. */
  claimed: number | null;
  /** At `quick` depth, `unproved` means only "not yet". */
  verdict: Verdict;
  assumes: Assumption[];
  /** The best bound found. */
  inferred: BoundInfo | null;
  witness?: Witness;
}

/** `text` takes the place of the code in `span`. */
export interface CodeChange {
  span: Span;
  text: string;
  /** Where there is more to it: all of its edits, in order. */
  edits?: { span: Span; text: string }[];
  /** The declarations that it adds, and the names of the constants that it leaves unused and so removes. */
  declares?: string[];
  removes?: string[];
}

/** A change to a function. */
export interface Remedy {
  /** To add, each with its tag. */
  annotations: string[];
  /** The statement that they go above, if it is not the function. */
  above?: Span;
  rewrite?: CodeChange;
  /** It has ranges that Olver chose, knowing nothing of the data. */
  hasRanges?: boolean;
}

export interface Diagnostic {
  code: DiagnosticCode;
  span: Span;
  /** Plain text, with code between backticks. */
  message: string;
  /** The end of `message`, which says what to do. */
  advice?: string;
  /** A condition that was seen to clear it, to follow `@pre`. */
  suggestedPre?: string;
  /** Changes that were tried and help, the best first. */
  remedies?: Remedy[];
  related: { span: Span; message: string }[];
  /** Text to put in place of `span`, for a near-miss name. */
  replacement?: string;
  /** Set on an unproved claim about a value from outside, which only `@assume` can describe. */
  assumable?: boolean;
  witness?: Witness;
  /** At `quick` depth: full analysis may clear it, so an editor holds it back. */
  provisional?: boolean;
}

/** What analysing one function's IR gives. */
export interface Findings {
  /** The unit roundoff of its `@model`. */
  roundoff: number;
  /** The numeric inputs that it uses, as an annotation would name them: `x`, `p.x`, `xs`. */
  inputs: string[];
  results: Result[];
  /** Whether a result comes from arithmetic that can round. */
  usesFloats: boolean;
  claims: Claim[];
  diagnostics: Diagnostic[];
  facts: Fact[];
}

/** An annotation as written, without its tag: `x > 0`. */
export interface Written {
  span: Span;
  text: string;
  /** For what an input has from its type: where that is written. `span` is then the input's name. */
  inheritedFrom?: Span;
}

export interface FunctionAnalysis extends Findings {
  name: string;
  /** From where the declaration starts, at `export` say. A new annotation goes on the line above. */
  span: Span;
  nameSpan: Span;
  annotated: boolean;
  /** `@pre`s, input errors (`rp x <= 2u`) and the `@model`. */
  preconditions: Written[];
  assumptions: Written[];
  ignores: (Written & { code: string; reason: string })[];
}

export interface FileAnalysis {
  path: string;
  text: string;
  functions: FunctionAnalysis[];
  /** All of the file's, in order, after `olver-ignore`. */
  diagnostics: Diagnostic[];
}

/** A step of a derivation. */
export interface Derivation extends ValueInfo {
  /** Absent for an input. */
  span?: Span;
  /** The operation or input, in a word or two. */
  label: string;
  operands: Derivation[];
  /** Its operands are left out: they are shown elsewhere in the tree, or lie too deep. */
  elided?: boolean;
}

/** The proved bound and the errors seen, across one input's range. */
export interface Plot {
  input: string;
  measure: Measure;
  bounds: { lo: number; hi: number; bound: number | null }[];
  samples: { at: number; error: number }[];
}

export interface Explanation {
  function: string;
  /** The value explained. */
  span: Span;
  roundoff: number;
  value: ValueInfo;
  derivation: Derivation;
  plots: Plot[];
  /** The claims that the place stands for, failed ones first. */
  claims: ExplainedClaim[];
}

export interface ExplainedClaim extends Claim {
  /** What is reported of it, unless it is proved. */
  diagnostic?: Diagnostic;
}
