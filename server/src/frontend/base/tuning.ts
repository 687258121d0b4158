/** The longest file that is parsed, in characters. */
export const MAX_FILE_LENGTH = 10_000_000;

/** How deeply brackets, statements and operators may nest. A chain such as `a + b + c` counts as one level. */
export const MAX_NESTING = 400;
