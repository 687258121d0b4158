import type { Measure } from "../../ir/measure";
import type { BoundInfo, ValueInfo } from "../analysis";
import { LONGEST_LABEL, TELLING_RP } from "../tuning";

export interface MeasuredBound {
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

/** `rp ≤ 3u`. A long formula is left to the hover. */
export function boundLabel({ measure, bound }: MeasuredBound): string {
  const short = bound.text.replace(/Math\.abs\(([^()]*)\)/g, "|$1|");
  return `${measure} ≤ ${isInSizes(bound) && short.length > LONGEST_LABEL ? `${short.slice(0, short.search(/ \* (\(|\||sum|max|Math)/))} × its terms` : short}`;
}

/** Whether it is in the size of the terms. */
export function isInSizes({ text }: Pick<BoundInfo, "text">): boolean {
  return text.includes("Math.abs(");
}
