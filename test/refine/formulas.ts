// Functions of the kind that refinement is for: inputs read many times, guards, relations, narrow formats.
import { DOUBLE, type Model } from "../../server/src/numeric/format";
import type { Random } from "../property/random";

const RANGES = [
  "0, 1",
  "1, 2",
  "-1, 1",
  "-1, 1",
  "-6, 6",
  "0.5, 8",
  "-3, 5",
  "0, 10",
  "0.125, 0.25",
  "2, 20",
  "-4, -1",
  "0, 0.001",
];
const CONSTANTS = ["1", "1", "2", "3", "0.5", "0.1", "0.3", "0.9", "0.05", "4", "10", "1.7", "0.001", "0"];
const ARITHMETIC = ["A + B", "A + B", "A - B", "A - B", "A * B", "A * B", "A / B", "A * K", "K - A", "A + K", "A / K"];
const IDIOMS = ["A * A", "A / (A + B)", "A + (B - A) * C", "A / (B * B + K)", "-A", "A * B - A * C", "1 - A * A"];
const FUNCTIONS = [
  ..."sqrt sqrt exp log sin cos tan atan asin tanh log1p expm1 cbrt abs fround".split(" ").map((f) => `Math.${f}(A)`),
  ..."min max hypot atan2 pow".split(" ").map((f) => `Math.${f}(A, B)`),
  "Math.sqrt(A * A + B * B)",
  "Math.sqrt(Math.abs(A))",
  "Math.log(A * A + 1)",
  "Math.pow(A, 3)",
  "A ** 2",
];
const JUMPS = [
  "A < B ? A : B",
  "A < K ? B : C",
  "A > B ? A - B : B - A",
  "A >= B ? C : C + A - B",
  "A > K ? B / A : C",
  "A > B ? Math.sqrt(A - B) : 0",
  "A < B && C > K ? A : C",
  "A < K || B > C ? A * B : C",
  "A === B ? C : A + B",
  "A > 0 ? A : -A",
  "Math.floor(A)",
  "A - Math.floor(A)",
  "A % 3",
];
const RELATIONS = ["x > y", "x <= y", "x + y > z + 0.1", "x * y <= 1", "x - y >= 0.5", "x * x + y * y >= 0.25"];

const MODELS: Model[] = [
  DOUBLE,
  DOUBLE,
  DOUBLE,
  { format: "binary32", rounding: "nearest" },
  { format: "binary16", rounding: "nearest" },
  { format: "bfloat16", rounding: "nearest" },
  { format: "bfloat16", rounding: "up" },
  { format: "binary16", rounding: "toward-zero" },
  { format: "binary64", rounding: "down" },
];

/** Each meets a rule that chance seldom reaches. The inputs are in [0, 10], and x may carry error. */
const DELICATE = [
  // Ranges that end a hair past a power of two.
  ["", "0.1 * x"],
  ["", "0.07 * x + 0.03 * y"],
  ["", "(-0.11 * x) / 1.1"],
  // Runs that part, and values that rounding carries past what a test says of them.
  ["", "x * 0.3 < y * 0.7 ? z + 1 : z"],
  ["", "(x / 3 > 1.1 ? y : y + 1) * (z + 1)"],
  ["", "x + y > z ? x + (y - z) : 0"],
  ["x + y >= z", "x + (y - z)"],
  ["x / 3 >= y", "(x - y - y - y) * z"],
];

const INPUTS = ["x", "y", "z"];

export function writeFormula(random: Random): { source: string; model: Model } {
  const model = random.pick(MODELS);
  if (random.chance(0.15)) return { source: writeDelicate(random, model), model };
  const annotations = INPUTS.map((name) => `@pre ${name} in [${random.pick(RANGES)}]`);
  annotations.push(`@model ${model.format} ${model.rounding}`);
  if (random.chance(0.25)) annotations.push(`@pre ${random.pick(RELATIONS)}`);
  if (random.chance(0.25)) annotations.push(random.pick(["@rp x <= 3u", "@ap y <= 0.01", "@rp x, y <= 0.02"]));
  if (random.chance(0.1)) annotations.push("@pre Number.isInteger(z)");

  const kinds = [ARITHMETIC, ARITHMETIC, IDIOMS, ...random.pick([[], [FUNCTIONS], [JUMPS], [FUNCTIONS, JUMPS]])];
  const names = INPUTS.slice(0, random.integer(1, 3));
  const lines = Array.from({ length: random.integer(1, 6) }, (_, index) => {
    const [A, B] = random.chance(0.7) ? [names.at(-1)!, random.pick(names)] : [random.pick(names), names.at(-1)!];
    const parts: Record<string, string> = { A, B, C: random.pick(names), K: random.pick(CONSTANTS) };
    names.push(`t${index}`);
    return `const t${index} = ${random.pick(random.pick(kinds)).replace(/\b[ABCK]\b/g, (part) => parts[part])};`;
  });
  return { source: sourceOf(annotations, [...lines, `return ${names.at(-1)};`].join("\n")), model };
}

function writeDelicate(random: Random, model: Model): string {
  const [relation, formula] = random.pick(DELICATE);
  const annotations = ["@pre x, y, z in [0, 10]", `@model ${model.format} ${model.rounding}`];
  if (relation) annotations.push(`@pre ${relation}`);
  if (random.chance(0.3)) annotations.push("@ap x <= 0.05");
  return sourceOf(annotations, `return ${formula};`);
}

function sourceOf(annotations: string[], body: string): string {
  const header = annotations.map((annotation) => `// ${annotation}\n`).join("");
  return `${header}export function f(x: number, y: number, z: number) {\n${body}\n}\n`;
}
