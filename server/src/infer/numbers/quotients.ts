// A quotient by an integer that grows as fast as what it divides, as in `i / n` or `sum / n`, does not grow.
import { FORMATS, roundoff } from "../../numeric/format";
import { magnitude, widen } from "../../numeric/interval";
import { addUp, divUp, mulUp } from "../../numeric/outward";
import { better, bound, sum } from "../../rules/bound";
import { positivePart } from "../../rules/growth";
import { growingSize, type Judgement, mayNotBeFinite, withinRanges } from "../../rules/judgement";
import { minus, plusNumber, type Polynomial, timesNumber } from "../../rules/polynomial";
import { bothRuns } from "../../rules/propagation";
import { range, tightened } from "../../rules/range";
import type { Premises } from "../context/premises";
import type { Application } from "../domain/term";
import { operandsIf } from "../domain/terms";
import { roundingOf } from "./cancellation";
import type { Operate } from "./lemmas";

export function boundedQuotient(given: Premises, term: Application, plain: Judgement): Judgement | undefined {
  const [a, b] = given.operandsOf(term);
  const size = growingSize(a);
  const least = Math.min(b.computed.lo, b.exact.lo);
  if (!b.form || least < 1 || !(size || a.ap.growth)) return undefined;
  const real = size ? largestRatio(given, size, b.form, least) : Infinity;
  if (!(real < magnitude(plain.computed))) return undefined;
  const exact = tightened(plain.exact, range(-real, real));
  // Rounding less than doubles a number, so this covers the rounded quotient.
  const rounding = roundingOf(term, { ...plain, computed: range(-2 * real, 2 * real), size: undefined }).value;
  const most = addUp(real, rounding);
  const passed = a.ap.growth ? largestRatio(given, a.ap.growth, b.form, least) : divUp(a.ap.value, least);
  const ap = bound(addUp(passed, rounding), "AP IV, rounding", a.ap.assumptions);
  const computed = tightened(plain.computed, range(-most, most));
  return { ...plain, computed, exact, size: undefined, ap: better(plain.ap, ap) };
}

/** `i * (width / n)`, a grid's step taken i times, is `(i / n) * width` but for four roundings. */
export function throughQuotient(
  given: Premises,
  { operands, operation: multiply, model, span }: Application,
  plain: Judgement,
  operate: Operate,
): Judgement | undefined {
  for (const [count, step] of span && model === given.model ? [operands, operands.toReversed()] : []) {
    const [width, parts] = operandsIf(step, "divide") ?? [];
    if (!parts || !growingSize(given.judge(count)) || (step as Application).model !== model) continue;
    const [a, w, n] = [count, width, parts].map((each) => given.judge(each));
    if (!n.form || bothRuns(n).lo < 1 || growingSize(w)) continue;
    const other = given.judge(operate(multiply, [operate((step as Application).operation, [count, parts]), width]));
    if (mayNotBeFinite(other) || !(magnitude(other.computed) < magnitude(plain.computed) / 2)) continue;
    // Four roundings cost under 5u together. One that underflows costs the finest spacing, times the factor after it.
    const factors = addUp(addUp(magnitude(a.computed), magnitude(w.computed)), 2);
    const underflow = mulUp(FORMATS[model.format].minSubnormal, 4 * factors);
    const apart = addUp(mulUp(5 * roundoff(model), magnitude(other.computed)), underflow);
    const { lo, hi } = widen(other.computed, apart);
    return {
      ...withinRanges(plain, range(lo, hi), other.exact),
      size: undefined,
      ap: better(sum(other.ap, bound(apart, "rounding"), "regrouping"), plain.ap),
    };
  }
  return undefined;
}

/** At least `a / divisor`, for a divisor of at least `least`. */
function largestRatio(given: Premises, a: Polynomial, divisor: Polynomial, least: number): number {
  const sumOf = (p: Polynomial, degree: number): number =>
    positivePart(p).reduce(
      (total, term) => addUp(total, Math.min(term.factors.length, 1) === degree ? term.coefficient.hi : 0),
      0,
    );
  // Only a guess, which is proved below. The margin keeps that proof from failing on its own rounding.
  const slope = mulUp(sumOf(a, 1) / sumOf(divisor, 1), 1 + 2 ** -40);
  if (!(slope < Infinity)) return Infinity;
  const spare = minus(timesNumber(divisor, slope), a);
  const rest = [0, sumOf(a, 0)].find((extra) => given.proves(plusNumber(spare, extra)));
  return rest === undefined ? Infinity : addUp(slope, divUp(rest, least));
}
