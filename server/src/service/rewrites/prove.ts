// The rewrites that make one of a function's failed claims prove, and leave its exact result the same.
import { ownerAt } from "../../frontend/formula";
import type { Subject } from "../../frontend/subject";
import { edited, type TextEdit } from "../../text/edits";
import type { AnalysisOptions } from "../analysis";
import { FIX_EFFORT, MAX_FIX_STEPS, MAX_FIX_TEXT } from "../tuning";
import { counterpart, isWorse, type Outcome, outcomeOf } from "./outcome";
import { type Candidate, Rewriter } from "./rewriter";

export interface Step {
  function: string;
  /** In the text as the steps before it left it. */
  edits: readonly TextEdit[];
}

export function proofsOf(subject: Subject, options: AnalysisOptions): boolean[] {
  if (subject.annotations.length === 0 || subject.ir.claims.length === 0) return [];
  return outcomeOf(subject, options)?.proofs ?? subject.ir.claims.map(() => false);
}

interface Attempt {
  subject: Subject;
  outcome: Outcome;
  steps: Step[];
}

/** Nothing unless a claim does come to prove. Several formulas may have to change for that. */
export function provingSteps(subject: Subject, options: AnalysisOptions): Step[] {
  const before = subject.annotations.length > 0 && subject.ir.claims.length > 0 && outcomeOf(subject, options);
  if (!before || before.proofs.every(Boolean)) return [];
  let current: Attempt = { subject, outcome: before, steps: [] };
  const byText = Math.max(FIX_EFFORT.laterRewrites, Math.floor(MAX_FIX_TEXT / (subject.span.end - subject.span.start)));
  let tries = Math.min(byText, Math.max(1, Math.floor(MAX_FIX_STEPS / before.work)));
  for (let round = 0; round < FIX_EFFORT.rounds && tries > 0; round++) {
    let next: Attempt | undefined;
    for (const [owner, candidate] of candidatesFor(current, options)) {
      if (tries-- <= 0) break;
      const attempt = attempted(current, { function: owner.name, edits: candidate.edits }, options);
      if (!attempt || isWorse(before, attempt.outcome)) continue;
      if (attempt.outcome.proofs.some((isProved, at) => isProved && !before.proofs[at])) return attempt.steps;
      next ??= attempt;
    }
    if (!next) break;
    current = next;
  }
  return [];
}

/**
 * In the function itself, and in the others of its file that its errors come from. Each of those is analysed on its own,
 * so that a side condition holds for all of its callers.
 */
function candidatesFor({ subject, outcome, steps }: Attempt, options: AnalysisOptions): [Subject, Candidate][] {
  const { module } = subject;
  const places = outcome.suspects.filter(({ file }) => file === module.path);
  const owners = new Map(
    [subject, ...places.map(({ start }) => ownerAt(module, start))].map((each) => [each.node, each]),
  );
  return [...owners.values()].flatMap((owner) =>
    new Rewriter(owner, options)
      .everywhere()
      .filter(({ provisos }) => provisos.length === 0)
      .slice(0, steps.length === 0 ? FIX_EFFORT.rewrites : FIX_EFFORT.laterRewrites)
      .map((candidate): [Subject, Candidate] => [owner, candidate]),
  );
}

function attempted({ subject, steps }: Attempt, step: Step, options: AnalysisOptions): Attempt | undefined {
  const copy = counterpart(subject, subject.module.withText(edited(subject.module.file.text, step.edits)));
  const outcome = copy && outcomeOf(copy, options);
  return outcome && { subject: copy, outcome, steps: [...steps, step] };
}
