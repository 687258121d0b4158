import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { lines, sharedEditor } from "./shared-editor";

const editor = sharedEditor();

const RATIO = lines(
  "// @pre a in [1, 2]",
  "// @pre b in [0, 2]",
  "export function ratio(a: number, b: number): number {",
  "  return a / b;",
  "}",
);
const GAP = lines(
  "// @pre x in [1e-9, 1]",
  "// @rp return <= 4u",
  "export function gap(x: number): number {",
  "  return Math.exp(x) - 1;",
  "}",
);
const HELPER = "export function scale(x: number): number {\n  return x * 2;\n}\n";
const caller = (helper: string) =>
  lines(
    `import { scale } from "./${helper}";`,
    "// @pre x in [1, 2]",
    "// @rp return <= 0",
    "export const twice = (x: number) => scale(x);",
  );
const some = (codes: string[]) => codes.length > 0;
const none = (codes: string[]) => codes.length === 0;

test("diagnostics follow edits, and go when the document is closed", async () => {
  const document = editor().open(RATIO);
  const [diagnostic, ...others] = await document.diagnostics();
  expect(others).toEqual([]);
  expect(diagnostic).toMatchObject({ source: "olver", code: "nonzero", severity: 2 });
  expect(diagnostic.range.start.line).toBe(3);

  document.replace("[0, 2]", "[1, 2]");
  expect(await document.codes()).toEqual([]);
  document.replace("b in [1, 2]", "b in [-1, 2]");
  expect(await document.codes()).toEqual(["nonzero"]);
  document.close();
  await editor().until(() => document.published.at(-1).diagnostics.length === 0);
});

test("a diagnostic links to its section of the shipped manual, rendered", async () => {
  const [{ codeDescription }] = await editor().open(RATIO).diagnostics();
  const link = new URL(codeDescription.href);
  expect(link.hash).toBe("#nonzero");
  expect(fs.readFileSync(fileURLToPath(link), "utf8")).toContain('<h2 id="nonzero">');
});

test("a failed claim points to the operation at fault", async () => {
  const document = editor().open(GAP);
  const claim = (await document.diagnostics()).find(({ code }) => code === "refuted");
  expect(claim).toMatchObject({ severity: 1, range: document.find("@rp return <= 4u") });
  expect(claim.relatedInformation.map(({ location }) => location)).toContainEqual({
    uri: document.uri,
    range: document.find("Math.exp(x) - 1"),
  });
  expect(document.status).toMatchObject({ claims: 1, proved: 0 });
});

test("what only refinement can prove is never shown as failing", async () => {
  const document = editor().open(
    lines(
      "// @pre x in [-10, 10]",
      "// @ap return <= 1e-14",
      "export const f = (x: number) => 1 / (x * x - 2 * x + 2);",
    ),
  );
  await document.diagnostics();
  expect(document.published.flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
  expect(document.status).toMatchObject({ claims: 1, proved: 1 });
});

test("a failed claim does not blink while another function is edited", async () => {
  const document = editor().open(RATIO + GAP);
  await document.diagnostics();
  document.replace("  return a / b;", "\n  return a / b;");
  const settled = (await document.diagnostics()).find(({ code }) => code === "refuted");
  for (const { diagnostics } of document.published.filter(({ version }) => version === 2)) {
    expect(diagnostics).toContainEqual(settled);
  }
});

test("half-typed code does not disturb the rest of the file", async () => {
  const document = editor().open(GAP + RATIO);
  document.replace("Math.exp(x) - 1;", "Math.exp(x) - ;");
  expect((await document.diagnostics()).filter(({ code }) => code === "nonzero")).toHaveLength(1);
});

test("a burst of edits is answered for its last version, and versions never go back", async () => {
  const document = editor().open(GAP);
  for (let bound = 4; bound < 40; bound++) document.replace(`<= ${bound}u`, `<= ${bound + 1}u`);
  document.replace("Math.exp(x) - 1", "Math.expm1(x)");
  expect(await document.codes()).toEqual([]);
  const versions = document.published.map(({ version }) => version);
  expect(versions).toEqual(versions.toSorted((a, b) => a - b));
});

test("an unsaved edit to a callee refreshes its caller, and closing it unsaved undoes that", async () => {
  editor().write("unsaved.ts", HELPER);
  const document = editor().open(caller("unsaved"));
  expect(await document.codes()).toEqual([]);

  const helper = editor().open(HELPER, "unsaved.ts");
  helper.replace("x * 2", "x * 3.1");
  expect(await document.codes(some)).toEqual(["refuted"]);
  helper.close();
  expect(await document.codes(none)).toEqual([]);
});

test("a callee that is created, then changed on disk, refreshes its caller", async () => {
  const document = editor().open(caller("saved"));
  expect(await document.codes()).toContain("unproved");
  editor().write("saved.ts", HELPER);
  expect(await document.codes(none)).toEqual([]);

  const refreshes = editor().paramsOf("workspace/codeLens/refresh").length;
  editor().write("saved.ts", HELPER.replace("x * 2", "x * 3.1"));
  expect(await document.codes(some)).toEqual(["refuted"]);
  await editor().until(() => editor().paramsOf("workspace/codeLens/refresh").length > refreshes);
});

test.each([
  ["an untitled file", "untitled:Untitled-1", "typescript"],
  ["a Windows path", "file:///c%3A/My%20Project/r%C3%A9el.ts", "typescript"],
  ["a script with no extension", "script", "typescript"],
])("%s is analysed, and answered under the URI it came with", async (_, name, language) => {
  const document = editor().open(GAP, name, language);
  const claim = (await document.diagnostics()).find(({ code }) => code === "refuted");
  expect(claim.relatedInformation[0].location.uri).toBe(document.uri);
});

test("an untitled file is read in its own language", async () => {
  const source = "// @pre a in [0, 1]\nconst inverse = (a) => 1 / a;\nconst view = <p>{inverse(1)}</p>;\n";
  expect(await editor().open(source, "untitled:Untitled-2", "javascriptreact").codes()).toEqual(["nonzero"]);
});

test("positions are right after a BOM, emoji and CRLF", async () => {
  const source = `\ufeff${RATIO.replace("return a", "/* 😀 */ return a").replaceAll("\n", "\r\n")}`;
  const document = editor().open(source);
  const plain = editor().open(RATIO);
  const [[{ range }], [expected]] = await Promise.all([document.diagnostics(), plain.diagnostics()]);
  expect(document.content.getText(range)).toBe(plain.content.getText(expected.range));
});
