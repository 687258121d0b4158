import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as outward from "../../server/src/numeric/outward";
import { anyDouble, seeded } from "./doubles";
import { DOWN, UP, apply, big, toDouble } from "./mpfr";

describe("directed rounding agrees with MPFR", () => {
  test.each(["add", "sub", "mul", "div"] as const)("%s", (name) => {
    const property = fc.property(anyDouble, anyDouble, (a, b) => {
      fc.pre(name !== "div" || b !== 0);
      const real = apply(name, [big(a), big(b)]);
      return outward[`${name}Up`](a, b) === toDouble(real, UP) && outward[`${name}Down`](a, b) === toDouble(real, DOWN);
    });
    fc.assert(property, seeded(4000));
  });

  test("sqrt", () => {
    const property = fc.property(anyDouble.map(Math.abs), (x) => {
      const real = apply("sqrt", [big(x)], 200);
      return outward.sqrtUp(x) === toDouble(real, UP) && outward.sqrtDown(x) === toDouble(real, DOWN);
    });
    fc.assert(property, seeded(2000));
  });

  test("neighbours", () => {
    const property = fc.property(anyDouble, (x) => {
      const hair = big("1e-340");
      return (
        outward.nextUp(x) === toDouble(apply("add", [big(x), hair]), UP) &&
        outward.nextDown(x) === toDouble(apply("sub", [big(x), hair]), DOWN)
      );
    });
    fc.assert(property, seeded(4000));
  });
});

test("zeros and infinities give ends of intervals, never NaN", () => {
  const { addUp, addDown, mulUp, mulDown, divUp, divDown } = outward;
  expect([addDown(Infinity, -Infinity), addUp(Infinity, -Infinity)]).toEqual([-Infinity, Infinity]);
  expect([mulDown(0, Infinity), mulUp(-Infinity, 0), divUp(0, 0)]).toEqual([0, 0, 0]);
  expect([divDown(Infinity, Infinity), divUp(Infinity, Infinity)]).toEqual([0, Infinity]);
  expect([divDown(1, 0), divUp(-1, 0)]).toEqual([Infinity, -Infinity]);
  expect(mulDown(1e300, 1e300)).toBe(Number.MAX_VALUE);
});
