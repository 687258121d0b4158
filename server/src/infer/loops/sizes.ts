// Bounds on the size of what a loop accumulates, as polynomials in its count.
import { interval } from "../../numeric/interval";
import { upperCoefficients } from "../../rules/growth";
import type { Judgement } from "../../rules/judgement";
import { sizeOf } from "../../rules/lattice";
import {
  degree,
  enclose,
  mentions,
  minus,
  plus,
  type Polynomial,
  type Quantity,
  variable,
} from "../../rules/polynomial";
import { joinRanges, range, tightened } from "../../rules/range";
import { isLost } from "../../rules/settle";
import type { Invariant } from "./invariant";
import { solveRecurrences } from "./recurrence";
import type { Slot } from "./carried";

/** A slot's size or error, written as what it is on entry plus an unknown. */
export interface Excess {
  readonly slot: Slot;
  readonly base: Polynomial;
  readonly unknown: Quantity;
}

export function newUnknown({ cx }: Invariant): Quantity {
  return cx.terms.quantity("unknown", "", interval(0, Infinity));
}

/** A pass from a true invariant ends within its own ranges, which may be narrower. */
export function narrowed({ entry: { number: first } }: Slot, own: Judgement, back: Judgement | undefined): Judgement {
  const parts = [first, back].filter((part) => part !== undefined);
  if (parts.length === 0 || parts.some((part) => part.nan)) return own;
  const [computed, exact] = (["computed", "exact"] as const).map((run) =>
    tightened(own[run], parts.map((part) => part[run]).reduce(joinRanges)),
  );
  return { ...own, computed, exact, rests: own.rests | (back?.rests ?? 0) };
}

export function solveSizes(invariant: Invariant, finite: boolean): void {
  const { count, slots } = invariant;
  const excesses = [...slots.values()].flatMap((slot): Excess[] => {
    const base = slot.wasWidened && !slot.isCounted && !isLost(slot.number!) ? sizeOf(slot.first) : undefined;
    return base ? [{ slot, base: upperCoefficients(base), unknown: newUnknown(invariant) }] : [];
  });
  if (excesses.length === 0) return;
  const head = invariant.head((slot) => {
    const excess = excesses.find((each) => each.slot === slot);
    return excess
      ? { ...slot.outline, number: { ...slot.number!, size: plus(excess.base, variable(excess.unknown)) } }
      : slot.atHead;
  });
  const trial = invariant.trial(head, { finite, rangesOnly: true });
  if (!trial) return;
  const backOf = (slot: Slot): Judgement | undefined => trial.harvest.outlines.get(slot.cell)?.number;
  const isUnknown = (quantity: Quantity): boolean => excesses.some(({ unknown }) => unknown === quantity);
  const equations = excesses.map(({ slot, base, unknown }) => {
    const back = backOf(slot);
    const size = back ? !isLost(back) && sizeOf(back) : base;
    const next = size && count.steady(size, trial.back.facts, isUnknown);
    return { unknown, next: next ? minus(next, base) : undefined };
  });
  const { solved } = solveRecurrences(equations, count.quantity);
  for (const { slot, base, unknown } of excesses) {
    const own = narrowed(slot, slot.number!, backOf(slot));
    const excess = solved.get(unknown);
    const size = excess && plus(base, excess);
    const most = size ? enclose(size).hi : Infinity;
    const limit = range(-most, most);
    const rests = own.rests | (size && mentions(size, count.quantity) ? count.rests : 0);
    const [computed, exact] = [tightened(own.computed, limit), tightened(own.exact, limit)];
    slot.number = { ...own, computed, exact, size: size && degree(size) > 0 ? size : undefined, rests };
  }
}
