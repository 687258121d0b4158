// Fixes that take a function from no annotation to a proved claim.
import { accuracyText } from "../../ir/annotation-parts";
import { MODULE } from "../../ir/program";
import { encloses, sameSpan } from "../../text/span";
import type { BoundInfo, Claim, Diagnostic, FunctionAnalysis, Result } from "../analysis";
import { WORTH_TIGHTENING } from "../tuning";
import { type Fix, insertAbove, type Piece, replace } from "./fix";
import { lengthsIn, textAt } from "./lookup";
import { cleanPlaces, tellingBound } from "./telling-bound";
import { RANGE_TEMPLATE } from "./vocabulary";

export function annotateFix(text: string, fn: FunctionAnalysis): Fix | undefined {
  if (fn.annotated || fn.name === MODULE || !fn.usesFloats || fn.inputs.length === 0) return undefined;
  const lengths = lengthsIn(textAt(text, fn.span), fn.inputs);
  const open = [...fn.inputs, ...lengths].filter((name) => !hasRangeByType(fn, name));
  if (open.length === 0) return undefined;
  const ranges = open.map((name): Piece[] => [`@pre ${name} `, ...RANGE_TEMPLATE]);
  return {
    title: `Annotate ${fn.name} with ranges for its inputs`,
    edits: [insertAbove(text, fn.span.start, ranges)],
    mends: [],
  };
}

function hasRangeByType({ preconditions }: FunctionAnalysis, input: string): boolean {
  const withoutIndices = (text: string): string => text.replace(/\[[a-z]\](?= |$)/g, "");
  return preconditions.some(({ text }) => withoutIndices(text).startsWith(`${withoutIndices(input)} <`));
}

/** An annotation for each result that no claim covers: its places if it is a clean decimal, and else its bound. */
export function unclaimedBounds(fn: FunctionAnalysis): string[] {
  const claimed = ({ target }: Result): boolean => fn.claims.some((claim) => isPartOf(target, claim.target));
  return fn.results
    .filter((result) => isPartOf(result.target, "return") && !claimed(result))
    .flatMap((result) => {
      // An array stands for all its elements.
      const target = result.target.replace(/(\[[a-z]\])+$/, "");
      const places = cleanPlaces(result);
      if (places !== undefined) return `@decimal ${target} ${places}`;
      // An error that may be larger than the value itself calls for ranges, not for a claim.
      const telling = (result.rp?.bound ?? 0) > 1 && !fn.annotated ? undefined : tellingBound(result);
      return telling && isWorthClaiming(telling.bound) ? `@${telling.measure} ${target} <= ${telling.bound.text}` : [];
    });
}

/** An annotation has no words for some counts, such as `Object.keys(w).length`. */
function isWorthClaiming({ text, isUnmodelled }: BoundInfo): boolean {
  return !isUnmodelled && !/\w\(/.test(text.replace(/\b(?:Math\.\w+|sum|max)\(/g, "("));
}

function isPartOf(path: string, whole: string): boolean {
  return path.startsWith(whole) && /^(?:$|[.[])/.test(path.slice(whole.length));
}

export function insertBoundFix(text: string, fn: FunctionAnalysis): Fix | undefined {
  const claims = unclaimedBounds(fn);
  if (claims.length === 0) return undefined;
  const lines = claims.map((claim) => [claim]);
  return {
    title:
      claims.length === 1 ? `Claim the inferred bound: ${claims[0]}` : `Claim the ${claims.length} inferred bounds`,
    edits: [insertAbove(text, fn.span.start, lines)],
    mends: [],
  };
}

/** Fixes for the annotation that made `claim`. One annotation with several targets makes several claims. */
export function claimFixes(fn: FunctionAnalysis, claim: Claim, diagnostics: Diagnostic[]): (Fix | undefined)[] {
  const claims = fn.claims.filter(({ span }) => sameSpan(span, claim.span));
  const mends = diagnostics.filter(
    ({ code, span }) => (code === "unproved" || code === "refuted") && encloses(claim.span, span),
  );
  return [claimAbsolute(fn, claims, mends), updateBound(claims, mends), assumeInstead(claims, mends)];
}

function updateBound(claims: Claim[], mends: Diagnostic[]): Fix | undefined {
  const bound = largest(claims.map(({ inferred }) => inferred));
  if (!bound) return undefined;
  const [{ boundSpan, boundText, claimed }] = claims;
  const edits = [replace(boundSpan, bound.text)];
  if (claims.some(({ verdict }) => verdict !== "proved")) {
    return {
      title: `Change the claim to the inferred bound, ${bound.text}`,
      edits,
      mends,
      tentative: mends.length > 0,
    };
  }
  const loose = claimed !== null && bound.bound !== null && claimed > WORTH_TIGHTENING * bound.bound;
  if (!loose || bound.text === boundText) return undefined;
  return { title: `Tighten the claim to the inferred bound, ${bound.text}`, edits, mends };
}

/** A result that may pass through zero has no `rp`, or a poor one, but often an `ap`. */
function claimAbsolute(fn: FunctionAnalysis, claims: Claim[], mends: Diagnostic[]): Fix | undefined {
  if (claims[0].kind !== "rp" || mends.length === 0) return undefined;
  const results = claims.map((claim) => fn.results.filter(({ target }) => isPartOf(target, claim.target)));
  if (results.some(({ length }) => length === 0)) return undefined;
  const bound = largest(results.flat().map(({ ap }) => ap));
  if (!bound || results.flat().every((result) => tellingBound(result)?.measure === "rp")) return undefined;
  const annotation = `@ap ${targetsOf(claims)} <= ${bound.text}`;
  return {
    title: `Claim an absolute bound instead: ${annotation}`,
    edits: [replace(claims[0].span, annotation)],
    mends,
  };
}

function assumeInstead(claims: Claim[], mends: Diagnostic[]): Fix | undefined {
  if (!mends.some(({ assumable }) => assumable)) return undefined;
  const [{ span, kind, boundText }] = claims;
  const annotation = `@assume ${accuracyText(kind, targetsOf(claims), boundText)}`;
  return { title: `Trust it unchecked: ${annotation}`, edits: [replace(span, annotation)], mends };
}

function targetsOf(claims: Claim[]): string {
  return claims.map(({ target }) => target).join(", ");
}

/** One bound that covers them all, where that can be told: formulas in lengths are compared only as text. */
function largest(bounds: (BoundInfo | null)[]): BoundInfo | undefined {
  const known = bounds.filter((bound) => bound !== null);
  if (known.length < bounds.length || !known.every(isWorthClaiming)) return undefined;
  if (known.every(({ text }) => text === known[0].text)) return known[0];
  const constant = known.every(({ text }) => Number.isFinite(Number(text.replace(/u$/, ""))));
  return constant ? known.reduce((a, b) => ((b.bound ?? 0) > (a.bound ?? 0) ? b : a)) : undefined;
}
