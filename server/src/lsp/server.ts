import * as lsp from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { tuneForServer } from "../host/engine";
import { abilitiesOf } from "./abilities";
import { serveFeatures, serverCapabilities } from "./features";
import { enforceLifecycle } from "./lifecycle";
import type { InitializationOptions } from "./protocol";
import { Publisher, send } from "./publisher";
import { type OpenDocument, Session } from "./session";
import { type EditorSettings, fieldsOf, readSettings } from "./settings";
import { ImmediateWriter } from "./writer";

/** Serves the Language Server Protocol on standard input and output, until the editor says to exit or goes away. */
export function startServer(): void {
  tuneForServer();
  const connection = connect();
  const publisher = new Publisher(connection);
  const session = new Session(publisher);
  const read = (written: unknown): EditorSettings => readSettings(written, (problem) => publisher.warn(problem));
  let client: lsp.ClientCapabilities = {};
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
    client = fieldsOf(capabilities);
    const abilities = (publisher.abilities = abilitiesOf(client, options));
    pushedSettings = options.settings;
    serveFeatures(connection, session, abilities);
    return { capabilities: serverCapabilities(abilities), serverInfo: { name: "Olver" } };
  });
  connection.onInitialized(() => {
    if (client.workspace?.didChangeConfiguration?.dynamicRegistration) {
      send(connection.client.register(lsp.DidChangeConfigurationNotification.type, { section: "olver" }));
    }
    if (client.workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      // A folder or a link can have any name, and so can a configuration that another extends.
      const watchers = [{ globPattern: "**/*" }];
      send(connection.client.register(lsp.DidChangeWatchedFilesNotification.type, { watchers }));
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
    session.edit(document, contentChanges, version);
  });
  connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
    session.close(uri);
    publisher.clear(uri);
  });
  connection.onDidChangeWatchedFiles(() => session.disk.poll());
  connection.onShutdown(() => {
    for (const { uri } of session.all) session.close(uri);
    for (const thread of session.threads) thread.stop();
  });
  connection.listen();
}

function connect(): lsp.Connection {
  const writer = new ImmediateWriter(process.stdout);
  // Given the stream itself, the library ends the process when the editor closes it. Its types omit this pairing.
  const input = process.stdin as unknown as lsp.MessageReader;
  return lsp.createConnection(input, writer, { messageStrategy: enforceLifecycle(writer) });
}
