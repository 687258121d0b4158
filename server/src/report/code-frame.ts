import type { Span } from "../text/span";
import { printable } from "./plain-text";
import type { Sources } from "./sources";
import { displayWidth, type Colours } from "./terminal";
import { MAX_AFTER, MAX_BEFORE, MAX_FRAME_LINES, MAX_MARKED } from "./tuning";

/** The lines that `span` covers, underlined. */
export function codeFrame(span: Span, sources: Sources, colours: Colours, paint: (text: string) => string): string[] {
  if (!sources.has(span.file)) return [];
  const lines = sources.lines(span.file);
  const { line: first, column, endLine, endColumn } = sources.region(span);
  const last = Math.min(endLine, first + MAX_FRAME_LINES - 1);
  const gutter = (label: string): string => colours.dim(`${label.padStart(Math.max(5, `${last}`.length + 2))} |`);
  const frame: string[] = [];
  for (let line = first; line <= last; line++) {
    const text = lines.lineText(line);
    const start = line === first ? column - 1 : text.length - text.trimStart().length;
    const end = Math.max(start, line === endLine ? endColumn - 1 : text.length);
    const { before, marked, after } = clip(text, start, end);
    frame.push(`${gutter(`${line}`)} ${before}${marked}${after}`.trimEnd());
    if (marked === "" && line !== first) continue;
    const underline = "^".repeat(Math.max(1, displayWidth(marked)));
    frame.push(`${gutter("")} ${" ".repeat(displayWidth(before))}${paint(underline)}`);
  }
  if (last < endLine) frame.push(`${gutter("")} …`);
  return frame;
}

function clip(text: string, start: number, end: number): Record<"before" | "marked" | "after", string> {
  const part = (from: number, to: number): string => printable(text.slice(from, to).replaceAll("\t", "  "));
  const before = start > MAX_BEFORE ? `…${part(start - MAX_BEFORE / 2, start)}` : part(0, start);
  if (end - start > MAX_MARKED) return { before, marked: `${part(start, start + MAX_MARKED)}…`, after: "" };
  const after = part(end, end + MAX_AFTER) + (text.length > end + MAX_AFTER ? "…" : "");
  return { before, marked: part(start, end), after };
}
