// A quotient by an integer that grows as fast as what it divides, as in `i / n` or `sum / n`, does not grow.
import { magnitude } from "../../numeric/interval";
import { addUp, divUp, mulUp } from "../../numeric/outward";
import { better, bound } from "../../rules/bound";
import { positivePart } from "../../rules/growth";
import type { Judgement } from "../../rules/judgement";
import { minus, plusNumber, type Polynomial, timesNumber } from "../../rules/polynomial";
import { range, tightened } from "../../rules/range";
import { growingSize, isLost } from "../../rules/settle";
import type { Machine } from "../machine";
import type { Application } from "../term";
import { roundingOf } from "./shared-operands";

export function withSteadyQuotient(m: Machine, term: Application, plain: Judgement): Judgement {
  if (term.operation.name !== "divide" || isLost(plain)) return plain;
  const [a, b] = term.operands.map((operand) => m.state.judge(operand));
  const size = growingSize(a);
  const least = Math.min(b.computed.lo, b.exact.lo);
  if (!b.form || least < 1 || !(size || a.ap.growth)) return plain;
  const real = size ? largestRatio(m, size, b.form, least) : Infinity;
  if (!(real < magnitude(plain.computed))) return plain;
  const exact = tightened(plain.exact, range(-real, real));
  const rounding = roundingOf(term, { ...plain, computed: range(-2 * real, 2 * real), size: undefined }).value;
  const most = addUp(real, rounding);
  const passed = a.ap.growth ? largestRatio(m, a.ap.growth, b.form, least) : divUp(a.ap.value, least);
  const ap = bound(addUp(passed, rounding), "AP IV, rounding", a.ap.assumes);
  const computed = tightened(plain.computed, range(-most, most));
  return { ...plain, computed, exact, size: undefined, ap: better(plain.ap, ap) };
}

/** At least `a / divisor`, for a divisor of at least `least`. */
function largestRatio(m: Machine, a: Polynomial, divisor: Polynomial, least: number): number {
  const sumOf = (p: Polynomial, degree: number): number =>
    positivePart(p).reduce(
      (total, term) => addUp(total, Math.min(term.factors.length, 1) === degree ? term.coefficient.hi : 0),
      0,
    );
  const slope = mulUp(sumOf(a, 1) / sumOf(divisor, 1), 1 + 2 ** -40);
  if (!(slope < Infinity)) return Infinity;
  const spare = minus(timesNumber(divisor, slope), a);
  const rest = [0, sumOf(a, 0)].find((extra) => m.proves(plusNumber(spare, extra)));
  return rest === undefined ? Infinity : addUp(slope, divUp(rest, least));
}
