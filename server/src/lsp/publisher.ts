import { CodeLensRefreshRequest, type Connection, MessageType, ShowMessageNotification } from "vscode-languageserver";
import { abilitiesOf } from "./abilities";
import { toProtocol } from "./diagnostics";
import { markToProtocol, visibleMarks } from "./findings";
import { Places } from "./places";
import { type DocumentStatus, STATUS_NOTIFICATION } from "./protocol";
import type { OpenDocument, Session } from "./session";

/** Everything that the server tells the editor unasked. */
export class Publisher {
  abilities = abilitiesOf({}, {});
  private readonly warned = new Set<string>();

  constructor(private readonly connection: Connection) {}

  /** Sends the latest results of the document's round. */
  show(session: Session, document: OpenDocument): void {
    const { uri, content, round } = document;
    const { diagnostics, settled } = round.shown!;
    const places = new Places(session);
    const converted = [
      ...diagnostics.map((diagnostic) => toProtocol(document, places, this.abilities, diagnostic)),
      ...visibleMarks(document).map((mark) => markToProtocol(document, places, this.abilities, mark)),
    ];

    send(this.connection.sendDiagnostics({ uri, version: content.version, diagnostics: converted }));
    this.showStatus(document);
    if (!settled || !round.refreshOwed) return;
    round.refreshOwed = false;
    if (this.abilities.refreshHints) send(this.connection.languages.inlayHint.refresh());
    if (this.abilities.refreshLenses) send(this.connection.sendRequest(CodeLensRefreshRequest.type));
  }

  showStatus(document: OpenDocument): void {
    const { uri, content, round } = document;
    const { analysis, settled } = round.shown!;
    const claims = analysis.functions.flatMap((fn) => fn.claims);
    const status: DocumentStatus = {
      uri,
      version: content.version,
      settled,
      scanned: settled && round.scanned,
      findings: visibleMarks(document).length,
      claims: claims.length,
      proved: claims.filter(({ verdict }) => verdict === "proved").length,
    };
    send(this.connection.sendNotification(STATUS_NOTIFICATION, status));
  }

  clear(uri: string): void {
    send(this.connection.sendDiagnostics({ uri, diagnostics: [] }));
  }

  /** Each warning is shown once. */
  warn(problem: string): void {
    if (this.warned.has(problem)) return;
    this.warned.add(problem);
    const message = { type: MessageType.Warning, message: `Olver: ${problem}` } as const;
    send(this.connection.sendNotification(ShowMessageNotification.type, message));
  }

  log(message: string): void {
    this.connection.console.error(message);
  }
}

/** A message that cannot be delivered has nobody left to tell. */
export function send(delivery: Promise<unknown>): void {
  delivery.catch(() => undefined);
}
