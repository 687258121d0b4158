// No verdict outlives the files that it rests on, whatever the editor reports of them.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { DISK_CHANGES } from "../support/disk-changes";
import { callerOf, EXACT, INEXACT } from "../support/helpers";
import { type Files, writeFiles } from "../support/project";
import { sharedEditor } from "./shared-editor";

const editor = sharedEditor();
let projects = 0;

/** A folder of its own, with the caller open in it. The server is told of nothing that is written. */
function project(files: Files, caller: string) {
  const name = `project${projects++}`;
  const write = (changes: Files) => writeFiles(join(editor().folder, name), changes);
  const open = (text: string, file: string) => editor().open(text, `${name}/${file}`);
  write({ ...files, "main.ts": caller });
  return { name, write, open, document: open(caller, "main.ts") };
}

const some = (codes: string[]) => codes.length > 0;
const none = (codes: string[]) => codes.length === 0;

describe.each(DISK_CHANGES)("the helper changes, as %s", (_, specifier, before, change, verdict) => {
  test("and the editor reports only a folder", async () => {
    const { name, write, document } = project(before, callerOf(specifier));
    expect(await document.codes()).toEqual([]);
    write(change);
    editor().notify("workspace/didChangeWatchedFiles", { changes: [{ uri: editor().uriOf(name), type: 2 }] });
    expect(await document.codes(some)).toContain(verdict);
    document.close();
  });

  test("and the next edit is never shown as proved", async () => {
    const { write, document } = project(before, callerOf(specifier));
    expect(await document.codes()).toEqual([]);
    write(change);
    document.replace("scale(x);‸", " ");
    expect(await document.codes()).toContain(verdict);
    const statuses = editor().paramsOf("olver/status");
    expect(statuses.filter(({ uri, version, proved }) => uri === document.uri && version > 1 && proved)).toEqual([]);
    document.close();
  });
});

test("with no event and no edit, a verdict follows its helper there and back", async () => {
  const { write, document } = project({ "h.ts": EXACT }, callerOf("./h"));
  expect(await document.codes()).toEqual([]);
  write({ "h.ts": INEXACT });
  expect(await document.codes(some)).toEqual(["refuted"]);
  write({ "h.ts": EXACT });
  expect(await document.codes(none)).toEqual([]);
});

test("a caller that is opened again sees what changed while it was closed", async () => {
  const { write, open, document } = project({ "h.ts": EXACT }, callerOf("./h"));
  expect(await document.codes()).toEqual([]);
  document.close();
  await editor().until(() => document.published.at(-1).version === undefined);
  write({ "h.ts": INEXACT });
  expect(await open(document.text, "main.ts").codes()).toEqual(["refuted"]);
});

test("a deleted helper that is still open cannot be imported until it is back", async () => {
  const { write, open, document } = project({ "lib/h.ts": EXACT }, callerOf("./lib/h"));
  await open(EXACT, "lib/h.ts").diagnostics();
  expect(await document.codes()).toEqual([]);
  write({ lib: null });
  expect(await document.codes(some)).toContain("unproved");
  write({ "lib/h.ts": EXACT });
  expect(await document.codes(none)).toEqual([]);
});

test("a helper that was never saved can be imported", async () => {
  const { open, document } = project({}, callerOf("./h"));
  expect(await document.codes()).toContain("unproved");
  open(EXACT, "h.ts");
  expect(await document.codes(none)).toEqual([]);
});

test("a hover in a function with no annotation sees the change at once", async () => {
  const plain = 'import { scale } from "./h";\nexport const f = (x: number) => scale(x) / 2 * 1;\n';
  const { write, document } = project({ "h.ts": "export const scale = (x: number) => 4;\n" }, plain);
  expect(await document.hover("‸* 1")).toContain("value 2");
  write({ "h.ts": "export const scale = (x: number) => 6;\n" });
  expect(await document.hover("‸* 1")).toContain("value 3");
});

test("the next edit follows the project's settings", async () => {
  const source = "// @rp return <= 2u\nexport const f = (x: number) => 1 / x;\n";
  const { write, document } = project({ "package.json": '{ "olver": { "range": [1, 2] } }' }, source);
  expect(await document.codes()).toEqual([]);
  write({ "package.json": '{ "olver": { "range": [0, 2] } }' });
  document.replace("1 / x;‸", " ");
  expect(await document.codes()).toContain("nonzero");
});
