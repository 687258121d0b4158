// Each operation's rule on operands that carry error, against MPFR.
import { describe, expect, test } from "vitest";
import { DOUBLE } from "../../server/src/numeric/format";
import { apply } from "../../server/src/rules/apply";
import { NO_UNDERFLOW } from "../../server/src/rules/assumptions";
import { bound, NO_BOUND } from "../../server/src/rules/bound";
import { exactNumber, mayNotBeFinite } from "../../server/src/rules/judgement";
import { OPERATIONS } from "../../server/src/rules/operations/table";
import { range } from "../../server/src/rules/range";
import { reduce } from "../../server/src/rules/reduce";
import { apply as mpfr, type Big, big, DOWN, isFinite, isZero, toDouble, UP, within } from "../numeric/mpfr";
import { isIntegerOperation, real } from "../numeric/mpfr-operations";
import { Random } from "../property/random";

const BITS = 1200;

function errorsOf(computed: number, exact: Big, rounding: number) {
  const ap = toDouble(mpfr("abs", [mpfr("sub", [big(computed), exact])]), rounding);
  if (ap === 0 && isZero(mpfr("sub", [big(computed), exact]))) return { ap, rp: 0 };
  const logarithm = mpfr("log", [mpfr("div", [big(computed), exact], BITS)], 200);
  return { ap, rp: isFinite(logarithm) ? toDouble(mpfr("abs", [logarithm]), rounding) : Infinity };
}

/** A computed and an exact value, and a judgement that only just covers them. */
function operand(random: Random, mustBeDouble: boolean) {
  const size = random.pick([
    () => random.fraction(),
    () => random.integer(0, 4),
    () => 2 ** random.integer(-1074, 1023),
    () => 10 ** (random.fraction() * 6 - 3),
  ])();
  const computed = size * random.pick([1, 1, -1]) * random.pick([1, 1 + random.fraction() / 2]);
  const shift = random.pick([0, 1e-16, 1e-9, 0.3]) * (2 * random.fraction() - 1) * random.pick([Math.abs(computed), 1]);
  const exact = mustBeDouble ? big(computed + shift) : mpfr("add", [big(computed), big(shift)]);
  const { rp, ap } = errorsOf(computed, exact, UP);
  const spread = (lo: number, hi: number) => {
    const width = random.pick([0, 1e-6, 0.5, 3]) * Math.max(-lo, hi);
    return range(
      Math.max(lo - width * random.fraction(), -Number.MAX_VALUE),
      Math.min(hi + width * random.fraction(), Number.MAX_VALUE),
    );
  };
  const known = random.pick(["rp", "ap", "both"]);
  const judgement = {
    ...exactNumber(spread(computed, computed), 53),
    exact: spread(toDouble(exact, DOWN), toDouble(exact, UP)),
    rp: known === "ap" ? NO_BOUND : bound(rp, "given"),
    ap: known === "rp" ? NO_BOUND : bound(ap, "given"),
  };
  return { computed, exact, judgement: reduce(judgement, true) };
}

describe.each(OPERATIONS.map((entry, seed) => ({ ...entry, entry, seed })))("$name", ({ entry, seed }) => {
  test("keeps the result within its ranges and bounds", () => {
    const random = new Random(seed);
    let bounded = 0;
    for (let trial = 0; trial < 400; trial++) {
      const operands = Array.from({ length: entry.arity === "any" ? 2 : entry.arity }, () =>
        operand(random, isIntegerOperation(entry)),
      );
      const judgements = operands.map(({ judgement }) => judgement);
      if (judgements.some(mayNotBeFinite)) continue;
      const { judgement } = apply(entry, judgements, { model: DOUBLE, together: true });
      if (mayNotBeFinite(judgement)) continue;
      const computed = entry.compute(
        operands.map((each) => each.computed),
        DOUBLE,
      );
      const isSubnormal = (x: number) => Math.abs(x) < (entry.name.endsWith("round") ? 2 ** -14 : 2 ** -1022);
      const underflows = isSubnormal(computed) || operands.some((each) => isSubnormal(each.computed));
      const exact = real(
        entry,
        operands.map((each) => each.exact),
        BITS,
      );
      // A signed zero turns `atan2` by π, and the reals have none.
      if (underflows && (judgement.assumptions & NO_UNDERFLOW || entry.name === "atan2")) continue;
      const where = `trial ${trial}: ${operands.map((each) => each.computed)}`;
      expect(within(big(computed), judgement.computed) && within(exact, judgement.exact), where).toBe(true);
      const errors = errorsOf(computed, exact, DOWN);
      for (const measure of ["rp", "ap"] as const) {
        const { value, assumptions } = judgement[measure];
        if (!(underflows && assumptions & NO_UNDERFLOW))
          expect(errors[measure], `${measure}, ${where}`).toBeLessThanOrEqual(value);
      }
      bounded++;
    }
    expect(bounded).toBeGreaterThan(20);
  });
});
