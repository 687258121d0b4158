import type { Subject } from "../base/request";
import { finished, type Run, run, type Setup } from "../interpreter/run";
import { modelOf } from "../numbers/doubles";
import { errorOf, isDecimal } from "../numbers/error";
import { hazardOf } from "../numbers/hazards";
import type { NumberSystem } from "../numbers/number-system";
import type { Observer, Reading } from "../runtime/run-state";
import { isNumber } from "../runtime/values";

/** One candidate, to be run both ways, once each. The exact run is in double-double for screening, or in decimal.js. */
export class Experiment<N> {
  readonly numbers: NumberSystem<N>;
  /** Whether the computed run has so far left the range of its numbers, which the analysis may have assumed away. */
  underflowed = false;
  overflowed = false;
  /** Cleared when the exact run divides by zero or leaves a domain. What it goes on to compute then means nothing. */
  isDefined = true;

  constructor(
    private readonly subject: Subject,
    private readonly runComputed: (observer: Observer<number>) => Run<number>,
    private readonly exactSetup: Setup<N>,
  ) {
    this.numbers = exactSetup.numbers;
  }

  /** Nothing unless the run met every condition on it. It may have been cut short after what it had to show. */
  computed({ claim, probe, comparison, requirement, operation: watch }: Observer<number>): Run<number> | undefined {
    const { fn } = this.subject;
    const { preconditions, assumedConditions, assumedErrors } = fn.contract;
    const model = modelOf(fn);
    const operation: Observer<number>["operation"] = (applied, operands, result, span) => {
      watch?.(applied, operands, result, span);
      const hazard = hazardOf(applied, operands, result, model);
      if (hazard === "underflow") this.underflowed = true;
      if (hazard === "overflow") this.overflowed = true;
    };
    const computed = this.runComputed({ claim, probe, comparison, requirement, operation });
    if (computed.ending === "excluded" || computed.conditionsMet < preconditions.length) return undefined;
    // An `@assume` may speak of the result, so only a run that returns is known to meet it.
    const hasAssume = assumedConditions.length + assumedErrors.length > 0;
    return hasAssume && computed.ending !== "returned" ? undefined : computed;
  }

  /** Nothing unless the run met those conditions too, and the two stayed within each input's error and `@assume`. */
  exact(computed: Run<number>, observer: Observer<N> = {}): Run<N> | undefined {
    const { claim, probe, comparison, requirement, operation: watch } = observer;
    const { numbers } = this;
    const operation: Observer<N>["operation"] = (applied, operands, result, span) => {
      watch?.(applied, operands, result, span);
      if (!numbers.isFinite(result) && operands.every((operand) => numbers.isFinite(operand))) this.isDefined = false;
    };
    const exact = run(this.subject, this.exactSetup, { claim, probe, comparison, requirement, operation });
    return agreeWithGivens(numbers, computed, exact) ? exact : undefined;
  }
}

function agreeWithGivens<N>(numbers: NumberSystem<N>, computed: Run<number>, exact: Run<N>): boolean {
  if (exact.ending === "excluded" || (!finished(exact) && exact.conditionsMet < computed.conditionsMet)) return false;
  for (const [key, reading] of exact.readings)
    if (reading.role === "given" && !computed.readings.has(key)) return false;
  for (const [key, reading] of computed.readings) {
    if (reading.role !== "given") continue;
    const { annotation, bound, values } = counterpartIn(exact, key, reading) ?? {};
    if (!annotation || bound === undefined) return false;
    const limit = numbers.toDouble(bound);
    for (const [path, value] of reading.values) {
      if (typeof value !== "number") continue;
      const other = values?.get(path);
      if (!isNumber(other)) return false;
      const { measure, places } = annotation;
      const isMet =
        measure === "decimal"
          ? isDecimal(numbers, value, other, places)
          : errorOf(numbers, measure, value, other) <= limit;
      if (!isMet) return false;
    }
  }
  return true;
}

/** The exact run's reading at the same point, provided that it is beyond question the same and has the same bound. */
export function counterpartIn<N>(exact: Run<N>, key: string, reading: Reading<number>): Reading<N> | undefined {
  const other = exact.readings.get(key);
  if (!other || reading.ambiguous || other.ambiguous) return undefined;
  return reading.boundVariables.every((value, index) => value === other.boundVariables[index]) ? other : undefined;
}
