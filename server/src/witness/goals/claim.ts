import type { ClaimGoal } from "../base/request";
import type { InputSpace } from "../inputs/space";
import { errorOf, isDecimal } from "../numbers/error";
import { type Examination, type Examiner, NOT_REACHED } from "../runs/examiner";
import { counterpartIn, type Experiment } from "../runs/experiment";
import { isNumber } from "../runtime/values";

/** Claims are compared to 12 significant digits, so a witness must be out by more than the last of them. */
const SLACK = 1 + 2e-11;

/** The error at some passage of the claim must exceed its bound. The score is the logarithm of their ratio. */
export function claimExaminer({ bounded }: InputSpace, { claim, countsUnderflow }: ClaimGoal): Examiner {
  const { measure, places } = claim;
  return <N>(experiment: Experiment<N>): Examination<N> | undefined => {
    const { numbers } = experiment;
    const computed = experiment.computed({ claim });
    if (!computed || (experiment.overflowed && !bounded) || (experiment.underflowed && !countsUnderflow))
      return undefined;
    const readings = [...computed.readings].filter(([, { role }]) => role === "claim");
    if (readings.length === 0) return computed.ending === "exhausted" ? undefined : NOT_REACHED;
    const exact = experiment.exact(computed, { claim });
    if (!exact) return undefined;

    let worst: Examination<N> = NOT_REACHED;
    for (const [key, reading] of readings) {
      const counterpart = counterpartIn(exact, key, reading);
      if (counterpart?.bound === undefined) continue;
      const bound = measure === "decimal" ? 0 : numbers.toDouble(counterpart.bound);
      for (const [target, value] of reading.values) {
        const other = counterpart.values.get(target);
        if (typeof value !== "number" || !isNumber(other)) continue;
        // `Math.atan(1 / 0)` is finite in both runs, and nothing can be said of its error.
        if (!experiment.isDefined && Number.isFinite(value) && numbers.isFinite(other)) continue;
        const error = errorOf(numbers, measure === "decimal" ? "ap" : measure, value, other);
        const score = Math.log(error) - (bound > 0 ? Math.log(bound) : 0);
        if (measure === "decimal" ? !isDecimal(numbers, value, other, places) : error > bound * SLACK && error > 0) {
          const exactValue = experiment.isDefined ? other : undefined;
          const excess = bound > 0 ? error / bound : 1;
          return { score, evidence: { target, computed: value, exact: exactValue, error, excess } };
        }
        if (score > worst.score) worst = { score };
      }
    }
    return worst;
  };
}
