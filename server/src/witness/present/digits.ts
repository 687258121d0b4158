/** How many digits of a computed and an exact value it takes to see their difference. */
import type { Decimal } from "decimal.js";
import { exactValue } from "../../numeric/exact";
import { WORDING } from "../base/tuning";
import type { Real } from "../numbers/real-rules";
import type { Evidence } from "../runs/examiner";

const { fewestDigits, fullDigits } = WORDING;

export interface Shown {
  /** Where the way that JavaScript prints it hides the error, as 0.1 does for the double nearest to it. */
  computedInFull?: string;
  exact?: string;
  exactInFull?: string;
}

/** With an exponent where zeros at the end would pass for digits. */
function rounded(number: Decimal, digits: number): string {
  const short = number.toSignificantDigits(digits);
  return short.e >= digits && !short.eq(number) ? short.toExponential() : short.toString();
}

export function valuesShown({ computed, exact }: Evidence<Real>): Shown {
  if (typeof exact !== "object") return { exact, exactInFull: exact };
  const { value } = exact;
  const held = typeof computed === "number" ? exactValue(computed) : undefined;
  if (!held?.isFinite() || !value.isFinite() || value.eq(held)) {
    return { exact: rounded(value, held?.eq(value) ? 17 : fewestDigits), exactInFull: rounded(value, fullDigits) };
  }
  const distance = value.minus(held).abs();
  const digits = Math.max(value.e - distance.e + 3, fewestDigits);
  const printsTruly = held.minus(String(computed)).abs().times(4).lt(distance);
  return {
    computedInFull: printsTruly ? undefined : rounded(held, Math.max(digits, 18)),
    exact: rounded(value, value.toSignificantDigits(fullDigits).sd() <= 17 ? Math.max(digits, 17) : digits),
    exactInFull: rounded(value, Math.max(digits, fullDigits)),
  };
}
