import type { ClaimKind } from "../ir/measure";
import type { FileAnalysis, FunctionAnalysis, Verdict, Witness } from "../service/analysis";

export type ChangeKind =
  | "bound-worse"
  | "bound-better"
  | "claim-added"
  | "claim-removed"
  | "claim-loosened"
  | "claim-tightened"
  | "claim-broken"
  | "precondition-changed"
  | "assumption-added"
  | "ignore-added"
  | "fault-added";

/** What changed in one function. */
export interface Difference {
  kind: ChangeKind;
  /** A bound or annotation as text, for `claim-broken` a verdict, or for `fault-added` a kind; `null` where there is none. */
  before: string | null;
  after: string | null;
  measure?: ClaimKind;
  target?: string;
  /** After divided by before; `null` where either is missing, zero or without limit. */
  ratio?: number | null;
  /** The length at which bounds that grow with one were compared. */
  ratioAt?: number;
  /** For `claim-broken`, the claim itself. */
  claim?: string;
  /** A claim's verdict now. */
  verdict?: Verdict;
  /** Why a claim fails, a bound was lost, or a call goes wrong. */
  message?: string;
  /** For `fault-added`, the call that shows it. */
  witness?: Witness;
  /** Of an `olver-ignore`. */
  reason?: string;
  /** For a precondition that inputs have from their types: the files in which the changed ones are written. */
  typesIn?: string[];
}

export interface Change extends Difference {
  /** From the top of the repository. For a function that is gone, `path` and `line` say where it was. */
  path: string;
  line: number;
  function: string;
  /** Where a function that moved or was renamed came from. */
  previous?: { path: string; function: string };
  /** Where the function's own code is as it was: the changed files that its file rests on. */
  changedDependencies?: string[];
}

export interface Review {
  version: 1;
  /** The revision as the user named it, and its commit. */
  base: string;
  commit: string;
  /** Whether the working tree descends from that commit. */
  ancestor: boolean;
  /** `all` says whether functions with no annotation count. */
  compared: { all: boolean; before: Extent; after: Extent };
  /** With `--scan`: how much of the working tree was scanned, and how many of those functions could not be run. */
  scanned?: { files: number; functions: number; skipped: number };
  changes: Change[];
}

/** How much was analysed on one side. */
export interface Extent {
  files: number;
  functions: number;
  claims: number;
}

/** One side of a review. */
export interface Snapshot {
  files: ReviewedFile[];
  textOf(path: string): string | undefined;
}

export interface ReviewedFile {
  analysis: FileAnalysis;
  dependencies: string[];
  /** The project's settings that bounds rest on. */
  settings: { range?: [number, number]; mathUlps?: number };
}

export interface Located {
  file: ReviewedFile;
  fn: FunctionAnalysis;
  /** Its tokens, less its comments and its own name. */
  code(): string[];
}
