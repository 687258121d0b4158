import { type Subject, subjectAt } from "../../frontend/subject";
import { infer } from "../../infer/infer";
import { edited, type TextEdit } from "../../text/edits";
import { inferenceOptions } from "../analyse-function";
import type { AnalysisOptions, Claim, Verdict } from "../analysis";
import { Diagnoser } from "../diagnose";
import { Analyst } from "../editor/analyst";
import { Presenter } from "../value-info";
import type { FileScan } from "./file-scan";
import type { Finding, ScanOptions } from "./finding";
import { type Guard, guardsFor } from "./guard";

interface FinishedScan {
  scan: FileScan;
  dependencies: string[];
}

/** An Analyst that also scans open documents, a function at a call. */
export class ScanningAnalyst extends Analyst {
  private readonly scansUnderWay = new Map<string, Generator<void, FileScan>>();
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
    const { file } = finding.failure.nameSpan;
    const outline = this.syntax(file);
    const rewrite = finding.span.file === file ? finding.rewrite?.edits : undefined;
    let fallback: Guard | undefined;
    for (const guard of outline ? guardsFor(finding, this.text(file)!, outline) : []) {
      if (this.verdictOf(guard, file, [], options) !== "refuted") continue;
      if (!rewrite || this.verdictOf(guard, file, rewrite, options) === "proved") return guard;
      fallback ??= guard;
    }
    return fallback;
  }

  /** With the guard and `others` in the document, which is then left as it was. */
  private verdictOf(guard: Guard, path: string, others: TextEdit[], options: AnalysisOptions): Verdict | undefined {
    const text = this.text(path)!;
    const edits = [...guard.edits, ...others].sort((a, b) => a.start - b.start);
    const claiming = guard.edits.at(-1)!;
    const before = edited(text.slice(0, claiming.start), edits.slice(0, edits.indexOf(claiming)));
    const at = before.length + claiming.text.lastIndexOf(guard.claim);
    try {
      this.setDocument(path, edited(text, edits));
      return this.ask(path, (module) => claimsOf(subjectAt(module, at), options))?.find(({ span }) => span.start === at)
        ?.verdict;
    } finally {
      this.setDocument(path, text);
    }
  }
}

/** Without the advice of a whole analysis, which takes most of the time where a claim fails. */
function claimsOf(subject: Subject, options: AnalysisOptions): Claim[] {
  if (subject.isBroken || subject.faults().length > 0) return [];
  const inference = infer(subject.ir, inferenceOptions(options));
  return new Diagnoser(inference, new Presenter(inference)).claims;
}
