// A remedy as edits to the text, and in words.
import type { OutlineFunction } from "../../frontend/outline";
import type { Remedy } from "../analysis";
import { type Edit, insertAbove, insertGivens, replace } from "../editor/fix";
import { textAt } from "../editor/lookup";
import { quoted, stepsOfRewrite } from "../rewrites/wording";
import { listed } from "../sentences";

export function adding(...annotations: string[]): Remedy {
  return { annotations };
}

export function preconditions(conditions: readonly string[]): string[] {
  return conditions.map((condition) => `@pre ${condition}`);
}

/** The one condition that it comes to, if it only adds `@pre`s. */
export function conditionOf({ annotations, rewrite }: Remedy): string | undefined {
  const isPlain = !rewrite && annotations.every((annotation) => annotation.startsWith("@pre "));
  return isPlain ? annotations.map((annotation) => annotation.slice("@pre ".length)).join(" && ") : undefined;
}

/** In the order of the text. */
export function editsOf({ annotations, above, rewrite }: Remedy, text: string, fn: OutlineFunction): Edit[] {
  const lines = annotations.map((annotation) => [annotation]);
  const inserted = above ? insertAbove(text, above.start, lines) : insertGivens(text, fn, lines);
  const changes = rewrite ? (rewrite.edits ?? [rewrite]) : [];
  return [...(lines.length > 0 ? [inserted] : []), ...changes.map((change) => replace(change.span, change.text))];
}

/** What to do, as a command: "add `@pre x > 0` above `f`". */
export function stepsOf({ annotations, above, rewrite }: Remedy, text: string, name: string): string {
  const place = above ? "this statement" : name.startsWith("<") ? "the function" : quoted(name);
  const steps = [
    rewrite && stepsOfRewrite(rewrite, text),
    annotations.length > 0 && `add ${listed(annotations.map(quoted))} above ${place}`,
  ];
  return steps.filter(Boolean).join(", and ");
}

export function titleOf({ annotations, rewrite }: Remedy, text: string): string {
  const added = annotations.length > 0 && listed(annotations);
  if (!rewrite) return `Add ${added}`;
  return `Write ${rewrite.text} for ${textAt(text, rewrite.span)}${added ? `, and add ${added}` : ""}`;
}
