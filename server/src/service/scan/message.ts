import type { FunctionIR } from "../../ir/program";
import type { Fault } from "../../witness/base/witness";
import { ENDLESS, explainCulprit } from "../advice/culprit-text";

/** The call, what goes wrong in it, and what to do. `home` is a function of the file that the fault lies in. */
export function messageOf({ sentence, culprit, witness }: Fault, home: FunctionIR, rewrite?: string): string {
  const { what, advice } = culprit
    ? explainCulprit(culprit, home, witness)
    : { what: "Rounding keeps this test from ever stopping the loop.", advice: ENDLESS.advice };
  const isCut = culprit?.kind === "jump" && /^(floor|ceil|trunc|bit)/.test(culprit.operation ?? "");
  const hint = isCut ? " If it is always meant to be whole, use `Math.round`." : "";
  return `${sentence} ${what} ${rewrite ?? advice + hint}`;
}
