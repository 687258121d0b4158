import { describe, expect, test } from "vitest";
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

test("a range is not given from the size of the largest double, nor a relative error twice", async () => {
  expect(await editor().open("export const f = (x: number) => x / 250;\n").hover("‸/")).not.toContain("range");
  const hover = await editor().open("// @rp x <= 1e-6\nexport const f = (x: number) => x / 250;\n").hover("‸/ 250");
  expect(hover).toMatch(/^\*\*rp ≤ 1.01e-6\*\* relative error · at least/);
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

const PLAIN = lines(
  "const SCALE = 0.1;",
  "export function distance(p: { x: number; y: number }, name: string): number {",
  "  const squares = p.x * p.x + p.y * p.y;",
  "  const label = name.trim();",
  "  const element = document.getElementById(label);",
  "  return Math.sqrt(squares) * SCALE; // squares, scaled",
  "}",
  "export const corner = (side: number) => ({ x: side / 3, y: side });",
  "export const twice = (side: number) => distance(corner(side), 'a');",
  "export function last(names: string[]) {",
  "  const count = names.length;",
  "  return names[count];",
  "}",
);

test("in code with no annotation an operator answers, with inputs taken as exact", async () => {
  const document = editor().open("export const area = (w: number, h: number) => w * h;\n");
  expect(await document.hover("‸*")).toMatch(/rp ≤ 1?u[^]*no result overflows[^]*Inputs are taken as exact/);
  expect(await document.diagnostics()).toEqual([]);
});

test.each([
  ["a declaration", "squ‸ares =", "squares", /rp ≤ [\d.]+u/],
  ["a variable", "(‸squares)", "squares", /rp ≤ [\d.]+u/],
  ["a field", "+ p.‸y", "p.y", /Exact/],
  ["a constant", "* ‸SCALE", "SCALE", /rp ≤ [\d.]*u/],
  ["Math", "‸Math.sqrt", "Math.sqrt(squares)", /rp ≤ [\d.]+u/],
  ["a Math function", "Math.sq‸rt", "Math.sqrt(squares)", /rp ≤ [\d.]+u/],
  ["a call", "=> ‸distance", "distance(corner(side), 'a')", /rp ≤ [\d.]+u/],
  ["a function's name", "function ‸distance", "distance", /Its result: \*\*rp ≤ [\d.]+u/],
  [
    "the name of a function with two results",
    "const ‸corner",
    "corner",
    /`return.x`: \*\*rp ≤ u[^]*`return.y`: \*\*exact/,
  ],
])("in code with no annotation, %s answers", async (_, place, marked, expected) => {
  const document = editor().open(PLAIN);
  const { range, contents } = await document.request("textDocument/hover", { position: document.find(place).start });
  expect(contents.value).toMatch(expected);
  expect(document.content.getText(range)).toBe(marked);
});

test.each([
  "‸label =",
  "‸name.trim",
  "‸element",
  "‸getElementById",
  "// ‸squares",
  "{ ‸x: number",
  "‸count =",
  "‸last(",
  "‸'a'",
])("in code with no annotation, %s is no number that rounds, and has no hover", async (place) => {
  expect(await editor().open(PLAIN).hover(place)).toBeUndefined();
});

test("a value from unknown code has a hover only if its type is a number", async () => {
  const document = editor().open(
    lines(
      "declare function reading(): number;",
      "declare function unit(): string;",
      "// @pre x in [1, 2]",
      "export function f(x: number) {",
      "  const [level, name] = [reading(), unit()];",
      "  return level * x + parseFloat(name);",
      "}",
    ),
  );
  expect(await document.hover("[‸level")).toMatch(/No error bound/);
  for (const place of ["‸name]", "‸unit()]", "(‸name)"]) expect(await document.hover(place)).toBeUndefined();
});

test("the counters and positions that a loop or a pattern uses are not shown as the user's values", async () => {
  const document = editor().open(
    lines(
      "// @pre xs in [1, 2]",
      "export function f(xs: number[], names: string[]) {",
      "  const [name] = names;",
      "  let [, total] = xs;",
      "  for (const x of xs) total += x;",
      "  return total;",
      "}",
    ),
  );
  expect(await document.hover("‸total]")).toMatch(/range \\\[1, 2\\\]/);
  for (const place of ["‸name]", "of ‸xs", "‸for"]) expect(await document.hover(place)).toBeUndefined();
});

test("the name of a function with several results says why one has no bound", async () => {
  const document = editor().open("export const split = (sum: number, n: number) => [sum / n, sum];\n");
  expect(await document.hover("‸split")).toMatch(/`return\[0\]`: \*\*no bound[^]*`n` may be zero/);
});

test("a parameter with no type has a hover only if it is used as a number", async () => {
  const document = editor().open(
    "export const f = (x, name) => console.log(x / 3, name);\n",
    "untyped.js",
    "javascript",
  );
  expect(await document.hover("(‸x")).toMatch(/Exact/);
  expect(await document.hover("‸name)")).toBeUndefined();
});

test("a missing bound names the operation that lost it, and the @pre that restores it", async () => {
  const document = editor().open("export const f = (a: number, b: number) => (a / b) * 3;\n");
  const hover = await document.hover("‸* 3");
  expect(hover).toMatch(/No error bound.*lost at `a \/ b`/);

  const [, condition] = /@pre ([^`]+)`/.exec(hover);
  document.replace("export", `// @pre ${condition}\nexport`);
  expect(await document.hover("‸* 3")).toMatch(/rp ≤ /);
});

const REFUTED = lines(
  "// @pre x in [1e-9, 1]",
  "// @rp return <= 8u",
  "export const growth = (x: number) => Math.exp(x) - 1;",
  "// @pre x in [0, 1]",
  "export const inverse = (x: number) => 1 / x;",
);

test("a refuted claim shows the call that breaks it and the best bound, and no more", async () => {
  const hover = await editor().open(REFUTED).hover("@rp ‸return");
  expect(hover).toMatch(/Refuted.*`growth\([\d.e-]+\)`[^]*should be `[\d.e-]+`. The best bound found is/);
  expect(hover.split("\n")).toHaveLength(2);
});

describe("in an editor that shows diagnostics in its hover", () => {
  const showing = sharedEditor({ options: { diagnosticsInHover: true } });

  test("a refuted claim adds only help on the word under the mouse", async () => {
    const document = showing().open(REFUTED);
    expect(await document.codes()).toContain("refuted");
    expect(await document.hover("@rp ‸return")).toBeUndefined();
    expect(await document.hover("8‸u")).toMatch(/^The \*\*unit roundoff[^\n]*$/);
  });

  test("an operation does not repeat its warning", async () => {
    expect(await editor().open(REFUTED).hover("1 ‸/ x")).toMatch(/No error bound.*may be zero/);
    expect(await showing().open(REFUTED).hover("1 ‸/ x")).toBe("**No error bound**: see the warning.");
  });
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
    .toMatch(/2(\.0\d)?u \* \(Math\.abs\(a \* d\) \+ Math\.abs\(b \* c\)\)/);
  expect(await document.hover("d ‸- b")).toContain(
    "The error is tiny beside these terms. It matters only where the result is much smaller than they are",
  );
  expect(await document.hover("a ‸* d")).not.toContain("much smaller than");
});
