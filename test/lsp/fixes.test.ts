import { describe, expect, test } from "vitest";
import { applyAction, titles } from "./apply-action";
import { CAPABILITIES, Editor } from "./editor";
import { lines, sharedEditor } from "./shared-editor";

const editor = sharedEditor();

const NORM = "export function norm(x: number, y: number): number {\n  return Math.sqrt(x * x + y * y);\n}\n";
const RANGED = `// @pre x, y in [1, 100]\n${NORM}`;
const claiming = (claim: string) => `// @pre x, y in [1, 100]\n// ${claim}\n${NORM}`;

test("two actions take a plain function to a proved claim", async () => {
  const document = editor().open(NORM);
  await applyAction(document, "‸norm", /^Annotate norm/);
  expect(document.text).toBe(`// @pre x in [1, 100]\n// @pre y in [1, 100]\n${NORM}`);
  await applyAction(document, "‸norm", /^Claim the inferred bound: @rp return <= [\d.]+u$/);
  expect(await document.codes()).toEqual([]);
  expect(document.status).toMatchObject({ claims: 1, proved: 1 });
});

test("an array is given a length too, so that its mean has a bound at once", async () => {
  const document = editor().open("export const mean = (xs: number[]) => xs.reduce((s, x) => s + x, 0) / xs.length;\n");
  await applyAction(document, "‸mean", /^Annotate mean/);
  expect(document.text).toContain("// @pre xs in [1, 100]\n// @pre xs.length in [1, 100]\n");
  await applyAction(document, "‸mean", /^Claim the inferred bound/);
  expect(await document.codes()).toEqual([]);
});

test("so is an array of objects", async () => {
  const document = editor().open("const f = (ps: { x: number }[]) => ps.reduce((s, p) => s + p.x, 0) / ps.length;\n");
  await applyAction(document, "‸f =", /^Annotate f/);
  expect(await document.codes()).toEqual([]);
});

test("where rp leaves few digits sure, the bound to claim is ap", async () => {
  const document = editor().open("// @pre x in [0.01, 100]\nconst f = (x: number) => Math.round(x * 119) / 100;\n");
  await applyAction(document, "‸f =", /^Claim the inferred bound: @ap return <= 0.01/);
  expect(await document.codes()).toEqual([]);
});

test("the ranges are tab stops in an editor that has them", async () => {
  const workspaceEdit = { documentChanges: true, snippetEditSupport: true };
  const capable = await Editor.start({ capabilities: { ...CAPABILITIES, workspace: { workspaceEdit } } });
  const [{ edit }] = await capable.open("const f = ($a: number) => $a / 3;\n").actions("‸f");
  expect(edit.documentChanges[0].edits[0].snippet.value).toBe("// @pre \\$a in [${1:1}, ${2:100}]\n");
  await capable.stop();
});

test("nothing is offered where there is nothing to gain", async () => {
  expect(await titles(editor().open(NORM), "x * ‸x")).toEqual([]);
  expect(await titles(editor().open("export const greet = (name: string) => `Hi ${name}`;\n"), "‸greet")).toEqual([]);
});

test.each([
  ["a method", "class A {\r\n\t‸half(x: number) { return x / 3; }\r\n}\r\n", "\t// @pre x in [1, 100]\r\n\thalf("],
  ["a function in mid-line", "const o = { ‸half(x: number) { return x / 3; } };", "{ /* @pre x in [1, 100] */ half("],
  ["a function with JSDoc", "/** Thirds. */\nfunction ‸f(x: number) { return x / 3; }", "*/\n// @pre x in [1, 100]\nf"],
])("%s is annotated in the file's own layout", async (_, source, expected) => {
  const document = editor().open(source.replace("‸", ""));
  await applyAction(document, source, /^Annotate/);
  expect(document.text).toContain(expected);
  expect(await document.lenses()).toHaveLength(2);
});

test.each([
  ["a loop", "// @pre xs > 0\nexport function f(xs: number[]) { let s = 0; for (const x of xs) s += x; return s; }", 1],
  [
    "terms that may cancel",
    "// @pre c != 0\nexport function f(a: number, b: number, c: number) { return a * b - c; }",
    1,
  ],
  ["an object", "// @pre x in [1, 2]\nexport function f(x: number) { return { a: x / 3, b: x / 7 - 0.2 }; }", 2],
  ["an array", "// @pre xs in [1, 2]\nexport function f(xs: number[]) { return xs.map((x) => x / 3); }", 1],
])("the bounds inferred for %s prove", async (_, source, claims) => {
  const document = editor().open(source);
  await applyAction(document, "function ‸f", /^Claim the/);
  expect(await document.codes()).toEqual([]);
  expect(document.status).toMatchObject({ claims, proved: claims });
});

describe("a claim", () => {
  test.each(["@rp return <= 0.1u", "@rp(0.1u)", "@ap return: 1e-20 -- prose"])(
    "%s is raised until it proves",
    async (claim) => {
      const document = editor().open(claiming(claim));
      const action = await applyAction(document, `‸${claim}`, /^Change the claim to the inferred bound/);
      expect(action).toMatchObject({ kind: "quickfix", diagnostics: [{ code: "refuted" }] });
      expect(await document.codes()).toEqual([]);
    },
  );

  test("that is loose can be tightened", async () => {
    const document = editor().open(claiming("@rp return <= 1000u"));
    await applyAction(document, "‸@rp", /^Tighten/);
    expect(document.text).toMatch(/@rp return <= [12](\.\d+)?u\n/);
    expect(await document.codes()).toEqual([]);
  });

  test("of rp on a result that crosses zero can become one of ap", async () => {
    const document = editor().open("// @pre x in [-1, 1]\n// @rp return <= 2u\nconst f = (x: number) => x / 3 - 0.1;");
    await applyAction(document, "‸@rp", /^Claim an absolute bound instead: @ap return <= /);
    expect(await document.codes()).toEqual([]);
  });

  test.each(["rp reading <= 1e-4", "decimal reading", "decimal reading 2"])(
    "@%s on a value from outside can become an @assume",
    async (claim) => {
      const document = editor().open(
        lines(
          "declare const sensor: { read(): number };",
          "export function scaled(): number {",
          `  // @${claim}`,
          "  const reading = sensor.read();",
          "  return reading * 3;",
          "}",
        ),
      );
      await applyAction(document, `‸@${claim}`, /^Trust it unchecked/);
      expect(document.text).toContain(`  // @assume ${claim}\n`);
      expect(await document.codes()).toEqual([]);
    },
  );
});

describe("a warning", () => {
  const RATIO = "export function ratio(a: number, b: number): number {\n  const c = a + 1;\n  return c / b;\n}\n";

  test("is cleared by the missing @pre, written in the comment that is there", async () => {
    const document = editor().open(`/**\n * @pre a in [1, 2]\n * @rp return <= 2u\n */\n${RATIO}`);
    await applyAction(document, "c / b", /^Add @pre b /);
    expect(document.text).toMatch(/ \* @pre a in \[1, 2\]\n \* @pre b .*\n \* @rp/);
    expect(await document.codes()).toEqual([]);
  });

  test("is offered no @pre that contradicts the others", async () => {
    const document = editor().open("// @pre x in [-2, -1]\nexport const f = (x: number) => Math.sqrt(x);\n");
    expect(await document.codes()).toEqual(["domain"]);
    expect(await titles(document, "‸Math")).not.toContainEqual(expect.stringMatching(/^Add @pre/));
  });

  test("is all that a @pre promises to clear, where the claim would still fail", async () => {
    const document = editor().open(`// @pre a in [1, 2]\n// @rp return <= 0.1u\n${RATIO}`);
    const action = await applyAction(document, "‸@rp", /^Add @pre b /);
    expect(action.diagnostics).toMatchObject([{ code: "nonzero" }]);
    expect(await document.codes()).not.toContain("nonzero");
  });

  test.each([
    ["on a statement", `// @pre a in [1, 2]\n${RATIO}`, "c / b", "nonzero", "\n  return c / b"],
    ["on a claim", claiming("@rp return <= 0.1u"), "‸@rp", "refuted", "\nexport function"],
    ["on a claim after a statement", "const a = 0.1 * 3; // @rp 0\n", "‸@rp", "refuted", "\nconst a"],
    ["in an arrow", "// @pre a in [0, 2]\nconst f = (a: number) =>\n  1 / a;\n", "1 / a", "nonzero", "\nconst f"],
    ["in mid-line", "// @pre a in [0, 2]\nfunction f(a: number) { return 1 / a; }", "1 / a", "nonzero", " */ return"],
  ])("%s can be ignored with a reason", async (_, source, place, code, following) => {
    const document = editor().open(source);
    await applyAction(document, place, new RegExp(`^Ignore ${code}`));
    expect(document.text).toContain(`olver-ignore ${code} -- why this is safe${following}`);
    expect(await document.codes()).toEqual([]);
  });
});

describe("a floor of a price in cents", () => {
  const CENTS =
    "// @pre price in [0, 1e6]\n// @ap return <= 0\nconst cents = (price: number) => Math.floor(price * 100);\n";

  test("is proved by one action, which declares the decimal and rounds", async () => {
    const document = editor().open(CENTS);
    await applyAction(document, "‸@ap", /^Write Math.round for Math.floor, and add @decimal price 2$/);
    expect(await document.codes()).toEqual([]);
  });

  test("can have the decimal declared alone, and is then offered Math.round", async () => {
    const document = editor().open(CENTS);
    await applyAction(document, "‸floor", /^Add @decimal price 2$/);
    await applyAction(document, "‸floor", /^Write Math.round for Math.floor$/);
    expect(await document.codes()).toEqual([]);
  });
});

describe("a name in an annotation", () => {
  test("that is a near miss is corrected", async () => {
    const document = editor().open(claiming("@rp retrun <= 3u"));
    expect(await applyAction(document, "‸retrun", /^Change to return$/)).toMatchObject({ isPreferred: true });
    expect(await document.codes()).toEqual([]);
  });

  test("that a rename orphaned follows its parameter, in every annotation at once", async () => {
    const source = "// @pre a in [1, 2]\n// @rp a <= u\nexport const f = (other: number, a: number) => a * other;\n";
    const document = editor().open(source);
    await document.diagnostics();
    document.replace("a: number) => a", "width: number) => width");
    expect((await titles(document, "@pre ‸a")).filter((title) => title.startsWith("Rename"))).toHaveLength(1);
    await applyAction(document, "@pre ‸a", /^Rename a to width in the annotations of f$/);
    expect(document.text).toContain("// @pre width in [1, 2]\n// @rp width <= u\n");
    expect(await document.codes()).toEqual([]);
  });

  test("that was orphaned before the file was opened is offered the parameters that nothing mentions", async () => {
    const document = editor().open(RANGED.replace("y: number", "height: number").replace("y * y", "height * height"));
    await applyAction(document, "x, ‸y", /^Rename y to height/);
    expect(await document.codes()).toEqual([]);
  });
});

test("only the kinds asked for are given", async () => {
  const document = editor().open(RANGED);
  expect(await document.actions("‸norm", ["refactor"])).toHaveLength(1);
  expect(await document.actions("‸norm", ["quickfix"])).toEqual([]);
});
