import { mentionsAnnotation } from "../annotations/mentions";
import type { Host, ReadProblem } from "../frontend/base/host";
import { placementOf } from "../frontend/contracts/placement";
import { ModuleGraph } from "../frontend/graph";
import { SourceModule } from "../frontend/modules/source-module";
import { type Outline, outlineOf } from "../frontend/outline";
import { PRELUDE_SOURCE } from "../frontend/prelude-source";
import { type Subject, subjectAt, subjectsOf } from "../frontend/subject";
import { BUILT_IN_FILE, type Stretch } from "../text/span";
import { withRemedy } from "./advice/advise";
import { analyseSubject } from "./analyse-subject";
import type { AnalysisOptions, Diagnostic, Explanation, FileAnalysis, FunctionAnalysis } from "./analysis";
import { explainAt } from "./explain";
import { claimsAt } from "./explain-claims";
import { failureOf } from "./failure";
import { diagnosticsOfFile } from "./file-diagnostics";
import { FunctionCache } from "./function-cache";
import { type FileFix, fixFile, type FixRequest } from "./rewrites/fix-file";
import { isAnnotated } from "./ignores";
import { type FileScan, unscanned } from "./scan/file-scan";
import type { ScanOptions } from "./scan/finding";
import { scanSteps } from "./scan/scan-module";
import { fileScanOf } from "./scan/silence";

const MISSING: ReadProblem = { code: "unreadable", message: "This file does not exist." };

export interface FileOptions extends AnalysisOptions {
  /** Also analyse, and report on, functions with no annotation. */
  all?: boolean;
  /** With `facts`: keep them for `functionAt`, and leave them out of the file's analysis. */
  holdFacts?: boolean;
}

/** Open documents over a file system, with caches. Paths are absolute, with forward slashes. Nothing throws. */
export class Workspace {
  private readonly documents = new Map<string, { text: string; cache: FunctionCache }>();
  protected readonly graph: ModuleGraph;

  constructor(host: Host) {
    this.graph = new ModuleGraph({
      readFile: (path) => this.documents.get(path)?.text ?? host.readFile(path),
      isFile: (path) => this.documents.has(path) || host.isFile(path),
      isDirectory: (path) => host.isDirectory(path),
      realPath: (path) => host.realPath(path),
    });
  }

  /** Puts an editor's text in place of the file's, or with none closes it. The path's extension gives the language. */
  setDocument(path: string, text: string | undefined): void {
    const open = this.documents.get(path);
    if (open?.text === text) return;
    if (text === undefined) this.documents.delete(path);
    else this.documents.set(path, { text, cache: open?.cache ?? new FunctionCache(this.graph, path) });
    this.graph.forget(path);
  }

  /** The host would now answer differently about this path, be it a file, a folder or a link. */
  fileChanged(path: string): void {
    this.graph.changedOnDisk(path);
  }

  /** The text that spans in this file refer to. */
  text(path: string): string | undefined {
    const text = path === BUILT_IN_FILE ? PRELUDE_SOURCE : this.graph.read(path);
    return typeof text === "string" ? text : undefined;
  }

  /** `functions` holds the annotated ones, or with `all` every one, in order. */
  analyse(path: string, options: FileOptions): FileAnalysis {
    this.graph.trim(path);
    return finish(this.analyseSteps(path, options));
  }

  /** `analyse`, pausing before each function that is not cached. Drop it once any document or file changes. */
  *analyseSteps(path: string, options: FileOptions): Generator<Subject, FileAnalysis> {
    const text = this.graph.read(path) ?? MISSING;
    const span = { file: path, start: 0, end: 0 };
    if (typeof text !== "string")
      return { path, text: "", functions: [], diagnostics: [{ ...text, span, related: [] }] };
    const only = (...diagnostics: Diagnostic[]): FileAnalysis => ({ path, text, functions: [], diagnostics });
    if (!options.all && !mentionsAnnotation(text)) return only();
    try {
      const module = this.graph.entry(path)!;
      if (!(module instanceof SourceModule)) return only({ code: "limit", ...module.limit, related: [] });
      const subjects = subjectsOf(module).filter((subject) => isAnnotated(subject) || (options.all && subject.hasCode));
      if (subjects.length + placementOf(module).onTypes.length === 0 && !options.all) return only();
      const functions: FunctionAnalysis[] = [];
      for (const subject of subjects) {
        const known = this.cached(subject, options, !options.holdFacts);
        if (!known) yield subject;
        const analysis = known ?? this.analyseAfresh(subject, options);
        functions.push(options.holdFacts ? { ...analysis, facts: [] } : analysis);
      }
      return { path, text, functions, diagnostics: diagnosticsOfFile(module, functions, options) };
    } catch (error) {
      return only(failureOf(error, span, "this file"));
    }
  }

  /** The faults that calls of the file's functions show, annotated or not. */
  scan(path: string, options: ScanOptions): FileScan {
    this.graph.trim(path);
    return finish(this.scanSteps(path, options));
  }

  /** `scan`, pausing after each function. Drop it once any document or file changes. */
  *scanSteps(path: string, options: ScanOptions): Generator<void, FileScan> {
    const text = this.graph.read(path) ?? MISSING;
    if (typeof text !== "string") return unscanned(path, text);
    try {
      const module = this.graph.entry(path)!;
      if (!(module instanceof SourceModule)) return unscanned(path, { code: "limit", message: module.limit.message });
      return fileScanOf(path, yield* scanSteps(module, options), (file) => {
        const other = mentionsAnnotation(this.text(file) ?? "") ? this.graph.module(file) : undefined;
        return other instanceof SourceModule ? other : undefined;
      });
    } catch (error) {
      const { message } = failureOf(error, { file: path, start: 0, end: 0 }, "this file");
      return unscanned(path, { code: "limit", message });
    }
  }

  /** The innermost named function around `offset`, annotated or not; its annotations count as inside it. */
  functionAt(path: string, offset: number, options: AnalysisOptions): FunctionAnalysis | undefined {
    return this.ask(path, (module) => this.analysisOf(subjectAt(module, offset), options));
  }

  explain(path: string, at: number | Stretch, options: AnalysisOptions): Explanation | undefined {
    return this.ask(path, (module) => {
      const [start, end] = typeof at === "number" ? [at, at] : [at.start, at.end];
      // A line's indentation lies outside the function that the line declares.
      const subject = subjectAt(module, start + Math.max(0, module.file.text.slice(start, end).search(/[^\s/*]/)));
      const spoilt = subject.isBroken || subject.faults().some(({ spoils }) => spoils === "proofs");
      if (spoilt) return undefined;
      const hasClaims = subject.annotations.length > 0 && subject.ir.claims.length > 0;
      const claims = hasClaims ? claimsAt(this.analysisOf(subject, options), at) : [];
      const explanation = explainAt(subject.ir, claims[0]?.span.start ?? at, options);
      if (!explanation) return undefined;
      const diagnostics = explanation.value.loss ? this.analysisOf(subject, options).diagnostics : [];
      return { ...explanation, value: withRemedy(explanation.value, diagnostics), claims };
    });
  }

  /** The rewrites that prove a file's failed claims. The file is left as it was. */
  fix(request: FixRequest): FileFix {
    return fixFile(request, {
      ask: (path, question) => this.ask(path, question),
      setDocument: (path, text) => this.setDocument(path, text),
    });
  }

  /** The other paths that the answers about this version of `path` rest on: ask again when one of them changes. */
  dependencies(path: string): string[] {
    const all = new Set([...this.graph.dependencies(path), ...(this.documents.get(path)?.cache.dependencies ?? [])]);
    all.delete(path);
    return [...all];
  }

  syntax(path: string): Outline | undefined {
    return this.ask(path, (module) => module.derive(outlineOf));
  }

  /** A question that fails has no answer. `analyse` is what reports the failure. */
  protected ask<Answer>(path: string, question: (module: SourceModule) => Answer | undefined): Answer | undefined {
    try {
      const module = this.graph.entry(path);
      return module instanceof SourceModule ? question(module) : undefined;
    } catch {
      return undefined;
    }
  }

  private cached(subject: Subject, options: AnalysisOptions, withFacts: boolean): FunctionAnalysis | undefined {
    return this.documents.get(subject.module.path)?.cache.find(subject, options, withFacts);
  }

  private analysisOf(subject: Subject, options: AnalysisOptions): FunctionAnalysis {
    return this.cached(subject, options, true) ?? this.analyseAfresh(subject, options);
  }

  private analyseAfresh(subject: Subject, options: AnalysisOptions): FunctionAnalysis {
    const analyse = (): FunctionAnalysis => analyseSubject(subject, options);
    return this.documents.get(subject.module.path)?.cache.make(subject, options, analyse) ?? analyse();
  }
}

function finish<Result>(steps: Generator<unknown, Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
