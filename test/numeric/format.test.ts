import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MATH_CONSTANTS, exactValue, readLiteral } from "../../server/src/numeric/exact";
import {
  DOUBLE,
  FORMATS,
  type FormatName,
  type Model,
  gridOf,
  roundTo,
  roundingError,
  significantBits,
} from "../../server/src/numeric/format";
import { point, widen } from "../../server/src/numeric/interval";
import { operation } from "../../server/src/rules/operations/table";
import { anyDouble, seeded, withExponent } from "./doubles";
import { type Big, DOWN, NEAREST, TOWARD_ZERO, UP, apply, big, isZero, toDouble, within } from "./mpfr";

const MODES = { nearest: NEAREST, up: UP, down: DOWN, "toward-zero": TOWARD_ZERO };
const anyModel = fc.record({
  format: fc.constantFrom(...(Object.keys(FORMATS) as FormatName[])),
  rounding: fc.constantFrom(...(Object.keys(MODES) as Model["rounding"][])),
});
const operand = fc.oneof(anyDouble, withExponent(-155, 130), withExponent(-27, 17));

function roundedByMpfr(real: Big, { format, rounding }: Model) {
  const { precision, max, minNormal, minSubnormal } = FORMATS[format];
  const mode = MODES[rounding];
  if (format === "binary64") return toDouble(real, mode);
  if (Math.abs(toDouble(real)) < minNormal) {
    return toDouble(apply("rint", [apply("div", [real, big(minSubnormal)])], 64, mode)) * minSubnormal;
  }
  const rounded = toDouble(apply("set", [real], precision, mode));
  if (Math.abs(rounded) <= max) return rounded;
  return Math.sign(rounded) * (rounding === "nearest" || rounding === (rounded > 0 ? "up" : "down") ? Infinity : max);
}

describe("every format and mode rounds as MPFR does", () => {
  test("a double", () => {
    const property = fc.property(operand, anyModel, (x, model) => roundTo(x, model) === roundedByMpfr(big(x), model));
    fc.assert(property, seeded(3000));
  });

  test.each([
    ["add", "add"],
    ["subtract", "sub"],
    ["multiply", "mul"],
    ["divide", "div"],
  ])("%s, and within roundingError", (name, mpfrName) => {
    const property = fc.property(operand, operand, anyModel, (a, b, model) => {
      fc.pre(b !== 0);
      const real = apply(mpfrName, [big(a), big(b)]);
      const computed = operation(name).compute([a, b], model);
      expect(computed + 0).toBe(roundedByMpfr(real, model) + 0);
      const size = toDouble(apply("abs", [real]), UP);
      return size > FORMATS[model.format].max || within(real, widen(point(computed), roundingError(size, model)));
    });
    fc.assert(property, seeded(1500));
  });
});

test("a power of two counts as the binade below", () => {
  expect([1, 1.5, 2, 0, 1e-320].map((size) => roundingError(size, DOUBLE))).toEqual([
    2 ** -54,
    2 ** -53,
    2 ** -53,
    0,
    Number.MIN_VALUE,
  ]);
});

test("grids and significant bits", () => {
  expect([0, 12, -0.75, 3 * Number.MIN_VALUE].map(gridOf)).toEqual([Infinity, 4, 0.25, Number.MIN_VALUE]);
  expect([0, 1, 12, 1 + 2 ** -52, 3 * Number.MIN_VALUE].map(significantBits)).toEqual([0, 1, 2, 53, 2]);
});

describe("exact values", () => {
  test("of doubles have every digit", () => {
    const property = fc.property(anyDouble, (x) => within(big(exactValue(x).toString()), point(x)));
    fc.assert(property, seeded(500));
  });

  test("of literals are rounded, enclosed, and their error is known to the last bit", () => {
    const exponent = fc.oneof(fc.integer({ min: -360, max: 320 }), fc.integer({ min: -45, max: 10 }));
    const decimal = fc.tuple(fc.nat(), fc.bigInt(0n, 10n ** 30n), exponent).map(([a, b, e]) => `${a}.${b}e${e}`);
    const property = fc.property(decimal, anyModel, (text, model) => {
      const { value, exact, error } = readLiteral(text, model);
      const real = big(text);
      expect(value).toBe(roundedByMpfr(real, model));
      expect(exact).toEqual({ lo: toDouble(real, DOWN), hi: toDouble(real, UP) });
      if (value === Infinity || exact.hi === Infinity || exact.lo === 0) return;
      const difference = apply("sub", [big(value), real]);
      expect(error).toEqual({ lo: toDouble(difference, DOWN) + 0, hi: toDouble(difference, UP) + 0 });
    });
    fc.assert(property, seeded(1500));
  });

  test("of absurd literals come at once", () => {
    expect(readLiteral("1e999999999", DOUBLE).value).toBe(Infinity);
    expect(readLiteral("1e-999999999", DOUBLE)).toMatchObject({ value: 0, exact: { lo: 0, hi: Number.MIN_VALUE } });
    expect(readLiteral(`1.${"0".repeat(100_000)}1`, DOUBLE).exact).toEqual({ lo: 1, hi: 1 + 2 ** -52 });
  });

  test("of the constants of Math agree with MPFR to 100 digits", () => {
    const inverse = (x: Big) => apply("div", [big(1), x]);
    const expected: Record<string, Big> = {
      PI: apply("const_pi", []),
      E: apply("exp", [big(1)]),
      LN2: apply("log", [big(2)]),
      LN10: apply("log", [big(10)]),
      LOG2E: inverse(apply("log", [big(2)])),
      LOG10E: inverse(apply("log", [big(10)])),
      SQRT2: apply("sqrt", [big(2)]),
      SQRT1_2: apply("sqrt", [big(0.5)]),
    };
    expect([...MATH_CONSTANTS.keys()].sort()).toEqual(Object.keys(expected).sort());
    for (const [name, digits] of MATH_CONSTANTS) {
      const difference = apply("sub", [big(digits), expected[name]]);
      expect(isZero(difference) || Math.abs(toDouble(difference)) < 1e-105, name).toBe(true);
    }
  });
});
