// Holding a claim against what is known of the numbers that it speaks of.
import type { ErrorAnnotation } from "../../ir/contract";
import type { Measure } from "../../ir/measure";
import { FORMATS } from "../../numeric/format";
import { magnitude } from "../../numeric/interval";
import { mulUp } from "../../numeric/outward";
import { type Assumptions, assumptionsOf, dependingOn, NO_UNDERFLOW, SAME_PATH } from "../../rules/assumptions";
import { better, bound } from "../../rules/bound";
import { retired } from "../../rules/growth";
import { isExact, type Judgement, mayNotBeFinite } from "../../rules/judgement";
import { join, withoutPastCounts } from "../../rules/lattice";
import { enclose, type Polynomial, quantitiesOf } from "../../rules/polynomial";
import { type IntegerFacts, rangesUnder } from "../../rules/prover";
import { NEVER_ZERO } from "../../rules/range";
import type { ClaimRecord } from "../context/findings";
import { Premises } from "../context/premises";
import type { RefinedBound, Refiner } from "../context/refiner";
import { disagreement } from "../domain/condition";
import type { Scope } from "../domain/scope";
import type { State } from "../domain/state";
import type { Term } from "../domain/term";
import { isSameArmInBothRuns, unpinned } from "../domain/terms";
import { CLAIM_EFFORT, CLAIM_REFINEMENT_STEPS, FORMULA_WORK, LONG_FUNCTION_TERMS, MAX_ARMS } from "../domain/tuning";
import { signedErrors, sizeBoundOf, withErrors, withinSize } from "../formulas/bounds";
import { isDecimal } from "../numbers/decimals";
import { problemOf, sharesOf } from "../numbers/refinement";
import { type Component, numbersIn, withUnboundedError } from "../transfer/components";
import type { Evaluator } from "../transfer/evaluator";
import { type ClaimedBound, claimedBound, isWithinClaim, SLACK } from "./bounds";
import { evaluateAtAnyIndex } from "./operands";

interface Checked {
  readonly holds: boolean;
  readonly assumptions: Assumptions;
  /** With what refinement added. */
  readonly judgement: Judgement;
  readonly refined?: RefinedBound;
}

export function checkAnnotation(
  cx: Evaluator,
  component: Component,
  { measure, places }: ErrorAnnotation,
  claimed: ClaimedBound & { polynomial: Polynomial },
  slack: number,
): Checked {
  if (measure !== "decimal") {
    const check = (part: Component): Checked => checkComponent(cx, part, measure, claimed, slack);
    const whole = check(component);
    return (!whole.holds && whole.refined && !claimed.size && checkArms(component, whole, check)) || whole;
  }
  const { term, state, judgement, hasUnboundedError } = component;
  const isFinite = !mayNotBeFinite(judgement) && !hasUnboundedError;
  const shown = Premises.derive(
    cx,
    (given) => (isFinite && isDecimal(given, term, places) ? judgement : undefined),
    state,
  );
  return { holds: shown !== undefined, assumptions: assumptionsOf(shown), judgement };
}

/** Refinement starts from the ranges where two branches meet, and each branch may have known narrower ones. */
function checkArms(component: Component, whole: Checked, check: (part: Component) => Checked): Checked | undefined {
  const selection = unpinned(component.term);
  if (!isSameArmInBothRuns(selection)) return undefined;
  let assumptions = assumptionsOf(component.judgement, selection.given);
  for (const [side, { judgement, state }] of selection.arms.entries()) {
    const arm = check({ ...component, term: selection.operands[side], state, judgement: withoutPastCounts(judgement) });
    if (!arm.holds) return undefined;
    assumptions = assumptionsOf(assumptions, arm, state.reached);
  }
  return { holds: true, assumptions, judgement: whole.judgement };
}

function checkComponent(
  cx: Evaluator,
  component: Component,
  measure: Measure,
  { polynomial: claimed, size }: ClaimedBound & { polynomial: Polynomial },
  slack: number,
): Checked {
  const { term, state } = component;
  let { judgement } = component;
  let arms = 0;
  /** Each branch may meet the claim by facts of its own, as a sum of no terms meets `(n - 1) * u`. */
  const inArms = (pinned: Term, own: Judgement, facts: IntegerFacts): Assumptions | undefined => {
    if (isWithinClaim(own[measure], claimed, facts, slack)) return assumptionsOf(own, own[measure]);
    const selection = unpinned(pinned);
    if (!isSameArmInBothRuns(selection) || arms++ > MAX_ARMS) return undefined;
    const [a, b] = selection.arms.map((arm, side) => inArms(selection.operands[side], arm.judgement, arm.state.facts));
    return a === undefined || b === undefined ? undefined : assumptionsOf(a, b, own, selection.given);
  };
  if (mayNotBeFinite(judgement) || component.hasUnboundedError) return { holds: false, assumptions: 0, judgement };
  // The bound that is the better one to show need not be the better one at every length.
  const forward = dependingOn(withoutPastCounts(state.judge(term)), judgement);
  let assumptions = inArms(term, judgement, state.facts) ?? inArms(term, forward, state.facts);
  if (size) assumptions ??= withinSize(cx, component, size, slack)?.assumptions;
  const { refiner } = cx.options;
  const bySignedErrors = (): void => {
    for (const purpose of refiner ? (["sizes", "errors"] as const) : []) {
      if (assumptions !== undefined || size) break;
      const known = { ...component, judgement };
      const found = signedErrors(cx, known, { purpose, work: { left: FORMULA_WORK.result } });
      // A bound that assumes less is the better one to show, but the claim may need the tighter.
      const isNeeded = found && isWithinClaim(found[measure], claimed, state.facts, slack);
      judgement = isNeeded ? { ...judgement, [measure]: found[measure] } : withErrors(known, found);
      assumptions = inArms(term, judgement, state.facts);
    }
  };
  const soFar = (): Checked => ({ holds: assumptions !== undefined, assumptions: assumptions ?? 0, judgement });
  // Formulas come first, except in straight code too long for them to reach its start.
  const canRefine = refiner && term.operands.length > 0 && (!size || enclose(claimed).lo > 0);
  const isLong = !cx.findings.repeats && cx.terms.lastId > LONG_FUNCTION_TERMS;
  if (!isLong || !canRefine) bySignedErrors();
  if (assumptions !== undefined || !canRefine) return soFar();
  const checked = byRefinement(cx, refiner, { ...component, judgement }, measure, claimed, slack);
  if (isLong && !checked.holds) bySignedErrors();
  return assumptions === undefined ? checked : soFar();
}

function byRefinement(
  cx: Evaluator,
  refiner: Refiner,
  { term, state, judgement }: Component,
  measure: Measure,
  claimed: Polynomial,
  slack: number,
): Checked {
  cx.budget.spend(CLAIM_REFINEMENT_STEPS);
  // Half the slack, so that a bound that is just enough still passes the comparison below.
  const enough = Math.max(0, mulUp(enclose(claimed, rangesUnder(state.facts)).lo, 1 + slack / 2));
  const refined = refiner.bound(problemOf(cx, term, CLAIM_EFFORT, state), measure, enough);
  const found = bound(refined.value, "refinement", refined.assumptions);
  const isVacuous = (refined.assumptions & NO_UNDERFLOW) !== 0 && surelyUnderflows(state, term);
  if (isVacuous) return { holds: false, assumptions: 0, judgement, refined };
  const holds = isWithinClaim(found, claimed, state.facts, slack);
  return {
    holds,
    assumptions: assumptionsOf(judgement, refined),
    judgement: { ...judgement, [measure]: holds ? found : better(judgement[measure], found) },
    refined,
  };
}

/** Whether some operation that every run makes for it has a result below the normal range. */
function surelyUnderflows(state: State, root: Term): boolean {
  const terms = new Set([root]);
  for (const term of terms) {
    if (term.kind !== "application") continue;
    const { exact, ap } = state.judge(term);
    if (ap.value > 0 && exact.nonzero === NEVER_ZERO && magnitude(exact) < FORMATS[term.model.format].minNormal)
      return true;
    for (const operand of term.operands) terms.add(operand);
  }
  return false;
}

/** A claim on a statement. Those of a named callee are the callee's own business. */
export function checkClaimHere(cx: Evaluator, claim: ErrorAnnotation, scope: Scope): void {
  if (!cx.mode.recording || !scope.frame.own || !cx.fn.claims.includes(claim)) return;
  cx.paths.aside(() => {
    const claimed = dependingOn(claimedBound(cx, claim.bound, scope), !cx.state.together && SAME_PATH);
    recordClaim(cx, claim, claimed, cx.paths.aside(() => numbersClaimed(cx, claim, scope)) ?? [], SLACK);
  });
}

/** `return.x` has no bound where one run may return an object and the other `null`. */
export function numbersClaimed(cx: Evaluator, claim: ErrorAnnotation, scope: Scope): Component[] {
  const entry = cx.state;
  const value = evaluateAtAnyIndex(cx.with({ target: claim.target.span }), claim.target, scope);
  const causes = disagreement(cx.state.pathFrom(entry).unstable);
  const found = numbersIn(cx, value, claim.targetText, claim.span);
  return causes ? found.map((component) => withUnboundedError(component, causes)) : found;
}

export function recordClaim(
  cx: Evaluator,
  claim: ErrorAnnotation,
  claimed: ClaimedBound,
  components: readonly Component[],
  slack: number,
): void {
  const { polynomial, obstacle } = claimed;
  const record: ClaimRecord = cx.findings.claims.get(claim) ?? { holds: true, assumptions: 0, claimed: 0 };
  cx.findings.claims.set(claim, record);
  record.obstacle ??= obstacle;
  record.assumptions = assumptionsOf(record, claimed.assumptions);
  record.holds &&= polynomial !== undefined;
  const most = polynomial && retired(polynomial);
  const isLimited =
    most &&
    claim.measure !== "decimal" &&
    record.claimed !== null &&
    quantitiesOf(most).every((quantity) => quantity.limited);
  record.claimed = isLimited && enclose(most).hi < Infinity ? Math.max(record.claimed!, enclose(most).hi) : null;
  const work = { left: FORMULA_WORK.result };
  for (const component of components) {
    // Once a claim has failed, no more effort is spent on it.
    const checked =
      polynomial && record.holds ? checkAnnotation(cx, component, claim, { ...claimed, polynomial }, slack) : undefined;
    const judgement = withoutPastCounts(checked?.judgement ?? component.judgement);
    if (!component.isHidden || judgement.ap.value > 0 || !record.judgement)
      record.judgement = record.judgement ? join(record.judgement, judgement) : judgement;
    record.assumptions = assumptionsOf(record, checked);
    if (claim.measure === "ap" && !isExact(judgement) && (claimed.size || judgement.unbounded))
      (record.sizes ??= []).push(component.hasUnboundedError ? undefined : sizeBoundOf(cx, component, work));
    if (checked && !checked.holds) {
      const [{ span, kind }, { refined }] = [component.term, checked];
      record.holds = false;
      const shares = refined && sharesOf(refined, component.state);
      record.failed = { judgement, span, isStored: kind === "leaf", shares, worst: refined?.worst };
    }
    if (cx.options.observe && !component.isHidden)
      cx.findings.observe("annotation", claim.span, { ...component, judgement });
  }
}
