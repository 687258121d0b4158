// Calls of large functions, which are taken from summaries.
import { describe, expect, test, vi } from "vitest";
import { analyse } from "../support/analyse";

// So that a test need not do a twentieth of a function's work before it meets a summary.
vi.mock("../../server/src/infer/domain/tuning", async (original) => ({
  ...(await original<object>()),
  IN_PLACE_SHARE: 0,
}));

const lines = (count: number, write: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => write(index)).join("\n");
const claiming = (claim: string, body: string, given = "@pre x in [1, 2]") =>
  `// ${given}\n// ${claim}\nexport function f(x: number): number {\n${body}\n}\n`;
/** `g60`, where each level makes two calls of the one below. */
const tree = (level: (below: string) => string, leaf = "x * 0.1") =>
  `const g0 = (x: number): number => ${leaf};\n${lines(60, (i) => `const g${i + 1} = (x: number): number => ${level(`g${i}`)};`)}\n`;
/** A function that does enough exact work to count as large, and then `body`. */
const large = (body: string, parameters = "x: number") =>
  `function big(${parameters}): number {\nlet n = 0;\nfor (let i = 0; i < 200; i++) n += i;\n${body}\n}\n`;
const quick = (source: string) => analyse(source, { depth: "quick" });

describe("a call tree of 2⁶⁰ leaves gets a bound", () => {
  test.each([
    ["with the same argument", tree((g) => `${g}(x) + ${g}(x)`), "63u"],
    ["with other arguments at each call", tree((g) => `${g}(x + 1) + ${g}(x * 1.1)`), "200u"],
    [
      "made by recursion",
      "const g = (n: number, x: number): number => n ? g(n - 1, x) + g(n - 1, x) : x * 0.1;\nconst g60 = (x: number) => g(60, x);\n",
      "63u",
    ],
  ])("%s", (_, helpers, bound) => {
    expect(quick(helpers + claiming(`@rp return <= ${bound}`, "return g60(x);")).verdicts).toEqual(["proved"]);
  });

  test("whose range holds the values that it takes", () => {
    const [lo, hi] = quick(tree((g) => `${g}(x) + ${g}(x)`) + claiming("@rp return <= 63u", "return g60(x);")).fn()
      .results[0].range;
    expect([lo! / 2 ** 60, hi! / 2 ** 60]).toEqual([expect.closeTo(0.1, 12), expect.closeTo(0.2, 12)]);
  });

  test("under the assumptions of its leaves and of its argument", () => {
    const helpers = tree((g) => `${g}(x) + ${g}(x)`, "Math.exp(x)");
    const { claims } = quick(helpers + claiming("@rp return <= 70u", "return g60(x);", "@assume x in [1, 2]")).fn();
    expect(claims).toMatchObject([{ verdict: "proved", assumes: ["assume", "math-accuracy"] }]);
  });
});

test("refinement still sees through a small callee, however often it is called", () => {
  const body = `let s = 0;\n${lines(5, () => "s = Math.max(s, bump(x));")}\nreturn s;`;
  const source = "const bump = (t: number) => t * (1 - t);\n" + claiming("@ap return <= 1", body, "@pre x in [0, 1]");
  expect(analyse(source).fn().results[0].range[1]).toBeLessThan(0.26);
});

test("a claim that needs the code of a large callee is proved with it in place", () => {
  const source = large("return x * 0.1;") + claiming("@ap return <= 0", "return big(x) - big(x);");
  expect(quick(source).verdicts).toEqual(["proved"]);
});

test("so is one whose summaries saved more work than a function may do", () => {
  const body = "let s = big(x) + big(x);\nfor (let i = 0; i < 1000; i++) s += big(x);\nreturn s / (big(x) - x + 1);";
  const source = large("for (let i = 0; i < 800; i++) n += i;\nreturn x * x;") + claiming("@rp return <= 1e-12", body);
  expect(analyse(source)).toMatchObject({ verdicts: ["proved"], codes: [] });
});

describe("a summary is not used where the callee may do something else", () => {
  const SECOND = "big(x);\nbig(x);\nBETWEEN\nreturn big(x);";
  test.each([
    ["a table is written", "const T = [1];\n" + large("return x * T[0];"), "T[0] = 0.1;"],
    [
      "a table escapes",
      "const T = [1];\ndeclare function fill(t: number[]): void;\n" + large("return x * T[0];"),
      "fill(T);",
    ],
    ["the argument has gained an error", large("return x;"), "x = x * 0.1 * 10;"],
    ["one run may throw", large("if (x * 0.1 > 0.15) throw new Error();\nreturn 1;"), ""],
  ])("%s", (_, helpers, between) => {
    expect(quick(helpers + claiming("@ap return <= 0", SECOND.replace("BETWEEN", between))).verdicts).toEqual([
      "unproved",
    ]);
  });

  test("the same calls with nothing between them are proved", () => {
    const source =
      "const T = [1];\n" + large("return x * T[0];") + claiming("@ap return <= 0", SECOND.replace("BETWEEN", ""));
    expect(quick(source).verdicts).toEqual(["proved"]);
  });

  test("a hazard is reported at each call that has it", () => {
    const { codes, marked } = quick(
      large("return 1 / x;") + claiming("@ap return <= 1", "big(x);\nbig(x);\nreturn big(x - 1);"),
    );
    expect(marked[codes.indexOf("nonzero")]).toBe("big(x - 1)");
  });

  test("an input is written that may be the table that it reads", () => {
    const table =
      "export let raw = [1];\nexport const set = (a: number[]) => (raw = a);\n// @assume ap T <= 0\nconst T = raw;\n";
    const caller = "// @ap return <= 0\nexport function f(a: number[]) { big(); big(); a[0] = 0.1; return big(); }";
    expect(quick(table + large("return -T[0];", "") + caller).fn().claims[0].assumes).toContain("no-alias");
  });

  test("a flag differs", () => {
    const source = large("return exact ? x : x * 0.1;", "x: number, exact: boolean");
    const body = "big(x, true);\nbig(x, true);\nreturn big(x, false);";
    expect(quick(source + claiming("@ap return <= 0", body)).verdicts).toEqual(["unproved"]);
  });

  test("two calls that draw random numbers are not equal", () => {
    const source = large("return Math.random() * x;") + claiming("@ap return <= 1", "big(x);\nreturn big(x) - big(x);");
    expect(quick(source).fn().results[0].range).toEqual([expect.closeTo(-2), expect.closeTo(2)]);
  });

  test("a callee that may throw does so in the one run that calls it", () => {
    const source = large("if (x > 1.2) throw new Error();\nreturn 1;");
    const body = "big(1);\nbig(1);\nif (x * 0.1 > 0.15) big(x);\nreturn 1;";
    expect(quick(source + claiming("@ap return <= 0", body)).verdicts).toEqual(["unproved"]);
  });
});
