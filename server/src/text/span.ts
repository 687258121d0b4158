/** Part of a text, in UTF-16 offsets; `end` is exclusive. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

export interface Span extends Stretch {
  readonly file: string;
}

/** The `file` of code that Olver itself supplies, such as `Array.prototype.map`. */
export const BUILT_IN_FILE = "<built-in>";

export function encloses(outer: Span, inner: Span): boolean {
  return outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;
}

/** Equal for spans that are the same. */
export function spanKey({ file, start, end }: Span): string {
  return `${file} ${start} ${end}`;
}

export function sameSpan(a: Span, b: Span): boolean {
  return a.file === b.file && a.start === b.start && a.end === b.end;
}

/** As a cursor touches a word: at either end too. */
export function touches({ start, end }: Stretch, at: Stretch | number): boolean {
  return typeof at === "number" ? start <= at && at <= end : start <= at.end && at.start <= end;
}
