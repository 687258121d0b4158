import type { Claim } from "../service/analysis";
import { claimText } from "../service/claim-text";
import { sameSpan } from "../text/span";
import type { Difference, Located } from "./change";
import { compareBounds, type Comparable } from "./compare-bounds";

/** Claims are decided to 12 digits, so a smaller difference is another spelling of the same bound. */
const SAME_CLAIM = 1e-12;

export function claimDifferences(before: Located | undefined, after: Located | undefined): Difference[] {
  const remaining = new Set(before?.fn.claims);
  const previous = new Map<Claim, Claim>();
  const sameSubject = (a: Claim, b: Claim): boolean => a.kind === b.kind && a.target === b.target;
  const sameText = (a: Claim, b: Claim): boolean => sameSubject(a, b) && a.boundText === b.boundText;
  for (const matches of [sameText, sameSubject]) {
    for (const claim of after?.fn.claims ?? []) {
      const old = previous.has(claim) ? undefined : [...remaining].find((other) => matches(other, claim));
      if (!old) continue;
      previous.set(claim, old);
      remaining.delete(old);
    }
  }

  const current = (after?.fn.claims ?? []).flatMap((claim): Difference[] => {
    const old = previous.get(claim);
    if (old) return [...restated(old, claim, before!, after!), ...broken(old, claim, after!)];
    return [{ kind: "claim-added", before: null, after: claimText(claim), ...standing(claim, after!) }];
  });
  return [...current, ...[...remaining].map(removed)];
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
  const growth = compareBounds(comparable(old, before), comparable(claim, after), SAME_CLAIM);
  if (!growth) return [];
  const { larger, ...ratio } = growth;
  const kind = larger ? "claim-loosened" : "claim-tightened";
  return [{ kind, before: claimText(old), after: claimText(claim), ...ratio, ...standing(claim, after) }];
}

function broken(old: Claim, claim: Claim, after: Located): Difference[] {
  if (old.verdict !== "proved" || claim.verdict === "proved") return [];
  return [
    {
      kind: "claim-broken",
      before: "proved",
      after: claim.verdict,
      claim: claimText(claim),
      ...standing(claim, after),
    },
  ];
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
