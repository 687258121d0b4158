// The host's delays and buffer sizes.

/** The shortest pause between two polls of the disk. */
export const POLL_MS = 1000;
/** With many files or a slow disk, the pause is this many times the work, so that polling takes 2% of a core. */
export const PAUSE_PER_WORK = 50;
/** A poll lets other work in this often. */
export const POLL_SLICE_MS = 2;
/** About how much of a commit's text one git process is asked for. */
export const GIT_BATCH_BYTES = 1 << 25;
/** A file that is too large to analyse is searched for annotations in chunks of this size. */
export const CHUNK_BYTES = 1 << 22;
