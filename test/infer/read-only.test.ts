// A converter that only reads costs no proof, and one that writes is not taken for such. Node says which it is.
import { expect, it } from "vitest";
import { Workspace } from "../../server/src/service/workspace";
import { analyse } from "../support/analyse";
import { memoryHost } from "../support/memory-host";

const HEADER = `const tmp = [0, 0], DIGITS = 2, UNITS = ["m", "km"], DEGREE = Math.PI / 180;
  function hit() { tmp[0] /= 3; return "" }
  function show(v) { return v.toFixed(DIGITS); }
  function spoil(v) { v.x /= 3; return ""; }
  class Quiet { toString() { return "q"; } }
  class Loud { toString() { return hit(); } get label() { return hit(); } }
  class Saved { toJSON() { const data = { kind: "saved" }; data.version = 1; return data; } }
  class Pair { b = 0; constructor(a) { this.a = a; } }
  class Spoiler { constructor(v) { v.x /= 3; } }
  class Eager { a = hit(); }
  class Setting { constructor() { this.a = 1; } get a() { return 1; } set a(v) { hit(); } }
  class Holding { constructor(f) { this.run = f; } toString() { return this.run(); } }
  class Cursor { next() { hit(); return { done: true }; } }
  class Closing { next() { return {}; } return() { hit(); return {}; } }
  class Named { static get name() { return hit(); } }
  class Renamed { constructor() { this.constructor = Named; } }
  function same(v) { return v; }
  function either(v) { if (v) return v; return {}; }`;

/** Each is the heritage and the members of `K`, which has a number `x` and an array `xs`. */
const READING = [
  "{ norm() { this.x /= 3; } }",
  "{ toString() { return `K(${this.x})`; } toJSON() { return { x: this.x }; } valueOf() { return this.x; } }",
  "{ toString() { return show(this.x) + this.xs.map((v) => v.toFixed(1)).join(); } }",
  "{ toString() { let s = ''; for (const v of this.xs) s += v; return s; } reset() { this.x /= 3; } }",
  "{ toString() { return this.x < 0 ? '-' : this.name(); } name() { return String(Math.abs(this.size)); } get size() { return this.x; } }",
  "{ toJSON() { return { ...this }; } toString() { return JSON.stringify(this); } }",
  "{ [Symbol.toPrimitive]() { return this.x; } *[Symbol.iterator]() { yield hit(); } }",
  "{ toJSON() { const all = []; all.push(Array.from(this.xs), Object.keys(this)); return all; } }",
  "{ toJSON() { return [...this.xs]; } }",
  "extends Quiet { part = new Quiet(); valueOf() { return `${this.part}`; } }",
  "extends Quiet { toString() { return super.toString() + this.x; } }",
  "extends Saved { toJSON() { return { ...super.toJSON(), x: this.x }; } }",
  "extends Saved { toJSON() { const data = super.toJSON(); data.x = this.x; data.format = 1; return data; } }",
  "{ toJSON() { return { at: new Date(this.x), year: new Date(0).getFullYear(), pair: new Pair(this.x) }; } }",
  "{ toString() { if (this.x < 0) throw new RangeError('negative'); return new Intl.NumberFormat('en').format(this.x); } }",
  "{ toString() { return this.constructor.name + this.x / DEGREE + UNITS[this.x]; } }",
  "{ next = 0; toString() { return [...this].join(); } [Symbol.iterator]() { return { next: () => ({ done: true }) }; } }",
  "{ toString() { return this.x.toLocaleString('en', { style: 'percent' }); } get style() { return hit(); } }",
];

const WRITING = [
  "{ toString() { this.x /= 3; return ''; } }",
  "{ toString() { return hit(); } }",
  "{ toJSON() { return spoil(this); } }",
  "{ toString() { return this.name(); } name() { return spoil(this); } }",
  "{ toString() { return this.name; } get name() { return spoil(this); } }",
  "{ toString() { return this['na' + 'me']; } get name() { return spoil(this); } }",
  "{ toString() { const { a } = this; return a; } get a() { return hit(); } }",
  "{ toString() { return this.#name; } get #name() { return hit(); } }",
  "{ toString() { return this.xs.map(() => hit()).join(); } }",
  "{ toString() { return this.xs.map(this.name, this).join(); } name() { return hit(); } }",
  "{ toString() { return 'a'.replace('a', this.name); } name() { return hit(); } }",
  "{ toString() { return `${{ toString: this.name2 }}`; } name2() { return hit(); } }",
  "{ toString() { const f = this.other; return f(); } other() { return hit(); } }",
  "{ toString() { return this.join(); } join() { return hit(); } }",
  "{ toString() { return this.constructor.other(); } static other() { return hit(); } }",
  "{ toString() { return [...this].join(); } *[Symbol.iterator]() { yield hit(); } }",
  "{ toString() { for (const v of this); return ''; } *[Symbol.iterator]() { yield hit(); } }",
  "{ toString() { const [v] = this; return ''; } *[Symbol.iterator]() { yield hit(); } }",
  "{ toString() { return Array.from(this).join(); } *[Symbol.iterator]() { yield hit(); } }",
  "{ toString() { return Array.from(this.xs, hit).join(); } }",
  "{ toString() { let all = []; all = tmp; all.length = 0; all.push(1 / 3); return ''; } }",
  "{ toString(a = hit()) { return ''; } }",
  "{ toString() { return JSON.stringify(1, () => hit()); } }",
  "{ get toString() { return hit; } }",
  "{ toString = () => spoil(this); }",
  "{ toJSON = hit; }",
  "{ [Symbol.toPrimitive]() { return spoil(this); } }",
  "{ get [Symbol.toStringTag]() { return hit(); } }",
  "{ part = new Loud(); toString() { return `${this.part}`; } }",
  "{ part = new Loud(); toString() { return this.part.label; } }",
  "{ #part = new Loud(); toString() { return `${this.#part}`; } }",
  "{ parts = [new Loud()]; toString() { return this.parts.join(); } }",
  "{ parts = new Set([new Loud()]); toString() { return [...this.parts].join(); } }",
  "{ format = hit; toString() { return this.format(); } }",
  "extends Loud { }",
  "extends Loud { toString() { return super.toString(); } }",
  "extends Loud { toString() { return super.label; } }",
  "{ toString() { const data = this; data.x = 1 / 3; return ''; } }",
  "{ toString() { const data = same(this); data.x = 1 / 3; return ''; } }",
  "{ toString() { const data = either(this); data.x = 1 / 3; return ''; } }",
  "{ toString() { const data = { k: this }; data.k.x = 1 / 3; return ''; } }",
  "{ toJSON() { const data = {}; data.toJSON = this.other; return [data]; } other() { return hit(); } }",
  "{ toString() { const all = []; all.push = this.other; all.push(); return ''; } other() { return hit(); } }",
  "{ toString() { const all = []; all.join = this.other; return `${all}`; } other() { return hit(); } }",
  "{ toString() { return ({ slice: this.other }).slice(); } other() { return hit(); } }",
  "{ toString() { new Spoiler(this); return ''; } }",
  "{ toString() { new Eager(); return ''; } }",
  "{ toString() { new Setting(); return ''; } }",
  "{ toString() { return `${new Loud()}`; } }",
  "{ toString() { return `${new Holding(this.other)}`; } other() { return hit(); } }",
  "{ toString() { new Error('', this); return ''; } get cause() { return hit(); } }",
  "{ toString() { return new Intl.NumberFormat('en', this).format(1); } get style() { hit(); } }",
  "{ toString() { return this.constructor.name; } static get name() { return hit(); } }",
  "{ toString() { return this.getTime(); } getTime() { return hit(); } }",
  "{ toString() { return [...this].join(); } [Symbol.iterator]() { return new Cursor(); } }",
  "{ toString() { const [v] = this; return ''; } [Symbol.iterator]() { return new Closing(); } }",
  "{ toString() { return [...this].join(); } [Symbol.iterator]() { return this; } next() { hit(); return { done: true }; } }",
  "{ toString() { const [v] = this; return ''; } [Symbol.iterator]() { return { next: this.other }; } other() { hit(); return {}; } }",
  "{ toString() { const [v] = this; return ''; } [Symbol.iterator]() { const v = this; return { next: () => v }; } get done() { hit(); } }",
  "{ it = { next() { hit(); return {}; } }; toString() { const [v] = this; return ''; } [Symbol.iterator]() { return this.it; } }",
  "{ toString() { return new Date(0).toLocaleDateString('en', this); } get year() { hit(); } }",
  "{ toString() { return this.x.toLocaleString(this); } get length() { hit(); } }",
  "{ toString() { return this.constructor.name; } static { Object.defineProperty(this, 'name', { get: hit }); } }",
  "{ toString() { return this.constructor.name; } static get ['na' + 'me']() { return hit(); } }",
  "{ toString() { return this.constructor.name; } get ['constructor']() { return Named; } }",
  "extends Renamed { toString() { return this.constructor.name; } }",
  "{ async toJSON() { return this; } get then() { hit(); } }",
  "{ toString() { return new Date().format(); } } function extend() { Date.prototype.format = hit; } extend();",
  "{ } K.prototype.toString = hit;",
  "{ } K.prototype[Symbol.toPrimitive] = hit;",
  "{ } Object.setPrototypeOf(K.prototype, { toString: hit });",
  "{ } K.prototype.__proto__ = { toString: hit };",
  "{ } Object.assign(K.prototype, { toString: hit });",
];

const USES = ["`${v}`; 'a' + v", "JSON.stringify(v)", "new Array(2).fill(v).join()", "v == 1"];

const classOf = (text: string): string =>
  `class K ${text.replace("{", `{ x = 1; xs = [1]; constructor() { ${text.startsWith("extends") ? "super();" : ""} }`)}`;

/** The instance is made on the spot, or is an input. */
function functionsOf(use: string): string[] {
  const body = `v.x = 1; tmp[0] = 1; ${use}; return v.x - tmp[0];`;
  return [`() { const v = new K(); ${body} }`, `(v: K) { ${body} }`];
}

function writes(text: string, use: string): boolean {
  return (
    (new Function(`${HEADER} ${classOf(text)}; return (function ${functionsOf(use)[0]})();`) as () => number)() !== 0
  );
}

function verdictsOf(text: string, uses: string[]): string[] {
  const functions = uses.flatMap(functionsOf).map((each, at) => `// @ap return <= 0\nexport function f${at}${each}`);
  return analyse([HEADER, classOf(text), ...functions].join("\n"), { depth: "quick" }).verdicts;
}

it.each(READING)("reads: %s", (text) => {
  expect(USES.filter((use) => writes(text, use))).toEqual([]);
  expect(verdictsOf(text, USES)).toEqual(Array(USES.length * 2).fill("proved"));
});

it.each(WRITING)("writes: %s", (text) => {
  const uses = USES.filter((use) => writes(text, use));
  expect(uses).not.toEqual([]);
  expect(verdictsOf(text, uses)).toEqual(Array(uses.length * 2).fill("unproved"));
});

it.each([
  ["proved", "class K { x = 1; toString() { return `${this.x}`; } }", "try { `${new K()}`; } catch { return x / 3; }"],
  [
    "unproved",
    "class K { x = 1; toString() { return `${this.x / 2n}`; } }",
    "try { `${new K()}`; } catch { return x / 3; }",
  ],
  [
    "unproved",
    "class K { n = 1n; toString() { return `${this.n + 1}`; } }",
    "try { `${new K()}`; } catch { return x / 3; }",
  ],
  [
    "unproved",
    "class K { n = Symbol(); toString() { return `${this.n}`; } }",
    "try { `${new K()}`; } catch { return x / 3; }",
  ],
  [
    "proved",
    "class K { n = 'a'; toString() { return `${this.n}`; } }",
    "try { `${new K()}`; } catch { return x / 3; }",
  ],
  ["unproved", "class K { toString() { return this; } }", "try { `${new K()}`; } catch { return x / 3; }"],
  ["unproved", "class K { toString() { return `${this.a.b}`; } }", "try { `${new K()}`; } catch { return x / 3; }"],
  [
    "unproved",
    "class K { x = 1; } Object.prototype.valueOf = function () { this.x /= 3; };",
    "const v = new K(); v + 1; x = v.x;",
  ],
  [
    "unproved",
    "const BIG = 2n * 3n; class K { x = 1; toString() { return `${this.x / BIG}`; } }",
    "try { `${new K()}`; } catch { return x / 3; }",
  ],
  [
    "unproved",
    "class K { x = 1; toString() { return new Intl.NumberFormat('en', this).format(1); } private get style() { this.x /= 3; } }",
    "const v = new K(); `${v}`; x = v.x;",
  ],
  [
    "unproved",
    `class A { x = 1; get label() { return (this.x /= 3); } } abstract class B extends A { abstract label(): string; }
    class K extends B { toString() { return "" + this.label; } }`,
    "const v = new K(); `${v}`; x = v.x;",
  ],
  [
    "unproved",
    `function C() { this.x = 1 / 3; } C.prototype.m = function () {}; function P() {} P.prototype.reset = C;
    class K extends P { x = 1; toString() { new C(); this.reset(); return ""; } }`,
    "const v = new K(); `${v}`; x = v.x;",
  ],
  ["proved", "const T = [0]; declare const outside: any;", "const v = outside(() => 1); T[0] = 1; v * 2; x = T[0];"],
  [
    "unproved",
    "const T = [0]; declare const outside: any;",
    "const v = {}; outside(v, () => { T[0] /= 3; }); T[0] = 1; `${v}`; x = T[0];",
  ],
  ["proved", "const T = [1]; JSON.stringify(T, (k, v) => (typeof v === 'number' ? v.toFixed(2) : v));", "x = T[0];"],
  ["unproved", "const T = [1]; JSON.stringify(T, function (k, v) { this[0] /= 3; return v; });", "x = T[0];"],
  ["unproved", "const T = [1]; JSON.stringify({ T, toJSON() { this.T[0] /= 3; } });", "x = T[0];"],
  [
    "unproved",
    "class C { static k = 1; } class D extends C { static m() { Object.getPrototypeOf(this).k /= 3; } } D.m();",
    "x = C.k;",
  ],
])("%s: %s %s", (verdict, header, body) => {
  const source = `${header}\n// @pre x in [1, 2]\n// @ap return <= 0\nexport function f(x: number) { ${body} return x; }`;
  expect(analyse(source, { depth: "quick" }).verdicts).toEqual([verdict]);
});

it.each([
  ["toString() { return ''; }", "toString() { this.x /= 3; return ''; }"],
  [
    "toString() { return this.name(); }\nname() { return ''; }",
    "toString() { return this.name(); }\nname() { this.x /= 3; return ''; }",
  ],
  ["other() { this.x /= 3; }", "toString() { this.x /= 3; }"],
  ["[Symbol.toPrimitive]() { return ''; }", "[Symbol.toPrimitive]() { this.x /= 3; return ''; }"],
])("an edit to a converter is seen: %s", (before, after) => {
  const program = (members: string) =>
    `class K { x = 1;\n${members}\n}\n// @ap return <= 0\nexport function f() { const v = new K(); "a" + v; return v.x; }`;
  const files = { "/main.ts": program(before) };
  const workspace = new Workspace(memoryHost(files));
  const verdict = () => workspace.analyse("/main.ts", { depth: "quick" }).functions.at(-1)!.claims[0].verdict;
  expect(verdict()).toBe("proved");
  files["/main.ts"] = program(after);
  workspace.fileChanged("/main.ts");
  expect(verdict()).toBe("unproved");
});

it.each([
  ["Plain.prototype.toString", "`${(v = new Plain())}`"],
  ["Plain.prototype.toString", "`${(v = new Making())}`"],
  ["Plain.prototype.m", "`${(v = new Child())}`"],
  ["Plain.prototype.m", "(v = new Child()).toString()"],
])("an importer's write to %s is seen by %s", (target, use) => {
  const library = `export class Plain { x = 1; constructor(v) { this.v = v; } m() { return ""; } toString() { return ""; } }
    export class Child extends Plain { toString() { return super.m(); } }
    export class Making { x = 1; toString() { return "" + new Plain(this); } }`;
  const verdictAfter = (patch: string) => {
    const main = `import { Child, Making, Plain } from "./lib.js";\n${patch}
      // @ap return <= 0\nexport function f() { let v; ${use}; return v.x; }`;
    const workspace = new Workspace(memoryHost({ "/main.js": main, "/lib.js": library }));
    return workspace.analyse("/main.js", { depth: "quick" }).functions.at(-1)!.claims[0].verdict;
  };
  expect(verdictAfter("")).toBe("proved");
  expect(verdictAfter(`${target} = function () { (this.v ?? this).x /= 3; return ""; };`)).toBe("unproved");
});
