/** The exact values of inputs that carry error. */
import { Decimal } from "decimal.js";
import { exactValue } from "../../numeric/exact";
import { add, fromDecimal, type Pair, pair } from "../numbers/pair";
import type { Choice, Slot } from "./slot";

/** Keeps a drift inside its allowance, which was itself rounded outward. */
const MARGIN = 1 - 1e-14;
const Wide = Decimal.clone({ defaults: true, precision: 80 });

/** How far the exact value may lie from `value`, upward if `direction` is positive. */
function allowance({ rp, ap, lo, hi }: Slot, value: number, direction: number): number {
  const growth = value * direction > 0 ? Math.expm1(rp) : -Math.expm1(-rp);
  const relative = rp === Infinity ? Infinity : Math.abs(value) * growth;
  const most = Math.min(relative, ap, direction > 0 ? hi - value : value - lo);
  return Number.isFinite(most) ? Math.max(most, 0) * MARGIN : Math.abs(value);
}

function offsetOf(slot: Slot, value: number, drift: number): number {
  return drift === 0 ? 0 : drift * allowance(slot, value, drift);
}

/** The shortest decimal for `value`, if the slot's error stretches that far. */
function asDecimal(slot: Slot, value: number): Pair | undefined {
  const decimal = fromDecimal(String(value));
  const offset = decimal.hi - value + decimal.lo;
  return offset !== 0 && Math.abs(offset) <= allowance(slot, value, offset) ? decimal : undefined;
}

export function screenedValue(slot: Slot, { value, drift }: Choice): Pair {
  if (drift === "decimal") return asDecimal(slot, value) ?? pair(value);
  return drift === 0 ? pair(value) : add(pair(value), pair(offsetOf(slot, value, drift)));
}

/** What the input stands for, or `undefined` if that is the double itself. */
export function driftedDecimal(slot: Slot, { value, drift }: Choice): string | undefined {
  if (drift === "decimal") return asDecimal(slot, value) && String(value);
  const offset = offsetOf(slot, value, drift);
  if (offset === 0) return undefined;
  const drifted = Wide.add(exactValue(value), offset);
  // A claim may fail by a hair, so the full allowance is spelled out. Less than that is asked for to be brief.
  const offsetDigits = Math.abs(drift) === 1 ? 14 : 2;
  const digits = Math.max(drifted.e - new Wide(offset).e, 0) + offsetDigits;
  return drifted.toSignificantDigits(digits, offset > 0 ? Decimal.ROUND_FLOOR : Decimal.ROUND_CEIL).toString();
}
