// Bounds in the size of the terms, as a user meets them.
import { expect, test } from "vitest";
import { generateProgram } from "../property/generator/program";
import { analyse } from "../support/analyse";

test("every inferred size proves when it is pasted as a claim", () => {
  let pasted = 0;
  for (let seed = 0; seed < 500; seed++) {
    const text = generateProgram(seed, "textbook").replace(/^\/\/ @(backward|[ar]p return).*\n/gm, "");
    const result = text.includes(" in ") ? undefined : analyse(text, { all: true }).functions[0]?.results[0];
    if (!result?.ap?.text.includes("Math.abs(")) continue;
    const claiming = text.replace("export function f", `// @ap ${result.target} <= ${result.ap.text}\n$&`);
    expect(analyse(claiming).verdicts, claiming).toEqual(["proved"]);
    pasted++;
  }
  expect(pasted).toBeGreaterThan(40);
});

test.each([
  ["@rp return <= u * Math.abs(a)", "That of an `@ap` may have `Math.abs(…)`"],
  ["@ap return <= u * sum(Math.abs(a))", "`sum` runs over one index"],
  ["@backward return <= u", "`@backward` names inputs"],
  ["@backward <= u", "Name the inputs that may be moved"],
])("%s is a mistake", (annotation, words) => {
  const { diagnostics } = analyse(`// @pre a > 1\n// ${annotation}\nexport const f = (a: number) => a / 3;`);
  expect(diagnostics.map(({ code, message }) => [code, message.includes(words)])).toEqual([["annotation", true]]);
});

test("`@backward` in prose is left alone", () => {
  expect(
    analyse("// @pre a > 1\n// @backward compatible with v1\nexport const f = (a: number) => a / 3;").codes,
  ).toEqual([]);
});

test("a quotient whose sides vanish together has figures of the size of its result", () => {
  const [{ ap, range }] = analyse(`// @pre principal in [1000, 1e6] && rate in [0, 0.03] && months in [1, 480]
export function f(principal: number, rate: number, months: number): number {
  return rate === 0 ? principal / months : (principal * rate) / -Math.expm1(-months * Math.log1p(rate));
}`).fn().results;
  expect(ap?.bound).toBeLessThan(1e-8);
  expect(range[1]).toBeLessThan(3e6);
});

test("an argument with no range is given no figure near the largest double", () => {
  const { diagnostics } = analyse(`// @ap x <= 2u * Math.abs(scale)
export const g = (x: number, scale: number) => x;
// @pre c != 0
export const f = (a: number, b: number, c: number) => g(a * b - c, c);`);
  expect(diagnostics.find(({ code }) => code === "precondition")?.message).toContain("no such bound is known");
});
