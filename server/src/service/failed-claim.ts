// The draft for a claim that was not proved: what stands in its way, or what goes wrong in its counterexample.
import type { ClaimRecord, Inference } from "../infer/inference";
import { nodesIn } from "../ir/walk";
import { roundoff } from "../numeric/format";
import { type Cause, costsOnlyRp } from "../rules/causes";
import { once } from "../text/memo";
import { BUILT_IN_FILE, encloses, sameSpan, type Span } from "../text/span";
import type { Found } from "../witness/base/witness";
import {
  adviceOnRoundings,
  EMPTY_ADVICE,
  emptyArrayAtFault,
  explainCulprit,
  GOES_WRONG_HERE,
} from "./advice/culprit-text";
import type { Draft } from "./advice/draft";
import type { Claim, Diagnostic } from "./analysis";
import { numberText } from "./bound-text";
import { claimText } from "./claim-text";
import type { Examples } from "./examples";
import { firstSentence, joinSentences } from "./sentences";
import { BEYOND_ROUNDINGS } from "./tuning";
import { gravest, type Presenter } from "./value-info";
import { findingOf, visible } from "./warnings";

interface Setting {
  readonly inference: Inference;
  readonly presenter: Presenter;
  readonly examples: Examples;
}

/** `record` has a judgement, and `suspects` are the things that the analysis found may go wrong in it. */
export class FailedClaim {
  private readonly explained = once(
    () => this.found?.culprit && explainCulprit(this.found.culprit, this.setting.inference.fn, this.found.witness),
  );
  private readonly cause = once(() => (this.found ? this.causeShown(this.found) : this.likeliest()));

  constructor(
    private readonly setting: Setting,
    private readonly claim: Claim,
    private readonly record: ClaimRecord,
    private readonly suspects: readonly Cause[],
    private readonly found: Found | undefined,
  ) {}

  /** What to warn of. A jump that the counterexample shows takes the place of those that were only suspected. */
  get causes(): readonly Cause[] {
    const [cause, { suspects }] = [this.cause(), this];
    return cause && !suspects.includes(cause)
      ? [cause, ...suspects.filter((each) => !this.isUnshownJump(each))]
      : suspects;
  }

  /** `position` is that of the claim among the function's. */
  draft(position: number): Draft {
    const { claim, record, found } = this;
    const cause = this.cause();
    const empty = found && emptyArrayAtFault(found);
    const diagnostic: Diagnostic = {
      code: found ? "refuted" : "unproved",
      span: claim.span,
      message: found ? this.refutation(found, empty) : this.excuse(),
      related: [this.note()],
      ...(found && { witness: found.witness }),
      ...(!found && record.failed?.isStored && cause?.code === "unsupported" && { assumable: true }),
    };
    const onCode = empty ? EMPTY_ADVICE : (this.explained() ?? cause)?.advice;
    const places = [found?.culprit ?? cause, ...record.judgement!.causes.filter(costsOnlyRp)];
    return {
      diagnostic,
      origin: claim.span,
      claim: position,
      advice: found && (onCode ?? adviceOnRoundings(claim, found, this.setting.inference.ranges)),
      guesses: empty ? [`${empty}.length > 0`] : [],
      roundAt: claim.kind === "decimal" ? this.lastStep() : undefined,
      waitsOnWarning: cause?.code === "unsupported",
      rewriteAt: places.flatMap((each) => each?.span ?? []),
      mayClamp: found?.culprit?.kind === "strayed",
      decimals: found?.decimals,
    };
  }

  /** The code that gives the claimed value. A loop's total is rounded where it is returned, not at each pass. */
  private lastStep(): Span | undefined {
    const { body } = this.setting.inference.fn;
    const steps = body && this.claim.target === "return" ? nodesIn(body) : [];
    const returned = steps.flatMap((step) => (step.kind === "return" && step.value) || []);
    return returned.length === 1 ? returned[0].span : this.record.failed?.span;
  }

  private refutation(found: Found, empty: string | undefined): string {
    return joinSentences([
      `\`${claimText(this.claim)}\` is false: ${found.sentence}`,
      this.sizeOfError(found),
      empty ? `In that call, \`${empty}\` is an empty array.` : this.explained()?.what,
      this.bestBound(),
    ]);
  }

  private excuse(): string {
    const { claim, record, setting } = this;
    const cause = this.cause();
    const hasNone = !claim.inferred && claim.kind !== "decimal";
    return joinSentences([
      `Could not prove \`${claimText(claim)}\`.`,
      hasNone ? `No bound on its ${claim.kind === "rp" ? "relative" : "absolute"} error was found.` : this.bestBound(),
      cause
        ? firstSentence(findingOf(cause, setting.examples))
        : hasNone && setting.presenter.value({ judgement: { ...record.judgement!, causes: [] } }).loss?.message,
    ]);
  }

  private bestBound(): string | undefined {
    const { inferred } = this.claim;
    if (inferred?.isUnmodelled) return "The bound found is huge, because of something that Olver does not model.";
    return inferred ? `The best bound found is \`${inferred.text}\`.` : undefined;
  }

  /** Past a hundredth the two values speak for themselves, and `rp` is no longer the relative error. */
  private sizeOfError({ witness }: Found): string | undefined {
    const [error, { kind }] = [Number(witness.error), this.claim];
    if (!(error < (kind === "rp" ? 0.01 : Infinity))) return undefined;
    const size = numberText(error, kind === "rp" ? "rp" : "ap", roundoff(this.setting.inference.model));
    return `That is ${kind === "rp" ? "a relative" : "an"} error of ${size}.`;
  }

  private note(): Diagnostic["related"][number] {
    const [cause, { failed }] = [this.cause(), this.record];
    if (cause) return { span: visible(cause), message: findingOf(cause, this.setting.examples) };
    if (this.found?.culprit) return { span: this.found.culprit.span, message: GOES_WRONG_HERE };
    const [largest] = failed?.shares ?? [];
    const percent = largest && Math.round(largest.share * 100);
    if (largest) return { span: largest.span, message: `This causes the largest part of the bound: ${percent}%.` };
    return failed?.span && failed.span.file !== BUILT_IN_FILE
      ? { span: failed.span, message: "The value is computed here." }
      : { span: this.setting.inference.fn.nameSpan, message: "The value comes from this function." };
  }

  /** The gravest of the suspects that have an example, if any has. */
  private likeliest(): Cause | undefined {
    const { examples } = this.setting;
    const isShown = (cause: Cause): unknown =>
      cause.code === "unsupported" || examples.of(cause) || examples.endlessRun(cause);
    return gravest(this.suspects.filter(isShown)) ?? gravest(this.suspects);
  }

  /** The one that does go wrong in the counterexample's own run. */
  private causeShown({ culprit, witness }: Found): Cause | undefined {
    if (!culprit) {
      // The run may have been too long to trace, but its result still rules most suspects out.
      const [computed, exact] = [witness.computed, witness.exact].map(Number);
      const hasJumped = Math.abs(computed - exact) > BEYOND_ROUNDINGS * Math.abs(exact);
      const fits = (cause: Cause): boolean =>
        Number.isFinite(computed)
          ? costsOnlyRp(cause) || (hasJumped && cause.code === "unstable")
          : !costsOnlyRp(cause);
      return gravest(this.suspects.filter(fits));
    }
    const { codes, advice } = this.explained()!;
    const same = this.suspects.find(({ code, span }) => codes.includes(code) && sameSpan(span, culprit.span));
    const isOwnJump = codes.includes("unstable") && encloses(this.setting.inference.fn.span, culprit.span);
    if (same || !isOwnJump || !this.suspects.some((each) => this.isUnshownJump(each))) return same;
    const message = "Rounding may change the outcome here, and the result then jumps.";
    return { code: "unstable", span: culprit.span, calls: [], message, advice };
  }

  private isUnshownJump(cause: Cause): boolean {
    return cause.code === "unstable" && !this.setting.examples.of(cause);
  }
}
