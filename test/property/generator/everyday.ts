// The constructs of ordinary code: tables, collections, generators, hooks and the like.
import { fillTemplate, type Template } from "./templates";
import type { Scope } from "./scope";

const TABLES: Template[] = [
  "let $r = Object.values({ p: A, q: B, 1: C }).reduce((s, e) => s * 0.5 + e, 0);",
  "let $r = 0; for (const [$k, $x] of Object.entries(P)) $r = $k === 'x' ? $r + $x : $r * $x;",
  "let $r = 1; for (const $k of Object.keys(P)) $r = $r * 0.3 + P[$k];",
  "let $r = K; for (const $k in P) $r = $r / 3 + P[$k] * $k.length;",
  "const $o = { x: A }; if (T) $o.y = B; let $r = 0; for (const $k in $o) $r += $o[$k];",
  "const $o = { x: A }; if (T) $o.y = B; let $r = Object.keys($o).length * C;",
  "let $r = 0; for (const $k in X) $r += X[$k] * A;",
  "const $o = Object.assign({ x: A, z: K }, P, T ? { z: B } : {}); let $r = $o.x + $o.z;",
  "const $o = { [T ? 'x' : 'y']: A }; let $r = $o.x ?? B;",
  "const $o = { x: A, y: B }; $o[T ? 'x' : 'y'] += C; let $r = $o.x * 0.1 + $o.y;",
  "const $o = {}; for (const $e of X) { const $k = $e > K ? 'hi' : 'lo'; $o[$k] = ($o[$k] ?? 0) + $e; } let $r = $o.hi ?? K;",
  "const $o = {}; for (const $e of X) $o[Math.floor($e)] = $e * K; let $r = Object.values($o).reduce((s, e) => s + e, 0);",
  "const $o = { 0: A, 1: B }; let $r = $o[Math.round(C)] ?? K;",
  "const { x: $x, ...$o } = { ...P, z: A }; let $r = $x + $o.z * $o.y + ($o.x ?? K);",
  "const $o = { x: A, ...(T ? { x: B } : null) }; let $r = $o.x;",
  "const $o = { p: P, q: P }, $c = structuredClone($o); $c.p.x += A; let $r = $c.q.x + $o.p.x;",
  "const $o = { v: [A, B] }, $c = structuredClone($o); $c.v[0] *= C; let $r = $c.v[0] + $o.v[0];",
  "const $o = Object.fromEntries(Object.entries(P).map(([k, e]) => [k, e * K])); let $r = $o.x + A;",
];

const COLLECTIONS: Template[] = [
  "const $m = new Map([['p', A], ['q', B]]); $m.set(T ? 'p' : 'r', C); let $r = $m.get('p') + $m.size;",
  "const $m = new Map(); $m.set(A, B); $m.set(C, K); let $r = $m.get(A) * $m.size;",
  "const $m = new Map(); if (T) $m.set('p', A); let $r = $m.has('p') ? $m.get('p') : B;",
  "const $m = new Map(); for (const $e of X) $m.set($e > K, ($m.get($e > K) ?? 0) + $e); let $r = 0; for (const $x of $m.values()) $r += $x;",
  "const $m = new Map([[1, A], [2, B]]); let $r = 0; for (const [$k, $x] of $m) $r = $r * K + $k * $x;",
  "const $m = new Map([['p', A]]); let $r = 0; $m.forEach((e, k) => { $r += e; if (k === 'p') $m.set('q', B); });",
  "const $s = new Set([A, B, K]); let $r = 0; for (const $x of $s) $r += $x;",
  "const $s = new Set(X); let $r = $s.has(A) ? B : $s.size;",
  "let $r = [...new Set([...X].map((e) => E))].reduce((s, e) => s + e, 0);",
  "let $r = [...X].flatMap((e) => (e > K ? [e, A] : [])).reduce((s, e) => s + e, 0);",
  "let $r = [A, B].flatMap((e) => [e, e * K])[2];",
  "let $r = [[A], [B, C], K].flat()[T ? 1 : 3];",
  "let $r = new Date(A * 1000).getTime() / 1000;",
  "let $r = (new Date(2e12).getTime() - +new Date(Math.floor(A))) * K;",
  "let $r = (T ? 'ab' : 'abc').length * A;",
  "let $r = `${T ? 'a' : 'bc'}d`.length / A;",
];

const CALLS: Template[] = [
  [
    "function $f() { let s = 0; for (let i = 0; i < arguments.length; i++) s += arguments[i]; return s; }",
    "let $r = $f(A, B, C) * $f(K);",
  ],
  ["function $f(g, h) { return arguments.length > 1 ? g * h : g / 3; }", "let $r = T ? $f(A) : $f(A, B);"],
  ["function $f(g, h) { return this.x * g + h; }", "let $r = $f.call({ x: A }, B, K) + $f.apply(P, [C, K]);"],
  "let $r = Math.max.apply(null, [A, B]) + Math.hypot.call(undefined, C, K);",
  "const $x = T ? A : 'none'; let $r = typeof $x === 'number' ? $x * K : B;",
  "const $x = T ? [A] : B; let $r = Array.isArray($x) ? $x[0] : $x * K;",
  [
    "function $f(v) { return Array.isArray(v) || (ArrayBuffer.isView(v) && !(v instanceof DataView)); }",
    "const $x = T ? [A] : T ? new Float32Array([B]) : C; let $r = $f($x) ? $x[0] : $x * K;",
  ],
  ["function $f(v, limit = 0.1) { return v > limit ? 1 : K; }", "let $r = $f(A, T ? B : undefined);"],
  "const $x = A / B; let $r = Math.abs(B) > 0.25 ? $x * K : C;",
  "let $r = [A * K, B / 3, C].sort((g, h) => h - g)[1];",
  "const $x = A * K - B; let $r = $x === 0 ? Math.log(Math.abs(C)) : Math.log($x * $x + C * C) / 2;",
  "let $x = A * K - B, $y = false; if ($x < 0) { $x = -$x; $y = true; } let $r = $y ? Math.exp(-$x) - 1 : 1 - Math.exp(-$x);",
  [
    "function $f(v) { const i = Math.floor(v), t = v - i; return i * i * (1 - t) + (i + 1) * (i + 1) * t; }",
    "let $r = $f(Math.min(Math.max(A * K, -2), 3));",
  ],
  [
    "function $f(v) { const i = v | 0; return v < 1 ? v * K : (v - i + 1) * K * i; }",
    "let $r = $f(Math.min(Math.abs(A) / 3, 2.5));",
  ],
  "const $x = T ? { x: A } : { y: B }; let $r = 'x' in $x ? $x.x : $x.y * K;",
  [
    "abstract class $Body { abstract size: number; abstract area(): number; mass() { return this.area() * K + this.size; } }\nclass $Disc extends $Body { constructor(public size: number) { super(); } area() { return Math.PI * this.size ** 2; } }\nclass $Rod extends $Body { size = K; area() { return this.size; } }",
    "const $x = T ? new $Disc(A) : new $Rod(); let $r = $x.mass() + ($x instanceof $Rod ? B : K);",
  ],
  [
    "class $List extends Array { total() { let s = 0; for (const e of this) s += e; return s; } }",
    "const $x = new $List(); $x.push(A, B); if (T) $x.push(C); let $r = $x.total() / $x.length;",
  ],
  [
    "class $Pair extends Float32Array { constructor(x: number, y: number) { super(2); this[0] = x; this[1] = y; } get sum() { return this[0] + this[1]; } }",
    "let $r = new $Pair(A, B).sum;",
  ],
  [
    "function* $f(from: number, count: number) { for (let i = 0; i < count; i++) yield (from *= K); }",
    "let $r = 0; for (const $e of $f(A, N)) { if (T) break; $r += $e; }",
  ],
  [
    "function* $f(o) { yield o.x; o.x *= K; yield o.x; return 5; }",
    "let $r = 0; for (const $e of $f(P)) { $r += $e; P.x += A; }",
  ],
  [
    "function* $f(g) { yield g; if (g > K) return; yield g / 3; }",
    "let $r = [...$f(A)].reduce((s, e) => s + e, 0) + Array.from($f(B))[0];",
  ],
  ["async function $f(g, o) { o.x += g; return g / 3; }", "const $o = { x: A }; let $r = (await $f(B, $o)) + $o.x;"],
  [
    "async function $f(g) { if (g > K) throw new Error(); return g * K; }",
    "let $r = A; try { $r = await $f(B); } catch { $r *= K; }",
  ],
  ['import { useMemo, useCallback } from "react";', "const $x = A; let $r = useMemo(() => $x * K, [$x]);"],
  ['import { useMemo, useCallback } from "react";', "const $x = A; let $r = useCallback((e) => e / 3 + $x, [$x])(B);"],
  [
    "function $f(v, from, to) { if (to - from < 2) return; const mid = (from + to) >> 1; $f(v, from, mid); $f(v, mid, to); v[from] += v[mid]; }",
    "const $s = [...X, A]; $f($s, 0, $s.length); let $r = $s[0];",
  ],
  [
    "function $f(v, lo, hi, k) { if (lo >= hi) return; let at = lo; for (let i = lo; i < hi; i++) if (v[i] < v[hi]) { [v[i], v[at]] = [v[at], v[i]]; at++; } [v[at], v[hi]] = [v[hi], v[at]]; if (k < at) $f(v, lo, at - 1, k); else if (k > at) $f(v, at + 1, hi, k); }",
    "const $s = [...X, A]; $f($s, 0, $s.length - 1, $s.length >> 1); let $r = $s[$s.length >> 1];",
  ],
  [
    "// @pre Number.isInteger(k) && 0 <= k <= 1000\n// @rp return <= k * u\nfunction $f(g: number, k: number): number { if (k === 2) throw new Error(); return k <= 0 ? g : $f(g, k - 1) * 3; }",
    "let $r = 1; try { $r = $f(1, N); } catch { $r = A; }",
  ],
];

export function everyday(scope: Scope): string {
  return fillTemplate(scope, [...TABLES, ...COLLECTIONS, ...CALLS]);
}
