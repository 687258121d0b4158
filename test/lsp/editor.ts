// An editor with no window: it starts the built server and speaks the protocol to it.
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { isFaultKind } from "../../server/src/service/scan/kinds";
import { HOST } from "../support/hosts";

export const COMMAND = path.resolve(import.meta.dirname, "../../dist/olver.js");

export const CAPABILITIES = {
  workspace: {
    configuration: true,
    applyEdit: true,
    workspaceEdit: { documentChanges: true },
    inlayHint: { refreshSupport: true },
    codeLens: { refreshSupport: true },
  },
  textDocument: {
    hover: { contentFormat: ["markdown", "plaintext"] },
    completion: { completionItem: { snippetSupport: true, documentationFormat: ["markdown"] } },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } }, isPreferredSupport: true },
    publishDiagnostics: { relatedInformation: true, codeDescriptionSupport: true },
  },
};

export class Editor {
  readonly folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "olver é ")));
  /** Every notification and request from the server, in order. */
  readonly received = [];
  readonly documents = new Map<string, Document>();
  readonly server;
  readonly connection;
  /** The user's settings for a document. */
  settingsFor = (_uri: string): unknown => ({});
  /** The setting `olver.scan`, unless `settingsFor` gives it. Findings come late, and would disturb other tests. */
  scans = false;
  private readonly events = new EventEmitter().setMaxListeners(0);

  static async start({
    command = COMMAND,
    capabilities = CAPABILITIES as object,
    options = { explainView: true } as object,
  } = {}) {
    const editor = new Editor(command);
    await editor.connection.sendRequest("initialize", {
      processId: process.pid,
      rootUri: editor.uriOf(""),
      capabilities,
      initializationOptions: options,
    });
    await editor.connection.sendNotification("initialized", {});
    return editor;
  }

  /** Only starts the process; `start` also initializes the server. */
  constructor(command = COMMAND) {
    this.server = spawn(process.execPath, [...HOST.flags, command, "lsp", "--stdio"], {
      stdio: ["pipe", "pipe", "inherit"],
      env: { ...process.env, ...HOST.env },
    });
    this.server.on("exit", () => this.events.emit("change"));
    this.connection = createMessageConnection(this.server.stdout, this.server.stdin);
    const record = (method, params) => {
      this.received.push({ method, params, time: performance.now() });
      this.events.emit("change");
    };
    this.connection.onNotification(record);
    this.connection.onRequest((method, params) => {
      record(method, params);
      if (method === "workspace/configuration") {
        const written = params.items.map(({ scopeUri }) => this.settingsFor(scopeUri));
        return written.map((each) => (each?.constructor === Object && !this.scans ? { scan: false, ...each } : each));
      }
      if (method !== "workspace/applyEdit") return null;
      const { documentChanges, changes } = params.edit;
      this.documents.get(documentChanges?.[0].textDocument.uri ?? Object.keys(changes)[0]).apply(params.edit);
      return { applied: true };
    });
    this.connection.listen();
  }

  uriOf(name: string): string {
    return pathToFileURL(path.join(this.folder, name)).href;
  }

  /** Writes a file, and tells the server as a file watcher would. */
  write(name: string, text: string): void {
    const file = path.join(this.folder, name);
    const type = fs.existsSync(file) ? 2 : 1;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
    this.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: this.uriOf(name), type }] });
  }

  /** `name` is a file in the folder, or a URI. */
  open(text: string, name = `file${this.documents.size}.ts`, languageId = "typescript"): Document {
    const document = new Document(this, name.includes(":") ? name : this.uriOf(name), languageId, text);
    this.documents.set(document.uri, document);
    this.notify("textDocument/didOpen", { textDocument: { uri: document.uri, languageId, version: 1, text } });
    return document;
  }

  notify(method: string, ...params: unknown[]): void {
    void this.connection.sendNotification(method, ...params);
  }

  paramsOf(method: string) {
    return this.received.filter((message) => message.method === method).map(({ params }) => params);
  }

  /** Looks again at each message from the server. */
  async until<T>(found: () => T): Promise<T> {
    for (;;) {
      const value = found();
      if (value) return value;
      if (this.server.exitCode !== null || this.server.signalCode !== null) throw new Error("The server has exited.");
      await once(this.events, "change");
    }
  }

  /** Ends the server as an editor does, and gives its exit status. */
  async stop(): Promise<number> {
    const exited = once(this.server, "exit");
    await this.connection.sendRequest("shutdown");
    this.notify("exit");
    const [status] = await exited;
    this.connection.dispose();
    fs.rmSync(this.folder, { recursive: true, force: true });
    return status;
  }
}

export class Document {
  readonly content: TextDocument;

  constructor(
    private readonly editor: Editor,
    readonly uri: string,
    languageId: string,
    text: string,
  ) {
    this.content = TextDocument.create(uri, languageId, 1, text);
  }

  get text(): string {
    return this.content.getText();
  }

  /** The range of `snippet`; or, where it has a `‸`, the cursor there. */
  find(snippet: string) {
    const plain = snippet.replace("‸", "");
    const start = this.text.indexOf(plain);
    if (start < 0) throw new Error(`There is no ${JSON.stringify(plain)} in:\n${this.text}`);
    const cursor = snippet.indexOf("‸");
    const [from, to] = cursor < 0 ? [start, start + plain.length] : [start + cursor, start + cursor];
    return { start: this.content.positionAt(from), end: this.content.positionAt(to) };
  }

  replace(snippet: string, text: string): void {
    this.change([{ range: this.find(snippet), text }]);
  }

  change(contentChanges): void {
    const version = this.content.version + 1;
    TextDocument.update(this.content, contentChanges, version);
    this.editor.notify("textDocument/didChange", { textDocument: { uri: this.uri, version }, contentChanges });
  }

  apply(edit): void {
    const edits = edit.documentChanges?.[0].edits ?? edit.changes[this.uri];
    this.change([{ text: TextDocument.applyEdits(this.content, edits) }]);
  }

  close(): void {
    this.editor.notify("textDocument/didClose", { textDocument: { uri: this.uri } });
  }

  /** Each set of diagnostics that the server has sent for this document. */
  get published() {
    return this.editor.paramsOf("textDocument/publishDiagnostics").filter(({ uri }) => uri === this.uri);
  }

  get status() {
    return this.editor.received.findLast(({ method, params }) => method === "olver/status" && params.uri === this.uri)
      ?.params;
  }

  /** The diagnostics of this version once refinement is over, and once they are as `expected`. */
  async diagnostics(expected = (_codes: string[]) => true) {
    const { diagnostics } = await this.editor.until(() => {
      const last = this.editor.received.findLast(({ params }) => params?.uri === this.uri);
      const settled = last?.params.settled && last.params.version === this.content.version;
      const published = settled && this.published.at(-1);
      return published && expected(published.diagnostics.map(({ code }) => code)) && published;
    });
    return diagnostics;
  }

  /** What the scan of this version finds, once that is as `expected`. */
  async findings(expected = (_codes: string[]) => true) {
    return this.editor.until(() => {
      const isOver = this.status?.scanned && this.status.version === this.content.version;
      const findings = isOver && this.published.at(-1).diagnostics.filter(({ code }) => isFaultKind(code));
      return findings && expected(findings.map(({ code }) => code)) && findings;
    });
  }

  async codes(expected?: (codes: string[]) => boolean): Promise<string[]> {
    return (await this.diagnostics(expected)).map(({ code }) => code);
  }

  request(method: string, params = {}) {
    return this.editor.connection.sendRequest(method, { textDocument: { uri: this.uri }, ...params });
  }

  async hover(snippet: string): Promise<string | undefined> {
    await this.diagnostics();
    return (await this.request("textDocument/hover", { position: this.find(snippet).start }))?.contents.value;
  }

  async hints() {
    await this.diagnostics();
    const range = { start: this.content.positionAt(0), end: this.content.positionAt(this.text.length) };
    return this.request("textDocument/inlayHint", { range });
  }

  async lenses() {
    await this.diagnostics();
    return (await this.request("textDocument/codeLens")).map(({ command }) => command);
  }

  async actions(place: string | object, only?: string[]) {
    await this.diagnostics();
    const range = typeof place === "string" ? this.find(place) : place;
    return this.request("textDocument/codeAction", { range, context: { diagnostics: [], only } });
  }

  completions(snippet: string) {
    return this.request("textDocument/completion", { position: this.find(snippet).start });
  }
}
