import type { Stretch } from "./span";

/** `text` takes the place of the stretch. The edits of one change are in order, and do not overlap. */
export interface TextEdit extends Stretch {
  readonly text: string;
}

export function edited(text: string, edits: readonly TextEdit[]): string {
  return edits.reduceRight((all, edit) => all.slice(0, edit.start) + edit.text + all.slice(edit.end), text);
}

/** Where a stretch has gone. One that an edit touches takes in all of its new text. */
export function movedBy<Place extends Stretch>(edits: readonly TextEdit[], place: Place): Place {
  return edits.reduceRight((moving, { start, end, text }) => {
    const shift = text.length - (end - start);
    if (end <= moving.start) return { ...moving, start: moving.start + shift, end: moving.end + shift };
    if (start >= moving.end) return moving;
    return { ...moving, start: Math.min(start, moving.start), end: Math.max(end, moving.end) + shift };
  }, place);
}
