// The requests that the server answers.
import * as lsp from "vscode-languageserver";
import type { Abilities } from "./abilities";
import { ACTION_KINDS, claimEdit, codeActions } from "./code-actions";
import { codeLenses } from "./code-lenses";
import { COMMANDS, serveCommands } from "./commands";
import { completions } from "./completion";
import { explainPage } from "./explain";
import { hover } from "./hover";
import { inlayHints } from "./inlay-hints";
import { EXPLAIN_REQUEST } from "./protocol";
import { Request } from "./request";
import type { Session } from "./session";

export function serverCapabilities({ literalActions, applyEdit }: Abilities): lsp.ServerCapabilities {
  return {
    textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental },
    hoverProvider: true,
    inlayHintProvider: true,
    codeLensProvider: { resolveProvider: false },
    codeActionProvider: literalActions ? { codeActionKinds: ACTION_KINDS } : applyEdit,
    // Editors suggest nothing in a comment unless a character asks for it.
    completionProvider: { triggerCharacters: ["@", " "] },
    executeCommandProvider: applyEdit ? { commands: COMMANDS } : undefined,
  };
}

export function serveFeatures(connection: lsp.Connection, session: Session, abilities: Abilities): void {
  /** Answers for the version of the text that was asked about, or not at all. */
  function handler<Params extends { textDocument: lsp.TextDocumentIdentifier }, Answer>(
    feature: (request: Request, params: Params) => Answer | Promise<Answer>,
  ) {
    return async (params: Params, token: lsp.CancellationToken): Promise<Answer | null> => {
      const document = session.get(params.textDocument.uri);
      if (!document) return null;
      const { version } = document.content;
      // When something else changes, such as a callee or a setting, the question still stands.
      while (session.get(document.uri) === document && document.content.version === version) {
        const request = new Request(session, document, abilities, token);
        const answer = await feature(request, params);
        if (token.isCancellationRequested)
          throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestCancelled, "Cancelled.");
        if (!request.stale()) return answer;
      }
      throw new lsp.ResponseError(lsp.LSPErrorCodes.ContentModified, "The document has changed.");
    };
  }

  connection.onHover(handler(hover));
  connection.languages.inlayHint.on(handler(inlayHints));
  connection.onCodeLens(handler(codeLenses));
  connection.onCodeAction(handler(codeActions));
  connection.onCompletion(handler(completions));
  connection.onRequest(EXPLAIN_REQUEST, handler(explainPage));
  if (abilities.applyEdit) serveCommands(connection, session, handler(claimEdit));
}
