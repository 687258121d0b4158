// A value's bounds in a few lines of Markdown, for a reader who may never have heard of `rp`.
import {
  ASSUMPTION_MEANINGS,
  assumptionsOf,
  correctDigits,
  formatBound,
  formatRange,
  formatShare,
  formatUp,
  relativeError,
} from "../report/format-bounds";
import { markdownCode, markdownMessage, markdownText } from "../report/markdown-text";
import { counted, excerpt } from "../report/plain-text";
import type { Assumption, BoundInfo, Claim, Fact, FunctionAnalysis, Loss } from "../service/analysis";
import { claimText } from "../service/claim-text";
import { type Span, sameSpan } from "../text/span";
import type { Places } from "./places";

const MOST_SHARES = 3;
const EXCERPT_LENGTH = 36;
const LINE_BREAK = "  \n";

export function describeValue(fn: FunctionAnalysis, fact: Fact, places: Places): string {
  const { rp, ap, range, loss } = fact;
  const quote = (span: Span): string => markdownCode(excerpt(places.textOf(span) ?? "built-in code", EXCERPT_LENGTH));
  const exact = rp?.bound === 0 || ap?.bound === 0;
  const lines = exact
    ? [`**Exact**: no rounding error · range ${markdownText(formatRange(range))}`]
    : [
        rp ? describeRelative(rp) : `**No ${ap ? "relative" : "error"} bound**${describeLoss(fact, loss, quote)}`,
        `${ap ? `**ap ≤ ${markdownText(formatBound(ap))}** absolute error · range` : "Range"} ${markdownText(formatRange(range))}`,
      ];

  const shares = fact.shares?.slice(0, MOST_SHARES) ?? [];
  if (!exact && shares.length > 1) {
    const parts = shares.map(({ span, share }) => `${quote(span)} ${markdownText(formatShare(share))}`);
    lines.push(`Largest shares: ${parts.join(" · ")}`);
  }
  const rule = (rp ?? ap)?.rule;
  const basis = [
    rule && `Rule: ${markdownText(rule)}.`,
    describeAssumptions(assumptionsOf(fact)),
    !fn.annotated && "Inputs are taken as exact.",
  ];
  return [...lines, basis.filter(Boolean).join(" ")].filter(Boolean).join(LINE_BREAK);
}

function describeRelative(rp: BoundInfo): string {
  const bound = `**rp ≤ ${markdownText(formatBound(rp))}**`;
  if (rp.bound === null) return `${bound} · the relative error is about that, and grows with the input`;
  const digits = correctDigits(rp.bound);
  const meaning = digits === 0 ? "no digit is sure" : `at least ${counted(digits, "correct digit")}`;
  return `${bound} · relative error ≤ ${formatUp(relativeError(rp.bound))} · ${meaning}`;
}

function describeLoss(fact: Fact, loss: Loss | undefined, quote: (span: Span) => string): string {
  if (!loss) return "";
  const where = sameSpan(loss.span, fact.span) ? "" : `, lost at ${quote(loss.span)}`;
  const { message, suggestedPre } = loss;
  const needsAdvice = suggestedPre !== undefined && !message.includes(suggestedPre);
  const advice = needsAdvice ? ` ${markdownCode(`@pre ${suggestedPre}`)} would restore it.` : "";
  return `${where}. ${markdownMessage(message)}${advice}`;
}

function describeAssumptions(assumptions: Assumption[]): string {
  if (assumptions.length === 0) return "";
  return `Assumes that ${assumptions.map((assumption) => ASSUMPTION_MEANINGS[assumption]).join("; ")}.`;
}

export function describeClaim(claim: Claim, refined: boolean): string {
  const { verdict, inferred, witness } = claim;
  const claimed = markdownCode(claimText(claim));
  if (verdict === "proved") return `✓ **Proved**: ${claimed}`;
  if (witness) return `✗ **Refuted**: ${claimed} fails for ${markdownCode(excerpt(witness.call, 80))}`;
  const best = inferred ? ` The best bound ${refined ? "found" : "so far"} is ${markdownCode(inferred.text)}.` : "";
  return `**${refined ? "Unproved" : "Being checked"}**: ${claimed}.${best}`;
}
