// Work is counted in steps, never by the clock, so that every machine gives the same result.
import type { FunctionIR } from "../../ir/program";
import type { Loop } from "../../ir/statement";
import type { Cause } from "../../rules/causes";
import { unlessThrown } from "../../text/signals";
import type { Span } from "../../text/span";
import * as tuning from "../domain/tuning";

export const OUT_OF_WORK = Symbol("out of work");

/** What `work` gives, or nothing if its budget runs out. */
export const unlessOutOfWork = unlessThrown(OUT_OF_WORK);

/** What one analysis has spent, and what it has given up on and will not pay for again. */
class Ledger {
  steps = 0;
  stepsOnConstants = 0;
  /** Those multiplied out to size an error. They end no analysis, but each adds a step to the cost of repeating it. */
  products = 0;
  /** How often refinement was asked about a hazard, and the places where it could not rule one out. */
  hazardQueries = 0;
  readonly unclearedHazards = new Set<Span>();
  /** The loops that were found not to end soon. */
  readonly longLoops = new Set<Loop>();
  /** How often each loop that stops on a rounded test was not found to end near its exact result. */
  readonly unsolvedStops = new Map<Loop, number>();
  /** The callees that took more than their share of a survey, each with the unknown code or hazard that it had met, if any. */
  readonly costlyCallees = new Map<FunctionIR, readonly Cause[] | undefined>();
  /** The callees whose pieces were not found to meet. */
  readonly jumpingCallees = new Set<FunctionIR>();
  /** The step at which following recursive calls stops. */
  recurseUntil: number | undefined;
}

export class Budget {
  readonly limit: number;
  /** In a share, the first unknown code or hazard that was met. */
  firstLoss: readonly Cause[] | undefined;
  private deadline: number;

  constructor(
    /** The function has no annotation, so nobody waits for a proof of it. */
    readonly isSurvey: boolean,
    readonly ledger = new Ledger(),
    private readonly afterLoss = Infinity,
  ) {
    this.deadline = this.limit = isSurvey ? tuning.SURVEY_WORK_LIMIT : tuning.WORK_LIMIT;
  }

  get unrollSteps(): typeof tuning.UNROLL_STEPS {
    return this.isSurvey ? tuning.SURVEY_UNROLL_STEPS : tuning.UNROLL_STEPS;
  }

  get spent(): number {
    return this.ledger.steps;
  }

  spend(steps = 1): void {
    if ((this.ledger.steps += steps) > this.deadline) throw OUT_OF_WORK;
  }

  /** A survey ends at once where it is plain that the steps to come will be too many. */
  expect(steps: number): void {
    if (this.isSurvey && this.spent + steps > this.deadline) throw OUT_OF_WORK;
  }

  /** A budget that runs out after `steps` more of this one; nothing if this one runs out first. */
  share(steps: number, afterLoss = tuning.STEPS_AFTER_LOSS): Budget | undefined {
    if (this.spent + steps >= this.deadline) return undefined;
    const share = new Budget(this.isSurvey, this.ledger, afterLoss);
    share.deadline = this.spent + steps;
    return share;
  }

  /** A callee that has met unknown code or a hazard will hardly give a bound, so its share is cut short. */
  noteLoss(causes: readonly Cause[]): void {
    if (this.deadline === this.limit) return;
    this.deadline = Math.min(this.deadline, this.spent + this.afterLoss);
    this.firstLoss ??= causes;
  }
}
