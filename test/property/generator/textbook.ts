// Classical algorithms, each spelt in many ways and now and then wrongly, with claims that may or may not be true.
import type { Random } from "../random";
import type { Signature } from "./inputs";

/** `{a|b}` is one of the choices. `C` is a coefficient in a claim, and `K` a constant in the code. */
interface Algorithm {
  body: string;
  /** Each is said of its inputs as often as not. */
  conditions?: string[];
  /** These always are. */
  requires?: string[];
  claims?: string[];
}

const SCALARS = ["a, b, c in {[-1, 1]|[0.5, 2]|[-1000, 1000]|[0, 1]|[1, 100]}"];
const ARRAYS = ["xs, ys in {[-1, 1]|[0.5, 1]|[0, 100]|[-10, 10]}", "xs.length <= {4|20|1000}", "xs.length >= {1|2}"];
const EACH =
  "{for (const x of xs) « |for (let i = 0; i < xs.length; i++) « const x = xs[i];|for (let i = xs.length - 1; i >= 0; i--) « const x = xs[i];|for (let i = 1; i < xs.length; i += 2) « const x = xs[i];}";
const TERM =
  "{x|x|x * x|K * x|x - a|a * x + b|(x - a) * (x - b)|Math.abs(x)|Math.sin(x)|x / 3|Math.max(x, a)|(x > 0 ? x : b)}";
const OF_SUM = [
  "@ap return <= C * {xs.length * |(xs.length - 1) * |}u * {sum|sum|max}(Math.abs(xs[i]))",
  "@backward xs <= C * {xs.length * |}u",
];

const FORMULAS: Algorithm[] = [
  {
    body: "return {a * b - c * K|(a - b) * c + K|a + (b - a) * c|a * (1 - c) + b * c|(a + b) * (a - b)|a * a - b * b|a + b + c - a|(a * b - c) * (a + c) - b|a * b / (1 + c * c) - a|Math.sin(a * b) * c - b|Math.exp(a * b) - c|Math.max(a * b, c) - a|Math.fround(a * b) - c|(a - b) ** 3 - c|a < b ? a * c - b : b * c + a};",
    conditions: SCALARS,
    claims: [
      "@ap return <= Cu * (Math.abs(a * b) + Math.abs(c){| + Math.abs(a) + Math.abs(b)})",
      "@backward {a|c|a, c|a, b, c} <= Cu",
    ],
  },
  {
    body: "return {Math.sqrt(a * a + b * b)|a * b / 3|a * a * a + b * b * b|Math.hypot(a, b) * c|Math.max(a, b) * K|a * a + a|a > 1 ? a * 3 : a / 3|a > 0 ? a * 3 : a / 3|Math.sqrt(a * a + 1)|a * K + b * K};",
    conditions: SCALARS,
    claims: ["@backward {a|a, b|a, b, c} <= Cu"],
  },
  {
    body: "const x = a * K - b, y = {b * K - c|c / 3|a + c};\nreturn Math.sqrt({x * x + y * y|x ** 2 + y ** 2|(x * x + y * y) / 3|K * (x * x) + y * y|x * x + Math.abs(y)});",
    conditions: SCALARS,
  },
  {
    body: "const split = (v: number) => « const t = {134217729|134217729|4097|134217728|5} * v, h = {t - (t - v)|t + (v - t)|t - (t + v)}; return [h, v - h]; »;\nconst [ah, al] = split(a), [bh, bl] = split(b), p = a * b;\nreturn [ah, al, ah * bh, {al * bl - (p - ah * bh - al * bh - ah * bl)|ah * bh - p + ah * bl + al * bh + al * bl}];",
    conditions: SCALARS,
  },
  {
    body: "const s = a {+|-} b, z = s - {a|b|c};\nreturn [z, s - z, {b - z|a - (s - z) + (b - z)}, {Math.abs(a) >= Math.abs(b)|a >= b|Math.abs(a) < Math.abs(b)} ? s - a - b : 0];",
    conditions: SCALARS,
  },
];

const ORDERED: Algorithm[] = [
  {
    body: "return {(b - a) / (c - a)|(c - b) / (c - a)|(b - a) / (c - b)|a / (a + b)|Math.sqrt(c - a)|Math.sqrt(c - (b - a))|c - (c - b)|Math.sqrt(a + b - c)|(b - a) * 3 / (c - a)|Math.sqrt(Math.max(a, b) - a)|Math.acos(Math.min(a, c) / c)};",
    requires: SCALARS,
    conditions: ["a {<=|<} b", "b {<=|<} c", "a < c", "c {<|<=} a + b"],
  },
  {
    body: "if (b {<|<=} a{| * 3| / 3}) return 0;\nreturn b {<|<=|>} c ? {(b - a) / (c - a)|Math.sqrt(c - a)|1 / (c - a)} : 1;",
    conditions: SCALARS,
  },
  {
    body: "const d = Math.abs(a - b);\nif (d > c) return {0|0|K};\nconst s = d / {c|c|(c + 1)};\nreturn {1 - s * s * (3 - 2 * s)|1 - s|(1 - s) / (1 + s)|s};",
    requires: ["a, b, c in {[0.5, 2]|[1, 100]}"],
  },
  {
    body: "if (a === 0) return b;\nreturn {Math.sin(a) / a|Math.expm1(a * b) / a|b * a / -Math.expm1(-c * Math.log1p(a))|a / (a * a + a * b)|Math.tanh(a) / (a * a)|Math.cos(a) / a|Math.sqrt(a) / a};",
    requires: ["a in {[0, 0.03]|[0, 1]}", "b, c in {[1, 480]|[0.5, 2]}"],
  },
  {
    body: "const top = Math.{max|max|min}(...xs);\nconst ws = xs.{|||slice(1).}map((x{|, i}) => Math.exp({x - top|x - top|x - a|top - x}));\n{|||ws[0] = 0.001;}\nconst total = ws.{|||slice(1).}reduce((s, w) => s + w, 0);\nreturn {ws.map((w) => w / total)|xs.length ? 1 / total : 0|xs.length < 2 ? a / total : 0};",
    requires: ["xs, a in {[-10, 10]|[0, 100]}"],
    conditions: ARRAYS.slice(1),
  },
  {
    body: "return {a * b * a|a * b * b * c|a * b / a|a * K * a} {|+ c};",
    requires: ["a in {[0.5, 2]|[-2, -1]|[-1, 1]}", "b, c in [-1, 1]"],
  },
  {
    body: "return Math.sqrt({(a / 3 - b) ** 2|(a * K - b) * (a * K - b)}{| + (c / 3 - a) ** 2| + c * c});",
    requires: SCALARS,
  },
  {
    body: "const reach = (v: number) => (v {>|<} K ? v / 3 : {Infinity|-Infinity});\nreturn Math.{min|max}(reach(a), reach(b {|* 3}), {c / 3|reach(c)});",
    conditions: SCALARS,
  },
  {
    body: `const zs = {xs|xs|xs.map((x) => x * K)};\n{const top = Math.max(...zs);|const top = Math.min(...zs);|let top = zs[0]; for (const z of zs) top = Math.max(top, z);|let top = -Infinity; for (const z of zs) if (z > top) top = z;|let top = zs[0]; for (let i = 2; i < zs.length; i++) top = Math.max(top, zs[i]);|let top = zs[0]; for (const z of zs) « if (z < a) break; top = Math.max(top, z); »|let top = 0; for (const z of ys) top = Math.max(top, z);}\n{|||zs[zs.length - 1] = a;}\nlet s = 0;\nfor (const z of {zs|zs|zs.slice(1)}) s += {Math.exp(z - top)|Math.exp(z - top)|Math.sqrt(top - z)};\nreturn {top + Math.log(s)|s|zs.map((z) => Math.exp(z - top) / s)|zs.map((z) => z - top)};`,
    requires: [ARRAYS[0]],
    conditions: ARRAYS.slice(1),
  },
  {
    body: "const n = {Math.sqrt(a * a + b * b)|Math.sqrt(a ** 2 + b ** 2 + c ** 2)|Math.hypot(a, b)|Math.max(Math.abs(a), Math.abs(b))|Math.sqrt(b * b + c * c)|Math.sqrt(a * a * K + b * b)};\nreturn {n > 0 ? a / n : 0|n === 0 ? 0 : a * (1 / n)|a / (n ¦¦ 1)|n > {1|1|2} ? a / n : a|n > K ? a * (K / n) : a|n < 1 ? a * 3 : 0};",
    conditions: SCALARS,
  },
  {
    body: "const n = {Math.sqrt(a * a + b * b)|a * a + b * b|a * a + Math.abs(b)|a * a + b};\nreturn n {<|<=|>|===} {1|K} ? {a * 3|a - b|a} : {0|a / n};",
  },
  {
    body: `let lo = {Infinity|xs[0]|0}, hi = {-Infinity|xs[0]};\n{${EACH} if (x < lo) lo = x; if (x > hi) hi = x; »|${EACH} lo = Math.min(lo, x); hi = Math.max(hi, {x|Math.abs(x)}); »|lo = Math.min(...xs); hi = Math.max(...{xs|xs|ys});}\nreturn xs.map((x) => {hi === lo ? 0 : (x - lo) / (hi - lo)|(x - lo) / (hi - lo ¦¦ 1)|hi > 0 ? x / hi : 0|x - hi});`,
    conditions: ARRAYS,
  },
  {
    body: "return ({Math.min(Math.max(a, b), c)|Math.max(b, Math.min(a, c))|Math.min(a, c)|Math.max(Math.max(a, b), c)} - b) / (c - b);",
    requires: [...SCALARS, "b < c"],
  },
];

const SUMS: Algorithm[] = [
  {
    body: `let s = {0|0|a};\n${EACH} {||if (x > b) continue;|if (x > b) break;} s {+=|+=|-=} ${TERM}; »\nreturn {s|s|s * a|s - b|xs.length ? s / xs.length : 0};`,
    conditions: ARRAYS,
    claims: OF_SUM,
  },
  {
    body: "{let s = 0; for (let i = 0; i < xs.length; i++) s += xs[i] * {ys[i]|ys[i]|xs[i]|ys[0]|xs[0]};|const s = xs.map((x, i) => x * ys[i]).reduce((t, x) => t + x, 0);|let s = 0; for (let i = 1; i < xs.length; i++) s += xs[i] * ys[i - 1] - ys[i] * xs[i - 1];}\nreturn s;",
    requires: ["xs.length == ys.length"],
    conditions: ARRAYS,
    claims: [
      "@ap return <= C * xs.length * u * sum(Math.abs(xs[i] * ys[i]))",
      "@backward {xs|ys|xs, ys} <= C * xs.length * u",
    ],
  },
  {
    body: `let p = 0, w = 1;\n${EACH} {p = p * a + x;|p = x + a * p;|p = p * (a - b) + x;|p += x * w; w *= a;|p = x - p * a;} »\nreturn p;`,
    conditions: [...ARRAYS, ...SCALARS],
    claims: [
      "@ap return <= C * xs.length * u * sum(Math.abs(xs[i]) * Math.abs(a) ** {i|(xs.length - 1 - i)})",
      OF_SUM[1],
    ],
  },
  {
    body: `let s = 0, e = 0;\n${EACH} const y = x {-|-|-|+} e, t = s + y; e = {t - s - y|t - s - y|-(y - (t - s))|t - y - s|t - (s + y)}; s = t; »\nreturn {s|s|s - e};`,
    conditions: ARRAYS,
    claims: [...OF_SUM, "@rp return <= Cu"],
  },
  {
    body: `let s = 0, e = 0;\n${EACH} const t = s + x; {if (Math.abs(s) >= Math.abs(x)) e += s - t + x; else e += x - t + s;|e += Math.abs(s) < Math.abs(x) ? s - t + x : x - t + s;|const z = t - s; e += s - (t - z) + (x - z);|e += s - t + x;} s = t; »\nreturn s {+|+|-} e;`,
    conditions: ARRAYS,
    claims: OF_SUM,
  },
  {
    body: "let s = 0;\nfor (let i = {0|0|1}; i < xs.length; i++) s += xs[i];\nconst mean = s / {xs.length|xs.length|(xs.length - 1)};\nlet q = 0;\nfor (const x of {xs|xs|ys}) q += {(x - mean) * (x - mean)|(x - mean) ** 2|(x - mean) * x};\nreturn {q / xs.length|q / (xs.length - 1)|Math.sqrt(q / xs.length)};",
    requires: ["xs.length >= 2"],
    conditions: ["xs, ys in {[0, 1]|[100, 101]|[-1, 1]}", ARRAYS[1]],
  },
  {
    body: `return xs.map((x, i) => {${TERM.slice(1, -1)}|x - ys[i]|x * i - a|i ? x * K - a : b * x});`,
    conditions: ARRAYS,
  },
  {
    body: `let s = {0|a};\nconst out = {[] as number[]|[a * K * b]};\n${EACH} s {+= x|+= K * (x - s)|= x * K - a}; {|if (x > b) }out.push({s|s|x|s * K - x}); »\nreturn {out|out.reduce((t, v) => t + v, 0)|[...out]|out.filter((v) => v !== 0)};`,
    conditions: ARRAYS,
  },
  {
    body: "let s = 0, w = {0|0|1};\nfor (let i = 0; i < xs.length; i++) s += xs[i] * ys[i];\nfor (let i = {0|0|1}; i < xs.length{|| - 1}; i{++|++| += 2}) w += {ys[i]|ys[i] * ys[i]|2 * ys[i]};\nreturn s / w;",
    requires: ["xs.length == ys.length", "xs.length >= 2", "ys > 0"],
  },
  {
    body: "let s = {0|b};\nfor (let i = {0|1|-2}; {i < a|i <= a|a > i}; i++) s {+= b * c|*= b|+= i * K};\nreturn s;",
    requires: ["a {<= 30|in [0, 5]|in [-3, 3]|in [0.5, 20]}"],
    conditions: ["b, c in [0.5, 2]", "Number.isInteger(a)"],
    claims: ["@rp return <= C * Math.max(0, Math.ceil(a)) * u"],
  },
  {
    body: "return {Math.exp|((v: number) => 2 ** v)|((v: number) => Math.pow(0.1, v))|((v: number) => 10 ** v)}({K - a * b|a * a - 3|-a * a + Math.sin(b) - K|a * K - b|a / 3});",
    conditions: SCALARS,
  },
  {
    body: "const y = {a * K|Math.abs(a * K)|1 - a|a * b};\nreturn {y <= 3 ? y * 0.1 : 0.3 + (y - 3) * K|y < 1 ? y * y : 2 * y - 1|y < K ? y - b : y * 3|1 - (y > 2 ? y * 0.5 : y - 1)};",
    conditions: SCALARS,
  },
];

const RECURRENCES: Algorithm[] = [
  {
    body: `let m = {0|a}, n = 0;\n${EACH} {m -= (m - x) / ++n;|m += (x - m) / ++n;|m = (m * n + x) / ++n;|m = (m * (n + 2) + x) / ++n;|m = m * (1 - 1 / ++n) + x / n;|m += 0.1 * m * (1 - m) + 0.01 * x;|m -= K * (m - x);|m = m * (1 - c) + x * c;|m += c * (x - m);|m += (x > m ? 0.5 : 0.1) * (x - m);|m += (x > 0 ? 0.9 : K) * (x - m);|m = Math.tanh(m * K + x) - 0.3 * m;} »\nreturn m;`,
    conditions: [...ARRAYS, ...SCALARS],
  },
  {
    body: `let y = {0|a}, z = 0, w = 0, p = 0;\n${EACH} [y, z, w, p] = [K * x + {1.2|1.8|-0.4|c} * y - {0.5|0.9|1.1|1} * z{|| + 0.1 * w| - 0.3 * p}, y, z, x]; »\nreturn {y|y - z|y * z};`,
    conditions: [...ARRAYS, ...SCALARS],
  },
  {
    body: "const y = {[0, 0]|[a, b]|xs.slice()|new Float64Array(xs.length)};\nfor (let i = {2|2|3}; i < xs.length; i{++|++|++| += 2}) « y[i] = K * xs[i] + {1.2|1.8|-0.4} * y[i - 1] - {0.5|0.9|1.1} * y[i - {2|2|1}]; {||||y[i - 1] *= 1.5;|y[0] = y[i];} »\nreturn {y|y[y.length - 1]};",
    conditions: [...ARRAYS, ...SCALARS],
  },
  {
    body: "const y: number[] = [];\nfor (let i = 0; i < xs.length; i++) y.push(xs[i] + {1.2|-1.5} * {(i > 0 ? y[i - 1] : 0)|(y[i - 1] ?? 0)} - {0.6|1.1} * (i > {1|1|3} ? y[i - 2] : a));\nreturn y;",
    conditions: [...ARRAYS, ...SCALARS],
  },
  {
    body: "const co = {Math.cos(c)|0.8|Math.cos(c / n)}, si = {Math.sin(c)|0.6|Math.sin(c / n)|Math.sin(b)};\nlet x = a, y = b;\nfor (let i = 0; i < n; i++) [x, y] = [co * x - si * y, si * x {+|+|-} co * y];\nreturn {x|[x, y]};",
    requires: ["Number.isInteger(n)", "1 <= n <= {10|50|1000}"],
    conditions: SCALARS,
  },
  {
    body: "const h = {c / n|c / n|0.1|(c - a) / n}, f = (v: number) => {-v|v|-K * v|a - v};\nlet y = {1|a}, v = b;\nfor (let i = 0; i < {n|n|2 * n}; i++) « {y += h * f(y);|y += h * f(y + (h / 2) * f(y));|const p = f(y), q = f(y + (h / 2) * p), r = f(y + (h / 2) * q); y += (h / 6) * (p + 2 * q + 2 * r + f(y + h * r));|v += h * f(y); y += h * v;|y *= 1 + h;} »\nreturn y;",
    requires: ["Number.isInteger(n)", "1 <= n <= {10|50|1000}", "a, b, c in {[0.1, 1]|[-1, 1]|[0.5, 3]}"],
  },
  {
    body: "const w = xs.slice();\nfor (let n = w.length - 1; n > 0; n--) for (let i = 0; i < n; i++) w[i] = {w[i] + (w[i + 1] - w[i]) * c|w[i] * (1 - c) + w[i + 1] * c|w[i] - c * (w[i] + w[i + 1])};\nreturn w[0];",
    requires: [ARRAYS[0], "1 <= xs.length <= 6", "c in {[0, 1]|[0, 1]|[0, 2]}"],
  },
];

const TOLERANCE = "{1e-12|1e-6|1e-4|1e-15|1e-9 * x}";
const STEP =
  "{(x + a / x) / 2|x - (x * x - a) / (2 * x)|(2 * x + a / (x * x)) / 3|x - 0.1 * (x * x - a)|Math.sqrt(a + x)}";
const STOPPING: Algorithm[] = [
  {
    body: `let x = {a|1|(1 + a) / 2}, n = 0;\n{while (Math.abs(x * x - a) > @T) x = @S;|let p = 0; while (Math.abs(x - p) > @T) « p = x; x = @S; n++; »|let p; do « p = x; x = @S; » while (Math.abs(x - p) >= @T);|for (; n < {4|30|200}; n++) « const y = @S; if (Math.abs(y - x) < @T) return y; x = y; »}\nreturn {x|x|x * x - a|[x, n]};`
      .replaceAll("@T", TOLERANCE)
      .replaceAll("@S", STEP),
    requires: ["a in {[1, 4]|[0.5, 2]|[2, 3]|[0.1, 100]}"],
  },
  {
    body: "let s = {1|0|b}, t = {1|a};\nfor (let k = 1; {Math.abs(t) > @T|t > @T|t > @T * s|k < {5|60} && t > @T}; k++) « {t *= a / k; s += t;|s += t; t *= a / 2;|t *= -(a * a) / (k * (k + 1)); s += t;|s += t / k; t *= a * 0.6;|t *= a / k; s *= 1 + t;|t *= a / k; s += t + 1e-3;} »\nreturn {s|s|[s, t]};".replaceAll(
      "@T",
      "{1e-17|1e-9|1e-5|1e-3}",
    ),
    requires: ["a, b in {[0, 1]|[0.5, 1]|[-1, 1]|[0.1, 1.5]}"],
  },
];

export const ALGORITHMS = {
  formulas: FORMULAS,
  ordered: ORDERED,
  sums: SUMS,
  recurrences: RECURRENCES,
  stopping: STOPPING,
};

/** Braces mark the choices, and bars part them, so a block stands between « and », and `¦¦` is "or". */
function spelt(template: string, random: Random): string {
  let text = template;
  for (let before = ""; before !== text;) {
    before = text;
    text = text.replace(/\{([^{}]*)\}/, (_, choices) => random.pick(choices.split("|")));
  }
  return text
    .replaceAll("¦", "|")
    .replaceAll("«", "{")
    .replaceAll("»", "}")
    .replace(/\bK\b/g, () => random.pick(["0.1", "0.3", "0.7", "3", "0.5", "1.1"]))
    .replace(/\bC(?=u\b| \*)/g, () => random.pick(["0.2", "0.5", "0.9", "1.01", "2.02", "3.03", "4", "10"]));
}

export function textbook(
  random: Random,
  kind = random.pick(Object.keys(ALGORITHMS) as (keyof typeof ALGORITHMS)[]),
): Signature & { body: string } {
  const { body, conditions = [], requires = [], claims = [] } = random.pick(ALGORITHMS[kind]);
  const hasRanges = random.chance(0.6);
  const said = [...requires, ...conditions.filter((each) => (each.includes(" in ") ? hasRanges : random.chance(0.6)))];
  const all = [body, ...said, ...claims].join(" ");
  const isUsed = (name: string) => new RegExp(`\\b${name}\\b`).test(all);
  const errors = random.chance(0.2)
    ? [
        `@${random.pick(["rp", "rp", "ap"])} ${isUsed("xs") && random.chance(0.6) ? "xs" : "a"} <= ${random.pick(["u", "1e-9"])}`,
      ]
    : [];
  return {
    parameters: [
      ...["a", "b", "c"].map((name) => `${name}: number`),
      ...["n"].filter(() => requires.includes("Number.isInteger(n)")).map((name) => `${name}: number`),
      ...["xs", "ys"].filter(isUsed).map((name) => `${name}: number[]`),
    ],
    annotations: [...said.map((each) => `@pre ${each}`), ...errors, ...claims.filter(() => random.chance(0.6))].map(
      (each) => spelt(each, random),
    ),
    body: spelt(body, random),
  };
}
