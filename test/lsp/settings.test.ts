import { expect, test } from "vitest";
import { Editor } from "./editor";
import { lines, sharedEditor } from "./shared-editor";

const editor = sharedEditor();

const INVERSE = lines(
  "// @pre x in [0, 2]",
  "export function inverse(x: number): number {",
  "  const third = x / 3;",
  "  return 1 / third;",
  "}",
);
const GROWTH = lines("// @pre x in [1, 2]", "// @rp return <= 6u", "export const growth = (x: number) => Math.exp(x);");
const some = (codes: string[]) => codes.length > 0;
const none = (codes: string[]) => codes.length === 0;

function configure(settingsFor: (uri: string) => unknown): void {
  editor().settingsFor = settingsFor;
  editor().notify("workspace/didChangeConfiguration", { settings: null });
}

test("hints, lenses and severities change without a restart", async () => {
  const document = editor().open(INVERSE);
  expect(await document.hints()).not.toEqual([]);
  expect(await document.lenses()).not.toEqual([]);

  const refreshes = editor().paramsOf("workspace/inlayHint/refresh").length;
  configure(() => ({ inlayHints: false, codeLens: false, severities: { nonzero: "hint" } }));
  await editor().until(() => editor().paramsOf("workspace/inlayHint/refresh").length > refreshes);
  await editor().until(() => document.published.at(-1).diagnostics[0]?.severity === 4);
  expect(await document.hints()).toEqual([]);
  expect(await document.lenses()).toEqual([]);

  configure(() => ({ severities: { nonzero: "off" } }));
  expect(await document.codes(none)).toEqual([]);
  expect(await document.actions("1 / third")).toEqual([]);
});

test("each folder of a workspace has its own settings", async () => {
  configure((uri) => (uri.includes("/sloppy/") ? { mathUlps: 100 } : {}));
  expect(await editor().open(GROWTH, "careful/growth.ts").codes()).toEqual([]);
  expect(await editor().open(GROWTH, "sloppy/growth.ts").codes()).toContain("unproved");
});

test("a project's package.json takes precedence, and is followed as it changes", async () => {
  configure(() => ({ mathUlps: 1 }));
  const document = editor().open(GROWTH, "project/growth.ts");
  expect(await document.codes()).toEqual([]);
  editor().write("project/package.json", '{ "olver": { "mathUlps": 100 } }');
  expect(await document.codes(some)).toContain("unproved");
  editor().write("project/package.json", '{ "olver": { "mathUlps": 100, "exclude": ["growth.ts"] } }');
  expect(await document.codes(none)).toEqual([]);
});

test("a bad setting is named once, and the default stands", async () => {
  configure(() => ({ mathUlps: "many", severities: { nonzero: "loud" } }));
  editor().write("broken/package.json", '{ "olver": { "mathUlp": 3 } }');
  const document = editor().open(INVERSE, "broken/inverse.ts");
  document.replace("x / 3", "x / 7");
  expect(await document.diagnostics()).toMatchObject([{ code: "nonzero", severity: 2 }]);

  const warnings = () => editor().paramsOf("window/showMessage");
  await editor().until(() => warnings().length >= 3);
  expect(
    warnings()
      .map(({ message }) => message)
      .sort(),
  ).toEqual([
    expect.stringMatching(/package\.json: .*Did you mean "mathUlps"/),
    expect.stringMatching(/olver\.severities, "nonzero" must be one of/),
    expect.stringMatching(/olver\.mathUlps must be a number/),
  ]);
});

test("an editor with no optional abilities pushes its settings, and gets plain labels and words", async () => {
  const bare = await Editor.start({ capabilities: {}, options: { settings: { severities: { nonzero: "error" } } } });
  const document = bare.open(INVERSE);
  expect(await document.diagnostics()).toMatchObject([{ code: "nonzero", severity: 1 }]);
  expect((await document.lenses())[0].command).toBe("");
  expect((await document.completions("@‸pre"))[0].textEdit.newText).toBe("@rp");

  bare.notify("workspace/didChangeConfiguration", { settings: { olver: { severities: { nonzero: "off" } } } });
  expect(await document.codes(none)).toEqual([]);
  expect(await bare.stop()).toBe(0);
});
