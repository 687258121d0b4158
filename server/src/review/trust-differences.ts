// Changes to what a proof takes on trust: preconditions, assumptions and silenced diagnostics.
import type { Written } from "../service/analysis";
import type { Difference, Located } from "./change";
import { pairOff } from "./pair-off";

export function trustDifferences(before: Located | undefined, after: Located): Difference[] {
  const oldIgnores = before?.fn.ignores ?? [];
  return [
    ...(before?.fn.annotated && after.fn.annotated ? preconditionDifferences(before, after) : []),
    ...notIn(before?.fn.assumptions ?? [], after.fn.assumptions, spelling).map(({ text }): Difference => ({
      kind: "assumption-added",
      before: null,
      after: text,
    })),
    ...notIn(oldIgnores, after.fn.ignores, ({ code }) => code).map(({ code, reason }): Difference => ({
      kind: "ignore-added",
      before: null,
      after: code,
      reason,
    })),
  ];
}

function preconditionDifferences(before: Located, after: Located): Difference[] {
  const [old, current] = [preconditionsOf(before), preconditionsOf(after)];
  const [gone, added] = [notIn(current, old, spelling), notIn(old, current, spelling)];
  if (gone.length + added.length === 0) return [];
  const joined = (list: Text[]): string | null => list.map(({ text }) => text).join("; ") || null;
  const files = new Set([...gone, ...added].flatMap(({ inheritedFrom }) => inheritedFrom?.file ?? []));
  const typesIn = files.size > 0 ? [...files].sort() : undefined;
  return [{ kind: "precondition-changed", before: joined(gone), after: joined(added), typesIn }];
}

type Text = Pick<Written, "text" | "inheritedFrom">;

/** A project's settings narrow or widen a proof just as an annotation does. */
function preconditionsOf({ fn, file }: Located): Text[] {
  const { range, mathUlps } = file.settings;
  const usesMath = [...fn.claims, ...fn.results.flatMap(({ rp, ap }) => [rp, ap])].some((bound) =>
    bound?.assumes.includes("math-accuracy"),
  );
  return [
    ...fn.preconditions,
    ...(range ? [{ text: `olver.range: [${range.join(", ")}]` }] : []),
    ...(mathUlps && usesMath ? [{ text: `olver.mathUlps: ${mathUlps}` }] : []),
  ];
}

function spelling({ text }: Text): string {
  return text.replace(/\s+/g, "");
}

/** Those of `items` that `others` lacks, counting repeats; equal text is paired off first. */
function notIn<T extends Text>(others: T[], items: T[], keyOf: (item: T) => string): T[] {
  const partners = pairOff(items, others, (item) => `${keyOf(item)}\0${item.text}`, keyOf);
  return items.filter((item) => !partners.has(item));
}
