import { type NamedValue, namedValueAt, namesANumber } from "../../frontend/named-value";
import { type TypeOutline, typeOutlineAt } from "../../frontend/type-outline";
import type { Stretch } from "../../text/span";
import type { AnalysisOptions, DiagnosticCode, Fact, FileAnalysis } from "../analysis";
import { Workspace } from "../workspace";
import { type Edit, textEdit } from "./fix";
import { type Candidate, candidatesAt, type Improvement, judge, warnsOfDomain } from "./rewrites";
import { cleared, tryEdit } from "./try-edit";

export interface Finished {
  /** Without facts, which are many, and asked for as they are needed. */
  analysis: FileAnalysis;
  dependencies: string[];
}

/**
 * A workspace that works in short calls, with arguments and results that can be cloned. The server has one on each of
 * its two threads, and cancels an analysis by no longer asking for its next step.
 */
export class Analyst extends Workspace {
  private readonly underWay = new Map<string, Generator<unknown, FileAnalysis>>();

  override setDocument(path: string, text: string | undefined): void {
    this.underWay.clear();
    super.setDocument(path, text);
  }

  override fileChanged(path: string): void {
    this.underWay.clear();
    super.fileChanged(path);
  }

  /** Analyses one more function of the file, and gives the result once that was the last. */
  advance(path: string, options: AnalysisOptions): Finished | undefined {
    const key = JSON.stringify([path, options]);
    // An analysis that is under way would lose track of what it has read if its trees were freed.
    if (this.underWay.size === 0) this.graph.trim(path);
    const begun = this.underWay.get(key);
    const steps = begun ?? this.analyseSteps(path, { ...options, holdFacts: true });
    this.underWay.delete(key);
    let step = steps.next();
    // The first pause comes before any function is analysed.
    if (!begun && !step.done) step = steps.next();
    if (step.done) return { analysis: step.value, dependencies: this.dependencies(path) };
    this.underWay.set(key, steps);
    return undefined;
  }

  /** The variables declared by the function at `offset`. `options` must ask for facts. */
  declarations(path: string, offset: number, options: AnalysisOptions): Fact[] {
    return this.functionAt(path, offset, options)?.facts.filter(({ kind }) => kind === "declaration") ?? [];
  }

  namedValueAt(path: string, offset: number): NamedValue | undefined {
    return this.ask(path, (module) => namedValueAt(module, offset));
  }

  typeOutlineAt(path: string, offset: number): TypeOutline | undefined {
    return this.ask(path, (module) => typeOutlineAt(module, offset));
  }

  namesANumber(path: string, offset: number): boolean {
    return this.ask(path, (module) => namesANumber(module, offset)) ?? false;
  }

  rewritesAt(path: string, places: Stretch[], options: AnalysisOptions): Candidate[][] {
    return this.ask(path, (module) => candidatesAt(module, places, options)) ?? [];
  }

  /** Analyses the function with and without the rewrite. */
  tryRewrite(path: string, candidate: Candidate, options: AnalysisOptions): Improvement | undefined {
    const fn = this.functionAt(path, candidate.span.start, options);
    if (!fn || (candidate.needsWarning && !warnsOfDomain(fn, candidate.span))) return undefined;
    const effect = tryEdit(this, path, candidate.span.start, candidate.edits, options);
    return effect && judge(candidate, effect);
  }

  /** The kinds of diagnostic that the edit clears in the function at `offset`. */
  clearedBy(path: string, offset: number, edit: Edit, options: AnalysisOptions): DiagnosticCode[] {
    const effect = tryEdit(this, path, offset, [textEdit(edit)], options);
    return effect ? cleared(effect) : [];
  }
}
