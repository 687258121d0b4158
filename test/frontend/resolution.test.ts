// Which file an import reads, where there is a choice. The one that runs gives 7, and every other gives 1.
import { expect, test } from "vitest";
import { type Files, Project } from "../support/project";

const RUNS = "export function g() { return 7; }";
const DECOY = "export function g() { return 1; }";
const REQUIRED = "exports.g = () => 7;";
const DECLARED = "export declare function g(): number;";
const json = JSON.stringify;

const USE = "// @ap return <= 0\nfunction f() { return g(); }";
const importing = (specifier: string) => `import { g } from "${specifier}";\n${USE}`;
const requiring = (specifier: string) => `const { g } = require("${specifier}");\n${USE}`;

/** What is reported of `f` in the first of the files. */
function reportOf(files: Files) {
  const report = new Project(files).json("check", Object.keys(files)[0]);
  const [{ functions, diagnostics }] = report.files;
  const [result] = functions.find(({ name }: { name: string }) => name === "f").results;
  return { range: result?.range, messages: diagnostics.map(({ message }: { message: string }) => message).join("\n") };
}

const library = (exports: unknown): Files => ({
  "node_modules/lib/package.json": json({ name: "lib", exports }),
  "node_modules/lib/runs.mjs": RUNS,
  "node_modules/lib/runs.cjs": REQUIRED,
  "node_modules/lib/decoy.mjs": DECOY,
});

const WORKSPACE: Files = {
  "app/main.ts": importing("lib"),
  "app/tsconfig.json": json({ references: [{ path: "../lib" }] }),
  "node_modules/lib": { link: "../lib" },
  "lib/package.json": json({ name: "lib", main: "dist/index.js", types: "dist/index.d.ts" }),
  "lib/tsconfig.json": json({ compilerOptions: { composite: true, rootDir: "src", outDir: "dist" } }),
  "lib/src/index.ts": RUNS,
};

const aliasing = (folder: string, target: string) =>
  json({ compilerOptions: { paths: { "@/*": [`./${target}/*`] } }, include: [folder] });

test.each<[string, Files]>([
  ["a node condition", { "main.ts": importing("lib"), ...library({ node: "./runs.mjs", default: "./decoy.mjs" }) }],
  [
    "a require condition",
    { "main.cjs": requiring("lib"), ...library({ import: "./decoy.mjs", require: "./runs.cjs" }) },
  ],
  [
    "a require condition, for TypeScript that compiles to CommonJS",
    {
      "main.ts": importing("lib"),
      "tsconfig.json": json({ compilerOptions: { module: "commonjs" } }),
      ...library({ import: "./decoy.mjs", require: "./runs.cjs" }),
    },
  ],
  [
    "a condition in imports",
    {
      "main.js": importing("#lib"),
      "package.json": json({ type: "module", imports: { "#lib": { node: "./runs.js", default: "./decoy.js" } } }),
      "runs.js": RUNS,
      "decoy.js": DECOY,
    },
  ],
  ["JavaScript beside TypeScript, from JavaScript", { "main.js": importing("./h.js"), "h.js": RUNS, "h.ts": DECOY }],
  ["TypeScript beside JavaScript, from TypeScript", { "main.ts": importing("./h.js"), "h.js": DECOY, "h.ts": RUNS }],
  [
    "the paths of the project that includes the file",
    {
      "web/main.ts": importing("@/h"),
      "tsconfig.json": json({ files: [], references: [{ path: "./a.json" }, { path: "./b.json" }] }),
      "a.json": aliasing("api", "api"),
      "b.json": aliasing("web", "web"),
      "api/h.ts": DECOY,
      "web/h.ts": RUNS,
    },
  ],
  [
    "a reference into a subfolder",
    {
      "web/main.ts": importing("@/h"),
      "tsconfig.json": json({ files: [], references: [{ path: "./config/web.json" }] }),
      "config/web.json": aliasing("../web", "../web"),
      "web/h.ts": RUNS,
    },
  ],
  ["an unbuilt workspace package", WORKSPACE],
  [
    "a workspace package with stale output",
    { ...WORKSPACE, "lib/dist/index.js": DECOY, "lib/dist/index.d.ts": DECLARED },
  ],
  [
    "a package whose types are in @types",
    {
      "main.ts": importing("lib"),
      "node_modules/lib/index.js": REQUIRED,
      "node_modules/@types/lib/index.d.ts": DECLARED,
    },
  ],
  [
    "a package whose types are in another folder",
    {
      "main.ts": importing("lib"),
      "node_modules/lib/package.json": json({ main: "lib/index.js", types: "types/index.d.ts" }),
      "node_modules/lib/lib/index.js": REQUIRED,
      "node_modules/lib/types/index.d.ts": DECLARED,
    },
  ],
  [
    "a package whose typesVersions lead to other code",
    {
      "main.ts": importing("lib/sub"),
      "node_modules/lib/package.json": json({ typesVersions: { "*": { "*": ["types/*"] } } }),
      "node_modules/lib/sub.js": REQUIRED,
      "node_modules/lib/types/sub.js": DECOY,
    },
  ],
  [
    "a types condition that names code",
    { "main.ts": importing("lib"), ...library({ types: "./decoy.mjs", default: "./runs.mjs" }) },
  ],
  [
    "a node-addons condition",
    { "main.ts": importing("lib"), ...library({ "node-addons": "./runs.mjs", default: "./decoy.mjs" }) },
  ],
  [
    "an import in a file that is a link",
    {
      "main.js": importing("./h.js"),
      "h.js": { link: "lib/h.js" },
      "lib/h.js": 'export * from "./k.js";',
      "lib/k.js": RUNS,
      "k.js": DECOY,
    },
  ],
  [
    "JSON before a folder",
    {
      "main.cjs": `const h = require("./h");\nconst g = () => h.k;\n${USE}`,
      "h.json": '{"k": 7}',
      "h/index.js": "exports.k = 1;",
    },
  ],
  [
    "a folder before JSX, which Node does not load",
    { "main.cjs": requiring("./h"), "h.jsx": DECOY, "h/index.js": REQUIRED },
  ],
  [
    "a package whose name starts with a dot",
    { "main.cjs": requiring(".lib"), ".lib.js": DECOY, "node_modules/.lib/index.js": REQUIRED },
  ],
  ["a specifier that is a URL", { "main.mjs": importing("./a%20b.mjs"), "a b.mjs": RUNS, "a%20b.mjs": DECOY }],
  [
    "a package's own import, whatever the project's paths",
    {
      "main.ts": importing("lib"),
      "tsconfig.json": json({ compilerOptions: { paths: { inner: ["./decoy.js"] } } }),
      "decoy.js": DECOY,
      "node_modules/lib/index.js": 'export * from "inner";',
      "node_modules/inner/index.js": RUNS,
    },
  ],
  [
    "a default export that every loader agrees on",
    {
      "main.ts": `import lib from "./h.js";\nconst g = () => lib.g();\n${USE}`,
      "h.js": "function g() { return 7; }\nexports.g = g;\nexports.default = { g };",
    },
  ],
  [
    "JSON",
    {
      "main.ts": `import data from "./d.json";\nconst g = () => data.rates[1];\n${USE}`,
      "d.json": '{"rates": [1, 7]}',
    },
  ],
  [
    "exports that a wrapper is handed",
    {
      "main.cjs": requiring("./h.js"),
      "h.js": `(function (root, make) {
        typeof exports === "object" ? make(exports) : make((root.h = {}));
      })(this, function (out) { out.g = function () { return 7; }; });`,
    },
  ],
])("reads the file that runs: %s", (_, files) => {
  expect(reportOf(files)).toEqual({ range: [7, 7], messages: "" });
});

test.each<[string, Files, RegExp]>([
  [
    "a bundler may load either of two files",
    {
      "main.ts": importing("lib"),
      "tsconfig.json": json({ compilerOptions: { module: "esnext", moduleResolution: "bundler" } }),
      ...library({ node: "./runs.mjs", default: "./decoy.mjs" }),
    },
    /may load `runs\.mjs` or `decoy\.mjs`/,
  ],
  [
    "versions of Node differ",
    { "main.ts": importing("lib"), ...library({ "module-sync": "./runs.mjs", default: "./decoy.mjs" }) },
    /may load/,
  ],
  [
    "a package has the name of one of Node's",
    { "main.js": importing("util"), "node_modules/util/index.js": DECOY },
    /a module of Node's own/,
  ],
  [
    "JavaScript may be run without the compiler's options",
    {
      "main.mjs": importing("lib"),
      "jsconfig.json": json({ compilerOptions: { baseUrl: "src" } }),
      "src/lib.js": DECOY,
      ...library("./runs.mjs"),
    },
    /may load `lib\.js` or `runs\.mjs`/,
  ],
  [
    "loaders differ on the default export of compiled code",
    {
      "main.mjs": `import lib from "./h.cjs";\nconst g = () => lib.g();\n${USE}`,
      "h.cjs": `Object.defineProperty(exports, "__esModule", { value: true });\n${REQUIRED}\nexports.default = { g: () => 1 };`,
    },
    /different things for the default export/,
  ],
  [
    "a default export that is taken apart",
    {
      "main.mjs": `import lib from "./h.cjs";\nconst { g } = lib;\n${USE}`,
      "h.cjs": `${REQUIRED}\nexports.default = { g: () => 1 };`,
    },
    /different things for the default export/,
  ],
  ["the package is missing", { "main.ts": importing("lib") }, /no file or package `lib` was found/],
  [
    "there are only types",
    { "main.ts": importing("lib"), "node_modules/@types/lib/index.d.ts": DECLARED },
    /only its declaration was found/,
  ],
])("says why an import is not followed: %s", (_, files, reason) => {
  expect(reportOf(files).messages).toMatch(reason);
});
