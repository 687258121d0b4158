// The claims that an explanation opens on.
import { encloses, type Stretch } from "../text/span";
import type { ExplainedClaim, FunctionAnalysis, Verdict } from "./analysis";

const WORST_FIRST: readonly Verdict[] = ["refuted", "unproved", "proved"];

/** On a function's name, all of its claims; on an annotation, that one's; on any other code, none. */
export function claimsAt(fn: FunctionAnalysis, at: number | Stretch): ExplainedClaim[] {
  const { start, end } = typeof at === "number" ? { start: at, end: at } : at;
  const isAt = (place: Stretch): boolean => place.start <= end && start <= place.end;
  const claims = fn.name !== "<module>" && isAt(fn.nameSpan) ? fn.claims : fn.claims.filter(({ span }) => isAt(span));
  return claims
    .map((claim) => {
      const reported = fn.diagnostics.filter(({ code, span }) => code === claim.verdict && encloses(claim.span, span));
      // One annotation with several targets has a diagnostic for each that fails.
      const place = fn.claims.filter((other) => other.verdict === claim.verdict && encloses(claim.span, other.span));
      return { ...claim, diagnostic: reported.at(place.indexOf(claim)) };
    })
    .sort((a, b) => WORST_FIRST.indexOf(a.verdict) - WORST_FIRST.indexOf(b.verdict));
}
