// Each program hides the way by which a value with a large error reaches its result.
import { runInNewContext } from "node:vm";
import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { analyse } from "../support/analyse";

/** The body of `f(x, xs, p)`, and what stands before it. Every result is exactly `x`, `xs[0]` or `p.v`, all 1.1. */
const PROGRAMS: Record<string, [string, string?]> = {
  "a default": ["const { a = bad(x) } = {} as any; return a;"],
  "a default past the end of an input": ["const [, , , a = bad(x)] = xs; return a;"],
  "?? past the end of an input": ["return xs[3] ?? bad(x);"],
  "?. past the end of an input": ["return xs[3]?.valueOf() === undefined ? bad(x) : x;"],
  "|| past the end of an input": ["return xs[3] || bad(x);"],
  "a test past the end of an input": ["return xs.at(3) === undefined ? bad(x) : x;"],
  "typeof past the end of an input": ["return typeof xs[3] === 'number' ? x : bad(x);"],
  "isFinite past the end of an input": ["return Number.isFinite(xs[3]) ? x : bad(x);"],
  "isNaN past the end of an input": ["return isNaN(xs[3] * 0) ? bad(x) : x;"],
  "truth past the end of an input": ["return xs[3] ? x : bad(x);"],
  "a field that may be missing": ["return p.w ?? bad(x);"],
  "a parameter's default": ["const g = (a = bad(x)) => a; return g(p.w);"],
  "an arm that is fallen into": [
    "let y = x; switch (xs.length) { case 2: y = x; case 7: y = bad(y); break; default: } return y;",
  ],
  "a labelled break": ["let y = bad(x); a: { if (xs.length > 1) break a; y = x; } return y;"],
  "a labelled continue": [
    "let y = x; a: for (const v of xs) { y = bad(x); for (const w of xs) continue a; y = x; } return y;",
  ],
  "a finally": ["let y = x; for (const v of xs) try { continue; } finally { y = bad(x); } return y;"],
  "a finally that writes what is returned": [
    "const o = { v: x }; const g = () => { try { return o; } finally { o.v = bad(x); } }; return g().v;",
  ],
  "a throw from reduce": ["try { xs.slice(2).reduce((a) => a); return x; } catch { return bad(x); }"],
  "a throw from a length": ["try { new Array(x); return x; } catch { return bad(x); }"],
  "a throw from a pattern": ["try { const { a } = p.w as any; return x; } catch { return bad(x); }"],
  "a throw from a bigint": ["try { (1n as any) + x; return x; } catch { return bad(x); }"],
  "a throw from a constant read early": [
    "const g = () => k; try { g(); return x; } catch { return bad(x); } const k = 1;",
  ],
  "a throw from a class that is called": ["try { (A as any)(); return x; } catch { return bad(x); }", "class A {}"],
  "a throw from an arrow that is constructed": ["try { new ((() => 1) as any)(); return x; } catch { return bad(x); }"],
  "a throw from a private name": [
    "try { A.read({}); return x; } catch { return bad(x); }",
    "class A { #v = 1; static read(o) { return o.#v; } }",
  ],
  "a closure kept from a loop": [
    "let g = () => x; for (const v of xs) { const h = g; g = () => bad(h()); } return g();",
  ],
  "a closure that writes later": ["let y = x; const gs = xs.map(() => () => (y = bad(x))); y = x; gs[0](); return y;"],
  "a hoisted function": ["let y = x; g(); return y; function g() { y = bad(x); }"],
  "a bound function": ["let y = x; const g = function () { y = bad(x); }.bind(null); y = x; g(); return y;"],
  "a callback in a Map": ["let y = x; const m = new Map([[1, () => (y = bad(x))]]); y = x; m.get(1)!(); return y;"],
  "a comparator": ["let y = x; [...xs].sort(() => ((y = bad(x)), 0)); return y;"],
  "a replacer": ["let y = x; 'a'.replace('a', () => String((y = bad(x)))); return y;"],
  toJSON: ["let y = x; JSON.stringify({ toJSON: () => (y = bad(x)) }); return y;"],
  "a promise's executor": ["let y = x; new Promise(() => (y = bad(x))); return y;"],
  "a logged getter": ["let y = x; class A { get v() { return (y = bad(x)); } } const { v } = new A(); return y;"],
  "a spread of an instance": ["class A { get v() { return x; } } return { v: bad(x), ...new A() }.v;"],
  "a static method that writes": ["let y = x; class A { static g() { y = bad(x); } } A.g(); return y;"],
  "a static method that reads": ["let y = x; class A { static g() { return y; } } y = bad(x); return A.g();"],
  "a static arrow that writes": ["const o = { v: x }; class A { static g = () => (o.v = bad(x)); } A.g(); return o.v;"],
  "a static that holds a local object": ["const o = { v: x }; class A { static o = o; } A.o.v = bad(x); return o.v;"],
  "a static method whose helper writes": [
    "let y = x; const w = () => (y = bad(x)); class A { static g() { w(); } } y = x; A.g(); return y;",
  ],
  "a static method that is handed a callback": [
    "let y = x; make(() => (y = bad(x))).g(); return y;",
    "const make = (w) => class { static g() { w(); } };",
  ],
  "a static getter that writes": ["let y = x; class A { static get g() { return (y = bad(x)); } } A.g; return y;"],
  "a field initialiser that writes": ["let y = x; class A { v = (y = bad(x)); } y = x; new A(); return y;"],
  "a prototype's method that writes": [
    "let y = x; function A() {} A.prototype.g = function () { y = bad(x); }; y = x; new A().g(); return y;",
  ],
  "a static arrow on a function": [
    "let y = x; function A() {} A.prototype.k = 1; A.g = () => (y = bad(x)); y = x; A.g(); return y;",
  ],
  "a method behind super": [
    "let y = x; class A { g() { y = bad(x); } } class B extends A { g() { super.g(); } } new B().g(); return y;",
  ],
  "a parent made by a function": [
    "const make = (k) => class { g() { return k; } }; const A = make(bad(x)); class B extends A { h() { return super.g(); } } return new B().h();",
  ],
  "an alias chosen by a test": ["const a = [x], b = [x]; (xs.length > 1 ? a : b)[0] = bad(x); return a[0];"],
  "an alias made by fill": ["const rows = new Array(xs.length).fill([x]); rows[1][0] = bad(x); return rows[0][0];"],
  "an alias made by map": ["const o = { v: x }; xs.map(() => o)[1].v = bad(x); return o.v;"],
  "an alias made by a rest": ["const o = { v: x }; ((...os) => (os[0].v = bad(x)))(o); return o.v;"],
  "an alias made by an entry": [
    "const os: { v: number }[] = [{ v: x }]; for (const [, o] of os.entries()) o.v = bad(x); return os[0].v;",
  ],
  "an input under a second name": ["const ys = xs.reverse(); ys[0] = bad(ys[0]); return xs[0];"],
  "an input written by a callback": ["xs.forEach((v, i, all) => (all[0] = bad(v))); return xs[0];"],
  copyWithin: ["const a = [x, bad(x)]; a.copyWithin(0, 1); return a[0];"],
  splice: ["const a = [x, bad(x)]; a.splice(0, 1); return a[0];"],
  shift: ["const a = [x, bad(x)]; a.shift(); return a[0];"],
  "a borrowed method": ["const a = [x]; Array.prototype.fill.call(a, bad(x)); return a[0];"],
  "Object.assign": ["Object.assign(p, { v: bad(x) }); return p.v;"],
  "a key in a variable": ["for (const k of ['v']) p[k] = bad(x); return p.v;"],
  "a key that is joined": ["const o = { v1: x }; o['v' + 1] = bad(x); return o.v1;"],
  "an index that is text": ["xs[`${0}`] = bad(x); return xs[0];"],
  "an index of negative zero": ["xs[-0] = bad(x); return xs[0];"],
  "a table of the module": ["T[0] = x; g(); return T[0];", "const T = [0]; function g() { T[0] = bad(T[0]); }"],
  "a variable of the module": ["y = x; g(); return y;", "let y = 0; function g() { y = bad(y); }"],
  "an input kept by the module": ["kept = p; g(); return p.v;", "let kept; function g() { kept.v = bad(kept.v); }"],
  "an input kept by a static": [
    "A.kept = p; A.g(); return p.v;",
    "class A { static kept; static g() { A.kept.v = bad(A.kept.v); } }",
  ],
  "a function's own property": ["const g: any = () => (g.o.v = bad(x)); g.o = p; g(); return p.v;"],
  "a tagged template's part": ["((_, o) => (o.v = bad(x)))`${p}`; return p.v;"],
  "a disposal": ["let y = x; { using r = { [Symbol.dispose]: () => (y = bad(x)) }; y = x; } return y;"],
};

const sourceOf = ([body, before = ""]: [string, string?]) => `const bad = (v: number) => v + 1e9 - 1e9;
${before}
// @pre x, xs, p.v in [1, 2] && xs.length >= 1
// @ap return <= 1e-12
export function f(x: number, xs: number[], p: { v: number; w?: number }) { ${body} }`;

test.each(["x", "xs[0]", "p.v"])("the claim is proved of %s itself", (value) => {
  expect(analyse(sourceOf([`return ${value};`])).verdicts).toEqual(["proved"]);
});

const NOT_PROVED = [expect.stringMatching(/^(unproved|refuted)$/)];

test.each(Object.entries(PROGRAMS))("not proved: %s", (name, program) => {
  const source = sourceOf(program);
  const script = ts.transpile(source, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS });
  const call = `Symbol.dispose ??= Symbol(); ${script}; f(1.1, [1.1, 1.1], { v: 1.1 })`;
  expect(runInNewContext(call, { exports: {} })).toBe(1.1 + 1e9 - 1e9);

  const { fn, codes } = analyse(source);
  const [{ verdict, assumes }] = fn().claims;
  // Any of these would stop a proof, whatever the analysis made of the program.
  expect(codes.filter((code) => ["limit", "annotation", "unreadable"].includes(code))).toEqual([]);
  // A read past the end is what `in-bounds` rules out.
  if (!(name.includes("past the end") && assumes.includes("in-bounds"))) expect([verdict]).toEqual(NOT_PROVED);
});

test.each([
  "declare const K: number; // @assume rp K <= 1e-4",
  "// @assume rp 1e-4\nconst K = measure();",
  "const { K, J } = measure(); // @assume rp K, J <= 1e-4",
])("what is assumed of a constant holds where it is read: %j", (declaration) => {
  const claiming = (bound: string) =>
    analyse(`${declaration}\n// @rp return <= ${bound}\nconst f = () => K * 3;`).fn().claims;
  expect(claiming("1.01e-4")).toMatchObject([{ verdict: "proved", assumes: expect.arrayContaining(["assume"]) }]);
  expect(claiming("0.99e-4")).toMatchObject([{ verdict: "unproved" }]);
});

test.each([
  "class A { static g() { y = y + 1e9 - 1e9; } } A.g();",
  "namespace N { export function g() { y = y + 1e9 - 1e9; } } N.g();",
  "const o = { g() { y = y + 1e9 - 1e9; } }; o.g();",
  "import { callBack } from './lib'; export function g() { y = y + 1e9 - 1e9; } callBack();",
])("a write at the top level is seen: %s", (code) => {
  const files = { "/lib.ts": "import { g } from './main'; export const callBack = () => g();" };
  expect(analyse(`let y = 1.1;\n${code}\nconst z = y; // @ap 1e-12`, { files }).verdicts).toEqual(NOT_PROVED);
});

test("an invariant must hold when a do loop ends", () => {
  const repeating = (step: string) =>
    analyse(
      `// @pre x in [1, 2]\nfunction f(x: number) { let y = x;\n// @ap y <= 1e-12\ndo y = ${step}; while (false); }`,
    ).verdicts;
  expect(repeating("x * x")).toEqual(["proved"]);
  expect(repeating("x + 1e9 - 1e9")).toEqual(NOT_PROVED);
});

test.each([
  ["return 1;", "proved"],
  ["later(gs[0]);", "unproved"],
  ["return gs;", "unproved"],
  ["out.g = gs[0];", "unproved"],
])("a claim in a callback, before `%s`, is %s", (ending, verdict) => {
  const callback = "(k: number) => { const y = x + k - k; // @ap 1e-12\n}";
  const source = `// @pre x in [1, 2]\nfunction f(x: number, out) { const gs = [${callback}]; gs[0](0); ${ending} }`;
  expect(analyse(source).verdicts).toEqual([verdict]);
});
