import { exponentOf, lowestExponentOf, powerOfTwo } from "./bits";
import { type Interval, interval } from "./interval";
import { divUp } from "./outward";

export type FormatName = "binary64" | "binary32" | "binary16" | "bfloat16";
export type Rounding = "nearest" | "up" | "down" | "toward-zero";

/** The arithmetic that a function is taken to run in. */
export interface Model {
  readonly format: FormatName;
  readonly rounding: Rounding;
}

export interface Format {
  /** Bits in the significand, the hidden one included. */
  readonly precision: number;
  readonly max: number;
  readonly minNormal: number;
  readonly minSubnormal: number;
}

function binaryFormat(precision: number, maxExponent: number): Format {
  return {
    precision,
    max: (2 - powerOfTwo(1 - precision)) * powerOfTwo(maxExponent),
    minNormal: powerOfTwo(1 - maxExponent),
    minSubnormal: powerOfTwo(2 - maxExponent - precision),
  };
}

export const FORMATS: Record<FormatName, Format> = {
  binary64: binaryFormat(53, 1023),
  binary32: binaryFormat(24, 127),
  binary16: binaryFormat(11, 15),
  bfloat16: binaryFormat(8, 127),
};

/** JavaScript's own arithmetic. */
export const DOUBLE: Model = { format: "binary64", rounding: "nearest" };

export function isDouble({ format, rounding }: Model): boolean {
  return format === DOUBLE.format && rounding === DOUBLE.rounding;
}

/** The unit roundoff, u. */
export function roundoff(model: Model): number {
  return powerOfTwo((model.rounding === "nearest" ? 0 : 1) - FORMATS[model.format].precision);
}

/** The `rp` of one rounding that neither underflows nor overflows. */
export function roundingCost(model: Model): number {
  const u = roundoff(model);
  return model.rounding === "nearest" ? u : divUp(u, 1 - u);
}

/** The spacing of the format's numbers from `magnitude` upward, as if its exponent had no upper limit. */
export function ulp(magnitude: number, format: FormatName): number {
  const { precision, minNormal, minSubnormal } = FORMATS[format];
  const size = Math.abs(magnitude);
  if (size < minNormal) return minSubnormal;
  return size < Infinity ? powerOfTwo(exponentOf(size) + 1 - precision) : Infinity;
}

/** The largest error of rounding a real of at most this magnitude, overflow aside. */
export function roundingError(magnitude: number, model: Model): number {
  if (magnitude === 0) return 0;
  // A power of two is not rounded at all, so the worst case lies in the binade below it.
  const spacing = ulp(gridOf(magnitude) === magnitude ? magnitude / 2 : magnitude, model.format);
  return model.rounding === "nearest" ? Math.max(spacing / 2, Number.MIN_VALUE) : spacing;
}

/** Rounds a double to the model's format, in its mode. */
export function roundTo(x: number, model: Model): number {
  if (model.format === "binary64" || x === 0 || !Number.isFinite(x)) return x;
  const size = Math.abs(x);
  const spacing = ulp(size, model.format);
  const steps = size / spacing;
  const below = Math.floor(steps);
  const rest = steps - below;
  const nearest = model.rounding === "nearest";
  const outward = model.rounding === (x > 0 ? "up" : "down");
  const goesOut = nearest ? rest > 0.5 || (rest === 0.5 && below % 2 === 1) : outward && rest > 0;
  const rounded = (goesOut ? below + 1 : below) * spacing;
  const { max } = FORMATS[model.format];
  return Math.sign(x) * (rounded <= max ? rounded : nearest || outward ? Infinity : max);
}

/** The least range around this one with ends in the format. Rounding is monotone, so it holds the rounded values. */
export function roundOutward({ lo, hi }: Interval, format: FormatName): Interval {
  return interval(roundTo(lo, { format, rounding: "down" }), roundTo(hi, { format, rounding: "up" }));
}

/** Rounds a real under `model`, given the doubles next below and above it and the one of them that is nearest. */
export function roundBetween(below: number, above: number, nearest: number, model: Model): number {
  if (below === above) return roundTo(nearest, model);
  if (model.rounding === "nearest") {
    if (model.format === "binary64") return nearest;
    // Rounding to odd first avoids double rounding: the odd neighbour is never a tie of a narrower format.
    return roundTo(gridOf(below) < gridOf(above) ? below : above, model);
  }
  const upward = model.rounding === "up" || (model.rounding === "toward-zero" && below < 0);
  return roundTo(upward ? above : below, model);
}

/** The largest power of two that divides x; Infinity for zero, and for an infinity. */
export function gridOf(x: number): number {
  return x === 0 || !Number.isFinite(x) ? Infinity : powerOfTwo(lowestExponentOf(x));
}

/** How many bits of significand a finite x needs. */
export function significantBits(x: number): number {
  return x === 0 ? 0 : exponentOf(x) - lowestExponentOf(x) + 1;
}
