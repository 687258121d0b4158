// What the command and its analyser processes say to each other.
import type { Revision } from "../host/git-revision";
import type { Observation } from "../host/observations";
import type { AnalysisOptions, Explanation, FileAnalysis } from "../service/analysis";
import type { FileFix, FixRequest } from "../service/rewrites/fix-file";
import type { FileScan } from "../service/scan/file-scan";
import type { ScanOptions } from "../service/scan/finding";
import type { FileOptions } from "../service/workspace";
import type { Stretch } from "../text/span";

export interface Questions {
  analyse: { path: string; options: FileOptions };
  scan: { path: string; options: ScanOptions };
  explain: { path: string; at: number | Stretch; options: AnalysisOptions };
  fix: FixRequest;
}

export interface Answers {
  analyse: { analysis: FileAnalysis; dependencies: string[] };
  scan: { scan: FileScan; dependencies: string[] };
  explain: { explanation: Explanation | undefined };
  fix: FileFix;
}

export type Request = { [Kind in keyof Questions]: Questions[Kind] & { kind: Kind } }[keyof Questions] & {
  /** Files that changed since the last request. */
  changed: string[];
  /** Read this commit, not the working tree. */
  revision?: Revision;
  /** Report what is read from the disk. */
  observe: boolean;
};

/** `texts` holds every file that a span in the answer refers to. */
export type Answer<Kind extends keyof Answers> = Answers[Kind] & { texts: Map<string, string> };

export type Reply<Kind extends keyof Answers = keyof Answers> = ({ answer: Answer<Kind> } | { failure: string }) & {
  observations?: Observation[];
};
