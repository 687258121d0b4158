// Editors rename a variable in code, not in comments. These fixes carry the new name over to the annotations.
import type { Outline, OutlineFunction } from "../../frontend/outline";
import { sameSpan } from "../../text/span";
import type { Diagnostic } from "../analysis";
import { MAX_RENAME_GUESSES } from "../tuning";
import { type Fix, replace } from "./fix";

/** `earlier` gives the outline from when the annotations were last in order, if there was such a time. */
export function renameFixes(
  outline: Outline,
  earlier: () => Outline | undefined,
  diagnostic: Diagnostic,
  diagnostics: Diagnostic[],
): Fix[] {
  if (diagnostic.code !== "annotation") return [];
  for (const fn of outline.functions) {
    const mentions = fn.annotations.flatMap(({ names }) => names);
    const orphan = mentions.find(({ span }) => sameSpan(span, diagnostic.span))?.name;
    if (orphan === undefined || fn.parameters.some(({ name }) => name === orphan)) continue;

    const spans = mentions.filter(({ name }) => name === orphan).map(({ span }) => span);
    const mends = diagnostics.filter((other) => spans.some((span) => sameSpan(span, other.span)));
    const renamed = successor(orphan, fn, earlier());
    const unmentioned = fn.parameters.map(({ name }) => name).filter((name) => !mentions.some((m) => m.name === name));
    return (renamed === undefined ? unmentioned.slice(0, MAX_RENAME_GUESSES) : [renamed]).map((name) => ({
      title: `Rename ${orphan} to ${name} in the annotations of ${fn.name}`,
      edits: spans.map((span) => replace(span, name)),
      mends,
      preferred: renamed !== undefined,
    }));
  }
  return [];
}

/** The new name that stands in the place where `orphan` was declared. */
function successor(orphan: string, fn: OutlineFunction, earlier: Outline | undefined): string | undefined {
  for (const before of earlier?.functions ?? []) {
    if (before.name !== fn.name) continue;
    for (const list of ["parameters", "variables"] as const) {
      const names = before[list].map(({ name }) => name);
      const now = fn[list][names.indexOf(orphan)]?.name;
      if (now !== undefined && names.length === fn[list].length && !names.includes(now)) return now;
    }
  }
  return undefined;
}
