import { analyse } from "../../test/support/analyse";
import { type Kernel, sourceOf } from "./kernel";

/** From the text to both bounds, the range and the warnings. `Math` counts as correctly rounded, as other tools take it to be. */
export function boundsOf(kernel: Kernel, { withoutRemedies = true } = {}): { ap: number; rp: number } {
  const [{ ap, rp }] = analyse(sourceOf(kernel), { mathUlps: 0.5, withoutRemedies }).fn(kernel.name).results;
  return { ap: ap?.bound ?? Infinity, rp: rp?.bound ?? Infinity };
}
