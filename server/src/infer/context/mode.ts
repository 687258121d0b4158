import type { FunctionIR } from "../../ir/program";
import type { Span } from "../../text/span";
import type { Condition } from "../domain/condition";

/** Why a piece of code is being run. It is passed down and never changed: see `Context.with`. */
export interface Mode {
  /** The calls that led here from the function's own text, outermost first. */
  readonly calls: readonly Span[];
  /** The functions whose bodies are running, outermost first. */
  readonly running: readonly FunctionIR[];
  /** A `throw` here is caught. */
  readonly inTry: boolean;
  /** False in trial passes, whose findings do not count. */
  readonly recording: boolean;
  /** A warning here would only repeat a cause that is already reported. */
  readonly quiet: boolean;
  /** The expression is an annotation's, or the analysis's own: the program never computes it. */
  readonly inAnnotation: boolean;
  /** Inputs read as they were passed, whatever the body has written, and defaults do not apply. */
  readonly asPassed: boolean;
  /** Inside a loop whose passes are run several times over. */
  readonly inFixpoint: boolean;
  /** Overflow is assumed away, for a loop that checks it later. */
  readonly finite: boolean;
  /** Only ranges are wanted, so inner loops need not solve for errors. */
  readonly rangesOnly: boolean;
  /** False while a loop is tried out that may not end. */
  readonly mayRefine: boolean;
  /** The step at which the loops now being unrolled have had their share. */
  readonly unrollUntil: number | undefined;
  /** Is told how far apart the sides of each comparison are, where that is a known number. */
  readonly onGap: ((gap: number) => void) | undefined;
  /** Is told of each element read that may not exist, which is then not taken to. */
  readonly onMissing: ((exists: Condition) => void) | undefined;
}

export const START_MODE: Mode = {
  calls: [],
  running: [],
  inTry: false,
  recording: true,
  quiet: false,
  inAnnotation: false,
  asPassed: false,
  inFixpoint: false,
  finite: false,
  rangesOnly: false,
  mayRefine: true,
  unrollUntil: undefined,
  onGap: undefined,
  onMissing: undefined,
};
