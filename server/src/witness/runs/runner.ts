import { Meter, unlessStopped } from "../base/meter";
import { COSTS, RUN } from "../base/tuning";
import { carriesError } from "../inputs/axis";
import type { Candidate } from "../inputs/candidate";
import { asPassed, type NumberAt } from "../inputs/input";
import { exactDecimal, screenedValue } from "../inputs/perturbation";
import type { InputSpace } from "../inputs/space";
import { admits, finished, type Run, run, type Setup } from "../interpreter/run";
import { type DoubleDouble, fromDecimal } from "../numbers/double-double";
import { doubles, modelOf } from "../numbers/doubles";
import type { NumberSystem } from "../numbers/number-system";
import type { Real } from "../numbers/real-rules";
import { Reals } from "../numbers/reals";
import { screening } from "../numbers/screening";
import type { Observer } from "../runtime/run-state";
import type { Examination, Examiner } from "./examiner";
import { Experiment } from "./experiment";

/** For `screen`: as if each exact input were the decimal that it prints as. */
export const asTyped: NumberAt<DoubleDouble> = (axis, choice) =>
  carriesError(axis) ? screenedValue(axis, choice) : fromDecimal(String(choice.value));

/** Runs candidates, and counts the work. */
export class Runner {
  /** In doubles and double-double. */
  spent = 0;
  /** In decimal.js. */
  spentOnExact = 0;
  /** How the latest computed run ended. */
  lastEnding: Run<number>["ending"] = "returned";
  /** Whether the latest screening may have missed an error that is too fine for it. */
  wasTooFine = false;
  /** The steps that a run may take. It grows until one ends, and then keeps the search off the costly inputs. */
  private stepLimit = RUN.firstSteps;
  /** A lower limit, for as long as a search wants only short runs. */
  cap = Infinity;
  private hasFinished = false;
  private readonly doubles: NumberSystem<number>;

  constructor(
    private readonly space: InputSpace,
    private readonly maxStepLimit: number,
  ) {
    this.doubles = doubles(modelOf(space.subject.fn));
  }

  computed(candidate: Candidate, observer?: Observer<number>): Run<number> {
    return this.runIn(this.doubles, asPassed, candidate, observer);
  }

  /** One run, on the budget of a computed one. */
  runIn<N>(numbers: NumberSystem<N>, numberAt: NumberAt<N>, candidate: Candidate, observer?: Observer<N>): Run<N> {
    const meter = new Meter(this.stepsFor(candidate));
    const outcome = run(this.space.subject, this.setup(candidate, numbers, meter, numberAt), observer);
    this.spent += meter.spent + COSTS.run;
    this.lastEnding = outcome.ending;
    if (outcome.ending === "exhausted" && !this.hasFinished)
      this.stepLimit = Math.min(4 * this.stepLimit, this.maxStepLimit);
    this.hasFinished ||= finished(outcome);
    return outcome;
  }

  allowLongRuns(): void {
    this.stepLimit = this.maxStepLimit;
  }

  /** Examines in double-double. Measuring an error is work too, and may be stopped after the runs have ended. */
  screen<T>(
    candidate: Candidate,
    examine: (experiment: Experiment<DoubleDouble>) => T,
    numberAt = screenedValue,
  ): T | undefined {
    this.wasTooFine = false;
    const meter = new Meter(4 * this.stepsFor(candidate));
    const numbers = screening(meter, () => (this.wasTooFine = true));
    const outcome = unlessStopped(() => examine(this.experiment(candidate, numbers, meter, numberAt)));
    this.spent += meter.spent + (meter.spent > 0 ? COSTS.run : 0);
    return outcome;
  }

  /** Examines in decimal.js, at rising precision until the outcome is beyond doubt. */
  confirm(candidate: Candidate, examine: Examiner, decimalOf = exactDecimal): Examination<Real> | undefined {
    for (let precision = RUN.firstDigits; precision <= RUN.maxDigits;) {
      const meter = new Meter(RUN.exactSteps);
      const reals = new Reals(precision, meter);
      const examination = unlessStopped(() => this.inReals(candidate, examine, decimalOf, reals, meter));
      this.spentOnExact += meter.spent + COSTS.exactRun;
      const shortfall = reals.shortfall();
      if (shortfall <= 0) return examination;
      // At least ten digits to spare, in steps of twenty.
      precision += 20 * Math.ceil(shortfall / 20 + 0.5);
    }
    return undefined;
  }

  private inReals(
    candidate: Candidate,
    examine: Examiner,
    decimalOf: typeof exactDecimal,
    reals: Reals,
    meter: Meter,
  ): Examination<Real> | undefined {
    const passed: NumberAt<Real> = (_, { value }) => reals.fromDouble(value);
    const meant: NumberAt<Real> = (axis, choice) => {
      const decimal = decimalOf(axis, choice);
      return decimal === undefined ? passed(axis, choice) : reals.literal(decimal);
    };
    const examination = examine(this.experiment(candidate, reals, meter, meant));
    if (!examination?.evidence) return examination;
    const { exact } = examination.evidence;
    if (typeof exact === "object") reals.certain(exact);
    if ([...candidate].every(([{ decimal }, { perturbation }]) => perturbation === 0 && !decimal)) return examination;
    // A `@pre` speaks of the computed values over the reals, and the computed run has checked it only in doubles.
    return admits(this.space.subject, this.setup(candidate, reals, meter, passed)) ? examination : undefined;
  }

  private stepsFor(candidate: Candidate): number {
    return Math.min(this.stepLimit, this.cap) + RUN.stepsPerAxis * candidate.size;
  }

  private experiment<N>(candidate: Candidate, numbers: NumberSystem<N>, meter: Meter, at: NumberAt<N>): Experiment<N> {
    const exactSetup = this.setup(candidate, numbers, meter, at);
    return new Experiment(this.space.subject, (observer) => this.computed(candidate, observer), exactSetup);
  }

  private setup<N>(candidate: Candidate, numbers: NumberSystem<N>, meter: Meter, at: NumberAt<N>): Setup<N> {
    return { numbers, meter, supply: (context) => this.space.supply(context, candidate, at) };
  }
}
