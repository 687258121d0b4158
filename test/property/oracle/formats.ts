// Rounding a real number to a floating-point format, to run a program as its `@model` says.
import { floorToBigInt, make, Real, sign, toDouble, toReal, type Value } from "./real";

export interface Format {
  digits: number;
  /** The exponent of the smallest normal number; that of the largest is 1 − this. */
  lowest: number;
}

export const FORMATS: Record<string, Format> = {
  binary64: { digits: 53, lowest: -1022 },
  binary32: { digits: 24, lowest: -126 },
  binary16: { digits: 11, lowest: -14 },
  bfloat16: { digits: 8, lowest: -126 },
};

export interface Model {
  format: Format;
  rounding: string;
}

export const JAVASCRIPT: Model = { format: FORMATS.binary64, rounding: "nearest" };

export const largest = ({ digits, lowest }: Format): number => (2 - 2 ** (1 - digits)) * 2 ** (1 - lowest);

/** The power of two that is one unit in the last place of `x`. */
export function lastPlace(x: Value, { digits, lowest }: Format): number {
  const { numerator, denominator, exponent, magnitude } = toReal(x);
  if (numerator === 0n) return lowest - digits + 1;
  const near = Math.round(magnitude);
  const size = new Real(numerator < 0n ? -numerator : numerator, denominator, exponent - near, -Infinity);
  return Math.max(floorToBigInt(size) > 0n ? near : near - 1, lowest) - digits + 1;
}

export function roundTo(x: Value, { format, rounding }: Model): number {
  if (typeof x === "number" && (x === 0 || !Number.isFinite(x))) return x;
  const place = lastPlace(x, format);
  const { numerator, denominator, exponent } = toReal(x);
  const halves = (top: bigint) => floorToBigInt(new Real(top, denominator, exponent - place + 1, -Infinity));
  const size = numerator < 0n ? -numerator : numerator;
  const [below, above] = [halves(size), -halves(-size)];
  const outward = rounding === (sign(x) > 0 ? "up" : "down");
  let units = outward ? (above + 1n) >> 1n : below >> 1n;
  if (rounding === "nearest" && below & 1n && (above !== below || units & 1n)) units++;
  const rounded = place > 1100 ? Infinity : toDouble(make(units, 1n, place));
  const tooLarge = outward || rounding === "nearest" ? Infinity : largest(format);
  return sign(x) * (rounded > largest(format) ? tooLarge : rounded);
}

/** The number `steps` places above `x` in the format; near a power of two, about as many. */
export function nudge(x: number, steps: number, format: Format): number {
  return roundTo(x + steps * 2 ** lastPlace(x, format), { format, rounding: "nearest" });
}
