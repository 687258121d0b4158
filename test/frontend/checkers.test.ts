// Which edits leave a file its checker.
import { expect, test } from "vitest";
import { ModuleGraph } from "../../server/src/frontend/graph";
import { typesFor } from "../../server/src/frontend/shapes/checkers";
import { memoryHost } from "../support/memory-host";

const MAIN = `import type { Part } from "./lib";
export interface Size { k: number }
export function f(part: Part): number { return 1; }`;
const LIBRARIES = {
  "no cycle": "export interface Part { size: number }",
  "a cycle": 'import type { Size } from "./main";\nexport interface Part { size: Size }',
};

function opened(library: string) {
  const files = { "/main.ts": MAIN, "/lib.ts": library };
  const graph = new ModuleGraph(memoryHost(files));
  const types = () => {
    const module = graph.module("/main.ts");
    return typesFor(module, module.scopes.functions[0].parameters[0].type);
  };
  const after = (path: string, before: string, text: string) => {
    files[path] = files[path].replace(before, text);
    graph.forget(path);
    return types();
  };
  return { graph, first: types(), after };
}

test.each(Object.entries(LIBRARIES))("with %s, an edit to a body keeps it, with today's modules", (_, library) => {
  const { graph, first, after } = opened(library);
  const { checker, sources } = after("/main.ts", "return 1", "return 2");
  expect(checker === first.checker).toBe(true);
  expect(sources.modules.get("/lib.ts") === graph.module("/lib.ts")).toBe(true);
});

test.each(Object.entries(LIBRARIES))("with %s, an edit to a type in either file replaces it", (_, library) => {
  const { first, after } = opened(library);
  const second = after("/main.ts", "k: number", "k: string");
  expect(second.checker === first.checker).toBe(false);
  expect(after("/lib.ts", "size", "width").checker === second.checker).toBe(false);
});

test("one that ran out of stack is not kept", () => {
  const { first, after } = opened(LIBRARIES["no cycle"]);
  first.program.isSpoilt = true;
  expect(after("/main.ts", "return 1", "return 2").checker === first.checker).toBe(false);
});
