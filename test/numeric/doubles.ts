import fc from "fast-check";
import { interval } from "../../server/src/numeric/interval";

export const seeded = (numRuns: number) => ({ seed: Number(process.env.OLVER_SEED ?? 1), numRuns });

const sign = fc.constantFrom(1, -1);
const significand = fc.oneof(
  fc.noBias(fc.bigInt(1n << 52n, (1n << 53n) - 1n)).map((bits) => Number(bits) / 2 ** 52),
  fc.constantFrom(1, 1.5, 1.25, 1 + 2 ** -52, 2 - 2 ** -52),
);
export const withExponent = (min: number, max: number) =>
  fc.tuple(sign, significand, fc.noBias(fc.integer({ min, max }))).map(([s, m, e]) => s * m * 2 ** e);

/** Finite doubles, often at the edges of the format and at the points where functions are special. */
export const anyDouble = fc.oneof(
  withExponent(-1074, 1023),
  withExponent(-1074, -960),
  withExponent(960, 1023),
  withExponent(-60, 60),
  { weight: 3, arbitrary: withExponent(-3, 3) },
  fc.integer({ min: -8, max: 8 }).map((n) => n / 2),
  fc.constantFrom(0, 1, -1, Math.PI, Math.PI / 2, Number.MAX_VALUE, Number.MIN_VALUE, 2 ** 31, 2 ** 32, -(2 ** 31)),
);

const width = fc.constantFrom(0, 2 ** -50, 1e-9, 1e-3, 0.1, 0.5);

/** A range and a point in it. */
export const rangeAndPoint = fc.oneof(
  fc.tuple(anyDouble, anyDouble, anyDouble, fc.nat(2)).map(([a, b, c, pick]) => {
    const sorted = [a, b, c].sort((x, y) => x - y);
    return { range: interval(sorted[0], sorted[2]), x: sorted[pick] };
  }),
  {
    weight: 3,
    arbitrary: fc.tuple(anyDouble, width, width).map(([x, below, above]) => ({
      range: interval(x - Math.abs(x) * below, x + Math.abs(x) * above),
      x,
    })),
  },
  fc
    .tuple(anyDouble, fc.boolean())
    .map(([x, up]) => ({ range: up ? interval(x, Infinity) : interval(-Infinity, x), x })),
);
