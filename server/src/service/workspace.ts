import type { Host } from "../frontend/host";
import type { Outline } from "../frontend/outline";
import type { AnalysisOptions, Explanation, FileAnalysis, FunctionAnalysis } from "./analysis";

export type { Host, ReadProblem } from "../frontend/host";

export interface FileOptions extends AnalysisOptions {
  /** Also analyse, and report on, functions with no annotation. */
  all?: boolean;
}

/** Open documents over a file system, with caches. Paths are absolute, with forward slashes. Nothing throws. */
export declare class Workspace {
  constructor(host: Host);
  /** Puts an editor's text in place of the file's. The path's extension gives the language. */
  setDocument(path: string, text: string): void;
  closeDocument(path: string): void;
  /** The file was written, made or deleted. This also goes for `tsconfig.json` and `package.json`. */
  fileChanged(path: string): void;
  /** The text that spans in this file refer to. */
  text(path: string): string | undefined;
  /** `functions` holds the annotated ones, or with `all` every one, in order. */
  analyse(path: string, options: FileOptions): FileAnalysis;
  /** `analyse`, pausing after each function that was not cached. Drop it once any document or file changes. */
  analyseSteps(path: string, options: FileOptions): Generator<FunctionAnalysis, FileAnalysis>;
  /** The innermost named function around `offset`, annotated or not; its annotations count as inside it. */
  functionAt(path: string, offset: number, options: AnalysisOptions): FunctionAnalysis | undefined;
  explain(path: string, at: number | { start: number; end: number }, options: AnalysisOptions): Explanation | undefined;
  /** The other files that the last analysis of `path` rested on: analyse it again when one of them changes. */
  dependencies(path: string): string[];
  syntax(path: string): Outline | undefined;
}
