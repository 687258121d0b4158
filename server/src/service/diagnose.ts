// What inference noted down, as verdicts and the drafts of diagnostics.
import { type ClaimRecord, type Inference, placeKey } from "../infer/inference";
import { hasSizes } from "../ir/annotation-parts";
import type { ClaimAnnotation } from "../ir/contract";
import { assumptionNames } from "../rules/assumptions";
import { type Cause, costsOnlyRp, isHazard } from "../rules/causes";
import { type Judgement, mayNotBeFinite } from "../rules/judgement";
import { sameSpan } from "../text/span";
import type { Draft } from "./advice/draft";
import type { BoundInfo, Claim, Diagnostic } from "./analysis";
import { claimText } from "./claim-text";
import { Examples } from "./examples";
import { FailedClaim } from "./failed-claim";
import { type Presenter, shownAt } from "./value-info";
import { ordinaryFaultWarning, warningOf } from "./warnings";

export class Diagnoser {
  readonly drafts: Draft[] = [];
  readonly claims: Claim[];
  private readonly examples: Examples;
  /** For each claim that was searched, what to warn of. */
  private readonly obstacles = new Map<ClaimRecord, readonly Cause[]>();
  private hasOrdinaryFault = false;

  constructor(
    private readonly inference: Inference,
    private readonly presenter: Presenter,
  ) {
    const { fn } = inference;
    this.examples = new Examples(inference);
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
    for (const cause of causes.values()) {
      const { diagnostic, ...leads } = warningOf(cause, fn, this.examples);
      this.add(diagnostic, cause.code !== "unsupported" || this.claims.length > 0, leads);
    }
    const assumesRange = ({ assumes }: Claim): boolean =>
      assumes.includes("no-overflow") || assumes.includes("no-underflow");
    if (this.hasOrdinaryFault || this.claims.some(assumesRange)) this.warnOfOrdinaryFault();
  }

  private add(found: Diagnostic, mayClear: boolean, leads: Partial<Draft> = {}): void {
    const diagnostic = mayClear && !this.inference.isRefined ? { ...found, provisional: true } : found;
    this.drafts.push({ origin: found.span, ...leads, diagnostic });
  }

  private overworked(): string {
    return `Analysing \`${this.inference.fn.name}\` and what it calls takes more than the limit of ${this.inference.workLimit.toLocaleString("en-US")} steps of work. Split it, or give a large callee a contract and no body.`;
  }

  /** An assumption must not hide a fault that everyday numbers bring about. */
  private warnOfOrdinaryFault(): void {
    const found = this.examples.ordinaryFault();
    const fault = found?.fault;
    if (fault && !this.drafts.some(({ diagnostic: { code, span } }) => isHazard(code) && sameSpan(span, fault.span)))
      this.drafts.push(ordinaryFaultWarning(found, fault, this.inference.fn));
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
      this.add(this.backwardFailure(claim, record), true, claim.inferred ? { claim: position } : {});
      return claim;
    }
    if (!record?.judgement) {
      this.add(this.unreached(claim, record), true);
      return claim;
    }
    const { inference, presenter, examples } = this;
    const countsUnderflow = claim.inferred?.assumes.includes("no-underflow") === false;
    const suspects = relevantCauses(claim, record);
    // The search starts from the examples of what stood in the way of the proof.
    for (const cause of suspects) examples.of(cause);
    const goal = { kind: "claim", claim: annotation, countsUnderflow } as const;
    let found = examples.search(goal, record.failed?.worst);
    // An underflow is no excuse where it turns everyday numbers into NaN.
    if (!found && claim.inferred && !countsUnderflow && examples.ordinaryFault()) {
      this.hasOrdinaryFault = true;
      found = examples.search({ ...goal, countsUnderflow: true });
    }
    const failure = new FailedClaim({ inference, presenter, examples }, claim, record, suspects, found);
    const { diagnostic, ...leads } = failure.draft(position);
    this.add(diagnostic, true, leads);
    this.obstacles.set(record, failure.causes);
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
    return unproved(claim, why);
  }

  private unreached(claim: Claim, record: ClaimRecord | undefined): Diagnostic {
    const why = this.inference.stopped
      ? this.overworked()
      : record
        ? `\`${claim.target}\` holds no number here.`
        : "No run that meets the preconditions gets here, or this is in a callback that unknown code may call.";
    return unproved(claim, why);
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
      return claim.verdict === "proved" || !record ? [] : (this.obstacles.get(record) ?? relevantCauses(claim, record));
    });
    return open.filter(({ code }) => !this.isMoot(code));
  }

  /** A hazard in a callee whose precondition is broken has been reported as that. */
  private isMoot(code: Cause["code"]): boolean {
    return isHazard(code) && this.inference.complaints.some((complaint) => complaint.code === "precondition");
  }
}

function unproved(claim: Claim, why: string): Diagnostic {
  return {
    code: "unproved",
    span: claim.span,
    message: `Could not prove \`${claimText(claim)}\`. ${why}`,
    related: [],
  };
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
