// V8's settings for the two kinds of long run. They bear on speed and memory only.
import { availableParallelism } from "node:os";
import { setFlagsFromString } from "node:v8";

/** V8 starts four helper threads on any machine, and the server has two of its own. */
const CORES_FOR_HELPERS = 6;

function setFlags(flags: string): void {
  for (const flag of flags.split(" ")) setFlagsFromString(`--${flag}`);
}

/** A survey runs all of the analyser a little, so it saves much of the time to compile it later, and with less inlining. */
export function tuneForSurvey(): void {
  // Later versions have other tiers and flags.
  setFlags(
    process.versions.node.startsWith("20.")
      ? "max-inlined-bytecode-size-cumulative=0 interrupt-budget=200000 no-turbo-loop-peeling no-turbo-inline-array-builtins"
      : "max-inlined-bytecode-size-cumulative=200",
  );
}

export function tuneForServer(): void {
  // Left to itself, V8 lets garbage reach three times the live heap on each thread. A much lower limit costs time, as
  // each full collection drops the compiled code of closures.
  setFlags("heap-growing-percent=80");
  // After some 500 checkers, V8 would optimise the function that makes one: seconds of work, and over 100 MB a thread.
  setFlags("max-optimized-bytecode-size=15000");
  // A collection would wait for helpers that have no core. The like flags for marking crash V8 if set this late.
  if (availableParallelism() < CORES_FOR_HELPERS) setFlags("no-parallel-scavenge");
}
