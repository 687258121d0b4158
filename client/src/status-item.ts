import * as vscode from "vscode";
import { type LanguageClient, State } from "vscode-languageclient/node";
import type { DocumentStatus } from "../../server/src/lsp/protocol";

/** The language status item: how the active file's claims stand, or that the server is down. */
export class StatusItem implements vscode.Disposable {
  private readonly item: vscode.LanguageStatusItem;
  private readonly statuses = new Map<string, DocumentStatus>();
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly client: LanguageClient,
    documents: vscode.DocumentSelector,
    onStatus: vscode.Event<DocumentStatus>,
  ) {
    this.item = vscode.languages.createLanguageStatusItem("olver.status", documents);
    this.item.name = "Olver";
    this.item.text = "Olver";
    this.subscriptions = vscode.Disposable.from(
      this.item,
      onStatus((status) => {
        this.statuses.set(status.uri, status);
        this.update();
      }),
      client.onDidChangeState(() => {
        this.statuses.clear();
        this.update();
      }),
      vscode.window.onDidChangeActiveTextEditor(() => this.update()),
      vscode.workspace.onDidCloseTextDocument((document) => this.statuses.delete(document.uri.toString())),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private update(): void {
    const { item } = this;
    if (this.client.state === State.Stopped || this.client.state === State.StartFailed) {
      item.detail = "the server is not running";
      item.busy = false;
      item.severity = vscode.LanguageStatusSeverity.Error;
      item.command = { title: "Restart", command: "olver.restart" };
      return;
    }
    const status = this.statuses.get(vscode.window.activeTextEditor?.document.uri.toString() ?? "");
    item.detail = describe(status);
    item.busy = status?.settled === false;
    item.severity = vscode.LanguageStatusSeverity.Information;
    item.command = { title: "Show Log", command: "olver.showLog" };
  }
}

function describe(status: DocumentStatus | undefined): string {
  if (!status?.settled) return "checking";
  const { claims, proved, findings } = status;
  const verdicts =
    claims === 0 ? "no claims in this file" : `${proved} of ${claims} ${claims === 1 ? "claim" : "claims"} proved`;
  return findings === 0 ? verdicts : `${findings} ${findings === 1 ? "finding" : "findings"}; ${verdicts}`;
}
