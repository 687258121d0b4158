import type { NumberInput } from "../../ir/inputs";
import { type FormatName, FORMATS, roundTo } from "../../numeric/format";

/** One dimension of the search: a number, the length of an array, or which of a few cases holds. */
export interface Axis extends Readonly<Omit<NumberInput, "kind">> {
  readonly kind: "number" | "length" | "case";
  /** `p.x`, `v[0]`, `v.length`. */
  readonly path: string;
  /** The path with `[i]` for each index: what the elements of one array share. */
  readonly group: string;
  readonly format: FormatName;
}

/** The value nearest to `wanted` that the axis can hold. */
export function fit(axis: Axis, wanted: number): number {
  const distance = (value: number): number => Math.abs(value - wanted);
  if (axis.values) return axis.values.reduce((best, value) => (distance(value) < distance(best) ? value : best));
  const { max } = FORMATS[axis.format];
  const lo = Math.max(axis.integer ? Math.ceil(axis.lo) : axis.lo, -max);
  const hi = Math.min(axis.integer ? Math.floor(axis.hi) : axis.hi, max);
  const whole = axis.integer ? Math.round(wanted) : wanted;
  const inside = Math.min(Math.max(Number.isNaN(whole) ? 0 : whole, lo), hi);
  if (axis.decimal?.places !== undefined) return withPlaces(inside, axis.decimal.places, lo, hi);
  const nearest = roundTo(inside, { format: axis.format, rounding: "nearest" });
  if (nearest >= lo && nearest <= hi) return nearest + 0;
  return roundTo(inside, { format: axis.format, rounding: nearest < lo ? "up" : "down" }) + 0;
}

function withPlaces(value: number, places: number, lo: number, hi: number): number {
  const rounded = (each: number): number => Number(each.toFixed(places)) + 0;
  const nearest = rounded(value);
  return nearest < lo || nearest > hi ? rounded(nearest + Math.sign(value - nearest) * 10 ** -places) : nearest;
}

/** `p` for `p.x[0]`. */
export function parameterOf({ path }: Axis): string {
  return path.replace(/[.[].*/, "");
}

/** Whether the search may choose what the number stands for. A decimal stands for what it prints as. */
export function carriesError({ rp, ap, integer }: Axis): boolean {
  return rp > 0 && ap > 0 && !integer;
}

/** Whether the number stands for just the double that is passed. */
export function isExact(axis: Axis): boolean {
  return !carriesError(axis) && !axis.decimal;
}
