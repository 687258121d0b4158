// What inference asks of refinement, which lies in a later layer and is handed in.
import type { Measure } from "../../ir/measure";
import type { Interval } from "../../numeric/interval";
import type { Assumptions } from "../../rules/assumptions";
import type { Judgement } from "../../rules/judgement";
import type { Condition } from "../domain/condition";
import type { Term } from "../domain/term";

export interface Problem {
  readonly target: Term;
  /** The forward judgement of any term, at the place in question. Inside a selection it knows nothing of the guard. */
  readonly judge: (term: Term) => Judgement;
  /** Preconditions and guards: each is true in any run that is at the place. */
  readonly facts: readonly Condition[];
  /** One accuracy for every approximate `Math` function. */
  readonly mathUlps?: number;
  /** Scales the usual budget of work. */
  readonly effort: number;
}

export interface RefinedBound {
  /** `Infinity` where none was found. */
  readonly value: number;
  /** Beyond the target's own range assumptions. */
  readonly assumptions: Assumptions;
  /** Each term's part in the bound, between 0 and 1, largest first. */
  readonly shares: readonly { readonly term: Term; readonly share: number }[];
  /** Where the bound is largest, as ranges of named leaves: places to look for a counterexample. */
  readonly worst: Map<string, Interval>[];
}

export interface RefinedRange {
  /** Encloses the value in either run, and neither is NaN or infinite. */
  readonly range: Interval;
  readonly assumptions: Assumptions;
}

export interface Refiner {
  /** Bounds the error where both runs are at the place. It may stop once it is known whether `enough` is reached. */
  bound(problem: Problem, measure: Measure, enough?: number): RefinedBound;
  /**
   * With `wanted`, succeeds only if that holds of the enclosure on each of some boxes that cover the inputs, and stops
   * then; without, tightens the range. One run may be at the place alone, so this must not use the errors of leaves:
   * each lies anywhere in the hull of its two ranges. The target's forward judgement may say NaN or infinite where
   * it is neither. A divisor that is zero only by underflow counts as normal, under `no-underflow`.
   */
  range(problem: Problem, wanted?: (enclosure: Interval) => boolean): RefinedRange | undefined;
}
