import { describe, expect, test } from "vitest";
import { analyse } from "../support/analyse";
import { Project } from "../support/project";
import { annotated, follow, messageOf } from "./follow";

const CART = `interface Item { name: string; unitPrice: number; quantity: number }

// @ap return <= 0.005
export function subtotal(items: Item[]): number {
  return items.reduce((sum, item) => sum + item.unitPrice * item.quantity, 0);
}
`;
const SUM = "return xs.reduce((sum, x) => sum + x, 0);";
const MEAN = "return xs.reduce((sum, x) => sum + x, 0) / xs.length;";

test("a newcomer proves a cart's subtotal at the next attempt, by following the command line", () => {
  const first = new Project({ "cart.ts": CART }).olver(["check"]);
  expect(first.status).toBe(1);
  const second = new Project({ "cart.ts": follow(CART, first.stdout) }).olver(["check"]);
  expect(second.stdout).toContain("1 of 1 claim proved; no problems");
  expect(second.status).toBe(0);
});

describe("what is said of a failed claim proves it", () => {
  test.each([
    ["a mean", ["@ap return <= 1e-6"], "xs: number[]", MEAN, /xs\.length > 0/],
    ["a sum of any sign", ["@rp return <= 1e-12"], "xs: number[]", SUM, /xs\[i\] in \[0, .*xs\.length <= \d+/],
    ["a pattern", ["@ap return <= 1e-9"], "{ w, h }: { w: number; h: number }", "return w * h;", /@pre w, h in/],
    ["an array in a pattern", ["@ap return <= 1e-6"], "{ xs }: { xs: number[] }", SUM, /@pre xs\[i\] in/],
    ["a range with one end", ["@pre x > 0", "@ap return <= 1e-12"], "x: number", "return x / 3;", /@pre x <= \d+`/],
    ["a quotient", ["@ap return <= 1e-6"], "a: number, b: number", "return a / b;", /@pre a, b in \[0\.01, /],
    ["the largest", ["@pre xs in [0, 1]", "@ap return <= 0"], "xs: number[]", "return Math.max(...xs);", /length > 0/],
    ["a cancellation", ["@pre x in [1e-20, 1]", "@rp 1e-12"], "x: number", "return x / (Math.exp(x) - 1);", /expm1/],
    ["a rewrite and a condition", ["@rp 1e-12"], "x: number", "return x / (Math.exp(x) - 1);", /expm1.*@pre /],
    [
      "a total in cents",
      ["@ap return <= 0"],
      "items: { price: number }[]",
      "return items.reduce((sum, item) => sum + Math.floor(item.price * 100), 0);",
      /Math\.round.*@decimal items\[i\]\.price 2.*@pre /,
    ],
    ["a backward claim", ["@backward xs <= 100u"], "xs: number[]", SUM, /@pre xs\.length <= 100`/],
    [
      "a count of passes",
      ["@pre Number.isInteger(n) && n in [0, 1e9]", "@ap return <= 1e-9"],
      "n: number",
      "let t = 0; for (let i = 0; i < n; i++) t += 0.1; return t;",
      /@pre n <= \d+`/,
    ],
  ])("%s", (_, annotations, parameters, body, expected) => {
    const source = annotated(annotations, parameters, body);
    const message = messageOf(source, "refuted", "unproved");
    expect(message).toMatch(expected);
    const { verdicts, codes } = analyse(follow(source, message));
    expect([verdicts, codes]).toEqual([["proved"], []]);
  });

  test("with the longest length that does, to one digit", () => {
    const source = annotated(["@pre xs >= 0", "@rp return <= 350u"], "xs: number[]", SUM);
    expect(analyse(source).diagnostics[0].suggestedPre).toBe("xs.length <= 300");
  });

  test("or says that there is nothing to suggest", () => {
    const [diagnostic] = analyse(annotated(["@pre x in [1, 2]", "@rp 0.1u"], "x: number", "return x / 3;")).diagnostics;
    expect(diagnostic.message).toMatch(/work in whole numbers.*found no change that proves the claim/);
    expect(diagnostic.suggestedPre).toBeUndefined();
  });
});

describe("the @pre for a warning", () => {
  test.each([
    ["e != 0", "a: number, e: number", "return a / (4 * e);"],
    ["x != 0", "x: number", "return 1 / Math.abs(x);"],
    ["a != b", "a: number, b: number", "return 1 / (a - b);"],
    ["p < 1", "p: number", "return Math.log(1 - p);"],
    ["m[i][i] != 0", "m: number[][]", "return m.map((_, i) => 1 / m[i][i]);"],
    ["rows[i].size != 0", "rows: { size: number }[]", "return rows.map((row) => 1 / row.size);"],
    ["ys.length > 0", "ys: number[]", "const mean = (xs: number[]) => 1 / xs.length; return mean(ys);"],
  ])("is written as %s, and clears it", (condition, parameters, body) => {
    const source = annotated([], parameters, body);
    const [{ suggestedPre, message, code }] = analyse(source, { all: true }).fn().diagnostics;
    expect(suggestedPre).toBe(condition);
    expect(analyse(follow(source, message)).codes).not.toContain(code);
  });

  test.each([
    ["a constant", "x: number", "let d = 0; return x / d;"],
    ["two elements of one array", "xs: number[]", "return xs.map((x) => 1 / (x - xs[0]));"],
    ["an argument that has no name", "", "return 1 / arguments[0].length;"],
    ["what the other conditions rule out", "x: number /* @pre x < 0 */", "return Math.sqrt(x);"],
  ])("is never about %s", (_, parameters, body) => {
    const { diagnostics, results } = analyse(annotated([], parameters, body), { all: true }).fn();
    expect(diagnostics.length).toBeGreaterThan(0);
    const said = [...diagnostics, ...results.flatMap(({ loss }) => loss ?? [])];
    expect(said.filter(({ suggestedPre, message }) => suggestedPre ?? /@pre /.test(message))).toEqual([]);
  });

  test("is never that a constant be whole", () => {
    const source = `// @pre Number.isInteger(cents)\nconst show = (cents: number) => cents / 100;\n${annotated(["@pre x > 0"], "x: number", "return show(19.99 * 100) + x;")}`;
    expect(messageOf(source, "precondition")).not.toContain("19.99");
  });

  test("passes a callee's duty on", () => {
    const source = `// @pre t > 0\nconst rate = (t: number) => 1 / t;\n${annotated(["@pre a, b in [0, 9]"], "a: number, b: number", "return rate(b - a);")}`;
    const message = messageOf(source, "precondition");
    expect(message).toContain("`@pre b > a`");
    expect(analyse(follow(source, message)).codes).not.toContain("precondition");
  });

  test("is not looked for by the quick pass", () => {
    const source = annotated(["@pre a > 0"], "a: number, b: number", "return a / b;");
    const suggested = (depth: "quick" | "full") => analyse(source, { depth }).diagnostics[0].suggestedPre;
    expect([suggested("quick"), suggested("full")]).toEqual([undefined, "b != 0"]);
  });
});

test.each([
  ["a variable", "const reading = sensor(); return 2 * reading;", "add `@assume rp reading <= 1e-6` above this"],
  ["a value with no name", "return 2 * sensor();", "`// @assume rp x <= 1e-6`"],
])("an @assume for %s is written out", (_, body, expected) => {
  const source = `declare function sensor(): number;\n${annotated(["@rp return <= 1e-3"], "", body)}`;
  expect(messageOf(source, "unsupported")).toContain(expected);
});

test("a field of an array suggests that of its elements", () => {
  const source = CART.replace("// @ap", "// @pre items.unitPrice > 0\n// @ap");
  const { diagnostics, marked } = analyse(source);
  expect([marked, diagnostics[0].replacement]).toEqual([["items.unitPrice"], "items[i].unitPrice"]);
});

test("a @pre on the length of a string counts, unless the parameter is assigned", () => {
  const claim = ["@pre s.length <= 100", "@ap return <= 1e-14"];
  expect(analyse(annotated(claim, "s: string", "return s.length * 0.1;")).verdicts).toEqual(["proved"]);
  for (const body of ["s += s; return s.length * 0.1;", "return t.length * 0.1;"])
    expect(analyse(annotated(claim, "s: string, t: string", body)).verdicts).toEqual(["unproved"]);
});

describe("money", () => {
  const toCents = (...givens: string[]) =>
    annotated(
      [...givens, "@pre price in [0, 1e6]", "@ap return <= 0"],
      "price: number",
      "return Math.floor(price * 100);",
    );

  test("an example that holds only for the stored number says so, and leads to @decimal and Math.round", () => {
    const message = messageOf(toCents(), "refuted");
    expect(message).toMatch(/only because `price` is taken for the stored number.*`Math.round`.*`@decimal price 2`/);
    expect(analyse(follow(toCents(), message)).codes).toEqual([]);
  });

  test("a floor of what is whole on paper becomes Math.round", () => {
    const source = toCents("@decimal price 2");
    const message = messageOf(source, "unstable");
    expect(message).not.toContain("stored number");
    expect(analyse(follow(source, message)).codes).toEqual([]);
  });

  test("a floor that cuts something off stays, even where Math.round would prove the claim", () => {
    const source = annotated(["@pre x in [9, 11]", "@ap return <= 0"], "x: number", "return Math.floor(x * 0.1);");
    expect(analyse(source.replace("floor", "round")).verdicts).toEqual(["proved"]);
    expect(messageOf(source, "refuted", "unproved")).not.toContain("Math.round");
    expect(messageOf(toCents("@decimal price 3"), "refuted")).not.toContain("Math.round");
  });

  test("a sum that does not print cleanly is rounded to its places", () => {
    const source = annotated(
      ["@decimal a, b, return 2", "@pre a, b in [0, 1e6]"],
      "a: number, b: number",
      "return a + b;",
    );
    expect(analyse(follow(source, messageOf(source, "refuted"))).codes).toEqual([]);
  });

  test("a loop's total is rounded where it is returned", () => {
    const source = annotated(
      ["@decimal prices, return 2", "@pre prices in [0, 1000]"],
      "prices: number[]",
      "let t = 0; for (const p of prices) t += p; return t;",
    );
    const message = messageOf(source, "refuted");
    expect(message).toContain("write `return Number(t.toFixed(2))` for `return t`");
    expect(analyse(follow(source, message)).codes).toEqual([]);
  });
});
