// Inlay hints, code lenses and the Explain page.
import { expect, test } from "vitest";
import { lines, sharedEditor } from "./shared-editor";

const editor = sharedEditor();

const SPEED = lines(
  "// @pre x, y, seconds in [1, 100]",
  "export function speed(x: number, y: number, seconds: number): number {",
  "  const steps = 3;",
  "  const squares = x * x + y * y;",
  "  const drift = x / 3 - y;",
  "  const unknown = Date.parse('today') * drift;",
  "  return Math.sqrt(squares) / seconds;",
  "}",
  "export function plain(x: number): number {",
  "  const third = x / 3;",
  "  return third;",
  "}",
);
const claiming = (bound: string) => SPEED.replace("export", `// @rp return <= ${bound}\nexport`);

test("hints give the bound after each inexact declaration of an annotated function", async () => {
  const document = editor().open(SPEED);
  const hints = await document.hints();
  expect(hints).toMatchObject([
    { position: document.find("y * y;‸").start, label: expect.stringMatching(/^rp ≤ [\d.]+u$/) },
    { position: document.find("x / 3 - y;‸").start, label: expect.stringMatching(/^ap ≤ [\d.]+e-\d+$/) },
    { position: document.find("* drift;‸").start, label: "no bound" },
  ]);
  expect(hints[0].tooltip.value).toContain("correct digits");
});

test("a hint follows its own variable, in a list, a pattern or a loop", async () => {
  const document = editor().open(
    lines(
      "// @pre xs in [1, 2]",
      "// @rp xs <= u",
      "export function f(xs: number[]) {",
      "  let a = xs[0] / 3, b = a * a;",
      "  const [first] = xs;",
      "  for (const x of xs) b += x;",
      "  return b + first;",
      "}",
    ),
  );
  const places = ["/ 3‸,", "a * a;‸", "first‸]", "x‸ of"].map((place) => document.find(place).start);
  expect((await document.hints()).map(({ position }) => position)).toEqual(places);
});

const COMPONENT = lines(
  'import { useState } from "react";',
  "// @pre price, count in [1, 100]",
  "export function Total({ price, count, label }: { price: number; count: number; label: string }) {",
  "  const [open, setOpen] = useState(false);",
  "  const total = price * count;",
  "  const text = new Intl.NumberFormat().format(total);",
  "  const icon = <b>{label}</b>;",
  "  if (!open) return null;",
  "  return <p onClick={() => setOpen(false)}>{icon} {text}</p>;",
  "}",
);

test("a component gets no warning, and hints only on its numbers", async () => {
  const document = editor().open(COMPONENT, "Total.tsx", "typescriptreact");
  expect(await document.diagnostics()).toEqual([]);
  expect(await document.hints()).toMatchObject([{ position: document.find("* count;‸").start }]);
  expect(await document.lenses()).toMatchObject([{ title: "no claims" }]);
});

test.each([
  ["unsupported", "performance.now() * a"],
  ["sign", "a / 3 - b"],
])("`%s` is a hint, and a warning only once something is claimed", async (code, formula) => {
  const document = editor().open(`// @pre a, b in [1, 9]\nexport const f = (a: number, b: number) => ${formula};\n`);
  const levels = async () =>
    (await document.diagnostics()).filter((each) => each.code === code).map(({ severity }) => severity);
  expect(await levels()).toEqual([4]);
  document.replace("export", "// @rp return <= u\nexport");
  expect(await levels()).toEqual([2]);
});

test("a long bound is shortened in hints and lenses, and whole in the tooltip", async () => {
  const document = editor().open(
    lines(
      "// @pre measurements, corrections in [1, 2]",
      "export function f(measurements: number[], corrections: number[]) {",
      "  let total = 0;",
      "  for (const x of measurements) for (const y of corrections) total += x / y;",
      "  const third = total / 3;",
      "  return third;",
      "}",
    ),
  );
  const { label, tooltip } = (await document.hints()).at(-1);
  expect(label).toMatch(/^rp ≤ .{1,27}…$/);
  expect(tooltip.value).toMatch(/corrections\.length.*measurements\.length/);
  expect((await document.lenses())[0].title).toBe(`${label} inferred`);
});

test("hints keep to the range asked for", async () => {
  const document = editor().open(SPEED);
  const hints = await document.request("textDocument/inlayHint", { range: document.find("const drift = x") });
  expect(hints).toHaveLength(1);
});

test("a lens gives each annotated function's verdict", async () => {
  const titles = async (bound: string) => (await editor().open(claiming(bound)).lenses()).map(({ title }) => title);
  expect(await titles("4u")).toEqual(["✓ rp ≤ 4u proved"]);
  expect(await titles("0.1u")).toEqual([expect.stringMatching(/^✗ rp ≤ 0.1u (refuted|unproved); inferred [\d.]+u$/)]);
  expect(await titles("4u\n// @ap return <= 1")).toEqual(["✓ 2 claims proved"]);
  expect(await titles("4u\n// @ap return <= 0")).toEqual([
    expect.stringMatching(/^✗ of 2 claims, 1 (refuted|unproved)$/),
  ]);
});

test("a proof's lens says what it rests on", async () => {
  const document = editor().open("// @rp return <= u\nexport const area = (w: number, h: number) => w * h;\n");
  expect((await document.lenses())[0].title).toBe("✓ rp ≤ u proved, given no-overflow, no-underflow");
});

test("the lens of a function with no claim writes one that proves", async () => {
  const document = editor().open(SPEED);
  const [inferred, claim] = await document.lenses();
  expect(inferred.title).toMatch(/^rp ≤ [\d.]+u inferred$/);

  await editor().connection.sendRequest("workspace/executeCommand", claim);
  expect(document.text).toMatch(/\n\/\/ @rp return <= [\d.]+u\nexport function speed/);
  expect(await document.lenses()).toMatchObject([{ title: expect.stringMatching(/^✓/) }]);
});

test("a lens opens the Explain page, which links back to the code and loads nothing", async () => {
  const document = editor().open(claiming("4u"));
  const [lens] = await document.lenses();
  expect(lens.command).toBe("olver.explain");

  const { title, html } = await document.request("olver/explain", lens.arguments[0]);
  expect(title).toBe("Olver: speed");
  expect(html).toContain("<svg");
  expect(html).not.toMatch(/<script|(src|href)="https?:/);
  const links = [...html.matchAll(/href="command:olver\.reveal\?([^"]+)"/g)];
  expect(links.map(([, query]) => JSON.parse(decodeURIComponent(query))[0])).toContainEqual({
    uri: document.uri,
    range: document.find("x * x"),
  });
});

async function explained(source: string, place: string): Promise<string> {
  const document = editor().open(source);
  const { html } = await document.request("olver/explain", { range: document.find(place) });
  return /<main>([^]*)/
    .exec(html)[1]
    .replace(/<[^>]*>/g, "")
    .replaceAll("&#60;", "<");
}

const TWO_CLAIMS = lines(
  "// @pre x in [1e-9, 1]",
  "// @rp return.third <= u",
  "// @rp return.growth <= 8u",
  "export const f = (x: number) => ({ third: x / 3, growth: Math.exp(x) - 1 });",
);

test("a function's page opens on its failed claim and the counterexample, and derives that value", async () => {
  const text = await explained(TWO_CLAIMS, "const ‸f");
  expect(text).toMatch(
    /Refuted @rp return.growth <= 8u\s+[^\n]*f\([\d.e-]+\)[^]*Proved @rp return.third[^]*Relative error/,
  );
  expect(text.match(/return.growth <= 8u/g)).toHaveLength(1);
  expect(text).toMatch(/Derivation[^]*Math.exp\(x\) - 1/);
});

test("a claim's page has that claim alone, and an expression's has none", async () => {
  const text = await explained(TWO_CLAIMS, "return.‸third");
  expect(text).toMatch(/Proved @rp return.third[^]*Derivation[^]*x \/ 3/);
  expect(text).not.toContain("Refuted");
  expect(await explained(TWO_CLAIMS, "x ‸/ 3")).not.toMatch(/Proved|Refuted/);
});

test("there is no page where there is no number", async () => {
  const document = editor().open('export const greeting = "hello";\n');
  expect(await document.request("olver/explain", { range: document.find("‸hello") })).toBeNull();
});
