// The rules on decimals and bigints, each against exact fractions.
import { Decimal } from "decimal.js";
import { describe, expect, it } from "vitest";
import { operateOnBigints, rangeOfBigints } from "../../server/src/numeric/bigints";
import { decimalPlaces, exactValue } from "../../server/src/numeric/exact";
import { DOUBLE } from "../../server/src/numeric/format";
import { apply } from "../../server/src/rules/apply";
import { nearness } from "../../server/src/rules/decimals";
import { roundToDigits } from "../../server/src/rules/digits";
import { distanceToMultiples, placesOf } from "../../server/src/rules/fraction";
import type { Judgement } from "../../server/src/rules/judgement";
import { join } from "../../server/src/rules/lattice";
import { judgeLiteral } from "../../server/src/rules/literal";
import { operation } from "../../server/src/rules/operations/table";
import { Random } from "../property/random";

const Exact = Decimal.clone({ precision: 200, rounding: Decimal.ROUND_HALF_UP });

interface Known {
  computed: number;
  exact: Decimal;
  judgement: Judgement;
}

function decimal(random: Random, isConstant = false): Known {
  const places = random.integer(0, 4);
  const draw = () =>
    `${random.integer(-2000, 2000) * 10 ** random.pick([0, 0, 0, 5, 12]) + random.integer(0, 9)}e-${places}`;
  const texts = isConstant ? [random.pick(["100", "10", "3", "0.2", "1.25", "1e4", "-7"])] : [draw(), draw(), draw()];
  const judgement = texts.map((text) => judgeLiteral(text, DOUBLE).judgement).reduce(join);
  return { computed: Number(texts[0]), exact: new Exact(texts[0]), judgement };
}

const STEPS: Record<string, [(a: number, b: number) => number, (a: Decimal, b: Decimal) => Decimal]> = {
  add: [(a, b) => a + b, (a, b) => a.plus(b)],
  subtract: [(a, b) => a - b, (a, b) => a.minus(b)],
  multiply: [(a, b) => a * b, (a, b) => a.times(b)],
  divide: [(a, b) => a / b, (a, b) => a.div(b)],
  max: [Math.max, (a, b) => Exact.max(a, b)],
  round: [Math.round, (a) => a.toDecimalPlaces(150).plus(0.5).floor()],
  floor: [Math.floor, (a) => a.toDecimalPlaces(150).floor()],
};

function worked(random: Random, steps: number): Known {
  if (steps === 0) return decimal(random);
  const name = random.pick(Object.keys(STEPS));
  const [a, b] = [worked(random, steps - 1), decimal(random, name === "divide" || random.chance(0.6))];
  const operands = [a.judgement, b.judgement].slice(0, operation(name).arity as number);
  const { judgement } = apply(operation(name), operands, { model: DOUBLE, together: true });
  return { computed: STEPS[name][0](a.computed, b.computed), exact: STEPS[name][1](a.exact, b.exact), judgement };
}

function expectToHold({ computed, exact, judgement }: Known) {
  const error = exact.minus(exactValue(computed)).abs().toDecimalPlaces(150);
  expect(error.lte(exactValue(judgement.ap.value)), `${computed} for ${exact}`).toBe(true);
  expect(computed >= judgement.computed.lo && computed <= judgement.computed.hi).toBe(true);
  const [own, rounded] = [judgement.exact.fraction?.denominator, judgement.computed.fraction?.denominator];
  if (own) expect(exact.times(own).toDecimalPlaces(150).isInteger(), `${exact} in ${own}ths`).toBe(true);
  if (rounded && Math.abs(computed) * rounded < 2 ** 50)
    expect(Math.round(computed * rounded) / rounded).toBeCloseTo(computed, 300);
  if (nearness(judgement)) expect(exact.toNumber() + 0).toBe(computed + 0);
}

it("keeps denominators, steps and nearest doubles true through arithmetic", () => {
  const random = new Random(1);
  const all = Array.from({ length: 4000 }, () => worked(random, random.integer(1, 3)));
  all.forEach(expectToHold);
  const rounded = all.filter(({ judgement }) => judgement.ap.value > 0);
  expect(rounded.filter(({ judgement }) => nearness(judgement)).length).toBeGreaterThan(100);
});

it.each(["toFixed", "toPrecision"] as const)(
  "bounds what %s gives, and is stable only where the decimals agree",
  (method) => {
    const random = new Random(2);
    let stable = 0;
    for (let count = 0; count < 3000; count++) {
      const [a, digits] = [worked(random, random.integer(0, 2)), random.integer(1, method === "toFixed" ? 5 : 16)];
      const { judgement, isStable } = roundToDigits(a.judgement, method, digits, true);
      const text = a.computed[method](digits);
      const exact = new Exact(a.exact.toDecimalPlaces(150)[method](digits));
      expectToHold({ computed: Number(text), exact, judgement });
      if (isStable && Math.abs(a.computed) < 1e21) expect(exact.eq(text), `${text} for ${exact}`).toBe(true);
      stable += Number(isStable && a.judgement.ap.value > 0);
    }
    expect(stable).toBeGreaterThan(200);
  },
);

it.each([2, 10])("finds this engine's whole powers of %d exact, as is assumed", (base) => {
  for (let power = 1n, n = 0; power <= 2n ** 53n; power *= BigInt(base), n++) expect(BigInt(base ** n)).toBe(power);
});

describe("places", () => {
  it.each([
    ["19.99", 2],
    ["1.500", 1],
    ["-25e-3", 3],
    ["1200e-2", 0],
    [".5e1", 0],
    ["0.0", 0],
  ])("of %s are %d", (text, places) => expect(decimalPlaces(text)).toBe(places));

  it.each([
    [1, 0],
    [8, 3],
    [20, 2],
    [3, undefined],
    [600, undefined],
  ])("of %d ths are %s", (denominator, places) => expect(placesOf({ denominator, isRounded: false })).toBe(places));
});

it("finds no distance to the multiples where one lies inside", () => {
  expect(distanceToMultiples({ lo: 0.004, hi: 0.006 }, 100)).toBeCloseTo(0.004, 12);
  expect(distanceToMultiples({ lo: 0.009, hi: 0.011 }, 100)).toBe(0);
  expect(distanceToMultiples({ lo: -Infinity, hi: 0.5 }, 1)).toBe(0);
});

it.each([
  ["add", "+"],
  ["subtract", "-"],
  ["multiply", "*"],
  ["divide", "/"],
  ["remainder", "%"],
  ["pow", "**"],
  ["shiftLeft", "<<"],
  ["shiftRight", ">>"],
  ["bitXor", "^"],
])("encloses every %s of bigints", (name, symbol) => {
  const random = new Random(3);
  const engine = new Function("a", "b", `try { return a ${symbol} b } catch {}`);
  let enclosed = 0;
  for (let count = 0; count < 300; count++) {
    const [a, b] = [random.integer(-9, 9), random.integer(-4, 6)].map((lo) => ({
      lo: BigInt(lo),
      hi: BigInt(lo + random.pick([0, 0, 1, 4, 9])),
    }));
    const found = rangeOfBigints(name, [a, b]);
    if (name !== "remainder")
      expect(rangeOfBigints(name, [a, undefined]) ?? rangeOfBigints(name, [undefined, b])).toBeUndefined();
    enclosed += Number(found !== undefined);
    for (let x = a.lo; x <= a.hi; x++) {
      for (let y = b.lo; y <= b.hi; y++) {
        const value = engine(x, y);
        expect(operateOnBigints(name, [x, y])).toBe(value);
        if (found && value !== undefined)
          expect(found.lo <= value && value <= found.hi, `${x} ${symbol} ${y}`).toBe(true);
      }
    }
  }
  expect(enclosed).toBeGreaterThan(30);
});
