// Code that runs where no call of it is written, and writes that reach a value by another name.
import { expect, it } from "vitest";
import { analyse } from "../support/analyse";

const files = { "/base.ts": "export class Base { toString() { return this.name(); } name() { return ''; } }" };

function verdictOf(header: string, parameters: string, body: string): string {
  const source = `${header}\n// @ap return <= 0\nexport function f(${parameters}) { ${body} }`;
  return analyse(source, { files, depth: "quick" }).verdicts.join();
}

const classes = (effect: string): string => `import { Base } from "./base";
  const tmp = [0];
  function hit() { ${effect} return ""; }
  class Quiet { toString() { return "q"; } }
  class Loud { toString() { return hit(); } toJSON() { return hit(); } }
  class Table { all: Record<string, Loud> = {}; toString() { return \`\${this.all.a}\`; } }
  class Heir extends Base {}
  class Younger extends Heir { name() { return hit(); } }
  class Hiding extends Base { name = hit; }`;

const around = (use: string): string => `tmp[0] = 1; ${use}; return tmp[0];`;

it.each([
  ["{ a: { b: Loud } }", "JSON.stringify(v)"],
  ["Record<string, Loud>", "JSON.stringify(v)"],
  ["Loud[]", "console.log('%j', v)"],
  ["Loud[]", "console.log('%d', v)"],
  ["Readonly<Loud>", "JSON.stringify(v)"],
  ["(Loud | Quiet)[]", "v.join()"],
  ["Table", "`${v}`"],
])("a converter in an input of type %s is run by %s", (type, use) => {
  expect(verdictOf(classes("tmp[0] /= 3;"), `v: ${type}`, around(use))).toBe("unproved");
  expect(verdictOf(classes(""), `v: ${type}`, around(use))).toBe("proved");
});

it.each([
  ["v: Heir", "`${v}`"],
  ["v: Hiding", "v.name()"],
  ["", "const v = new Date(0); v.toISOString = hit; JSON.stringify(v)"],
])("a method is replaced: %s %s", (parameter, use) => {
  expect(verdictOf(classes("tmp[0] /= 3;"), parameter, around(use))).toBe("unproved");
});

it("a log with no format converts nothing", () => {
  expect(verdictOf(classes("tmp[0] /= 3;"), "v: Loud[]", around("console.log('all', v)"))).toBe("proved");
});

it.each([
  "JSON.stringify({ T, get a() { # return 1; } })",
  "JSON.stringify({ ...{ T }, toJSON() { # } })",
  "JSON.stringify({ ...{ toJSON() { # } }, T })",
  "JSON.stringify({ __proto__: { toJSON() { # } }, T })",
  "JSON.stringify({ T, toFixed() { # } }, (k, v) => (k ? 1 : v.toFixed()))",
  "const make = () => ({ valueOf() { # return 1; } }); export const g = () => +{ ...make(), T }",
  "const P = Object.freeze({ valueOf: function () { # return 1; } }); export const g = () => +{ __proto__: P, T }",
  "class P { valueOf() { # return 1; } } export const g = () => +{ __proto__: P.prototype, T }",
  "export function g() { const o = { k: { T, join: function () { # } } }; o.k.join(); }",
  "export function g() { const o = { k: { T, slice() { # } } }; o.k.slice(); }",
  "export function g() { JSON.stringify({ a: { T } }, function (k, v) { if (k === 'T') { # } return v; }); }",
])("a table is reached: %s", (use) => {
  const verdict = (effect: string) => verdictOf(`const T = [1]; ${use.replace("#", effect)};`, "", "return T[0];");
  expect([verdict("this.T[0] /= 3;"), verdict("")]).toEqual(["unproved", "proved"]);
});

const NESTED = `namespace N { export namespace E { export const A = 1; } }
  function spoil(e: object) { Object.assign(e, { A: 1 / 3 }); }`;
const HEIR = "const P = { k: 1 }, Q = { k: 1 / 3 }, o = Object.create(P);";
const GETTER = "class V { x = 1; get third() { return this.x / 3; } } type Fixed = Readonly<V>;";

it.each([
  ["unproved", `${NESTED} const { E } = N; spoil(E);`, "", "N.E.A"],
  ["unproved", `${NESTED} import F = N.E; spoil(F);`, "", "N.E.A"],
  ["unproved", `${NESTED} namespace Z { export import G = N.E; } spoil(Z.G);`, "", "N.E.A"],
  ["proved", `${NESTED} import F = N.E; F.A;`, "", "N.E.A"],
  ["unproved", `${HEIR} o.__proto__ = Q; const k = Object.getPrototypeOf(o).k;`, "", "k"],
  ["unproved", `${HEIR} Reflect.setPrototypeOf(o, Q); const k = o.k;`, "", "k"],
  ["unproved", GETTER, "v: Readonly<V>", "v.third"],
  ["unproved", GETTER, "v: Fixed", "v.third"],
  ["proved", GETTER, "v: Fixed", "v.x"],
  ["unproved", "", "v: Readonly<Float32Array>", "Array.isArray(v.filter(() => true)) ? 1 : 1 / 3"],
  ["unproved", "", "", "Array.prototype.map.call(new Uint8Array([1]), (x) => x / 3)[0]"],
  ["unproved", "", "", "Array.isArray([].filter.apply(new Uint8Array([1]), [() => true])) ? 1 / 3 : 1"],
  ["unproved", "", "", "[].concat.call(new Uint8Array([1, 2])).length === 1 ? 1 / 3 : 1"],
  ["proved", "", "", "Array.isArray([].slice.call(new Uint8Array([1]))) ? 1 : 1 / 3"],
])("%s: %s (%s) %s", (verdict, header, parameter, result) => {
  expect(verdictOf(header, parameter, `return ${result};`)).toBe(verdict);
});
