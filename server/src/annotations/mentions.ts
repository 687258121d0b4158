/** The source of a pattern for any tag. Match it without regard to case. */
export const TAG = String.raw`(?<![\w@.])(?:@(rp|ap|backward|decimal|pre|assume|model)|olver-ignore)(?![\w/@-])`;

const ANY_TAG = new RegExp(TAG, "i");

/** Whether `text` may hold an annotation. It is never wrong to skip a file for which this is false. */
export function mentionsAnnotation(text: string): boolean {
  return ANY_TAG.test(text);
}
