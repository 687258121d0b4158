import { expect, test } from "vitest";
import { lines, sharedEditor } from "./shared-editor";

const editor = sharedEditor();

const NORM = lines(
  "// @pre x, y in [1, 100]",
  "// @rp x <= u",
  "// @rp return <= 4u",
  "export function norm(x: number, y: number): number {",
  "  const squares = x * x + y * y;",
  "  return Math.sqrt(squares);",
  "}",
);

test("an operator shows rp, what that implies, ap, the range and the rule, in a few lines", async () => {
  const hover = await editor().open(NORM).hover("y ‸* y");
  expect(hover).toMatch(/rp ≤ [\d.]*u \([\d.]+e-1[67]\)/);
  expect(hover).toMatch(/relative error ≤ [\d.]+e-1[67] · at least 1[56] correct digits/);
  expect(hover).toMatch(/ap ≤ [\d.]+e-1\d/);
  expect(hover).toMatch(/range \\\[1, 10000\\\]/);
  expect(hover).toMatch(/Rule: .*rounding/);
  expect(hover.split("\n").length).toBeLessThanOrEqual(4);
});

test("a numbered rule is put in words", async () => {
  const document = editor().open("export const f = (a: number, b: number, c: number) => a * b * c;\n");
  expect(await document.hover("‸* c")).toMatch(/Rule: RP [IV]+ \([a-z ]+\), rounding/);
});

test("the hover's range is the whole operation", async () => {
  const document = editor().open(NORM);
  const { range } = await document.request("textDocument/hover", { position: document.find("‸+").start });
  expect(range).toEqual(document.find("x * x + y * y"));
});

test.each([
  ["a declaration", "‸squares =", /rp ≤ [\d.]+u/],
  ["a use of a variable", "(‸squares)", /rp ≤ [\d.]+u/],
  ["a call", "Math.‸sqrt", /rp ≤ [\d.]+u/],
  ["a parameter with an error", "‸x: number", /rp ≤ 1?u/],
  ["an exact parameter", "‸y: number", /Exact.*\[1, 100\\\]/],
  ["a claim", "@rp ‸return", /Proved.*rp return <= 4u[^]*rp ≤ [\d.]+u/],
  ["a tag", "‸@pre", /Precondition/],
  ["the roundoff", "4‸u", /unit roundoff/],
])("%s has a hover", async (_, place, expected) => {
  expect(await editor().open(NORM).hover(place)).toMatch(expected);
});

test("keywords have none", async () => {
  expect(await editor().open(NORM).hover("‸export")).toBeUndefined();
});

test("the result names the operations with the largest shares of its error", async () => {
  const document = editor().open(NORM);
  // A hover does not wait long for refinement, so on a busy machine the first may come without it.
  await expect
    .poll(() => document.hover("Math.‸sqrt"), { timeout: 60_000 })
    .toMatch(/Largest shares: `[^`]+` \d+% · `[^`]+` \d+%/);
});

test("in code with no annotation only operators answer, with inputs taken as exact", async () => {
  const document = editor().open("export const area = (w: number, h: number) => w * h;\n");
  expect(await document.hover("‸*")).toMatch(/rp ≤ 1?u[^]*no result overflows[^]*Inputs are taken as exact/);
  expect(await document.hover("‸w * h")).toBeUndefined();
  expect(await document.diagnostics()).toEqual([]);
});

test("a missing bound names the operation that lost it, and the @pre that restores it", async () => {
  const document = editor().open("export const f = (a: number, b: number) => (a / b) * 3;\n");
  const hover = await document.hover("‸* 3");
  expect(hover).toMatch(/No error bound.*lost at `a \/ b`/);

  const [, condition] = /@pre ([^`]+)`/.exec(hover);
  document.replace("export", `// @pre ${condition}\nexport`);
  expect(await document.hover("‸* 3")).toMatch(/rp ≤ /);
});

test("a refuted claim shows the call that breaks it", async () => {
  const document = editor().open(
    lines("// @pre x in [1, 2]", "// @rp return <= 0.01u", "export const third = (x: number) => x / 3;"),
  );
  expect(await document.hover("@rp ‸return")).toMatch(/Refuted.*`third\([\d.]+\)`/);
});

test("the user's text stays text", async () => {
  const source = 'export const f = (a: number, o: any) => (a / o["` [x](y) <b>"]) * 3;\n';
  expect(await editor().open(source).hover("‸* 3")).toContain('`` a / o["` [x](y) <b>"] ``');
});

test("unannotated terms that may cancel get a bound in their size, and words on when that matters", async () => {
  const source = "export function f(a: number, b: number, c: number, d: number) {\n  return a * d - b * c;\n}\n";
  const document = editor().open(source);
  await expect
    .poll(async () => (await document.hover("d ‸- b")).replaceAll("\\", ""), { timeout: 30_000 })
    .toMatch(/2(\.0\d)?u \* \(Math\.abs\(a \* d\) \+ Math\.abs\(b \* c\)\)[^]*smaller than/);
});
