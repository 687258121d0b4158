import { FAULT_KINDS, type FaultKind } from "./finding";

/** What each kind of finding means, in a sentence. */
export const FAULT_MEANINGS: Record<FaultKind, string> = {
  endless: "A call never ends, though it would with exact arithmetic.",
  "not-finite": "A call gives NaN or an infinity, though its exact result is an ordinary number.",
  inaccurate: "A call's result is much further off than its inputs can explain.",
  misrounded: "A whole number, a truth value or a length comes out other than on paper.",
};

export function isFaultKind(word: string): word is FaultKind {
  return (FAULT_KINDS as readonly string[]).includes(word);
}
