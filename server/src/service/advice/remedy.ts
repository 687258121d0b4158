// A remedy as edits to the text, and in words.
import type { OutlineFunction } from "../../frontend/outline";
import type { Remedy } from "../analysis";
import { type Edit, insertAbove, insertGivens, replace } from "../editor/fix";
import { textAt } from "../editor/lookup";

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
  return [...(lines.length > 0 ? [inserted] : []), ...(rewrite ? [replace(rewrite.span, rewrite.text)] : [])];
}

/** What to do, as a command: "add `@pre x > 0` above `f`". */
export function stepsOf({ annotations, above, rewrite }: Remedy, text: string, name: string): string {
  const code = (each: string): string => `\`${each.replace(/\s+/g, " ")}\``;
  const place = above ? "this statement" : name.startsWith("<") ? "the function" : code(name);
  const steps = [
    rewrite && `write ${code(rewrite.text)} for ${code(textAt(text, rewrite.span))}`,
    annotations.length > 0 && `add ${listed(annotations.map(code))} above ${place}`,
  ];
  return steps.filter(Boolean).join(", and ");
}

export function titleOf({ annotations, rewrite }: Remedy, text: string): string {
  const added = annotations.length > 0 && listed(annotations);
  if (!rewrite) return `Add ${added}`;
  return `Write ${rewrite.text} for ${textAt(text, rewrite.span)}${added ? `, and add ${added}` : ""}`;
}

export function listed(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : items[0];
}
