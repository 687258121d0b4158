// Holding a claim against what is known of the numbers that it speaks of.
import type { ErrorAnnotation, Measure } from "../../ir/contract";
import { mulUp } from "../../numeric/outward";
import type { Assumptions } from "../../rules/assumptions";
import { better, bound } from "../../rules/bound";
import { retired } from "../../rules/growth";
import type { Judgement } from "../../rules/judgement";
import { join, withoutPastCounts } from "../../rules/lattice";
import { enclose, type Polynomial, quantitiesOf } from "../../rules/polynomial";
import { type IntegerFacts, rangesUnder } from "../../rules/prover";
import { isLost } from "../../rules/settle";
import type { ClaimRecord } from "../context/findings";
import type { RefinedBound } from "../context/refiner";
import { disagreement } from "../domain/condition";
import type { Scope } from "../domain/scope";
import type { Term } from "../domain/term";
import { unpinned } from "../domain/terms";
import { problemOf } from "../numbers/refinement";
import { numbersIn, type Piece, spoilt } from "../transfer/components";
import type { Evaluator } from "../transfer/evaluator";
import { type ClaimedBound, claimedBound, isWithinClaim, SLACK } from "./bounds";
import { evaluateOperand, withFreeIndices } from "./operands";

const EFFORT = 4;
/** What one refinement costs of the function's work. */
const REFINEMENT_STEPS = 20_000;
const MOST_ARMS = 400;

export interface Checked {
  readonly holds: boolean;
  readonly assumes: Assumptions;
  /** With what refinement added. */
  readonly judgement: Judgement;
  readonly refined?: RefinedBound;
}

export function checkPiece(cx: Evaluator, piece: Piece, measure: Measure, claimed: Polynomial, slack: number): Checked {
  const { term, state, judgement } = piece;
  let arms = 0;
  /** Each branch may meet the claim by facts of its own, as a sum of no terms meets `(n - 1) * u`. */
  const inArms = (pinned: Term, own: Judgement, facts: IntegerFacts): Assumptions | undefined => {
    if (isWithinClaim(own[measure], claimed, facts, slack)) return own.rests | own[measure].assumes;
    const selection = unpinned(pinned);
    if (selection.kind !== "selection" || selection.parted || arms++ > MOST_ARMS) return undefined;
    const [a, b] = selection.arms.map((arm, side) => inArms(selection.operands[side], arm.judgement, arm.state.facts));
    return a === undefined || b === undefined ? undefined : a | b | own.rests | selection.given.rests;
  };
  if (isLost(judgement) || piece.isSpoilt) return { holds: false, assumes: 0, judgement };
  const assumes = inArms(term, judgement, state.facts);
  const { refiner } = cx.options;
  if (assumes !== undefined || !refiner || term.operands.length === 0)
    return { holds: assumes !== undefined, assumes: assumes ?? 0, judgement };
  cx.budget.spend(REFINEMENT_STEPS);
  const enough = Math.max(0, mulUp(enclose(claimed, rangesUnder(state.facts)).lo, 1 + slack / 2));
  const refined = refiner.bound(problemOf(cx, term, EFFORT, state), measure, enough);
  const found = bound(refined.value, "refinement", refined.assumes);
  const holds = isWithinClaim(found, claimed, state.facts, slack);
  return {
    holds,
    assumes: judgement.rests | refined.assumes,
    judgement: { ...judgement, [measure]: holds ? found : better(judgement[measure], found) },
    refined,
  };
}

/** A claim on a statement. Those of a named callee are the callee's own business. */
export function checkClaimHere(cx: Evaluator, claim: ErrorAnnotation, scope: Scope): void {
  if (!cx.mode.recording || !scope.frame.own || !cx.fn.claims.includes(claim)) return;
  cx.paths.aside(() => {
    const claimed = claimedBound(cx, claim.bound, scope);
    recordClaim(cx, claim, claimed, numbersClaimed(cx, claim, scope), SLACK);
  });
}

/** `return.x` has no bound where one run may return an object and the other `null`. */
export function numbersClaimed(cx: Evaluator, { target, targetText, span }: ErrorAnnotation, scope: Scope): Piece[] {
  const entry = cx.state;
  const value = evaluateOperand(cx, target, withFreeIndices(cx, scope, [target]));
  const causes = disagreement(cx.state.pathFrom(entry).partings);
  return numbersIn(cx, value, targetText, span).map((piece) => (causes ? spoilt(piece, causes) : piece));
}

export function recordClaim(
  cx: Evaluator,
  claim: ErrorAnnotation,
  claimed: ClaimedBound,
  pieces: readonly Piece[],
  slack: number,
): void {
  const { polynomial, obstacle } = claimed;
  const record: ClaimRecord = cx.findings.claims.get(claim) ?? { holds: true, assumes: 0, claimed: 0 };
  cx.findings.claims.set(claim, record);
  record.obstacle ??= obstacle;
  record.assumes |= claimed.rests ?? 0;
  record.holds &&= polynomial !== undefined;
  const most = polynomial && retired(polynomial);
  const isLimited = most && record.claimed !== null && quantitiesOf(most).every((quantity) => quantity.limited);
  record.claimed = isLimited ? Math.max(record.claimed!, enclose(most).hi) : null;
  for (const piece of pieces) {
    // Once a claim has failed, no more effort is spent on it.
    const checked = polynomial && record.holds ? checkPiece(cx, piece, claim.measure, polynomial, slack) : undefined;
    const judgement = withoutPastCounts(checked?.judgement ?? piece.judgement);
    if (!piece.isHidden || judgement.ap.value > 0 || !record.judgement)
      record.judgement = record.judgement ? join(record.judgement, judgement) : judgement;
    record.assumes |= checked?.assumes ?? 0;
    if (checked && !checked.holds)
      Object.assign(record, { holds: false, failed: { ...piece, judgement }, refined: checked.refined });
    if (cx.options.observe && !piece.isHidden) cx.findings.observe("annotation", claim.span, { ...piece, judgement });
  }
}
