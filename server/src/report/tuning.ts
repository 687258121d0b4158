// How much a report shows. Lengths are in characters.

/** Of a long line, such as minified code, a code frame shows only this much before, in and after the mark. */
export const MAX_BEFORE = 80;
export const MAX_MARKED = 100;
export const MAX_AFTER = 60;
/** How many lines of a span a code frame shows. */
export const MAX_FRAME_LINES = 3;
/** How many shares of the error an explanation lists. */
export const MAX_SHOWN_SHARES = 12;
/** How much of its code names a step of a derivation. */
export const MAX_STEP_NAME = 60;
/** Steps deeper than this start folded. */
export const OPEN_DEPTH = 4;
/** The Explain page's listing shows this many lines on either side of a link's target, each up to this length. */
export const CONTEXT_LINES = 4;
export const MAX_LINE_LENGTH = 400;
/** About how many ticks an axis of a plot has. */
export const MAX_TICKS = 6;
/** Errors far below the bound would squeeze all that matters into the top of the plot. */
export const MAX_DEPTH_BELOW_BOUND = 1e-4;
/** The size of a review's tables. A comment on GitHub holds 65,536 characters. */
export const MAX_ROWS = 40;
export const MAX_CELL = 300;
