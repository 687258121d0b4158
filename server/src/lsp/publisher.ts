import {
  CodeLensRefreshRequest,
  type Connection,
  MessageType,
  ShowMessageNotification,
  type ShowMessageParams,
} from "vscode-languageserver";
import { abilitiesOf } from "./abilities";
import { isSwitchedOn, toProtocol } from "./diagnostics";
import { Places } from "./places";
import { type DocumentStatus, STATUS_NOTIFICATION } from "./protocol";
import type { Shown } from "./round";
import type { OpenDocument, Session } from "./session";

/** Everything that the server tells the editor unasked. */
export class Publisher {
  abilities = abilitiesOf({}, {});
  private readonly warned = new Set<string>();

  constructor(private readonly connection: Connection) {}

  show(session: Session, document: OpenDocument, { analysis, diagnostics, settled }: Shown): void {
    const { uri, content, round } = document;
    const places = new Places(session);
    const claims = analysis.functions.flatMap((fn) => fn.claims);
    const proved = claims.filter(({ verdict }) => verdict === "proved").length;
    const status: DocumentStatus = { uri, version: content.version, settled, claims: claims.length, proved };

    send(
      this.connection.sendDiagnostics({
        uri,
        version: content.version,
        diagnostics: diagnostics
          .filter((diagnostic) => isSwitchedOn(document, diagnostic))
          .map((diagnostic) => toProtocol(document, places, this.abilities, diagnostic)),
      }),
    );
    send(this.connection.sendNotification(STATUS_NOTIFICATION, status));
    if (settled && round.refreshOwed) {
      round.refreshOwed = false;
      this.refreshDisplay();
    }
  }

  clear(uri: string): void {
    send(this.connection.sendDiagnostics({ uri, diagnostics: [] }));
  }

  /** Each warning is shown once. */
  warn(problem: string): void {
    if (this.warned.has(problem)) return;
    this.warned.add(problem);
    const message: ShowMessageParams = { type: MessageType.Warning, message: `Olver: ${problem}` };
    send(this.connection.sendNotification(ShowMessageNotification.type, message));
  }

  log(message: string): void {
    this.connection.console.error(message);
  }

  private refreshDisplay(): void {
    if (this.abilities.refreshHints) send(this.connection.languages.inlayHint.refresh());
    if (this.abilities.refreshLenses) send(this.connection.sendRequest(CodeLensRefreshRequest.type));
  }
}

/** A message that cannot be delivered has nobody left to tell. */
export function send(delivery: Promise<unknown>): void {
  delivery.catch(() => undefined);
}
