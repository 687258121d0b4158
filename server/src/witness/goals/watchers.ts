import type { Model } from "../../numeric/format";
import type { Operation } from "../../rules/operation";
import type { Observer } from "../machine/machine";
import type { Arithmetic } from "../numbers/arithmetic";
import { type Hazard, hazardOf } from "../numbers/hazards";

/** Notes whether the computed run leaves the range of its numbers, which the analysis may have assumed away. */
export class RangeWatcher {
  underflowed = false;
  overflowed = false;

  constructor(private readonly model: Model) {}

  see(operation: Operation, operands: readonly number[], result: number): Hazard | undefined {
    const hazard = hazardOf(operation, operands, result, this.model);
    if (hazard === "underflow") this.underflowed = true;
    if (hazard === "overflow") this.overflowed = true;
    return hazard;
  }
}

/** Notes whether the exact run divides by zero or leaves a domain. What it goes on to compute then means nothing. */
export class DefinednessWatcher<N> implements Observer<N> {
  defined = true;

  constructor(private readonly numbers: Arithmetic<N>) {}

  readonly operation = (_: Operation, operands: readonly N[], result: N): void => {
    const { numbers } = this;
    if (!numbers.isFinite(result) && operands.every((operand) => numbers.isFinite(operand))) this.defined = false;
  };
}
