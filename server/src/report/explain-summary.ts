// The parts of an explanation that its text and its page share.
import type { Derivation, Share, ValueInfo } from "../service/analysis";
import { ASSUMPTION_MEANINGS, assumptionsOf, correctDigits, formatBound, formatRange } from "./format-bounds";
import { counted, excerpt } from "./plain-text";
import { rulesInWords } from "./rule-words";
import type { Sources } from "./sources";
import { MAX_SHOWN_SHARES, MAX_STEP_NAME } from "./tuning";

/** `note` is a message: plain text, with code between backticks. */
interface SummaryRow {
  label: string;
  value: string;
  note?: string;
}

export function summaryRows(value: ValueInfo): SummaryRow[] {
  const { rp, ap, range } = value;
  return [
    { label: "Relative error (rp)", value: rp ? formatBound(rp) : "no bound", note: digitsNote(rp?.bound) },
    { label: "Absolute error (ap)", value: ap ? formatBound(ap) : "no bound" },
    { label: "Range", value: formatRange(range) },
    ...assumptionsOf(value).map((name) => ({ label: "Assumes", value: name, note: ASSUMPTION_MEANINGS[name] })),
  ];
}

function digitsNote(rp: number | null | undefined): string | undefined {
  if (rp === 0) return "exact";
  return typeof rp === "number" ? `at least ${counted(correctDigits(rp), "correct digit")}` : undefined;
}

/** The largest shares, and what the others come to, unless that rounds to 0%. */
export function mainShares({ shares = [] }: ValueInfo, sources: Sources): { shown: Share[]; rest: number } {
  const shown = shares.filter(({ span, share }) => share > 0 && sources.has(span.file)).slice(0, MAX_SHOWN_SHARES);
  const rest = shown.length > 0 ? 1 - shown.reduce((sum, { share }) => sum + share, 0) : 0;
  return { shown, rest: rest >= 0.005 ? rest : 0 };
}

/** A step by its code, or failing that its label. */
export function stepName({ span, label }: Pick<Derivation, "span" | "label">, sources: Sources): string {
  return excerpt((span && sources.code(span)) || label, MAX_STEP_NAME);
}

/** A step's judgements, each with the rule that gave it. */
export function judgements({ rp, ap, range }: Derivation): { text: string; rule?: string }[] {
  const inRange = { text: `in ${formatRange(range)}` };
  const exact = [rp, ap].find((info) => info?.bound === 0);
  if (exact) return [{ text: "exact", rule: exact.rule === "exact" ? undefined : rulesInWords(exact.rule) }, inRange];
  return [
    { text: `rp ${rp?.text ?? "none"}`, rule: rp ? rulesInWords(rp.rule) : undefined },
    { text: `ap ${ap?.text ?? "none"}`, rule: ap ? rulesInWords(ap.rule) : undefined },
    inRange,
  ];
}
