// What refinement proves that the forward rules do not.
import { expect, it } from "vitest";
import { refiner } from "../../server/src/refine/refine";
import { analyse } from "../support/analyse";
import { problemOf } from "./problems";

const source = (annotations: string, body: string) =>
  `${annotations.replace(/^|; /g, "\n// @")}\nexport function f(x: number, y: number, z: number) {\n${body}\n}\n`;

it.each([
  ["an input that is read twice", "pre x in [0, 999]; ap return <= 1.7e-16", "return x / (x + 1);"],
  ["an error that cancels", "pre x in [1, 2]; ap x <= 1e-6; ap return <= 1e-15", "return x + 3 - x;"],
  [
    "a divisor that only a close look keeps from zero",
    "pre x in [-5, 5]; rp return <= 9u",
    "return 1 / (x * x - 2 * x + 2);",
  ],
  [
    "a root whose argument a relation keeps positive",
    "pre x, y, z in [1, 9]; pre x + y > z + 0.1 && x + z > y + 0.1 && y + z > x + 0.1; rp return <= 200u",
    "const s = (x + y + z) / 2; return Math.sqrt(s * (s - x) * (s - y) * (s - z));",
  ],
  [
    "each branch under its own test",
    "pre x, y in [1, 100]; ap return <= 5.2e-14",
    "return x > y ? x * Math.sqrt(1 + (y / x) ** 2) : y * Math.sqrt(1 + (x / y) ** 2);",
  ],
  [
    "an unrolled iteration that damps its errors",
    "pre x in [0.25, 1]; rp return <= 3.2u",
    "let r = 1.2; for (let i = 0; i < 6; i++) r = r * (1.5 - 0.5 * x * r * r); return r;",
  ],
  [
    "a quotient of two numbers that are tiny together",
    "pre x, y, z in [0, 1]; rp return <= 2u",
    "const most = Math.max(x, y, z); return most === 0 ? 0 : (most - Math.min(x, y, z)) / most;",
  ],
  [
    "a divisor that underflow may make zero",
    "pre x in [0, 0.1]; pre y in [1, 100]; rp return <= 12u",
    "return x === 0 ? 1 / y : x / -Math.expm1(-y * Math.log1p(x));",
  ],
  ["a product that only just passes a power of two", "pre x in [0, 20]; ap return <= 1.12e-16", "return 0.05 * x;"],
])("proves a claim about %s", (_, annotations, body) => {
  const { verdicts, codes } = analyse(source(annotations, body));
  expect({ verdicts, codes }).toEqual({ verdicts: ["proved"], codes: [] });
});

it("keeps the warning for a divisor that does reach zero", () => {
  expect(analyse(source("pre x in [-5, 5]", "return 1 / (x * x - 2 * x + 1);")).codes).toContain("nonzero");
});

it("tightens a range", () => {
  const [lo, hi] = analyse(source("pre x in [0, 1]", "return x * (1 - x);")).fn().results[0].range;
  expect(lo).toBe(0);
  expect(hi).toBeGreaterThanOrEqual(0.25);
  expect(hi).toBeLessThan(0.27);
});

it("gives the largest share to the rounding that a cancellation magnifies", () => {
  const text = source("pre x in [1e-6, 1]", "return (x + 1 - 1) / (x * 3);");
  const shares = analyse(text, { facts: true }).fn().results[0].shares!;
  expect(text.slice(shares[0].span.start, shares[0].span.end)).toBe("x + 1");
  expect(shares[0].share).toBeGreaterThan(0.99);
  expect(shares.reduce((sum, { share }) => sum + share, 0)).toBeCloseTo(1);
});

it("says where the bound is largest, also for two inputs that it divides as one", () => {
  const problem = problemOf(source("pre x in [2, 9]; pre y in [1, 1.999]", "return 1 / (x - y) + 0.1;"))!;
  const [worst] = refiner.bound(problem, "ap").worst;
  expect(worst.get("x")!.hi - worst.get("y")!.lo).toBeLessThan(0.01);
});

it("gives the same answer every time", () => {
  const problem = problemOf(source("pre x, y, z in [0.1, 10]", "return x + (y / (y + z)) * (z - x);"))!;
  expect(refiner.bound(problem, "ap")).toEqual(refiner.bound(problem, "ap"));
});

it("still bounds an expression of more inputs than it divides", () => {
  const terms = Array.from({ length: 70 }, (_, index) => `v[${index}] / 3`).join(" + ");
  const text = `// @pre v, start in [1, 2]\n// @ap start <= 0.1\n// @ap return <= 1e-12
    export const f = (start: number, v: number[]) => start + ${terms} - start;`;
  expect(analyse(text).verdicts).toEqual(["proved"]);
});
