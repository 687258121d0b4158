// What inference noted down, as verdicts and the drafts of diagnostics.
import { prelude } from "../frontend/prelude";
import { type ClaimRecord, type Inference, placeKey } from "../infer/inference";
import { hasSizes } from "../ir/annotation-parts";
import type { ClaimAnnotation } from "../ir/contract";
import { roundoff } from "../numeric/format";
import { assumptionNames } from "../rules/assumptions";
import { type Cause, costsOnlyRp, isHazard } from "../rules/causes";
import { type Judgement, mayNotBeFinite } from "../rules/judgement";
import { memo } from "../text/memo";
import { BUILT_IN_FILE, encloses, sameSpan, type Span } from "../text/span";
import type { Goal, Hint } from "../witness/base/request";
import type { Found } from "../witness/base/witness";
import { WitnessFinder } from "../witness/finder";
import { adviceOnRoundings, EMPTY_ADVICE, emptyArrayAtFault, ENDLESS, explainCulprit } from "./advice/culprit-text";
import type { Draft } from "./advice/draft";
import type { BoundInfo, Claim, Diagnostic } from "./analysis";
import { numberText } from "./bound-text";
import { claimText } from "./claim-text";
import { firstSentence } from "./sentences";
import { gravest, type Presenter, shownAt } from "./value-info";

export class Diagnoser {
  readonly drafts: Draft[] = [];
  readonly claims: Claim[];
  private finder: WitnessFinder | undefined;
  private readonly examples = new Map<string, Found | undefined>();
  private readonly endlessRuns = new Map<string, Found | undefined>();
  /** The jumps that counterexamples show, where the analysis had blamed others. */
  private readonly shownJumps = new Map<ClaimRecord, Cause>();

  constructor(
    private readonly inference: Inference,
    private readonly presenter: Presenter,
  ) {
    const { fn } = inference;
    this.claims = fn.claims.map((claim, at) => this.judge(claim, at, inference.claims.get(claim)));
    for (const { code, message, related, advice, guesses, ...place } of inference.complaints) {
      const span = code === "annotation" ? place.span : shownAt(place, fn);
      const inside = sameSpan(span, place.span) ? [] : [{ span: place.span, message: "The call is made here." }];
      const all = related ? [...inside, related] : inside;
      this.add({ code, span, message, related: all }, code === "precondition", { advice, guesses, origin: place.span });
    }
    if (inference.stopped === "work" && fn.claims.length === 0)
      this.add({ code: "limit", span: fn.nameSpan, message: this.overworked(), related: [] }, false);
    const causes = new Map([...inference.hazards, ...this.explanations()].map((cause) => [placeKey(cause), cause]));
    for (const cause of causes.values()) this.warn(cause);
    if (this.claims.some(({ assumes }) => assumes.includes("no-overflow") || assumes.includes("no-underflow")))
      this.warnOfOrdinaryFault();
  }

  private add(found: Diagnostic, mayClear: boolean, leads: Partial<Draft> = {}): void {
    const diagnostic = mayClear && !this.inference.isRefined ? { ...found, provisional: true } : found;
    this.drafts.push({ origin: found.span, ...leads, diagnostic });
  }

  private overworked(): string {
    return `Analysing \`${this.inference.fn.name}\` and what it calls takes more than the limit of ${this.inference.workLimit.toLocaleString("en-US")} steps of work. Split it, or give a large callee a contract and no body.`;
  }

  private finderIfAny(): WitnessFinder | undefined {
    const { fn, inputs, stopped } = this.inference;
    return inputs && !stopped ? (this.finder ??= new WitnessFinder({ fn, prelude, inputs })) : undefined;
  }

  private search(goal: Goal, hints?: readonly Hint[]): Found | undefined {
    return this.finderIfAny()?.find(goal, hints);
  }

  /** An assumption must not hide a fault that everyday numbers bring about. */
  private warnOfOrdinaryFault(): void {
    const { fn } = this.inference;
    const { fault, sentence, witness } = this.finderIfAny()?.findOrdinaryFault() ?? {};
    if (!fault || this.drafts.some(({ diagnostic: { code, span } }) => isHazard(code) && sameSpan(span, fault.span)))
      return;
    const [code, size] = fault.code === "overflow" ? (["overflow", "large"] as const) : (["nonzero", "small"] as const);
    const isHere = encloses(fn.span, fault.span);
    const message = `The proof assumes that no number gets too ${size} to store, but ordinary inputs make one so. For example, ${sentence}`;
    this.add(
      {
        code,
        span: isHere ? fault.span : fn.nameSpan,
        message,
        related: isHere ? [] : [{ span: fault.span, message: "It happens here." }],
        witness,
      },
      false,
      { advice: "Rearrange the formula, or narrow the inputs with `@pre`." },
    );
  }

  private example(cause: Cause): Found | undefined {
    const { code, span } = cause;
    if (!isHazard(code) && code !== "unstable") return undefined;
    return memo(this.examples, placeKey(cause), () => this.search({ kind: code, span }));
  }

  /** A call on which the loop with this test never ends. */
  private endlessRun(cause: Cause): Found | undefined {
    if (cause.code !== "unstable" || !this.inference.repeats) return undefined;
    return memo(this.endlessRuns, placeKey(cause), () => this.search({ kind: "endless", span: cause.span }));
  }

  private judge(annotation: ClaimAnnotation, position: number, record: ClaimRecord | undefined): Claim {
    const { span, measure, targetText, boundText } = annotation;
    const isDeclared = !this.inference.fn.body && !this.inference.stopped;
    const isProved = isDeclared || (record?.holds === true && record.judgement !== undefined);
    const claim: Claim = {
      span,
      boundSpan: annotation.bound.span,
      kind: measure,
      target: targetText,
      boundText,
      claimed: record?.claimed ?? null,
      verdict: isProved ? "proved" : "unproved",
      assumes: isDeclared ? ["assume"] : isProved ? assumptionNames(record!.assumptions) : [],
      inferred: this.inferred(annotation, record),
    };
    if (isProved || this.inference.stopped === "contradiction") return claim;
    if (record?.obstacle) {
      this.add({ code: "annotation", span: claim.boundSpan, message: record.obstacle, related: [] }, false);
      return claim;
    }
    if (annotation.measure === "backward") {
      this.add(this.backwardFailure(claim, record), true);
      return claim;
    }
    const countsUnderflow = claim.inferred?.assumes.includes("no-underflow") === false;
    // The search starts from the examples of what stood in the way of the proof.
    for (const cause of record ? relevantCauses(claim, record) : []) this.example(cause);
    const found =
      record?.judgement && this.search({ kind: "claim", claim: annotation, countsUnderflow }, record.failed?.worst);
    if (record?.judgement) this.addFailure(claim, position, record, found);
    else this.add(this.unreached(claim, record), true);
    return found ? { ...claim, verdict: "refuted", witness: found.witness } : claim;
  }

  private inferred({ measure, bound }: ClaimAnnotation, record: ClaimRecord | undefined): BoundInfo | null {
    if (!record?.judgement || measure === "decimal") return null;
    const plain = this.presenter.bound(record.judgement, measure === "backward" ? "rp" : measure);
    return ((!plain || hasSizes(bound)) && this.presenter.sizeBound(record.sizes ?? [], plain)) || plain;
  }

  private backwardFailure(claim: Claim, record: ClaimRecord | undefined): Diagnostic {
    const best = claim.inferred && `The best bound found is \`${claim.inferred.text}\`.`;
    const why =
      best ??
      record?.why ??
      (this.inference.stopped ? this.overworked() : "No run that meets the preconditions returns.");
    return {
      code: "unproved",
      span: claim.span,
      message: `Could not prove \`${claimText(claim)}\`. ${why}`,
      related: [],
    };
  }

  private unreached(claim: Claim, record: ClaimRecord | undefined): Diagnostic {
    const why = this.inference.stopped
      ? this.overworked()
      : record
        ? `\`${claim.target}\` holds no number here.`
        : "No run that meets the preconditions gets here, or this is in a callback that unknown code may call.";
    const message = `Could not prove \`${claimText(claim)}\`. ${why}`;
    return { code: "unproved", span: claim.span, message, related: [] };
  }

  private addFailure(claim: Claim, position: number, record: ClaimRecord, found: Found | undefined): void {
    const { fn, ranges } = this.inference;
    const causes = relevantCauses(claim, record);
    const cause = found ? this.causeShownBy(found, causes, record) : this.likeliest(causes);
    const { span, inferred } = claim;
    const text = `\`${claimText(claim)}\``;
    const best =
      claim.kind === "decimal"
        ? undefined
        : !inferred
          ? `No bound on its ${claim.kind === "rp" ? "relative" : "absolute"} error was found.`
          : inferred.isUnmodelled
            ? "The bound found is huge, because of something that Olver does not model."
            : `The best bound found is \`${inferred.text}\`.`;
    const culprit = found?.culprit && explainCulprit(found.culprit, fn);
    const empty = found && emptyArrayAtFault(found);
    const loss =
      inferred || claim.kind === "decimal" ? undefined : this.presenter.value({ judgement: record.judgement! }).loss;
    const obstacle = cause ? firstSentence(this.findingOf(cause)) : loss?.message;
    const sentences = found
      ? [
          `${text} is false: ${found.sentence}${this.sizeOfError(claim, found)}`,
          empty ? `In that call, \`${empty}\` is an empty array.` : culprit?.what,
          inferred && best,
        ]
      : [`Could not prove ${text}.`, best, obstacle];
    const note = cause
      ? { span: visible(cause), message: this.findingOf(cause) }
      : found?.culprit
        ? { span: found.culprit.span, message: "The example goes wrong here." }
        : (largestPart(record) ?? { span: fn.nameSpan, message: "The value comes from this function." });
    const diagnostic: Diagnostic = {
      code: found ? "refuted" : "unproved",
      span,
      message: sentences.filter(Boolean).join(" "),
      related: [note],
      ...(found && { witness: found.witness }),
      ...(!found && record.failed?.isStored && cause?.code === "unsupported" && { assumable: true }),
    };
    this.add(diagnostic, true, {
      claim: position,
      advice:
        found && (empty ? EMPTY_ADVICE : (culprit?.advice ?? cause?.advice ?? adviceOnRoundings(claim, found, ranges))),
      guesses: empty ? [`${empty}.length > 0`] : [],
      roundAt: claim.kind === "decimal" ? record.failed?.span : undefined,
      waitsOnWarning: cause?.code === "unsupported",
      rewriteAt: [found?.culprit ?? cause, ...record.judgement!.causes.filter(costsOnlyRp)].flatMap(
        (each) => each?.span ?? [],
      ),
      mayClamp: found?.culprit?.kind === "strayed",
      decimals: found?.decimals,
    });
  }

  /** The gravest of those that have an example, if any has. */
  private likeliest(causes: readonly Cause[]): Cause | undefined {
    const isShown = (cause: Cause): unknown =>
      cause.code === "unsupported" || this.example(cause) || this.endlessRun(cause);
    return gravest(causes.filter(isShown)) ?? gravest(causes);
  }

  /** Of the things that may go wrong, the one that does in the counterexample's own run. */
  private causeShownBy({ culprit, witness }: Found, causes: readonly Cause[], record: ClaimRecord): Cause | undefined {
    if (!culprit) {
      // No step gave Infinity or NaN, and none made a jump, unless the run was too long to tell.
      const isFinite = Number.isFinite(Number(witness.computed));
      return gravest(causes.filter((cause) => (isFinite ? costsOnlyRp(cause) : !costsOnlyRp(cause))));
    }
    const { codes } = explainCulprit(culprit, this.inference.fn);
    const same = causes.find(({ code, span }) => codes.includes(code) && sameSpan(span, culprit.span));
    const guessed = causes.find((cause) => cause.code === "unstable" && !this.example(cause));
    if (same || !guessed || !codes.includes("unstable") || !encloses(this.inference.fn.span, culprit.span)) return same;
    const message = "Rounding may change the outcome here, and the result then jumps.";
    const { advice } = explainCulprit(culprit, this.inference.fn);
    return memo(this.shownJumps, record, () => ({ code: "unstable", span: culprit.span, calls: [], message, advice }));
  }

  /** Past a hundredth the two values speak for themselves, and `rp` is no longer the relative error. */
  private sizeOfError({ kind }: Claim, { witness }: Found): string {
    const error = Number(witness.error);
    if (!(error < (kind === "rp" ? 0.01 : Infinity))) return "";
    const size = numberText(error, kind === "rp" ? "rp" : "ap", roundoff(this.inference.model));
    return ` That is ${kind === "rp" ? "a relative" : "an"} error of ${size}.`;
  }

  /** The causes that explain a missing proof, or with no claims, a missing or poor bound. */
  private explanations(): Cause[] {
    const { fn, results, doubts } = this.inference;
    const { claims } = this;
    const ofResults = [...results.flatMap(({ judgement }) => telling(judgement)), ...doubts];
    // The sixteen entries of a matrix lose their signs in one way, which is worth saying once.
    const isFirst = (cause: Cause): boolean =>
      !costsOnlyRp(cause) || ofResults.find(({ code }) => code === cause.code) === cause;
    if (claims.length === 0) return ofResults.filter((cause) => isFirst(cause) && !this.isMoot(cause.code));
    const open = claims.flatMap((claim, at) => {
      const record = this.inference.claims.get(fn.claims[at]);
      if (claim.verdict === "proved" || !record) return [];
      const [causes, jump] = [relevantCauses(claim, record), this.shownJumps.get(record)];
      return jump ? [jump, ...causes.filter((cause) => cause.code !== "unstable" || this.example(cause))] : causes;
    });
    return open.filter(({ code }) => !this.isMoot(code));
  }

  /** A hazard in a callee whose precondition is broken has been reported as that. */
  private isMoot(code: Cause["code"]): boolean {
    return isHazard(code) && this.inference.complaints.some((complaint) => complaint.code === "precondition");
  }

  private findingOf(cause: Cause): string {
    return this.endlessRun(cause) ? ENDLESS.message : cause.message;
  }

  private warn(cause: Cause): void {
    const { code, callee, isWhole } = cause;
    const { fn } = this.inference;
    const span = shownAt(cause, fn);
    const [found, endless] = [this.example(cause), this.endlessRun(cause)];
    const origin = visible(cause);
    const related = sameSpan(span, origin) ? [] : [{ span: origin, message: "It happens here." }];
    // A divisor may be zero only because of what happened before, and then a test for zero would hide that.
    const culprit = isHazard(code) && found?.culprit?.kind !== "undefined" ? found?.culprit : undefined;
    const explained = culprit && explainCulprit(culprit, fn);
    const isEarlier = culprit && !sameSpan(culprit.span, cause.span);
    if (isEarlier) related.push({ span: culprit.span, message: "The example goes wrong here." });
    const sentences = [
      !sameSpan(span, origin) &&
        cause.calls.length > 0 &&
        `In ${callee && callee !== fn.name ? `\`${callee}\`, which` : "the code that"} this uses:`,
      this.findingOf(cause),
      // A call that never ends is no witness for a tool to replay.
      endless && `For example, ${endless.sentence}`,
      found && `${endless ? "Rounding can also change the result:" : "For example,"} ${found.sentence}`,
      isEarlier && explained!.what,
    ];
    const message = sentences.filter(Boolean).join(" ");
    const diagnostic = { code, span, message, related, ...(found && { witness: found.witness }) };
    const isByRounding = isEarlier || culprit?.kind === "strayed";
    this.add(diagnostic, code !== "unsupported" || this.claims.length > 0, {
      origin,
      advice: endless ? ENDLESS.advice : isByRounding ? explained!.advice : cause.advice,
      guesses: isByRounding ? [] : cause.guesses,
      rewriteAt: code === "unsupported" ? [] : [(culprit ?? cause).span],
      mayClamp: culprit?.kind === "strayed",
      decimals: found?.decimals,
      isWhole,
    });
  }
}

function largestPart({ failed }: ClaimRecord): Diagnostic["related"][number] | undefined {
  const [largest] = failed?.shares ?? [];
  const percent = largest && Math.round(largest.share * 100);
  if (largest) return { span: largest.span, message: `This causes the largest part of the bound: ${percent}%.` };
  const span = failed?.span;
  return span && span.file !== BUILT_IN_FILE ? { span, message: "The value is computed here." } : undefined;
}

/** Where there is no bound at all, what was lost on the way hardly matters; and one loss of each kind says enough. */
function telling(judgement: Judgement): Cause[] {
  const { causes } = judgement;
  return causes.filter((cause) => {
    const alike = causes.filter(({ code }) => code === cause.code);
    return costsOnlyRp(cause)
      ? !mayNotBeFinite(judgement) && cause === alike.at(-1)
      : cause.code !== "unstable" || cause === alike[0];
  });
}

/** Losing the sign costs an absolute bound nothing. */
function relevantCauses({ kind }: Claim, { failed, judgement }: ClaimRecord): Cause[] {
  const known = failed?.judgement ?? judgement;
  const causes = known ? telling(known) : [];
  return causes.filter((cause) => kind === "rp" || !costsOnlyRp(cause));
}

/** The innermost place that is in the user's own code. */
function visible({ span, calls }: Cause): Span {
  return [...calls, span].findLast(({ file }) => file !== BUILT_IN_FILE) ?? span;
}
