import { once } from "node:events";
import { rmSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { Editor } from "./editor";

const SOURCE = "// @pre a in [0, 1]\nexport const inverse = (a: number) => 1 / a;\n";
const [NOT_INITIALIZED, INVALID_REQUEST] = [-32002, -32600];

function spawned() {
  const editor = new Editor();
  onTestFinished(() => {
    editor.server.kill();
    editor.connection.dispose();
    rmSync(editor.folder, { recursive: true });
  });
  const ask = (method: string, params = {}) => editor.connection.sendRequest(method, params);
  return { editor, ask, initialize: () => ask("initialize", { processId: null, capabilities: {} }) };
}

test("before initialize and after shutdown, requests are errors and notifications are dropped", async () => {
  const { editor, ask, initialize } = spawned();
  const early = editor.open(SOURCE);
  for (const method of ["textDocument/codeLens", "shutdown", "unknown"]) {
    await expect(early.request(method)).rejects.toMatchObject({ code: NOT_INITIALIZED });
  }
  await initialize();
  await expect(initialize()).rejects.toMatchObject({ code: INVALID_REQUEST });
  const document = editor.open(SOURCE);
  expect(await document.codes()).toEqual(["nonzero"]);
  expect(await early.request("textDocument/codeLens")).toBeNull();

  await editor.connection.sendRequest("shutdown");
  const heard = editor.received.length;
  document.close();
  for (const method of ["textDocument/codeLens", "shutdown", "initialize"]) {
    await expect(ask(method)).rejects.toMatchObject({ code: INVALID_REQUEST });
  }
  editor.notify("exit");
  expect(await once(editor.server, "exit")).toEqual([0, null]);
  expect(editor.received.slice(heard)).toEqual([]);
  expect(early.published).toEqual([]);
});

test("exit with no shutdown ends the server with status 1, even before initialize", async () => {
  const { editor } = spawned();
  editor.notify("exit");
  expect(await once(editor.server, "exit")).toEqual([1, null]);
});

test("the server ends when the editor closes its input", async () => {
  const { editor, initialize } = spawned();
  await initialize();
  await editor.open(SOURCE).diagnostics();
  editor.server.stdin.end();
  expect(await once(editor.server, "exit")).toEqual([1, null]);
});
