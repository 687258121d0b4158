import type { AnalysisOptions, DiagnosticCode, Explanation, Fact, FileAnalysis, FunctionAnalysis } from "../analysis";
import { type Host, Workspace } from "../workspace";
import type { Stretch } from "./lookup";
import { type Candidate, type Rewrite, tryRewrite } from "./rewrites";
import { type Change, cleared, tryChange } from "./trial";

export interface Finished {
  /** Without facts, which are many, and asked for as they are needed. */
  analysis: FileAnalysis;
  dependencies: string[];
}

/**
 * A workspace that works in short calls, with arguments and results that can be cloned. The server has one on each of
 * its two threads, and cancels an analysis by no longer asking for its next step.
 */
export class Analyst {
  readonly workspace: Workspace;
  private readonly underWay = new Map<string, Generator<FunctionAnalysis, FileAnalysis>>();

  constructor(host: Host) {
    this.workspace = new Workspace(host);
  }

  /** With no `text`, the document is closed. */
  setDocument(path: string, text: string | undefined): void {
    this.underWay.clear();
    if (text === undefined) this.workspace.closeDocument(path);
    else this.workspace.setDocument(path, text);
  }

  fileChanged(path: string): void {
    this.underWay.clear();
    this.workspace.fileChanged(path);
  }

  /** Analyses one more function of the file, and gives the result once that was the last. */
  advance(path: string, options: AnalysisOptions): Finished | undefined {
    const key = JSON.stringify([path, options]);
    if (this.underWay.size === 0) this.workspace.trim(path);
    const steps = this.underWay.get(key) ?? this.workspace.analyseSteps(path, { ...options, holdFacts: true });
    this.underWay.delete(key);
    const step = steps.next();
    if (!step.done) {
      this.underWay.set(key, steps);
      return undefined;
    }
    return { analysis: step.value, dependencies: this.workspace.dependencies(path) };
  }

  functionAt(path: string, offset: number, options: AnalysisOptions): FunctionAnalysis | undefined {
    return this.workspace.functionAt(path, offset, { ...options, facts: true });
  }

  /** The variables declared by the function at `offset`. */
  declarations(path: string, offset: number, options: AnalysisOptions): Fact[] {
    return this.functionAt(path, offset, options)?.facts.filter(({ kind }) => kind === "declaration") ?? [];
  }

  explain(path: string, at: number | Stretch, options: AnalysisOptions): Explanation | undefined {
    return this.workspace.explain(path, at, options);
  }

  tryRewrite(path: string, candidate: Candidate, options: AnalysisOptions): Rewrite | undefined {
    // Trying a rewrite changes the document for a moment.
    this.underWay.clear();
    return tryRewrite(this.workspace, path, candidate, { ...options, facts: true });
  }

  /** The kinds of diagnostic that the change clears in the function at `offset`. */
  clearedBy(path: string, offset: number, change: Change, options: AnalysisOptions): DiagnosticCode[] {
    this.underWay.clear();
    const trial = tryChange(this.workspace, path, offset, change, options);
    return trial ? cleared(trial) : [];
  }
}
