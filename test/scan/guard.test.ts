// Guards for findings that are written out here, so that these tests do not depend on what the search finds.
import { expect, test } from "vitest";
import { nodeHost } from "../../server/src/host/node-host";
import { ScanningAnalyst } from "../../server/src/service/scan/scanning-analyst";
import { edited } from "../../server/src/text/edits";
import { findingWith } from "../support/findings";

const PATH = "/guarded/a.ts";
const FULL = { depth: "full" } as const;

function guarded(text: string, kind, exact: string, inputs: Record<string, number>, target?: string) {
  const scanner = new ScanningAnalyst(nodeHost);
  scanner.setDocument(PATH, text);
  const start = text.indexOf("f(");
  const failure = {
    nameSpan: { file: PATH, start, end: start + 1 },
    inputs: Object.entries(inputs).map(([path, value]) => ({ path, value })),
    target,
  };
  const operation = text.lastIndexOf("Math.");
  const span = { file: PATH, start: operation, end: operation + 1 };
  const witness = { ...findingWith().witness, exact, computed: "NaN" };
  const guard = scanner.guard(findingWith({ kind, failure, witness, span }), FULL);
  expect(scanner.text(PATH)).toBe(text);
  return guard && edited(text, guard.edits);
}

function verdictsOf(text: string) {
  const scanner = new ScanningAnalyst(nodeHost);
  scanner.setDocument(PATH, text);
  return scanner.analyse(PATH, FULL).functions.flatMap(({ claims }) => claims.map(({ verdict }) => verdict));
}

test.each([
  {
    name: "an overflow",
    code: "export function f(x: number) { return BODY; }",
    bodies: ["Math.exp(x) / (1 + Math.exp(x))", "1 / (1 + Math.exp(-x))"],
    fault: ["not-finite", "1", { x: 1000 }, "return"],
  },
  {
    name: "a cancellation in a method",
    code: "export class Q {\n  a = 1;\n  f(b: number, c: number) { const d = Math.sqrt(b * b - 4 * this.a * c); return { root: BODY }; }\n}",
    bodies: ["(d - b) / (2 * this.a)", "(-2 * c) / (d + b)"],
    fault: ["inaccurate", "-1.000000000001", { "this.a": 1e-12, b: 1, c: 1 }, "return.root"],
  },
  {
    name: "decimals in an array of objects",
    code: "export function f(lines: { price: number }[]) { return BODY((lines[0].price + lines[1].price) * 100); }",
    bodies: ["Math.floor", "Math.round"],
    fault: ["misrounded", "80", { "lines[0].price": 0.1, "lines[1].price": 0.7 }, "return"],
  },
  {
    name: "what is written into an input, by a pattern's names",
    code: "export function f(out: number[], { x }: { x: number }) {\n  out[0] = BODY / x;\n}",
    bodies: ["(Math.exp(x) - 1)", "Math.expm1(x)"],
    fault: ["inaccurate", "1", { "(argument 2).x": 1e-12 }, "out[0]"],
  },
])("the guard against $name is refuted, and proves once mended", ({ code, bodies: [faulty, mended], fault }) => {
  const text = guarded(code.replace("BODY", faulty), ...(fault as [never, never, never, never]));
  expect(verdictsOf(text), text).toEqual(["refuted"]);
  expect(verdictsOf(text.replace(faulty, mended)), text).toEqual(["proved"]);
});

test("a contract that is there already stays as wide as it is", () => {
  const contract = "// @decimal price 2\n// @pre price in [0, 100]\n";
  const code = "export function f(price: number) { return Math.floor(price * 100); }";
  expect(guarded(contract + code, "misrounded", "460", { price: 4.6 }, "return")).toBe(
    `${contract}// @ap return <= 0\n${code}`,
  );
});

test("there is no guard that would not be refuted, and none for a call that never ends", () => {
  const harmless = "export function f(x: number) { return x * 2; }";
  expect(guarded(harmless, "inaccurate", "3", { x: 1.5 }, "return")).toBeUndefined();
  expect(guarded(harmless, "endless", "3", { x: 1.5 })).toBeUndefined();
});
