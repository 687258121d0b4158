/** The exact values of inputs that carry error. */
import { Decimal } from "decimal.js";
import { exactValue } from "../../numeric/exact";
import { add, type DoubleDouble, fromDecimal, fromDouble } from "../numbers/double-double";
import { type Axis, carriesError } from "./axis";
import { type Candidate, type Choice, updated } from "./candidate";

/** An axis's `rp` and `ap` were rounded up, and `allowance` rounds again. About 90 roundoffs keep within the true one. */
const MARGIN = 1 - 1e-14;
const Precise = Decimal.clone({ defaults: true, precision: 80 });

export function perturbed(candidate: Candidate, axes: readonly Axis[], to: Choice["perturbation"]): Candidate {
  return updated(candidate, axes.filter(carriesError), () => ({ perturbation: to }));
}

/** How far the exact value may lie from `value`, upward if `direction` is positive. */
function allowance({ rp, ap, lo, hi }: Axis, value: number, direction: number): number {
  const growth = value * direction > 0 ? Math.expm1(rp) : -Math.expm1(-rp);
  const relative = rp === Infinity ? Infinity : Math.abs(value) * growth;
  const most = Math.min(relative, ap, direction > 0 ? hi - value : value - lo);
  return Number.isFinite(most) ? Math.max(most, 0) * MARGIN : Math.abs(value);
}

function offsetOf(axis: Axis, value: number, perturbation: number): number {
  return perturbation === 0 ? 0 : perturbation * allowance(axis, value, perturbation);
}

/** The shortest decimal for `value`, if the axis's error stretches that far. */
function asDecimal(axis: Axis, value: number): DoubleDouble | undefined {
  const decimal = fromDecimal(String(value));
  const offset = decimal.hi - value + decimal.lo;
  return offset !== 0 && Math.abs(offset) <= allowance(axis, value, offset) ? decimal : undefined;
}

export function screenedValue(axis: Axis, { value, perturbation }: Choice): DoubleDouble {
  if (axis.decimal) return fromDecimal(String(value));
  if (perturbation === "decimal") return asDecimal(axis, value) ?? fromDouble(value);
  return perturbation === 0
    ? fromDouble(value)
    : add(fromDouble(value), fromDouble(offsetOf(axis, value, perturbation)));
}

/** What the input stands for, or `undefined` if that is the double itself. */
export function exactDecimal(axis: Axis, { value, perturbation }: Choice): string | undefined {
  if (axis.decimal) return String(value);
  if (perturbation === "decimal") return asDecimal(axis, value) && String(value);
  const offset = offsetOf(axis, value, perturbation);
  if (offset === 0) return undefined;
  const moved = Precise.add(exactValue(value), offset);
  // A claim may fail by a hair, so a full allowance keeps 14 digits. Any other share came of shrinking, and keeps 2.
  const offsetDigits = Math.abs(perturbation) === 1 ? 14 : 2;
  const digits = Math.max(moved.e - new Precise(offset).e, 0) + offsetDigits;
  return moved.toSignificantDigits(digits, offset > 0 ? Decimal.ROUND_FLOOR : Decimal.ROUND_CEIL).toString();
}
