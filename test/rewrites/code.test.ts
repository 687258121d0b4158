import { describe, expect, test } from "vitest";
import { analyse } from "../support/analyse";
import { bodyOf, claimed, fixed } from "./support";

const SMALL = "// @pre x in [1e-9, 1]\n// @rp return <= 1e-12\n";
const LARGE = "// @pre x in [1, 1e12]\n// @rp return <= 1e-12\n";
const fn = (contract: string, body: string, parameters = "x: number") =>
  `${contract}export function f(${parameters}) {\n  ${body}\n}\n`;

describe("--fix leaves a failed claim alone where", () => {
  test.each([
    ["it would repeat an update", fn(LARGE, "return Math.sqrt(x++ + 1) - Math.sqrt(x - 1);")],
    [
      "it would drop a call",
      `const seen: number[] = [];\nconst note = (t: number) => (seen.push(t), t);\n${fn(LARGE, "return 1 / (note(x) + 1) - 1 / note(x);")}`,
    ],
    [
      "it would read a getter less often",
      fn(
        LARGE,
        "let reads = 0;\n  const p = { get x() { reads++; return x; } };\n  return Math.log(p.x + 1) - Math.log(p.x);",
      ),
    ],
    ["a variable changes after the constant", fn(SMALL, "const e = Math.exp(x);\n  x = x / 2;\n  return e - 1;")],
    [
      "a variable changes in the loop around the use",
      fn(
        SMALL,
        "const e = Math.exp(x);\n  let r = 1;\n  for (let i = 0; i < 2; i++) { r = e - 1; x /= 2; }\n  return r;",
      ),
    ],
    [
      "a closure changes the variable",
      fn(SMALL, "const halve = () => { x /= 2; };\n  const e = Math.exp(x);\n  halve();\n  return e - 1;"),
    ],
    [
      "a field changes through another name",
      fn(SMALL, "const p = { x };\n  const q = p;\n  const e = Math.exp(p.x);\n  q.x = 0.5;\n  return e - 1;"),
    ],
    [
      "the name means something else at the use",
      fn(SMALL, "const e = Math.exp(x);\n  { const x = 0.5; return e - 1; }"),
    ],
    ["the constant is none", fn(SMALL, "let e = Math.exp(x);\n  e = e * e;\n  return e - 1;")],
    ["a var is declared again", fn(SMALL, "var y = x;\n  var e = Math.exp(y);\n  var y = 0.5;\n  return e - 1;")],
    [
      "Math is the author's own",
      fn(SMALL, "const e = Math.exp(x);\n  { const Math = { expm1: (t: number) => t }; return e - 1; }"),
    ],
    ["a + joins text", fn(LARGE, "const s: any = String(x);\n  return s + 1 - s + (x + 0.1 - x);")],
    [
      "an input may be text",
      fn(LARGE, "return (s as any) + 1 - (s as any) + (x + 0.1 - x);", "x: number, s: number | string"),
    ],
    ["a factor may not be whole", claimed("h in [0, 4294967295]", "(h * 16777619) >>> 0", "@ap return <= 0")],
    [
      "a remainder may be negative",
      claimed(
        "Number.isInteger(s) && s in [-2147483648, 2147483647]",
        "(s * 1103515245) % 4294967296",
        "@ap return <= 0",
      ),
    ],
    ["only a clamp would do", claimed("x in [0, 2]", "Math.sqrt(x - 1)", "@ap return <= 1e-7")],
    [
      "only Math.round would do",
      fn("// @decimal x 2\n// @pre x in [0, 1e6]\n// @ap return <= 0\n", "return Math.floor(x * 100);"),
    ],
    ["the rewrite helps, but not enough", claimed("x in [1e-9, 1]", "Math.exp(x) - 1", "@rp return <= 0.1u")],
    ["the claim needs a range too", fn("// @rp return <= 1e-12\n", "return x / (Math.exp(x) - 1);")],
    ["an annotation has a mistake", fn(`// @pre y > 0\n${SMALL}`, "return Math.exp(x) - 1;")],
  ])("%s", (_, source) => {
    expect(analyse(source, { depth: "quick" }).verdicts).toContain("unproved");
    expect(fixed(source)).toBe(source);
  });
});

test("a claim that proves is no reason to rewrite", () => {
  const source = claimed("x in [1e-3, 1]", "Math.exp(x) - 1", "@rp return <= 1e-9");
  expect(fixed(source)).toBe(source);
});

test("a helper's side conditions must hold for all of its callers", () => {
  const hash = (pre: string) =>
    `${pre}const mix = (h: number) => (h * 16777619) >>> 0;\n${claimed("Number.isInteger(k) && k in [0, 4e9]", "mix(k)", "@ap return <= 0")}`;
  expect(fixed(hash(""))).toBe(hash(""));
  expect(fixed(hash("// @pre Number.isInteger(h)\n"))).toContain("=> Math.imul(h, 16777619) >>> 0;");
});

test("a helper is mended for the claim of its caller", () => {
  const source = `const versine = (t: number) => 1 - Math.cos(t);\n${fn(SMALL, "return 3 * versine(x);")}`;
  expect(fixed(source)).toBe(source.replace("1 - Math.cos(t)", "2 * Math.sin(t / 2) ** 2"));
});

describe("the new code", () => {
  test.each([
    ["keeps a call that runs once", "return Math.exp(((t) => t)(x)) - 1;", "return Math.expm1(((t) => t)(x));"],
    [
      "keeps a constant that is still used",
      "const e = Math.exp(x); return (e - 1) * e;",
      "const e = Math.exp(x); return Math.expm1(x) * e;",
    ],
    ["drops a chain of unused constants", "const e = Math.exp(x); const g = e; return g - 1;", "Math.expm1(x)"],
    [
      "drops one name of a list",
      "var e = Math.exp(x), k = 3; return k * (e - 1);",
      "var k = 3; return k * Math.expm1(x);",
    ],
    [
      "drops the last name of a list",
      "var k = 3, e = Math.exp(x); return k * (e - 1);",
      "var k = 3; return k * Math.expm1(x);",
    ],
    [
      "sees through a name for a Math function",
      "const { exp } = Math; return exp(x) - 1;",
      "const { exp } = Math; return Math.expm1(x);",
    ],
    [
      "is bracketed where it must be",
      "return Math.log(1 + x) ** 2 / (1 - Math.cos(x)) ** 1.5;",
      "Math.log1p(x) ** 2 / (2 * Math.sin(x / 2) ** 2) ** 1.5",
    ],
    [
      "is mended in a callback",
      "return [x, 2 * x].map((t) => Math.exp(t) - 1);",
      "[x, 2 * x].map((t) => Math.expm1(t))",
    ],
    ["is mended in a branch", "return x > 0.5 ? 1 : Math.exp(x) - 1;", "x > 0.5 ? 1 : Math.expm1(x)"],
  ])("%s", (_, body, expected) => {
    expect(bodyOf(fixed(claimed("x in [1e-9, 1]", body)))).toBe(expected.replace(/^return (.*);$/, "$1"));
  });

  test.each([
    [
      "a comment above a constant",
      "// Growth.\n  const e = Math.exp(x);\n  return e - 1;",
      "// Growth.\n  return Math.expm1(x);",
    ],
    [
      "a comment beside one",
      "const e = Math.exp(x); // Growth.\n  return e - 1;",
      "// Growth.\n  return Math.expm1(x);",
    ],
    [
      "a comment in the formula",
      "return (\n    Math.exp(x) - // Growth.\n    1\n  );",
      "return (\n    Math.expm1(x) /* Growth. */\n  );",
    ],
    [
      "a constant that has a claim",
      "// @rp e <= 4u\n  const e = Math.exp(x);\n  return e - 1;",
      "// @rp e <= 4u\n  const e = Math.exp(x);\n  return Math.expm1(x);",
    ],
    [
      "a constant that a type names",
      "const e = Math.exp(x);\n  const r: typeof e = e - 1;\n  return r;",
      "const e = Math.exp(x);\n  const r: typeof e = Math.expm1(x);\n  return r;",
    ],
    [
      "an assertion on an operand",
      "const xs = [x];\n  return Math.exp(xs[0]!) - 1;",
      "const xs = [x];\n  return Math.expm1(xs[0]!);",
    ],
    ["a word apart from the formula", "return-1+Math.exp(x);", "return Math.expm1(x);"],
  ])("keeps %s", (_, body, expected) => {
    expect(fixed(fn(SMALL, body))).toBe(fn(SMALL, expected));
  });

  test("declares a new constant under a free name, with the file's line ends", () => {
    const body = "const largest = 2;\n  return largest * Math.log(Math.exp(a) + Math.exp(b) + Math.exp(c));";
    const source = claimed("a, b, c in [700, 1000]", body).replaceAll("\n", "\r\n");
    expect(fixed(source)).toContain("2;\r\n  const largest2 = Math.max(a, b, c);\r\n  return largest * (largest2 + ");
  });
});
