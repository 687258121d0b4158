import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { COMMAND, type Document } from "./editor";
import { lines, sharedEditor } from "./shared-editor";

const editor = sharedEditor();

const HELPER = lines("// @pre b != 0", "export const ratio = (a: number, b: number) => a / b;");
const MAIN = lines(
  'import { ratio } from "./helper";',
  "const SCALE = 0.1;",
  "// @pre x in [1e-9, 1]",
  "// @rp return <= 4u",
  "export function gap(x: number): number {",
  "  const grown = Math.exp(x) - 1; // @ap 1e-15",
  "  return ratio(grown, SCALE);",
  "}",
  "/**",
  " * @pre xs > 0",
  " * @rp return <= (xs.length + 1) * u",
  " */",
  "export function mean(xs: number[]): number {",
  "  let total = 0;",
  "  for (const x of xs) total += x;",
  "  // olver-ignore nonzero -- never empty",
  "  return total / xs.length;",
  "}",
  "// @pre x in [0, 2]",
  "export const root = (x: number) => Math.sqrt(gap(x) - 1);",
);
const TYPED = [
  "",
  "",
  " ",
  "\n",
  "\r\n",
  "0",
  "1",
  "-",
  "* x",
  "/",
  "(",
  ")",
  "{",
  "}",
  "//",
  "/*",
  "`",
  "😀",
  "@rp ",
  "u",
];

const edit = fc.record({
  inHelper: fc.integer({ min: 0, max: 4 }).map((n) => n === 0),
  place: fc.noBias(fc.nat(9999)),
  removed: fc.nat(3),
  typed: fc.constantFrom(...TYPED),
  /** Whether to take it back, after the server has begun on it or finished. */
  undo: fc.constantFrom("never", "at once", "once settled"),
});

/** Asks for everything at once, as an editor does. A later edit may overtake a request, but nothing else may fail. */
function askEverything(document: Document, position): Promise<unknown>[] {
  const range = { start: position, end: position };
  return ["hover", "completion", "codeAction", "codeLens", "inlayHint"].map((method) =>
    document
      .request(`textDocument/${method}`, { position, range, context: { diagnostics: [] } })
      .catch((error) => expect(error).toMatchObject({ code: -32801 })),
  );
}

function checked(name: string) {
  const { stdout } = spawnSync(process.execPath, [COMMAND, "check", name, "--format", "json"], {
    cwd: editor().folder,
  });
  const diagnostics = JSON.parse(String(stdout)).files.flatMap((file) => file.diagnostics);
  return diagnostics.map((found) => [
    found.code,
    found.message,
    found.line,
    found.column,
    found.endLine,
    found.endColumn,
  ]);
}

test.each([1, 2, 3, 4])("random edits end in the diagnostics of olver check (seed %i)", async (seed) => {
  const [main, helper] = [editor().open(MAIN, `${seed}/main.ts`), editor().open(HELPER, `${seed}/helper.ts`)];
  const requests = [];
  for (const { inHelper, place, removed, typed, undo } of fc.sample(edit, { seed, numRuns: 30 })) {
    const document = inHelper ? helper : main;
    const before = document.text;
    const offset = Math.floor((place / 10000) * before.length);
    const range = { start: document.content.positionAt(offset), end: document.content.positionAt(offset + removed) };
    document.change([{ range, text: typed }]);
    requests.push(...askEverything(document, range.start));
    if (undo === "once settled") await document.diagnostics();
    if (undo !== "never" || !document.text.isWellFormed()) document.change([{ text: before }]);
  }
  await Promise.all([...requests, helper.diagnostics(), main.diagnostics()]);

  const shown = (await main.diagnostics()).map(({ code, message, range: { start, end } }) => [
    code,
    message,
    ...[start.line, start.character, end.line, end.character].map((index) => index + 1),
  ]);
  main.close();
  helper.close();
  editor().write(`${seed}/main.ts`, main.text);
  editor().write(`${seed}/helper.ts`, helper.text);
  expect(shown).toEqual(checked(`${seed}/main.ts`));
});
