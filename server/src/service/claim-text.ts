import { accuracyText } from "../ir/annotation-parts";
import type { Claim } from "./analysis";

/** A claim as its annotation, less the `@`: `rp return <= 2u`. */
export function claimText({ kind, target, boundText }: Claim): string {
  return accuracyText(kind, target, boundText);
}
