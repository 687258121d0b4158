// Finds a change that clears a warning, or a call that may break a `@pre`.
import { isHazard } from "../../rules/causes";
import { encloses } from "../../text/span";
import type { Remedy } from "../analysis";
import { assumptionFor, rewritesFor } from "./code-changes";
import { asDecimals, byRounding } from "./decimals";
import type { Draft } from "./draft";
import { adding, preconditions } from "./remedy";
import type { Trial, Trials } from "./trials";

export function remedyForWarning(trials: Trials, draft: Draft): Remedy | undefined {
  for (const remedy of candidates(trials, draft))
    if (remedy && trials.passes(remedy, (trial) => clears(trials, draft, trial))) return remedy;
  return undefined;
}

/** Mending the code is better than ruling inputs out, so it comes first. */
function* candidates(trials: Trials, draft: Draft): Generator<Remedy | undefined> {
  const { subject } = trials;
  if (draft.diagnostic.code === "unsupported")
    yield trials.isAnnotated ? assumptionFor(subject, draft.origin) : undefined;
  yield byRounding(trials, draft);
  yield asDecimals(trials, draft);
  // Where inputs with no range make a divisor zero or leave a domain, rounding is not the cause.
  const isOfInputs =
    !trials.isAnnotated && ["nonzero", "domain"].includes(draft.diagnostic.code) && draft.guesses?.length;
  for (const { remedy, provisos, isValidWith } of isOfInputs ? [] : rewritesFor(trials, draft)) {
    const annotations = preconditions(provisos);
    if (isValidWith(annotations)) yield { ...remedy, annotations };
  }
  for (const guess of subject.isModule ? [] : (draft.guesses ?? [])) yield adding(...preconditions([guess]));
}

/** A divisor that is no longer zero may still overflow, and a hazard anywhere hides the milder warnings. */
function clears({ before }: Trials, { diagnostic, origin }: Draft, trial: Trial): boolean {
  const hazardsIn = (drafts: readonly Draft[]): number =>
    drafts.filter((each) => isHazard(each.diagnostic.code)).length;
  const place = trial.moved(origin);
  const isNew = ({ diagnostic: { code }, origin: other }: Draft): boolean =>
    !before.drafts.some(
      (old) => old.origin !== origin && old.diagnostic.code === code && encloses(trial.moved(old.origin), other),
    );
  const remains = (other: Draft): boolean =>
    encloses(place, other.origin) &&
    (other.diagnostic.code === diagnostic.code || isHazard(other.diagnostic.code)) &&
    (encloses(other.origin, place) || isNew(other));
  // While a call breaks a `@pre`, the hazards in its callee are not reported.
  const bringsHazards = diagnostic.code !== "precondition" && hazardsIn(trial.drafts) > hazardsIn(before.drafts);
  return !trial.drafts.some(remains) && !bringsHazards;
}
