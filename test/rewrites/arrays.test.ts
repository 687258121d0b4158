import { expect, test } from "vitest";
import { subjectAt } from "../../server/src/frontend/subject";
import { shiftsOf } from "../../server/src/service/rewrites/shift";
import { edited } from "../../server/src/text/edits";
import { lower } from "../support/lower";
import { fixed } from "./support";

const CONTRACT = "// @pre xs in [1, 1000] && xs.length in [1, 100]\n// @ap return <= 1e-9\n";
const fn = (...lines: string[]) => `${CONTRACT}export function f(xs: number[]) {\n  ${lines.join("\n  ")}\n}\n`;
const EXPS = ["const exps = xs.map((x) => Math.exp(x));", "const sum = exps.reduce((a, b) => a + b, 0);"];

test.each([
  ["a softmax", [...EXPS, "return exps.map((e) => e / sum);"]],
  ["a map by Math.exp", ["const es = xs.map(Math.exp);", "return es[0] / es.reduce((a, b) => a + b, 0);"]],
  ["a log-sum-exp", ["return Math.log(xs.reduce((s, x) => s + Math.exp(x), 0));"]],
  [
    "a log-mean-exp, doubled",
    ["let s = 0;", "for (const x of xs) s += Math.exp(x);", "return 2 * Math.log(s / xs.length);"],
  ],
  [
    "two loops",
    [
      "let total = 0;",
      "for (let i = 0; i < xs.length; i++) total += Math.exp(xs[i]);",
      "const out: number[] = [];",
      "for (let i = 0; i < xs.length; i++) out.push(Math.exp(xs[i]) / total);",
      "return out;",
    ],
  ],
])("--fix shifts %s, which then gives the same for small numbers", (_, lines) => {
  const [before, after] = [fn(...lines), fixed(fn(...lines))];
  expect(after).toContain("\n  const largest = xs.reduce((a, b) => Math.max(a, b), -Infinity);\n  ");
  const results = (source: string): number[] =>
    [new Function("xs", /\) \{\n(.*)\}/s.exec(source)![1].replace(": number[]", ""))([1, 3.5, 2])].flat();
  expect(results(after)).toEqual(results(before).map((value) => expect.closeTo(value, 12)));
});

test.each([
  ["is returned", [...EXPS, "return sum;"]],
  ["is returned in an object", [...EXPS, "return { first: exps[0] / sum, sum };"]],
  ["is left in a square", [...EXPS, "return (exps[0] * exps[0]) / sum;"]],
  ["is added to a plain number", [...EXPS, "return exps[0] / (1 + sum);"]],
  ["decides a test", [...EXPS, "return sum > 100 ? 0 : exps[0] / sum;"]],
  ["is passed to other code", [...EXPS, "console.log(exps);", "return exps[0] / sum;"]],
  ["is stored outside", [...EXPS, "globalThis.last = sum;", "return exps[0] / sum;"]],
  ["is stored through a second name", ["const a = [];", "const b = a;", "b.push(Math.exp(xs[0]));", "return a;"]],
  ["is read by a hoisted function", ["function peek() { return sum; }", ...EXPS, "return peek();"]],
  ["is rounded", [...EXPS, "return Math.round(exps[0]) / sum;"]],
  ["is destructured", [...EXPS, "const [first] = exps;", "return first;"]],
  ["has a claim of its own", [EXPS[0], "// @ap sum <= 1", EXPS[1], "return exps[0] / sum;"]],
  ["is of an array that grows", ["xs.push(1);", ...EXPS, "return exps[0] / sum;"]],
  ["is of an array that may be missing", ["return xs ? Math.log(Math.exp(xs[0]) + Math.exp(xs[1])) : 0;"]],
])("nothing is shifted where an exponential %s", (_, lines) => {
  const source = fn(...lines);
  const shifts = shiftsOf(subjectAt(lower(source).module, source.indexOf("function f")));
  expect(shifts.map(({ edits }) => edited(source, edits))).toEqual([]);
});
