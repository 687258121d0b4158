// Where imports lead back to the edited file, a function may come to any part of it by way of another file.
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { Run } from "../../server/src/frontend/load/run";
import { Workspace } from "../../server/src/service/workspace";
import { memoryHost } from "../support/memory-host";
import { expectAsNew, open, OPTIONS } from "./edited";

const claiming = (name: string, value: string, parameters = "") =>
  `// @pre x in [1, 2]\n// @rp return <= 0\nexport function ${name}(x: number${parameters}): number {\n  return ${value};\n}`;

const CALLS = `import { g } from "./lib";\n${claiming("f", "g(x)")}`;
const TYPED = `import type { P } from "./lib";\n${claiming("f", "x * p.k", ", p: P")}`;
const calling = (imports: string, value: string) =>
  `import ${imports} from "./main";\nexport const g = (x: number) => ${value};`;
const keeping = (imports: string, state: string, value: string) => `${calling(imports, value)}\n${state}`;
const typed = (names: string, type: string) => `import type { ${names} } from "./main";\nexport type P = ${type};`;

/** The function, the rest of its file, the other file, and an edit to the rest after which the claim is false. */
test.each([
  [CALLS, "export const K = 2;", calling("{ K }", "x * K"), "= 2", "= 0.1"],
  [CALLS, "const J = 2;\nexport const K = J;", calling("{ K }", "x * K"), "= 2", "= 0.1"],
  [CALLS, "const A = 2;\nconst B = 0.1;\nexport { A as K };", calling("{ K }", "x * K"), "A as", "B as"],
  [CALLS, "export let K = 2;\nfunction set() {}", calling("{ K }", "x * K"), "set() {}", "set() { K = 0.1; }"],
  [CALLS, "export const K = [2];\nfunction set() {}", calling("{ K }", "x * K[0]"), "() {}", "() { K[0] = 0.1; }"],
  [CALLS, "export default 2;", calling("K", "x * K"), "default 2", "default 0.1"],
  [CALLS, "export const K = 2;", calling("* as all", "x * all.K"), "= 2", "= 0.1"],
  [CALLS, "export function h(x: number): number { return x * 2; }", calling("{ h }", "h(x)"), "* 2", "* 0.1"],
  [
    CALLS,
    "export class C { m(x: number): number { return x * 2; } }",
    calling("{ C }", "new C().m(x)"),
    "* 2",
    "* 0.1",
  ],
  [CALLS, "export enum E { A = 2 }", calling("{ E }", "x * E.A"), "= 2", "= 0.1"],
  [CALLS, 'export { two as K } from "./numbers";', calling("{ K }", "x * K"), "two as", "tenth as"],
  [CALLS, 'import { two as K } from "./numbers";\nexport { K };', calling("{ K }", "x * K"), "two as", "tenth as"],
  [
    CALLS,
    'import { config } from "./lib";\nvoid config;',
    'import "./main";\nexport const config = { k: 2 }, g = (x: number) => x * config.k;',
    "void config",
    "config.k = 0.1",
  ],
  [
    CALLS,
    'import { table } from "./lib";\nexport function two() { return 2; }\nvoid 0;',
    keeping("{ two }", "const T = [1];\nT[0] = two();\nexport const table = () => T;", "x * T[0]"),
    "void 0",
    "table()[0] = 0.1",
  ],
  [
    CALLS,
    "export class C { k = 2; m(): void { void 0; } }",
    keeping("{ C }", "export const c = new C();", "x * c.k"),
    "void 0",
    "this.k = 0.1",
  ],
  [
    CALLS,
    "export const o = { a: [2], v: 1 };\nclass Other { get v() { return 1; } }",
    keeping("{ o }", "const K = o.v;", "x * o.a[0] * K"),
    "return 1",
    "return this.k++",
  ],
  [CALLS, "export const h = (x: number) => x * 2;", 'export { h as g } from "./main";', "* 2", "* 0.1"],
  [
    `import { h as g } from "./lib";\n${claiming("f", "g(x)")}`,
    "export const h = (x) => x * 2;",
    'export * from "./main";',
    "* 2",
    "* 0.1",
  ],
  [TYPED, "export type K = 2;", typed("K", "{ k: K }"), "= 2", "= 3"],
  [TYPED, "export function h() { return 2 as const; }", typed("h", "{ k: ReturnType<typeof h> }"), "2 as", "3 as"],
  [TYPED, "export class C { m() { return 2 as const; } }", typed("C", '{ k: ReturnType<C["m"]> }'), "2 as", "3 as"],
  [TYPED, "export class C { get k(): number { return 2; } }", typed("C", "C"), "return 2", "return 0.1"],
  [
    `import type { P } from "./lib";\n${claiming("f", "p.m(x)", ", p: P")}`,
    "export class C { m(x: number): number { return x * 2; } }",
    typed("C", "C"),
    "* 2",
    "* 0.1",
  ],
  [TYPED, "export interface I {\n  // @pre k in [2, 2]\n  k: number;\n}", typed("I", "I"), "[2, 2]", "[2, 3]"],
])("%#: an edit is seen by way of the other file", (fn, rest, library, before, after) => {
  const others = { "/lib.ts": library, "/numbers.ts": "export const two = 2, tenth = 0.1;" };
  const versions = [rest, rest.replace(before, after), `const moved = 1;\n${rest}`].map((text) => `${fn}\n${text}`);
  const verdicts = expectAsNew("/main.ts", versions, others).map(({ functions }) => functions[0].claims[0].verdict);
  expect(verdicts.map((verdict) => verdict === "proved")).toEqual([true, false, true]);
});

test("a run of the top level does not start itself again by way of a file that requires it back", () => {
  const main = `const lib = require("./lib");\nconst api = exports;\napi.k = 2;\nconst T = [1];\nT[0] = lib.two;
${claiming("f", "x * T[0]").replace(/export |: number/g, "")}`;
  const library = 'const main = require("./main");\nexports.two = 2;\nexports.g = (x) => x * main.k;';
  const runs = vi.spyOn(Run.prototype, "loadInTurn");
  const { functions } = new Workspace(memoryHost({ "/main.js": main, "/lib.js": library })).analyse(
    "/main.js",
    OPTIONS,
  );
  expect(runs.mock.calls.length).toBeLessThan(10);
  runs.mockRestore();
  expect(functions[0].claims[0].verdict).toBe("proved");
});

const PLACES = [
  ["import { scale, weigh, type Part } from './lib';", "import { weigh as scale, weigh, type Part } from './lib';"],
  ["", "// A comment that moves everything.\n", "import './lib';", "Math.sqrt = Math.cbrt;"],
  ["export const K = 2;", "export const K = 0.1;", "export let K = 2;", "const K = 2;", "export const K = scale(1);"],
  [
    "export interface Size { k: 2 }",
    "export interface Size { k: 3 }",
    "export interface Size {\n// @pre k > 0\nk: number }",
  ],
  [
    "export class Unit { k = 2; of(x: number): number { return x * 2; } }",
    "export class Unit { k = 2; of(x: number): number { return 1 / (x - 1.5); } }",
    "export class Unit { k = 2; of(x: number) { return x * K; } }",
  ],
  [claiming("scaled", "scale(x)"), claiming("scaled", "scale(x) * 2")],
  [claiming("sized", "x * part.size.k", ", part: Part"), claiming("sized", "part.unit.of(x)", ", part: Part")],
  [claiming("weighed", "weigh(x)"), claiming("weighed", "x")],
  [claiming("alone", "x * 4"), claiming("alone", "Math.sqrt(x)")],
];
const library = (factor: string) => `import { K, type Size, Unit } from "./main";
export interface Part { size: Size; unit: Unit }
export const scale = (x: number) => x * ${factor};
export const weigh = (x: number) => new Unit().of(x);`;

test("after any edits", () => {
  const edits = fc.array(fc.tuple(fc.nat(PLACES.length), fc.nat(100)), { minLength: 8, maxLength: 8 });
  const property = fc.property(edits, (changes) => {
    const opened = open(PLACES, ["K", "2"].map(library));
    for (const [place, variant] of changes) opened.edit(place, variant);
  });
  fc.assert(property, { seed: 8, numRuns: 25 });
});

const USERS = `import { scale, type Part } from "./index";
export interface Size { k: 2 }
export const K = 2;
${claiming("scaled", "scale(x)")}
${claiming("sized", "x * part.size.k", ", part: Part")}
${claiming("alone", "x * 4")}`;

test.each([
  ["its types", "2", ["alone"]],
  ["a constant", "K", ["scaled", "sized", "alone"]],
])("where another file uses %s, an edit costs the functions that may depend on it", (_, factor, afresh) => {
  const workspace = new Workspace(
    memoryHost({
      "/index.ts": 'export * from "./main";\nexport * from "./lib";',
      "/lib.ts": `import { K, type Size } from "./index";
        export interface Part { size: Size }
        export const scale = (x: number) => x * ${factor};`,
    }),
  );
  const after = (edited: string) => {
    workspace.setDocument("/main.ts", edited);
    return [...workspace.analyseSteps("/main.ts", OPTIONS)].map(({ name }) => name);
  };
  expect(after(USERS)).toEqual(["scaled", "sized", "alone"]);
  expect(after(USERS.replace("x * 4", "x * 8"))).toEqual(afresh);
  expect(after(USERS.replace("K = 2", "K = 4"))).not.toContain("alone");
});
