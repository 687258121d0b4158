// A power that neither overflows nor underflows has an exponent of limited size, whatever the inputs are. So the
// exponent in `Math.exp(1 - x * x)` has a small absolute error, although its terms may cancel and x has no range.
import { log } from "../../numeric/elementary";
import { roundoff } from "../../numeric/format";
import { magnitude, mignitude } from "../../numeric/interval";
import { addUp, divUp, mulUp } from "../../numeric/outward";
import { roundingIn } from "../../rules/apply";
import { NO_UNDERFLOW } from "../../rules/assumptions";
import { assuming, better, type Bound, bound, NO_BOUND, scaled, sum } from "../../rules/bound";
import { isExact, type Judgement } from "../../rules/judgement";
import { apWithinSize, LARGEST_LOGARITHM } from "../../rules/propagation";
import type { Premises } from "../context/premises";
import type { Application, Term } from "../domain/term";
import { operandsIf, unpinned } from "../domain/terms";
import { LARGEST_USEFUL_RP, ORDER_DEPTH } from "../domain/tuning";

const RULE = "limited exponent";

/** The `ap` of a term, in the runs where its computed value is at most `limit` in size. */
function apBelow(given: Premises, pinned: Term, limit: number, depth: number): Bound {
  const [term, own] = [unpinned(pinned), given.judge(pinned)];
  const plain = better(own.ap, apWithinSize(own.rp, limit, RULE));
  const addends = depth < ORDER_DEPTH ? (operandsIf(term, "add") ?? operandsIf(term, "subtract")) : undefined;
  if (!addends || plain.value < LARGEST_USEFUL_RP) return plain;
  const [small, large] = addends.toSorted(
    (a, b) => magnitude(given.judge(a).computed) - magnitude(given.judge(b).computed),
  );
  const { computed, ap } = given.judge(small);
  // A sum never underflows, so its rounding is at most 2u of the rounded result.
  const rounding = mulUp(2 * roundoff((term as Application).model), limit);
  const passed = apBelow(given, large, addUp(addUp(limit, rounding), magnitude(computed)), depth + 1);
  return better(plain, sum(sum(passed, ap, RULE), bound(rounding, RULE), RULE));
}

export function limitedExponent(given: Premises, term: Application, plain: Judgement): Judgement | undefined {
  if (plain.rp.value < LARGEST_USEFUL_RP) return undefined;
  const operands = given.operandsOf(term);
  const base = term.operation.name === "pow" ? operands[0] : undefined;
  if (base && !(isExact(base) && base.computed.lo > 0)) return undefined;
  const logarithms = base ? log(base.computed) : { lo: 1, hi: 1 };
  const ap = apBelow(given, term.operands.at(-1)!, divUp(LARGEST_LOGARITHM, mignitude(logarithms)), 0);
  const { model, operation } = term;
  const rounding = roundingIn(operation, operands, { model, mathUlps: given.mathUlps, together: false });
  given.relyOn(rounding, base?.ap);
  const rp = ap.value < LARGEST_USEFUL_RP ? sum(scaled(ap, magnitude(logarithms), RULE), rounding.rp, RULE) : NO_BOUND;
  return rp.value < plain.rp.value ? { ...plain, rp: assuming(rp, NO_UNDERFLOW) } : undefined;
}
