// Sums of money: decimal inputs, scaling and rounding, tests, text and bigints.
import type { Random } from "../random";
import type { Signature } from "./inputs";

const RANGES = ["[0, 10]", "[0, 10]", "[0, 1e4]", "[-100, 100]", "[0.01, 1e6]", "[0, 1e13]", "[-1e16, 1e16]"];

/** `E` is any expression and `V` a variable. In one template, `P` is a count of places and `S` ten to that power. */
const FORMS = [
  ...["E + E", "E - E", "E * E", "E * S", "E / S", "E * K", "E + K", "E / N", "E * N", "E % K", "-E", "E / (V + 101)"],
  ...["Math.min(E, E)", "Math.max(E, K)", "Math.abs(E)", "Math.fround(E)"],
  ...[
    "R(E * S)",
    "R(E * S) / S",
    "Math.round(E * S) / S",
    "Math.round(E * S)",
    "R(E)",
    "R(E * S + K)",
    "R(K - E)",
    "R((E + Number.EPSILON) * S)",
    "R((K - E) * S)",
    "R(E * 10 ** P) / 10 ** P",
    "R(E / N)",
  ],
  ...["R(Math.round(V * S) / N)", "R(Math.round(V * S) / (n + 1))", "(E * S) | 0"],
  ...["Number((E).toFixed(P))", "+(E).toFixed(P)", "parseFloat((E).toFixed(n % 4))", "Number((E).toPrecision(D))"],
  ...["Number((E).toString())", "R(parseFloat((E * S).toFixed(6)))"],
  ...[
    "V C V ? E : E",
    "E C K ? 1 : 0",
    "E C E ? V : V",
    "Math.abs(E - V) < K ? 1 : 0",
    "(E).toFixed(P) === (V).toFixed(P) ? 1 : 0",
  ],
  "Number((BigInt(Math.round(V * S)) * BigInt(n) + 5n) / 10n)",
  "Number(BigInt(R(E * S)) ** 3n - BigInt(n))",
  "Number((BigInt(Math.round(V * S)) << 40n) % (BigInt(n) - 7n))",
];

/** Each leaves a number in `t`. */
const STATEMENTS = [
  "const t = E;",
  "const t = E;",
  "let t = 0;\nfor (const x of xs) t += Math.round(x * S);",
  "let t = 0;\nfor (const x of xs) t = Math.round((t + x) * S) / S;",
  "let t = V;\nfor (const x of xs) t = R((t + x * K) * S) / S;",
  "let t = V;\nfor (const x of xs) t = Number((t + x).toFixed(P));",
  "let t = V;\nfor (let i = 0; i < n; i++) t = t * K;",
  "let t = K;\nfor (let i = 0; i < n; i++) t += K;",
  "let t = V;\nfor (const x of xs) if (x C t) t = x;",
  "let t = 0;\nfor (const x of xs) if (x + V C K) t = x;",
  "const t = xs.reduce((sum, x) => sum + x * n, 0);",
  "const t = xs.map((x) => R(x * S) / S)[0] ?? K;",
  "const t = READ;\nif (!(t >= 0 && t <= 100)) throw new RangeError();",
  "const t = READ;\nif (t < -5 || t > 1e4 || isNaN(t)) return 0;",
  "const t = READ;\nif (!Number.isFinite(t)) return 0;",
  "const t = READ;\nif (t < 0 || t >= 10) return 1;",
  "const t = READ || 0;",
  "const r = READ;\nconst t = r C V ? r : V;",
  "const r = READ;\nconst t = Number.isInteger(r) ? r : K;",
];

export function money(random: Random): Signature & { body: string } {
  const usual = random.integer(1, 3);
  const places = () => (random.chance(0.6) ? usual : random.integer(0, 5));
  const fill = (template: string, variables: string[], depth: number): string => {
    const own = places();
    const parts: Record<string, () => string | number> = {
      E: () =>
        depth <= 0 || random.chance(0.35)
          ? random.pick(variables)
          : `(${fill(random.pick(FORMS), variables, depth - 1)})`,
      V: () => random.pick(variables),
      P: () => own,
      S: () => 10 ** own,
      D: () => random.pick([1, 3, 6, 12, 15, 17]),
      K: () => random.pick(["0.5", "0.1", "0.05", "0.005", "0.01", "0.25", "1.2", "1e-9", "0.3", "2", "0.075"]),
      N: () => random.pick([2, 3, 4, 7, 12, 20, 100]),
      R: () => `Math.${random.pick(["round", "round", "floor", "ceil", "trunc"])}`,
      C: () => random.pick(["<", "<=", ">", ">=", "===", "!=="]),
      READ: () => random.pick(["Number(text)", "parseFloat(text)", "+text.trim()", "parseInt(text, 10)"]),
    };
    return template.replace(/\b([EVPSDKNRC]|READ)\b/g, (name) => String(parts[name]()));
  };
  const first = fill(random.pick(STATEMENTS), ["a", "b", "a", "b", "n"], 1);
  const result = random.chance(0.3) ? "t" : fill(random.pick(FORMS), ["t", "t", "t", "a", "b"], random.integer(0, 1));
  const body = `${first}\nreturn ${result};`;
  const numbers = ["a", "b", ...(/\bxs\b/.test(body) ? ["xs"] : [])];
  const annotations = numbers.flatMap((name) => [
    ...(random.chance(0.9) ? [`@decimal ${name}${random.chance(0.9) ? ` ${places()}` : ""}`] : []),
    ...(random.chance(0.9) ? [`@pre ${name} in ${random.pick(RANGES)}`] : []),
    ...(name === "xs" ? [`@pre xs.length <= ${random.pick([3, 50, 1000])}`] : []),
  ]);
  annotations.push(`@pre Number.isInteger(n) && n in [0, ${random.pick([5, 50, 1000])}]`);
  if (random.chance(0.7)) annotations.push(`@decimal return${random.chance(0.85) ? ` ${places()}` : ""}`);
  const parameters = numbers.map((name) => `${name}: number${name === "xs" ? "[]" : ""}`);
  return {
    parameters: [...parameters, "n: number", ...(body.includes("text") ? ["text: string"] : [])],
    annotations,
    body,
  };
}
