import { Decimal } from "decimal.js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { exactValue } from "../../server/src/numeric/exact";
import { DOUBLE, ulp } from "../../server/src/numeric/format";
import { type Interval, interval, magnitude, point, widen } from "../../server/src/numeric/interval";
import type { Operation } from "../../server/src/rules/operation";
import { OPERATIONS, mathFunction, operation } from "../../server/src/rules/operations/table";
import { anyDouble, rangeAndPoint, seeded } from "./doubles";
import { DOWN, UP, apply, big, isFinite, isZero, toDouble, within } from "./mpfr";
import { BITS, real } from "./mpfr-operations";

const tuples = <T>(entry: Operation, item: fc.Arbitrary<T>) => {
  const length = entry.arity === "any" ? 2 : entry.arity;
  return fc.array(item, { minLength: length, maxLength: length });
};

/** Allows for the difference quotient's own error. */
const loosely = (range: Interval) =>
  interval(range.lo - Math.abs(range.lo) * 1e-15 - 1e-40, range.hi + Math.abs(range.hi) * 1e-15 + 1e-40);

describe.each(OPERATIONS)("$name", (entry) => {
  test("image encloses the real value", () => {
    const property = fc.property(tuples(entry, rangeAndPoint), (operands) => {
      const value = real(
        entry,
        operands.map(({ x }) => big(x)),
      );
      return !isFinite(value) || within(value, entry.image(operands.map(({ range }) => range)));
    });
    fc.assert(property, seeded(500));
  });

  test("slopes and conditions enclose the real derivative", () => {
    const property = fc.property(tuples(entry, rangeAndPoint), (operands) => {
      const ranges = operands.map(({ range }) => range);
      const slopes = entry.slopes(ranges);
      const conditions = entry.conditions(ranges);
      expect([...slopes, ...conditions].filter(({ lo, hi }) => !(lo <= hi))).toEqual([]);
      const at = operands.map(({ x }) => big(x));
      if (operands.some(({ x }) => x !== 0 && (Math.abs(x) > 1e20 || Math.abs(x) < 1e-20))) return;
      const value = real(entry, at, 2 * BITS);
      operands.forEach(({ range, x }, index) => {
        if (range.lo === range.hi && (entry.jumps || x === 0)) return;
        const step = big((x < range.hi ? 1 : -1) * 2 ** -300);
        const moved = real(entry, at.with(index, apply("add", [at[index], step], 2 * BITS)), 2 * BITS);
        const slope = apply("div", [apply("sub", [moved, value]), step], BITS);
        if (!isFinite(slope) || magnitude(entry.image(ranges)) > 1e100) return;
        expect(within(slope, loosely(slopes[index])), `slope ${index}: ${toDouble(slope)}`).toBe(true);
        if (isZero(value) || x === 0 || Math.abs(toDouble(value)) < 1e-300) return;
        const condition = apply("div", [apply("mul", [slope, at[index]], BITS), value], BITS);
        expect(within(condition, loosely(conditions[index])), `condition ${index}: ${toDouble(condition)}`).toBe(true);
      });
    });
    fc.assert(property, seeded(500));
  });

  test("exact agrees with MPFR, and compute is as accurate as stated", () => {
    const precise = Decimal.clone({ precision: 40 });
    const property = fc.property(tuples(entry, anyDouble), (operands) => {
      const value = real(
        entry,
        operands.map((x) => big(x)),
      );
      const exact = entry.exact(operands.map(exactValue), precise);
      const size = Math.abs(toDouble(value));
      if (!(size < Infinity) || (size === 0 && !isZero(value)))
        return void expect(exact.toNumber()).toBe(toDouble(value));
      const difference = apply("sub", [big(exact.toString()), value]);
      expect(isZero(difference) ? 0 : Math.abs(toDouble(apply("div", [difference, value])))).toBeLessThan(1e-38);

      const { accuracy } = entry;
      if (accuracy.kind === "rounded") return;
      const ulps = accuracy.kind === "exact" ? 0 : accuracy.ulps(operands.map(point));
      const allowed = widen(interval(toDouble(value, DOWN), toDouble(value, UP)), ulps * ulp(size, "binary64"));
      expect(within(big(entry.compute(operands, DOUBLE)), allowed)).toBe(true);
    });
    fc.assert(property, seeded(60));
  });
});

test.each(OPERATIONS.filter(({ parity }) => parity))("$name is $parity", (entry) => {
  const property = fc.property(tuples(entry, anyDouble), (operands) => {
    const at = (values: number[]) =>
      toDouble(
        real(
          entry,
          values.map((x) => big(x)),
        ),
      );
    const sign = entry.parity === "odd" ? -1 : 1;
    operands.forEach((x, index) => expect(at(operands.with(index, -x)) + 0).toBe(sign * at(operands) + 0));
  });
  fc.assert(property, seeded(50));
});

test.each([
  ["exp", [0], 1],
  ["log", [1], 0],
  ["cos", [0], 1],
  ["acos", [1], 0],
  ["log2", [0.125], -3],
  ["log10", [1000], 3],
  ["cbrt", [-27], -3],
  ["pow", [-3, 5], -243],
  ["pow", [2, -1074], Number.MIN_VALUE],
  ["hypot", [3, 4, 12], 13],
  ["remainder", [7.5, 2], 1.5],
])("%s of %j is exactly %d", (name, operands, result) => {
  expect(operation(name).image(operands.map(point))).toEqual(point(result));
});

test.each([
  ["sin", interval(-1, 1), 1],
  ["tan", interval(-0.5, 0.5), 1.19],
  ["asin", interval(-0.5, 0.5), 1.11],
  ["atan", interval(-Infinity, Infinity), 1],
  ["asinh", interval(-Infinity, Infinity), 1],
  ["tanh", interval(-Infinity, Infinity), 1],
  ["expm1", interval(-Infinity, 0), 1],
  ["log1p", interval(0, Infinity), 1],
])("the condition of %s stays sharp across zero", (name, range, limit) => {
  expect(magnitude(operation(name).conditions([range])[0])).toBeLessThanOrEqual(limit);
});

test("every numeric function of Math has an entry, and nothing else does", () => {
  const names = Object.getOwnPropertyNames(Math).filter((name) => typeof Math[name as keyof Math] === "function");
  expect(names.filter((name) => !mathFunction(name) && name !== "sumPrecise")).toEqual(["random"]);
  expect(mathFunction("add")).toBeUndefined();
  expect(() => operation("gamma")).toThrow(/no entry "gamma"/);
});
