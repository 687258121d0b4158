import { join } from "node:path";
import { setImmediate as nextTurn, setTimeout as delay } from "node:timers/promises";
import { TextDocument, type TextDocumentContentChangeEvent } from "vscode-languageserver-textdocument";
import { mentionsAnnotation } from "../annotations/mentions";
import { DiskMonitor } from "../host/disk-monitor";
import { Projects } from "../host/settings";
import type { FileAnalysis } from "../service/analysis";
import { Analyst } from "../service/editor/analyst";
import { interimDiagnostics, type Settled } from "../service/editor/interim";
import { ancestorsOf, baseName, folderOf, joinPath } from "../text/paths";
import { Background } from "./background";
import { type Mark, marksOf, shifted } from "./findings";
import { filePathOf, virtualPathOf, withExtension } from "./paths";
import { stretchOf } from "./places";
import type { Publisher } from "./publisher";
import { Round, type Shown } from "./round";
import type { EditorSettings } from "./settings";
import { MAX_CHECKED_AT_ONCE, MAX_SCANNED_LENGTH, MESSAGE_TURNS, SCAN_DELAY_MS, SCANNER_REST_MS } from "./tuning";

export interface OpenDocument {
  readonly uri: string;
  /** Its name in the analysis. */
  path: string;
  /** Whether its file has been seen on disk. */
  saved: boolean;
  readonly content: TextDocument;
  settings: EditorSettings;
  round: Round;
  /** Whether the project's `olver.exclude` leaves it out. */
  excluded: boolean;
  /** The other files that its results rest on. */
  dependencies: Set<string>;
  lastSettled?: Settled;
  /** The findings of its last scan, moved along with the edits since. */
  marks: Mark[];
  /** Its last text with no mistake in an annotation, which tells what a rename changed. */
  lastInOrder?: string;
}

/** The open documents, each kept analysed: the forward pass here in short steps, and refinement in the background. */
export class Session {
  readonly disk = new DiskMonitor((paths) => this.changedOnDisk(paths));
  readonly foreground = new Analyst(this.disk.host);
  readonly background = this.thread();
  /** A step of a scan can be long, and on a thread of its own it keeps no refinement or hover waiting. */
  readonly scanner = this.thread(SCANNER_REST_MS);
  readonly threads = [this.background, this.scanner];
  private readonly documents = new Map<string, OpenDocument>();
  private projects = new Projects(this.disk.host);

  constructor(private readonly publisher: Publisher) {}

  get all(): OpenDocument[] {
    return [...this.documents.values()];
  }

  get(uri: string): OpenDocument | undefined {
    return this.documents.get(uri);
  }

  /** Its analysis waits for `configure`, as its settings must first be asked for. */
  open(content: TextDocument, settings: EditorSettings): OpenDocument {
    const { uri } = content;
    this.close(uri);
    const document: OpenDocument = {
      uri,
      path: "",
      saved: false,
      content,
      settings,
      round: new Round({}),
      excluded: false,
      dependencies: new Set(),
      marks: [],
    };
    this.documents.set(uri, document);
    this.place(document);
    return document;
  }

  configure(document: OpenDocument, settings: EditorSettings): void {
    document.settings = settings;
    if (this.get(document.uri) === document) this.refresh(document);
  }

  edit(document: OpenDocument, changes: TextDocumentContentChangeEvent[], version: number): void {
    TextDocument.update(document.content, [], version);
    for (const change of changes) {
      document.marks =
        "range" in change && change.range
          ? shifted(document.marks, stretchOf(document, change.range), change.text.length)
          : [];
      TextDocument.update(document.content, [change], version);
    }
    this.setText(document.path, document.content.getText());
    this.analyse(document);
  }

  close(uri: string): void {
    const document = this.get(uri);
    if (!document) return;
    document.round.cancel();
    this.documents.delete(uri);
    this.setText(document.path, undefined);
  }

  /**
   * Call this between working out an answer and showing it. If one of the nearest files that the answer rests on has
   * changed on disk, it says so, and the document has a new round. The others wait for the next poll.
   */
  checkDisk({ path, dependencies }: OpenDocument): boolean {
    const settings = ancestorsOf(folderOf(path)).map((folder) => joinPath(folder, "package.json"));
    return this.disk.check(new Set([...settings, ...[...dependencies].slice(0, MAX_CHECKED_AT_ONCE)]));
  }

  private thread(restAfterMs?: number): Background {
    return new Background(
      join(__dirname, "worker.js"),
      (message) => this.publisher.log(message),
      (observations) => this.disk.note(observations),
      restAfterMs,
    );
  }

  /** Functions that the change does not reach come from the caches. */
  private changedOnDisk(paths: string[]): void {
    for (const path of paths) {
      this.foreground.fileChanged(path);
      for (const thread of this.threads) thread.fileChanged(path);
    }
    this.projects = new Projects(this.disk.host);
    for (const document of this.all) this.place(document);
    for (const document of this.all) this.refresh(document);
  }

  /** Puts the document's text where imports of its file lead. A second document on one file gets a path of its own. */
  private place(document: OpenDocument): void {
    const { uri, content, path: earlier } = document;
    const taken = new Set(this.all.flatMap((other) => (other === document ? [] : other.path)));
    const choices = [...this.pathsOnDisk(document), virtualPathOf(uri)];
    const paths = choices.map((path) => withExtension(path, content.languageId));
    document.path = paths.find((path) => !taken.has(path)) ?? paths.at(-1)!;
    if (document.path === earlier) return;
    document.lastSettled = undefined;
    document.marks = [];
    if (earlier) this.setText(earlier, undefined);
    this.setText(document.path, content.getText());
  }

  private pathsOnDisk(document: OpenDocument): string[] {
    const file = filePathOf(document.uri);
    if (file === undefined) return [];
    const exists = this.disk.host.isFile(file);
    document.saved ||= exists;
    // Editors keep a deleted file's tab open. Its own imports still count, but nothing can import it.
    if (document.saved && !exists) return [joinPath(folderOf(file), `(deleted) ${baseName(file)}`)];
    return [this.disk.host.realPath(file), file];
  }

  private setText(path: string, text: string | undefined): void {
    this.foreground.setDocument(path, text);
    for (const thread of this.threads) thread.setDocument(path, text);
    for (const document of this.all) {
      if (document.path === path) continue;
      if (document.dependencies.has(path)) this.refresh(document);
      else document.round.changedMeanwhile.add(path);
    }
  }

  /** The editor asks for hints and lenses again after an edit, but must be told to after any other change. */
  private refresh(document: OpenDocument): void {
    this.analyse(document).refreshOwed = true;
  }

  private analyse(document: OpenDocument): Round {
    const project = this.projects.of(document.path);
    for (const problem of project.problems) this.publisher.warn(`${project.manifest}: ${problem}`);
    const { mathUlps = document.settings.mathUlps, range } = project.settings;
    const round = new Round({ mathUlps, range });
    round.refreshOwed = document.round.refreshOwed;
    document.round.cancel();
    document.round = round;
    document.excluded = project.excludes(document.path);
    round.scanned = !isWorthScanning(document);
    if (round.scanned) document.marks = [];
    void this.run(document, round).then(() => this.scan(document, round));
    return round;
  }

  private async run(document: OpenDocument, round: Round): Promise<void> {
    // Edits that have already arrived go first.
    for (let turn = 0; turn < MESSAGE_TURNS; turn++) await nextTurn();
    if (round.stale) return;
    const { path } = document;
    const text = document.content.getText();
    const nothing: FileAnalysis = { path, text, functions: [], diagnostics: [] };
    if (document.excluded || !mentionsAnnotation(text)) {
      document.dependencies.clear();
      if (!this.checkDisk(document)) this.settle(document, round, nothing);
      return;
    }

    const refinement = this.complete(round, () => this.background.call(() => round.stale, "advance", path, round.full));
    const quick = await this.complete(round, async () => {
      await nextTurn();
      return round.stale ? undefined : this.foreground.advance(path, round.quick);
    });
    if (round.stale) return;
    if (quick) {
      document.dependencies = new Set(quick.dependencies);
      if (this.checkDisk(document)) return;
      const diagnostics = interimDiagnostics(quick.analysis, document.lastSettled);
      this.show(document, round, { analysis: quick.analysis, diagnostics, settled: false });
    }

    // If refinement failed, what the forward pass could not prove is indeed unproved.
    const final = (await refinement) ?? quick;
    if (round.stale) return;
    document.dependencies = new Set([...(quick?.dependencies ?? []), ...(final?.dependencies ?? [])]);
    if (this.isOutdated(document)) return;
    document.lastSettled = quick && final && { quick: quick.analysis, full: final.analysis };
    this.settle(document, round, final?.analysis ?? nothing);
  }

  private async scan(document: OpenDocument, round: Round): Promise<void> {
    if (round.stale || round.scanned) return;
    await delay(SCAN_DELAY_MS, undefined, { ref: false });
    const { path } = document;
    const finished = await this.complete(round, () =>
      this.scanner.call(() => round.stale, "advanceScan", path, round.settings),
    );
    if (round.stale) return;
    for (const other of finished?.dependencies ?? []) document.dependencies.add(other);
    if (this.isOutdated(document)) return;
    const hadMarks = document.marks.length > 0;
    document.marks = marksOf(finished?.scan.findings ?? [], path);
    round.scanned = true;
    if (hadMarks || document.marks.length > 0) this.publisher.show(this, document);
    else this.publisher.showStatus(document);
  }

  /** What a round rests on is known only at its end. If some of that has changed, the document gets a new round. */
  private isOutdated(document: OpenDocument): boolean {
    if (this.checkDisk(document)) return true;
    const hasChanged = [...document.round.changedMeanwhile].some((other) => document.dependencies.has(other));
    if (hasChanged) this.refresh(document);
    return hasChanged;
  }

  /** Takes steps until the analysis is finished. It gives nothing if that fails, or the round goes stale. */
  private async complete<Finished>(
    round: Round,
    step: () => Promise<Finished | undefined>,
  ): Promise<Finished | undefined> {
    try {
      while (!round.stale) {
        const finished = await step();
        if (finished) return finished;
      }
    } catch (error) {
      this.publisher.log(error instanceof Error ? `${error.stack}` : String(error));
    }
    return undefined;
  }

  private settle(document: OpenDocument, round: Round, analysis: FileAnalysis): void {
    this.show(document, round, { analysis, diagnostics: analysis.diagnostics, settled: true });
  }

  private show(document: OpenDocument, round: Round, shown: Shown): void {
    const mistaken = shown.diagnostics.some(({ code }) => code === "annotation" || code === "unreadable");
    if (!mistaken) document.lastInOrder = shown.analysis.text;
    const diagnostics = shown.diagnostics.filter(({ code }) => document.settings.severities[code] !== "off");
    round.show({ ...shown, diagnostics });
    this.publisher.show(this, document);
  }
}

function isWorthScanning({ settings, excluded, path, content }: OpenDocument): boolean {
  const isOwn = !excluded && !path.includes("/node_modules/");
  return settings.scan && isOwn && content.getText().length <= MAX_SCANNED_LENGTH;
}
