// The limits on reading annotations. Each bounds time, stack or output.

/** How many brackets and operators may stand above any one operand. */
export const MAX_EXPR_DEPTH = 200;

/** How many comparisons one chain may stand for: `a, b < c, d` makes four. */
export const MAX_COMPARISONS = 100_000;

/** No correction is sought for a longer word, as edit distance takes quadratic time. */
export const MAX_WORD_LENGTH = 100;

/** How many characters of an annotation a message quotes. */
export const MAX_QUOTE_LENGTH = 40;
