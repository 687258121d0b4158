// A value's bounds in a few lines of Markdown, for a reader who may never have heard of `rp`.
import * as bounds from "../report/format-bounds";
import { markdownCode, markdownMessage, markdownText } from "../report/markdown-text";
import { counted, excerpt } from "../report/plain-text";
import { relativeError } from "../rules/conversion";
import type { Assumption, BoundInfo, Claim, Fact, FunctionAnalysis } from "../service/analysis";
import { claimText } from "../service/claim-text";
import { isExact, isInSizes } from "../service/editor/telling-bound";
import { sameSpan, type Span } from "../text/span";
import type { Places } from "./places";
import { MAX_HOVER_EXCERPT, MAX_HOVER_SHARES } from "./tuning";

const LINE_BREAK = "  \n";

/** The paper's rules go by numbers, which tell a reader nothing. */
const RULE_MEANINGS = new Map([
  ["RP III", "an exact factor adds no relative error"],
  ["RP IV", "a power scales the relative error"],
  ["RP V", "relative errors add in a product"],
  ["AP III", "an exact term adds no error"],
  ["AP IV", "an exact factor scales the error"],
  ["AP V", "absolute errors add in a sum"],
  ["addition corollary", "terms of one sign keep the larger relative error"],
  ["addition theorem", "terms of one sign average their relative errors"],
]);

export function describeValue(fn: FunctionAnalysis, fact: Fact, places: Places): string {
  const { rp, ap } = fact;
  const quote = (span: Span): string =>
    markdownCode(excerpt(places.textOf(span) ?? "built-in code", MAX_HOVER_EXCERPT));
  const exact = isExact(fact);
  const lines = exact
    ? [joined("**Exact**: no rounding error", describeRange(fact))]
    : [
        rp
          ? describeRelative(rp, fn.roundoff)
          : `**No ${ap ? "relative" : "error"} bound**${describeLoss(fact, quote)}`,
        joined(describeAbsolute(fact), describeRange(fact)),
      ];

  const best = exact ? undefined : (rp ?? ap);
  const shares = fact.shares?.slice(0, MAX_HOVER_SHARES) ?? [];
  if (best && shares.length > 1) {
    const parts = shares.map(({ span, share }) => `${quote(span)} ${markdownText(bounds.formatShare(share))}`);
    lines.push(`Largest shares: ${joined(...parts)}`);
  }
  const basis = [
    best && `Rule: ${markdownText(glossed(best.rule))}.`,
    describeAssumptions(bounds.assumptionsOf(fact)),
    !fn.annotated && fn.inputs.length > 0 && "Inputs are taken as exact.",
  ];
  return [...lines, basis.filter(Boolean).join(" ")].filter(Boolean).join(LINE_BREAK);
}

function glossed(rules: string): string {
  return rules
    .split(", ")
    .map((rule) => (RULE_MEANINGS.has(rule) ? `${rule} (${RULE_MEANINGS.get(rule)})` : rule))
    .join(", ");
}

function joined(...parts: string[]): string {
  return parts.filter(Boolean).join(" · ");
}

function describeRange({ range }: Fact): string {
  const [low, high] = range;
  if (low !== high) return `range ${markdownText(bounds.formatRange(range))}`;
  return low === null ? "" : `value ${bounds.formatNumber(low)}`;
}

function describeAbsolute({ rp, ap }: Fact): string {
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
  return `${bound} · relative error ≤ ${bounds.formatUp(relativeError(rp.bound))} · ${meaning}`;
}

function describeLoss({ loss, span }: Fact, quote: (span: Span) => string): string {
  if (!loss) return "";
  const where = sameSpan(loss.span, span) ? "" : `, lost at ${quote(loss.span)}`;
  const { message, suggestedPre } = loss;
  const needsAdvice = suggestedPre !== undefined && !message.includes(suggestedPre);
  const advice = needsAdvice ? ` ${markdownCode(`@pre ${suggestedPre}`)} would restore it.` : "";
  return `${where}. ${markdownMessage(message)}${advice}`;
}

function describeAssumptions(assumptions: Assumption[]): string {
  if (assumptions.length === 0) return "";
  return `Assumes that ${assumptions.map((assumption) => bounds.ASSUMPTION_MEANINGS[assumption]).join("; ")}.`;
}

export function describeClaim(claim: Claim, refined: boolean): string {
  const { verdict, inferred, witness } = claim;
  const claimed = markdownCode(claimText(claim));
  if (verdict === "proved") return `✓ **Proved**: ${claimed}`;
  if (witness) return `✗ **Refuted**: ${claimed} fails for ${markdownCode(excerpt(witness.call, 80))}`;
  const best = inferred ? ` The best bound ${refined ? "found" : "so far"} is ${markdownCode(inferred.text)}.` : "";
  return `**${refined ? "Unproved" : "Being checked"}**: ${claimed}.${best}`;
}
