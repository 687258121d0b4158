import { expect, test } from "vitest";
import { interpret } from "./interpret";

const G = "export function g() { return 7; }";
const NAMED = "import { g } from './lib'; const h = g;";
const ALIASED = "import { g as h } from '@/lib';";
const PATHS = '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }';

/** What `h()` gives, after `header`. Paths are below /p. */
function resultOf(header: string, files: Record<string, string>, name = "main.ts") {
  const placed = Object.fromEntries(Object.entries(files).map(([path, text]) => [`/p/${path}`, text]));
  const { ending, result } = interpret(`${header}\nfunction f() { return h(); }`, {
    path: `/p/${name}`,
    files: placed,
  });
  return ending === "returned" ? result : ending === "threw" ? ending : "unknown";
}

test.each<[string, string, Record<string, string>, string?]>([
  ["a name", NAMED, { "lib.ts": G }],
  ["an index file", NAMED, { "lib/index.tsx": G }],
  ["a .js specifier", "import { g as h } from './lib.js';", { "lib.ts": G }],
  ["an .mjs specifier", "import { g as h } from './lib.mjs';", { "lib.mts": G }],
  ["spaces and accents", "import { g as h } from './mes données/é';", { "mes données/é.js": G }],
  ["a default", "import h from './lib';", { "lib.ts": "export default function () { return 7; }" }],
  ["a default by name", "import h from './lib';", { "lib.js": "const g = () => 7; export default g;" }],
  ["a namespace", "import * as m from './lib'; const h = () => m.g();", { "lib.ts": G }],
  [
    "re-exports",
    NAMED,
    {
      "lib.ts": "export * from './a';",
      "a.ts": "export { k as g } from './b'; export * from './lib';",
      "b.ts": "const j = () => 7; export { j as k };",
    },
  ],
  [
    "a re-exported namespace",
    "import { m } from './a'; const { g: h } = m;",
    { "a.ts": "export * as m from './lib';", "lib.ts": G },
  ],
  ["an own export over a star", NAMED, { "lib.ts": `export * from './a'; ${G}`, "a.ts": "export const g = () => 1;" }],
  ["a circle", `${NAMED} export const K = 7;`, { "lib.ts": "import { K } from './main'; export const g = () => K;" }],
  ["tsconfig paths", ALIASED, { "tsconfig.json": PATHS, "src/lib.ts": G }],
  ["jsconfig paths", ALIASED, { "jsconfig.json": PATHS, "src/lib.js": G }, "deep/main.js"],
  [
    "extended paths",
    ALIASED,
    { "tsconfig.json": '{ "extends": "./base.json", /* note */ }', "base.json": PATHS, "src/lib.ts": G },
  ],
  [
    "referenced paths",
    ALIASED,
    {
      "tsconfig.json": '{ "references": [{ "path": "./tsconfig.app.json" }] }',
      "tsconfig.app.json": PATHS,
      "src/lib.ts": G,
    },
  ],
  [
    "baseUrl",
    "import { g as h } from 'lib';",
    { "tsconfig.json": '{ "compilerOptions": { "baseUrl": "src" } }', "src/lib.ts": G },
  ],
  ["a broken tsconfig", NAMED, { "tsconfig.json": '{ "compilerOptions": [ 1, "extends', "lib.ts": G }],
  ["a tsconfig that extends itself", NAMED, { "tsconfig.json": '{ "extends": "./tsconfig.json" }', "lib.ts": G }],
  [
    "package imports",
    "import { g as h } from '#lib';",
    { "package.json": '{ "imports": { "#lib": "./src/lib.js" } }', "src/lib.js": G },
  ],
  [
    "a package",
    "import { g as h } from 'lib';",
    { "node_modules/lib/index.d.ts": "export function g(): number;", "node_modules/lib/index.js": G },
  ],
  ["require", "const { g: h } = require('./lib');", { "lib.js": "exports.g = () => 7;" }, "main.cjs"],
  [
    "a whole export",
    "const h = require('./lib');",
    { "lib.js": "module.exports = function () { return 7; };" },
    "main.js",
  ],
  [
    "a listed export",
    "const m = require('./lib'); const h = () => m.g();",
    { "lib.js": "function g() { return 7; } module.exports = { g };" },
    "main.js",
  ],
  [
    "CommonJS by import",
    NAMED,
    {
      "lib.js":
        "Object.defineProperty(exports, '__esModule', { value: true }); exports.g = void 0; exports.g = () => 7;",
    },
  ],
  ["import = require", "import h = require('./lib');", { "lib.ts": "export = () => 7;" }],
  [
    "a class",
    "import { A } from './lib'; class B extends A {} const h = () => new B().g();",
    { "lib.ts": "export class A { g() { return 7; } }" },
  ],
  [
    "a table that the importer changes",
    "import { T } from './lib'; T[0] = 7; const h = () => T[0];",
    { "lib.ts": "export const T = [1];" },
  ],
  [
    "a table changed through a namespace",
    "import * as m from './lib'; m.T[0] = 7; const h = () => m.T[0];",
    { "lib.ts": "export const T = [1];" },
  ],
  [
    "a static that the importer changes",
    "import { A } from './lib'; A.k = 7; const h = () => A.k;",
    { "lib.ts": "export class A { static k = 1; }" },
  ],

  ["a file with a syntax error elsewhere", NAMED, { "lib.ts": `${G}\nfunction broken() { return 1 + ; }` }],
])("follows %s", (_, header, files, name) => {
  expect(resultOf(header, files, name)).toBe(7);
});

test.each<[string, string, Record<string, string>, string?]>([
  ["a missing file", NAMED, {}],
  ["a missing name", NAMED, { "lib.ts": "export * from './lib';" }],
  ["a declaration", NAMED, { "lib.d.ts": "export function g(): number;" }],
  ["an enum in a declared namespace", "declare namespace N { export enum E { A } } const h = () => N.E.A;", {}],
  ["a broken function", NAMED, { "lib.ts": "export function g() { return 7 + ; }" }],
  [
    "an export that changes",
    "import { g as h } from './lib';",
    { "lib.ts": "export let g = () => 1; export function swap() { g = () => 7; }" },
  ],

  [
    "a table that an imported helper changes",
    "import { set } from './lib'; const T = [1]; export const later = () => set(T); const h = () => T[0];",
    { "lib.ts": "export const set = (xs) => { xs[0] = 7; };" },
  ],
  [
    "a required module that is changed",
    "const m = require('./lib'); m.g = () => 7; const h = () => m.g();",
    { "lib.js": "exports.g = () => 1;" },
    "main.js",
  ],
  ["Math that an import changes", "import './lib'; const h = () => Math.abs(1);", { "lib.ts": "Math.abs = () => 7;" }],

  [
    "an imported class that is patched",
    "import { A } from './lib'; A.prototype.g = () => 7; const h = () => new A().g();",
    { "lib.ts": "export class A { g() { return 1; } }" },
  ],
  [
    "an enum that the importer changes",
    "import { E } from './lib'; (E as any).A = 7; const h = () => E.A;",
    { "lib.ts": "export enum E { A = 1 }" },
  ],
])("does not trust %s", (_, header, files, name) => {
  expect(resultOf(header, files, name)).toBe("unknown");
});
