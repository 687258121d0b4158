import type { Examination, Examiner, Trial } from "./goals/examiner";
import { driftedDecimal, screenedValue } from "./inputs/drift";
import { type Candidate, type Choice, mayDrift, type Slot } from "./inputs/slot";
import type { InputSpace, NumberAt } from "./inputs/space";
import type { Observer } from "./machine/machine";
import { Meter, Stop } from "./machine/meter";
import { admits, finished, type Run, run, type Setup } from "./machine/run";
import type { Arithmetic } from "./numbers/arithmetic";
import { doubles, modelOf } from "./numbers/doubles";
import { fromDecimal, type Pair } from "./numbers/pair";
import { type Real, Reals } from "./numbers/reals";
import { screening } from "./numbers/screening";

/** What starting a run costs, in steps. */
const RUN_OVERHEAD = 30;
const FIRST_PATIENCE = 8000;
const STEPS_PER_SLOT = 150;
/** For one run in decimal.js. */
const EXACT_RUN_LIMIT = 25_000_000;
const FIRST_PRECISION = 60;
/** decimal.js knows π to 1025 digits, and reducing an angle takes twice the precision. */
const MAX_PRECISION = 480;

/** Runs candidates, and counts the work. */
export class Trials {
  /** In doubles and double-double. */
  spent = 0;
  /** In decimal.js. */
  spentOnExact = 0;
  /** How the latest computed run ended. */
  lastEnding: Run<number>["ending"] = "returned";
  /** Whether the latest screening may have missed an error that is too fine for it. */
  wasBlind = false;
  /** The steps that a run may take. It grows until one ends, and then keeps the search off the costly inputs. */
  private patience = FIRST_PATIENCE;
  private hasFinished = false;
  private readonly doubles: Arithmetic<number>;

  constructor(
    readonly space: InputSpace,
    private readonly maxPatience: number,
  ) {
    this.doubles = doubles(modelOf(space.subject.fn));
  }

  computed(candidate: Candidate, observer: Observer<number>): Run<number> {
    const meter = new Meter(this.allowance(candidate));
    const outcome = run(
      this.space.subject,
      this.setup(candidate, this.doubles, meter, observer, (_, { value }) => value),
    );
    this.spent += meter.spent + RUN_OVERHEAD;
    this.lastEnding = outcome.ending;
    if (outcome.ending === "exhausted" && !this.hasFinished)
      this.patience = Math.min(4 * this.patience, this.maxPatience);
    this.hasFinished ||= finished(outcome);
    return outcome;
  }

  /** From now on a run may take the most steps. */
  bePatient(): void {
    this.patience = this.maxPatience;
  }

  /** As if each exact input were the decimal that it prints as. */
  screenAsTyped(candidate: Candidate, examine: Examiner): Examination<Pair> | undefined {
    return this.screen(candidate, examine, (slot, choice) =>
      mayDrift(slot) ? screenedValue(slot, choice) : fromDecimal(String(choice.value)),
    );
  }

  screen<T>(candidate: Candidate, examine: (trial: Trial<Pair>) => T, numberAt = screenedValue): T | undefined {
    this.wasBlind = false;
    const meter = new Meter(4 * this.allowance(candidate));
    const outcome = unlessStopped(() =>
      examine(
        this.trial(
          candidate,
          screening(meter, () => (this.wasBlind = true)),
          meter,
          numberAt,
        ),
      ),
    );
    this.spent += meter.spent + (meter.spent > 0 ? RUN_OVERHEAD : 0);
    return outcome;
  }

  /** Examines in decimal.js, at rising precision until the outcome is beyond doubt. */
  confirm(candidate: Candidate, examine: Examiner): Examination<Real> | undefined {
    for (let precision = FIRST_PRECISION; precision <= MAX_PRECISION;) {
      const meter = new Meter(EXACT_RUN_LIMIT);
      const reals = new Reals(precision, meter);
      const examination = unlessStopped(() => this.examineExactly(candidate, examine, reals, meter));
      this.spentOnExact += meter.spent + 2000;
      const shortfall = reals.shortfall();
      if (shortfall <= 0) return examination;
      precision += 20 * Math.ceil(shortfall / 20 + 0.5);
    }
    return undefined;
  }

  private examineExactly(
    candidate: Candidate,
    examine: Examiner,
    reals: Reals,
    meter: Meter,
  ): Examination<Real> | undefined {
    const asPassed = (_: Slot, { value }: Choice): Real => reals.fromDouble(value);
    const asMeant = (slot: Slot, choice: Choice): Real => {
      const decimal = driftedDecimal(slot, choice);
      return decimal === undefined ? asPassed(slot, choice) : reals.literal(decimal);
    };
    const examination = examine(this.trial(candidate, reals, meter, asMeant));
    if (!examination?.evidence) return examination;
    const { exact } = examination.evidence;
    if (typeof exact === "object") reals.settled(exact);
    // A `@pre` speaks of the computed values over the reals, and the computed run has checked it only in doubles.
    const drifts = [...candidate.values()].some(({ drift }) => drift !== 0);
    return !drifts || admits(this.space.subject, this.setup(candidate, reals, meter, {}, asPassed))
      ? examination
      : undefined;
  }

  private allowance(candidate: Candidate): number {
    return this.patience + STEPS_PER_SLOT * candidate.size;
  }

  private trial<N>(candidate: Candidate, numbers: Arithmetic<N>, meter: Meter, numberAt: NumberAt<N>): Trial<N> {
    return {
      numbers,
      computed: (observer) => this.computed(candidate, observer),
      exact: (observer) => run(this.space.subject, this.setup(candidate, numbers, meter, observer, numberAt)),
    };
  }

  private setup<N>(
    candidate: Candidate,
    numbers: Arithmetic<N>,
    meter: Meter,
    observer: Observer<N>,
    numberAt: NumberAt<N>,
  ): Setup<N> {
    return { numbers, meter, observer, supply: (machine) => this.space.supply(machine, candidate, numberAt) };
  }
}

/** Measuring an error is arithmetic too, and may run out of work after the runs themselves have ended. */
function unlessStopped<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Stop) return undefined;
    throw error;
  }
}
