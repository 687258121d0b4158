// Invariants written above a loop, tried by induction where the inferred bounds do not already give them.
import { better } from "../../rules/bound";
import type { Judgement } from "../../rules/judgement";
import { isLost, settle } from "../../rules/settle";
import { claimedBound, hypothesis, INDUCTIVE_SLACK, isWithinClaim, SLACK } from "../contracts/bounds";
import type { State } from "../domain/state";
import type { Invariant } from "./invariant";
import type { Slot } from "./carried";

export function tryWrittenInvariants(invariant: Invariant): void {
  const { cx, body, slots, entry } = invariant;
  const written = body.loop.invariants.flatMap((claim) => {
    const cell = claim.target.kind === "variable" ? body.scope.find(claim.target.binding) : undefined;
    const slot = cell && slots.get(cell);
    return slot?.number && !isLost(slot.number) && !slot.isCounted ? [{ claim, slot }] : [];
  });
  type Written = (typeof written)[number];
  const boundIn = (state: State, { claim }: Written): ReturnType<typeof claimedBound> | undefined =>
    cx.paths.aside(() => claimedBound(cx, claim.bound, body.scope), state);
  const holds = (state: State, each: Written, number: Judgement | undefined, slack: number): boolean => {
    const claimed = boundIn(state, each)?.polynomial;
    return !number || (claimed !== undefined && isWithinClaim(number[each.claim.measure], claimed, state.facts, slack));
  };
  const plainHead = written.length > 0 ? invariant.head() : entry;
  let open = written.filter(
    (each) =>
      !holds(plainHead, each, each.slot.number, SLACK) && holds(entry, each, each.slot.entry.number, INDUCTIVE_SLACK),
  );
  let assumes = open.reduce((all, { slot, claim }) => all | slot.first[claim.measure].assumes, 0);
  while (open.length > 0) {
    const supposed = new Map<Slot, Judgement>();
    for (const each of open) {
      const { slot, claim } = each;
      const own = supposed.get(slot) ?? slot.number!;
      const claimed = boundIn(plainHead, each)?.polynomial;
      // Only counters mean the same at this head as at any other.
      const isSteady = claimed && invariant.count.steady(claimed, undefined) === claimed;
      if (isSteady)
        supposed.set(slot, { ...own, [claim.measure]: better(hypothesis(claimed, assumes), own[claim.measure]) });
    }
    const head = invariant.head((slot) =>
      supposed.has(slot) ? { ...slot.outline, number: settle(supposed.get(slot)!, false) } : slot.atHead,
    );
    const trial = invariant.trial(head, { finite: cx.mode.finite, rangesOnly: false });
    const backs = open.map(({ slot }) => trial?.harvest.outlines.get(slot.cell)?.number);
    const kept = open.filter((each, at) => !trial || holds(trial.back, each, backs[at], INDUCTIVE_SLACK));
    const needed = open.reduce(
      (all, { claim, slot }, at) =>
        all | (backs[at]?.[claim.measure].assumes ?? 0) | ((backs[at]?.rests ?? 0) & ~slot.number!.rests),
      assumes | (trial?.back.rests ?? 0),
    );
    if (kept.length === open.length && needed === assumes) {
      for (const [slot, number] of supposed) slot.number = settle(number, false);
      return;
    }
    [open, assumes] = [kept, needed];
  }
}
