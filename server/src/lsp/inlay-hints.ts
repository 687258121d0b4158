import type { InlayHint, InlayHintParams } from "vscode-languageserver";
import { isExact, valueLabel } from "../service/editor/telling-bound";
import { touches } from "../text/span";
import { describeValue } from "./hover-text";
import { markup } from "./markup";
import { stretchOf } from "./places";
import type { Request } from "./request";

/** The bound after each declaration in the annotated functions that are in view. */
export async function inlayHints(request: Request, { range }: InlayHintParams): Promise<InlayHint[]> {
  const { session, document, round, places } = request;
  const shown = document.settings.inlayHints ? await round.resultsToDisplay() : undefined;
  if (!shown?.analysis.functions.length) return [];
  const view = stretchOf(document, range);
  const variables = request.outline()?.functions.flatMap((fn) => fn.variables) ?? [];
  const ends = new Map(variables.map(({ span, declarationEnd }) => [span.start, declarationEnd]));
  const hints = new Map<number, InlayHint>();

  for (const fn of shown.analysis.functions) {
    if (!touches(fn.span, view) || request.stale()) continue;
    const at = fn.nameSpan.start;
    const declarations = shown.settled
      ? await session.background.call(request.stale, "declarations", document.path, at, round.fullWithFacts)
      : session.foreground.declarations(document.path, at, round.quick);
    for (const fact of declarations ?? []) {
      const end = ends.get(fact.span.start);
      // Counters and other exact values get none, nor does what may be a string or an object.
      if (end === undefined || isExact(fact) || fact.mayBeNoNumber) continue;
      if (!touches({ start: fact.span.start, end }, view)) continue;
      hints.set(end, {
        position: document.content.positionAt(end),
        label: valueLabel(fact) ?? "no bound",
        paddingLeft: true,
        tooltip: markup(request.abilities.hoverFormat, describeValue(fn, fact, { places, alreadyShown: [] })),
      });
    }
  }
  return [...hints.values()];
}
