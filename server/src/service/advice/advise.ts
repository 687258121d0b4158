// Turns drafts into diagnostics. This is the one place where advice is put into words, and it shows only what it has tried.
import type { InputRange } from "../../infer/inference";
import { withAdvice } from "../../rules/causes";
import { sameSpan } from "../../text/span";
import { type Diagnostic, type Remedy, SEVERITIES, type ValueInfo } from "../analysis";
import { firstSentence, isToldIn, joinSentences, listed } from "../sentences";
import { remedyForClaim } from "./claim-remedy";
import { asDecimals } from "./decimals";
import type { Draft } from "./draft";
import { conditionOf, stepsOf } from "./remedy";
import type { Trials } from "./trials";
import { remedyForWarning } from "./warning-remedy";

/** With no `trials`, each gets only its general advice. */
export function advise(drafts: readonly Draft[], inputs: readonly InputRange[], trials?: Trials): Diagnostic[] {
  // Claims come first among the drafts, and so have the first call on the work.
  return drafts.map((draft) => {
    const { diagnostic, claim } = draft;
    if (!trials) return finished(draft, [draft.advice]);
    const remedy = claim === undefined ? remedyForWarning(trials, draft) : remedyForClaim(trials, draft, inputs);
    const declared = asDecimals(trials, draft);
    const isDeclared = declared && remedy?.annotations.includes(declared.annotations[0]);
    const sentences = [
      draft.decimals && storageNote(draft.decimals.inputs, isDeclared ? undefined : declared),
      // A rewrite says the same as the general advice, and better.
      remedy?.rewrite || remedy?.above || isDeclared ? undefined : draft.advice,
      remedy ? remedyText(trials, draft, remedy) : noRemedyText(trials, draft),
    ];
    const remedies = [remedy, declared].filter((each) => each !== undefined);
    const suggestedPre = remedy && conditionOf(remedy);
    const details = { ...(remedies.length > 0 && { remedies }), ...(suggestedPre && { suggestedPre }) };
    return finished({ ...draft, diagnostic: { ...diagnostic, ...details } }, sentences);
  });
}

/** A loss that is a warning too says what that says. */
export function withRemedy(value: ValueInfo, diagnostics: readonly Diagnostic[]): ValueInfo {
  const { loss } = value;
  const twin =
    loss && diagnostics.find((each) => each.remedies && sameSpan(each.span, loss.span) && isToldIn(loss, [each]));
  if (!twin) return value;
  const message = `${firstSentence(loss.message)} ${twin.advice}`;
  return { ...value, loss: { ...loss, message, suggestedPre: twin.suggestedPre } };
}

function finished({ diagnostic }: Draft, sentences: (string | undefined)[]): Diagnostic {
  const advice = joinSentences(sentences);
  return advice ? { ...diagnostic, message: withAdvice({ message: diagnostic.message, advice }), advice } : diagnostic;
}

function remedyText({ subject }: Trials, { claim, diagnostic }: Draft, remedy: Remedy): string {
  const steps = stepsOf(remedy, subject.module.file.text, subject.name);
  if (remedy.above) return `If you know how accurate it is, ${steps}, with your own figure.`;
  const aim = claim === undefined ? `clear this ${SEVERITIES[diagnostic.code]}` : "prove the claim";
  return `To ${aim}, ${steps}.${remedy.hasRanges ? " Other ranges may suit your data better." : ""}`;
}

function noRemedyText({ wereCutShort }: Trials, { claim, guesses = [], waitsOnWarning }: Draft): string | undefined {
  if (wereCutShort || waitsOnWarning) return undefined;
  if (claim !== undefined) return "Olver found no change that proves the claim as it stands.";
  return guesses.length > 0 ? "Olver found no `@pre` that clears this." : undefined;
}

function storageNote(inputs: readonly string[], remedy: Remedy | undefined): string {
  const [names, is] = [listed(inputs.map((name) => `\`${name}\``)), inputs.length > 1 ? "are" : "is"];
  const note = `The example that Olver found holds only because ${names} ${is} taken for the stored number, and not for the decimal that it looks like.`;
  return remedy ? `${note} If you mean decimals, say \`${remedy.annotations[0]}\`.` : note;
}
