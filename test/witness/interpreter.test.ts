import { runInNewContext } from "node:vm";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import { Random } from "../../server/src/witness/guide/random";
import { Meter } from "../../server/src/witness/base/meter";
import { run } from "../../server/src/witness/interpreter/run";
import { isArray, isObject, type Value } from "../../server/src/witness/runtime/values";
import { doubles, modelOf } from "../../server/src/witness/numbers/doubles";
import type { Subject } from "../../server/src/witness/base/request";
import { subjectOf } from "./support";

function interpret(subject: Subject, args: (number | number[])[], steps = 400_000) {
  return run<number>(subject, {
    numbers: doubles(modelOf(subject.fn)),
    meter: new Meter(steps),
    supply: (context) => ({
      receiver: undefined,
      args: args.map((arg) => (Array.isArray(arg) ? context.array([...arg]) : arg)),
    }),
  });
}

function plain(value: Value<number>): unknown {
  if (isArray<number>(value)) return Array.from(value.elements, plain);
  if (isObject<number>(value)) return Object.fromEntries([...value.fields].map(([key, field]) => [key, plain(field)]));
  return value;
}

function plainFromNode(value: unknown): unknown {
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value as unknown[], plainFromNode);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, plainFromNode(field)]));
}

const program = (body: string, around = "") => `${around}\nfunction f(x: number, y: number, xs: number[]) { ${body} }`;

/** The body of `f(x, y, xs)`, and what stands before it. */
const PROGRAMS: Record<string, [string, string?]> = {
  operators: ["return [x + y, x - y, x * y, x / y, x % y, x ** 2, -x, +y, x | 0, x & 5, ~x, x << 3, x >> 1, y >>> 2];"],
  "Math functions": [
    `return [Math.sqrt(x), Math.hypot(x, y, 2), Math.min(x, y, 1), Math.max(...xs), Math.max(), Math.atan2(y, x),
      Math.round(x), Math.sign(y), Math.fround(x), Math.pow(2, y), Math.PI * Math.LN10, Math.min.apply(null, xs)];`,
  ],
  "tests of numbers": [
    "return [Number.isInteger(x), Number.isNaN(x / y), isFinite(1 / y), Number.EPSILON, -Infinity, Number(x > y)];",
  ],
  "compound assignment": ["let a = x; a += y; a *= a--; xs[0] /= ++a; a ||= 3; return [a, xs[1]++, xs];"],
  logic: ["return [x > 0 && y, x || y, !x, x < y ? 1 : 2, xs[9] ?? 4, xs[9] === undefined, +(x >= y), x == null];"],
  "typeof and instanceof": ["return [typeof x, typeof xs, Array.isArray(xs), xs instanceof Float32Array];"],
  loops: [
    `let sum = 0;
    outer: for (let i = 0; i < 4; i++) {
      for (const v of xs) { if (v > x) continue outer; if (v < y - 4) break outer; sum += v * i; }
    }
    let n = 0;
    do { sum /= 3; } while (++n < 3);
    while (true) if (n-- < 0) break;
    return [sum, n];`,
  ],
  switch: [
    "let r = 0; switch (Math.round(x)) { case 0: r += 1; case 1: r += y; break; default: r = 7; case -1: r *= 2; } return r;",
  ],
  closures: [
    `let total = 0;
    const add = (v: number) => (total += v);
    const later: (() => number)[] = [];
    for (let i = 0; i < 3; i++) later.push(() => i * x);
    xs.forEach(add);
    return [total, later.map((g) => g()), hoisted(y)];
    function hoisted(v: number) { return v * total; }`,
  ],
  "array methods": [
    `return [xs.map((v, i) => v * i), xs.reduce((a, b) => a + b), xs.reduce((a, b) => a * b, x), xs.map(Math.abs),
      xs.filter((v) => v > y), xs.some((v) => v > x), xs.slice(1), xs.indexOf(x), Array.from(xs, (v) => v / 3),
      Array.from({ length: 3 }, (_, i) => i / 7), new Array(2).fill(x), [...xs].sort((a, b) => b - a)];`,
  ],
  "arrays that grow": ["xs.push(x, y); xs.unshift(1, 2); xs[8] = xs.pop()! + xs.shift()!; xs.length = 4; return xs;"],
  "typed arrays": [
    `const single = new Float32Array(xs);
    single[0] *= x;
    single[7] = 1;
    const pixels = new Uint8ClampedArray([x * 100, 0.5, 1.5, 2.5]);
    return [single.map((v) => v / 3), Int8Array.of(x * 99), Float32Array.from(xs), pixels, new Float64Array(xs).sort()];`,
  ],
  "integer arrays": [
    `const all = [x * 99, y * 3e4, x * 3e9, -0.5, 128, 2 ** 31];
    return [Int8Array, Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array].map((Kind) => new Kind(all));`,
  ],
  patterns: [
    `const [a, , b = 2, c = 3, ...others] = xs;
    const { p, q: { r = 5 } } = { p: x, q: {} as { r?: number } };
    let [m, n] = [x, y];
    [m, n] = [n, m + n];
    return { ...{ a, b }, c, others, p, r, m, n };`,
  ],
  aliases: ["const a = { v: x }; const b = a; b.v += y; const rows = [xs, xs]; rows[0][0] = a.v; return rows;"],
  "defaults and rest": [
    "return [g(x), g(x, y, 1, 2), g.call(null, y, undefined)];",
    "function g(a: number, b = a / 3, ...more: number[]) { return a + b + more.length; }",
  ],
  "module constants": [
    "return [sin(x * RADIANS), TABLE[1] * Unit.Inch, Units.foot(y), power(x, 5)];",
    `const { sin } = Math; const RADIANS = Math.PI / 180; const TABLE = [0.1, 0.2];
    enum Unit { Metre = 1, Inch = 0.0254 }
    namespace Units { export const foot = (v: number) => v * 0.3048; }
    function power(b: number, n: number): number { return n === 0 ? 1 : b * power(b, n - 1); }`,
  ],
  classes: [
    "const s = new Square(x); s.side = y; return [s.area(), s.double, Shape.unit * 2, s instanceof Shape, new Plain(1, y)];",
    `class Shape {
      static unit = 0.1;
      scale = 1.1;
      constructor(public w: number, public h: number) {}
      area() { return this.w * this.h * this.scale; }
      get double() { return [1].map(() => 2 * this.area())[0]; }
    }
    class Square extends Shape {
      margin = this.w / 10;
      constructor(side: number) { super(side, side); }
      set side(v: number) { this.w = v; }
      override area() { return super.area() + this.margin; }
    }
    class Plain extends Shape {}`,
  ],
  "throw and finally": [
    `let r = 0;
    try { r = check(x); } catch { r = -1; } finally { r += y; }
    for (;;) try { if (r > 0) return r; break; } finally { r = 9; }
    return check(y);`,
    "function check(v: number) { if (v < 0) throw new RangeError(`bad ${v}`); return v / 3; }",
  ],
  "optional chains": ["const o: { p?: { q: number } } = x > 0 ? { p: { q: y } } : {}; return o.p?.q ?? 0.5;"],
};

describe("the computed run is what Node computes", () => {
  it.each(Object.entries(PROGRAMS))("%s", (_, [body, around]) => {
    const source = program(body, around);
    const subject = subjectOf(source);
    const real = runInNewContext(`${ts.transpile(source, { target: ts.ScriptTarget.ES2020 })}; f`);
    const random = new Random();
    const draw = () => (random.chance(0.3) ? random.integer(-1, 2) : random.between(-4, 4));
    for (let sample = 0; sample < 30; sample++) {
      const [x, y, xs] = [draw(), draw(), [draw(), draw(), draw()]];
      let expected: unknown;
      try {
        expected = { ending: "returned", result: plainFromNode(real(x, y, [...xs])) };
      } catch {
        expected = { ending: "threw", result: undefined };
      }
      const { ending, result } = interpret(subject, [x, y, xs]);
      expect({ ending, result: plain(result) }).toEqual(expected);
    }
  });
});

describe("under a @model", () => {
  it("rounds each literal and operation to the format", () => {
    const subject = subjectOf("// @model binary32\nfunction f(x: number) { return x * 0.1 + Math.PI; }");
    const { fround } = Math;
    expect(interpret(subject, [3]).result).toBe(fround(fround(3 * fround(0.1)) + fround(Math.PI)));
  });

  it("counts past the integers of the format", () => {
    const subject = subjectOf("// @model bfloat16\nfunction f(n: number) { let i = 0; while (i < n) i++; return i; }");
    expect(interpret(subject, [301]).result).toBe(301);
  });
});

describe("a run is abandoned", () => {
  it.each([
    ["at an unknown call", "return read() * x;", "declare function read(): number;"],
    ["at Math.random", "return Math.random();", ""],
    ["at mutable module state", "return x * gain;", "let gain = 2; export function set(g: number) { gain = g; }"],
    ["at a table that other code changes", "return T[0];", "const T = [1]; export function set() { T[0] = 2; }"],
    ["at arithmetic on a read out of bounds", "return xs[5] + 1;", ""],
    ["at a hole that `map` would skip", "return new Array(2).map(() => 1);", ""],
    ["at a sort by text", "return xs.sort();", ""],
    ["at an object's own iterator", "const [a] = { 0: 1 } as never as number[]; return a;", ""],
  ])("%s", (_, body, around) => {
    expect(interpret(subjectOf(program(body, around)), [1, 2, [3]]).ending).toBe("abandoned");
  });
});

describe("a run is cut short", () => {
  it.each([
    ["in an endless loop", "for (;;) {}"],
    ["in 10^15 iterations", "for (let i = 0; i < 1e15; i++) x += 0.1; return x;"],
    ["at 2^31 elements", "return new Float64Array(2 ** 31)[0];"],
    ["at a store far past the end", "xs[2 ** 31] = 1; return [...xs];"],
    ["in an array that doubles", "for (;;) xs = [...xs, ...xs];"],
    ["in a call tree of 2^60 leaves", "const g = (n: number): number => (n ? g(n - 1) + g(n - 1) : x); return g(60);"],
    ["in endless recursion", "return xs.map(() => f(x, y, xs))[0];"],
  ])("%s", (_, body) => {
    expect(interpret(subjectOf(program(body)), [1, 2, [3]]).ending).toBe("exhausted");
  });

  it("but not by a sum of 50,000 terms", () => {
    const subject = subjectOf(program(`return ${Array(50_000).fill("x").join(" + ")};`));
    expect(interpret(subject, [1, 2, []]).result).toBe(50_000);
  });
});
