// Methods are cached one by one, and a checker outlives edits. A workspace must still answer as a new one does.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Workspace } from "../../server/src/service/workspace";
import { memoryHost } from "../support/memory-host";
import { expectAsNew, open, OPTIONS } from "./edited";

const claiming = (header: string, value: string) =>
  `// @pre x in [1, 2]\n// @rp return <= 3u\n${header} {\n  return ${value};\n}`;
const method = (name: string, value: string) => claiming(`${name}(x: number): number`, value);
const variants = (write: (value: string) => string, ...values: string[]) => values.map(write);

/** Each place in the file holds one of its variants. */
const PLACES = [
  ["import { Base, viaName, type Results, type Far } from './lib';"],
  ["let wide: number | string = 2;", "// Moved.\nlet wide: number | string = 2;"],
  variants((body) => `function widen(): void { ${body} }`, "", "wide = 'a';"),
  variants((value) => `function make() { return { k: ${value} }; }`, "2", "'2'", "[2]"),
  variants((type) => `interface Near { k: ${type} }`, "number", "string", "number /* @rp u */"),
  ["export class C extends Base {", "// Moved.\nexport class C extends Base {"],
  ["k = 2;", "k = '2';", "k = this.inferred();", "constructor(readonly k: number) { super(); }"],
  variants((value) => `named(x: number): number { return ${value}; }`, "x * 2", "x * 0.1 - 0.1", "x +", "unknown(x)"),
  ["", "// @pre x > 5"],
  variants((value) => `hook(x: number): number { return ${value}; }`, "x * 2", "x / 3 - 0.5"),
  variants((value) => `static factor(): number { return ${value}; }`, "2", "0.1 + 0.2 - 0.3"),
  variants((value) => `#hidden(): number { return ${value}; }`, "2", "0.1 + 0.2 - 0.3"),
  variants((value) => `inferred() { return ${value}; }`, "2", "'2'", "[2]"),
  variants(
    (body) => `meddle(): void { ${body} }`,
    "",
    "const longer = 1;",
    "this.named = null;",
    "this.hook = unknown;",
    "C.factor = null;",
    "C.prototype.named = null;",
    "this.k = 0.1;",
  ),
  [method("byName", "this.named(x)"), `${method("byName", "this.named(x)")} // @ap 0`],
  [method("byParent", "this.template(x)")],
  [method("byImport", "viaName(this, x)")],
  [method("byStatic", "x * C.factor() * this.#hidden()")],
  [method("byField", "x * this.k"), method("byField", "x * this.k * 2")],
  [claiming("byType(x: number, all: Results<C>): number", "x * Object.values(all).length * all['infer' + 'red']")],
  [claiming("byKey(x: number, one: Results<C>[Key]): number", "x * one")],
  ["}", "\n// Moved.\n}", "other(): void {}\n}"],
  ["import type { Key } from './lib';"],
  [claiming("export function outside(x: number, c: C): number", "c.template(x)")],
  [claiming("export function returned(x: number, p: ReturnType<typeof make>): number", "x * p.k")],
  [claiming("export const narrowed = (x: number, w = wide): number =>", "x * w")],
  variants((value) => claiming("export function typed(x: number, n: Near, f: Far): number", value), "n.k * f.k", "f.k"),
];
const LIBRARIES = ["number", "string"].map(
  (
    type,
  ) => `export abstract class Base { abstract hook(x: number): number; template(x: number) { return this.hook(x); } }
export const viaName = (holder, x) => holder.hook(x);
export type Results<T> = { [K in Key & keyof T]: T[K] extends () => infer R ? R : never };
export type Key = "inferred";
export interface Far { k: ${type} }`,
);

test("after each edit by itself", () => {
  const { edit } = open(PLACES, LIBRARIES);
  for (const [place, { length }] of [...PLACES, LIBRARIES].entries())
    for (let variant = length - 1; variant >= 0 && length > 1; variant--) edit(place, variant);
});

test("after any edits", () => {
  const edits = fc.array(fc.tuple(fc.nat(PLACES.length), fc.nat(100)), { minLength: 10, maxLength: 10 });
  const property = fc.property(edits, (all) => {
    const { edit } = open(PLACES, LIBRARIES);
    for (const [place, variant] of all) edit(place, variant);
  });
  fc.assert(property, { seed: 5, numRuns: 8 });
});

test.each([
  ["named(x: number): number { return x * 2", "named(x: number): number { return x * 4", ["C.byName"]],
  [
    "hook(x: number): number { return x * 2",
    "hook(x: number): number { return x * 4",
    ["C.byParent", "C.byImport", "outside"],
  ],
  ["meddle(): void { ", "meddle(): void { const unused = 1;", []],
  ["x * this.k", "this.k * x", ["C.byField"]],
  ["3u\nbyStatic", "4u\nbyStatic", ["C.byStatic"]],
])("changing %j to %j costs only %j", (before, after, expected) => {
  const { workspace, text } = open(PLACES, LIBRARIES);
  workspace.setDocument("/main.ts", text.replace(before, after));
  expect([...workspace.analyseSteps("/main.ts", OPTIONS)].map(({ name }) => name)).toEqual(expected);
});

const LARGE = `function large(x: number) {
let sum = 0; for (let i = 0; i < 30; i++) for (let j = 0; j < 30; j++) sum += x; return sum * viaName(new C(), 1); }`;

test.each([
  ["this file", `import { viaName } from "./lib";\n${LARGE}`, "large(x)"],
  ["another file", 'import { large } from "./lib";', "large(x, new C())"],
])("a summary of a function in %s does not hide the methods that it calls", (_, head, call) => {
  const source = (factor: string) => `${head}
export class C {
hook(x: number): number { return ${factor}; }
${["first", "second"].map((name) => `// @pre x in [1, 2]\n// @rp return <= 2000u\n${name}(x: number) { return ${call}; }`).join("\n")}
}`;
  const exported = `export ${LARGE.replace("x: number", "x: number, holder").replace("new C()", "holder")}`;
  const workspace = new Workspace(memoryHost({ "/lib.ts": `${LIBRARIES[0]}\n${exported}` }));
  const verdicts = (factor: string) => {
    workspace.setDocument("/main.ts", source(factor));
    return workspace.analyse("/main.ts", OPTIONS).functions.map(({ claims }) => claims[0].verdict);
  };
  expect(verdicts("2")).toEqual(["proved", "proved"]);
  expect(verdicts("1000000.1 - 1000000")).toEqual(["unproved", "unproved"]);
});

test("in JavaScript, a method that sets a field bears on that field's type", () => {
  const source = (value: string) =>
    `export class C {\nreset() { this.k = ${value}; }\n${claiming("scaled(x)", "x * this.k.length")}\n}`;
  expectAsNew("/main.js", variants(source, "[1]", "'a'", "{ length: 0.5 }"));
});

test.each(["const self = this; self.k = new TYPE(1);", "\n/** @type {TYPE} */\nthis.k;"])(
  "in JavaScript, so does one with %j",
  (body) => {
    const source = (type: string) =>
      `export class C {\nreset() { ${body.replace("TYPE", type)} }\n${claiming("m(x)", "(this.k[0] = x, this.k[0])")}\n}`;
    expectAsNew("/main.js", variants(source, "Float64Array", "Float32Array"));
  },
);

test.each([
  ["k: number = 1;", " // @rp 1u\n", " // @rp 9u\n"],
  ["k: number = 1;", " /* @rp 9u */ ", " /* @rp 9u */\n"],
  ["get k(): number { return 0.1 + 0.2; }", " // @rp return <= 9u\n", " // @rp return <= 0u\n"],
  ["k = 1; a(x: number): number { return x; }", " /* @pre x > 3 */\n", " /* @pre x > 3 */ "],
])("the comment after %j counts when it goes from %j to %j", (member, ...comments) => {
  const source = (comment: string) =>
    `export class C {\n${member}${comment}other(): void {}\n${method("m", "this.k * this.a(x)")}\n}`;
  expectAsNew("/main.ts", variants(source, ...comments));
});

test("a line break decides which statement a comment goes with", () => {
  const source = (gap: string) =>
    `function a(x: number) { return x; } /* @pre x > 3 */${gap}function b() {}\n${method("export function m", "a(x)")}`;
  expectAsNew("/main.ts", variants(source, "\n", " "));
});

test("a library that the file refers to bears on every function", () => {
  const source = (directive: string) =>
    `${directive}\nconst a = 1;\n${claiming("export function m(x: number, p: Pick<DOMPoint, 'x'>)", "x * p.x")}`;
  expectAsNew("/main.ts", variants(source, '/// <reference lib="dom" />', ""));
});

const ARRAYS = ["Float64Array", "Float32Array"];
const storing = (header: string, array: string) => claiming(header, `(${array}[0] = x, ${array}[0])`);
const guarded = (statements: string) =>
  `const w: Float64Array | Float32Array = unknown();\n${statements}\n${storing("export function m(x: number, v: T)", "v")}`;

test.each([
  "if (!(w instanceof TYPE)) throw 1;",
  "function check(a: unknown): asserts a is TYPE {}\ncheck(w);",
  "const isFine = w instanceof TYPE;\nif (!isFine) throw 1;",
  "(() => { if (!(w instanceof TYPE)) throw 1; })();",
])("%j narrows the types after it", (guard) => {
  const source = (type: string) => guarded(`${guard.replace("TYPE", type)}\ntype T = typeof w;`);
  expectAsNew("/main.ts", variants(source, ...ARRAYS));
});

test("a guard does not narrow the types before it", () => {
  const [guard, type] = ["if (!(w instanceof Float64Array)) throw 1;", "type T = typeof w;"];
  expectAsNew("/main.ts", variants(guarded, `${guard}\n${type}`, `${type}\n${guard}`));
});

test.each(["declare  global", "declare /* all */ global"])("%j bears on any name", (header) => {
  const source = (type: string) =>
    `${header} { interface Holder { k: ${type} } }\n${storing("export function m(x: number, v: Holder)", "v.k")}`;
  expectAsNew("/main.ts", variants(source, ...ARRAYS));
});

test.each([
  ["a class", `export class C {\n${storing("m(x)", "this.k")}\n}`],
  ["a constructor", `export function C() {}\n${storing("C.prototype.m = function (x)", "this.k")};`],
])("in JavaScript, a bare mention declares a field of %s", (_, declaration) => {
  const source = (type: string) => `${declaration}\n/** @type {${type}} */\nC.prototype.k;`;
  expectAsNew("/main.js", variants(source, ...ARRAYS));
});

test("an interface in a script may add to a built-in type that nothing names", () => {
  const user = storing("function m(x: number, v: PropertyDescriptorMap['a']['k'])", "v");
  const source = (type: string) => `interface PropertyDescriptor { k: ${type} }\n${user}`;
  expectAsNew("/main.ts", variants(source, ...ARRAYS));
});
