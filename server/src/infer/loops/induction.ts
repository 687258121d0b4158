// Invariants written above a loop, tried by induction where the inferred bounds do not already give them.
import { assumptionsOf } from "../../rules/assumptions";
import { better } from "../../rules/bound";
import { errorsOfNearest } from "../../rules/decimals";
import { type Judgement, mayNotBeFinite } from "../../rules/judgement";
import { constant } from "../../rules/polynomial";
import { reduce } from "../../rules/reduce";
import {
  type ClaimedBound,
  claimedBound,
  hypothesis,
  INDUCTIVE_SLACK,
  isWithinClaim,
  SLACK,
} from "../contracts/bounds";
import type { State } from "../domain/state";
import type { CarriedVariable } from "./carried";
import { type Invariant, numberAfter } from "./invariant";

export function tryWrittenInvariants(invariant: Invariant): void {
  const { cx, body, variables, entry } = invariant;
  const written = body.loop.invariants.flatMap((claim) => {
    const cell = claim.target.kind === "variable" ? body.scope.find(claim.target.binding) : undefined;
    const carried = cell && variables.get(cell);
    const measure = claim.measure === "decimal" ? "ap" : claim.measure;
    return carried?.number && !mayNotBeFinite(carried.number) && !carried.isCounted
      ? [{ claim, measure, carried }]
      : [];
  });
  type Written = (typeof written)[number];
  // The ranges keep a decimal's places by themselves, so only its error needs the induction.
  const boundIn = (state: State, { claim, carried }: Written): ClaimedBound | undefined =>
    claim.measure === "decimal"
      ? { polynomial: constant(errorsOfNearest(carried.number!.computed).ap.value * 4), assumptions: 0 }
      : cx.paths.aside(() => claimedBound(cx, claim.bound, body.scope), state);
  const holds = (state: State, each: Written, number: Judgement | undefined, slack: number): boolean => {
    const claimed = boundIn(state, each)?.polynomial;
    return !number || (claimed !== undefined && isWithinClaim(number[each.measure], claimed, state.facts, slack));
  };
  const plainHead = written.length > 0 ? invariant.head() : entry;
  let open = written.filter(
    (each) =>
      !holds(plainHead, each, each.carried.number, SLACK) &&
      holds(entry, each, each.carried.entry.number, INDUCTIVE_SLACK),
  );
  let assumptions = assumptionsOf(...open.map(({ carried, measure }) => carried.first[measure]));
  while (open.length > 0) {
    const supposed = new Map<CarriedVariable, Judgement>();
    for (const each of open) {
      const { carried, measure } = each;
      const own = supposed.get(carried) ?? carried.number!;
      const claimed = boundIn(plainHead, each)?.polynomial;
      // Only counters mean the same at this head as at any other.
      const isInvariant = claimed && invariant.count.invariantBound(claimed, undefined) === claimed;
      if (!isInvariant) continue;
      supposed.set(carried, { ...own, [measure]: better(hypothesis(claimed, assumptions), own[measure]) });
    }
    for (const [carried, number] of supposed) supposed.set(carried, reduce(number, false));
    const trial = invariant.trial(invariant.head(supposed), { finite: cx.mode.finite, rangesOnly: false });
    const backs = open.map(({ carried }) => numberAfter(trial, carried));
    const kept = open.filter((each, at) => !trial || holds(trial.back, each, backs[at], INDUCTIVE_SLACK));
    const used = open.flatMap(({ measure, carried }, at) =>
      backs[at] ? [backs[at][measure], backs[at].assumptions & ~carried.number!.assumptions] : [],
    );
    const needed = assumptionsOf(assumptions, trial?.back, ...used);
    if (kept.length === open.length && needed === assumptions) {
      for (const [carried, number] of supposed) carried.number = number;
      return;
    }
    [open, assumptions] = [kept, needed];
  }
}
