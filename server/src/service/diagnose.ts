// What inference noted down, as verdicts and diagnostics.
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
import type { BoundInfo, Claim, Diagnostic } from "./analysis";
import { numberText } from "./bound-text";
import { claimText } from "./claim-text";
import { gravest, type Presenter, shownAt } from "./value-info";

export class Diagnoser {
  readonly diagnostics: Diagnostic[] = [];
  readonly claims: Claim[];
  private finder: WitnessFinder | undefined;
  private readonly examples = new Map<string, Found | undefined>();

  constructor(
    private readonly inference: Inference,
    private readonly presenter: Presenter,
  ) {
    const { fn } = inference;
    this.claims = fn.claims.map((claim) => this.judge(claim, inference.claims.get(claim)));
    for (const { code, message, related, suggestedPre, ...place } of inference.complaints) {
      const span = code === "annotation" ? place.span : shownAt(place, fn);
      const inside = sameSpan(span, place.span) ? [] : [{ span: place.span, message: "The call is made here." }];
      const all = related ? [...inside, related] : inside;
      this.add({ code, span, message, related: all, ...(suggestedPre && { suggestedPre }) }, code === "precondition");
    }
    if (inference.stopped === "work" && fn.claims.length === 0)
      this.add({ code: "limit", span: fn.nameSpan, message: this.overworked(), related: [] }, false);
    const causes = new Map([...inference.hazards, ...this.explanations()].map((cause) => [placeKey(cause), cause]));
    for (const cause of causes.values()) this.warn(cause);
    if (this.claims.some(({ assumes }) => assumes.includes("no-overflow") || assumes.includes("no-underflow")))
      this.warnOfOrdinaryFault();
  }

  private add(diagnostic: Diagnostic, mayClear: boolean): void {
    this.diagnostics.push(mayClear && !this.inference.isRefined ? { ...diagnostic, provisional: true } : diagnostic);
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
    if (
      !fault ||
      this.diagnostics.some(({ code, span }) => isHazard(code as Cause["code"]) && sameSpan(span, fault.span))
    )
      return;
    const [code, size] = fault.code === "overflow" ? (["overflow", "large"] as const) : (["nonzero", "small"] as const);
    const isHere = encloses(fn.span, fault.span);
    const message = `The proof assumes that no number gets too ${size} to store, but ordinary inputs make one so. For example, ${sentence} Narrow the inputs with \`@pre\`, or rearrange the formula.`;
    this.add(
      {
        code,
        span: isHere ? fault.span : fn.nameSpan,
        message,
        related: isHere ? [] : [{ span: fault.span, message: "It happens here." }],
        witness,
      },
      false,
    );
  }

  private example(cause: Cause): Found | undefined {
    const { code, span } = cause;
    if (!isHazard(code) && code !== "unstable") return undefined;
    return memo(this.examples, placeKey(cause), () => this.search({ kind: code, span }));
  }

  private judge(annotation: ClaimAnnotation, record: ClaimRecord | undefined): Claim {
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
    this.add(this.failure(claim, record, found), true);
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

  private failure(claim: Claim, record: ClaimRecord | undefined, found: Found | undefined): Diagnostic {
    const { fn } = this.inference;
    const text = `\`${claimText(claim)}\``;
    const { span } = claim;
    if (!record?.judgement) {
      const why = this.inference.stopped
        ? this.overworked()
        : record
          ? `\`${claim.target}\` holds no number here.`
          : "No run that meets the preconditions gets here, or this is in a callback that unknown code may call.";
      return { code: "unproved", span, message: `Could not prove ${text}. ${why}`, related: [] };
    }
    const cause = gravest(relevantCauses(claim, record));
    const best = claim.inferred
      ? `The best bound found is \`${claim.inferred.text}\`.`
      : `No bound on its ${claim.kind === "rp" ? "relative" : "absolute"} error was found.`;
    const loss = claim.inferred ? undefined : this.presenter.value({ judgement: record.judgement }).loss;
    const obstacle = cause ? ` ${firstSentence(cause.message)}` : loss ? ` ${loss.message}` : "";
    return {
      code: found ? "refuted" : "unproved",
      span,
      message: found
        ? `${text} is false: ${found.sentence}${this.sizeOfError(claim, found)}${claim.inferred ? ` ${best}` : ""}`
        : `Could not prove ${text}. ${best}${obstacle}`,
      related: [blame(cause, record) ?? { span: fn.nameSpan, message: "The value comes from this function." }],
      ...(found && { witness: found.witness }),
      ...(cause?.suggestedPre && !this.isMoot(cause.code) && { suggestedPre: cause.suggestedPre }),
      ...(!found && record.failed?.isStored && cause?.code === "unsupported" && { assumable: true }),
    };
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
      return claim.verdict === "proved" || !record ? [] : relevantCauses(claim, record);
    });
    return open.filter(({ code }) => !this.isMoot(code));
  }

  /** A hazard in a callee whose precondition is broken has been reported as that. */
  private isMoot(code: Cause["code"]): boolean {
    return isHazard(code) && this.inference.complaints.some((complaint) => complaint.code === "precondition");
  }

  private warn(cause: Cause): void {
    const { code, message, suggestedPre } = cause;
    const span = shownAt(cause, this.inference.fn);
    const found = this.example(cause);
    const origin = visible(cause);
    const related = sameSpan(span, origin) ? [] : [{ span: origin, message: "It happens here." }];
    const lead = related.length > 0 && cause.calls.length > 0 ? "In the code that this uses: " : "";
    const text = `${lead}${message}${found ? ` For example, ${found.sentence}` : ""}`;
    const details = { ...(suggestedPre && { suggestedPre }), ...(found && { witness: found.witness }) };
    this.add({ code, span, message: text, related, ...details }, code !== "unsupported" || this.claims.length > 0);
  }
}

function blame(cause: Cause | undefined, { failed }: ClaimRecord): Diagnostic["related"][number] | undefined {
  if (cause) return { span: visible(cause), message: cause.message };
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

function firstSentence(message: string): string {
  return /^.*?\.(?= [A-Z]|$)/.exec(message)?.[0] ?? message;
}
