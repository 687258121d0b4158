// Bounds on the size of what a loop accumulates, as polynomials in its count.
import { interval } from "../../numeric/interval";
import { dependingOn } from "../../rules/assumptions";
import { upperCoefficients } from "../../rules/growth";
import { type Judgement, mayNotBeFinite, withinRanges } from "../../rules/judgement";
import { sizeOf } from "../../rules/lattice";
import * as poly from "../../rules/polynomial";
import type { Polynomial, Quantity } from "../../rules/polynomial";
import { joinRanges, range } from "../../rules/range";
import type { CarriedVariable } from "./carried";
import { type Invariant, numberAfter } from "./invariant";
import { solveRecurrences } from "./recurrence";

/** A variable's size or error, written as what it is on entry plus an unknown. */
export interface Excess {
  readonly carried: CarriedVariable;
  readonly base: Polynomial;
  readonly unknown: Quantity;
}

export function newUnknown({ cx }: Invariant): Quantity {
  return cx.terms.quantity("unknown", "", interval(0, Infinity));
}

/** A pass from a true invariant ends within its own ranges, which may be narrower. */
export function narrowed(carried: CarriedVariable, own: Judgement, back: Judgement | undefined): Judgement {
  const parts = [carried.entry.number, back].filter((part) => part !== undefined);
  if (parts.length === 0 || parts.some((part) => part.nan)) return own;
  const [computed, exact] = (["computed", "exact"] as const).map((run) =>
    parts.map((part) => part[run]).reduce(joinRanges),
  );
  return dependingOn(withinRanges(own, computed, exact), back);
}

export function solveSizes(invariant: Invariant, finite: boolean): void {
  const { count, variables } = invariant;
  const excesses = [...variables.values()].flatMap((carried): Excess[] => {
    const base =
      carried.wasWidened && !carried.isCounted && !mayNotBeFinite(carried.number!) ? sizeOf(carried.first) : undefined;
    return base ? [{ carried, base: upperCoefficients(base), unknown: newUnknown(invariant) }] : [];
  });
  if (excesses.length === 0) return;
  const sized = ({ carried, base, unknown }: Excess) =>
    [carried, { ...carried.number!, size: poly.plus(base, poly.variable(unknown)) }] as const;
  const trial = invariant.trial(invariant.head(new Map(excesses.map(sized))), { finite, rangesOnly: true });
  if (!trial) return;

  const isUnknown = (quantity: Quantity): boolean => excesses.some(({ unknown }) => unknown === quantity);
  const equations = excesses.map(({ carried, base, unknown }) => {
    const back = numberAfter(trial, carried);
    const size = back ? !mayNotBeFinite(back) && sizeOf(back) : base;
    const next = size && count.invariantBound(size, trial.back.facts, isUnknown);
    return { unknown, next: next ? poly.minus(next, base) : undefined };
  });
  const { solved } = solveRecurrences(equations, count.quantity);
  for (const { carried, base, unknown } of excesses) {
    const own = narrowed(carried, carried.number!, numberAfter(trial, carried));
    const excess = solved.get(unknown);
    const size = excess && poly.plus(base, excess);
    const most = size ? poly.enclose(size).hi : Infinity;
    const limited = {
      ...withinRanges(own, range(-most, most)),
      size: size && poly.degree(size) > 0 ? size : undefined,
    };
    carried.number = dependingOn(limited, size && poly.mentions(size, count.quantity) && count);
  }
}
