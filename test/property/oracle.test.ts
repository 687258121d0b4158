import { beforeAll, describe, expect, it } from "vitest";
import { errorOf, pairsAt } from "./measure";
import { FORMATS, roundTo } from "./oracle/formats";
import { loadMpfr } from "./oracle/mpfr";
import { divide, parseDecimal, toDouble } from "./oracle/real";
import { Random } from "./random";
import { Runner } from "./sampling/runner";
import { findSubjects } from "./sampling/subject";
import { shrink } from "./shrink";
import { sampleOf } from "./witnesses";

beforeAll(loadMpfr);

function runOnce(body: string, x = 0, header = "") {
  const [subject] = findSubjects(`${header}\nfunction f(x: number) { ${body} }`);
  const runs = new Runner(subject).run(sampleOf(subject, { args: [x] }))!;
  return { ...pairsAt("return", runs)[0], events: runs.events };
}

describe("the exact run", () => {
  it.each([
    ["return (1 / 3) * 3 === 1 && 0.1 * 3 === 0.3 ? 1 : 0", 0, 1],
    ["return Math.sqrt(2) * Math.sqrt(2) === 2 ? 1 : 0", 0, 1],
    ["return Math.floor(Math.log(1000) / Math.LN10)", 2, 3],
    ["return Math.sin(Math.PI)", Math.sin(Math.PI), 0],
    ["return Math.exp(1e-300) > 1 ? 1 : 0", 0, 1],
    ["let count = 0; for (let t = 0; t < 1; t += 0.1) count++; return count", 11, 10],
    ["return [5, 6, 7, 8][Math.floor(0.3 / 0.1)]", 7, 8],
    ["return ((0.3 / 0.1) | 0) + (0.3 % 0.1 === 0 ? 10 : 0)", 2, 13],
    ["switch (0.1 + 0.2) { case 0.3: return 1; default: return 0; }", 0, 1],
    ["const v = new Float32Array(2); v.subarray(1)[0] += 16777217; return v[1]", 16777216, 16777217],
    ["return Math.atan2(-x, -1) > 0 ? 1 : 0", 0, 1],
  ])("%s", (body, computed, exact) => {
    expect(runOnce(body)).toMatchObject({ computed, exact });
  });

  it("measures the error of a literal", () => {
    expect(errorOf("ap", runOnce("return 0.1"))).toBeCloseTo(5.551115123125783e-18, 30);
    expect(errorOf("rp", runOnce("return 0.1")) * 2 ** 53).toBeCloseTo(0.5, 12);
  });

  it("agrees with the engine on each function, to the engine's accuracy", () => {
    const names = Object.getOwnPropertyNames(Math).filter((name) => /^[a-z]/.test(name) && !/random|fround/.test(name));
    for (const name of names) {
      const pair = runOnce(`return Math.${name}(x, 1.75)`, name === "acosh" ? 1.3 : 0.7);
      expect(errorOf("ap", pair), name).toBeLessThan(5e-16);
    }
  });
});

describe("the computed run", () => {
  it.each([
    ["return x * x", 1e-200, "no-underflow"],
    ["return x * x", 1e200, "no-overflow"],
    ["return 1 / x", 0, "nonzero"],
    ["return Math.log(x)", 0, "domain"],
    ["return [1][x] ?? 0", 1, "in-bounds"],
  ])("notes what `%s` does at %d", (body, x, event) => {
    expect([...runOnce(body, x).events]).toEqual(["assume", event]);
  });

  it("follows @model", () => {
    expect(runOnce("return x / 3", 1, "// @model binary16 up").computed).toBe(1366 / 4096);
    expect(runOnce("return x / 3", 1, "// @model bfloat16 toward-zero").computed).toBe(170 / 512);
  });

  it("rounds as the engine does", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 2000; trial++) {
      const x = (random.integer(-(2 ** 25), 2 ** 25) + random.pick([0, 0.1])) * 2 ** random.integer(-180, 110);
      expect(roundTo(x, { format: FORMATS.binary32, rounding: "nearest" })).toBe(Math.fround(x));
      const digits = `${random.integer(1, 1e15)}e${random.integer(-340, 300)}`;
      expect(roundTo(parseDecimal(digits), { format: FORMATS.binary64, rounding: "nearest" })).toBe(Number(digits));
    }
    expect(toDouble(divide(1, 3))).toBe(1 / 3);
  });
});

it("shrinks a program to what its fault needs", () => {
  const program =
    "// @pre b > 0\nfunction f(a: number, b: number) {\nconst v1 = b + 1;\nif (b > 1) { return v1 * Math.exp(a); }\n}";
  const small = shrink(program, (text) => /return .*Math\.exp\(a\)/.test(text));
  expect(small.replace(/\s+/g, " ")).toBe("function f(a: number, ) { { return Math.exp(a); } }");
});
