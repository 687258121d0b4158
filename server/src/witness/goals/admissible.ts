import type { FunctionIR } from "../../ir/program";
import type { Reading } from "../machine/machine";
import { finished, type Run } from "../machine/run";
import { isNumber } from "../machine/values";
import type { Arithmetic } from "../numbers/arithmetic";
import { errorOf } from "../numbers/error";

/** Whether the computed run met every condition on it. It may have been cut short after what it had to show. */
export function isAdmitted({ contract }: FunctionIR, computed: Run<number>): boolean {
  if (computed.ending === "excluded" || computed.conditionsMet < contract.preconditions.length) return false;
  return computed.ending === "returned" || contract.assumedConditions.length + contract.assumedErrors.length === 0;
}

/** Whether the exact run met them too, and the two stayed within each input's error and each `@assume`. */
export function agreeWithGivens<N>(numbers: Arithmetic<N>, computed: Run<number>, exact: Run<N>): boolean {
  if (exact.ending === "excluded" || (!finished(exact) && exact.conditionsMet < computed.conditionsMet)) return false;
  for (const [key, reading] of exact.readings)
    if (reading.role === "given" && !computed.readings.has(key)) return false;
  for (const [key, reading] of computed.readings) {
    if (reading.role !== "given") continue;
    const twin = twinOf(reading, exact.readings.get(key));
    if (!twin?.annotation || twin.bound === undefined) return false;
    const bound = numbers.toDouble(twin.bound);
    for (const [path, value] of reading.values) {
      if (typeof value !== "number") continue;
      const other = twin.values.get(path);
      if (!isNumber(other) || !(errorOf(numbers, twin.annotation.measure, value, other) <= bound)) return false;
    }
  }
  return true;
}

/** The exact run's reading at the same point, provided that it is beyond question the same and has the same bound. */
export function twinOf<N>(reading: Reading<number>, twin: Reading<N> | undefined): Reading<N> | undefined {
  if (!twin || reading.ambiguous || twin.ambiguous) return undefined;
  return reading.terms.every((term, index) => term === twin.terms[index]) ? twin : undefined;
}
