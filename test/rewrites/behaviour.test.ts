import { describe, expect, test } from "vitest";
import { subjectAt } from "../../server/src/frontend/subject";
import { Rewriter } from "../../server/src/service/rewrites/rewriter";
import { lower } from "../support/lower";
import { fixed } from "./support";

const SMALL = "// @pre x in [1e-9, 1]\n// @rp return <= 1e-12\n";
const fn = (...lines: string[]) => `${SMALL}export function f(x: number) {\n  ${lines.join("\n  ")}\n}\n`;
const offered = (source: string) =>
  new Rewriter(subjectAt(lower(source).module, source.indexOf("function h")), {}).everywhere();

test.each([
  ["holds the next line's semicolon", ["let a = x, b = x", "const e = Math.exp(x)", ";[a, b] = [b, a]"]],
  ["stands between two that would join", ["let a = x", "const e = Math.exp(x);", "[a] = [x]"]],
  ["is under @ts-expect-error", ["// @ts-expect-error wanted", "const e = Math.exp(x);"]],
  ["is under a linter's comment", ["// eslint-disable-next-line", "const e = Math.exp(x);"]],
])("an unused constant stays where it %s", (_, lines) => {
  expect(fixed(fn(...lines, "return e - 1"))).toBe(fn(...lines, "return Math.expm1(x)"));
});

test("a statement does not come to start with a bracket or a sign", () => {
  const source = "function h(a: number, b: number) {\n  let c = a\n  a * a - b * b > 0 && c++\n  return c\n}";
  expect(offered(source).filter(({ text }) => /^[(-]/.test(text))).toEqual([]);
});

describe("the shift before Math.exp", () => {
  const sum = (parameters: string, loop: string) =>
    `function h(${parameters}) {\n  let s = 0;\n  ${loop}\n  return Math.log(s);\n}`;
  const EACH = "for (const x of xs) s += Math.exp(x);";

  test.each([
    ["xs: number[], n: number", "for (let i = 0; i < n; i++) s += Math.exp(xs[i]);"],
    ["xs: number[]", "for (let i = 1; i < xs.length; i++) s += Math.exp(xs[i]);"],
    ["xs: number[]", "for (let i = 0; i < xs.length; i += 2) s += Math.exp(xs[i]);"],
    ["xs: number[]", "for (const x of xs) { if (x > 5) continue; s += Math.exp(x); }"],
    ["xs: number[]", "xs.forEach((x) => { if (x > 5) return; s += Math.exp(x); });"],
    ["xs: (number | undefined)[]", EACH],
    ["xs: ArrayLike<number>", "for (let i = 0; i < xs.length; i++) s += Math.exp(xs[i]);"],
  ])("is not offered for (%s) %s", (parameters, loop) => {
    expect(offered(sum(parameters, loop))).toEqual([]);
  });

  test("names its condition where the array may be a Set", () => {
    expect(offered(sum("xs", EACH)).map(({ provisos }) => provisos)).toEqual([["Array.isArray(xs)"]]);
    expect(offered(sum("xs: number[]", EACH)).map(({ provisos }) => provisos)).toEqual([[]]);
  });
});

test.each([
  [
    "one use of a callback that escapes",
    `const memo = <T>(g: T) => g;\n${fn("const g = memo((r: number) => (1 + r) ** 30 - 1);", "return [g(x), g][0];")}`,
  ],
  ["one use of a stored callback", fn("const gs = [];", "gs.push((r) => (1 + r) ** 30 - 1);", "return gs[0](x);")],
  [
    "a method that can be overridden",
    `export class A {\n  rate() { return 1e-9; }\n${SMALL}  f(x: number) { const r = this.rate(); return (1 + r) ** 30 - 1; }\n}`,
  ],
])("--fix takes no side condition from %s", (_, source) => {
  // A rewrite under a test of its own keeps the old formula for the other inputs.
  expect(fixed(source)).toContain("(1 + r) ** 30 - 1");
});

describe("a helper", () => {
  const file = (helper: string, rest = "") =>
    `${helper}\n// @pre a in [2, 3] && b in [1, 2]\n// @rp return <= 4u\nexport function f(a, b) { return h(a, b); }\n${rest}`;
  const SQUARES = "function h(a, b) { return a * a - b * b; }";
  const LENS = "function h(a: number, b: number) { return 1 / a - 1 / b; }";

  test.each([file(SQUARES, "h(5, 3);"), file(LENS, "h(5, 3);")])("is mended if it gets finite numbers", (source) => {
    expect(fixed(source)).not.toBe(source);
  });

  test.each([
    ["text", file(SQUARES, 'h("5", "3");')],
    ["a bigint", file(SQUARES.replace("a, b", "a: any, b: any"), "h(5n, 3n);")],
    ["what another function is given", file(SQUARES, "export const g = (t) => h(t, 1);")],
    ["the elements of any array", file(SQUARES, '["5", "3"].reduce(h);')],
    ["Infinity", file(LENS, "const far = Infinity;\nh(1, far);")],
    ["Infinity by default", file(LENS.replace("b: number", "b = Infinity"))],
  ])("is left alone if it may get %s", (_, source) => {
    expect(fixed(source)).toBe(source);
  });
});

test.each([
  "const t = a + b; return t - a - b;",
  "const s = a + b, bb = s - a; return a - (s - bb) + (b - bb);",
  "return a + 6755399441055744 - 6755399441055744;",
  "return 2 * (a + 6755399441055744 - 6755399441055744);",
  "const c = 134217729 * a; const hi = c - (c - a); return [hi, a - hi];",
  "return (a + b) * (a + b) - a * a - 2 * a * b - b * b;",
])("code that is there for its rounding is left alone: %s", (body) => {
  expect(offered(`function h(a: number, b: number) { ${body} }`)).toEqual([]);
});
