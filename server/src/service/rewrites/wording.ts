// A rewrite in words.
import type { CodeChange } from "../analysis";
import { listed } from "../sentences";

export function quoted(code: string): string {
  return `\`${code.replace(/\s+/g, " ").trim()}\``;
}

/** As a command: "write `Math.expm1(x)` for `e - 1`, and remove the unused `e`". `file` is the text before it. */
export function stepsOfRewrite(rewrite: Omit<CodeChange, "edits">, file: string): string {
  const { span, text, declares = [], removes = [] } = rewrite;
  const steps = [
    declares.length > 0 && `declare ${listed(declares.map(quoted))}`,
    `write ${quoted(text)} for ${quoted(file.slice(span.start, span.end))}`,
    removes.length > 0 && `remove the unused ${listed(removes.map(quoted))}`,
  ];
  return steps.filter(Boolean).join(", and ");
}

export function withProvisos(text: string, provisos: readonly string[]): string {
  return provisos.length > 0 ? `${text}, provided that ${listed(provisos)}` : text;
}
