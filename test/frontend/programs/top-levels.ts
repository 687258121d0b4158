// Top levels, as scripts outside strict mode. What is asked of each is the value of its last statement.
const rows = (text: string): string[] => text.trim().split(/\n\s*/);

/** The run must know these. */
export const DECIDED = rows(`
  ({ m() {} }).m.prototype
  class A { m() {} } A.prototype.m.prototype
  async function f() {} f.prototype
  typeof ({ *m() {} }).m.prototype
  Math.max(3) === 3
  Math.min(3, 1, 2)
  Number.isInteger("1")
  Number.isFinite(0.1 * 3)
  typeof Math.max
  var o = {}; Object.defineProperty(o, "v", { get() { return 1; }, configurable: true }); Object.defineProperty(o, "v", { set(x) {} }); o.v
  var n = 0, o = {}; Object.defineProperty(o, "v", { set(x) { n = x; }, configurable: true }); Object.defineProperty(o, "v", { get() {} }); o.v = 2; n
  var o = {}; Object.defineProperty(o, "v", { get() { return 1; }, configurable: true }); Object.defineProperty(o, "v", { get: undefined }); o.v
  var o = {}; Object.defineProperty(o, "v", { get() { return 1; }, configurable: true }); Object.defineProperty(o, "v", { writable: true }); o.v
  var o = {}; Object.defineProperty(o, "v", { get() { return 1; }, configurable: true }); Object.defineProperty(o, "v", { enumerable: true }); o.v
  var o = { v: 1 }; Object.defineProperty(o, "v", { value: 2 }); o.v = 3; o.v
  var o = { v: 1 }; Object.defineProperty(o, "v", { enumerable: false }); Object.keys(o).length + o.v
  var o = {}; Object.defineProperty(o, "v", Object.create({ get() { return 1; } })); o.v
  var o = {}; Object.defineProperty(o, "v", Object.create({ enumerable: true })); Object.keys(o).length
  var o = {}; Object.defineProperty(o, "v", {}); "v" in o
  var d = { a: { value: 1 }, value: { value: 2 } }; d.b = d; Object.defineProperties(d, d); typeof d.b
  var o = { v: 1 }; Object.seal(o); o.v = 2; o.v
  var o = { a: 1, b: 2 }; if (Math.random() < 2) o.a = 3; ({ ...o }).b
  Array.prototype.map.call(new Float64Array([1]), (x) => x + 1)[0]
  var a = Array.prototype.slice.call(new Uint8Array([1])); a[0] = 300; a[0]
  Array.isArray(Array.prototype.filter.call(new Uint8Array([1]), () => true))
  Array.isArray(new Uint8Array([1]).slice())
  new Float32Array([1, 2]).map((x) => x * 2)[1]
  Float64Array.from([1, 2], (x) => x + 1)[1]
  Array.from({ length: 2 }, (_, i) => i)[1]
  var from = Array.from; from([5])[0]
  Array.prototype.slice.call({ length: 2, 0: 1, 1: 2 }, 1)[0]
  (function () { return [].slice.call(arguments, 1)[0]; })(1, 2)
  class A { static f = function () {}; static m() {} } Object.keys(A).length
  class A { static a = this.b; static b = () => 1; } A.a
  class A {} class B extends A {} new B() instanceof A
  1 instanceof RegExp
  var o = { toString() { return "o"; }, v: 1, set(v) { this.v = v; } }; "" + o; o.v
  [].foo
  "x" in {}
`);

/** It may leave these unknown, but must not get them wrong. */
export const TRAPS = rows(`
  Array.isArray(Array.prototype)
  typeof Math.abs.bind(3)
  typeof Math.max.bind(1, 2)
  typeof Math.sqrt.toString(4)
  typeof Float64Array.of.bind(1)
  -0 - 0
  new Int32Array([-0])[0]
  1 / 0 === 1 / 0
  Number.isFinite(1e308 * 10)
  globalThis.MyError = function () {}; typeof MyError
  globalThis.listOf = () => 2; listOf(1)
  globalThis.arrayLike = () => 2; arrayLike([], 1)
  globalThis.enumerableKeys = () => 2; enumerableKeys({})
  function g() { return listOf(); } 1
  var x = 1; function g() { delete x; } 1
  new Map().constructor === Map
  "delete" in new Map()
  "push" in Object.create(Array.prototype)
  "length" in Object.create([1])
  "call" in Object.create(function () {})
  Object.create(new Uint8Array(1)).BYTES_PER_ELEMENT
  typeof new Uint8Array(1).push
  typeof new Uint8Array(1).concat
  Array.prototype.map.call(new Float32Array([1]), () => 16777217)[0]
  Array.prototype.concat.call(new Uint8Array(2)).length
  Array.prototype.concat.call({ length: 2, 0: 1, 1: 1 }).length
  var n = 0; Array.prototype.forEach.call({ length: 2 }, () => n++); n
  var n = 0; Array.prototype.forEach.call({ length: 1.5, 0: 1, 1: 1 }, () => n++); n
  var n = 0; Array(2).forEach(() => n++); n
  var n = 0; [1, , 2].forEach(() => n++); n
  var o = { length: 0 }; Array.prototype.push.call(o, 1); o.length
  var o = { length: 1, 0: 1, pop: Array.prototype.pop }; o.pop(); o.length
  class A extends Array {} A.of(1) instanceof A
  Float64Array.of.call(Float32Array, 16777217)[0]
  class A { length = 0; *[Symbol.iterator]() { yield 1; } } var from = Array.from; from(new A()).length
  class A { length = 0; get [Symbol.isConcatSpreadable]() { return true; } } [].concat(new A()).length
  var a = [1]; Object.setPrototypeOf(a, { [Symbol.iterator]: function* () {} }); [...a].length
  function f() {} Object.setPrototypeOf(f, Object.prototype); typeof f.call
  typeof Object.assign(1)
  function f() {} f.name = "g"; f.name
  function f() {} f.length = 3; f.length
  class A { static name = "x"; } class B extends A {} B.name
  class A {} var p = A.prototype; A.prototype = {}; A.prototype === p
  var o = Object.create(Math); o.PI = 3; o.PI
  var o = Object.freeze({ v: 1 }); o.v = 2; o.v
  var o = Object.create(Object.freeze({ v: 1 })); o.v = 2; o.v
  var o = {}; Object.seal(o); o.v = 2; o.v
  var o = {}; Object.preventExtensions(o); o.v = 2; o.v
  var o = { v: 1 }; if (Math.random() < 2) Object.freeze(o); o.v = 2; o.v
  class A { #v = 1; constructor() { Object.freeze(this); } set() { this.#v = 2; } get() { return this.#v; } } var a = new A(); a.set(); a.get()
  class A { #v = 1; } Object.hasOwn(new A(), "#v")
  var o = {}; if (Math.random() < 2) Object.defineProperty(o, "v", { value: 1 }); o.v = 2; o.v
  var define = Object.defineProperty, o = { v: 1 }; define(o, "v", { get: Date.now }); o.v === 1
  var o = { v: 1 }; o.__defineGetter__("v", () => 2); o.v
  function f(a) {} Object.defineProperty(f, "length", { enumerable: true }); f.length
  var o = { v: 1 }; delete o.v; Object.keys(o).length
  var o = {}; if (Math.random() > 2) o.v = 1; Object.keys(o).length
  var o = { v: 1 }, n = 0; delete o.v; for (var name in o) n++; n
  var o = {}; Object.defineProperty(o, "v", { get: () => 1, set(x) {}, configurable: true }); delete o.v; o.v
  var o = Object.create({ v: 1 }); o[Math.random() < 2 ? "v" : "w"] = 2; o.v
  Object.hasOwn(globalThis, "Math")
  var o = {}; o.later = 1; Object.hasOwn(globalThis, "later")
  Array.prototype.sum = function () {}; typeof [].sum
  if (!Array.prototype.sum) Array.prototype.sum = function () {}; typeof [].sum
  var p = Function.prototype; p.method = 1; (function () {}).method
  Object.defineProperty(Array.prototype, "sum", { value: 1 }); [].sum
  Array.prototype.sum = 1; var n = 0; for (var name in []) n++; n
  (function () { return typeof this; }).call(1)
  (function () { return this === "a"; }).call("a")
  class A { static [Symbol.hasInstance]() { return true; } } 1 instanceof A
  function F() {} F.prototype = Array.prototype; [] instanceof F
  function F() {} var p = {}; F.prototype = Object(p); Object.create(p) instanceof F
  var n = 0, o = { valueOf() { return ++n; } }; +o; n === 0
  var n = 0, o = { valueOf() { return ++n; } }; o < 1; n === 0
  var n = 0, o = { valueOf() { return ++n; } }; o == 1; n === 0
  var n = 0, o = { valueOf() { return ++n; } }; Math.abs(o); n === 0
  var n = 0, o = { valueOf() { return ++n; } }; Number(o); n === 0
  var n = 0, o = { valueOf() { return ++n; } }; new Float64Array([o]); n === 0
  var n = 0, o = { toString() { return ++n; } }; "" + [o]; n === 0
  var n = 0, o = { toString() { return ++n; } }; ({})[o]; n === 0
  var n = 0, o = { a: { toJSON() { return ++n; } } }; JSON.stringify(o); n === 0
  var n = 0; class A { [Symbol.toPrimitive]() { return ++n; } } +new A(); n === 0
  var o = { k: true }; JSON.stringify([o], (_, v) => { if (v.k) v.k = false; return v; }); o.k
  var o = { k: 0 }; var alias = Date.now() > 0 ? o : {}; alias.k = 1; o.k
  var o = { a: { k: 0 } }; function get() { try { return o; } catch {} } get().a.k = 1; o.a.k
  var a = new Float64Array(1); var { buffer } = a; new Float64Array(buffer)[0] = 1; a[0]
  var n = 0, revive = () => ++n; JSON.parse("1", revive); n === 0
`);

const ODD = `undefined null true "" "3" "a" 0 -0 1 -1 2.5 [] [1] Array(2) ({}) Math (()=>1) new(Uint8Array)(1)`.split(
  " ",
);
const SECOND = `undefined null true "1" 0 -1 1.5 [1]`.split(" ");

const FUNCTIONS = rows(`
  Math.max Math.min Math.abs Math.round Math.sign Math.trunc Math.pow Math.hypot Math.imul Math.clz32 Math.fround
  isNaN isFinite Number.isNaN Number.isFinite Number.isInteger Number String Boolean
  Array new(Array) Array.of Array.from Array.isArray new(Float32Array) new(Int8Array) Uint8Array.of Uint8Array.from
  Object.keys Object.values Object.entries Object.assign Object.fromEntries Object.freeze Object.hasOwn
  [1].hasOwnProperty ({1:1}).hasOwnProperty ((...a)=>a).call ((...a)=>a).apply
  "a3b".split "a3b".slice "a3b".substring "a3b".charAt "a3b".startsWith
  [0,1,2].slice [0,1,2].at [0,1,2].indexOf [0,1,2].includes [0,1,2].fill [0,1,2].concat [0,1,2].push [[0],1].flat
  [].slice.call [].concat.call [].indexOf.call [].reverse.call [].at.call new(Int8Array)(2).fill new(Set)([0,1]).has
`).flatMap((line) => line.split(" "));

const BINARY = "+ - * / % ** & | << >>> < <= == != === && || ?? in instanceof".split(" ");

/** Each built-in and operator, with the odd arguments that it is tried on. */
export const SWEEPS: [string, string[]][] = [
  ...FUNCTIONS.map((name): [string, string[]] => [
    name,
    ["", ...ODD, ...ODD.flatMap((a) => SECOND.map((b) => `${a}, ${b}`))].map((args) => `${name}(${args})`),
  ]),
  ...BINARY.map((name): [string, string[]] => [name, ODD.flatMap((a) => ODD.map((b) => `(${a}) ${name} (${b})`))]),
  ...["+", "-", "~", "!", "typeof"].map((name): [string, string[]] => [name, ODD.map((a) => `${name} (${a})`)]),
];
