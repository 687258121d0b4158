import { explainHtml } from "../report/explain-html";
import { oneLine } from "../report/plain-text";
import { Sources } from "../report/sources";
import { baseName } from "../text/paths";
import { stretchOf } from "./places";
import { type ExplainPage, type ExplainParams, REVEAL_COMMAND } from "./protocol";
import type { Request } from "./request";

export async function explainPage(request: Request, { range }: ExplainParams): Promise<ExplainPage | null> {
  const { session, document, round, places } = request;
  const selection = stretchOf(document, range);
  const at = selection.start === selection.end ? selection.start : selection;
  const explanation = await session.background.call(request.stale, "explain", document.path, at, round.full);
  request.checkDisk();
  if (!explanation) return null;

  const html = explainHtml(
    explanation,
    new Sources((file) => places.file(file)?.getText(), baseName),
    (span) => `command:${REVEAL_COMMAND}?${encodeURIComponent(JSON.stringify([places.locate(span)]))}`,
  );
  return { title: `Olver: ${oneLine(explanation.function)}`, html };
}
