import { expect, test } from "vitest";
import { compareBounds } from "../../server/src/review/compare-bounds";

const u = 2 ** -53;
const bound = (text: string, limit: number | null = null) => ({ text, limit, roundoff: u });

test.each([
  [bound("2u", 2 * u), bound("6u", 6 * u), { larger: true, ratio: 3 }],
  [bound("2u", 2 * u), bound("2.01u", 2.01 * u), undefined],
  [bound("0", 0), bound("u", u), { larger: true, ratio: null }],
  [bound("0", 0), bound("0", 0), undefined],
  [bound("2u", 2 * u), bound("n * u"), { larger: true, ratio: null }],
  [bound("2 * xs.length * u"), bound("xs.length * u"), { larger: false, ratio: 0.5, ratioAt: 1000 }],
  [bound("xs.length * u"), bound("(xs.length + 1) * u"), { larger: true, ratio: 1.1, ratioAt: 10 }],
  [bound("xs.length * u"), bound("u * values.length"), undefined],
  [bound("xs.length * u", 10 * u), bound("xs.length * u", 100 * u), undefined],
  [bound("2u * Math.abs(a * b)"), bound("2u * Math.abs(b) * Math.abs(a)"), undefined],
  [
    bound("u * sum(Math.abs(xs[i]))"),
    bound("2u * sum(Math.abs(xs[j]))"),
    expect.objectContaining({ larger: true, ratio: 2 }),
  ],
])("%o against %o", (before, after, expected) => {
  expect(compareBounds(before, after, 0.02)).toEqual(expected);
});
