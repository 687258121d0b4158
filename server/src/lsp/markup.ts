import { type MarkupContent, MarkupKind } from "vscode-languageserver";
import { markdownAsText } from "../report/markdown-text";

export function markup(kind: MarkupKind, markdown: string): MarkupContent {
  return { kind, value: kind === MarkupKind.Markdown ? markdown : markdownAsText(markdown) };
}
