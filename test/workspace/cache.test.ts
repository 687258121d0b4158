// A workspace that has seen edits must answer as a new one does.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Workspace } from "../../server/src/service/workspace";
import { memoryHost } from "../support/memory-host";
import { open, OPTIONS } from "./edited";

const claiming = (name: string, value: string, type = "number") =>
  `// @pre x in [1, 2]\n// @rp return <= 3u\nexport function ${name}(x: ${type}) {\n  return ${value};\n}`;

/** Each place in the file holds one of its variants. */
const PLACES = [
  ["", "// A comment that moves everything.\n\n", "const Math = { sqrt: (x: number) => x * 0.1 };"],
  ["import { imported, SHARED, Far } from './lib';", "import { other as imported, SHARED, Far } from './lib';"],
  ["let K = 2;", "let K = 0.1;", "let K = 2; // @rp 0"],
  ["const TABLE = [2, 4];", "const TABLE = [0.3, 4];"],
  ["type T = number;", "type T = string;"],
  ["enum E { A = 2 }", "enum E { A = 0.7 }"],
  [
    "function helper(x: number) { return x * K; }",
    "function helper(x: number) { return x + ; }",
    "// @pre x > 5\nfunction helper(x: number) { return x; }",
  ],
  [
    "class C { static s = 2; m(x: number) { return x * C.s; } }",
    "class C { static s = 0.9; m(x: number) { return x * C.s; } }",
  ],
  [
    "function P() {}\nP.prototype.m = function (x) { return x; };",
    "function P() {}\nP.prototype.m = function (x) { return x / 3; };",
  ],
  [claiming("viaHelper", "helper(x)"), `${claiming("viaHelper", "helper(x)")} // @ap 0`],
  [claiming("viaTable", "x * TABLE[0] * E.A")],
  [claiming("viaMath", "Math.sqrt(x)", "T"), claiming("viaMath", "1 / (x - 1.5)", "T")],
  [claiming("viaClass", "new C().m(x)")],
  ["// @rp return <= u\nconst viaInstance = (c: C) => c.m(3);"],
  [claiming("viaPrototype", "new P().m(x)")],
  [claiming("viaImport", "imported(x) * SHARED[0] * Far.k")],
  [
    "",
    "// @rp K <= 0",
    "class D extends C { m() { return 0.1; } }",
    ...[
      "K = 3",
      "TABLE[0] = 3",
      "Math.sqrt = Math.cbrt",
      "C.s = 3",
      "C.prototype.m = null",
      "P.prototype.m = null",
      "SHARED[0] = 3",
      "Far.k = 3",
      "E.A = 3",
      "imported(TABLE)",
      "eval('')",
    ].map((statement) => `function meddle() { ${statement}; }`),
  ],
];
const LIBRARIES = ["x * 2", "x * 0.1"].map(
  (value) =>
    `export const imported = (x) => ${value}, other = (x) => x / 3, SHARED = [2]; export class Far { static k = 2; }`,
);

test("after any edits", () => {
  const edit = fc.tuple(fc.oneof(fc.nat(PLACES.length), fc.constant(PLACES.length - 1)), fc.nat(100));
  const property = fc.property(fc.array(edit, { minLength: 8, maxLength: 8 }), (edits) => {
    const opened = open(PLACES, LIBRARIES);
    for (const [place, variant] of edits) opened.edit(place, variant);
  });
  fc.assert(property, { seed: 3, numRuns: 40 });
});

const analysedAfresh = (workspace: Workspace) =>
  [...workspace.analyseSteps("/main.ts", OPTIONS)].map(({ name }) => name);

test("an edit costs the functions that depend on it", () => {
  const workspace = new Workspace(memoryHost({ "/lib.ts": LIBRARIES[0] }));
  const text = PLACES.map(([first]) => first).join("\n");
  const after = (edited: string) => (workspace.setDocument("/main.ts", edited), analysedAfresh(workspace));
  expect(after(text)).toHaveLength(7);
  expect(after(`\n${text}`.replace("\n\nimport", "\n\n\nimport"))).toEqual(["viaImport"]);
  expect(after(text.replace("x * K", "K * x"))).toEqual(["viaHelper"]);
  expect(after(text.replace("Math.sqrt(x)", "Math.cbrt(x) * 1"))).toEqual(["viaMath"]);
  expect(after(text)).toEqual([]);
});

test("a caller follows its callee, saved or not, made or deleted", () => {
  const files: Record<string, string> = {};
  const workspace = new Workspace(memoryHost(files));
  workspace.setDocument("/main.ts", `import { g } from "@/lib";\n${claiming("f", "g(x)")}`);
  const verdict = () => workspace.analyse("/main.ts", OPTIONS).functions[0].claims[0].verdict;
  const change = (path: string, text?: string) => {
    expect(workspace.dependencies("/main.ts")).toContain(path);
    if (text === undefined) delete files[path];
    else files[path] = text;
    workspace.fileChanged(path);
    return verdict();
  };
  expect(verdict()).toBe("unproved");
  expect(change("/tsconfig.json", '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }')).toBe("unproved");
  expect(change("/src/lib.ts", "export const g = (x: number) => x * x;")).toBe("proved");
  workspace.setDocument("/src/lib.ts", "export const g = (x: number) => x + 1e9 - 1e9;");
  expect(verdict()).toBe("unproved");
  workspace.setDocument("/src/lib.ts", undefined);
  expect(verdict()).toBe("proved");
  expect(change("/src/lib.ts")).toBe("unproved");
});

/** Code, a factor that it makes a power of two, and an edit to one file after which that is no longer so. */
test.each([
  ["const T = [];\nfor (let i = 0; i < 2; i++) T.push(i + 1);", "T[1]", "main", "i + 1", "i + 0.1"],
  ["const N = {};\n(function (n) { n.k = 2; })(N);", "N.k", "main", "n.k = 2", "n.k = 0.1"],
  [
    "const T = { a: { k: 2 } };\nconst alias = T.a;\nexport const later = () => 0;",
    "T.a.k",
    "main",
    "=> 0",
    "=> alias.k++",
  ],
  ["const get = (() => { let k = 1; k++; return () => k; })();", "get()", "main", "k++", "k /= 3"],
  ["import { config } from './config';", "config.k", "config", "k: 2", "k: 0.1"],
  ["import './setup';\nimport { config } from './config';", "config.k", "setup", "void config", "config.k = 0.1"],
  ["import './setup';\nimport { K } from './derived';", "K", "setup", "void config", "config.k = 0.1"],
  ["import { config } from './config';\nconfig.other = 1;", "config.k", "main", "other = 1", "k = 0.1"],
])("an edit to module state is seen: %s %s", (header, factor, file, before, after) => {
  const files: Record<string, string> = {
    "/main.ts": `${header}\n// @pre x in [1, 2]\n// @rp return <= 0\nexport function f(x: number) { return x * ${factor}; }`,
    "/config.ts": "export const config = { k: 2 };",
    "/derived.ts": "import { config } from './config'; export const K = config.k;",
    "/setup.ts": "import { config } from './config'; void config;",
  };
  const workspace = new Workspace(memoryHost(files));
  const verdict = () => workspace.analyse("/main.ts", OPTIONS).functions.at(-1)!.claims[0].verdict;
  expect(verdict()).toBe("proved");
  files[`/${file}.ts`] = files[`/${file}.ts`].replace(before, after);
  workspace.fileChanged(`/${file}.ts`);
  expect(verdict()).not.toBe("proved");
});
