import type { Location } from "vscode-languageserver";
import { explainHtml } from "../report/explain-html";
import { oneLine } from "../report/plain-text";
import type { Position } from "../text/lines";
import { baseName } from "../text/paths";
import { uriOfFile } from "./paths";
import { Places, stretchOf } from "./places";
import { type ExplainPage, type ExplainParams, REVEAL_COMMAND } from "./protocol";
import type { Request } from "./request";

export async function explainPage(request: Request, { range }: ExplainParams): Promise<ExplainPage | null> {
  const { session, document, round } = request;
  const selection = stretchOf(document, range);
  const at = selection.start === selection.end ? selection.start : selection;
  const explanation = await session.background.call(request.stale, "explain", document.path, at, round.full);
  request.checkDisk();
  if (!explanation) return null;

  const places = new Places(session);
  const html = explainHtml(explanation, {
    textOf: (file) => places.file(file)?.getText(),
    displayPath: baseName,
    linkTo: (file, start, end) => {
      const uri = places.file(file)?.uri ?? uriOfFile(file);
      const location: Location = { uri, range: { start: fromZero(start), end: fromZero(end) } };
      return `command:${REVEAL_COMMAND}?${encodeURIComponent(JSON.stringify([location]))}`;
    },
  });
  return { title: `Olver: ${oneLine(explanation.function)}`, html };
}

function fromZero({ line, column }: Position): { line: number; character: number } {
  return { line: line - 1, character: column - 1 };
}
