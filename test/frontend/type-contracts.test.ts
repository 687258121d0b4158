import { describe, expect, it } from "vitest";
import { analyse } from "../support/analyse";

const MONEY = "const MOST = 1e4;\n// @decimal 2\n// @pre value in [0, MOST]\nexport type Price = number;\n";
const cents = (type: string) =>
  `// @ap return <= 0\nexport function f(price: ${type}) {\n  return Math.round(price * 100);\n}\n`;

describe("a contract on a type in another file", () => {
  it.each([
    ['import type { Price } from "./money";', "Price"],
    ['import { type Amount } from "./index";', "Amount"],
    ['import * as money from "./money";', "money.Price"],
    ["", 'import("./money").Price'],
  ])("holds after `%s`", (line, type) => {
    const files = { "/money.ts": MONEY, "/index.ts": 'export type { Price as Amount } from "./money";' };
    const analysis = analyse(`${line}\n${cents(type)}`, { files });
    expect(analysis.verdicts).toEqual(["proved"]);
    expect(analysis.fn().preconditions.map(({ text }) => text)).toEqual([
      "price >= 0",
      "price <= MOST",
      "decimal price 2",
    ]);
  });

  it("holds of a type that JSDoc names", () => {
    const source = `/**\n * @param {import("./money").Price} price\n * @ap return <= 0\n */\nexport const f = (price) => price;`;
    expect(analyse(source, { path: "/main.js", files: { "/money.ts": MONEY } }).verdicts).toEqual(["refuted"]);
  });

  it("holds through a JSDoc typedef", () => {
    const types = `/** @typedef {import("./money").Price} Fee */\n/** @typedef {object} Order\n * @property {Fee} fee */\n`;
    const source = `${types}/**\n * @param {Order} order\n * @decimal return 2\n */\nexport const f = (order) => order.fee;`;
    expect(analyse(source, { path: "/main.js", files: { "/money.ts": MONEY } }).verdicts).toEqual(["proved"]);
  });

  it("is shown where it is written when a call breaks it", () => {
    const source = `import type { Price } from "./money";\nconst g = (price: Price) => price;\n// @pre x > 0\nexport const f = (x: number) => g(0.125);`;
    const [{ message, related }] = analyse(source, { files: { "/money.ts": MONEY } }).diagnostics;
    expect(message).toContain("`@decimal price 2` of `g`");
    expect(related.map(({ span }) => span.file)).toEqual(["/money.ts"]);
  });
});

it.each([
  ["its own file", (places: number) => ({ "/main.ts": MONEY.replace("2", `${places}`) + cents("Price") })],
  ["another", (places: number) => ({ "/money.ts": MONEY.replace("2", `${places}`) })],
  ["a file that had none", (places: number) => ({ "/money.ts": places === 2 ? MONEY : "export type Price = number;" })],
])("analyses a function again when a contract changes in %s", (_, filesWith) => {
  const source = `import type { Price } from "./money";\n${cents("Price")}`;
  const { workspace } = analyse(source, { files: { "/money.ts": MONEY } });
  workspace.setDocument("/main.ts", source);
  const verdicts = [3, 2, 3].map((places) => {
    for (const [path, text] of Object.entries(filesWith(places))) workspace.setDocument(path, text);
    return workspace.analyse("/main.ts", { depth: "quick" }).functions[0].claims[0].verdict;
  });
  expect(verdicts).toEqual(["unproved", "proved", "unproved"]);
});

it("does not make a function annotated", () => {
  const source = `${MONEY}export const f = (price: Price) => price * 100;`;
  expect(analyse(source)).toMatchObject({ functions: [], diagnostics: [] });
  const { annotated, results } = analyse(source, { all: true }).fn();
  expect([annotated, results[0].range[0]]).toEqual([false, 0]);
});

describe("a mistake", () => {
  it.each([
    ["// @pre valeu > 0\ntype T = number;", "Did you mean `value`?"],
    ["interface T {\n  // @pre cont > 0\n  count: number;\n}", "Did you mean `count`?"],
    ["interface T {\n  // @decimal 2\n  name: string;\n}", "is not a number"],
    ["interface T {\n  // @decimal a, b 2\n  a: number;\n  b: number;\n}", "Annotate `b` where it is declared"],
    ["// @rp return <= u\ntype T = number;", "A type has no `return`"],
    ["// @pre value > 0\n// @decimal 0.01\ntype T = number;", "a whole number up to 100"],
    ["class T {\n  // @rp u\n  static rate = 1;\n}", "not above a static one"],
  ])("in `%s` is reported though nothing has that type", (source, words) => {
    expect(analyse(source).diagnostics).toMatchObject([
      { code: "annotation", message: expect.stringContaining(words) },
    ]);
  });

  it("in a type's error leaves its numbers with no bound", () => {
    const analysis = analyse("// @rp valeu <= u\ntype T = number;\n// @ap return <= 0\nexport const f = (x: T) => x;");
    expect(analysis.verdicts).toEqual(["unproved"]);
  });
});

describe("`@decimal`", () => {
  it.each(["@decimal x 2", "@decimal x: 2", "@DECIMAL x <= 2", "@decimal(x 2)", "@decimal x 2 -- dollars"])(
    "may be spelt `%s`",
    (annotation) => {
      const source = `// ${annotation}\n// @pre x in [0, 9]\n// @decimal 2\nexport const f = (x: number) => x;`;
      expect(analyse(source)).toMatchObject({ verdicts: ["proved"], codes: [] });
    },
  );

  it("may stand beside a parameter", () => {
    expect(analyse("// @decimal 1\nexport const f = (x: number /* @decimal 1 */) => -x;").verdicts).toEqual(["proved"]);
  });

  it("is left to other tools where it does not parse and nothing else is Olver's", () => {
    expect(analyse("/** @decimal stored as NUMERIC(10, 2) */\nexport const f = (x: number) => x;").functions).toEqual(
      [],
    );
  });

  it("is suggested for a slip in the tag", () => {
    const { diagnostics } = analyse("// @decimals x 2\n// @ap return <= 0\nexport const f = (x: number) => x;");
    expect(diagnostics).toMatchObject([{ code: "annotation", replacement: "@decimal" }]);
  });
});

it.each([
  "Number.prototype.toFixed = (() => () => '1')();",
  "String.prototype.trim = () => '1';",
  "globalThis.parseFloat = () => 0.1 + 0.2;",
])("follows no text after `%s`", (patch) => {
  const source = `${patch}\n// @pre x in [0, 9]\n// @decimal return 2\nexport const f = (x: number, t: string) => (parseFloat(t.trim()) > 1 ? +x.toFixed(2) : 0);`;
  expect(analyse(source.replace(patch, "")).verdicts).toEqual(["proved"]);
  expect(analyse(source)).toMatchObject({ verdicts: ["unproved"], codes: expect.arrayContaining(["unsupported"]) });
});
