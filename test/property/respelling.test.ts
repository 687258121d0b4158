// How a program is spelt must not decide its bound. Every respelling here computes the same doubles.
import { expect, it } from "vitest";
import { analyse } from "../support/analyse";
import { Random } from "./random";

type Formula = string | readonly [Formula, "+" | "-" | "*" | "/", Formula];

/** Each is exact in floating point, but for the sign of a zero. */
const IDENTITIES: Record<string, ((a: string, b: string) => string)[]> = {
  "+": [
    (a, b) => `${b} + ${a}`,
    (a, b) => `${a} - -(${b})`,
    (a, b) => `-(-(${a}) - ${b})`,
    (a, b) => `plus(${a}, ${b})`,
  ],
  "-": [(a, b) => `${a} + -(${b})`, (a, b) => `-(${b} - ${a})`, (a, b) => `-(${b}) + ${a}`],
  "*": [(a, b) => `${b} * ${a}`, (a, b) => `-(${a}) * -(${b})`, (a, b) => `-(-(${a}) * ${b})`],
  "/": [(a, b) => `-(${a}) / -(${b})`, (a, b) => `-(-(${a}) / ${b})`],
};

/** Some parts get a name, by a line that is added to `lines`. */
function spelt(formula: Formula, lines: string[], random?: Random): string {
  if (typeof formula === "string") return formula;
  const [a, b] = [formula[0], formula[2]].map((operand) => spelt(operand, lines, random));
  const text = random?.chance(0.5) ? random.pick(IDENTITIES[formula[1]])(a, b) : `${a} ${formula[1]} ${b}`;
  if (!random?.chance(0.3)) return `(${text})`;
  lines.push(`const part${lines.length} = ${text};`);
  return `part${lines.length - 1}`;
}

const LOOPS = [
  (body: string) => `for (const x of xs) { ${body} }`,
  (body: string) => `for (let i = 0; i < xs.length; i++) { const x = xs[i]; ${body} }`,
  (body: string) => `xs.forEach((x) => { ${body} });`,
  (body: string) => `let i = 0; while (xs.length > i) { const x = xs[i++]; ${body} }`,
];

/** Each is the assignments of one pass over `xs`, from which `s` is returned. */
const ALGORITHMS: Record<string, [string, Formula][]> = {
  "a sum of products": [["s", ["s", "+", ["x", "*", "w"]]]],
  "a running mean": [
    ["n", "n + 1"],
    ["s", ["s", "+", [["x", "-", "s"], "/", "n"]]],
  ],
  "smoothing by steps": [["s", ["s", "+", ["w", "*", ["x", "-", "s"]]]]],
  "smoothing by weights": [["s", [[["1", "-", "w"], "*", "s"], "+", ["w", "*", "x"]]]],
  "Horner's rule": [["s", [["s", "*", "w"], "+", "x"]]],
  "a filter": [
    ["y", [["x", "+", ["1.2", "*", "s"]], "-", ["0.5", "*", "c"]]],
    ["c", "s"],
    ["s", "y"],
  ],
  "Kahan's sum": [
    ["y", ["x", "-", "c"]],
    ["t", ["s", "+", "y"]],
    ["c", [["t", "-", "s"], "-", "y"]],
    ["s", "t"],
  ],
  "a variance in one pass": [
    ["n", "n + 1"],
    ["y", ["x", "-", "c"]],
    ["c", ["c", "+", ["y", "/", "n"]]],
    ["s", ["s", "+", ["y", "*", ["x", "-", "c"]]]],
  ],
};

function program(steps: [string, Formula][], random?: Random): string {
  const lines: string[] = [];
  for (const [name, formula] of steps) lines.push(`${name} = ${spelt(formula, lines, random)};`);
  return `function plus(a: number, b: number) { return a + b; }
// @pre xs in [-1, 1] && xs.length <= 1000 && w in [0.25, 0.5]
export function f(xs: number[], w: number) {
  let s = 0, c = 0, n = 0, y = 0, t = 0;
  ${(random?.pick(LOOPS) ?? LOOPS[0])(lines.join(" "))}
  return s;
}`;
}

function run(text: string, xs: number[]): number {
  return new Function("xs", `${text.replace(/: number(\[\])?|export/g, "")}\nreturn f(xs, 0.3);`)(xs);
}

it.each(Object.entries(ALGORITHMS))("%s has one bound, within a factor of two", (_, steps) => {
  const random = new Random(1);
  const texts = [program(steps), ...Array.from({ length: 12 }, () => program(steps, random))];
  const xs = Array.from({ length: 50 }, () => 2 * random.fraction() - 1);
  const bounds = texts.map((text) => analyse(text).fn().results[0].ap?.bound ?? Infinity);
  expect(Math.min(...bounds)).toBeLessThan(1e-9);
  texts.forEach((text, at) => {
    expect(run(text, xs), text).toBe(run(texts[0], xs));
    expect(bounds[at], text).toBeLessThanOrEqual(2 * Math.min(...bounds));
  });
});
