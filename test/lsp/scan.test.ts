import { beforeAll, expect, test } from "vitest";
import { DiagnosticSeverity } from "vscode-languageserver";
import { MISROUNDED } from "../cli/samples";
import { applyAction, titles } from "./apply-action";
import { lines, sharedEditor } from "./shared-editor";

const editor = sharedEditor();
beforeAll(() => void (editor().scans = true));

const OPERATION = "Math.floor(price * 100)";

async function scanned(text: string, name?: string) {
  const document = editor().open(text, name);
  await document.findings();
  return document;
}

test("a finding is information, and comes after the rest", async () => {
  const document = await scanned(MISROUNDED);
  expect(await document.findings()).toMatchObject([
    {
      code: "misrounded",
      severity: DiagnosticSeverity.Information,
      range: document.find(OPERATION),
      message: expect.stringContaining("toCents("),
      codeDescription: { href: expect.stringMatching(/scan\.html#misrounded$/) },
    },
  ]);
  expect(document.published[0].diagnostics).toEqual([]);
  expect(document.status).toMatchObject({ settled: true, findings: 1 });
});

test("until the next scan, it moves with edits around it, and goes with one inside it", async () => {
  const document = await scanned(MISROUNDED);
  const firstAfterEdit = () =>
    editor().until(() => document.published.find(({ version }) => version === document.content.version));
  document.change([
    { range: document.find("100);‸"), text: " // cents" },
    { range: document.find("‸export"), text: "// Prices.\n\n" },
  ]);
  expect((await firstAfterEdit()).diagnostics).toMatchObject([{ range: document.find(OPERATION) }]);
  document.replace("* 100", "* 1");
  expect((await firstAfterEdit()).diagnostics).toEqual([]);
  expect(await document.findings()).toEqual([]);
});

test("the setting turns findings off and on at once", async () => {
  const document = await scanned(MISROUNDED);
  for (const scan of [false, true]) {
    editor().settingsFor = (uri) => (uri === document.uri ? { scan } : {});
    editor().notify("workspace/didChangeConfiguration", { settings: null });
    expect(await document.findings(({ length }) => length > 0 === scan)).toHaveLength(Number(scan));
  }
});

test("an operation in an import is marked at its caller, and follows changes on disk", async () => {
  editor().write("lib/cents.ts", MISROUNDED);
  const caller = lines(
    'import { toCents } from "./cents";',
    "export const charge = (price: number) => toCents(price);",
  );
  const document = await scanned(caller, "lib/shop.ts");
  expect(await document.findings()).toMatchObject([
    { range: document.find("charge"), relatedInformation: [{ location: { uri: editor().uriOf("lib/cents.ts") } }] },
  ]);
  editor().write("lib/cents.ts", MISROUNDED.replace(OPERATION, "price"));
  expect(await document.findings(({ length }) => length === 0)).toEqual([]);
});

test("ignoring a finding silences it, and brings no other diagnostic or lens", async () => {
  const document = await scanned(MISROUNDED);
  await applyAction(document, OPERATION, /^Ignore misrounded/);
  expect(document.text).toContain("  // olver-ignore misrounded -- why this is safe\n  return");
  expect(await document.findings()).toEqual([]);
  expect(await document.codes()).toEqual([]);
  expect(await document.lenses()).toEqual([]);
});

test("the guard is refuted, and proves once the code is mended", async () => {
  const document = await scanned(MISROUNDED);
  await expect
    .poll(() => titles(document, OPERATION), { timeout: 100_000 })
    .toContainEqual(expect.stringMatching(/^Guard/));
  await applyAction(document, OPERATION, /^Guard against/);
  expect(await document.codes()).toContain("refuted");
  document.replace("Math.floor", "Math.round");
  await document.diagnostics();
  expect(document.status).toMatchObject({ claims: 1, proved: 1 });
});

test("code that does not parse, or never ends, leaves the rest of the file its findings", async () => {
  const endless = "export function spin(x: number) {\n  for (;;) x += 1;\n}\n";
  const document = await scanned(`${endless}${MISROUNDED}export function broken(x: number) { return x * ; }\n`);
  expect(await document.findings()).toMatchObject([{ range: document.find(OPERATION) }]);
});
