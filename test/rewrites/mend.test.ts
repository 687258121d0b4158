import { expect, test } from "vitest";
import { subjectAt } from "../../server/src/frontend/subject";
import { type FailingCall, mendingRewrite } from "../../server/src/service/rewrites/mend";
import { edited } from "../../server/src/text/edits";
import { lower } from "../support/lower";

/** `f` is the function that is called. */
function mend(source: string, operation: string, values: Record<string, number>, call: Partial<FailingCall> = {}) {
  const { module } = lower(source);
  const start = source.indexOf(operation);
  const found = mendingRewrite(
    subjectAt(module, source.indexOf("function f")),
    { file: module.path, start, end: start + operation.length },
    {},
    { values: Object.entries(values).map(([path, value]) => ({ path, value })), mends: () => true, ...call },
  );
  return found && { ...found, text: edited(source, found.edits) };
}

const of = (parameters: string, body: string) => `export function f(${parameters}) {\n  ${body}\n}\n`;

test.each([
  ["x", "return (Math.exp(x) - 1) / x;", "Math.exp(x) - 1", { x: 1e-12 }, "return Math.expm1(x) / x;"],
  ["x", "const e = Math.exp(x);\n  return e / (1 + e);", "Math.exp(x)", { x: 1000 }, "1 / (1 + Math.exp(-x))"],
  ["p", "return p.a * p.a - p.b * p.b;", "p.a * p.a - p.b * p.b", { "p.a": 1e9 + 1, "p.b": 1e9 }, "(p.a - p.b) *"],
  ["h", "return ((h >>> 0) * 16777619) >>> 0;", "(h >>> 0) * 16777619", { h: 4e9 + 1 }, "Math.imul(h >>> 0, 16777619)"],
  [
    "a, b, c",
    "return (-b + Math.sqrt(b * b - 4 * a * c)) / (2 * a);",
    "-b + Math.sqrt(b * b - 4 * a * c)",
    { a: 1, b: 1e9, c: 1 },
    "b > 0 ? -2 * c / (",
  ],
])("with no annotation, f(%s) { %s } is mended", (parameters, body, operation, values, expected) => {
  expect(mend(of(parameters, body), operation, values)?.text).toContain(expected);
});

test("the operation may lie in a helper", () => {
  const source = `const gap = (t: number) => 1 - Math.cos(t);\n${of("x: number", "return gap(x / 3) / x;")}`;
  expect(mend(source, "1 - Math.cos(t)", { x: 1e-9 })).toMatchObject({
    title: "Use the half-angle form",
    advice: "Write `2 * Math.sin(t / 2) ** 2` for `1 - Math.cos(t)`.",
  });
});

test("a rewrite that does not mend the call is not offered", () => {
  const source = of("x: number", "return Math.exp(x) - 1;");
  expect(mend(source, "Math.exp(x) - 1", { x: 1e-12 }, { mends: () => false })).toBeUndefined();
});

test("nor is one that the analysis finds no better", () => {
  const source = of("x: number", "return Math.sqrt(Math.abs(x));");
  expect(mend(source, "Math.sqrt(", { x: 0.5 }, { mayClamp: true })).toBeUndefined();
});

test("a condition that nothing shows is named", () => {
  const source = of("r: number, n: number", "return ((1 + r) ** n - 1) / r;");
  const call = ["(1 + r) ** n - 1", { r: 1e-12, n: 12 }] as const;
  expect(mend(source, ...call)?.title).toBe("Use Math.expm1 and Math.log1p, provided that 1 + r > 0");
});

test("a clamp is offered only where the caller allows it", () => {
  const source = of("x: number", "return Math.acos(Math.sin(x) ** 2 + Math.cos(x) ** 2 * 1);");
  const call = ["Math.acos(", { x: 0.08 }] as const;
  const mends = (copy: { module: { file: { text: string } } }) => copy.module.file.text.includes("Math.min");
  expect(mend(source, ...call, { mends })).toBeUndefined();
  expect(mend(source, ...call, { mends, mayClamp: true })?.title).toBe("Clamp the argument of Math.acos");
});

test("a condition that follows from another is not named", () => {
  const source = of("r: number, n: number", "const growth = (1 + r) ** n;\n  return (r * growth) / (growth - 1);");
  const { title } = mend(source, "growth - 1", { r: 1e-12, n: 12 })!;
  expect(title).toMatch(/, provided that 1 \+ r > 0$/);
});

test("a softmax is shifted for an array that overflows it", () => {
  const body =
    "const es = xs.map((x) => Math.exp(x));\n  const sum = es.reduce((a, b) => a + b, 0);\n  return es.map((e) => e / sum);";
  expect(mend(of("xs: number[]", body), "Math.exp(x)", { "xs[0]": 900 })?.text).toContain("Math.exp(x - largest)");
});

test("a parameter that the call leaves out has its default", () => {
  const body =
    "const grown = (1 + r) ** n;\n  const paid = r === 0 ? n : (grown - 1) / r;\n  return (rest + paid) / grown;";
  const source = of("r: number, n: number, rest = 0", body);
  expect(mend(source, "grown - 1", { r: 1e-12, n: 3 })?.text).toContain("Math.expm1(n * Math.log1p(r))");
});

test("a doubt about types names the parameter, not the constants that are made from it", () => {
  const body = "const e = Math.exp(x), one = flag ? 1 : 2;\n  return (one * e) / (1 + e);";
  const source = `${of("x, flag", body)}export const g = (text, flag) => f(text, flag);\n`;
  expect(mend(source, "Math.exp(x)", { x: 1000 })?.title).toMatch(/provided that Number\.isFinite\(x\)$/);
});
