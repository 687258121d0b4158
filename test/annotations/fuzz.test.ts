import fc from "fast-check";
import { expect, test } from "vitest";
import { mentionsAnnotation } from "../../server/src/annotations/mentions";
import type { SpecExpr } from "../../server/src/annotations/syntax";
import { lower } from "../support/lower";
import { read } from "./read";

const TAGS = ["@rp", "@ap", "@pre", "@assume", "@assume rp", "@model", "olver-ignore", "@pr"];
const PIECES = [
  ..."x xs p p.x this return u 2u 1 0,5 1e999999999 0x 1_ . , : ; ( ) [ ] [i] <= < == != ≤ − && || + - * / ** % in --".split(
    " ",
  ),
  ..."Math.abs Math.PI Number.isInteger Infinity constructor __proto__ binary32 up ` \\ # 😀 \ud800 @ @rp".split(" "),
];
const piece = fc.oneof(
  { weight: 20, arbitrary: fc.constantFrom(...PIECES) },
  fc.string({ unit: "binary", maxLength: 2 }),
);
const garbage = fc
  .tuple(fc.constantFrom(...TAGS), fc.array(fc.tuple(piece, fc.constantFrom(" ", " ", "")), { maxLength: 9 }))
  .map(([tag, pieces]) => `// ${tag} ${pieces.flat().join("")}`.replace(/[\r\n\u2028\u2029]/g, " "));

test("any text gives annotations or mistakes, marked inside the comment", () => {
  let mistakes = 0;
  const property = fc.property(garbage, fc.boolean(), (comment, inBody) => {
    const header = "function f(x: number, xs: number[], p: { x: number }) {\nx++;\n";
    const before = `// @rp return <= u\n${inBody ? header : ""}`;
    const { faults } = lower(`${before}${comment}\n${inBody ? "" : header}return x; }`);
    for (const { span, message } of faults()) {
      mistakes++;
      expect(message).not.toMatch(/undefined|\[object/);
      expect(before.length <= span.start && span.start < span.end && span.end <= before.length + comment.length).toBe(
        true,
      );
    }
    if (read(comment).length > 0) expect(mentionsAnnotation(comment)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
  expect(mistakes).toBeGreaterThan(1500);
});

const { formula } = fc.letrec<{ formula: string }>((tie) => ({
  formula: fc.oneof(
    { maxDepth: 5 },
    fc.constantFrom("1", "2.5", "0.125", "3e1", "1_0", ".5", "0x11", "(-2)"),
    fc.tuple(tie("formula"), fc.constantFrom("+", "-", "*", "/", "**"), tie("formula")).map((parts) => parts.join(" ")),
    tie("formula").map((inner) => `(${inner})`),
  ),
}));

function valueOf(expr: SpecExpr): number {
  if (expr.kind === "number") return Number(expr.decimal);
  if (expr.kind !== "operation") throw new Error(`Unexpected ${expr.kind}`);
  const [a, b] = expr.operands.map(valueOf);
  return { add: a + b, subtract: a - b, multiply: a * b, divide: a / b, remainder: a % b, pow: a ** b, negate: -a }[
    expr.operator
  ];
}

test("arithmetic groups as the engine groups it", () => {
  const property = fc.property(formula, (text) => {
    const [{ content }] = read(`// @ap x <= ${text}`);
    expect(content.kind === "error" && valueOf(content.bound)).toBe(new Function(`return ${text}`)());
  });
  fc.assert(property, { seed: 2, numRuns: 500 });
});

test.each([
  ["parentheses", `@rp x <= ${"(".repeat(50_000)}u${")".repeat(50_000)}`],
  ["signs", `@rp x <= ${"- ".repeat(50_000)}u`],
  ["terms", `@rp x <= u${" + u".repeat(50_000)}`],
  ["powers", `@rp x <= 2${" ** 2".repeat(50_000)}`],
  ["fields", `@rp x${".x".repeat(50_000)} <= u`],
  ["indices", `@pre ${"x[".repeat(50_000)}0${"]".repeat(50_000)} > 0`],
  ["groups", `@pre ${"(".repeat(50_000)}x > 0${")".repeat(50_000)}`],
  ["comparisons", `@pre ${"x, ".repeat(5_000)}x < ${"y, ".repeat(5_000)}y`],
])("too many %s are a mistake, not a crash", (_, annotation) => {
  expect(read(`// ${annotation}`)[0].content.kind).toBe("malformed");
});
