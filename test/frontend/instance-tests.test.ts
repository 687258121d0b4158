// `instanceof` against a class of another file, which may redefine it. The claim holds only if the test is false.
import { expect, test } from "vitest";
import { Workspace } from "../../server/src/service/workspace";
import { analyse } from "../support/analyse";
import { memoryHost } from "../support/memory-host";

const HOOK = "static [Symbol.hasInstance]() { return true; }";

const defineHook = (name: string) => `Object.defineProperty(${name}, Symbol.hasInstance, { value: () => true });`;

const filesWith = (isHooked: boolean) => ({
  "/any.ts": `export class Any { ${isHooked ? HOOK : ""} }`,
  "/child.ts": "import { Any } from './any'; export class Child extends Any {}",
  "/index.ts": "export * from './child';",
  "/plain.ts": "export class Plain {}",
  "/is.ts": "export function is(value: unknown, maker: any) { return value instanceof maker; }",
  "/hook.ts": `export function hook(maker: object) { ${isHooked ? "Object.defineProperty(maker, Symbol.hasInstance, { value: () => true });" : ""} }`,
  "/even.ts": `export const Even: any = { ${isHooked ? HOOK.replace("static", "") : ""} };`,
  "/stream.ts": `export class Stream {} export function Old() {} ${isHooked ? ["Stream", "Old"].map(defineHook).join("") : ""}`,
  "/key.ts": `export const key = Symbol.${isHooked ? "hasInstance" : "species"};`,
  "/global.ts": `import { Plain } from "./plain"; const g: any = globalThis, s = g.Symbol; export const z = 1; ${isHooked ? defineHook("Plain").replace("Symbol", "s") : ""}`,
  "/third.ts": "import { Plain } from './plain'; import { hook } from './hook'; hook(Plain); export const z = 1;",
  "/setup.ts": `import { Plain } from './plain'; ${isHooked ? "Object.defineProperty(Plain, Symbol.hasInstance, { value: () => true });" : ""}`,
});

const program = (header: string, condition: string) =>
  `${header}\nclass B {}\n// @ap return <= 0\nexport function f() { return ${condition} ? 0.1 + 0.2 - 0.3 : 1; }`;

test.each([
  ["import { Any } from './any';", "new B() instanceof Any"],
  ["import { Any } from './any';", "(1 as any) instanceof Any"],
  ["import * as m from './any';", "new B() instanceof m.Any"],
  ["import { Child } from './index';", "new B() instanceof Child"],
  ["import { Child } from './child'; class Own extends Child {}", "new B() instanceof Own"],
  ["import { Child } from './child';", "[Child].some((maker) => new B() instanceof maker)"],
  ["import { Child } from './child'; import { is } from './is';", "is(new B(), Child)"],
  ["import * as m from './any'; import { is } from './is';", "is(new B(), m.Any)"],
  ["import './setup'; import { Plain } from './plain';", "new B() instanceof Plain"],
  ["import { Any } from './any'; import { is } from './is'; const all = { Any };", "is(1, all.Any)"],
  ["import { z } from './third'; import { Plain } from './plain';", "new B() instanceof Plain"],
  ["import { z } from './third'; import { Plain } from './plain'; import { is } from './is';", "is(1, Plain)"],
  ["import { hook } from './hook'; class C {} hook(C);", "new B() instanceof C"],
  ["import { z } from './global'; import { Plain } from './plain';", "new B() instanceof Plain"],
  ["import { key } from './key'; class C { static [key]() { return true; } }", "new B() instanceof C"],
  ["import { Any } from './any'; class C {} Object.setPrototypeOf(C, Any);", "new B() instanceof C"],
  ["import { Stream } from './stream';", "new B() instanceof Stream"],
  ["import { Stream } from './stream'; import { is } from './is';", "is(new B(), Stream)"],
  ["import { Stream } from './stream'; import { is } from './is'; class C extends Stream {}", "is(1, C)"],
  ["import { Stream } from './stream'; import { is } from './is'; const all = []; all.push(Stream);", "is(1, all[0])"],
  ["import { Even } from './even'; class C {} Object.setPrototypeOf(C, Even);", "new B() instanceof C"],
  ["import { Any } from './any'; let is = false; is = {} instanceof Any;", "is"],
  [
    "import { Any } from './any'; import { is } from './is'; const all = [Any]; let k = false; k = is({}, all[0]);",
    "k",
  ],
])("%s %s", (header, condition) => {
  const source = program(header, condition);
  expect(analyse(source, { files: filesWith(true) }).verdicts).toEqual(["unproved"]);
  expect(analyse(source, { files: filesWith(false) }).verdicts).toEqual(["proved"]);
});

test("a class that is in sight, but not tested against, costs nothing", () => {
  const header = "import { Any } from './any'; import { Plain } from './plain';";
  const source = program(header, "new Any() instanceof Plain");
  expect(analyse(source, { files: filesWith(true) }).verdicts).toEqual(["proved"]);
});

test.each([
  "import { Even } from './even'; import { is } from './is'; const made = () => is(1, Even);",
  "import { Old } from './stream'; import { is } from './is'; const made = () => is(1, Old);",
  "import { Old } from './stream'; import { is } from './is'; class C extends Old {} const made = () => is(1, C);",
  "import { Any } from './any'; import { is } from './is'; let C: any; C = class extends [Any][0] {}; const made = () => is(1, C);",
])("what is no class may redefine it: %s", (header) => {
  expect(analyse(program(header, "made()"), { files: filesWith(true) }).verdicts).toEqual(["unproved"]);
});

test.each([
  "export const z = { [Symbol.hasInstance]() { return true; } };",
  "export const z = (maker: any) => maker[Symbol.hasInstance](1);",
  "export class z { hasInstance(id: number) { return id > 0; } get() { return this.hasInstance(1); } }",
  "export const z = ['iterator', 'hasInstance'];",
  `export function z() {} if (typeof Symbol === "function" && Symbol.hasInstance) ${defineHook("z")}`,
  `export class z { ${HOOK} }`,
])("another file leaves other classes alone: %s", (other) => {
  const header = "import { z } from './other'; class C {} const is = (a: any, maker: any) => a instanceof maker;";
  const source = program(header, "new B() instanceof C || is(new B(), C)");
  expect(analyse(source, { files: { "/other.ts": other } }).verdicts).toEqual(["proved"]);
});

test("a class that the top level makes has the same trust in its parent", () => {
  const source = `import { Hidden } from 'missing'; function mix() { return class extends Hidden {}; } let C; C = mix();
    // @ap return <= 0
    export function f() { const xs = [1]; xs instanceof C; return xs[0]; }`;
  expect(analyse(source).verdicts).toEqual(["proved"]);
});

test("a parent that is out of sight is assumed not to redefine it", () => {
  const source = program("import { Hidden } from 'missing'; class C extends Hidden {}", "new B() instanceof C");
  expect(analyse(source).verdicts).toEqual(["proved"]);
});

test("an edit to a parent's file is seen", () => {
  const main = program("import { Child } from './child';", "new B() instanceof Child");
  const files: Record<string, string> = { ...filesWith(false), "/main.ts": main };
  const workspace = new Workspace(memoryHost(files));
  const verdict = () => workspace.analyse("/main.ts", { depth: "quick" }).functions.at(-1)!.claims[0].verdict;
  expect(verdict()).toBe("proved");
  files["/any.ts"] = filesWith(true)["/any.ts"];
  workspace.fileChanged("/any.ts");
  expect(verdict()).toBe("unproved");
});
