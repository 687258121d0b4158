// What annotations attach to, and what their names mean.
import { describe, expect, test } from "vitest";
import type { FunctionIR } from "../../server/src/ir/program";
import type { Statement } from "../../server/src/ir/statement";
import { lower } from "../support/lower";

function contractOf({ contract }: FunctionIR) {
  return [
    ...contract.preconditions.map(({ text }) => `pre ${text}`),
    ...contract.inputErrors.map(({ targetText }) => `input ${targetText}`),
    ...contract.claims.map(({ targetText }) => `claim ${targetText}`),
    ...contract.assumedConditions.map(({ text }) => `assume ${text}`),
    ...contract.assumedErrors.map(({ targetText }) => `assumed ${targetText}`),
  ];
}

/** The statements in the order in which they run. */
function stepsOf(statement: Statement | undefined): string[] {
  const targets = (role: string, list: { targetText: string }[]) =>
    list.map(({ targetText }) => `${role} ${targetText}`);
  switch (statement?.kind) {
    case undefined:
      return [];
    case "block":
      return statement.body.flatMap(stepsOf);
    case "if":
      return ["if", ...stepsOf(statement.whenTrue), ...stepsOf(statement.whenFalse), "end"];
    case "loop":
      return ["loop", ...targets("invariant", statement.invariants), ...stepsOf(statement.body), "end"];
    case "return":
      return [["return", ...targets("claim", statement.claims), ...targets("assumed", statement.assumed)].join(" ")];
    case "claim":
      return targets("claim", [statement.claim]);
    case "assumeError":
      return targets("assumed", [statement.assumed]);
    case "assume":
      return [`assume ${statement.requirement.text}`];
    default:
      return [statement!.kind === "evaluate" ? "run" : statement!.kind];
  }
}

const ABOVE = "// @pre x > 0\n// @rp 2u\n";

describe("a contract stands above", () => {
  test.each([
    ["a function", `${ABOVE}export async function f(x) { return x; }`, "f"],
    ["a blank line and JSDoc", `${ABOVE}\n/** Text. */\n\nfunction f(x) { return x; }`, "f"],
    ["an arrow constant", `${ABOVE}export const f: F = ((x) => x) satisfies F;`, "f"],
    ["a second declarator", `const k = 1,\n${ABOVE}f = function (x) { return x; };`, "f"],
    ["a default export", `${ABOVE}export default function (x) { return x; }`, "default"],
    ["a default arrow", `${ABOVE}export default (x) => x;`, "default"],
    ["overloads", `${ABOVE}function f(x: 1): 1;\nfunction f(x: 2): 2;\nfunction f(x) { return x; }`, "f"],
    ["a method", `class A {\n${ABOVE}static f(x) { return x; } }`, "A.f"],
    ["a decorator", `class A {\n${ABOVE}@memo() f(x) { return x; } }`, "A.f"],
    ["a method below its decorator", `class A { @memo\n${ABOVE}f(x) { return x; } }`, "A.f"],
    ["an arrow field", `class A { k = 1;\n${ABOVE}f = (x) => x; }`, "A.f"],
    ["an object's method", `const lib = { k: 1,\n${ABOVE}f(x) { return x; } };`, "lib.f"],
    ["a CommonJS export", `${ABOVE}module.exports.f = function (x) { return x; };`, "f"],
    ["a prototype's method", `function A() {}\n${ABOVE}A.prototype.f = function (x) { return x; };`, "A.f"],
    ["an inner function", `function g() { g();\n${ABOVE}function f(x) { return x; } }`, "f"],
    ["a callback", `xs.map(\n${ABOVE}(x) => x);`, "<anonymous>"],
    ["an arrow's expression", `const f = (x) =>\n${ABOVE}x;`, "f"],
    ["the first statement of the body", "function f(x) { // @pre x > 0\n// @rp return <= u\nx++; return x; }", "f"],
    ["or after a one-line arrow", "const f = (x) => x; // @pre x > 0 @rp 2u\nconst g = (y) => y;", "f"],
  ])("%s", (_, source, name) => {
    const { fn, faults } = lower(source);
    expect(faults()).toEqual([]);
    expect(contractOf(fn(name))).toEqual(["pre x > 0", "claim return"]);
  });
});

test.each([
  ["a, /* @rp u */ b, c", ["b"]],
  ["a, b /* @rp u */, c", ["b"]],
  ["a, b /* @rp u */: number, c", ["b"]],
  ["a, b: number = 1 /* @rp u */", ["b"]],
  ["/* @rp u */ a, b", ["a"]],
  ["\na, // @rp u\nb,\nc, // @rp u\n", ["a", "c"]],
  ["\na,\n// @rp u\nb\n", ["b"]],
  ["/* @rp u */ { x, y: [z] }, b", ["x", "z"]],
  ["{ x, /* @rp u */ y }", ["y"]],
  ["p /* @rp p.x <= u */", ["p.x"]],
])("beside a parameter: (%j)", (parameters, inputs) => {
  expect(contractOf(lower(`function f(${parameters}) { return 1; }`).fn())).toEqual(
    inputs.map((name) => `input ${name}`),
  );
});

test("each target is an input's error or a claim", () => {
  const { fn } = lower(
    "class A {\n// @rp x, this.y, return <= u\n// @assume ap return <= 1\n// @assume return > 0\nf(x) {} }",
    { path: "/a.js" },
  );
  expect(contractOf(fn("A.f"))).toEqual([
    "input x",
    "input this.y",
    "claim return",
    "assume return > 0",
    "assumed return",
  ]);
});

test.each([
  ["// @rp u\nconst y = x, z = x;", "run, run, claim y, claim z"],
  ["const y = x, // @rp u\nz = x;", "run, run, claim y"],
  ["const y = // @rp u\nx;\nx++;", "run, claim y, run"],
  ["xs[0] += x; // @rp u\nx++;", "run, claim xs[0], run"],
  ["x++;\n// @rp x <= u\n", "run, claim x"],
  ["// @rp u\nreturn x;", "return claim return"],
  ["return (\nx // @rp u\n);", "return claim return"],
  ["if (x) return x; // @rp u\nreturn 0;", "if, return claim return, end, return"],
  ["if (x) { x++; } // @rp x <= u", "if, run, end, claim x"],
  ["// @rp x <= u\nif (x) return 1;", "claim x, if, return, end"],
  ["// @rp x <= i * u\nouter: for (let i = 0; ; ) x++;", "run, loop, invariant x, run, end"],
  ["// @rp x <= u\nswitch (x) { default: x++; break; }", "run, jump, claim x"],
  ["while (x) { x++; } // @rp x <= u", "loop, run, end, claim x"],
  ["switch (x) { case 1: x++; // @rp u\ncase 2: }", "if, jump, end, if, jump, end, jump, run, claim x"],
  ["// @assume x > 0\nconst y = Math.sqrt(x);", "assume x > 0, run"],
  ["const y = Math.sqrt(x); // @assume x > 0", "assume x > 0, run"],
  ["// @assume y > 0\nconst y = g();", "run, assume y > 0"],
  ["// @assume rp 1e-4\nx = g();", "run, assumed x"],
  ["// @assume rp xs <= u\nfill(xs);", "run, assumed xs"],
  ["// @assume rp u\nreturn g();", "return assumed return"],
  ["// @assume return > 0\nreturn g();", "run, assume return > 0, return"],
])("on a statement: %j", (body, steps) => {
  const { fn, faults } = lower(`function f(x: number, xs: number[]) { g();\n${body}\n}`);
  expect(faults()).toEqual([]);
  expect(stepsOf(fn().body).slice(1).join(", ")).toBe(steps);
});

test("a claim belongs to the nearest named function", () => {
  const { functions } = lower(`const K = 0.1; // @rp u
    function f(xs) {
      const g = (x) => { const a = x; // @rp u
      };
      return xs.map((x) => { const b = x; // @rp u
      });
    }`);
  const claims = functions.map(({ name, claims }) => [name, ...claims.map(({ targetText }) => targetText)].join(" "));
  expect(claims).toEqual(["<module> K", "f b", "g a"]);
});

test("u is the roundoff in a bound, and a variable in a condition or target", () => {
  const { preconditions, inputErrors } = lower("// @pre u > 0\n// @rp u <= u\nfunction f(u) {}").fn().contract;
  expect(preconditions).toMatchObject([{ left: { kind: "variable" } }]);
  expect(inputErrors).toMatchObject([{ target: { kind: "variable" }, bound: { kind: "roundoff" } }]);
});

test("an index is free unless it is a parameter or a constant", () => {
  const source = "let j = 0; j++; const K = 1;\n// @pre xs[i] > xs[j] + xs[n] + xs[K]\nfunction f(xs, n) {}";
  expect(
    lower(source)
      .fn()
      .contract.preconditions[0].indices.map(({ name }) => name),
  ).toEqual(["i", "j"]);
});

describe("a mistake is marked, with what it spoils", () => {
  const header = "function f(amount: number, p: { x: number }, xs: [number], name: string): number { const local = 1;";
  test.each([
    ["@rp amonut <= u", "amonut", "amount", "proofs"],
    ["@rp amount <= 0,5", "0,5", "0.5", "proofs"],
    ["@rp return <= 0,5", "0,5", "0.5", undefined],
    ["@rp return, amount <= n", "n", undefined, "proofs"],
    ["@rp result <= u", "result", "return", "proofs"],
    ["@rp local <= u", "local", undefined, "proofs"],
    ["@rp K <= u", "K", undefined, "proofs"],
    ["@rp p.X <= u", "X", "x", "proofs"],
    ["@rp xs[1] <= u", "xs[1]", undefined, "proofs"],
    ["@rp name <= u", "name", undefined, "proofs"],
    ["@rp return <= xs.lenght * u", "lenght", "length", undefined],
    ["@rp return <= xs * u", "xs", undefined, undefined],
    ["@rp return <= Math.sqrt(2) * u", "Math.sqrt(2)", undefined, undefined],
    ["@pre return > 0", "return", undefined, "refutations"],
    ["@pre abs(amount) > 0", "abs", "Math.abs", "refutations"],
    ["@pre Math.sqr(amount) > 0", "sqr", "sqrt", "refutations"],
    ["@pre amount < Math.Pi", "Pi", "PI", "refutations"],
    ["@pre f(amount) > 0", "f", undefined, "refutations"],
    ["@model binary23", "binary23", "binary32", "proofs"],
    ["@model binary16 @model binary32", "@model binary32", undefined, "proofs"],
    ["@asume amount > 0", "@asume", "@assume", "refutations"],
    ["@pr amount <= u", "@pr", "@rp", "proofs"],
  ])("%s", (annotation, text, replacement, spoils) => {
    const faults = lower(`const K = 1;\n// @ap return <= 1\n// ${annotation}\n${header} }`).faults();
    expect(faults.map((fault) => [fault.text, fault.replacement, fault.spoils])).toEqual([[text, replacement, spoils]]);
  });

  test.each([
    ["function f() {}\n// @rp u", /attached to nothing/],
    ["// @rp u\ninterface A {}", /attached to nothing/],
    ["function f(x, xs, i) { xs[i] = xs[i++] * x; // @rp u\n}", /Name the value/],
    ["function f(x) {\n// @rp x <= u\nif (x) { x++; return x; } }", /half-way/],
    ["function f(x) {\n// @rp u\n}", /attached to nothing/],
    ["function f(x) { g(x /* @rp u */, 1); }", /Name the value/],
    ["function f(x) {\n// @rp u\nwhile (x); }", /Name the value/],
    ["function f(x) { g();\n// @pre x > 0\ng(); }", /above a function/],
    ["function f(x) { g();\n// @rp return <= u\ng(); }", /`return` can be named only/],
    ["function f(x) { g();\n// @rp y <= u\ng(); const y = 1; }", /further down/],
    ["// @rp return <= u\nfunction f(x): void {}", /returns nothing/],
    ["class A { k = 1;\n// @pre k > 0\nf() {} }", /`this\.k`/],
  ])("%j", (source, message) => {
    expect(
      lower(source)
        .faults()
        .map((fault) => fault.message),
    ).toEqual([expect.stringMatching(message)]);
  });
});

test("another tool's tag is reported only beside one of ours", () => {
  const theirs = "/** @pre the list is sorted\n@model User\n@api public */\nfunction g(list) {}\n";
  expect(lower(theirs).subjects.flatMap(({ annotations }) => annotations)).toEqual([]);
  expect(lower(`${theirs}// @rp u\nfunction f() {}`).faults()).toHaveLength(2);
});

test("text in strings, templates, patterns and JSX is no comment", () => {
  const source = "const a = '// @rp u', b = `${1} /* @rp u */ ${2 /* 😀 */}`, c = /[/*] @rp u */, d = <p>// @rp u</p>;";
  expect(lower(source, { path: "/a.tsx" }).subjects.flatMap(({ annotations }) => annotations)).toEqual([]);
});
