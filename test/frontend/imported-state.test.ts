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
