// The arithmetic of a shadowed run, against MPFR.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { operation, OPERATIONS } from "../../server/src/rules/operations/table";
import { Meter, unlessStopped } from "../../server/src/witness/base/meter";
import type { Wide } from "../../server/src/witness/numbers/wide";
import { Shadowed, Shadows } from "../../server/src/witness/shadow/shadow";
import { seeded, withExponent } from "../numeric/doubles";
import { apply, big, isFinite, toDouble } from "../numeric/mpfr";

const MPFR_NAMES: Record<string, string> = { subtract: "sub", multiply: "mul", divide: "div" };
const oracle = (name: string, ...operands: number[]) => apply(MPFR_NAMES[name] ?? name, operands, 600);
const numbers = new Shadows("computed", new Meter(Infinity));

function valueOf({ hi, lo, scale = 0 }: Wide) {
  return oracle("multiply", oracle("add", big(hi), big(lo)), oracle("pow", big(2), big(scale)));
}

const relativeGap = (ours: number, theirs: number) =>
  Math.abs(toDouble(oracle("divide", oracle("subtract", ours, theirs), theirs)));

describe("numbers beyond the range of a double", () => {
  const power = fc.double({ min: -3000, max: 3000, noNaN: true }).filter((x) => Math.abs(x) > 1e-3);

  it.each(["add", "subtract", "multiply", "divide", "hypot", "sqrt", "cbrt", "log", "log2", "log10", "atan"])(
    "keep 24 digits through %s",
    (name) => {
      const arity = operation(name).arity === 1 ? 1 : 2;
      const property = fc.property(fc.uniqueArray(power, { minLength: arity, maxLength: arity }), (powers) => {
        fc.pre(arity === 1 || Math.abs(powers[0] - powers[1]) > 1e-3);
        const operands = powers.map((x) => numbers.exact.apply(operation("exp"), [numbers.exact.fromDouble(x)]));
        const expected = oracle(name, ...powers.map((x) => oracle("exp", big(x))));
        expect(relativeGap(valueOf(numbers.exact.apply(operation(name), operands)), expected)).toBeLessThan(1e-24);
      });
      fc.assert(property, seeded(60));
    },
  );

  it.each(["exp", "expm1", "sinh", "cosh", "pow"])("come of %s", (name) => {
    const property = fc.property(power, fc.integer({ min: -300, max: 300 }), (x, n) => {
      const values = name === "pow" ? [x, n] : [x];
      const ours = numbers.exact.apply(
        operation(name),
        values.map((value) => numbers.exact.fromDouble(value)),
      );
      expect(relativeGap(valueOf(ours), oracle(name, ...values.map(big)))).toBeLessThan(1e-24);
    });
    fc.assert(property, seeded(100));
  });
});

describe("the drift of a result", () => {
  const smooth = OPERATIONS.filter(
    ({ name, accuracy }) =>
      accuracy.kind === "approximate" || ["add", "subtract", "multiply", "divide", "sqrt"].includes(name),
  );

  it.each(smooth.map(({ name, arity }) => [name, arity === 1 ? 1 : 2] as const))(
    "is what moving the operands of %s does",
    (name, arity) => {
      const operands = fc.array(withExponent(-3, 2), { minLength: arity, maxLength: arity });
      const property = fc.property(operands, fc.nat(arity - 1), (values, moved) => {
        const drifts = values.map((value, at) => (at === moved ? value * 2 ** -60 : 0));
        const before = oracle(name, ...values.map(big));
        const after = oracle(name, ...values.map((value, at) => oracle("add", big(value), big(drifts[at]))));
        const shadows = values.map((value, at) => new Shadowed(value, numbers.exact.fromDouble(value), drifts[at]));
        const result = unlessStopped(() => numbers.apply(operation(name), shadows));
        // At the end of a domain there is no slope.
        fc.pre(isFinite(before) && isFinite(after) && !!result && Math.abs(Math.abs(values[0]) - 1) > 1e-6);
        const expected = toDouble(oracle("subtract", after, before));
        const slack = 1e-2 * Math.abs(expected) + 2 ** -80 * Math.abs(toDouble(before)) + 2 ** -100;
        expect(Math.abs(result!.drift - expected)).toBeLessThan(slack);
      });
      fc.assert(property, seeded(60));
    },
  );
});
