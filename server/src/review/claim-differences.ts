import type { Claim } from "../service/analysis";
import { claimText } from "../service/claim-text";
import { sameSpan } from "../text/span";
import type { Difference, Located } from "./change";
import { compareBounds, type Comparable, type Growth } from "./compare-bounds";
import { pairOff } from "./pair-off";
import { SAME_CLAIM } from "./tuning";

export function claimDifferences(before: Located | undefined, after: Located | undefined): Difference[] {
  const [oldClaims, claims] = [before?.fn.claims ?? [], after?.fn.claims ?? []];
  const previous = pairOff(claims, oldClaims, claimText, ({ kind, target }) => `${kind} ${target}`);
  const kept = new Set(previous.values());
  const current = claims.flatMap((claim): Difference[] => {
    const old = previous.get(claim);
    if (old) return [...restated(old, claim, before!, after!), ...broken(old, claim, after!)];
    return [{ kind: "claim-added", before: null, after: claimText(claim), ...standing(claim, after!) }];
  });
  return [...current, ...oldClaims.filter((old) => !kept.has(old)).map(removed)];
}

/** The claims of a function whose file can no longer be analysed: none of them was removed, and none is proved. */
export function claimsLost({ fn }: Located, message: string): Difference[] {
  return fn.claims
    .filter(({ verdict }) => verdict === "proved")
    .map((claim) => ({
      kind: "claim-broken",
      before: "proved",
      after: "unproved",
      measure: claim.kind,
      target: claim.target,
      claim: claimText(claim),
      verdict: "unproved",
      message,
    }));
}

function restated(old: Claim, claim: Claim, before: Located, after: Located): Difference[] {
  if (old.boundText === claim.boundText && before.fn.roundoff === after.fn.roundoff) return [];
  const growth =
    claim.kind === "decimal"
      ? comparePlaces(old, claim)
      : compareBounds(comparable(old, before), comparable(claim, after), SAME_CLAIM);
  if (!growth) return [];
  const { larger, ...ratio } = growth;
  const kind = larger ? "claim-loosened" : "claim-tightened";
  return [{ kind, before: claimText(old), after: claimText(claim), ...ratio, ...standing(claim, after) }];
}

/** More places allow more numbers, and a claim that names none allows the most. */
function comparePlaces(old: Claim, claim: Claim): Growth | undefined {
  const [was, is] = [old, claim].map(({ boundText }) => (boundText === "" ? Infinity : Number(boundText)));
  return was === is ? undefined : { larger: is > was, ratio: null };
}

function broken(old: Claim, claim: Claim, after: Located): Difference[] {
  if (old.verdict !== "proved" || claim.verdict === "proved") return [];
  const verdicts = { before: old.verdict, after: claim.verdict };
  return [{ kind: "claim-broken", ...verdicts, claim: claimText(claim), ...standing(claim, after) }];
}

function removed(claim: Claim): Difference {
  return { kind: "claim-removed", before: claimText(claim), after: null, measure: claim.kind, target: claim.target };
}

function standing({ kind, target, verdict, span, boundSpan }: Claim, { fn }: Located): Partial<Difference> {
  const diagnostic = fn.diagnostics.find(
    (found) => found.code === verdict && (sameSpan(found.span, span) || sameSpan(found.span, boundSpan)),
  );
  return { measure: kind, target, verdict, message: diagnostic?.message };
}

function comparable({ boundText, claimed }: Claim, { fn }: Located): Comparable {
  return { text: boundText, limit: claimed, roundoff: fn.roundoff };
}
