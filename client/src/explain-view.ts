import * as vscode from "vscode";
import type { LanguageClient, Location } from "vscode-languageclient/node";
import {
  type DocumentStatus,
  EXPLAIN_COMMAND,
  EXPLAIN_REQUEST,
  type ExplainPage,
  type ExplainParams,
  REVEAL_COMMAND,
} from "../../server/src/lsp/protocol";

const REFRESH_DELAY_MS = 500;
const OUT_OF_DATE =
  '<p class="loss"><b>Out of date.</b> The code has changed, and there is now nothing to explain here.</p>';

/** What the view explains, in offsets, which are moved along as the text is edited. */
interface Subject {
  document: vscode.TextDocument;
  start: number;
  end: number;
}

/** One panel beside the code, with the page that the server writes. It follows changes, so it stays right. */
export class ExplainView implements vscode.Disposable {
  private panel?: vscode.WebviewPanel;
  private subject?: Subject;
  private page?: ExplainPage;
  private refreshTimer?: NodeJS.Timeout;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly client: LanguageClient,
    onStatus: vscode.Event<DocumentStatus>,
  ) {
    this.subscriptions = vscode.Disposable.from(
      vscode.commands.registerCommand(EXPLAIN_COMMAND, (argument?: unknown) => this.open(argument)),
      vscode.commands.registerCommand(REVEAL_COMMAND, (location: Location) => this.reveal(location)),
      vscode.workspace.onDidChangeTextDocument((event) => this.follow(event)),
      // A change in any file, open or not, may reach the subject through an import.
      onStatus(({ settled }) => settled && this.refreshSoon()),
    );
  }

  dispose(): void {
    clearTimeout(this.refreshTimer);
    this.panel?.dispose();
    this.subscriptions.dispose();
  }

  private async open(argument: unknown): Promise<void> {
    const subject = await this.subjectOf(argument);
    const progress = { location: vscode.ProgressLocation.Window, title: "Olver: explaining" };
    const page = subject && (await vscode.window.withProgress(progress, () => this.requestPage(subject)));
    if (!page) {
      void vscode.window.showInformationMessage("Put the cursor on a number, or on a function that returns one.");
      return;
    }
    this.subject = subject;
    this.panel ??= this.createPanel();
    this.show(page);
    this.panel.reveal(undefined, true);
  }

  /** A lens or a hover names a place; the palette and the context menu mean the selection. */
  private async subjectOf(argument: unknown): Promise<Subject | undefined> {
    let document = vscode.window.activeTextEditor?.document;
    let range: vscode.Range | undefined = vscode.window.activeTextEditor?.selection;
    if (isExplainParams(argument)) {
      document = await vscode.workspace.openTextDocument(vscode.Uri.parse(argument.textDocument.uri));
      range = this.client.protocol2CodeConverter.asRange(argument.range);
    }
    return document && range && { document, start: document.offsetAt(range.start), end: document.offsetAt(range.end) };
  }

  private requestPage({ document, start, end }: Subject): Promise<ExplainPage | null> {
    const params: ExplainParams = {
      textDocument: { uri: document.uri.toString() },
      range: this.client.code2ProtocolConverter.asRange(
        new vscode.Range(document.positionAt(start), document.positionAt(end)),
      ),
    };
    return this.client.sendRequest(EXPLAIN_REQUEST, params);
  }

  private createPanel(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel(
      "olver.explain",
      "Olver",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: false, enableCommandUris: [REVEAL_COMMAND], localResourceRoots: [] },
    );
    panel.onDidChangeViewState(() => this.refreshSoon());
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.subject = undefined;
    });
    return panel;
  }

  private show(page: ExplainPage): void {
    if (!this.panel) return;
    this.page = page;
    this.panel.title = page.title;
    this.panel.webview.html = page.html;
  }

  private follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const { subject } = this;
    if (subject?.document !== document || contentChanges.length === 0) return;
    for (const change of contentChanges) {
      subject.start = moved(subject.start, change);
      subject.end = moved(subject.end, change);
    }
    this.refreshSoon();
  }

  private refreshSoon(): void {
    const { subject } = this;
    clearTimeout(this.refreshTimer);
    if (subject && this.panel?.visible)
      this.refreshTimer = setTimeout(() => void this.refresh(subject), REFRESH_DELAY_MS);
  }

  /** Half-typed code may have nothing to explain; the last page then stays, under a notice. */
  private async refresh(subject: Subject): Promise<void> {
    // A request fails if the text changes meanwhile, and another follows.
    const page = await this.requestPage(subject).catch(() => undefined);
    if (page === undefined || this.subject !== subject) return;
    if (page) this.show(page);
    else if (this.panel && this.page)
      this.panel.webview.html = this.page.html.replace("<main>", `<main>${OUT_OF_DATE}`);
  }

  private async reveal(location: Location): Promise<void> {
    const uri = vscode.Uri.parse(location.uri);
    const visible = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri.toString());
    await vscode.window.showTextDocument(uri, {
      viewColumn: visible?.viewColumn ?? vscode.ViewColumn.One,
      selection: this.client.protocol2CodeConverter.asRange(location.range),
    });
  }
}

function isExplainParams(argument: unknown): argument is ExplainParams {
  return typeof argument === "object" && argument !== null && "textDocument" in argument;
}

function moved(offset: number, { rangeOffset, rangeLength, text }: vscode.TextDocumentContentChangeEvent): number {
  if (offset < rangeOffset) return offset;
  return offset < rangeOffset + rangeLength ? rangeOffset : offset + text.length - rangeLength;
}
