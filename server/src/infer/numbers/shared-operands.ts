// Sums in which one number appears twice, so that its error partly cancels. The plain rules would count it twice,
// which in a loop makes a bound grow by a factor on each pass.
import { FORMATS, roundingError, roundoff } from "../../numeric/format";
import * as intervals from "../../numeric/interval";
import { type Interval, ONE, point, ZERO } from "../../numeric/interval";
import { addUp, divUp, mulUp } from "../../numeric/outward";
import { better, type Bound, bound, EXACT, growthOf, isKnown, scaled, sum } from "../../rules/bound";
import { growingSize, isExact, type Judgement, mayNotBeFinite, withinRanges } from "../../rules/judgement";
import { largerBound, largerSize, sizeOf } from "../../rules/lattice";
import { constant, degree, plus, plusNumber, timesNumber } from "../../rules/polynomial";
import { bothRuns } from "../../rules/propagation";
import { range, tightened } from "../../rules/range";
import type { Premises } from "../context/premises";
import type { Application, Term } from "../domain/term";
import { operandsIf } from "../domain/terms";
import { MAX_OPENED_SUMS } from "../domain/tuning";

/** What the sum would be had none of its own operations rounded. */
interface Unrounded {
  readonly computed: Interval;
  readonly exact: Interval;
  readonly ap: Bound;
  readonly size: Judgement["size"];
  /** Those operations. The rounding of each reaches the sum at most at its own size. */
  readonly rounded: readonly Application[];
  readonly rule: string;
  /** Rounding cannot take it below zero. */
  readonly keepsSign?: boolean;
}

export function sharedOperands(given: Premises, term: Application, plain: Judgement): Judgement | undefined {
  const inner = plain.form || isExact(plain) ? undefined : (cancelled(given, term) ?? interpolated(given, term));
  if (!inner) return undefined;
  const judge = (each: Term): Judgement => (each === term ? plain : given.judge(each));
  const roundings = inner.rounded.reduce((all, each) => sum(all, roundingOf(each, judge(each)), inner.rule), EXACT);
  const { lo, hi } = intervals.widen(inner.computed, roundings.value);
  const near = { lo: inner.keepsSign && inner.computed.lo >= 0 ? Math.max(lo, 0) : lo, hi };
  const size = inner.size && plus(inner.size, growthOf(roundings));
  const ap = sum(inner.ap, roundings, inner.rule);
  return {
    ...withinRanges(plain, range(near.lo, near.hi), range(inner.exact.lo, inner.exact.hi)),
    ap: better(ap, plain.ap),
    size: size && degree(size) > 0 && size.every(({ coefficient }) => coefficient.hi < Infinity) ? size : plain.size,
  };
}

/** `k * x * x` has the sign of k, although `k * x` has any. */
export function signOfSquare(given: Premises, { operands }: Application, plain: Judgement): Judgement | undefined {
  if (plain.computed.lo >= 0 || plain.computed.hi <= 0) return undefined;
  for (const [product, x] of [operands, operands.toReversed()]) {
    const factors = operandsIf(product, "multiply");
    const other = factors?.includes(x) ? given.judge(factors[factors[0] === x ? 1 : 0]) : undefined;
    if (!other) continue;
    const [computed, exact] = (["computed", "exact"] as const).map((run) =>
      tightened(plain[run], range(other[run].lo >= 0 ? 0 : -Infinity, other[run].hi <= 0 ? 0 : Infinity)),
    );
    return { ...plain, computed, exact };
  }
  return undefined;
}

function isSum(term: Term): term is Application {
  return term.kind === "application" && (term.operation.name === "add" || term.operation.name === "subtract");
}

/** Rounding moves a number by at most u times the rounded result, or by the finest spacing. */
export function roundingOf({ model }: Application, result: Judgement): Bound {
  const largest = intervals.magnitude(result.computed);
  const size = growingSize(result);
  const { minSubnormal, max } = FORMATS[model.format];
  const growth = size && plusNumber(timesNumber(size, roundoff(model)), minSubnormal);
  // A result that is a power of two may have come from just above it, where the spacing is twice as wide.
  const unrounded = Math.min(addUp(largest, mulUp(largest, 2 ** -50)), max);
  return bound(roundingError(unrounded, model) + minSubnormal, "rounding", 0, growth);
}

/** `(a + b) - a` and the like, as in compensated summation. */
function cancelled(given: Premises, term: Application): Unrounded | undefined {
  if (!term.operands.some(isSum)) return undefined;
  // A term that is newer than the sum that it is added to cannot be in it.
  const [first, second] = term.operands;
  if (isSum(first) && !isSum(second) && second.id > first.id) return undefined;
  // The newest sum is opened first, so an operand that comes round again is met before it is opened itself.
  const counts = new Map<Term, number>([[term, 1]]);
  const rounded: Application[] = [];
  let best: { counts: Map<Term, number>; rounded: Application[] } | undefined;
  while (rounded.length < MAX_OPENED_SUMS) {
    let next: Application | undefined;
    for (const [each, count] of counts)
      if (isSum(each) && Math.abs(count) === 1 && each.id > (next?.id ?? 0)) next = each;
    if (!next) break;
    const sign = counts.get(next)!;
    counts.delete(next);
    rounded.push(next);
    let cancels = false;
    next.operands.forEach((operand, at) => {
      const step = at === 1 && next.operation.name === "subtract" ? -sign : sign;
      const before = counts.get(operand) ?? 0;
      cancels ||= before * step < 0;
      if (before + step === 0) counts.delete(operand);
      else counts.set(operand, before + step);
    });
    if (cancels) best = { counts: new Map(counts), rounded: [...rounded] };
  }
  if (!best || [...best.rounded.slice(1), ...best.counts.keys()].some((each) => mayNotBeFinite(given.judge(each))))
    return undefined;
  let [computed, exact, ap] = [ZERO, ZERO, EXACT];
  let size: Judgement["size"] = constant(0);
  for (const [each, count] of best.counts) {
    const part = given.judge(each);
    const partSize = sizeOf(part);
    computed = intervals.add(computed, intervals.multiply(point(count), part.computed));
    exact = intervals.add(exact, intervals.multiply(point(count), part.exact));
    ap = sum(ap, scaled(part.ap, Math.abs(count), "shared operand"), "shared operand");
    size = size && partSize && plus(size, timesNumber(partSize, Math.abs(count)));
  }
  return { computed, exact, ap, size, rounded: best.rounded, rule: "shared operand" };
}

/** `a + (b - a) * t` with t between 0 and 1, as in a running mean, lies between a and b, and so does its error. */
function interpolated(given: Premises, term: Application): Unrounded | undefined {
  if (term.operation.name !== "add") return undefined;
  const rule = "interpolation";
  for (const [start, step] of [term.operands, term.operands.toReversed()]) {
    const product = operandsIf(step, "multiply");
    const quotient = operandsIf(step, "divide");
    for (const [gap, factor] of product ? [product, product.toReversed()] : quotient ? [quotient] : []) {
      const ends = operandsIf(gap, "subtract");
      if (ends?.[1] !== start) continue;
      const [a, b, t] = [start, ends[0], factor].map((each) => given.judge(each));
      const weight = quotient ? intervals.divide(ONE, bothRuns(t)) : bothRuns(t);
      if (!(weight.lo >= 0 && weight.hi <= 1) || [a, b, t].some(mayNotBeFinite) || !isKnown(t.ap)) continue;
      // A divisor is at least 1 here, so its reciprocal errs by no more than it does.
      const reach = intervals.magnitude(intervals.add(b.exact, intervals.negate(a.exact)));
      const viaWeight = scaled(t.ap, quotient ? divUp(reach, bothRuns(t).lo) : reach, rule);
      const [ofA, ofB] = [scaled(a.ap, intervals.subtract(ONE, weight).hi, rule), scaled(b.ap, weight.hi, rule)];
      const weighted = sum(ofA, ofB, rule);
      return {
        computed: intervals.hull(a.computed, b.computed),
        exact: intervals.hull(a.exact, b.exact),
        ap: sum(better(weighted, largerBound(a.ap, b.ap)), viaWeight, rule),
        size: largerSize(a, b),
        rounded: [term, step as Application, gap as Application],
        rule,
        keepsSign: true,
      };
    }
  }
  return undefined;
}
