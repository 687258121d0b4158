import { programs } from "./program";

const ORDER = {
  "operands run left to right": "let a = 1; return a + (a = 5) * a;",
  "compound assignment reads first": "let a = 1; a += (a = 10); return a;",
  "an index is evaluated once": "const xs = [1, 2, 3]; let i = 0; xs[i++] += 10; return xs[0] * 100 + xs[1] * 10 + i;",
  "the object is chosen before the value":
    "const a = [1], b = [2]; let c = a; c[0] = (c = b)[0] + 5; return a[0] * 10 + b[0];",
  "the key is chosen before the value": "const xs = [1, 2]; let i = 0; xs[i] += (i = 1); return xs[0] * 10 + xs[1];",
  "postfix and prefix": "let a = 1; const b = a++ + ++a * a-- - --a; return b * 10 + a;",
  "a step on a call's result": "let n = 0; const o = { v: 1 }; const g = () => (n++, o); g().v++; return n * 10 + o.v;",
  "logical assignment skips its right side":
    "let n = 0, a = 1, b = 0, c; a ||= ++n; b &&= ++n; c ??= ++n; return n * 10 + c;",
  "arguments see earlier arguments' effects":
    "let a = 1; const g = (x, y, z) => x * 100 + y * 10 + z; return g(a, ++a, a);",
  "the callee is chosen before the arguments": "let g = (x) => 1; return g((g = () => 2));",
  "a method is chosen before the arguments": "const o = { m: () => 1 }; return o.m((o.m = () => 2));",
  "a spread copies at its turn": "const xs = [1]; const ys = [...xs, (xs[0] = 2), ...xs]; return ys[0] * 10 + ys[2];",
  "a later property wins": "const o = { a: 1, ...{ a: 2, b: 3 }, b: 4 }; return o.a * 10 + o.b;",
  "the comma": "let a = 1; return (a += 1, a *= 3, a);",
  "powers group to the right": "return 2 ** 3 ** 2;",
  numerals: "return 0x10 + 0b11 + 0o7 + 1_000 + .5 + 5. + 1e2;",
};

const PATTERNS = {
  "a swap": "let a = 1, b = 2; [a, b] = [b, a]; return a * 10 + b;",
  "a swap of elements": "const xs = [1, 2]; [xs[0], xs[1]] = [xs[1], xs[0]]; return xs[0] * 10 + xs[1];",
  "a pattern reads its source as it goes": "const xs = [1, 2]; let b; [xs[1], b] = xs; return b;",
  "a pattern that assigns its own source": "let a = [[7], 2], b; [a, b] = a; return b;",
  "a default runs only for undefined":
    "let n = 0; const { a = ++n, b = ++n, c = ++n } = { a: 0, b: null, c: undefined }; return n;",
  "a default sees earlier names": "const [a, b = a * 2] = [3, undefined]; return b;",
  "holes and a rest": "const [, a, ...more] = [1, 2, 3, 4]; return a * 100 + more.length * 10 + more[0];",
  "a computed key": "const k = 'b'; const { [k]: v } = { a: 1, b: 2 }; return v;",
  "an assignment pattern gives its source": "let a; const o = { a: 1, b: 5 }; return ({ a } = o).b;",
  "a parameter's default sees the others": "const g = (a, b = a + 1, { c } = { c: b * 2 }) => c; return g(1);",
};

const SCOPES = {
  "var is hoisted": "x = 1; { var x; } if (false) { var x = 5; } return x;",
  "let shadows": "let x = 1; { let x = 2; x++; } return x;",
  "let starts afresh each pass":
    "let n = 0; for (let i = 0; i < 2; i++) { let x; n += x === undefined ? 1 : 10; x = 1; } return n;",
  "var does not": "let n = 0; for (let i = 0; i < 2; i++) { var x; n += x === undefined ? 1 : 10; x = 1; } return n;",
  "the last function of a name is hoisted":
    "const a = g(); function g() { return 1; } function g() { return 2; } return a;",
  "a var with a parameter's name": "function g(a) { var a; return a; } return g(4);",
  "a function with a parameter's name": "function g(a) { function a() { return 2; } return a(); } return g(() => 1);",
  "two parameters with one name": "function g(a, a) { return a; } return g(1, 2);",
  "a function expression sees its own name":
    "const g = function h(n) { return n ? 2 * h(n - 1) : 1; }; const h = 9; return g(2) + h;",
  "each pass has its own let":
    "const gs = []; for (let i = 0; i < 3; i++) gs.push(() => i); return gs[0]() * 10 + gs[2]();",
  "all passes share a var":
    "const gs = []; for (var i = 0; i < 3; i++) gs.push(() => i); return gs[0]() * 10 + gs[2]();",
  "a closure moves the counter": "let n = 0; for (let i = 0; i < 4; i++) { (() => i++)(); n++; } return n;",
  "continue keeps a captured counter":
    "let n = 0; for (let i = 0; i < 6; i++) { n += (() => i)(); i++; continue; } return n;",
  "each call has its own variables":
    "const make = (n) => () => ++n; const a = make(0), b = make(10); a(); return a() + b();",
  "a shadowed Math": "const Math = { sqrt: (x) => x + 1 }; return Math.sqrt(9);",
  "a shadowed undefined and Infinity": "const undefined = 3, Infinity = 4; return undefined * Infinity;",
  "an arrow keeps this": "const o = { v: 1, m() { return { v: 2, g: () => this.v }.g(); } }; return o.m();",
  "parentheses keep this": "const o = { v: 1, m() { return this.v; } }; return (o.m)();",
  "arguments, with no parameters":
    "function g() { let s = 0; for (let i = 0; i < arguments.length; i++) s += arguments[i]; return s; } return g(1, 2, 4);",
};

const CONTROL = {
  "a switch falls through":
    "let n = 0; switch (1) { case 0: n += 1; case 1: n += 2; case 2: n += 4; break; case 3: n += 8; } return n;",
  "a default in the middle": "let n = 0; switch (9) { case 0: n += 1; default: n += 2; case 2: n += 4; } return n;",
  "a case after the default": "let n = 0; switch (2) { default: n += 2; break; case 2: n += 4; } return n;",
  "cases are tried in order": "let n = 0; switch (2) { case ++n: case ++n: case ++n: } return n;",
  "the subject is read once": "let x = 1; switch (x) { case (x = 2): return 5; case 1: return 6; } return 7;",
  "a switch is strict": "switch (1) { case true: return 1; case '1': return 2; } return 3;",
  "continue passes through a switch":
    "let n = 0; for (let i = 0; i < 3; i++) { switch (i) { case 1: continue; case 2: break; } n += i + 1; } return n;",
  "an arm that breaks only sometimes": "let n = 0; switch (1) { case 1: if (n) break; case 2: n = 5; } return n;",
  "a labelled block": "let n = 1; a: { b: { n = 2; break a; } n = 3; } return n;",
  "two labels": "let n = 0; a: b: for (let i = 0; i < 3; i++) { for (;;) { n++; continue a; } } return n;",
  "continue in a do loop tests": "let n = 0; do { n++; continue; } while (n < 3); return n;",
  "for…of sees pushes": "const xs = [1]; let n = 0; for (const x of xs) if (++n < 3) xs.push(x); return n;",
  "for…of keeps its array": "let xs = [1, 2], n = 0; for (const x of xs) { n += x; xs = [10, 20]; } return n;",
  "for…of into a property": "const o = {}; for (o.v of [1, 2]); return o.v;",
  "finally overrides a return": "try { return 1; } finally { return 2; }",
  "finally does not change a returned value": "let x = 1; try { return x; } finally { x = 2; }",
  "finally runs on a break": "let x = 1; for (;;) try { break; } finally { x = 2; } return x;",
  "a catch sees earlier writes":
    "let x = 1; const g = () => { x = 2; throw 0; }; try { g(); x = 3; } catch { x *= 10; } return x;",
  "an optional chain skips all the rest": "let n = 0; const o = null; o?.a[n++].b(n++); return n;",
  "an optional call keeps this": "const o = { v: 3, m() { return this.v; } }; return o.m?.() + o?.m() + (o?.m)();",
  "?? takes zero": "const z = 0; return (z ?? 5) + (z || 7);",
};

const ARRAYS = {
  "map fixes its length first": "const xs = [1, 2]; return xs.map((x) => xs.push(x)).length;",
  "forEach sees writes ahead":
    "const xs = [1, 2]; let s = 0; xs.forEach((x, i, all) => { s += x; all[1] = 7; }); return s;",
  "a callback's this": "return [1, 2].map(function (x) { return x * this.k; }, { k: 3 })[1];",
  reduce: "return [1, 2, 3].reduce((a, b) => a * 10 + b) + [1, 2, 3].reduceRight((a, b, i) => a * 10 + b + i, 4);",
  "reduce from undefined": "return [5].reduce((a, b) => (a === undefined ? 1 : b), undefined);",
  "slice counts from the end":
    "const xs = [1, 2, 3, 4]; return xs.slice(-3, -1)[1] * 100 + xs.slice(3, 1).length * 10 + xs.slice(1.9)[0];",
  "fill a part": "const xs = [1, 2, 3].fill(9, 1, -1); return xs[0] * 100 + xs[1] * 10 + xs[2];",
  "fill shares its object": "const rows = new Array(2).fill([1]); rows[0][0] = 5; return rows[1][0];",
  "concat opens one level": "const xs = [1].concat(2, [3, 4], [[5]]); return xs.length * 10 + xs[4][0];",
  "reverse works in place": "const xs = [1, 2, 3]; xs.reverse(); return xs[0] * 10 + xs.toReversed()[0];",
  "at counts from the end": "return [1, 2, 3].at(-1) * 10 + [1, 2, 3].at(0.5);",
  searches:
    "const xs = [1, 2, 3, 2]; return xs.indexOf(2, 2) * 1000 + xs.findIndex((x) => x > 5) * 100 + xs.findLastIndex((x) => x === 2) * 10 + xs.find((x) => x > 1);",
  "some and every stop early":
    "let n = 0; [1, 2, 3].some((x) => (n++, x > 1)); [1, 2, 3].every((x) => (n += 10, x > 1)); return n;",
  "a typed map converts":
    "return Int8Array.of(100).map((x) => x * 2)[0] + Uint8Array.of(1, 200).filter((x) => x > 1).map((x) => x * 2)[0];",
  "set copies": "const xs = new Float64Array(3); xs.set([1, 2], 1); return xs[1] * 10 + xs[2];",
  "Array.from truncates a length": "return Array.from({ length: 2.5 }, (_, i) => i).length + Array.of(7).length;",
};

const CLASSES = {
  "fields, then the constructor":
    "class A { a = 1; b = this.a + 1; constructor() { this.a = this.b * 10; } } function f() { return new A().a; }",
  "a parent's constructor runs before the fields":
    "class A { constructor() { this.v = 1; } } class B extends A { v = 2; } function f() { return new B().v; }",
  "an override is reached from the parent":
    "class A { g() { return this.h(); } h() { return 1; } } class B extends A { h() { return super.h() + 5; } } function f() { return new B().g(); }",
  accessors:
    "class A { #v = 1; get v() { return this.#v * 2; } set v(x) { this.#v = x + 1; } } function f() { const a = new A(); a.v += 3; return a.v; }",
  "private names of two classes":
    "class A { #v = 1; a() { return this.#v; } } class B extends A { #v = 2; b() { return this.#v; } } function f() { const b = new B(); return b.a() * 10 + b.b(); }",
  statics: "class A { static k = 2; static j = A.k * 3; static g() { return this.j; } } function f() { return A.g(); }",
  "a prototype class":
    "function V(x) { this.x = x; } V.prototype.twice = function () { return this.x * 2; }; V.ONE = 1; function f() { return new V(4).twice() + V.ONE; }",
  "a prototype object":
    "function V(x) { this.x = x; } V.prototype = { twice() { return this.x * 2; } }; function f() { return new V(4).twice(); }",
  "prototypes that inherit":
    "function A() {} Object.assign(A.prototype, { g() { return this.v; } }); function B() { this.v = 3; } B.prototype = Object.create(A.prototype); function f() { return new B().g(); }",
  "CommonJS exports":
    "exports.k = 3; exports.g = function (x) { return x * exports.k; }; function f() { return exports.g(2); }",
  "a table that is only read":
    "const T = [[1, 2], [3, 4]]; function f() { let s = 0; for (const row of T) s += row[1]; return s + T.length; }",
  "a polyfill that never runs": "if (!Math.sign) Math.sign = () => 7; function f() { return Math.sign(-2); }",
};

const TYPESCRIPT = {
  enums: "enum E { A, B = 5, C, D = B * 2 } function f() { return E.A + E.C * 10 + E.D * 100; }",
  namespaces: "namespace N.M { const j = 2; export const k = j * 2; } function f() { return N.M.k; }",
  "type syntax": "const x = <number>(3 as const)!; return (x satisfies number) * 2;",
  overloads:
    "function g(a: number): number; function g(a: number, b: number): number; function g(a: number, b = 2) { return a * b; } function f() { return g(4); }",
  "parameter properties":
    "class A { constructor(public a: number) {} } class B extends A { constructor(readonly b: number) { super(b + 1); } } function f() { const v = new B(1); return v.a * 10 + v.b; }",
  "a this parameter": "const o = { k: 2, g(this: { k: number }, x: number) { return this.k * x; } }; return o.g(4);",
  entries: "const xs: number[] = [5, 6]; let s = 0; for (const [i, x] of xs.entries()) s += i * x; return s;",
};

/** The IR must say exactly what each of these does. Of a trap, it may also say nothing. */
export const MODELLED = [
  ...programs("js", { ...ORDER, ...PATTERNS, ...SCOPES, ...CONTROL, ...ARRAYS, ...CLASSES }),
  ...programs("ts", TYPESCRIPT),
];
