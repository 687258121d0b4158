import type { Measure } from "../../ir/measure";
import type { BoundInfo, ValueInfo } from "../analysis";
import { TELLING_RP } from "../tuning";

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

/** `rp ≤ 3u`. */
export function boundLabel({ measure, bound }: MeasuredBound): string {
  return `${measure} ≤ ${bound.text}`;
}
