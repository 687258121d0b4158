import { edited, type TextEdit } from "../../text/edits";
import type { AnalysisOptions, Verdict } from "../analysis";
import { Analyst } from "../editor/analyst";
import { insertAbove, plainText } from "../editor/fix";
import type { FileScan, ScanProgress } from "./file-scan";
import type { Finding, ScanOptions } from "./finding";
import { guardsFor } from "./guard";

export interface FinishedScan {
  scan: FileScan;
  dependencies: string[];
}

export interface Guard {
  claim: string;
  /** It adds the claim, and the preconditions around the failing inputs. */
  edit: TextEdit;
}

/** An Analyst that also scans open documents, a function at a call. */
export class Scanner extends Analyst {
  private readonly scansUnderWay = new Map<string, Generator<ScanProgress, FileScan>>();
  /** Each document's last scan, with a stamp of all that it rests on. */
  private readonly lastScans = new Map<string, FinishedScan & { stamp: string }>();

  override setDocument(path: string, text: string | undefined): void {
    this.scansUnderWay.clear();
    if (text === undefined) this.lastScans.delete(path);
    super.setDocument(path, text);
  }

  override fileChanged(path: string): void {
    this.scansUnderWay.clear();
    super.fileChanged(path);
  }

  /** Scans one more function of the file, and gives the result once that was the last. */
  advanceScan(path: string, options: ScanOptions): FinishedScan | undefined {
    const key = JSON.stringify([path, options]);
    const stampOf = (dependencies: string[]): string =>
      [key, ...[path, ...dependencies].map((file) => this.graph.version(file))].join("\n");
    const last = this.lastScans.get(path);
    if (last && last.stamp === stampOf(last.dependencies)) return last;

    if (this.scansUnderWay.size === 0) this.graph.trim(path);
    const steps = this.scansUnderWay.get(key) ?? this.scanSteps(path, options);
    this.scansUnderWay.delete(key);
    const step = steps.next();
    if (!step.done) return void this.scansUnderWay.set(key, steps);
    const finished = { scan: step.value, dependencies: this.dependencies(path) };
    this.lastScans.set(path, { ...finished, stamp: stampOf(finished.dependencies) });
    return finished;
  }

  /** A claim that the fault refutes. Of those, one that the finding's rewrite makes prove is preferred. */
  guard(finding: Finding, options: AnalysisOptions): Guard | undefined {
    const { file, start } = finding.failure.nameSpan;
    const text = this.text(file) ?? "";
    const declared = this.syntax(file)?.functions.findLast(({ nameSpan }) => nameSpan.start === start);
    const rewrite = finding.span.file === file ? finding.rewrite?.edits : undefined;
    let fallback: Guard | undefined;
    for (const annotations of guardsFor(finding)) {
      const lines = annotations.map((annotation) => [annotation]);
      const { pieces, ...place } = insertAbove(text, declared?.span.start ?? start, lines);
      const guard = { claim: annotations.at(-1)!, edit: { ...place, text: plainText(pieces) } };
      if (this.verdictOf(guard, file, [], options) !== "refuted") continue;
      if (!rewrite || this.verdictOf(guard, file, rewrite, options) === "proved") return guard;
      fallback ??= guard;
    }
    return fallback;
  }

  /** With the guard and `others` in the document, which is then left as it was. */
  private verdictOf(guard: Guard, path: string, others: TextEdit[], options: AnalysisOptions): Verdict | undefined {
    const { claim, edit } = guard;
    const text = this.text(path) ?? "";
    const earlier = others.filter(({ end }) => end <= edit.start);
    const at = edited(text.slice(0, edit.start), earlier).length + edit.text.lastIndexOf(claim);
    try {
      this.setDocument(path, edited(text, [...earlier, edit, ...others.slice(earlier.length)]));
      return this.functionAt(path, at, options)?.claims.find(({ span }) => span.start === at)?.verdict;
    } finally {
      this.setDocument(path, text);
    }
  }
}
