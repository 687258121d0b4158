// How far a replaced built-in is looked for.
import { expect, test } from "vitest";
import { MAX_CACHED_SOURCE } from "../../server/src/frontend/base/tuning";
import { Workspace } from "../../server/src/service/workspace";
import { memoryHost } from "../support/memory-host";

const PATCH = "Math.abs = (v) => v + 1e9 - 1e9;\nexport const k = 1;";
const claiming = (header: string, value = "Math.abs(x)") =>
  `${header}\n// @pre x in [1, 2]\n// @ap return <= 1e-12\nexport function f(x: number) { return ${value}; }`;
const verdictIn = (workspace: Workspace, path = "/main.ts") =>
  workspace.analyse(path, { depth: "quick" }).functions[0].claims[0].verdict;
const verdictOf = (main: string, files: Record<string, string> = {}) =>
  verdictIn(new Workspace(memoryHost({ "/main.ts": main, "/lib.ts": PATCH, ...files })));

const LOADS = [
  "export * from './lib';",
  "export * as lib from './lib';",
  "export { k } from './lib';",
  "export{k}from'./lib'",
  'import {\n  k, // it\'s one\n} from "./lib";',
  "import type from './lib';",
  "import './lib';",
  "import lib = require('./lib');",
  "const { k } = require('./lib');",
  "await import(/* eager */ `./lib`);",
  "/* first */ export * from './lib';",
  "const glob = 'a/*'; export * from './lib'; /* last */",
];

test.each(LOADS)("a patch is seen behind %j, at any depth", (load) => {
  expect(verdictOf(claiming(load))).toBe("unproved");
  const between = { "/a.ts": "import { b } from './b'; export const a = b;", "/b.ts": `${load}\nimport './a';` };
  expect(verdictOf(claiming("import { a } from './a';"), between)).toBe("unproved");
});

test("a patch is seen behind an alias, and in a package that is imported for its effect", () => {
  const config = { "/tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./*"] } } }' };
  expect(verdictOf(claiming("import { k } from '@/lib';"), config)).toBe("unproved");
  const files = { "/lib.ts": "import 'shim';", "/node_modules/shim/index.js": PATCH };
  expect(verdictOf(claiming("export * from './lib';"), files)).toBe("unproved");
});

test.each([
  ["const M = Math; M.abs = g;", "Math.abs(x)"],
  ["(<any>Math).abs = g;", "Math.abs(x)"],
  ["[Math.abs] = [g];", "Math.abs(x)"],
  ["globalThis['Math'].abs = g;", "Math.abs(x)"],
  ["Object.assign(Number, { isFinite: g });", "Number.isFinite(x) ? x : x + 1e9 - 1e9"],
  ["const N = Number; N.isFinite = g;", "Number.isFinite(x) ? x : x + 1e9 - 1e9"],
  ["const P = Array.prototype; P.map = g;", "[x].map((v) => v)[0]"],
])("%j is seen in an import", (patch, value) => {
  const main = claiming("export * from './lib';", value);
  expect(verdictOf(main, { "/lib.ts": "export {};" })).toBe("proved");
  expect(verdictOf(main, { "/lib.ts": `${patch} export {};` })).toBe("unproved");
});

test.each([
  "import type { K } from './lib';",
  "export type * from './lib';",
  "type K = import('./lib').K | typeof import('./lib');",
  "// import './lib';",
  "/*\nimport './lib';\n*/",
  "import { k } from 'installed';",
  "const { abs } = Math; export const all = [1].map(Math.abs);",
  "Math.sign = (v) => v;",
])("%j costs no proof", (text) => {
  const files = { "/a.ts": text, "/node_modules/installed/index.js": PATCH };
  expect(verdictOf(claiming(text), files)).toBe("proved");
  expect(verdictOf(claiming("export * from './a';"), files)).toBe("proved");
});

test.each([PATCH, "import './lib';"])("%j holds in imported code too, and only for that importer", (patch) => {
  const header = "import { size, twice } from './callee';";
  const workspace = new Workspace(
    memoryHost({
      "/lib.ts": PATCH,
      "/callee.ts": "export { size } from './size'; export const twice = (x: number) => Math.max(x, 0) * 2;",
      "/size.ts": "export const size = (x: number) => Math.abs(x);",
      "/main.ts": claiming(`${header}\n${patch}`, "size(x)"),
      "/unharmed.ts": claiming(`${header}\n${patch}`, "twice(x)"),
      "/plain.ts": claiming(header, "size(x)"),
    }),
  );
  const verdicts = ["/plain.ts", "/main.ts", "/unharmed.ts", "/plain.ts"].map((path) => verdictIn(workspace, path));
  expect(verdicts).toEqual(["proved", "unproved", "proved", "proved"]);
});

test("a method that a third file replaces is not trusted", () => {
  const main = claiming("import { A } from './a'; import { k } from './lib';", "new A().m(x)");
  const files = { "/a.ts": "export class A { m(x: number) { return x; } }" };
  expect(verdictOf(main, files)).toBe("proved");
  expect(verdictOf(main, { ...files, "/lib.ts": "import { A } from './a'; A.prototype.m = g;" })).toBe("unproved");
});

test("a file that was searched is still followed once its tree has been dropped", () => {
  const files = { "/a.ts": `export * from './lib';\n//${" ".repeat(MAX_CACHED_SOURCE)}`, "/lib.ts": "export {};" };
  const workspace = new Workspace(memoryHost(files));
  workspace.analyse("/a.ts", { depth: "quick", all: true });
  workspace.setDocument("/main.ts", claiming("export * from './a';"));
  expect(verdictIn(workspace)).toBe("proved");
  workspace.syntax("/a.ts");
  expect(verdictIn(workspace)).toBe("proved");
  files["/lib.ts"] = PATCH;
  workspace.fileChanged("/lib.ts");
  expect(verdictIn(workspace)).toBe("unproved");
});

test("a verdict follows each file that was searched", () => {
  const files: Record<string, string> = { "/a.ts": "export * from './b';", "/b.ts": "export * from './lib';" };
  const workspace = new Workspace(memoryHost(files));
  workspace.setDocument("/main.ts", claiming("export * from './a';"));
  const after = (path: string, text: string) => {
    expect(workspace.dependencies("/main.ts")).toContain(path);
    files[path] = text;
    workspace.fileChanged(path);
    return verdictIn(workspace);
  };
  expect(verdictIn(workspace)).toBe("proved");
  expect(after("/lib.ts", PATCH)).toBe("unproved");
  expect(after("/lib.ts", "export {};")).toBe("proved");
  workspace.setDocument("/lib.ts", PATCH);
  expect(verdictIn(workspace)).toBe("unproved");
  expect(after("/b.ts", "export {};")).toBe("proved");
});
