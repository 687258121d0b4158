// A large helper is analysed once for all of its callers.
import { beforeEach, expect, test, vi } from "vitest";
import { summarise } from "../../server/src/infer/control/summary";
import { analyse } from "../support/analyse";

vi.mock("../../server/src/infer/control/summary", { spy: true });
beforeEach(() => void vi.mocked(summarise).mockClear());

/** It does enough exact work to be shared, and then gives `result`. */
const helper = (result: string) =>
  `export function big(x: number): number {\nlet n = 0;\nfor (let i = 0; i < 600; i++) n += i;\nreturn ${result};\n}\n`;
const caller = (name: string, claim: string, given = "@pre x in [1, 2]", result = "big(x)") =>
  `// ${given}\n// ${claim}\nexport function ${name}(x: number): number { return ${result}; }\n`;
const summariesMade = () => vi.mocked(summarise).mock.results.filter(({ value }) => value).length;

test("callers that pass the same judgements share one summary", () => {
  const callers = [1, 2, 3, 4].map((k) => caller(`f${k}`, "@rp return <= 4u", undefined, `big(x) * ${k}`));
  expect(analyse(helper("x * 0.1") + callers.join("")).verdicts).toEqual(Array(4).fill("proved"));
  expect(summariesMade()).toBe(1);
});

test("a shared summary is refined", () => {
  const { range } = analyse(helper("x * (1 - x)") + caller("f", "@ap return <= 1", "@pre x in [0, 1]")).fn().results[0];
  expect(summariesMade()).toBe(1);
  expect(range[1]).toBeLessThan(0.26);
});

test.each([
  ["another range", "@pre x in [1, 1e6]"],
  ["an error", "@pre x in [1, 2]\n// @ap x <= 0.1"],
  ["another format", "@pre x in [1, 2]\n// @model binary32"],
])("a caller with %s does not get it", (_, given) => {
  const source = helper("x * 0.1") + caller("f", "@ap return <= 1e-15") + caller("g", "@ap return <= 1e-15", given);
  expect(analyse(source, { depth: "quick" }).verdicts).toEqual(["proved", "unproved"]);
});

test("nor does one with another accuracy of Math functions", () => {
  const source = helper("Math.exp(x)") + caller("f", "@rp return <= 3u");
  const { verdicts, workspace } = analyse(source, { depth: "quick", mathUlps: 1 });
  const again = workspace.analyse("/main.ts", { depth: "quick", mathUlps: 8 });
  expect([...verdicts, again.functions[0].claims[0].verdict]).toEqual(["proved", "unproved"]);
});

test("no result depends on which caller comes first", () => {
  const callers = [caller("f", "@rp return <= 9u", undefined, "big(x) + big(x / 3)"), caller("g", "@rp return <= 9u")];
  const bounds = (list: string[]) => {
    const { fn } = analyse(helper("x * 0.1 + 1") + list.join(""));
    return ["f", "g"].map((name) => fn(name).results.map(({ range, rp, ap }) => [range, rp?.bound, ap?.bound]));
  };
  expect(bounds(callers)).toEqual(bounds(callers.toReversed()));
});

test("a summary does not outlive an edit to what the helper imports", () => {
  const files = { "/big.ts": `import { K } from "./k";\n${helper("x * K")}`, "/k.ts": "export const K = 2;" };
  const source = `import { big } from "./big";\n${caller("f", "@ap return <= 0")}`;
  const { verdicts, workspace } = analyse(source, { files });
  expect([verdicts, summariesMade()]).toEqual([["proved"], 1]);
  workspace.setDocument("/k.ts", "export const K = 0.1;");
  expect(workspace.analyse("/main.ts", { depth: "full" }).functions[0].claims[0].verdict).toBe("refuted");
});

test("a summary does not cost a claim its freedom from `no-underflow`", () => {
  const source =
    helper("x") + caller("f", "@rp return <= 3u", "@pre x in [0, 1]", "((y) => (x >= 0.5 ? y / 3 : 0))(big(x))");
  expect(analyse(source).fn().claims).toMatchObject([{ verdict: "proved", assumes: [] }]);
});

test.each(["x - big(x) * 6", "big(x) < x * 0.15 ? 1 : 0"])(
  "nor brings a warning to `%s`, of which nothing is claimed",
  (result) => {
    const source = `${helper("x * 0.1")}// @pre x in [1, 2]\nexport const f = (x: number): number => ${result};`;
    expect(analyse(source).codes).toEqual([]);
  },
);

const COUNT = "@pre x in [-2, 2] && n in [0, 1e5] && Number.isInteger(n)";
const recursive = (claim: string, last: string) =>
  `// ${COUNT}\n// ${claim}\nexport function r(x: number, n: number): number { if (n <= 0) { ${last} } return r(x, n - 1); }\n`;

test("nor costs a proof by induction", () => {
  const source = helper("x * x") + recursive("@ap return <= 1e-14", "return big(x) - x * x + 1;");
  expect(analyse(source).verdicts).toEqual(["proved"]);
});

test("nor one that needs the range of a recursive callee", () => {
  const check = helper("x").replace("return", "if (x < 1) throw new RangeError();\nreturn");
  const user = `// ${COUNT}\n// @rp return <= u\nexport const f = (x: number, n: number) => 1 / r(x, n);`;
  const source = check + recursive("@ap return <= 0", "big(x); return x;") + user;
  expect(analyse(source)).toMatchObject({ verdicts: ["proved", "proved"], codes: [] });
});

test("a helper keeps what it assumes of its inputs", () => {
  const source = `// @assume x in [1, 1.5]\n${helper("x")}${caller("f", "@ap return <= 1")}`;
  expect(analyse(source).fn().results[0].range).toEqual([1, 1.5]);
  expect(summariesMade()).toBe(1);
});

test("a small helper stays in place, however costly the table that it reads", () => {
  const table = "const T = Array.from({ length: 1000 }, (_, i) => i / 3);\nconst big = (x: number) => x * T[3];\n";
  expect(analyse(table + caller("f", "@rp return <= 9u")).verdicts).toEqual(["proved"]);
  expect(summariesMade()).toBe(0);
});
