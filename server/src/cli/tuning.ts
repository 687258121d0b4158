// The command's limits and delays.

/** How many analyser processes one pool may run, given as many cores. */
export const MAX_PROCESSES = 4;
/** Another process takes about half a second to load, which only a run this long pays back. */
export const MORE_PROCESSES_AFTER_MS = 1500;
/** A long function only adds to the heap, so the full collections on the way up to this size would free nothing. */
export const FIRST_HEAP = "--initial-old-space-size=600";
/** When the line of progress first shows, and how often it is redrawn. */
export const PROGRESS_AFTER_MS = 1000;
export const PROGRESS_REDRAW_MS = 100;
/** An editor's save, or a checkout, is a burst of changes. A watch waits this long for the rest of it. */
export const WATCH_DEBOUNCE_MS = 100;
/** Messages wrap here even on a wider terminal. */
export const MAX_PROSE_COLUMNS = 120;
