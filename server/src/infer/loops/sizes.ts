// Bounds on the size of what a loop accumulates, as polynomials in its count.
import { interval } from "../../numeric/interval";
import { dependingOn } from "../../rules/assumptions";
import { largerOf, typicalValue, upperCoefficients } from "../../rules/growth";
import { type Judgement, mayNotBeFinite, withinRanges } from "../../rules/judgement";
import { sizeOf } from "../../rules/lattice";
import type { Polynomial, Quantity } from "../../rules/polynomial";
import * as poly from "../../rules/polynomial";
import { joinRanges, range } from "../../rules/range";
import type { CarriedVariable } from "./carried";
import { type Invariant, numberAfter, type TrialPass } from "./invariant";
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
  const separate = [...variables.values()].flatMap((carried): Excess[] => {
    const base = carried.needsSize && !mayNotBeFinite(carried.number!) ? sizeOf(carried.first) : undefined;
    return base ? [{ carried, base: upperCoefficients(base), unknown: newUnknown(invariant) }] : [];
  });
  const first = separate.length > 0 ? sizesAfterPass(invariant, separate, finite) : undefined;
  if (!first) return;
  const shared = first.compounding.reduce(
    (excesses, group) => sharing(excesses, ({ unknown }) => group.includes(unknown)),
    separate,
  );
  const second = shared === separate ? undefined : sizesAfterPass(invariant, shared, finite);
  separate.forEach(({ carried }, at) => {
    const own = narrowed(carried, carried.number!, numberAfter(first.trial, carried));
    const sizes = [first.sizes[at], second?.sizes[at], own.size].filter((each) => each !== undefined);
    const [size] = sizes.sort((a, b) => typicalValue(a) - typicalValue(b) || 0);
    const most = size ? poly.enclose(size).hi : Infinity;
    const limited = {
      ...withinRanges(own, range(-most, most)),
      size: size && poly.degree(size) > 0 ? size : undefined,
    };
    carried.number = dependingOn(limited, size && poly.mentions(size, count.quantity) && count);
  });
}

/**
 * The larger of two unknowns can only be written as their sum, which makes those that feed each other seem to double on
 * each pass. So the members are given one unknown. It is `all` itself where they have that already.
 */
export function sharing<Each extends Excess>(all: Each[], isMember: (each: Each) => boolean): Each[] {
  const members = all.filter(isMember);
  if (members.every(({ unknown }) => unknown === members[0].unknown)) return all;
  const shared = { unknown: members[0].unknown, base: members.map(({ base }) => base).reduce(largerOf) };
  return all.map((each) => (members.includes(each) ? { ...each, ...shared } : each));
}

function sizesAfterPass(
  invariant: Invariant,
  excesses: readonly Excess[],
  finite: boolean,
): { trial: TrialPass; sizes: (Polynomial | undefined)[]; compounding: Quantity[][] } | undefined {
  const { count } = invariant;
  const sized = ({ carried, base, unknown }: Excess) =>
    [carried, { ...carried.number!, size: poly.plus(base, poly.variable(unknown)) }] as const;
  const trial = invariant.trial(invariant.head(new Map(excesses.map(sized))), { finite, rangesOnly: true });
  if (!trial) return undefined;
  const isUnknown = (quantity: Quantity): boolean => excesses.some(({ unknown }) => unknown === quantity);
  const equations = excesses.map(({ carried, base, unknown }) => {
    const back = numberAfter(trial, carried);
    const size = back ? !mayNotBeFinite(back) && sizeOf(back) : base;
    const next = size && count.invariantBound(size, trial.back.facts, isUnknown);
    return { unknown, next: next ? poly.minus(next, base) : undefined };
  });
  const { solved, compounding } = solveRecurrences(equations, count.quantity);
  const sizes = excesses.map(({ base, unknown }) =>
    solved.has(unknown) ? poly.plus(base, solved.get(unknown)!) : undefined,
  );
  return { trial, sizes, compounding };
}
