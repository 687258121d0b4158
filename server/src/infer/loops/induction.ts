// Invariants that are written above a loop or guessed, tried by induction where the inferred bounds do not already give them.
import type { Measure } from "../../ir/measure";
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

/** A bound to try on the error of a variable at the head of each pass. */
interface Candidate {
  readonly carried: CarriedVariable;
  readonly measure: Measure;
  boundIn(state: State): ClaimedBound | undefined;
}

function candidatesOf({ cx, body, variables }: Invariant): Candidate[] {
  const written = body.loop.invariants.flatMap(({ target, measure, bound }) => {
    const cell = target.kind === "variable" ? body.scope.find(target.binding) : undefined;
    const carried = cell && variables.get(cell);
    const boundIn = (state: State) => cx.paths.aside(() => claimedBound(cx, bound, body.scope), state);
    return carried && measure !== "decimal" ? [{ carried, measure, boundIn }] : [];
  });
  // A total that each pass rounds to cents has the error of one rounding, provided that it had no more before.
  const rounded = [...variables.values()].flatMap((carried) => {
    if (!carried.number?.computed.fraction || !carried.number.exact.fraction) return [];
    const polynomial = constant(2 * errorsOfNearest(carried.number.computed).ap.value);
    return [{ carried, measure: "ap" as const, boundIn: () => ({ polynomial, assumptions: 0 }) }];
  });
  return [...written, ...rounded].filter(
    ({ carried }) => carried.number && !mayNotBeFinite(carried.number) && !carried.isCounted,
  );
}

export function tryInduction(invariant: Invariant): void {
  const { cx, entry } = invariant;
  const candidates = candidatesOf(invariant);
  const holds = (state: State, each: Candidate, number: Judgement | undefined, slack: number): boolean => {
    const claimed = each.boundIn(state)?.polynomial;
    return !number || (claimed !== undefined && isWithinClaim(number[each.measure], claimed, state.facts, slack));
  };
  const plainHead = candidates.length > 0 ? invariant.head() : entry;
  let open = candidates.filter(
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
      const claimed = each.boundIn(plainHead)?.polynomial;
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
