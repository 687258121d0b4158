import * as vscode from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node";
import { type DocumentStatus, type InitializationOptions, STATUS_NOTIFICATION } from "../../server/src/lsp/protocol";
import { ExplainView } from "./explain-view";
import { linkToManual, registerManual } from "./manual-view";
import { StatusItem } from "./status-item";

const LANGUAGES = ["typescript", "typescriptreact", "javascript", "javascriptreact"];
const DOCUMENTS = LANGUAGES.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));

let client: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const initializationOptions: InitializationOptions = { explainView: true, diagnosticsInHover: true };
  const server = new LanguageClient(
    "olver",
    "Olver",
    { module: context.asAbsolutePath("dist/olver.js"), args: ["lsp"], transport: TransportKind.stdio },
    {
      documentSelector: DOCUMENTS,
      initializationOptions,
      middleware: {
        handleDiagnostics(uri, diagnostics, next) {
          diagnostics.forEach(linkToManual);
          next(uri, diagnostics);
        },
      },
    },
  );
  client = server;
  // The client keeps one handler for each notification, and two views follow this one.
  const statuses = new vscode.EventEmitter<DocumentStatus>();

  context.subscriptions.push(
    statuses,
    server.onNotification(STATUS_NOTIFICATION, (status: DocumentStatus) => statuses.fire(status)),
    new StatusItem(server, DOCUMENTS, statuses.event),
    new ExplainView(server, statuses.event),
    registerManual(context.extensionUri),
    vscode.commands.registerCommand("olver.restart", () => (server.isRunning() ? server.restart() : server.start())),
    vscode.commands.registerCommand("olver.showLog", () => server.outputChannel.show()),
    vscode.commands.registerCommand("olver.openSample", () => openSample(context)),
  );
  await server.start();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}

/** Opens the walkthrough's sample as an untitled file, so that trying things changes nothing on disk. */
async function openSample(context: vscode.ExtensionContext): Promise<void> {
  const bytes = await vscode.workspace.fs.readFile(
    vscode.Uri.joinPath(context.extensionUri, "client", "walkthrough", "sample.txt"),
  );
  const content = new TextDecoder().decode(bytes);
  const document = await vscode.workspace.openTextDocument({ language: "typescript", content });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
}
