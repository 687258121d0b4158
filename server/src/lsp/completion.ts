import * as lsp from "vscode-languageserver";
import { completionAt, type Suggestion } from "../service/editor/completion";
import { snippetOf } from "./edits";
import { markup } from "./markup";
import { rangeOf } from "./places";
import type { Request } from "./request";

const KINDS: Record<Suggestion["kind"], lsp.CompletionItemKind> = {
  tag: lsp.CompletionItemKind.Snippet,
  keyword: lsp.CompletionItemKind.Keyword,
  variable: lsp.CompletionItemKind.Variable,
  bound: lsp.CompletionItemKind.Value,
};

export function completions(request: Request, { position }: lsp.CompletionParams): lsp.CompletionItem[] {
  const { document, text, abilities } = request;
  const offset = document.content.offsetAt(position);
  const context = {
    text,
    outline: () => request.outline(),
    typeAt: (at: number) => request.typeAt(at),
    analysisAt: (at: number) => request.quickFunctionAt(at),
  };
  const completion = document.excluded ? undefined : completionAt(context, offset);
  if (!completion) return [];

  const range = rangeOf(document.content, { start: completion.start, end: offset });
  return completion.suggestions.map(({ label, kind, pieces, summary, help }, index) => {
    const snippet = abilities.snippetCompletions && pieces && snippetOf(pieces);
    return {
      label,
      kind: KINDS[kind],
      sortText: String(index).padStart(4, "0"),
      detail: summary,
      labelDetails: abilities.labelDetails ? { description: summary } : undefined,
      documentation: markup(abilities.completionFormat, help),
      insertTextFormat: snippet ? lsp.InsertTextFormat.Snippet : lsp.InsertTextFormat.PlainText,
      textEdit: { range, newText: snippet || label },
    };
  });
}
