// Decimals and contracts on types, in hovers, hints, lenses and completion.
import { expect, test } from "vitest";
import { applyAction } from "./apply-action";
import { lines, sharedEditor } from "./shared-editor";

const editor = sharedEditor();

const SHOP = lines(
  "// @decimal 2",
  "// @pre value in [0, 1e4]",
  "type Price = number;",
  "interface Line {",
  "  name: string;",
  "  price: Price;",
  "  // @pre Number.isInteger(count) && count in [1, 100]",
  "  count: number;",
  "}",
  "// @decimal return 2",
  "export function amount(line: Line): number {",
  "  const raw = line.price * line.count;",
  "  const rounded = Math.round(raw * 100) / 100;",
  "  return rounded;",
  "}",
);

test.each([
  ["a given decimal", "line.‸price", /^\*\*Decimal\*\*: at most 2 decimal places, and it prints cleanly/],
  ["a product", "‸raw =", /^\*\*On paper\*\* it has at most 2 decimal places, but rounding may add stray digits/],
  ["a rounded amount", "‸rounded =", /^\*\*Decimal\*\*: at most 2 decimal places/],
  ["a claim", "@decimal ‸return", /Proved\*\*: `decimal return 2`/],
  ["a contract on an alias", "@decimal ‸2", /Given\*\* of each input of type `Price`[^]*\*\*Decimal\*\*[^]*can\.$/],
  ["a contract on a field", "&& ‸count", /Given\*\* of each `count` in an input[^]*Precondition/],
  ["an alias's number", "‸value", /the one that the alias or the field holds/],
  ["an input whose type has contracts", "(‸line:", /Given by types: .*`line.count <= 100`.*`decimal line.price 2`/],
])("the hover on %s", async (_, place, expected) => {
  expect(await editor().open(SHOP).hover(place)).toMatch(expected);
});

test("a sum of any length may have stray digits, and a decimal with no range is not suspected of them", async () => {
  const sum = "export const sum = (prices: Price[]) => prices.reduce((all, price) => all + price, 0);\n";
  expect(
    await editor()
      .open(SHOP + sum)
      .hover("‸sum"),
  ).toMatch(/stray digits[^]*unless their types say otherwise/);
  const hover = await editor().open("// @decimal x 2\nexport const f = (x: number) => x * 3;\n").hover("(‸x");
  expect(hover).toMatch(/at most 2 decimal places {2}\n/);
});

test("a quotient is not called a decimal", async () => {
  expect(await editor().open(SHOP.replace("* line.count", "/ line.count")).hover("‸raw =")).not.toMatch(/decimal/i);
});

test("hints and the lens speak of places, and a refuted claim shows its counterexample", async () => {
  const document = editor().open(SHOP);
  expect((await document.hints()).map(({ label }) => label)).toEqual([
    expect.stringMatching(/^rp ≤/),
    "2 decimal places",
  ]);
  expect(await document.lenses()).toMatchObject([{ title: "✓ 2 decimal places proved" }]);

  document.replace("return rounded", "return raw");
  expect(await document.lenses()).toMatchObject([{ title: "✗ 2 decimal places refuted" }]);
  expect(await document.hover("@decimal ‸return")).toMatch(/Refuted.*`decimal return 2` fails for `amount\(/);
  const { html } = await document.request("olver/explain", { range: document.find("‸amount") });
  expect(html).toMatch(/Refuted[^]*@decimal return 2/);
});

test("a clean decimal is claimed as one, and the claim proves", async () => {
  const document = editor().open(SHOP.replace("@decimal return 2", "@pre line.count < 50"));
  expect((await document.lenses())[0].title).toBe("2 decimal places inferred");
  await applyAction(document, "‸amount", /^Claim the inferred bound: @decimal return 2$/);
  expect(await document.lenses()).toMatchObject([{ title: "✓ 2 decimal places proved" }]);
});

test("annotating a function leaves out the inputs that have a range by their type", async () => {
  const total =
    "export const total = (lines: Line[], tips: Price[], rate: number) => lines[0].price * rate + tips[0];\n";
  const document = editor().open(SHOP + total);
  await applyAction(document, "‸total", /^Annotate/);
  expect(document.text).toMatch(/}\n\/\/ @pre rate in \[1, 100\]\nexport const total/);
});

test("a counterexample that names the operation at fault is not followed by the same in other words", async () => {
  const cents = "// @ap return <= 0\nexport const cents = (price: Price) => Math.floor(price * 100);\n";
  const refuted = (
    await editor()
      .open(SHOP + cents)
      .diagnostics()
  ).find(({ code }) => code === "refuted");
  expect(refuted.message).toContain("`Math.floor(price * 100)`");
  expect(refuted.relatedInformation).toMatchObject([{ message: "It happens here." }]);
});

test("a method's name shows its result, though its fields have contracts", async () => {
  const source = lines("class Cart {", "  // @decimal 2", "  total = 0;", "  third() { return this.total / 3; }", "}");
  expect(await editor().open(source).hover("‸third")).toMatch(/^Its result[^]*Given by types: `decimal this.total 2`/);
});

/** What is offered at the end of `typed`, on a new line above `code`. */
async function offered(typed: string, code: string) {
  const document = editor().open(SHOP.replace(code, `${typed}\n${code}`));
  return document.completions(`${typed}‸\n${code}`);
}

test.each([
  ["// @", "type Price", ["@pre", "@rp", "@ap", "@decimal"]],
  ["// @", "  price:", ["@pre", "@rp", "@ap", "@decimal"]],
  ["// @pre ", "type Price", ["value", "in", "Number.isInteger"]],
  ["// @rp ", "  count:", ["count", "price"]],
  ["// @decimal ", "export function", ["return", "line", "line.price", "line.count"]],
  ["// @decimal return, ", "export function", ["return", "line", "line.price", "line.count"]],
  ["// @decimal line.price ", "export function", ["2", "4"]],
  ["// @decimal line.price 2 ", "export function", []],
  ["// @assume decimal raw ", "  const raw", ["2", "4"]],
])("%j above %j offers %j", async (typed, code, expected) => {
  expect((await offered(typed, code)).map(({ label }) => label)).toEqual(expected);
});

test.each([
  ["type Price", "@pre", "@pre value in [${1:1}, ${2:100}]"],
  ["  price:", "@decimal", "@decimal price ${1:2}"],
  ["export function", "@decimal", "@decimal ${1:line} ${2:2}"],
])("a tag above %j comes with a name that is there", async (code, tag, expected) => {
  expect((await offered("// @", code)).find(({ label }) => label === tag).textEdit.newText).toBe(expected);
});
