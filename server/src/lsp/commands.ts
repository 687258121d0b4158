// The server's commands. Each edits a document, by asking the editor to.
import * as lsp from "vscode-languageserver";
import { APPLY_COMMAND, type ApplyParams, CLAIM_COMMAND } from "./protocol";
import type { Session } from "./session";
import { fieldsOf } from "./settings";

export const COMMANDS = [CLAIM_COMMAND, APPLY_COMMAND];

type ClaimEdit = (
  place: lsp.TextDocumentPositionParams,
  token: lsp.CancellationToken,
) => Promise<lsp.WorkspaceEdit | null | undefined>;

export function serveCommands(connection: lsp.Connection, session: Session, claimEdit: ClaimEdit): void {
  async function apply(label: string, edit: lsp.WorkspaceEdit): Promise<void> {
    const { applied, failureReason } = await connection.workspace.applyEdit({ label, edit });
    if (applied) return;
    const why = failureReason ? `: ${failureReason}` : ".";
    throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, `The editor did not apply the edit${why}`);
  }

  connection.onExecuteCommand(async ({ command, arguments: [argument] = [] }, token) => {
    if (command === CLAIM_COMMAND && isPlace(argument)) {
      const edit = await claimEdit(argument, token);
      if (edit) await apply("Claim the inferred bound", edit);
    } else if (command === APPLY_COMMAND && isApplyParams(argument)) {
      const { textDocument, title, edit } = argument;
      if (session.get(textDocument.uri)?.content.version !== textDocument.version) {
        const message = "The document has changed since the action was offered.";
        throw new lsp.ResponseError(lsp.LSPErrorCodes.ContentModified, message);
      }
      await apply(title, edit);
    } else {
      const usage = `${CLAIM_COMMAND} with a position, and ${APPLY_COMMAND} as a code action gives it`;
      throw new lsp.ResponseError(lsp.ErrorCodes.InvalidParams, `Olver's commands are ${usage}.`);
    }
  });
}

function isPlace(value: unknown): value is lsp.TextDocumentPositionParams {
  const { textDocument, position } = fieldsOf(value);
  return lsp.TextDocumentIdentifier.is(textDocument ?? {}) && lsp.Position.is(position);
}

function isApplyParams(value: unknown): value is ApplyParams {
  const { textDocument, title, edit } = fieldsOf(value);
  return (
    lsp.OptionalVersionedTextDocumentIdentifier.is(textDocument ?? {}) &&
    typeof title === "string" &&
    lsp.WorkspaceEdit.is(edit)
  );
}
