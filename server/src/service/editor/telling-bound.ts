import type { Measure } from "../../ir/measure";
import type { BoundInfo, ValueInfo } from "../analysis";
import { numberText } from "../bound-text";
import { LONGEST_LABEL, TELLING_RP } from "../tuning";

interface MeasuredBound {
  measure: Measure;
  bound: BoundInfo;
}

/** The one bound to show or to claim: `rp` where it is of use, as it holds at every scale. */
export function tellingBound({ rp, ap }: Pick<ValueInfo, "rp" | "ap">): MeasuredBound | undefined {
  if (rp && (!ap || (rp.bound ?? 0) < TELLING_RP)) return { measure: "rp", bound: rp };
  return ap ? { measure: "ap", bound: ap } : undefined;
}

export function isExact({ rp, ap }: Pick<ValueInfo, "rp" | "ap">): boolean {
  return rp?.bound === 0 || ap?.bound === 0;
}

/** In a few words: its places if it is a clean decimal, as money should be, or else its bound. */
export function valueLabel(value: ValueInfo): string | undefined {
  if (isExact(value)) return "exact";
  const places = cleanPlaces(value);
  if (places !== undefined) return placesLabel(places);
  const bound = tellingBound(value);
  return bound && boundLabel(bound);
}

/** Of a number that is sure to print cleanly, and is not simply exact or a constant. */
export function cleanPlaces(value: ValueInfo): number | undefined {
  const [low, high] = value.range;
  return value.printsCleanly && low !== high && !isExact(value) ? value.places : undefined;
}

export function placesLabel(places: number): string {
  return `${places} decimal ${places === 1 ? "place" : "places"}`;
}

/** `rp ≤ 3u`. */
export function boundLabel({ measure, bound }: MeasuredBound): string {
  return `${measure} ≤ ${shortBound(bound)}`;
}

/** A long formula is left to the hover. In its place comes its largest value, or else its start. */
export function shortBound({ text, bound }: Pick<BoundInfo, "text" | "bound">): string {
  const whole = text.replace(/Math\.abs\(([^()]*)\)/g, "|$1|");
  if (whole.length <= LONGEST_LABEL) return whole;
  if (bound !== null) return numberText(bound, "ap", 0);
  const factor = /^[\d.e-]*u(?= \* )/.exec(text)?.[0];
  if (factor && isInSizes({ text })) return `${factor} × its terms`;
  return `${whole.slice(0, whole.lastIndexOf(" ", LONGEST_LABEL - 2) + 1)}…`;
}

/** Whether it is in the size of the terms. */
export function isInSizes({ text }: Pick<BoundInfo, "text">): boolean {
  return text.includes("Math.abs(");
}
