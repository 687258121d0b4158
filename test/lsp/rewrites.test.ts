import { expect, test } from "vitest";
import { applyAction, titles } from "./apply-action";
import { lines, sharedEditor } from "./shared-editor";

const editor = sharedEditor();

const source = (range: string, formula: string, claim = "@rp return <= 40u") =>
  lines(`// @pre x in ${range}`, `// ${claim}`, "export function f(x: number): number {", `  return ${formula};`, "}");

test.each([
  ["[1e-9, 1]", "Math.exp(x) ‸- 1", "Math.expm1(x)"],
  ["[1e-9, 1]", "3 * (1 ‸- Math.exp(-x))", "-3 * Math.expm1(-x)"],
  ["[1e-9, 0.01]", "(1 + x) ** 12 ‸- 1", "Math.expm1(12 * Math.log1p(x))"],
  ["[1e-9, 1]", "Math.‸log(1 + x)", "Math.log1p(x)"],
  ["[1e-9, 0.5]", "Math.log(1 ‸- x) / 3", "Math.log1p(-x) / 3"],
  ["[1e-5, 1]", "1 ‸- Math.cos(x)", "2 * Math.sin(x / 2) ** 2"],
  ["[1, 1e200]", "Math.‸sqrt(x * x + 1)", "Math.hypot(x, 1)"],
  ["[0, 1]", "1 ‸- x * x", "(1 - x) * (1 + x)"],
  ["[1, 1e12]", "Math.sqrt(x + 1) ‸- Math.sqrt(x)", "1 / (Math.sqrt(x + 1) + Math.sqrt(x))"],
  ["[10, 1e7]", "-x ‸+ Math.sqrt(x * x - 4)", "-4 / (Math.sqrt(x * x - 4) + x)"],
])("over %s, %s becomes %s, and the claim proves", async (range, formula, rewritten) => {
  const document = editor().open(source(range, formula.replace("‸", "")));
  expect(await document.codes()).not.toEqual([]);
  await applyAction(document, formula, /^(Use|Factor) .*: (no rp bound|rp ≤ \S+) → rp ≤ [\d.]+u$/);
  expect(document.text).toContain(`return ${rewritten};`);
  expect(await document.codes()).toEqual([]);
});

test("a failed claim offers the rewrite of the operation that it blames", async () => {
  const document = editor().open(source("[1e-9, 1]", "Math.exp(x) - 1"));
  const action = await applyAction(document, "‸@rp", /^Use Math.expm1/);
  expect(action).toMatchObject({ kind: "quickfix", diagnostics: [{ code: "refuted" }] });
  expect(await document.codes()).toEqual([]);
});

test("a clamp is offered for an argument that may leave its domain", async () => {
  const document = editor().open(source("[0, 7]", "Math.acos(Math.sin(x) ** 2 + Math.cos(x) ** 2)", "a comment"));
  expect(await document.codes()).toContain("domain");
  await applyAction(document, "Math.‸acos", /^Clamp the argument of Math.acos: /);
  expect(document.text).toContain("Math.acos(Math.min(1, Math.max(-1, Math.sin(x) ** 2 + Math.cos(x) ** 2)))");
  expect(await document.codes()).not.toContain("domain");
});

test("code with no annotation gets rewrites too", async () => {
  const document = editor().open("export const f = (x: number) => Math.exp(x) - 1;\n");
  expect(await applyAction(document, "‸- 1", /^Use Math.expm1: no rp bound/)).toMatchObject({
    kind: "refactor.rewrite",
  });
});

test.each([
  ["is less accurate", "[1, 2]", "Math.‸sqrt(x * x + 1)"],
  ["gains nothing", "[20, 30]", "Math.exp(x) ‸- 1"],
  ["clamps what is in range", "[0, 0.5]", "Math.‸acos(x)"],
  ["would repeat an effect", "[1, 1e12]", "Math.sqrt(x++ + 1) ‸- Math.sqrt(x)"],
])("a rewrite that %s is not offered", async (_, range, formula) => {
  const document = editor().open(source(range, formula.replace("‸", "")));
  expect((await titles(document, formula)).filter((title) => /^(Use|Clamp)/.test(title))).toEqual([]);
});

test.each([/^Write Math.expm1/, /^Use Math.expm1/])(
  "%s removes a constant, after the function has moved",
  async (title) => {
    const before = source("[1e-9, 1]", "e - 1").replace("  return", "  const e = Math.exp(x);\n  return");
    const document = editor().open(before);
    await document.codes();
    document.replace("// @pre", "const other = 1;\n\n// @pre");
    await document.codes();
    await applyAction(document, "‸@rp", title);
    expect(document.text).toBe(`const other = 1;\n\n${source("[1e-9, 1]", "Math.expm1(x)")}`);
  },
);
