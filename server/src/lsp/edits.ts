// Edits in the protocol's terms. Blanks become tab stops where the editor has them.
import type { WorkspaceEdit } from "vscode-languageserver";
import { type Edit, type Piece, plainText } from "../service/editor/fix";
import { rangeOf } from "./places";
import type { Request } from "./request";

export function snippetOf(pieces: readonly Piece[]): string {
  const escaped = (text: string): string => text.replace(/[$}\\]/g, "\\$&");
  let stops = 0;
  return pieces
    .map((piece) => (typeof piece === "string" ? escaped(piece) : `\${${++stops}:${escaped(piece.blank)}}`))
    .join("");
}

export function workspaceEdit({ document, abilities }: Request, edits: Edit[]): WorkspaceEdit {
  const { uri, content } = document;
  const plain = edits.map((edit) => ({ range: rangeOf(content, edit), newText: plainText(edit.pieces) }));
  if (!abilities.versionedEdits) return { changes: { [uri]: plain } };

  const withBlanks = edits.map(({ pieces }, index) =>
    abilities.snippetEdits && pieces.some((piece) => typeof piece !== "string")
      ? { range: plain[index].range, snippet: { kind: "snippet" as const, value: snippetOf(pieces) } }
      : plain[index],
  );
  return { documentChanges: [{ textDocument: { uri, version: content.version }, edits: withBlanks }] };
}
