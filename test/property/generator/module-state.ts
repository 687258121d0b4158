// What top levels build, and the code that changes it later. The oracle may call a function named `…Later` before `f`.
import type { Scope } from "./scope";
import { fillTemplate, type Template } from "./templates";

/** A way to build state, a number that is read from it, and statements that would change that number. */
const STATES: [string, string, ...string[]][] = [
  [
    "const $o = (function (M) { const k = M.sqrt(2) * K; return { at: (e) => e * k + M.PI }; })(Math);",
    "$o.at(A)",
    "$o.at = (e) => e / 3;",
  ],
  [
    "var $o; (function (o) { o.k = K; o.at = (e) => e * o.k; })($o || ($o = {}));",
    "$o.at(A)",
    "$o.k = 0.7;",
    "$o = { at: Math.fround };",
  ],
  [
    "const $o = {}; $o.k = K / 3; $o.at = function (e) { return e + this.k; };",
    "$o.at(A)",
    "$o.k *= 0.7;",
    "$o['k'] = 0.3;",
  ],
  [
    "const $o = { k: K, j: K }; Object.assign($o, { k: 0.1 * K });",
    "$o.k + $o.j",
    "Object.assign($o, { j: 0.7 });",
    "for (const k in $o) $o[k] /= 3;",
  ],
  [
    "function $merge(to, from) { for (const k in from) to[k] = from[k]; return to; }\nconst $o = $merge({ k: 1 }, { k: K, at(e) { return e * $o.k; } });",
    "$o.at(A)",
    "$merge($o, { k: 0.7 });",
  ],
  [
    "function $Spot(x) { this.x = x; }\n$Spot.prototype.k = K;\n$Spot.prototype.at = function (e) { return this.x * this.k + e; };",
    "new $Spot(A).at(B)",
    "$Spot.prototype.k = 0.7;",
    "$Spot.prototype.at = Math.fround;",
  ],
  [
    "function $Base() {}\n$Base.prototype = { at(e) { return e * this.k; } };\nfunction $Kind() { this.k = K; }\n$Kind.prototype = Object.create($Base.prototype);",
    "new $Kind().at(A)",
    "$Kind.prototype.at = (e) => e / 3;",
    "$Base.prototype.at = (e) => e / 3;",
  ],
  [
    "var $o; (function (o) { o[(o['Low'] = 1)] = 'Low'; o[(o['High'] = 3)] = 'High'; })($o || ($o = {}));",
    "A / $o.High",
    "$o.High = 0.7;",
  ],
  [
    "const $o = []; for (let i = 0; i < 5; i++) $o.push(K / (i + 1));",
    "$o[T ? 2 : 4]",
    "$o.reverse();",
    "$o[2] = 0.7;",
    "$o.forEach((e, i, all) => { all[i] = e / 3; });",
  ],
  [
    "const $o = new Float32Array(3); for (let i = 0; i < 3; i++) $o[i] = Math.cos(i * K);",
    "$o[1] * A",
    "$o.fill(0.7);",
    "$o.set([0.1, 0.2]);",
  ],
  ["const $o = []; for (let e = 0; e < 1; e += 0.1) $o.push(e);", "$o.length * A + $o[9]", "$o.length = 10;"],
  [
    "const $o = Array.from({ length: 3 }, (_, i) => ({ w: (i + 1) * K }));",
    "$o[2].w * A",
    "for (const e of $o) e.w /= 3;",
    "$o.map((e) => e)[2].w = 0.7;",
  ],
  ["const $o = new Map([['p', K], ['q', 0.1 + K]]);", "$o.get(T ? 'p' : 'q')", "$o.set('p', 0.7);"],
  ["let $k = K; if (0.1 + 0.2 > 0.3) $k = 0.7; function $set(to) { $k = to; }", "$k * A", "$set(0.3);"],
  ["let $k = K; const $early = $k; $k *= 0.1; const $get = () => $k + $early;", "$get() * A", "$k++;"],
  [
    "const $make = (k) => ({ at: (e) => e * k, set(to) { k = to; } });\nconst $o = $make(1), $other = $make(K); $o.set(K / 3);",
    "$o.at(A) + $other.at(B)",
    "$o.set(0.7);",
    "[$other].forEach((e) => e.set(0.3));",
  ],
  [
    "const $inner = { k: K }, $o = { inner: $inner }; $inner.k /= 3;",
    "$o.inner.k * A",
    "$inner.k = 0.7;",
    "const { inner } = $o; inner.k = 0.3;",
  ],
  ["const $o = { isCoarse: false };", "$o.isCoarse ? Math.fround(A) : A", "$o.isCoarse = true;"],
  [
    "class $Unit { static k = K; static at(e: number) { return e * $Unit.k; } }\n$Unit.k /= 3;",
    "$Unit.at(A)",
    "$Unit.k = 0.7;",
  ],
  ["namespace $o { export let k = K; export const at = (e: number) => e * k; }", "$o.at(A)", "$o.k = 0.7;"],
  ["const $o = [0, K];", "(($o[0] = A), $o[0] * $o[1])", "$o[1] = 0.7;"],
];

export function moduleState(scope: Scope): string {
  const { random } = scope;
  const [built, read, ...changes] = random.pick(STATES);
  const change = random.pick(changes);
  const template = random.weighted<Template>([
    [3, () => [built, `let $r = ${read};`]],
    [2, () => [`${built}\n{ ${change} }`, `let $r = ${read};`]],
    [2, () => [`${built}\nexport function $Later() { ${change} }`, `let $r = ${read};`]],
    [1, () => [`${built}\nexport const $Later = ((step) => () => step())(() => { ${change} });`, `let $r = ${read};`]],
    [1, () => [`${built}\nfunction $change() { ${change} }`, `if (T) $change();\nlet $r = ${read};`]],
  ]);
  return fillTemplate(scope, [template]);
}
