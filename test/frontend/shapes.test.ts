import { expect, test } from "vitest";
import type { Shape } from "../../server/src/ir/shape";
import { lower, type Setting } from "../support/lower";

function show(shape: Shape, depth = 3): string {
  const others = (shape.or ?? []).filter((kind) => kind !== "undefined" && kind !== "null");
  const mark = others.map((kind) => ` or ${kind}`).join("") + (shape.optional ? "?" : "");
  const inner = (part: Shape) => (depth === 0 ? "…" : show(part, depth - 1));
  if (shape.kind === "array") {
    const plain = shape.items ? `[${shape.items().map(inner).join(", ")}]` : `${inner(shape.element())}[]`;
    return (shape.typed ?? plain + (shape.perhapsTyped ? ` or ${shape.perhapsTyped}` : "")) + mark;
  }
  if (shape.kind !== "object") return shape.kind + mark;
  return `${shape.class?.().name ?? ""}{${shape
    .fieldNames()
    .map((name) => `${name}: ${inner(shape.field(name))}`)
    .join(", ")}}${mark}`;
}

const firstParameter = (source: string, setting?: Setting) => show(lower(source, setting).fn().parameters[0].shape);

test.each([
  ["number | undefined", "", "number?"],
  ["1 | -1 | 0.5", "", "number"],
  ["string | bigint", "", "text"],
  ["number | string", "", "number or text"],
  ["keyof typeof T", "const T = { a: 1, b: 2 };", "text"],
  ["ReturnType<typeof g>", "function g() { return { w: new Float32Array(1) }; }", "{w: Float32Array}"],
  ["{ [K in 'a' | 'b']: number[] }", "", "{a: number[], b: number[]}"],
  ["Out<{ out: number[] }>", "type Out<S> = S extends { out: infer T } ? T : never;", "number[]"],
  ["[Float32Array, number]", "", "[Float32Array, number]"],
  ["B", "class A<T> { constructor(public data: T) {} } class B extends A<Float32Array> {}", "B{data: Float32Array}"],
  ["Extract<U, { k: 'a' }>", "type U = { k: 'a'; x: number } | { k: 'b' };", "{k: text, x: number}"],
  ["any", "", "undeclared"],
  ["Metres", "type Metres = Brand<number, 'm'>; type Brand<T, B> = T & { readonly brand: B };", "number"],
  ["E", "enum E { A, B = 2 }", "number"],
  ["E", "enum E { A = 'a' }", "text"],
  ["readonly (readonly number[])[]", "", "number[][]"],
  ["ReadonlyArray<[x: number, y: string]>", "", "[number, text][]"],
  ["[number, ...number[]]", "", "number[]"],
  ["Float32Array<ArrayBuffer>", "", "Float32Array"],
  ["number[] | Float64Array", "", "number[]"],
  ["[number, number] | Float32Array", "", "number[] or Float32Array"],
  ["Float32Array", "export interface Float32Array { v: number }", "{v: number}"],
  [
    "Q",
    "interface P { x: number } interface Q extends P { y?: number; g(): void } interface Q { z: 1 }",
    "{y: number?, z: number, x: number}",
  ],
  ["Readonly<Pick<P, 'x'>>", "type P = { x: number; y: number };", "{x: number}"],
  ["Partial<Record<'a' | 'b', number>>", "", "{a: number?, b: number?}"],
  ["P['xs'][number]", "type P = { xs: number[] };", "number"],
  ["{ r: number } | { w: number }", "", "{r: number?, w: number?}"],
  ["Pair", "type Pair<T = number> = [T, T];", "[number, number]"],
  ["N.T", "namespace N { export type T = number; }", "number"],
  [
    "B",
    "class A { constructor(public x: number) {} } class B extends A { #y = 1; zs = new Float32Array(2); static k = 1; }",
    "B{#y: number, zs: Float32Array, x: number}",
  ],
  ["A | B", "class A { x = 1; } class B { x = 2; }", "other"],
  ["Tree", "type Tree = { next: Tree };", "{next: {next: {next: {next: …}}}}"],
  ["A", "type A = B; type B = A;", "other"],
  ["A", "interface A extends A { x: A['x'] }", "{x: other}"],
  ["Map<string, number>", "", "Map{values(): number[], keys(): text[]}"],
  ["WeakMap<object, number>", "", "other"],
  ["Missing", "", "other"],
])("%s, given %j", (type, declarations, expected) => {
  expect(firstParameter(`${declarations}\nfunction f(a: ${type}) {}`)).toBe(expected);
});

test.each([
  ["function f<T extends number[]>(a: T) {}", "number[]"],
  ["function f<T>(a: T) {}", "undeclared"],
  ["function f(a = 1) {}", "number?"],
  ["function f(...a) {}", "undeclared[]"],
  ["type F = (out: Float32Array) => void; const f: F = (a) => {};", "Float32Array"],
])("%s", (source, expected) => {
  expect(firstParameter(source)).toBe(expected);
});

test.each([
  ["/** @param {number[]} a */", "number[]"],
  ["/** @param {Array.<Number>} [a] */", "number[]?"],
  ["/** @param {?number} a */", "number?"],
  ["/** @param {Float32Array} a */", "Float32Array"],
  ["/** @param {vec3} a */", "undeclared"],
  ["/** @param {WeakMap} a */", "other"],
  ["/** @param {Object} a\n@param {number} a.x */", "{x: number}"],
  ["/** @typedef {Object} P\n@property {number} x */\n/** @param {P} a */", "{x: number}"],
  ["/** @param {import('./types').P} a */", "[number, number]"],
  ["/** @import { P } from './types' */\n/** @param {P} a */", "[number, number]"],
  ["/** @type {(a: string) => number} */", "text"],
  ["function V(x) { this.x = x; } V.prototype.g = function () {};\n/** @param {V} a */", "V{x: undeclared}"],
])("JSDoc %j", (above, expected) => {
  const files = { "/types.ts": "export type P = [number, number];" };
  expect(firstParameter(`${above}\nfunction f(a) {}`, { path: "/main.js", files })).toBe(expected);
});

test("this is an instance in a method, in an arrow inside one and on a prototype", () => {
  const { fn } = lower(`class A { x = 1; m() { const g = () => 1; } static s() {} }
    function B() {} B.prototype.m = function () {};`);
  expect(["A.m", "g", "A.s", "B.m"].map((name) => show(fn(name).thisShape))).toEqual([
    "A{x: number}",
    "A{x: number}",
    "other",
    "B{}",
  ]);
});
