// The language server's delays and limits.

/** How long a hover waits for refined bounds before it shows those of the forward pass. */
export const HOVER_PATIENCE_MS = 250;
/** The same for code actions. The editor shows none until all providers answer, and asks again on new diagnostics. */
export const ACTION_PATIENCE_MS = 300;
/** The same for inlay hints and lenses. */
export const DISPLAY_PATIENCE_MS = 1000;
/** A new thread must analyse everything again, so a stale call gets this long to end by itself. */
export const STALE_CALL_PATIENCE_MS = 5000;
/** How many of the paths that an answer rests on are looked at before it is shown. Each takes about 10 µs. */
export const MAX_CHECKED_AT_ONCE = 100;
/** The turns of the event loop that it takes to read and dispatch a message. A timer would wait a millisecond. */
export const MESSAGE_TURNS = 3;
/** How often a call may crash the worker thread before it fails. */
export const CALL_TRIES = 2;
/** The worker thread's heap and stack. The young generation has room for the garbage of one edit. */
export const WORKER_LIMITS = { maxOldGenerationSizeMb: 2048, maxYoungGenerationSizeMb: 48, stackSizeMb: 16 };
/** How many shares of the error a hover names, and how many characters of code it quotes for each. */
export const MAX_HOVER_SHARES = 2;
export const MAX_HOVER_EXCERPT = 36;
/** How many results the hover on a function's name lists, and how many characters of a counterexample a hover quotes. */
export const MAX_HOVER_RESULTS = 6;
export const MAX_HOVER_CALL = 80;
/** An end of a range past this comes from the largest double, or its root, and a hover shows it as open. */
export const LARGEST_TELLING_END = 1e150;
/** A scan starts once the text has rested this long, as it would seldom end between two keystrokes. */
export const SCAN_DELAY_MS = 500;
/** A longer document is generated code, which nobody mends by hand. */
export const MAX_SCANNED_LENGTH = 500_000;
/** The scanning thread gives its memory back after this long without work. */
export const SCANNER_REST_MS = 60_000;
/** How long a finding's other actions wait for its guard. One that takes longer is there when they are next asked for. */
export const GUARD_PATIENCE_MS = 3000;
