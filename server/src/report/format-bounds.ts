// Bounds in words and figures. Whatever is shortened is rounded outward, so that it stays true.
import Decimal from "decimal.js";
import { relativeError } from "../rules/conversion";
import type { Assumption, BoundInfo, ValueInfo } from "../service/analysis";
import { withPlainExponent } from "../text/numerals";

export const ASSUMPTION_MEANINGS: Record<Assumption, string> = {
  assume: "an `@assume`, or the contract of a function with no body, is true",
  "in-bounds": "every array index hits an element",
  "math-accuracy": "`Math` functions are as accurate as Olver's table says",
  "input-shape": "an input whose type leaves that open is a plain array or object, with the parts that are read",
  "module-state": "no code out of sight changes the module's objects",
  "same-path": "exact arithmetic would get here too, in the same pass",
  "no-alias": "inputs that are written do not overlap other inputs",
  "no-overflow": "no result overflows",
  "no-underflow": "no result underflows",
};

/** At most `digits` significant digits, and not below `value`. */
export function formatUp(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return value > 0 ? "∞" : value < 0 ? "-∞" : "NaN";
  if (Number.isInteger(value) && Math.abs(value) < 1e7) return String(value);
  const shown = new Decimal(value).toSignificantDigits(digits, Decimal.ROUND_CEIL).toNumber();
  return Number.isFinite(shown) ? formatNumber(shown) : formatNumber(value);
}

/** At most `digits` significant digits, and not above `value`. */
export function formatDown(value: number, digits = 3): string {
  const negated = formatUp(-value, digits);
  return negated === "0" ? negated : negated.startsWith("-") ? negated.slice(1) : `-${negated}`;
}

/** With all its digits. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  return size === 0 || (size >= 1e-4 && size < 1e7) ? String(value) : withPlainExponent(value.toExponential());
}

/** `[0.5, 2]`, `[0, ∞)`. */
export function formatRange([low, high]: ValueInfo["range"]): string {
  const start = low === null ? "(-∞" : `[${formatDown(low, 5)}`;
  return `${start}, ${high === null ? "∞)" : `${formatUp(high, 5)}]`}`;
}

/** `3u (3.34e-16)`; the text alone where it is already a number, or nothing limits it. */
export function formatBound({ text, bound }: BoundInfo): string {
  return bound === null || !Number.isNaN(Number(text)) ? text : `${text} (${formatUp(bound)})`;
}

/** The significant decimal digits that `rp` guarantees; `Infinity` for an exact value. */
export function correctDigits(rp: number): number {
  return Math.max(0, Math.floor(-Math.log10(relativeError(rp))));
}

/** All that either bound rests on, in order. */
export function assumptionsOf({ rp, ap }: Pick<ValueInfo, "rp" | "ap">): Assumption[] {
  return [...new Set([...(rp?.assumes ?? []), ...(ap?.assumes ?? [])])].sort();
}

export function formatShare(share: number): string {
  return share > 0 && share < 0.005 ? "<1%" : `${Math.round(share * 100)}%`;
}
