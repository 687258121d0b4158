const WORD = /[\p{ID_Continue}$]+/gu;

/** All that may be a name, in code, strings and comments alike. */
export function wordsIn(text: string): string[] {
  return text.match(WORD) ?? [];
}
