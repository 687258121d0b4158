// A module changes what it imports. Each value starts as 1 and is set to 7, so it must never be reported as just 1.
import { describe, expect, test } from "vitest";
import { analyse } from "../support/analyse";

/** What is exported as `X`, the place that is read, and the statement that changes it. */
const EXPORTS = [
  ["export const X = [1];", "X[0]", "X[0] = 7;"],
  ["export const X = [1];", "X[0]", "X.fill(7);"],
  ["export const X = { a: { b: 1 } };", "X.a.b", "X.a.b = 7;"],
  ["export const X = { a: { b: 1 } };", "X.a.b", "Object.assign(X.a, { b: 7 });"],
  ["export const X = { a: { b: 1 } };", "X.a.b", "const { a } = X; a.b = 7;"],
  ["export const X = { a: 1 }; export const get = () => X.a;", "get()", "X.a = 7;"],
  ["export const X = new Map([['a', 1]]);", "X.get('a')!", "X.set('a', 7);"],
  ["export class X { static k = 1; }", "X.k", "X.k = 7;"],
  ["export class X { static k = 1; static get() { return X.k; } }", "X.get()", "X.k = 7;"],
  ["export class X { static k = [1]; }", "X.k[0]", "X.k[0] = 7;"],
  ["export class X { g() { return 1; } }", "new X().g()", "X.prototype.g = () => 7;"],
  ["export function X() {} X.k = 1;", "X.k", "X.k = 7;"],
  ["export function X() {} X.k = 1; export const get = () => X.k;", "get()", "X.k = 7;"],
  ["export const X = [1]; export const get = () => X[0];", "get()", "X.fill(7);"],
  ["export const X = { a: [1] }; export const get = () => X.a[0];", "get()", "const { a } = X; a[0] = 7;"],
  ["export namespace X { export const k = [1]; } export const get = () => X.k[0];", "get()", "X.k[0] = 7;"],
  ["export namespace X { export let k = 1; } export const get = () => X.k;", "get()", "X.k = 7;"],
  ["export enum X { A = 1 }", "X.A", "(X as any).A = 7;"],
  ["export namespace X { export let k = 1; }", "X.k", "X.k = 7;"],
  ["export namespace X { export const k = [1]; }", "X.k[0]", "X.k[0] = 7;"],
  ["let k = 1; export const get = () => k; export const X = (to: number) => { k = to; };", "get()", "X(7);"],
];

const IMPORTS: Record<string, [string, (code: string) => string]> = {
  "by name": ["import { X, get } from './lib';", (code) => code],
  "through a re-export": ["import { X, get } from './index';", (code) => code],
  "as a namespace": ["import * as m from './lib';", (code) => code.replace(/(?<!\.)\b(X|get)\b/g, "m.$1")],
};

describe.each(Object.keys(IMPORTS))("imported %s", (way) => {
  const [header, spelled] = IMPORTS[way];
  const rangeOf = (library: string, place: string, more: string) =>
    analyse(`${header}\n${spelled(more)}\n// @pre 0 < 1\nexport function f() { return ${spelled(place)}; }`, {
      files: { "/lib.ts": library, "/index.ts": "export * from './lib';" },
    }).fn().results[0]?.range;

  test.each(EXPORTS)("%s %s, after %s", (library, place, change) => {
    expect(rangeOf(library, place, change)).not.toEqual([1, 1]);
    expect(rangeOf(library, place, `export function later() { ${change} }`)).not.toEqual([1, 1]);
    if (!library.startsWith("let")) expect(rangeOf(library, place, "")).toEqual([1, 1]);
  });
});

describe("the order in which modules run", () => {
  const files = {
    "/config.ts": "export const config = { k: 1 };",
    "/derived.ts": "import { config } from './config'; export const K = config.k;",
    "/setup.ts": "import { config } from './config'; config.k = 7;",
    "/cycle.ts": "import './main'; import { config } from './config'; config.k = 7;",
    "/counter.ts": "let n = 0; export const next = () => ++n;",
    "/first.ts": "import { next } from './counter'; export const A = next();",
    "/second.ts": "import { next } from './counter'; export const K = next();",
    "/config.cjs": "module.exports = { k: 1 };",
    "/derived.cjs": "const config = require('./config.cjs'); exports.K = config.k;",
  };
  const rangeAfter = (header: string, path = "/main.ts") =>
    analyse(`${header}\n// @pre 0 < 1\nfunction f() { return K; }`, { files, path }).fn().results[0]?.range;

  test.each([
    ["import { config } from './config'; import { K } from './derived'; config.k = 7;", 1],
    ["import { config } from './config'; import { K as L } from './derived'; config.k = 7; const K = L;", 1],
    ["import { config } from './config'; const K = config.k; config.k = 7;", 1],
    ["import './setup'; import { K } from './derived';", 7],
    ["import { K } from './derived'; import './setup';", 1],
    ["import {} from './setup'; import { K } from './derived';", 7],
    ["import './cycle'; import { config } from './config'; config.k = 3; const K = config.k;", 3],
    ["import './setup'; import { config } from './config'; const K = config.k;", 7],
  ])("%s", (header, value) => expect(rangeAfter(header)).toEqual([value, value]));

  test("a counter that another module may have used", () => {
    expect(rangeAfter("import { A } from './first'; import { K } from './second';")).not.toEqual([1, 1]);
  });

  test("a require that comes after a write", () => {
    const [config, write, derived] = [
      "const config = require('./config.cjs');",
      "config.k = 7;",
      "const { K } = require('./derived.cjs');",
    ];
    expect(rangeAfter([config, write, derived].join("\n"), "/main.cjs")).not.toEqual([1, 1]);
    expect(rangeAfter([config, derived, write].join("\n"), "/main.cjs")).not.toEqual([7, 7]);
  });
});

test.each([
  ["module.exports = { k: 1 };", "lib.k", "lib.k = 7;"],
  ["exports.k = 1;", "lib.k", "require('./lib.cjs').k = 7;"],
  ["exports.k = 1;", "lib.k", "const set = (o) => { o.k = 7; }; set(lib);"],
  ["exports.k = 1;", "lib.k", "for (const o of [lib]) o.k = 7;"],
  ["exports.k = 1; exports.get = () => exports.k;", "lib.get()", "Object.assign(lib, { k: 7 });"],
  ["module.exports = { a: { k: 1 } };", "lib.a.k", "lib.a.k = 7;"],
  ["exports.a = { k: 1 };", "lib.a.k", "lib.a.k = 7;"],
  ["exports.a = { k: 1 }; exports.get = () => exports.a.k;", "lib.get()", "lib.a.k = 7;"],
  ["exports.k = 1; exports.get = () => exports.k;", "lib.get()", "lib.k = 7;"],
  ["const a = { k: 1, get: () => a.k }; module.exports = a;", "lib.get()", "lib.k = 7;"],
  ["module.exports = { k: 1, get: () => module.exports.k };", "lib.get()", "lib.k = 7;"],
])("required: %s %s, after %s", (library, place, change) => {
  const rangeAfter = (more: string) =>
    analyse(
      `const lib = require("./lib.cjs");\n${more}\n// @pre 0 < 1\nexports.f = function f() { return ${place}; };`,
      {
        path: "/main.cjs",
        files: { "/lib.cjs": library },
      },
    ).fn().results[0]?.range;
  expect(rangeAfter(change)).not.toEqual([1, 1]);
  expect(rangeAfter(`exports.later = () => { ${change} };`)).not.toEqual([1, 1]);
});

test("a write of the same name on another module changes nothing", () => {
  const text = `const { one } = require("./lib.cjs"), other = require("./other.cjs");
    other.one = () => 7;
    // @pre 0 < 1
    exports.f = function f() { return one(); };`;
  const files = { "/lib.cjs": "exports.one = () => 1;", "/other.cjs": "exports.z = 1;" };
  expect(analyse(text, { path: "/main.cjs", files }).fn().results[0]?.range).toEqual([1, 1]);
});
