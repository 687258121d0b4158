// The order on judgements, and the widening that makes a search for a fixpoint end.
import { isGranted } from "../../rules/assumptions";
import { type Bound, bound, NO_BOUND } from "../../rules/bound";
import { NO_CAUSES } from "../../rules/causes";
import { isFractionWithin } from "../../rules/fraction";
import { isExact, isInteger, type Judgement, mayNotBeFinite } from "../../rules/judgement";
import { isWithin, type Range, range } from "../../rules/range";
import { CONTEXT_BITS } from "./tuning";

/** Keeps what does not depend on the pass: the ranges, and whether there is any error at all. */
export function withoutErrorBounds(a: Judgement): Judgement {
  const error = isExact(a) ? a.ap : NO_BOUND;
  return {
    ...a,
    rp: error,
    ap: error,
    form: undefined,
    size: undefined,
    causes: mayNotBeFinite(a) ? a.causes : NO_CAUSES,
  };
}

export function covers(a: Judgement, b: Judgement): boolean {
  if (a.nan) return true;
  const errorsHold = !isExact(a) || (isExact(b) && isGranted(b.ap, a.ap));
  const flagsHold = !b.nan && b.bits <= a.bits && isGranted(b, a) && (a.unbounded || !b.unbounded);
  return errorsHold && flagsHold && isWithin(b.computed, a.computed) && isWithin(b.exact, a.exact);
}

/** Moves each end that is still moving to the next of a few landmarks, so that the search for an invariant ends. */
export function widened(old: Judgement, joined: Judgement, max: number): Judgement {
  const widen = (before: Range, after: Range, far: number): Range => {
    // Integers stop at the longest array, and then well short of 2⁵³, so that sums of a few are still exact.
    const indices = isExact(joined) && isInteger(joined) ? [2 ** 32 - 1, 2 ** 50] : [];
    const marks = [-far, ...indices.map((mark) => -mark).reverse(), -1, 0, 1, ...indices, far];
    const lo = after.lo < before.lo ? (marks.findLast((mark) => mark <= after.lo) ?? -Infinity) : after.lo;
    const hi = after.hi > before.hi ? (marks.find((mark) => mark >= after.hi) ?? Infinity) : after.hi;
    const grid = after.grid < before.grid || lo !== after.lo || hi !== after.hi ? Math.min(after.grid, 1) : after.grid;
    // Whole numbers may become cents, but a denominator that goes on growing is given up.
    const isSettled = !before.fraction || (after.fraction && isFractionWithin(after.fraction, before.fraction));
    const fraction = isSettled ? after.fraction : undefined;
    return range(lo, hi, after.nonzero, after.grid < before.grid && grid < 1 ? 0 : grid, fraction);
  };
  return {
    ...joined,
    computed: widen(old.computed, joined.computed, max),
    exact: widen(old.exact, joined.exact, isExact(joined) ? max : Infinity),
    bits: joined.bits > old.bits ? 53 : joined.bits,
  };
}

/** As `covers`, for judgements whose error bounds are plain numbers. */
export function coversWithErrors(a: Judgement, b: Judgement): boolean {
  const isAbove = (wide: Bound, own: Bound): boolean => own.value <= wide.value && isGranted(own, wide);
  return isAbove(a.rp, b.rp) && isAbove(a.ap, b.ap) && covers(a, b);
}

/** Rounds each end and bound outward to a few bits, so that the next judgement that is a little wider fits too. */
export function roundedOut(a: Judgement): Judgement {
  const up = (x: number): number => {
    const step = 2 ** (Math.floor(Math.log2(Math.abs(x))) - CONTEXT_BITS);
    const rounded = Math.ceil(x / step) * step;
    return Number.isFinite(rounded) ? Math.max(x, rounded) : x;
  };
  const [computed, exact] = [a.computed, a.exact].map(({ lo, hi, nonzero, grid }) =>
    range(-up(-lo), up(hi), nonzero, grid >= 1 ? 1 : Math.min(grid, Number.MIN_VALUE)),
  );
  const [rp, ap] = [a.rp, a.ap].map(({ value, rule, assumptions }) => bound(up(value), rule, assumptions));
  return { ...a, computed, exact, rp, ap, bits: 53 };
}
