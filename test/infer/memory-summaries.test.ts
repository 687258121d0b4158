// Summaries of callees that take, return or write arrays and objects.
import { beforeEach, describe, expect, test, vi } from "vitest";
import { summarise } from "../../server/src/infer/control/summary";
import { analyse } from "../support/analyse";

vi.mock("../../server/src/infer/control/summary", { spy: true });
vi.mock("../../server/src/infer/domain/tuning", async (original) => ({
  ...(await original<object>()),
  IN_PLACE_SHARE: 0,
}));
beforeEach(() => void vi.mocked(summarise).mockClear());

const summariesMade = () => vi.mocked(summarise).mock.results.filter(({ value }) => value).length;
const WORK = "let n = 0;\nfor (let i = 0; i < 600; i++) n += i;";
const big = (parameters: string, body: string) => `function big(${parameters}) {\n${WORK}\n${body}\n}\n`;
const caller = (given: string, claim: string, parameters: string, body: string, name = "f") =>
  `// @pre ${given}\n// ${claim}\nexport function ${name}(${parameters}) {\n${body}\n}\n`;
const ofX = (claim: string, body: string, name?: string) => caller("x in [1, 2]", claim, "x: number", body, name);
const quick = (source: string, path?: string) => analyse(source, { depth: "quick", path });

describe("a call tree of 2⁶⁰ leaves gets a bound", () => {
  const tree = (leaf: string, level: string) =>
    `const g0 = (p) => ${leaf};\n` +
    Array.from({ length: 60 }, (_, i) => `const g${i + 1} = (p) => ${level.replaceAll("G", `g${i}`)};\n`).join("");

  test.each([
    ["reads an input", tree("p[0] * 0.1", "G(p) + G(p)"), "return g60(v);"],
    ["reads an array", tree("p[0] * 0.1", "G(p) + G([p[0]])"), "return g60([v[0] / 2]);"],
    ["returns objects", tree("({ y: p * 0.1 })", "({ y: G(p).y + G(p).y })"), "return g60(v[0] / 2).y;"],
    [
      "writes to its argument",
      tree("{ p.y = p.x * 0.1; }", "{ G(p); const t = p.y; p.y = 0; G(p); p.y += t; }"),
      "const p = { x: v[0], y: 0 };\ng60(p);\nreturn p.y;",
    ],
  ])("where it %s", (_, helpers, body) => {
    const source = helpers + caller("v in [1, 2]", "@rp return <= 63u", "v: number[]", body);
    expect(quick(source).verdicts).toEqual(["proved"]);
  });
});

describe("callers share one summary of a helper that", () => {
  const CLASS = `class P {\nconstructor(public x: number) {}\nscaled() {\n${WORK}\nreturn new P(this.x * 0.1);\n}\n}\n`;

  test.each([
    ["reads an array", big("p: number[]", "return p[0] * 0.1;"), "v: number[]", "big(v)"],
    ["reads a field", big("{ p }", "return p[0] * 0.1;"), "v: { p: number[] }", "big(v)"],
    ["takes a number of no declared type", big("x", "return x * 0.1;"), "v", "big(v)"],
    ["returns a pair", big("x: number", "return [x * 0.1, x];"), "v: number", "big(v)[0]"],
    ["writes to an input", big("p: number[]", "p[0] *= 0.1;"), "v: number[]", "(big(v), v[0])"],
    ["takes a table", "const T = [0.1];\n" + big("t, x", "return x * t[0];"), "v: number", "big(T, v)"],
    ["takes a function", "const g = (x) => x * 0.1;\n" + big("h, x", "return h(x);"), "v: number", "big(g, v)"],
    ["is a method", CLASS, "v: number", "new P(v).scaled().x"],
  ])("%s", (_, helper, parameter, result) => {
    const callers = ["3u", "4u", "u / 2"].map((bound, at) =>
      caller("v in [1, 2]", `@rp return <= ${bound}`, parameter, `return ${result};`, `f${at}`),
    );
    expect(quick(helper + callers.join("")).verdicts).toEqual(["proved", "proved", "unproved"]);
    expect(summariesMade()).toBe(1);
  });
});

test("a bound in the length of an input is in the name that each caller has for it", () => {
  const helper = big("p: number[]", "let s = 0;\nfor (const x of p) s += x;\nreturn s;");
  const callers = ["a", "b"].map((v) =>
    caller(`${v} in [1, 2]`, `@rp return <= ${v}.length * u`, `${v}: number[]`, `return big(${v});`, `f${v}`),
  );
  const { verdicts, fn } = quick(helper + callers.join(""));
  expect([verdicts, summariesMade()]).toEqual([["proved", "proved"], 1]);
  expect(fn("fb").results[0].rp?.text).toContain("b.length");
});

describe("a summary is not used for", () => {
  const store = big("p, x", "p[0] = x;\nreturn p[0];");
  const through = (type: string, name: string) =>
    caller("x in [1, 2]", "@ap return <= 0", `p: ${type}, x: number`, "return big(p, x);", name);

  test("an input of another type", () => {
    const source = store + through("number[]", "f") + through("Float32Array", "g");
    expect(quick(source).verdicts).toEqual(["proved", "unproved"]);
  });

  test("an input with other ranges", () => {
    const ranged = (range: string, name: string) =>
      caller(`p in ${range}`, "@ap return <= 1e-15", "p: number[]", "return big(p);", name);
    const source = big("p", "return p[0] / 3;") + ranged("[1, 2]", "f") + ranged("[1, 1e6]", "g");
    expect(quick(source).verdicts).toEqual(["proved", "unproved"]);
  });

  test("one object where it was made for two", () => {
    const helper = big("p, q", "p[0] /= 3;\nreturn q[0];");
    const callers =
      ofX("@ap return <= 0", "return big([x], [x]);") +
      ofX("@ap return <= 0", "const p = [x];\nreturn big(p, p);", "g");
    expect(quick(helper + callers).verdicts).toEqual(["proved", "unproved"]);
  });

  test("a module's object where it was made for one like it", () => {
    const helper = "const T = [1];\n" + big("p, x", "return p === T ? x / 3 : x;");
    const callers = ofX("@ap return <= 0", "return big([1], x);") + ofX("@ap return <= 0", "return big(T, x);", "g");
    expect(quick(helper + callers).verdicts[1]).toBe("unproved");
  });
});

test("a default that writes runs once", () => {
  const helper = big("p: number[], old = p[0]++", "return p[0];");
  const { range } = quick(helper + ofX("@ap return <= 1", "return big([1]);")).fn().results[0];
  expect([range, summariesMade()]).toEqual([[2, 2], 1]);
});

test("a write to one input and a read of another assume that they are two", () => {
  const helper = big("p, q", "p[0] = 0.1;\nreturn q[0];");
  const source = helper + caller("b in [1, 2]", "@ap return <= 0", "a: number[], b: number[]", "return big(a, b);");
  expect(quick(source).fn().claims[0].assumes).toContain("no-alias");
  expect(summariesMade()).toBe(1);
});

test("what the helper does with an input of no declared type shows that its `length` is a field", () => {
  const helper = big("p", "return -p.width;");
  const source = helper + caller("x in [1, 2]", "@ap return <= 0", "box, x", "big(box);\nreturn box.length + 1;");
  expect(quick(source, "/main.js").verdicts).toEqual(["unproved"]);
  expect(summariesMade()).toBe(1);
});
