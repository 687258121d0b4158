import { describe, expect, test, vi } from "vitest";
import { analyse } from "../support/analyse";

vi.mock("../../server/src/service/analyse-function", async (original) => {
  const real = await original<typeof import("../../server/src/service/analyse-function")>();
  const analyseFunction: typeof real.analyseFunction = (fn, ...rest) => {
    if (fn.name === "explodes") throw new Error("boom");
    return real.analyseFunction(fn, ...rest);
  };
  return { ...real, analyseFunction };
});

const product = (annotations: string, name = "f") =>
  `${annotations}\nfunction ${name}(a: number, b: number) { return a * b; }\n`;

test("a failure costs one function", () => {
  const { verdicts, diagnostics } = analyse(product("// @rp u", "explodes") + product("// @rp u"));
  expect(verdicts).toEqual(["unproved", "proved"]);
  expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringMatching(/`explodes` \(boom\)/)]);
});

describe("a mistake is the one diagnostic", () => {
  test.each(["@rp a <= 0,5", "@rp c <= 1e-3", "@model binary33", "@rq a <= 1e-3"])(
    "and after %s nothing is proved",
    (mistaken) => {
      const { verdicts, codes, fn } = analyse(product(`// ${mistaken}\n// @rp return <= u`));
      expect([verdicts, codes]).toEqual([["unproved"], ["annotation"]]);
      expect(fn().results).toMatchObject([{ rp: null, ap: null, loss: { code: "annotation" } }]);
    },
  );

  test("and after a lost precondition nothing is refuted", () => {
    const { verdicts, codes } = analyse(product("// @pre c == 1\n// @rp return <= 0\n// @rp return <= u"));
    expect([verdicts, codes]).toEqual([["unproved", "proved"], ["annotation"]]);
  });

  test("and a mistaken claim leaves the others", () => {
    expect(analyse(product("// @ap return <= tiny\n// @rp return <= u")).verdicts).toEqual(["proved"]);
  });

  test("and a declaration with one promises nothing", () => {
    const declared = "// @pre x > 0,5\n// @rp return <= u\ndeclare function g(x: number): number;\n";
    expect(analyse(`${declared}// @rp return <= u\nconst f = (x: number) => g(x);`).fn().claims[0].verdict).toBe(
      "unproved",
    );
  });
});

describe("olver-ignore", () => {
  const dividing = (above: string, first: string, after = "") =>
    `// @pre a, b, c in [-1, 1]\n${above}\nfunction f(a: number, b: number, c: number) {\n${first}\nconst p = a / b; ${after}\nconst q = a / c;\nreturn [p, q];\n}`;
  const IGNORE = "// olver-ignore nonzero -- why";

  test.each([
    ["nothing", dividing("", ""), 2],
    ["the next statement", dividing("", IGNORE), 1],
    ["the statement on its line", dividing("", "", IGNORE), 1],
    ["the next function", dividing(IGNORE, ""), 0],
  ])("silences %s", (_, source, left) => {
    expect(analyse(source).codes.filter((code) => code === "nonzero" || code === "annotation")).toEqual(
      Array(left).fill("nonzero"),
    );
  });

  test("silences a claim's diagnostic, not its verdict", () => {
    const { verdicts, codes, fn } = analyse(product("// @rp return <= 0\n// olver-ignore refuted -- known"));
    expect([verdicts, codes]).toEqual([["refuted"], []]);
    expect(fn().ignores).toMatchObject([{ code: "refuted", reason: "known" }]);
  });

  test("is reported when it silences nothing, but not before the analysis is complete", () => {
    const source = product("// olver-ignore domain -- why");
    expect(analyse(source).marked).toEqual(["olver-ignore domain"]);
    expect(analyse(source, { depth: "quick" }).diagnostics).toMatchObject([{ provisional: true }]);
  });

  test.each([
    ["nonzeor", { replacement: "nonzero" }],
    ["annotation", { message: expect.stringMatching(/cannot be ignored/) }],
    ["", { message: expect.stringMatching(/code of a diagnostic/) }],
  ])("refuses the code %j", (code, expected) => {
    expect(analyse(product(`// olver-ignore ${code} -- why`)).diagnostics).toMatchObject([expected]);
  });
});

test("only annotated functions are reported, unless all are asked for", () => {
  const source = `declare function d(): void;\n${product("", "plain")}${product("// @rp u")}[1].map((x) => x);`;
  expect(analyse(source).functions.map(({ name }) => name)).toEqual(["f"]);
  expect(analyse(source, { all: true }).functions.map(({ name, annotated }) => [name, annotated])).toEqual([
    ["plain", false],
    ["f", true],
  ]);
});

test("what a proof takes on trust is listed as written", () => {
  const { preconditions, assumptions } = analyse(
    product("// @pre a > 0 -- why\n// @rp a <= u\n// @model binary32\n// @assume b > 0\n// @rp 2u"),
  ).fn();
  expect([preconditions, assumptions].map((list) => list.map(({ text }) => text))).toEqual([
    ["a > 0", "rp a <= u", "model binary32"],
    ["b > 0"],
  ]);
});

test.each([
  "=> <p>{x / 3}</p>;",
  "=> (x > 1 ? <p>{x / 3}</p> : null);",
  "=> { if (x < 1) return <hr />; return x > 1 && <>{x / 3}</>; };",
])("a component has no result to bound, and no warning about its JSX: %s", (body) => {
  const { fn, codes } = analyse(`// @pre x in [0, 2]\nexport const f = (x: number) ${body}`, { path: "/main.tsx" });
  expect([fn().results, codes]).toEqual([[], []]);
});

test("a claim on a component's result is not proved", () => {
  const source = "// @rp return <= u\nexport const f = (x: number) => <p>{x / 3 / 3}</p>;";
  expect(analyse(source, { path: "/main.tsx" }).verdicts).toEqual(["unproved"]);
});
