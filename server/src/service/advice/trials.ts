// Analyses a function as it would be with a remedy applied, on a copy of its file.
import { type OutlineFunction, outlineFunction } from "../../frontend/outline";
import type { SourceModule } from "../../frontend/modules/source-module";
import { type Subject, subjectAt } from "../../frontend/subject";
import { edited, movedBy } from "../../text/edits";
import { memo, once } from "../../text/memo";
import type { Span } from "../../text/span";
import type { Claim, Remedy } from "../analysis";
import { textEdit } from "../editor/fix";
import { type Candidate, Rewriter } from "../rewrites/rewriter";
import { TRIAL_WORK } from "../tuning";
import type { Draft } from "./draft";
import { adding, editsOf } from "./remedy";

/** What an analysis finds, with no search for examples. */
export interface Outcome {
  readonly claims: readonly Claim[];
  readonly drafts: readonly Draft[];
  /** In the steps of the forward pass. */
  readonly work: number;
}

export interface Trial extends Outcome {
  /** Where a stretch of the file has gone. One that an edit touches takes in all of its new text. */
  moved(span: Span): Span;
}

export type Analyse = (subject: Subject, isRefined: boolean) => Outcome;

/** All the functions of one version of a file share this, so that a file full of faults does not take for ever. */
function allowanceOf(_: SourceModule, isAnnotated: boolean): { left: number } {
  return { left: TRIAL_WORK[isAnnotated ? "annotated" : "survey"].file };
}

export class Trials {
  /** Whether a trial was left out for its cost, so that finding no remedy says little. */
  wereCutShort = false;
  private readonly allowances: { left: number }[];
  private readonly copies = new Map<string, { subject: Subject; moved: Trial["moved"] } | undefined>();
  private readonly known = new Map<string, Trial | undefined>();
  private readonly outline = once((): OutlineFunction => outlineFunction(this.subject));

  constructor(
    readonly subject: Subject,
    readonly before: Outcome,
    private readonly analyse: Analyse,
    readonly mayRefine: boolean,
    readonly rewriter: Rewriter,
  ) {
    const own = { left: TRIAL_WORK[this.isAnnotated ? "annotated" : "survey"].function };
    this.allowances = [own, subject.module.derive(allowanceOf, this.isAnnotated)];
  }

  get isAnnotated(): boolean {
    return this.subject.annotations.length > 0;
  }

  /** Nothing if the remedy is a mistake itself, does harm elsewhere in the function, or would cost too much to try. */
  run(remedy: Remedy, isRefined = false): Trial | undefined {
    const key = JSON.stringify(remedy);
    return memo(this.known, `${isRefined} ${key}`, () => {
      const parsing = this.copies.has(key) ? 0 : TRIAL_WORK.setUp + this.subject.module.file.text.length;
      const expected = parsing + this.before.work * TRIAL_WORK.step;
      if (!this.canAfford(expected)) return undefined;
      const copy = memo(this.copies, key, () => this.copyWith(remedy));
      const outcome = copy && this.analyse(copy.subject, isRefined);
      this.spend(parsing + (outcome?.work ?? 0) * TRIAL_WORK.step);
      const isMistaken = outcome?.drafts.some(({ diagnostic: { code } }) => code === "annotation" || code === "limit");
      return outcome && !isMistaken ? { ...outcome, moved: copy.moved } : undefined;
    });
  }

  /** The forward pass is far cheaper than refinement, and mostly enough. */
  passes(remedy: Remedy, isGood: (trial: Trial) => boolean, mayRefine = this.mayRefine): boolean {
    const quick = this.run(remedy);
    const trial = quick && mayRefine && !this.isSafe(quick, isGood) ? this.run(remedy, true) : quick;
    return trial !== undefined && this.isSafe(trial, isGood);
  }

  /** None where there is no work left to try one. */
  rewritesAt(place: Span): Candidate[] {
    const { rewriter, subject, before } = this;
    if (!this.canAfford(TRIAL_WORK.setUp + subject.module.file.text.length + before.work * TRIAL_WORK.step)) return [];
    const earlier = rewriter.work;
    const candidates = rewriter.at(place);
    // Only the file pays, or a long search would leave the function nothing to try its results with.
    this.allowances.at(-1)!.left -= (rewriter.work - earlier) * TRIAL_WORK.step;
    return candidates;
  }

  /** For the function with these annotations added. */
  rewriterWith(annotations: string[]): Rewriter | undefined {
    const remedy = adding(...annotations);
    const copy = this.run(remedy) && this.copies.get(JSON.stringify(remedy));
    return copy && new Rewriter(copy.subject, this.rewriter.options);
  }

  private canAfford(work: number): boolean {
    const isTooMuch = this.allowances.some(({ left }) => left < work);
    this.wereCutShort ||= isTooMuch;
    return !isTooMuch;
  }

  private spend(work: number): void {
    for (const allowance of this.allowances) allowance.left -= work;
  }

  private isSafe(trial: Trial, isGood: (trial: Trial) => boolean): boolean {
    const { claims, drafts } = this.before;
    const brokenCalls = (all: readonly Draft[]): number =>
      all.filter(({ diagnostic }) => diagnostic.code === "precondition").length;
    const keepsProofs = claims.every(({ verdict }, at) => verdict !== "proved" || trial.claims[at].verdict === verdict);
    return keepsProofs && brokenCalls(trial.drafts) <= brokenCalls(drafts) && isGood(trial);
  }

  private copyWith(remedy: Remedy): { subject: Subject; moved: Trial["moved"] } | undefined {
    const { module, name, nameSpan } = this.subject;
    const edits = editsOf(remedy, module.file.text, this.outline()).map(textEdit);
    const moved = (span: Span): Span => (span.file === module.path ? movedBy(edits, span) : span);
    const copy = module.withText(edited(module.file.text, edits));
    const subject = copy && subjectAt(copy, moved(nameSpan).start);
    const isSound = subject?.name === name && !subject.isBroken && subject.faults().length === 0;
    return isSound && subject.ir.claims.length === this.before.claims.length ? { subject, moved } : undefined;
  }
}
