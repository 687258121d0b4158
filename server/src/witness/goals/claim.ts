import type { InputSpace } from "../inputs/space";
import { isNumber } from "../machine/values";
import { modelOf } from "../numbers/doubles";
import { errorOf } from "../numbers/error";
import type { ClaimGoal } from "../request";
import { agreeWithGivens, isAdmitted, twinOf } from "./admissible";
import { type Examination, type Examiner, NOT_REACHED, type Trial } from "./examiner";
import { DefinednessWatcher, RangeWatcher } from "./watchers";

/** Claims are compared to 12 significant digits, so a witness must be out by more than the last of them. */
const SLACK = 1 + 2e-11;

export function claimExaminer(
  { subject: { fn }, bounded }: InputSpace,
  { claim, countsUnderflow }: ClaimGoal,
): Examiner {
  const model = modelOf(fn);
  return <N>(trial: Trial<N>): Examination<N> | undefined => {
    const { numbers } = trial;
    const range = new RangeWatcher(model);
    const computed = trial.computed({ claim, operation: (...step) => range.see(step[0], step[1], step[2]) });
    if (!isAdmitted(fn, computed) || (range.overflowed && !bounded) || (range.underflowed && !countsUnderflow))
      return undefined;
    const readings = [...computed.readings].filter(([, { role }]) => role === "claim");
    if (readings.length === 0) return computed.ending === "exhausted" ? undefined : NOT_REACHED;

    const definedness = new DefinednessWatcher(numbers);
    const exact = trial.exact({ claim, operation: definedness.operation });
    if (!agreeWithGivens(numbers, computed, exact)) return undefined;

    let worst: Examination<N> = NOT_REACHED;
    for (const [key, reading] of readings) {
      const twin = twinOf(reading, exact.readings.get(key));
      if (twin?.bound === undefined) continue;
      const bound = numbers.toDouble(twin.bound);
      for (const [target, value] of reading.values) {
        const other = twin.values.get(target);
        if (typeof value !== "number" || !isNumber(other)) continue;
        // `Math.atan(1 / 0)` is finite in both runs, and nothing can be said of its error.
        if (!definedness.defined && Number.isFinite(value) && numbers.isFinite(other)) continue;
        const error = errorOf(numbers, claim.measure, value, other);
        const score = Math.log(error) - (bound > 0 ? Math.log(bound) : 0);
        if (error > bound * SLACK && error > 0) {
          const exactValue = definedness.defined ? other : undefined;
          const excess = bound > 0 ? error / bound : 1;
          return { score, evidence: { target, computed: value, exact: exactValue, error, excess } };
        }
        if (score > worst.score) worst = { score };
      }
    }
    return worst;
  };
}
