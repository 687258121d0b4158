import { setTimeout as delay } from "node:timers/promises";
import type { Hover, HoverParams } from "vscode-languageserver";
import { mentionsAnnotation } from "../annotations/mentions";
import type { FunctionAnalysis } from "../service/analysis";
import { annotationAt, covers, factAt } from "../service/editor/lookup";
import { helpAt } from "../service/editor/vocabulary";
import type { Stretch } from "../text/span";
import { describeClaim, describeValue } from "./hover-text";
import { markup } from "./markup";
import { rangeOf } from "./places";
import type { Request } from "./request";
import { HOVER_PATIENCE_MS } from "./tuning";

const OPERATOR = /[-+*/%]/;

export async function hover(request: Request, { position }: HoverParams): Promise<Hover | null> {
  const { document, text, places } = request;
  const offset = document.content.offsetAt(position);
  // Most files have no annotation, and most hovers in them need no parse.
  if (document.excluded || !(OPERATOR.test(text.charAt(offset)) || mentionsAnnotation(text))) return null;

  const fn = await bestFunctionAt(request, offset);
  request.checkDisk();
  if (request.stale()) return null;
  const fact = fn && factAt(fn, offset);
  const value = fact && describeValue(fn, fact, places);
  const answer = (stretch: Stretch, paragraphs: (string | undefined)[]): Hover => ({
    range: rangeOf(document.content, stretch),
    contents: markup(request.abilities.hoverFormat, paragraphs.filter(Boolean).join("\n\n")),
  });

  const outline = request.outline();
  const annotation = outline && annotationAt(outline, offset);
  if (!annotation || !covers(annotation.span, offset)) return fact ? answer(fact.span, [value]) : null;
  const settled = request.settledFunctionAt(offset);
  const claims = (settled ?? fn)?.claims.filter(({ span }) => covers(span, offset)) ?? [];
  const verdicts = claims.map((claim) => describeClaim(claim, settled !== undefined));
  const paragraphs = [helpAt(text, annotation, offset, verdicts.length > 0), ...verdicts];
  return answer(annotation.span, fact?.kind === "annotation" ? [...paragraphs, value] : paragraphs);
}

/** Refined if that can be had in a moment. A hover never waits in line behind other refinement. */
async function bestFunctionAt(request: Request, offset: number): Promise<FunctionAnalysis | undefined> {
  const { session, document, round } = request;
  const mayRefine = session.background.idle && round.settled;
  const refined =
    mayRefine &&
    (await Promise.race([
      session.background.call(request.stale, "functionAt", document.path, offset, round.fullWithFacts),
      delay(HOVER_PATIENCE_MS, undefined, { ref: false }),
    ]));
  return refined || (request.stale() ? undefined : request.quickFunctionAt(offset));
}
