import type { Stretch } from "../../text/span";

export interface TextEdit extends Stretch {
  text: string;
}

/** `text` after edits that do not overlap. */
export function mended(text: string, edits: readonly TextEdit[]): string {
  return [...edits]
    .sort((a, b) => b.start - a.start)
    .reduce((whole, edit) => whole.slice(0, edit.start) + edit.text + whole.slice(edit.end), text);
}
