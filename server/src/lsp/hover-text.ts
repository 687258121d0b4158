// A value's bounds in a few lines of Markdown, for a reader who may never have heard of `rp`.
import type { TypeOutline } from "../frontend/type-outline";
import * as bounds from "../report/format-bounds";
import { markdownCode, markdownMessage, markdownText } from "../report/markdown-text";
import { counted, excerpt } from "../report/plain-text";
import { rulesInWords } from "../report/rule-words";
import { relativeError } from "../rules/conversion";
import type { Assumption, BoundInfo, Claim, Diagnostic, FunctionAnalysis, ValueInfo } from "../service/analysis";
import { claimText } from "../service/claim-text";
import { covers } from "../service/editor/lookup";
import { isExact, isInSizes, placesLabel, valueLabel } from "../service/editor/telling-bound";
import { isToldIn } from "../service/sentences";
import { sameSpan, type Span } from "../text/span";
import type { Places } from "./places";
import { LARGEST_TELLING_END, MAX_HOVER_CALL, MAX_HOVER_EXCERPT, MAX_HOVER_RESULTS, MAX_HOVER_SHARES } from "./tuning";

const LINE_BREAK = "  \n";

export interface Reader {
  places: Places;
  /** The diagnostics that stand beside the text, which need not repeat them. */
  alreadyShown: Diagnostic[];
}

type Value = ValueInfo & { span: Span };

/** What a function returns: one number in full, or several in a line each. */
export function describeResults(fn: FunctionAnalysis, reader: Reader): string {
  const { results } = fn;
  if (results.length === 1) {
    const [{ target }] = results;
    const heading = target === "return" ? "Its result" : markdownCode(excerpt(target, MAX_HOVER_EXCERPT));
    return `${heading}: ${describeValue(fn, { ...results[0], span: fn.nameSpan }, reader)}`;
  }
  const lines = results.slice(0, MAX_HOVER_RESULTS).map((result) => {
    const label = valueLabel(result) ?? "no bound";
    return `${markdownCode(excerpt(result.target, MAX_HOVER_EXCERPT))}: **${markdownText(label)}**`;
  });
  const rest = results.length - lines.length;
  const loss = results.find((result) => !valueLabel(result))?.loss;
  const notes = [rest > 0 && `and ${counted(rest, "more result")}`, loss && markdownMessage(loss.message)];
  return [...lines, ...notes].filter(Boolean).join(LINE_BREAK);
}

export function describeValue(fn: FunctionAnalysis, fact: Value, { places, alreadyShown }: Reader): string {
  const { rp, ap } = fact;
  const quote = (span: Span): string =>
    markdownCode(excerpt(places.textOf(span) ?? "built-in code", MAX_HOVER_EXCERPT));
  const exact = isExact(fact);
  const lines = exact
    ? [joined("**Exact**: no rounding error", describeRange(fact))]
    : [
        describeDecimal(fact),
        rp && !rp.isUnmodelled
          ? describeRelative(rp, fn.roundoff)
          : `**No ${(rp ?? ap)?.isUnmodelled ? "useful" : ap ? "relative" : "error"} bound**${describeLoss(fact, quote, alreadyShown)}`,
        joined(describeAbsolute(fact), describeRange(fact)),
      ];

  const best = exact ? undefined : (rp ?? ap);
  const shares = fact.shares?.slice(0, MAX_HOVER_SHARES) ?? [];
  if (best && shares.length > 1) {
    const parts = shares.map(({ span, share }) => `${quote(span)} ${markdownText(bounds.formatShare(share))}`);
    lines.push(`Largest shares: ${joined(...parts)}`);
  }
  const basis = [
    best && `Rule: ${markdownText(rulesInWords(best.rule))}.`,
    describeAssumptions(bounds.assumptionsOf(fact)),
    !fn.annotated && fn.inputs.length > 0 && describeInputs(fn),
  ];
  return [...lines, basis.filter(Boolean).join(" ")].filter(Boolean).join(LINE_BREAK);
}

function joined(...parts: string[]): string {
  return parts.filter(Boolean).join(" · ");
}

function describeInputs({ preconditions }: FunctionAnalysis): string {
  return `Inputs are taken as exact${preconditions.length > 0 ? ", unless their types say otherwise" : ""}.`;
}

function describeDecimal({ places, printsCleanly }: Value): string {
  if (places === undefined) return "";
  const limit = `at most ${placesLabel(places)}`;
  if (printsCleanly) return `**Decimal**: ${limit}, and it prints cleanly`;
  const risk = printsCleanly === false ? ", but rounding may add stray digits when it is printed" : "";
  return `**On paper** it has ${limit}${risk}`;
}

/** What the type of the input at `offset` says of it. */
export function describeInherited({ preconditions }: FunctionAnalysis, offset: number): string | undefined {
  const given = preconditions.filter(({ span, inheritedFrom }) => inheritedFrom && covers(span, offset));
  const shown = given.slice(0, MAX_HOVER_RESULTS).map(({ text }) => markdownCode(excerpt(text, MAX_HOVER_CALL)));
  const rest = given.length > shown.length ? ` and ${given.length - shown.length} more` : "";
  return given.length > 0 ? `Given by types: ${shown.join(", ")}${rest}.` : undefined;
}

export function describeTypeContract({ kind, name }: TypeOutline): string {
  const code = markdownCode(excerpt(name, MAX_HOVER_EXCERPT));
  const where = kind === "alias" ? `input of type ${code}` : `${code} in an input of this type`;
  return `**Given** of each ${where}, as if it were written on the function. Olver checks it at each call from an annotated function.`;
}

function describeRange({ range: ends }: Value): string {
  const [low, high] = ends.map((end) => (ends[0] !== ends[1] && Math.abs(end ?? 0) > LARGEST_TELLING_END ? null : end));
  const range: Value["range"] = [low, high];
  if (low !== high) return `range ${markdownText(bounds.formatRange(range))}`;
  return low === null ? "" : `value ${bounds.formatNumber(low)}`;
}

function describeAbsolute({ rp, ap }: Value): string {
  if (ap && isInSizes(ap)) {
    const meaning =
      "The error is tiny beside these terms. It matters only where the result is much smaller than they are";
    return `**ap ≤** ${markdownCode(ap.text)}${LINE_BREAK}${meaning}`;
  }
  if (ap) return `**ap ≤ ${markdownText(bounds.formatBound(ap))}** absolute error`;
  return rp ? "No absolute bound, as nothing limits its size" : "";
}

function describeRelative(rp: BoundInfo, roundoff: number): string {
  const bound = `**rp ≤ ${markdownText(bounds.formatBound(rp))}**`;
  if (rp.bound === null) return `${bound} · the relative error is about that, with u = ${bounds.formatUp(roundoff)}`;
  const digits = bounds.correctDigits(rp.bound);
  const meaning = digits === 0 ? "no digit is sure" : `at least ${counted(digits, "correct digit")}`;
  const error = bounds.formatUp(relativeError(rp.bound));
  return `${bound} ${error === rp.text ? "relative error" : `· relative error ≤ ${error}`} · ${meaning}`;
}

function describeLoss({ loss, span }: Value, quote: (span: Span) => string, alreadyShown: Diagnostic[]): string {
  if (!loss) return "";
  const where = sameSpan(loss.span, span) ? "" : `, lost at ${quote(loss.span)}`;
  return isToldIn(loss, alreadyShown) ? `${where}: see the warning.` : `${where}. ${markdownMessage(loss.message)}`;
}

function describeAssumptions(assumptions: Assumption[]): string {
  if (assumptions.length === 0) return "";
  return `Assumes that ${assumptions.map((assumption) => bounds.ASSUMPTION_MEANINGS[assumption]).join("; ")}.`;
}

export function describeClaim(claim: Claim, refined: boolean): string {
  const { verdict, inferred, witness } = claim;
  const claimed = markdownCode(claimText(claim));
  if (verdict === "proved") return `✓ **Proved**: ${claimed}`;
  const best = inferred ? ` The best bound ${refined ? "found" : "so far"} is ${markdownCode(inferred.text)}.` : "";
  if (witness) {
    const [call, computed, exact] = [witness.call, witness.computed, witness.exact].map((text) =>
      markdownCode(excerpt(text, MAX_HOVER_CALL)),
    );
    return `✗ **Refuted**: ${claimed} fails for ${call}.${LINE_BREAK}It is ${computed} there, and should be ${exact}.${best}`;
  }
  return `**${refined ? "Unproved" : "Being checked"}**: ${claimed}.${best}`;
}
