// Changes to the text that an editor can offer, and where new annotations go.
import type { OutlineFunction } from "../../frontend/outline";
import type { TextEdit } from "../../text/edits";
import type { Stretch } from "../../text/span";
import type { Diagnostic } from "../analysis";
import { lineStart } from "./lookup";

/** Text, or a blank for the user to fill in, with what stands there until then. */
export type Piece = string | { blank: string };

export interface Edit extends Stretch {
  pieces: Piece[];
}

export interface Fix {
  title: string;
  /** They do not overlap. */
  edits: Edit[];
  /** The diagnostics that it clears; none for a change that is only on offer. */
  mends: Diagnostic[];
  /** Safe to apply without a look: it is almost surely what the user meant. */
  preferred?: boolean;
  /** Its one edit may fail to clear anything, so it must be tried before it is offered. */
  tentative?: boolean;
}

export function replace({ start, end }: Stretch, text: string): Edit {
  return { start, end, pieces: [text] };
}

export function textEdit({ start, end, pieces }: Edit): TextEdit {
  return { start, end, text: plainText(pieces) };
}

export function plainText(pieces: readonly Piece[]): string {
  return pieces.map((piece) => (typeof piece === "string" ? piece : piece.blank)).join("");
}

/** Puts each annotation on a line above the code at `offset`; in a comment just before it, if it starts mid-line. */
export function insertAbove(text: string, offset: number, annotations: Piece[][]): Edit {
  const start = lineStart(text, offset);
  const indent = text.slice(start, offset);
  if (indent.trim() === "") return insertLines(text, start, `${indent}// `, annotations);
  return { start: offset, end: offset, pieces: annotations.flatMap((pieces) => ["/* ", ...pieces, " */ "]) };
}

/** Puts what is given of the inputs before the function's first `@rp`, `@ap` or `@backward`, in the same kind of comment. */
export function insertGivens(text: string, fn: OutlineFunction, annotations: Piece[][]): Edit {
  const first = fn.annotations.find(
    ({ tag, span }) => (tag === "rp" || tag === "ap" || tag === "backward") && span.end <= fn.span.start,
  );
  if (first) {
    const start = lineStart(text, first.span.start);
    const prefix = text.slice(start, first.span.start);
    if (/^\s*(\/\/|\*)\s*$/.test(prefix)) return insertLines(text, start, prefix, annotations);
  }
  return insertAbove(text, fn.span.start, annotations);
}

function insertLines(text: string, at: number, prefix: string, lines: Piece[][]): Edit {
  const newline = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  return { start: at, end: at, pieces: lines.flatMap((pieces) => [prefix, ...pieces, newline]) };
}
