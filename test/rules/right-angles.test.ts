// The distance of doubles from right angles, against MPFR and by continued fractions.
import { expect, test } from "vitest";
import { DOUBLE } from "../../server/src/numeric/format";
import { apply } from "../../server/src/rules/apply";
import { exactNumber, mayNotBeFinite } from "../../server/src/rules/judgement";
import { operation } from "../../server/src/rules/operations/table";
import { leastNonzero, NEVER_ZERO, range } from "../../server/src/rules/range";
import { RIGHT_ANGLE_GAP } from "../../server/src/rules/right-angles";
import { big, within } from "../numeric/mpfr";
import { real } from "../numeric/mpfr-operations";
import { Random } from "../property/random";

const BITS = 1400n;

/** atan(1 / n), times 2 to the `BITS`. */
function arccotangent(n: bigint): bigint {
  let sum = 0n;
  for (let [power, k] = [(1n << BITS) / n, 1n]; power !== 0n; power /= -n * n, k += 2n) sum += power / k;
  return sum;
}

test("no double is nearer to a multiple of π/2 than the gap", () => {
  const rightAngle = 8n * arccotangent(5n) - 2n * arccotangent(239n);
  let least = Infinity;
  // A double from 1 up is m·2ᵉ with m < 2⁵³. Euclid's remainders are the least distances of such multiples.
  for (let e = -52n; e <= 971n; e++) {
    let [before, distance, earlier, m] = [rightAngle, (1n << (BITS + e)) % rightAngle, 0n, 1n];
    while (m < 1n << 53n) {
      // A step of 2ᵉ that is short of π/2 is near the multiple zero, which does not count.
      if (m > 1n || e > 0n) least = Math.min(least, Number(distance >> (BITS - 120n)) / 2 ** 120);
      [before, distance, earlier, m] = [distance, before % distance, m, earlier + (before / distance) * m];
    }
  }
  expect(least).toBeGreaterThan(RIGHT_ANGLE_GAP);
  expect(least).toBeLessThan(4.7e-19);
});

test.each(["sin", "cos", "tan"])("%s of an exact angle beside a right angle stays within its ranges", (name) => {
  const [random, entry] = [new Random(1), operation(name)];
  const nearest = 6381956970095103 * 2 ** 797;
  const angles = Array.from({ length: 200 }, () => (random.integer(-1e5, 1e5) || 1) * (Math.PI / 2));
  for (const x of [nearest, 2 * nearest, Math.PI / 2, Math.PI, 1e-300, ...angles]) {
    const [near, far] = [x * random.pick([1, 0.5]), x + Math.sign(x) * random.pick([7, Math.abs(x) + 7])];
    const angle = exactNumber(range(Math.min(near, far), Math.max(near, far)));
    const { judgement } = apply(entry, [angle], { model: DOUBLE, together: true });
    const computed = entry.compute([x], DOUBLE);
    expect(mayNotBeFinite(judgement)).toBe(false);
    expect([judgement.computed.nonzero, judgement.exact.nonzero]).toEqual([NEVER_ZERO, NEVER_ZERO]);
    expect(within(big(computed), judgement.computed) && within(real(entry, [big(x)]), judgement.exact)).toBe(true);
    expect(Math.abs(computed)).toBeGreaterThanOrEqual(leastNonzero(judgement.computed));
    expect(Math.abs(computed % judgement.computed.grid)).toBe(0);
  }
});
