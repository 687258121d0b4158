const TAG = /(?<![\w@.])(?:@(?:rp|ap|pre|assume|model)(?![\w/@-])|olver-ignore\b)/i;

/** Whether `text` may hold an annotation. It is never wrong to skip a file for which this is false. */
export function mentionsAnnotation(text: string): boolean {
  return TAG.test(text);
}
