import { type InlayHint, type InlayHintParams, MarkupKind } from "vscode-languageserver";
import type { Fact } from "../service/analysis";
import { touches } from "../service/editor/lookup";
import { describeValue } from "./hover-text";
import { Places, stretchOf } from "./places";
import type { Request } from "./request";

/** The bound after each declaration in the annotated functions that are in view. */
export async function inlayHints(request: Request, { range }: InlayHintParams): Promise<InlayHint[]> {
  const { session, document, round } = request;
  const shown = document.settings.inlayHints ? await round.resultsToDisplay() : undefined;
  const view = stretchOf(document, range);
  const places = new Places(session);
  const hints = new Map<number, InlayHint>();

  for (const fn of shown?.analysis.functions ?? []) {
    if (!touches(fn.span, view) || request.stale()) continue;
    const at = fn.nameSpan.start;
    const declarations = shown!.settled
      ? await session.background.call(request.stale, "declarations", document.path, at, round.full)
      : session.foreground.declarations(document.path, at, round.quick);
    for (const fact of declarations ?? []) {
      const label = labelOf(fact);
      if (label === undefined || !touches(fact.span, view)) continue;
      hints.set(fact.span.end, {
        position: document.content.positionAt(fact.span.end),
        label,
        paddingLeft: true,
        tooltip: { kind: MarkupKind.Markdown, value: describeValue(fn, fact, places) },
      });
    }
  }
  return [...hints.values()];
}

/** Counters and other exact values get none. */
function labelOf({ rp, ap }: Fact): string | undefined {
  if (rp?.bound === 0 || ap?.bound === 0) return undefined;
  return rp ? `rp ≤ ${rp.text}` : ap ? `ap ≤ ${ap.text}` : "no bound";
}
