// A function in sight changes a part of a table, by some way round. The part starts as 1, and must not be reported as just 1.
import { expect, test } from "vitest";
import { analyse } from "../support/analyse";

const rangeOf = (source: string, place: string) =>
  analyse(`${source}\n// @pre 0 < 1\nexport function f() { return ${place}; }`).fn().results[0]?.range;

const RECORD = ["const T = { a: { v: 1 } };", "T.a.v"];
const LIST = ["const T = [{ v: 1 }];", "T[0].v"];
const MAP = ["const T = new Map([['a', { v: 1 }]]);", "T.get('a')!.v"];
const TYPED = ["const T = new Float64Array([1]);", "T[0]"];

test.each([
  [...RECORD, "for (const [, e] of Object.entries(T)) e.v = 7;"],
  [...RECORD, "Object.entries(T).forEach(([, e]) => { e.v = 7; });"],
  [...RECORD, "Object.values(T).forEach((e) => { e.v = 7; });"],
  [...RECORD, "const copy = { ...T }; copy.a.v = 7;"],
  [...RECORD, "const copy = Object.assign({}, T); copy.a.v = 7;"],
  [...RECORD, "const { ...rest } = T; rest.a.v = 7;"],
  [...RECORD, "[T.a].forEach((e) => { e.v = 7; });"],
  [...RECORD, "[7].reduce((e, v) => { e.v = v; return e; }, T.a);"],
  [...RECORD, "((e: any) => { e.v = 7; }).apply(null, [T.a]);"],
  [...RECORD, "((a, b, c, d, e: any) => { e.v = 7; }).apply(null, [0, 0, 0, 0, T.a]);"],
  [...RECORD, "((a, b, e: any) => { e.v = 7; })(...[0, 0, T.a]);"],
  [...RECORD, "((a, b, e: any) => { e.v = 7; })(...[0, 0], T.a);"],
  [...RECORD, "((a, b, e: any) => { e.v = 7; }).call(...[null, 0, 0, T.a]);"],
  [...RECORD, "function* all() { yield T.a; } for (const e of all()) e.v = 7;"],
  [...RECORD, "const list = []; list.push(T.a); list[0].v = 7;"],
  [...RECORD, "const list = []; list.push(T.a); list.pop()!.v = 7;"],
  [...RECORD, "Promise.resolve(T.a).then((e) => { e.v = 7; });"],
  [...RECORD, "Reflect.get(T, 'a').v = 7;"],
  [...RECORD, "for (const e of new Set([T.a])) e.v = 7;"],
  [...LIST, "for (const [, e] of T.entries()) e.v = 7;"],
  [...RECORD, "[1].map(() => T.a)[0].v = 7;"],
  [...RECORD, "const list = []; list.push(T.a); list.map((e) => { e.v = 7; });"],
  [...RECORD, "const m = new Map(); m.set(1, T.a); m.get(1).v = 7;"],
  [...RECORD, "new Map([[1, T.a]]).get(1)!.v = 7;"],
  [...RECORD, "Object.values({ z: T.a })[0].v = 7;"],
  [...RECORD, "[].concat(T.a)[0].v = 7;"],
  [...LIST, "T.slice()[0].v = 7;"],
  [...LIST, "T.forEach((_, i, all) => { all[i] = { v: 7 }; });"],
  [...LIST, "Array.prototype.unshift.call(T, { v: 7 });"],
  [...LIST, "Array.from(T, (e) => { e.v = 7; });"],
  [...MAP, "for (const e of T.values()) e.v = 7;"],
  [...MAP, "for (const [, e] of T) e.v = 7;"],
  [...MAP, "T.forEach((_, key, all) => { all.set(key, { v: 7 }); });"],
  [...TYPED, "T.subarray(0)[0] = 7;"],
  [...TYPED, "new Float64Array(T.buffer)[0] = 7;"],
  [...TYPED, "new DataView(T.buffer).setFloat64(0, 7, true);"],
  ["const T = new Date(1);", "T.getTime()", "T.setTime(7);"],
])("%s %s, after %s", (table, place, change) => {
  expect(rangeOf(table, place)).toEqual([1, 1]);
  expect(rangeOf(`${table}\nexport function later() { ${change} }`, place)).not.toEqual([1, 1]);
});

test("a namespace's function that the top level has called can be called again", () => {
  const source = "const T = [0]; export namespace N { export function bump() { T[0] += 1; } } N.bump();";
  expect(rangeOf(source, "T[0]")).not.toEqual([1, 1]);
});
