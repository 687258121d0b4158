// Files as people save them, and files that are damaged.
import { describe, expect, test } from "vitest";
import { MAX_NESTING } from "../../server/src/frontend/base/tuning";
import { decodeText } from "../../server/src/text/decode";
import { analyse } from "../support/analyse";

const CONTRACT = "// @pre a, b in [-1, 1]\n// @rp return <= u\n";
const BODY = "{\n  const product = a * b; // @rp u\n  return 1 / product;\n}\n";
const CLEAN = `${CONTRACT}export function f(a: number, b: number): number ${BODY}`;

function summary(source: string, path?: string) {
  const { verdicts, codes, marked } = analyse(source, { path, depth: "quick" });
  return { verdicts, codes, marked: marked.map((text) => text.replace(/\s/g, " ")) };
}

test.each<[string, string, string?]>([
  ["a byte order mark", `\ufeff${CLEAN}`],
  ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
  ["CR", CLEAN.replaceAll("\n", "\r")],
  ["UTF-16", decodeText(Buffer.from(`\ufeff${CLEAN}`, "utf16le"))],
  ["Latin-1", decodeText(Buffer.from(`// café\n${CLEAN}`, "latin1"))],
  ["emoji", CLEAN.replace("return 1", "/* 😀 */ return 1").replace("// @rp r", "/* 😀 */ // @rp r")],
  ["tabs", CLEAN.replaceAll(" ", "\t")],
  ["non-breaking spaces", CLEAN.replaceAll(" ", "\u00a0")],
  ["a shebang", `#!/usr/bin/env node\n${CLEAN}`],
  ["JSX", `const view = <p title="//">it's /* {1}</p>;\n${CLEAN}`, "/main.tsx"],
  ["JSX in JavaScript", `const view = <p>it's</p>;\n${CONTRACT}function f(a, b) ${BODY}`, "/main.js"],
  ["a decorator", `class A {\n${CONTRACT}@logged f(a: number, b: number) ${BODY}}`],
  ["a default export", `${CONTRACT}export default (a: number, b: number) => ${BODY}`, "/main.mts"],
  ["overloads", `${CONTRACT}function f(a: 1, b: 1): 1;\nfunction f(a: number, b: number) ${BODY}`],
  ["CommonJS", `"use strict";\n${CONTRACT}module.exports = function (a, b) ${BODY}`, "/main.cjs"],
  ["a blank line and JSDoc", CLEAN.replace("export", "\n/**\n * Text.\n */\nexport")],
  [
    "wrapped lines",
    CLEAN.replace("= a * b;", "=\n    a *\n    b;").replace("(a: number, b: number)", "(\na: number,\nb: number,\n)"),
  ],
  ["a path with spaces and accents", CLEAN, "/mes données/é.ts"],
  ["a Windows path", `import { g } from "./missing";\n${CLEAN}`, "c:/Users/a b/main.ts"],
])("%s changes nothing", (_, source, path) => {
  const clean = summary(CLEAN);
  expect(clean.codes).toContain("nonzero");
  expect(summary(source, path)).toEqual(clean);
});

describe("a syntax error costs one function", () => {
  const proved = (name: string) =>
    `// @rp return <= u\nexport function ${name}(a: number, b: number) {\n  return a * b;\n}\n`;
  test.each([
    "return a * ;",
    "const c = (a * b;\n return c;",
    "return a.;",
    "return a * b; if (",
    "const s = 'a;\n return a;",
    "if (a) {\n return a * b;",
    "return g(a,",
    "return [a",
  ])("%j", (body) => {
    const source = proved("before") + proved("f").replace("return a * b;", body) + proved("after");
    const { fn, codes } = analyse(source);
    expect(["before", "f", "after"].map((name) => fn(name).claims[0].verdict)).toEqual([
      "proved",
      "unproved",
      "proved",
    ]);
    expect(codes).toEqual(["unreadable"]);
  });

  test("and the claims that rest on it", () => {
    const { verdicts } = analyse(
      "function g(a: number) { return a; + }\n// @rp return <= u\nconst f = (a: number) => g(a);",
    );
    expect(verdicts).toEqual(["unproved"]);
  });

  test("and nothing in a file with no annotation", () => {
    expect(analyse("/** @model User */ function ( {").codes).toEqual([]);
  });
});

describe("nesting", () => {
  const depth = MAX_NESTING - 20;
  const forms: Record<string, (levels: number) => string> = {
    parentheses: (levels) => `return ${"(".repeat(levels)}x${")".repeat(levels)};`,
    blocks: (levels) => `${"{".repeat(levels)}return x;${"}".repeat(levels)}`,
    calls: (levels) => `return ${"Math.abs(".repeat(levels)}x${")".repeat(levels)};`,
    "else ifs": (levels) => `${"if (x === 5) return x; else ".repeat(levels)}return x;`,
    signs: (levels) => `return ${"- ".repeat(levels)}x;`,
    conjunctions: (levels) => `return ${"x && ".repeat(levels)}x;`,
  };
  const check = (body: string) => analyse(`// @pre x in [1, 2]\n// @rp return <= u\nfunction f(x: number) { ${body} }`);

  test.each(Object.keys(forms))("of %s is analysed within the limit, and reported past it", (name) => {
    expect(check(forms[name](depth)).verdicts).toEqual(["proved"]);
    expect(check(forms[name](MAX_NESTING + 1)).codes).toEqual(["limit"]);
    expect(check(forms[name](50_000)).codes).toEqual(["limit"]);
  });
});
