import type { Stretch } from "./span";

/** `text` takes the place of the stretch. The edits of one change are in order, and do not overlap. */
export interface TextEdit extends Stretch {
  readonly text: string;
}

export function edited(text: string, edits: readonly TextEdit[]): string {
  return edits.reduceRight((all, edit) => all.slice(0, edit.start) + edit.text + all.slice(edit.end), text);
}

/** The shortest single edit that makes `after` of `before`. */
export function editBetween(before: string, after: string): TextEdit {
  const shorter = Math.min(before.length, after.length);
  const start = longest(shorter, (from, to) => before.slice(from, to) === after.slice(from, to));
  const tail = (text: string, from: number, to: number): string => text.slice(text.length - to, text.length - from);
  const kept = longest(shorter - start, (from, to) => tail(before, from, to) === tail(after, from, to));
  return { start, end: before.length - kept, text: after.slice(start, after.length - kept) };
}

/** The greatest length up to `most` over which two texts agree. Comparing slices is much faster than comparing characters. */
function longest(most: number, agree: (from: number, to: number) => boolean): number {
  let [low, high] = [0, most];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (agree(low, middle)) low = middle;
    else high = middle - 1;
  }
  return low;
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
