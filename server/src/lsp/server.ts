import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import {
  type ClientCapabilities,
  createConnection,
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  FileChangeType,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { nodeHost } from "../host/node-host";
import { SOURCE_EXTENSIONS } from "../text/source-files";
import { Background } from "./background";
import { CAPABILITIES, serveFeatures } from "./features";
import type { InitializationOptions } from "./protocol";
import { Publisher, send } from "./publisher";
import type { Abilities } from "./request";
import { type OpenDocument, Session } from "./session";
import { type EditorSettings, fieldsOf, readSettings } from "./settings";

const WATCHED = [`**/*{${SOURCE_EXTENSIONS.join(",")}}`, "**/{package,tsconfig*,jsconfig*}.json"];

/**
 * For a server that runs all day. Left to itself, V8 lets garbage reach three times the live heap on each thread, and
 * the hidden classes that it keeps for reuse make the refining thread grow with every edit.
 */
const ENGINE_FLAGS = ["--heap-growing-percent=60", "--retain-maps-for-n-gc=0"];

/** Serves the Language Server Protocol on standard input and output, until the editor says to exit or goes away. */
export function startServer(): void {
  for (const flag of ENGINE_FLAGS) setFlagsFromString(flag);
  const connection = createConnection(process.stdin, process.stdout);
  const publisher = new Publisher(connection);
  const background = new Background(join(__dirname, "worker.js"), (message) => publisher.log(message));
  const session = new Session(nodeHost, background, publisher);
  const read = (written: unknown): EditorSettings => readSettings(written, (problem) => publisher.warn(problem));
  let client: ClientCapabilities = {};
  let pushedSettings: unknown;

  /** Settings are asked for by document, as each folder of a workspace may have its own. */
  async function configure(document: OpenDocument): Promise<void> {
    const asked: unknown =
      client.workspace?.configuration &&
      (await connection.workspace.getConfiguration({ scopeUri: document.uri, section: "olver" }).catch(() => null));
    session.configure(document, read(asked || pushedSettings));
  }

  connection.onInitialize(({ capabilities, initializationOptions }) => {
    const options: InitializationOptions = fieldsOf(initializationOptions);
    client = publisher.capabilities = capabilities;
    pushedSettings = options.settings;
    serveFeatures(connection, session, abilitiesOf(capabilities, options));
    return { capabilities: CAPABILITIES, serverInfo: { name: "Olver" } };
  });
  connection.onInitialized(() => {
    if (client.workspace?.didChangeConfiguration?.dynamicRegistration) {
      send(connection.client.register(DidChangeConfigurationNotification.type, { section: "olver" }));
    }
    if (client.workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      const watchers = WATCHED.map((globPattern) => ({ globPattern }));
      send(connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }));
    }
  });
  connection.onDidChangeConfiguration(({ settings }) => {
    pushedSettings = fieldsOf(settings).olver ?? pushedSettings;
    for (const document of session.all) send(configure(document));
  });

  connection.onDidOpenTextDocument(({ textDocument: { uri, languageId, version, text } }) => {
    send(configure(session.open(TextDocument.create(uri, languageId, version, text), read(pushedSettings))));
  });
  connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
    const document = session.get(uri);
    if (!document) return;
    TextDocument.update(document.content, contentChanges, version);
    session.edited(document);
  });
  connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
    session.close(uri);
    publisher.clear(uri);
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    session.filesChanged(changes.map(({ uri, type }) => ({ uri, written: type === FileChangeType.Changed })));
  });
  connection.onShutdown(() => {
    for (const { uri } of session.all) session.close(uri);
    background.stop();
  });
  connection.listen();
}

function abilitiesOf({ workspace, textDocument }: ClientCapabilities, options: InitializationOptions): Abilities {
  return {
    explainView: options.explainView === true,
    snippetCompletions: textDocument?.completion?.completionItem?.snippetSupport === true,
    snippetEdits: workspace?.workspaceEdit?.snippetEditSupport === true,
    versionedEdits: workspace?.workspaceEdit?.documentChanges === true,
  };
}
