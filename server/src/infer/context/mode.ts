import type { FunctionIR } from "../../ir/program";
import type { Span } from "../../text/span";
import type { Condition } from "../domain/condition";

/** Why a piece of code is being run. It is passed down and never changed: see `Context.with`. */
export type Mode = Readonly<typeof START_MODE>;

export const START_MODE = {
  /** The calls that led here from the function's own text, outermost first. */
  calls: [] as readonly Span[],
  /** The functions whose bodies are running, outermost first. */
  running: [] as readonly FunctionIR[],
  /** A `throw` here is caught. */
  inTry: false,
  /** False in trial passes, whose findings do not count. */
  recording: true,
  /** A warning here would only repeat a cause that is already reported. */
  quiet: false,
  /** The expression is an annotation's, or the analysis's own: the program never computes it. */
  inAnnotation: false,
  /** Where the target of a claim is written, while it is looked up. */
  target: undefined as Span | undefined,
  /** Inputs read as they were passed, whatever the body has written, and defaults do not apply. */
  asPassed: false,
  /** The file whose top level this code is part of, so that what that leaves in the end is not there yet. */
  loading: undefined as string | undefined,
  /** Inside a loop whose passes are run several times over. */
  inFixpoint: false,
  /** Overflow is assumed away, for a loop that checks it later. */
  finite: false,
  /** The recursions that are being solved, each with its invariant so far. */
  invariants: new Map() as ReadonlyMap<FunctionIR, object>,
  /** A write is taken to hit an element, under `in-bounds`, so that no array grows. */
  writesInBounds: false,
  /** Only ranges are wanted, so inner loops need not solve for errors. */
  rangesOnly: false,
  /** False while a loop is tried out that may not end. */
  mayRefine: true,
  /** The step at which the loops now being unrolled have had their share. */
  unrollUntil: undefined as number | undefined,
  /** Is told how far apart the sides of each comparison are, where that is a known number. */
  onGap: undefined as ((gap: number) => void) | undefined,
  /** Is told of each element read that may not exist, which is then not taken to. */
  onMissing: undefined as ((exists: Condition) => void) | undefined,
};

/** For code that is run apart from its caller: it keeps only what limits its work. */
export function detached({ running, inFixpoint, mayRefine }: Mode, calls: readonly Span[]): Mode {
  return { ...START_MODE, calls, running, inFixpoint, mayRefine };
}
