// `@backward` claims.
import type { BackwardClaim } from "../../ir/contract";
import { assumptionsOf } from "../../rules/assumptions";
import { better, isKnown, NO_BOUND } from "../../rules/bound";
import { retired } from "../../rules/growth";
import { isExact, isInteger, mayNotBeFinite } from "../../rules/judgement";
import { largerBound } from "../../rules/lattice";
import { enclose, quantitiesOf } from "../../rules/polynomial";
import type { ClaimRecord } from "../context/findings";
import type { Constraint, Input } from "../domain/input";
import { byScaling, byTerms, type IsMoved } from "../formulas/backward";
import { applies } from "../heap/input-numbers";
import type { Component } from "../transfer/components";
import type { Evaluator } from "../transfer/evaluator";
import { type ClaimedBound, isWithinClaim } from "./bounds";
import type { Entry } from "./entry";
import { patternOf } from "./operands";

/** A claim, read before the body can change what it names. */
interface BackwardRequest {
  readonly claim: BackwardClaim;
  readonly claimed: ClaimedBound;
  /** Absent where a name is no input. */
  readonly moved?: readonly (Pick<Constraint, "indices"> & { readonly input: Input })[];
}

export function backwardRequest(cx: Evaluator, entry: Entry, claim: BackwardClaim): BackwardRequest {
  const places = claim.inputs.map((path) => entry.placeAt(path));
  const moved = places.every((place) => place !== undefined)
    ? places.map((place) => ({ input: place.input, indices: patternOf(cx, place) }))
    : undefined;
  return { claim, claimed: entry.boundOf(claim), moved };
}

function movedInputs(cx: Evaluator, moved: NonNullable<BackwardRequest["moved"]>): IsMoved {
  const isUnder = (input: Input | undefined, holder: Input): boolean =>
    !!input && (input === holder || isUnder(input.parent, holder));
  return (leaf) => {
    const place = cx.heap.inputs.places.get(leaf);
    if (!place || place.input.outside) return undefined;
    // A whole number may be an index or a count, and leaving an input where it is does no harm.
    if (isInteger(leaf.given)) return false;
    const answers = moved
      .filter(({ input }) => isUnder(place.input, input))
      .map((each) => applies(each, place.indices));
    return answers.includes("surely") || (answers.includes("perhaps") ? undefined : false);
  };
}

const NO_RULE =
  "Olver finds such inputs where the result is a sum of terms that each have a named input of their own, or where it scales with the named inputs and has a relative bound. No test may depend on moving them.";

export function recordBackward(
  cx: Evaluator,
  { claim, claimed, moved }: BackwardRequest,
  results: readonly Component[],
  slack: number,
): void {
  const { polynomial } = claimed;
  const obstacle =
    claimed.obstacle ??
    (moved ? undefined : "`@backward` names parameters and their fields, not numbers that are worked out from them.");
  const most = polynomial && retired(polynomial);
  const limit = most && quantitiesOf(most).every(({ limited }) => limited) ? enclose(most).hi : null;
  const record: ClaimRecord = { holds: false, assumptions: claimed.assumptions, claimed: limit, obstacle };
  cx.findings.claims.set(claim, record);
  const [result, other] = results.filter(({ path }) => /^return\b/.test(path));
  if (!result || other || result.path !== "return")
    record.why = "`@backward` is about a function that returns one number.";
  else if (mayNotBeFinite(result.judgement) || result.hasUnboundedError)
    record.why = result.judgement.causes[0]?.message ?? NO_RULE;
  else if (cx.heap.inputs.all.some(({ constraints }) => constraints.some(({ rp, ap }) => rp ?? ap)))
    record.why = "`@backward` is about inputs that are given exactly, and one here has an error.";
  if (record.why || !polynomial || !moved) return;
  const { judgement, state } = result;
  const isMoved = movedInputs(cx, moved);
  const whole = isExact(judgement) ? judgement.ap : byScaling(cx, result, isMoved);
  // Each rule gives a bound on each path, which may meet the claim by facts of its own.
  const rules = [
    [{ rp: whole, facts: state.facts }],
    byTerms(cx, result, isMoved) ?? [{ rp: NO_BOUND, facts: undefined }],
  ];
  const proof = rules.find((paths) => paths.every(({ rp, facts }) => isWithinClaim(rp, polynomial, facts, slack)));
  const rp = (proof ? [proof] : rules).map((paths) => paths.map((each) => each.rp).reduce(largerBound)).reduce(better);
  Object.assign(record, {
    holds: proof !== undefined,
    why: NO_RULE,
    assumptions: assumptionsOf(record, judgement, rp),
  });
  if (isKnown(rp)) record.judgement = { ...judgement, rp, causes: [] };
}
