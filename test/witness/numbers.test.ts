import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DOUBLE } from "../../server/src/numeric/format";
import { operation, OPERATIONS } from "../../server/src/rules/operations/table";
import { Meter } from "../../server/src/witness/base/meter";
import type { NumberSystem } from "../../server/src/witness/numbers/number-system";
import { errorOf } from "../../server/src/witness/numbers/error";
import { hazardOf } from "../../server/src/witness/numbers/hazards";
import { fromDecimal } from "../../server/src/witness/numbers/double-double";
import { Reals } from "../../server/src/witness/numbers/reals";
import { screening } from "../../server/src/witness/numbers/screening";
import { seeded, withExponent } from "../numeric/doubles";
import { apply, big, isFinite, toDouble } from "../numeric/mpfr";

/** A literal, a constant of `Math`, a double, or an operation and its operands. */
type Formula = string | number | [string, ...Formula[]];

function evaluate<N>(numbers: NumberSystem<N>, formula: Formula): N {
  if (typeof formula === "number") return numbers.fromDouble(formula);
  if (typeof formula === "string")
    return numbers.constant(formula, true) ?? numbers.literal(formula, Number(formula), true);
  const [name, ...operands] = formula;
  const values = operands.map((operand) => evaluate(numbers, operand));
  return numbers.apply(operation(name), values, true);
}

const MPFR_NAMES: Record<string, string> = { subtract: "sub", multiply: "mul", divide: "div", remainder: "fmod" };

function oracle(formula: Formula): number {
  if (!Array.isArray(formula)) return big(formula);
  const [name, ...operands] = formula;
  return apply(MPFR_NAMES[name] ?? name, operands.map(oracle), 600);
}

const endless = () => new Meter(Infinity);
const smooth = OPERATIONS.filter(
  ({ name, accuracy }) =>
    accuracy.kind === "approximate" || ["add", "subtract", "multiply", "divide", "sqrt"].includes(name),
);

describe("the screening arithmetic", () => {
  it.each(smooth.map(({ name, arity }) => [name, arity === 1 ? 1 : 2] as const))(
    "has %s to 27 digits",
    (name, arity) => {
      const operands = fc.array(withExponent(-8, 4), { minLength: arity, maxLength: arity });
      const property = fc.property(operands, (values) => {
        const expected = oracle([name, ...values]);
        fc.pre(isFinite(expected));
        const { hi, lo } = evaluate(screening(endless()), [name, ...values]);
        const miss = toDouble(apply("sub", [apply("add", [big(hi), big(lo)]), expected]));
        expect(Math.abs(miss)).toBeLessThanOrEqual(1e-27 * Math.abs(toDouble(expected)));
      });
      fc.assert(property, seeded(100));
    },
  );

  it.each(["0.1", "123456.789e-12", "4.015", "1e23", "0.000333333333333333333333333333333333333333"])(
    "reads %s",
    (text) => {
      const { hi, lo } = fromDecimal(text);
      expect(hi).toBe(Number(text));
      expect(Math.abs(toDouble(apply("sub", [apply("add", [big(hi), big(lo)]), big(text)])))).toBeLessThan(1e-30 * hi);
    },
  );
});

/** The value at the first precision that leaves no doubt. */
function certain(formula: Formula): string | undefined {
  for (const precision of [60, 120, 240, 480]) {
    const reals = new Reals(precision, endless());
    const value = reals.certain(evaluate(reals, formula));
    if (reals.shortfall() <= 0) return value.toSignificantDigits(20).toString();
  }
  return undefined;
}

const TIES: [string, Formula, number][] = [
  ["floor(1 / 3 * 3)", ["floor", ["multiply", ["divide", 1, 3], 3]], 1],
  ["ceil(2 / 3 * 3)", ["ceil", ["multiply", ["divide", 2, 3], 3]], 2],
  ["floor(log(1e6) / LN10)", ["floor", ["divide", ["log", 1e6], "LN10"]], 6],
  ["round(1 / 6 * 3)", ["round", ["multiply", ["divide", 1, 6], 3]], 1],
  ["sign(sqrt(2) * sqrt(3) - sqrt(6))", ["sign", ["subtract", ["multiply", ["sqrt", 2], ["sqrt", 3]], ["sqrt", 6]]], 0],
  ["sign(sin(PI))", ["sign", ["sin", "PI"]], 0],
  ["acos(sin² + cos²)", ["acos", ["add", ["pow", ["sin", 0.7], 2], ["pow", ["cos", 0.7], 2]]], 0],
  ["7 PI % PI", ["remainder", ["multiply", 7, "PI"], "PI"], 0],
  ["0.3 % 0.1", ["remainder", "0.3", "0.1"], 0],
];

describe("a run that lands on a step", () => {
  it.each(TIES)("has %s in the exact run", (_, formula, expected) => expect(certain(formula)).toBe(String(expected)));

  it.each(TIES)("has %s in the screen", (_, formula, expected) => {
    expect(evaluate(screening(endless()), formula).hi).toBeCloseTo(expected, 20);
  });
});

describe("the exact run", () => {
  const third: Formula = ["divide", 1, 3];

  it("does not take a tiny term for a tie", () => {
    expect(certain(["floor", ["multiply", ["subtract", third, "1e-100"], 3]])).toBe("0");
    expect(certain(["subtract", ["add", third, "1e-200"], third])).toBe("1e-200");
    expect(certain(["floor", ["cos", "1e-40"]])).toBe("0");
    expect(certain(["floor", ["tanh", 100]])).toBe("0");
  });

  it("gives no answer where its precision cannot reach", () => {
    expect(certain(["floor", ["tanh", 1000]])).toBeUndefined();
    expect(certain(["ceil", ["add", 1, ["exp", -2000]]])).toBeUndefined();
  });

  it("takes a double for what it is, not for what it prints as", () => {
    expect(certain(["subtract", 0.1, "0.1"])).toBe("5.5511151231257827021e-18");
  });

  it("lies within its own radius of MPFR", () => {
    const leaf = fc.oneof(withExponent(-6, 6), fc.constantFrom("0.1", "3", "1e-30"));
    const { formula } = fc.letrec<{ formula: Formula }>((self) => ({
      formula: fc.oneof(
        { maxDepth: 4 },
        leaf,
        fc.tuple(fc.constantFrom("add", "subtract", "multiply", "divide", "max"), self("formula"), self("formula")),
        fc.tuple(fc.constantFrom("subtract", "divide"), self("formula"), self("formula")),
        fc.tuple(fc.constantFrom("atan", "sin", "abs", "asinh"), self("formula")),
      ),
    }));
    const property = fc.property(formula, (chosen) => {
      const reals = new Reals(60, endless());
      const { value, logRadius } = evaluate(reals, chosen);
      fc.pre(value.isFinite() && reals.shortfall() <= 0);
      const miss = Math.abs(toDouble(apply("sub", [big(value.toString()), oracle(chosen)])));
      expect(miss).toBeLessThanOrEqual(10 ** logRadius + 1e-130);
    });
    fc.assert(property, seeded(150));
  });
});

describe("errorOf", () => {
  const error = (measure: "rp" | "ap", computed: number, exact: string) => {
    const reals = new Reals(60, endless());
    return errorOf(reals, measure, computed, reals.literal(exact));
  };

  it("measures as the judgements do", () => {
    expect(error("ap", 0.1, "0.1")).toBe(5.551115123125783e-18);
    expect(error("rp", 0.1, "0.1")).toBeCloseTo(5.551115123125783e-17, 30);
    expect(error("rp", -1, "-1000")).toBeCloseTo(Math.log(1000), 12);
    expect(error("rp", 0, "0")).toBe(0);
  });

  it("has no bound across a sign, at a lone zero, or for what is not finite", () => {
    const errors = [error("rp", -1, "1"), error("rp", 0, "1e-40"), error("rp", 1e-40, "0"), error("ap", NaN, "1")];
    expect(errors).toEqual([Infinity, Infinity, Infinity, Infinity]);
  });
});

describe("hazardOf", () => {
  it.each([
    ["divide", [0, 0], "nonzero"],
    ["remainder", [1, 0], "nonzero"],
    ["pow", [0, -1], "nonzero"],
    ["pow", [-1, 0.5], "domain"],
    ["log", [0], "domain"],
    ["acos", [1.5], "domain"],
    ["multiply", [1e200, 1e200], "overflow"],
    ["fround", [1e39], "overflow"],
    ["multiply", [1e-200, 1e-200], "underflow"],
    ["exp", [-800], "underflow"],
    ["fround", [1e-40], "underflow"],
    ["multiply", [2 ** -1030, 0.5], undefined],
    ["log", [1], undefined],
    ["add", [Infinity, 1], undefined],
  ])("of %s%j is %s", (name, operands, expected) => {
    expect(hazardOf(operation(name), operands, operation(name).compute(operands, DOUBLE), DOUBLE)).toBe(expected);
  });
});
