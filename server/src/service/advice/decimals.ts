// Remedies for numbers that are meant as decimals, or as whole numbers.
import { encloses, sameSpan, type Span } from "../../text/span";
import type { Remedy } from "../analysis";
import { MONEY_PLACES } from "../tuning";
import { roundingFor } from "./code-changes";
import type { Draft } from "./draft";
import { adding } from "./remedy";
import type { Trials } from "./trials";

/** `@decimal` for the inputs of an example that only holds because they are not the decimals that they look like. */
export function asDecimals(trials: Trials, { decimals }: Draft): Remedy | undefined {
  if (!decimals) return undefined;
  const remedy = adding(`@decimal ${decimals.inputs.join(", ")} ${Math.max(decimals.places, MONEY_PLACES)}`);
  return trials.passes(remedy, () => true) ? remedy : undefined;
}

/** `Math.round` for a `floor` at `draft` whose operand is whole on paper, as it stands or once its inputs are decimals. */
export function byRounding(trials: Trials, draft: Draft): Remedy | undefined {
  const [call] = draft.rewriteAt ?? [];
  const rewrite = call && roundingFor(trials.subject, call);
  if (!rewrite) return undefined;
  const isWholeAt = (place: Span, drafts: readonly Draft[]): boolean =>
    drafts.some(({ isWhole, origin }) => isWhole && sameSpan(origin, place));
  if (isWholeAt(call, trials.before.drafts)) return { annotations: [], rewrite };
  const declared = asDecimals(trials, draft);
  const trial = declared && trials.run(declared);
  return trial && isWholeAt(trial.moved(call), trial.drafts) ? { ...declared, rewrite } : undefined;
}

/** Rounds a number to the places that are claimed of it. */
export function toClaimedPlaces({ subject, before }: Trials, { roundAt, claim }: Draft): Remedy | undefined {
  if (!roundAt || !encloses(subject.span, roundAt)) return undefined;
  const [places, code] = [before.claims[claim!].boundText, subject.module.text(roundAt)];
  if (!/^\d+$/.test(places) || code.includes("`")) return undefined;
  const isName = /^[a-z_$][\w$.]*$/i.test(code);
  // A name is written in many places: the `return` before it tells the reader which is meant.
  const lead = (isName && /\breturn +$/.exec(subject.module.text({ ...subject.span, end: roundAt.start }))?.[0]) || "";
  const text = `${lead}Number(${isName ? code : `(${code})`}.toFixed(${places}))`;
  return { annotations: [], rewrite: { span: { ...roundAt, start: roundAt.start - lead.length }, text } };
}
