import type { Found } from "../base/witness";
import type { Experiment } from "./experiment";

/** What a witness shows. */
export interface Evidence<N> {
  /** What happens on the way, as a predicate of the call: "divides by 0 here". */
  event?: string;
  fault?: Found["fault"];
  /** The value shown, as an annotation would name it: `return`, `return.x`, `sum`. Absent if there is none. */
  target?: string;
  /** Text where the value is not a number. */
  computed: number | string;
  /** Absent where the exact run has no value. */
  exact?: N | string;
  error: number;
  /** How many times the claimed bound that is. */
  excess?: number;
}

export interface Examination<N> {
  /** Greater when nearer to the goal. */
  score: number;
  /** Present when the goal is met. */
  evidence?: Evidence<N>;
}

/** Gives nothing for a candidate that tells nothing: it breaks a precondition, say, or cannot be run. */
export type Examiner = <N>(experiment: Experiment<N>) => Examination<N> | undefined;

export const NOT_REACHED = { score: -Infinity };
