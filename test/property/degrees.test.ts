// Polynomials have a largest degree. Bounds must hold on both sides of it.
import { beforeAll, expect, test } from "vitest";
import { examine } from "./examine";
import { loadMpfr } from "./oracle/mpfr";

beforeAll(loadMpfr);

const withInexactStart = (body: string) => `
// @pre a in [1, 3]
// @pre c in [0, 3]
// @ap c <= 1e-6
export function f(a: number, c: number) { ${body} }`;

const overElements = (body: string) => `
// @pre xs[i] in [-1, 1]
// @pre xs.length <= 6
export function f(xs: number[]) { ${body} }`;

const SHAPES: Record<string, (degree: number) => string> = {
  "a power beside its base": (degree) => withInexactStart(`return c${" * a".repeat(degree)} + a;`),
  "Horner's rule": (degree) => withInexactStart(`let s = c; ${"s = s * a - a; ".repeat(degree)} return s;`),
  "repeated division": (degree) => withInexactStart(`const b = 1 / a; return b - c${" / b".repeat(degree)};`),
  "a power of the counter": (degree) =>
    overElements(`let s = 0; for (let i = 0; i < xs.length; i++) s += xs[i]${" * i".repeat(degree)}; return s;`),
};

test.each(Object.keys(SHAPES))("bounds hold at every degree: %s", (shape) => {
  for (const degree of [3, 7, 8, 9, 10, 12]) {
    const { faults, bounds } = examine(SHAPES[shape](degree), { seed: degree, depths: ["quick"], samples: 60 });
    expect(faults.map(({ message }) => message)).toEqual([]);
    expect(bounds).toBeGreaterThan(0);
  }
});
