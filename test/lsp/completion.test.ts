import { expect, test } from "vitest";
import { lines, sharedEditor } from "./shared-editor";

const editor = sharedEditor();

const MEAN = lines(
  "// @pre xs, weight.factor in [1, 2]",
  "// @pre 1 <= xs.length <= 10",
  "ABOVE",
  "export function mean(xs: number[], weight: { factor: number }): number {",
  "  let total = 0;",
  "  for (const x of xs) total += x;",
  "  INSIDE",
  "  return (total * weight.factor) / xs.length;",
  "}",
);

/** What is offered at the `‸` of a line typed above the function or inside it. */
async function offered(typed: string, where = "ABOVE") {
  const text = MEAN.replace(where, typed.replace("‸", "")).replace(/ABOVE|INSIDE/, "");
  const document = editor().open(text);
  const position = document.content.positionAt(
    MEAN.replace(where === "ABOVE" ? "" : "ABOVE", "").indexOf(where) + typed.indexOf("‸"),
  );
  return { document, items: await document.request("textDocument/completion", { position }) };
}
const labels = async (typed: string, where?: string) => (await offered(typed, where)).items.map(({ label }) => label);

test.each([
  ["// @‸", ["@rp", "@ap", "@pre", "@assume", "@model", "olver-ignore"]],
  ["/** @r‸ */", ["@rp"]],
  ["// @rp ‸", ["return", "xs", "weight.factor"]],
  ["// @rp return <= ‸", ["u", "xs.length"]],
  ["// @pre ‸", ["xs", "xs.length", "weight.factor", "Number.isInteger"]],
  ["// @pre xs ‸", ["in"]],
  ["// @assume ‸", ["rp", "ap"]],
  ["// @model ‸", ["binary32", "bfloat16"]],
  ["// @model binary32 to‸", ["toward-zero"]],
  ["// olver-ignore ‸", ["nonzero", "unproved"]],
])("%s offers %j", async (typed, expected) => {
  expect(await labels(typed)).toEqual(expect.arrayContaining(expected));
});

test.each(["// @‸", "// @ap ‸", "// @ap return <= ‸", "// @pre ‸", "// @assume ‸", "// @model ‸", "// olver-ignore ‸"])(
  "all that %s offers has a short description, and help",
  async (typed) => {
    const { items } = await offered(typed, "INSIDE");
    expect(items.length).toBeGreaterThan(2);
    for (const { detail, documentation } of items) {
      expect(detail).toMatch(/^[^*`]{3,64}$/);
      expect(documentation.value).toMatch(/\.$/);
    }
  },
);

test("variables are offered in the body only", async () => {
  expect(await labels("// @rp to‸", "INSIDE")).toContain("total");
  expect(await labels("// @rp to‸")).not.toContain("total");
});

test("the inferred bound comes first after <=", async () => {
  expect((await labels("// @rp return <= ‸"))[0]).toMatch(/^[^a-z]*(xs\.length|\d).*u$/);
});

test("a tag comes with help, and a template that replaces what was typed", async () => {
  const { document, items } = await offered("// @r‸");
  const { textEdit, documentation, insertTextFormat } = items.find(({ label }) => label === "@rp");
  expect(document.content.getText(textEdit.range)).toBe("@r");
  expect([insertTextFormat, textEdit.newText]).toEqual([2, "@rp ${1:return} <= ${2:2u}"]);
  expect(documentation.value).toContain("Relative precision");
});

test.each([
  'const text = "// @rp ‸";',
  "// an ordinary ‸",
  "// mail me@‸",
  "// @rp return <= 2‸",
  "// @rp return <= 20u -- because ‸",
  "/* @rp return <= 20u */ ‸",
])("%s offers nothing", async (typed) => {
  expect(await labels(typed)).toEqual([]);
});
