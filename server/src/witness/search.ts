import type { WitnessRequest } from "./request";
import type { Found } from "./witness";

/** Signature only: the search follows. */
export function findWitness(_request: WitnessRequest): Found | undefined {
  return undefined;
}
