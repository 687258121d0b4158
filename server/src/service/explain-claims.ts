// The claims that an explanation opens on.
import { MODULE } from "../ir/program";
import { encloses, type Stretch, touches } from "../text/span";
import type { ExplainedClaim, FunctionAnalysis, Verdict } from "./analysis";

const WORST_FIRST: readonly Verdict[] = ["refuted", "unproved", "proved"];

/** On a function's name, all of its claims; on an annotation, that one's; on any other code, none. */
export function claimsAt(fn: FunctionAnalysis, at: number | Stretch): ExplainedClaim[] {
  const isOnName = fn.name !== MODULE && touches(fn.nameSpan, at);
  const claims = isOnName ? fn.claims : fn.claims.filter(({ span }) => touches(span, at));
  return claims
    .map((claim) => {
      const reported = fn.diagnostics.filter(({ code, span }) => code === claim.verdict && encloses(claim.span, span));
      // One annotation with several targets has a diagnostic for each that fails.
      const place = fn.claims.filter((other) => other.verdict === claim.verdict && encloses(claim.span, other.span));
      return { ...claim, diagnostic: reported.at(place.indexOf(claim)) };
    })
    .sort((a, b) => WORST_FIRST.indexOf(a.verdict) - WORST_FIRST.indexOf(b.verdict));
}
