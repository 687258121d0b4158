// Edits that bear on a function from code that it does not name.
import { expect, test } from "vitest";
import { Workspace } from "../../server/src/service/workspace";
import { memoryHost } from "../support/memory-host";
import { expectAsNew } from "./edited";

const exact = (value: string, more = "") =>
  `// @pre x in [1, 2]\n// @rp return <= 0\nexport function f(x: number${more}) { return ${value}; }`;
const STORING = exact("(v[0] = x, v[0])", ", v: T");

/** `«a¦b»` is `a` before the edit and `b` after it. The first line keeps the text of the others the same when they move. */
const versionsOf = (source: string) =>
  ["$1", "$2"].map((side) => `let first;\n${source.replace(/«(.*?)¦(.*?)»/gs, side)}`);

function expectProofLost(source: string, library = "") {
  const analyses = expectAsNew("/main.ts", versionsOf(source), { "/lib.ts": library });
  expect(analyses.map(({ functions }) => functions.at(-1)!.claims[0].verdict)).toEqual(["proved", "unproved"]);
}

test("methods that `Object.assign` puts on a prototype", () => {
  expectProofLost(
    `function P() {}\nObject.assign(P.prototype, { m(x) { return x * «2¦0.1»; } });\n${exact("new P().m(x)")}`,
  );
});

test.each([
  `namespace N { const T = [2]; export const get = () => T;\n${exact("x * T[0]")} }`,
  `namespace N { namespace M { export const T = [2];\n${exact("x * T[0]")} }\nexport const get = () => M.T; }`,
])("a write to what a namespace does not export: %s", (source) => {
  expectProofLost(`${source}\nfunction meddle() { N.get()«¦[0] = 0.1»; }`);
});

test.each([
  "class Guard { static { TEST } }",
  "const unused = (() => { TEST })();",
  "first = (() => { TEST })();",
  "export default (() => { TEST })();",
  "function check(a: unknown): asserts a is ARRAY {}\nconst unused = (check(w), 1);",
])("%j narrows the types after it", (guard) => {
  const written = guard.replace("TEST", "if (!(w instanceof ARRAY)) throw 1;").replace("ARRAY", "Float«64¦32»Array");
  expectProofLost(`const w: Float64Array | Float32Array = unknown();\n${written}\ntype T = typeof w;\n${STORING}`);
});

test("a write that may reach a local enum", () => {
  expectProofLost(`function scale(x: number) { enum E { A = 2 } return x * E.A; }
function meddle(given) { «¦given.A = 0.1;» }\n${exact("scale(x)")}`);
});

test("a constant that is moved below its use", () => {
  expectProofLost(`«const J = 2;\n¦»const K = J;\n«¦const J = 2;\n»${exact("x * K")}`);
});

test("a statement that parts an overload from its implementation", () => {
  expectProofLost(`function h(): Float64Array;«¦\nlet between;»
function h(): Float32Array { return unknown(); }
type T = ReturnType<typeof h>;\n${STORING}`);
});

test.each([
  ['import { Hooked } from "./lib";', "Unknown"],
  ['import "./lib";', "Plain"],
])("%j brings a `Symbol.hasInstance` in sight", (statement, maker) => {
  expectProofLost(
    `«¦${statement}\n»class Plain {}\n${exact(`(v = [2], v instanceof ${maker}, x * v[0])`, ", v, Unknown")}`,
    "export class Hooked { static [Symbol.hasInstance](v) { v[0] = 0.1; } }",
  );
});

test.each([
  ["* as L", "L.T", "[0]", "export const T = [2];"],
  ["* as L", "L", ".k", "export const k = 2;"],
  ["* as L", "L.E", ".A", "export enum E { A = 2 }"],
  ["* as L", "L.C.T", "[0]", "export class C { static T = [2]; }"],
  ["{ T }", "T", "[0]", "(function (out) { out.T = [2]; })(module.exports);"],
])("after `import %s`, a helper that is handed %s starts to write", (clause, passed, read, library) => {
  expectProofLost(
    `import ${clause} from "./lib";
function helper(given, key) { «¦given[key] = 0.1;» }
function meddle() { helper(${passed}, 0); }\n${exact(`x * ${passed}${read}`)}`,
    library,
  );
});

test.each([
  ["a: number, b: number", "a * a - b * b", "a, b", "export const call = () => f(«1¦Infinity», 1);"],
  [
    "p: { a: number; b: number }",
    "p.a * p.a - p.b * p.b",
    "p",
    "export const p = { «a: 1¦get a() { return first++; }» };",
  ],
])("a rewrite of (%s) is withdrawn once it is not safe", (parameters, value, inputs, other) => {
  const source = `// @pre ${inputs} in [1, 1e9]\n// @rp return <= 9u\nfunction f(${parameters}) { return ${value}; }\n${other}`;
  const analyses = expectAsNew("/main.ts", versionsOf(source), {}, { depth: "full" });
  expect(analyses.map((analysis) => JSON.stringify(analysis).includes('"rewrite"'))).toEqual([true, false]);
});

test.each(["N.E", "N.M.E", "N.M", "N"])("an enum in a namespace that is handed over as %s", (path) => {
  const inner = path === "N.E" ? "N.E" : "N.M.E";
  const holder = "t" + inner.slice(path.length);
  expectProofLost(`namespace N { export enum E { A = 2 } export namespace M { export enum E { A = 2 } } }
function meddle(t: any, k: string) { «¦${holder}[k] = 0.1;» }
meddle(${path}, "A");\n${exact(`x * ${inner}.A`)}`);
});

test.each([
  "class D extends C { «other¦m»(x: number) { return x * 0.1; } }",
  "const other: C = { «other¦m»(x: number) { return x * 0.1; } };",
])("an override of a method that is inherited from another file: %s", (override) => {
  expectProofLost(
    `import { B } from "./lib";\nclass C extends B {}\n${override}\n${exact("c.m(x)", ", c: C")}`,
    "export class B { m(x: number) { return x * 2; } }",
  );
});

test("a rewrite outlives an edit to a function that does not call its own", () => {
  const workspace = new Workspace(memoryHost({}));
  const analysedAfresh = versionsOf(`// @pre a, b in [1, 1e9]\n// @rp return <= 9u
export function f(a: number, b: number) { return a * a - b * b; }
export function g(a: number) { return a * «2¦Infinity»; }`).map((text) => {
    workspace.setDocument("/main.ts", text);
    return [...workspace.analyseSteps("/main.ts", { depth: "full" })].map(({ name }) => name);
  });
  expect(analysedAfresh).toEqual([["f"], []]);
  expect(workspace.analyse("/main.ts", { depth: "full" }).diagnostics[0].remedies![0].rewrite).toBeDefined();
});

test("a store to an accessor that is inherited from another file replaces nothing", () => {
  const source = `import { B } from "./lib";\nclass C extends B {}
export function set(c, k) { c.k = k; }\n${exact("x * c.k", ", c: C")}`;
  const others = { "/lib.ts": "export class B { get k() { return 2; } set k(k) {} }" };
  expect(expectAsNew("/main.ts", [source], others)[0].functions[0].claims[0].verdict).toBe("proved");
});

test("a method does not find types in the version of the file in which its class was last declared", () => {
  const method = `import * as lib from "./lib";
/** @param {number} x @param {Two} k */
// @pre x in [1, 2]
// @rp return <= 0
C.prototype.m = function (x, k) { return x * k; };
let between;
`;
  const versions = ["function C() {}\n/** @typedef {2} Two */", "const C = lib.C;"].map((rest) => method + rest);
  const analyses = expectAsNew("/main.js", versions, { "/lib.js": "export class C {}" });
  expect(analyses.map(({ functions }) => functions[0].claims[0].verdict === "proved")).toEqual([true, false]);
});

test("annotations that a stray token parts from their function are still its own", () => {
  const text = exact("x * 2").replace("\nexport", "\n}\nexport");
  expectAsNew("/main.ts", [text, text.replace("[1, 2]", "[1, 3]"), `let moved;\n${text}`]);
});

test.each([
  ["typeof O", "", "O.k"],
  ["typeof exports", "", "exports.k"],
  ["typeof module.exports", "", "module.exports.k"],
  ["typeof O", "const O = exports;", "exports.k"],
])("in JavaScript, %s follows what is assigned: %s %s", (type, header, target) => {
  const versions = [2, 3].map(
    (k) => `${header}\n/** @param {${type}} p */\n// @pre x in [1, 2]\n// @rp return <= 0
function f(x, p) { return x * p.k; }\nvoid 0;\n/** @type {${k}} */\n${target} = ${k};`,
  );
  const verdicts = expectAsNew("/main.js", versions).map(({ functions }) => functions[0].claims[0].verdict);
  expect(verdicts).toEqual(["proved", "unproved"]);
});

test("a `require` anywhere gives `exports` a type", () => {
  const source = "/** @param {typeof exports} p */\n// @rp return <= 0\nfunction f(p) { return p.k; }\nvoid 0;\n";
  const [before, after] = expectAsNew("/main.js", [source, `${source}const other = require("other");`]);
  expect(after.functions[0]).not.toEqual(before.functions[0]);
});
