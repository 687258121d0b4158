// Programs that do not return what a first reading suggests.
import { programs } from "./program";

const BUILT_INS = {
  "Math.sqrt replaced": "Math.sqrt = () => 7; function f() { return Math.sqrt(4); }",
  "replaced through an alias": "const M = Math; M.abs = () => 7; function f() { return Math.abs(4); }",
  "replaced by Object.assign": "Object.assign(Math, { abs: () => 7 }); function f() { return Math.abs(4); }",
  "replaced by a helper": "function patch(o) { o.abs = () => 7; } patch(Math); function f() { return Math.abs(4); }",
  "replaced by a computed name":
    "for (const k of ['abs']) Math[k] = () => 7; function f() { const { abs } = Math; return abs(4); }",
  "replaced by way of an array":
    "[Math].forEach((m) => { m['a' + 'bs'] = () => 7; }); function f() { return Math.abs(4); }",
  "Math replaced whole": "globalThis.Math = { abs: () => 7 }; function f() { return Math.abs(4); }",
  "Math replaced through this": "this.Math = { abs: () => 7 }; function f() { return Math.abs(4); }",
  "Math assigned": "Math = { abs: () => 7 }; function f() { return Math.abs(4); }",
  "map replaced": "Array.prototype.map = () => [7]; function f() { return [1].map((x) => x)[0]; }",
  "the iterator replaced":
    "Array.prototype[Symbol.iterator] = function* () { yield 7; }; function f() { const [a] = [1]; return a; }",
  "an inherited field": "Object.prototype.k = 7; function f() { const { k = 1 } = {}; return k; }",
  "an inherited element": "Array.prototype[1] = 7; function f() { return [1][1] ?? 2; }",
  "an array's own method": "const xs = [1]; xs.map = () => [7]; return xs.map((x) => x)[0];",
  "holes are skipped": "let n = 0; new Array(3).forEach(() => n++); return n;",
  "holes in a literal": "let n = 0; [1, , 3].forEach(() => n++); return n;",
  "a longer length makes holes": "const xs = [1]; xs.length = 3; return xs.reduce((n) => n + 1, 0);",
  "a far store makes holes": "const xs = [1]; xs[3] = 1; return xs.reduce((n) => n + 1, 0);",
  "a callback that shortens the array":
    "const xs = [1, 2, 3]; let n = 0; xs.forEach(() => { n++; xs.pop(); }); return n;",
  "sort compares as text": "return [10, 9].sort()[0];",
  "Array.from iterates":
    "class V { get length() { return 5; } *[Symbol.iterator]() { yield 1; } } function f() { return Array.from(new V()).length; }",
  "Array.from iterates an object": "return Array.from({ length: 5, *[Symbol.iterator]() { yield 1; } }).length;",
  "views of one buffer": "const a = new Float64Array(2); const b = a.subarray(1); b[0] = 7; return a[1];",
  "views through .buffer": "const a = new Float64Array(1); new Float64Array(a.buffer)[0] = 7; return a[0];",
  "a frozen object ignores a store": "const o = Object.freeze({ v: 1 }); o.v = 2; return o.v;",
  "a typed array ignores a far store": "const a = new Float64Array(1); a[3] = 2; return a.length;",
  "a string index is an index": "const xs = [1]; xs['0'] = 7; return xs[0];",
  "a number key is a string": "const o = { '1.5': 1 }; o[1.5] = 7; return o['1.5'];",
};

const HIDDEN_CODE = {
  "a getter in a literal": "let n = 1; const o = { get v() { return n++; } }; o.v; return n;",
  "a setter in a literal": "const o = { w: 1, set v(x) { this.w = x; } }; o.v = 7; return o.w;",
  defineProperty: "const o = { v: 1 }; Object.defineProperty(o, 'v', { get: () => 7, set() {} }); o.v = 2; return o.v;",
  valueOf: "let n = 1; const o = { valueOf: () => n++ }; o * 1; return n;",
  "toString in a template": "let n = 1; const o = { toString: () => String(n++) }; `${o}`; return n;",
  "toString as a key": "let n = 1; const k = { toString: () => String(n++) }; ({})[k]; return n;",
  "loose equality converts": "let n = 1; const o = { valueOf: () => n++ }; o == 1; return n;",
  instanceof: "let n = 1; class A { static [Symbol.hasInstance]() { n++; } } 1 instanceof A; return n;",
  "a proxy": "const o = { v: 1 }; new Proxy(o, {}).v = 7; return o.v;",
  "a tagged template": "let n = 0; const tags = [() => 0, () => 0]; tags[n++]``; return n;",
  "a generator": "let n = 1; function* g() { n = 7; } const it = g(); n = 2; it.next(); return n;",
  "an async function runs up to its await": "let n = 1; (async () => { n = 2; await 0; n = 3; })(); return n;",
  "an iterator": "let n = 1; const o = { *[Symbol.iterator]() { n = 7; } }; for (const x of o); return n;",
  "a pattern on an iterator": "const [a] = { 0: 1, length: 1, *[Symbol.iterator]() { yield 7; } }; return a;",
  "an empty pattern": "let n = 1; const [] = { [Symbol.iterator]() { n = 7; return {}; } }; return n;",
  "a prototype in a literal": "const base = { v: 1 }; const o = { __proto__: base }; base.v = 7; return o.v ?? 2;",
  "a prototype that is stored": "const o = {}; o.__proto__ = { v: 7 }; return o.v ?? 2;",
  delete: "const o = { v: 1 }; delete o.v; return o.v ?? 7;",
  "for…in": "const o = { a: 1, b: 2 }; for (const k in o) o[k] = 7; return o.a;",
  "the rest of an object": "const o = { a: 1, b: { v: 1 } }; const { a, ...more } = o; more.b.v = 7; return o.b.v;",
  "a thrown object": "const o = { v: 1 }; try { throw o; } catch (e) { e.v = 7; } return o.v;",
  "a throw from the engine": "try { null.x; return 1; } catch { return 7; }",
  "a read before its declaration": "try { x; let x = 1; return 1; } catch { return 7; }",
  "an assignment to a constant": "const x = 1; try { x = 2; } catch {} return x;",
  "text is not a number": "let a = '1'; a += 1; return a * 1;",
  "a step converts": "let a = '1'; a++; return a + 1;",
  "bigints divide whole": "return Number(7n / 2n);",
  "a legacy octal": "return 010;",
  "negative zero": "return Math.atan2(-0, -1);",
};

const SCOPES = {
  eval: "let x = 1; eval('x = 7'); return x;",
  "eval declares": "const x = 1; function f() { eval('var x = 7'); return x; }",
  with: "const x = 1; with ({ x: 7 }) return x;",
  "arguments is the parameter": "function g(a) { arguments[0] = 7; return a; } return g(1);",
  "the parameter is arguments": "function g(a) { a = 7; return arguments[0]; } return g(1);",
  "an argument with no parameter": "function g(a) { arguments[1].v = 7; } const o = { v: 1 }; g(0, o); return o.v;",
  "an argument behind a pattern":
    "function g({ w }) { arguments[0].v = 7; } const o = { v: 1, w: 1 }; g(o); return o.v;",
  "a callback's arguments": "const xs = [1]; xs.forEach(function () { arguments[2][0] = 7; }); return xs[0];",
  "a default's closure keeps the parameter": "function g(a, h = () => a) { var a = 7; return h(); } return g(1);",
  "a function in a block": "function g() { return 1; } function f() { { function g() { return 7; } } return g(); }",
  "a function's own name is constant": "return (function g() { g = 1; return typeof g === 'number' ? 1 : 7; })();",
  "a var in a catch": "var e = 1; try { throw 0; } catch (e) { var e = 7; } return e;",
  "a closure in a loop's header": "let g; for (let i = 0, h = () => i; i < 3; i++) g = h; return g();",
  "a var that is read early": "var A = B === undefined ? 7 : 1; var B = 1; function f() { return A; }",
  "a var that may not be set": "if (Date.now() < 0) { var K = 1; } function f() { return K ?? 7; }",
  "a var of the global object": "var K = 1; globalThis.K = 7; function f() { return K; }",
  "this in a plain call": "var K = 1; function g() { this.K = 7; } g(); function f() { return K; }",
  "an undeclared variable": "function f() { K = 1; g(); return K; } function g() { K = 7; }",
};

const STATE = {
  "a counter": "let n = 0; function f() { return ++n; }",
  "a counter in a closure": "const next = (() => { let n = 0; return () => ++n; })(); function f() { return next(); }",
  "an array in a closure": "const next = ((xs) => () => ++xs[0])([0]); function f() { return next(); }",
  "a counter in an object": "const o = { n: 0, next() { return ++this.n; } }; function f() { return o.next(); }",
  "a counter in an instance":
    "class C { n = 0; next() { return ++this.n; } } const c = new C(); function f() { return c.next(); }",
  "a counter in a getter":
    "class C { n = 0; get next() { return ++this.n; } } const c = new C(); function f() { return c.next; }",
  "a counter on a function": "function g() { return ++g.n; } g.n = 0; function f() { return g(); }",
  "a static counter": "class C { static n = 0; static next() { return ++this.n; } } function f() { return C.next(); }",
  "an instance that hands itself out":
    "const all = []; class C { v = 1; constructor() { all.push(this); } } const c = new C(); all[0].v = 7; function f() { return c.v; }",
  "an object that its maker keeps":
    "let kept; function make() { return (kept = { v: 1 }); } const o = make(); kept.v = 7; function f() { return o.v; }",
  "a closure that changes its sibling":
    "function make() { const xs = [1]; return { xs, set: () => (xs[0] = 7) }; } const o = make(); const { set } = o; set(); function f() { return o.xs[0]; }",
  "an arrow that changes its holder": "const o = { v: 1, set: () => (o.v = 7) }; o.set(); function f() { return o.v; }",
  "a table changed at the top level": "const T = [1]; T[0] = 7; function f() { return T[0]; }",
  "changed through an alias": "const T = [1]; const U = T; U.fill(7); function f() { return T[0]; }",
  "an alias of a changed table": "const T = [1]; const U = T; T[0] = 7; function f() { return U[0]; }",
  "a copy taken before a change": "const T = [1]; const K = T[0]; T[0] = 7; function f() { return K - T[0]; }",
  "changed by a callee": "const T = [1]; function g(xs) { xs[0]++; } function f() { g(T); return T[0]; }",
  "changed by a constructor":
    "const T = [1]; function G(xs) { this.xs = xs; } new G(T).xs[0] = 7; function f() { return T[0]; }",
  "changed through a result": "const T = [1]; const g = () => T; g()[0] = 7; function f() { return T[0]; }",
  "changed through a holder": "const T = [1]; const o = { T }; o.T[0] = 7; function f() { return T[0]; }",
  "a row changed in a loop": "const T = [[1]]; for (const row of T) row[0] = 7; function f() { return T[0][0]; }",
  "a row changed through map": "const T = [[1]]; T.map((row) => row)[0][0] = 7; function f() { return T[0][0]; }",
  "a row changed through a copy": "const T = [[1]]; [...T][0][0] = 7; function f() { return T[0][0]; }",
  "a row changed through concat": "const R = [1]; [].concat([R])[0][0] = 7; function f() { return R[0]; }",
  "a row changed through a pattern":
    "const T = [[1]]; let row; [row] = T; row[0] = 7; function f() { return T[0][0]; }",
  "a row changed through a default":
    "const R = [1]; let row; [row = R] = []; row[0] = 7; function f() { return R[0]; }",
  "a row of a frozen table": "const T = Object.freeze([[1]]); T[0][0] = 7; function f() { return T[0][0]; }",
  "a row changed through reduce":
    "const T = [[1], [2]]; T.reduce((first) => first)[0] = 7; function f() { return T[0][0]; }",
  "a method of a row": "const o = { row: [1] }; o.row.push(2); function f() { return o.row.length; }",
  "a method that is replaced": "const lib = { g: () => 1 }; lib.g = () => 7; function f() { return lib.g(); }",
  "a function that is replaced": "function g() { return 1; } g = () => 7; function f() { return g(); }",
  "an export that is replaced":
    "exports.g = () => 1; function swap() { exports.g = () => 7; } swap(); function f() { return exports.g(); }",
  "an export that changes its neighbour":
    "module.exports = { k: 1, set() { this.k = 7; } }; module.exports.set(); function f() { return module.exports.k; }",
};

const CLASSES = {
  "a method replaced on the prototype":
    "class A { g() { return 1; } } A.prototype.g = () => 7; function f() { return new A().g(); }",
  "replaced by Object.assign":
    "class A { g() { return 1; } } Object.assign(A.prototype, { g: () => 7 }); function f() { return new A().g(); }",
  "replaced through an alias of the class":
    "class A { g() { return 1; } } const B = A; B.prototype.g = () => 7; function f() { return new A().g(); }",
  "replaced by a mixin":
    "class A { g() { return 1; } } function mix(C) { C.prototype.g = () => 7; } mix(A); function f() { return new A().g(); }",
  "replaced through an instance":
    "class A { g() { return 1; } } Object.getPrototypeOf(new A()).g = () => 7; function f() { return new A().g(); }",
  "shadowed by Object.assign":
    "class A { g() { return 1; } } class B extends A {} Object.assign(B.prototype, { g: () => 7 }); function f() { return new B().g(); }",
  "a setter put on the prototype":
    "class A { constructor() { this.v = 1; } } Object.defineProperty(A.prototype, 'v', { get: () => 7, set() {} }); function f() { return new A().v; }",
  "a computed method":
    "const k = 'g'; class A { g() { return 1; } } class B extends A { [k]() { return 7; } } function f() { return new B().g(); }",
  "a constructor that returns":
    "class A { constructor() { this.v = 1; return { v: 7 }; } } function f() { return new A().v; }",
  "a static changed through an alias": "class A { static k = 1; } const B = A; B.k = 7; function f() { return A.k; }",
  "a static changed by a helper":
    "class A { static k = 1; } function set(o, k) { o[k] = 7; } set(A, 'k'); function f() { return A.k; }",
  "a static block": "class A { static k = 1; static { this.k = 7; } } function f() { return A.k; }",
  "an inherited static that is shadowed":
    "class A { static k = 1; } class B extends A {} B.k = 7; function f() { return B.k; }",
  "a static takes its value at once": "let x = 1; class A { static k = x; } x = 7; return A.k;",
  "a static takes an element at once": "const xs = [1]; class A { static k = xs[0]; } xs[0] = 7; return A.k;",
  "a static of each class made": "const make = (x) => class { static k = x; }; return make(1).k * 10 + make(2).k;",
  "a static initialiser runs": "let n = 1; class A { static k = n++; } return n;",
  "a parent is chosen at once":
    "class A { g() { return 1; } } class B { g() { return 7; } } let P = A; class C extends P {} P = B; return new C().g();",
  "a subclass of Array":
    "class A extends Array { map() { return [7]; } } function f() { return A.of(1).map((x) => x)[0]; }",
};

const TYPESCRIPT = {
  "a decorated method":
    "const d = (_t, _k, p) => { p.value = () => 7; }; class A { @d g() { return 1; } } function f() { return new A().g(); }",
  "a decorator runs": "let n = 1; const d = () => { n = 7; }; @d class A {} return n;",
  "an enum takes its value at once": "let x = 1; enum E { A = x } x = 7; return E.A;",
  "an enum member that is assigned": "enum E { A = 1 } (E as any).A = 7; function f() { return E.A; }",
  "a namespace's variable": "namespace N { export let k = 1; } N.k = 7; function f() { return N.k; }",
  "a namespace that is handed over":
    "namespace N { export const k = 1; } Object.assign(N, { k: 7 }); function f() { return N.k; }",
  "a type that lies": "const T: number = [1] as any; (T as any)[0] = 7; function f() { return (T as any)[0]; }",
  "a constant that is cast and changed": "const T = [1] as const; (T as any)[0] = 7; function f() { return T[0]; }",
};

export const TRAPS = [
  ...[BUILT_INS, HIDDEN_CODE, SCOPES, STATE, CLASSES].flatMap((sources) => programs("js", sources)),
  ...programs("ts", TYPESCRIPT),
];
