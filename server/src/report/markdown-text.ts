// Puts the user's text into Markdown so that it stays text.
import { oneLine, splitCode } from "./plain-text";

/** For use within a line or a table cell. */
export function markdownText(text: string): string {
  return oneLine(text)
    .replace(/[\\`*_[\]<>|~&$!#@]|:(?! )/g, "\\$&")
    .replace(/(?:^[-+=]|(?<=^\d+)[.)])(?=[-\s]|$)/, "\\$&")
    .replace(/\b(www)\./gi, "$1\\.");
}

/** A code span. In a table cell, where `|` would end the cell even inside code, pass `inTable`. */
export function markdownCode(text: string, inTable = false): string {
  const line = oneLine(text);
  if (line === "") return "";
  const longestRun = (line.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
  const fence = "`".repeat(longestRun + 1);
  const padding = longestRun > 0 ? " " : "";
  return fence + padding + (inTable ? line.replaceAll("|", "\\|") : line) + padding + fence;
}

/** A diagnostic's message: plain text, with code between backticks. */
export function markdownMessage(message: string, inTable = false): string {
  return splitCode(oneLine(message))
    .map(({ text, code }) => (code ? markdownCode(text, inTable) : text.replace(/\S(?:.*\S)?/, markdownText)))
    .join("");
}

/** What a reader would see of the Markdown that Olver writes, which has only escapes, code, bold and line breaks. */
export function markdownAsText(markdown: string): string {
  return markdown.replace(
    /\\([^\w\s]|_)|(`+)(?!`)(.*?[^`])\2(?!`)|\*\*| {2}(?=\n)/g,
    (_, escaped?: string, _fence?: string, code?: string) => escaped ?? code?.replace(/^ (.*) $/, "$1") ?? "",
  );
}
