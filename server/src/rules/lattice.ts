// Combining two judgements: of one number (meet), or of whichever of two numbers is taken (join).
import { isFiniteRange } from "../numeric/interval";
import { assumptionsOf } from "./assumptions";
import { better, type Bound, bound, larger } from "./bound";
import { joinCauses } from "./causes";
import { largerOf, retired } from "./growth";
import { formOf, growingSize, type Judgement, largestMagnitude } from "./judgement";
import { areEqual, constant, type Polynomial } from "./polynomial";
import { joinRanges, tightened } from "./range";

/** Of a number that is one of two, the same one in both runs. */
export function join(left: Judgement, right: Judgement): Judgement {
  if (left === right) return left;
  const [a, b] = [withoutPastCounts(left), withoutPastCounts(right)];
  const [formA, formB] = a.form || b.form ? [formOf(a), formOf(b)] : [];
  return {
    computed: joinRanges(a.computed, b.computed),
    exact: joinRanges(a.exact, b.exact),
    nan: a.nan || b.nan,
    rp: largerBound(a.rp, b.rp),
    ap: largerBound(a.ap, b.ap),
    bits: Math.max(a.bits, b.bits),
    form: formA && formB && areEqual(formA, formB) ? formA : undefined,
    size: largerSize(a, b),
    assumptions: assumptionsOf(a, b),
    unbounded: a.unbounded || b.unbounded,
    causes: joinCauses(a.causes, b.causes),
  };
}

/** RP II and AP II: a bound may be raised. */
export function largerBound(a: Bound, b: Bound): Bound {
  return a === b ? a : larger(a, b, a.value >= b.value ? a.rule : b.rule);
}

export function largerSize(a: Judgement, b: Judgement): Polynomial | undefined {
  if (!growingSize(a) && !growingSize(b)) return undefined;
  const [sizeA, sizeB] = [sizeOf(a), sizeOf(b)];
  return sizeA && sizeB && largerOf(sizeA, sizeB);
}

export function sizeOf(a: Judgement): Polynomial | undefined {
  const isFinite = isFiniteRange(a.computed) && isFiniteRange(a.exact);
  return growingSize(a) ?? (isFinite ? constant(largestMagnitude(a)) : undefined);
}

/** Of a number of which both hold. */
export function meet(a: Judgement, b: Judgement): Judgement {
  if (a === b) return a;
  return {
    computed: tightened(a.computed, b.computed),
    exact: tightened(a.exact, b.exact),
    nan: a.nan && b.nan,
    rp: better(a.rp, b.rp),
    ap: better(a.ap, b.ap),
    bits: Math.min(a.bits, b.bits),
    form: a.form ?? b.form,
    size: a.size ?? b.size,
    assumptions: assumptionsOf(a, b),
    unbounded: a.unbounded || b.unbounded,
    causes: a.causes,
  };
}

/** A finished loop's count has no meaning on paths that missed the loop, so its limit takes its place. */
export function withoutPastCounts(a: Judgement): Judgement {
  const isPast = (p?: Polynomial): boolean =>
    p !== undefined && p.some((term) => term.factors.some((q) => q.role === "count" && q.atMost));
  if (!isPast(a.rp.growth) && !isPast(a.ap.growth) && !isPast(a.size) && !isPast(a.form)) return a;
  const retire = (b: Bound): Bound => (b.growth ? bound(b.value, b.rule, b.assumptions, retired(b.growth, true)) : b);
  const size = growingSize(a);
  const form = isPast(a.form) ? undefined : a.form;
  return { ...a, rp: retire(a.rp), ap: retire(a.ap), size: size && retired(size, true), form };
}
