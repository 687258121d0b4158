// A line of parents is followed only so far. What lies beyond must count as unknown, not as absent.
import { expect, test } from "vitest";
import { analyse } from "../support/analyse";

const lineOf = (base: string, length: number) =>
  [`class C0 ${base}`, ...Array.from({ length }, (_, at) => `class C${at + 1} extends C${at} {}`)].join("\n");

test.each([
  ["a getter", "{ get k() { return 7; } }", "return new Last().k ?? 1;"],
  ["a method", "{ k() { return 7; } }", "return new Last().k?.() ?? 1;"],
  ["a setter", "{ v = 1; set k(v) { this.v = v; } }", "const c = new Last(); c.k = 7; return c.v;"],
  ["a static member", "{ static k = 7; }", "return Last.k ?? 1;"],
  ["an element", "{ get 0() { return 7; } }", "return new Last()[0] ?? 1;"],
  ["instanceof", "{}", "return new Last() instanceof C0 ? 7 : 1;"],
  ["an array", "extends Array {}", "return Array.isArray(new Last()) ? 7 : 1;"],
])("the result 7 is never ruled out: %s", (_, base, body) => {
  for (const length of [2, 30, 31, 32, 33, 60]) {
    const source = `${lineOf(base, length)}\n// @pre 0 < 1\nexport function f() { ${body.replace("Last", `C${length}`)} }`;
    const [lo, hi] = analyse(source).fn("f").results[0]?.range ?? [];
    expect((lo ?? -Infinity) <= 7 && 7 <= (hi ?? Infinity), `${length} parents: [${lo}, ${hi}]`).toBe(true);
  }
});

test.each([
  ['import { Parent } from "missing";', "Array.isArray(made)"],
  ['import { Parent } from "missing";', "ArrayBuffer.isView(made)"],
  ['import { Parent } from "missing";', 'typeof made === "function"'],
  ["class Parent { constructor() { return [1]; } }", "Array.isArray(made)"],
  ["class Parent { constructor() { return () => 1; } }", 'typeof made === "function"'],
])("a parent may make any kind of object: %s %s", (parent, question) => {
  const body = `const made = new Child(); return ${question} ? 7 : 1;`;
  const source = `${parent}\nclass Child extends Parent {}\n// @pre 0 < 1\nexport function f() { ${body} }`;
  expect(analyse(source).fn("f").results[0].range).toEqual([1, 7]);
});

const GIVING = "get m() { return (x: number) => x * 2; } set m(v) {}";
const WRITABLE = "{ value: (x: number) => x * 2, writable: true }";
const STORE = "export function set(b: B) { b.m = (x: number) => x * 0.1; }";
const DOUBLING = "class B { m(x: number) { return x * 2; } }";

test.each([
  ["proved", `class A { ${GIVING} } class B extends A {} ${STORE}`],
  [
    "unproved",
    `class A { ${GIVING} } class B extends A {} Object.defineProperty(B.prototype, "m", ${WRITABLE}); ${STORE}`,
  ],
  [
    "unproved",
    `class A { ${GIVING} } class M extends A {} class B extends M {} Object.defineProperties(M.prototype, { m: ${WRITABLE} }); ${STORE}`,
  ],
  ["unproved", `class A { m: any = (x: number) => x * 2; } class B extends A { ${GIVING} } ${STORE}`],
  ["unproved", `class A { get m(): any { return 1; } m(x: number) { return x * 2; } } class B extends A {} ${STORE}`],
  [
    "unproved",
    `class B { ${GIVING} } export function set(b: B) { Object.defineProperty(b, "m", { value: (x) => x / 3 }); }`,
  ],
  ["unproved", `${DOUBLING} export function set(b: B) { Object.assign(b, { m: (x: number) => x / 3 }); }`],
  ["proved", `${DOUBLING} export function set(options: object, m: number) { Object.assign(options, { m }); }`],
  ["unproved", `${DOUBLING} export const other: Readonly<B> = { m: (x: number) => x / 3 };`],
])("a call of an input's member is %s after %s", (verdict, header) => {
  const source = `${header}\n// @pre x in [1, 2]\n// @rp return <= 0\nexport function f(x: number, b: Readonly<B>) { return b.m(x); }`;
  expect(analyse(source, { depth: "quick" }).verdicts).toEqual([verdict]);
});
