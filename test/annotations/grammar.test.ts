import { describe, expect, test } from "vitest";
import { mentionsAnnotation } from "../../server/src/annotations/mentions";
import { meaning, read } from "./read";

test.each([
  "// @rp x <= 2u",
  "//@rp x<=2u",
  "// @rp x 2u",
  "// @rp x: 2u",
  "// @rp x ≤ 2u",
  "// @RP x <= 2 * u",
  "// @rp x <= 2 u",
  "// @rp(x <= 2u)",
  "// @rp\tx\u00a0<=\u00a02u",
  "// @rp x <= 2u -- measured, @ap y <= 1",
  "// @rp x <= 2u;",
  "/* @rp x <= 2u */",
  "/** @rp x <= 2u*/",
  "/**\r\n * Text.\r\n * @param x - a number\r\n * @rp x <= 2u\r\n */",
  "/** The length. @rp x <= 2u @returns it */",
  "/// @rp x <= 2u",
])("%j is an input's error", (comment) => {
  expect(mentionsAnnotation(comment)).toBe(true);
  expect(read(comment).map(meaning)).toEqual(["rp [x] (2 * u)"]);
});

test.each([
  ["@rp 2u", "rp [] (2 * u)"],
  ["@rp(2u)", "rp [] (2 * u)"],
  ["@rp <= u", "rp [] u"],
  ["@rp u", "rp [] u"],
  ["@rp u <= u", "rp [u] u"],
  ["@rp n * u", "rp [] (n * u)"],
  ["@rp (n + 1) * u", "rp [] ((n + 1) * u)"],
  ["@rp x (n + 1) * u", "rp [x] ((n + 1) * u)"],
  ["@ap p.x, this.y, v[0], return[1], return.x <= 1e−9", "ap [p.x, this.y, v[0], return[1], return.x] 1e-9"],
  ["@ap return <= 1_000.5", "ap [return] 1000.5"],
  ["@rp return <= 2u / (1 − u)", "rp [return] ((2 * u) / (1 - u))"],
  ["@rp return <= 2 ** -24", "rp [return] (2 ** (-24))"],
  ["@rp return <= 2 ** 3 ** 2", "rp [return] (2 ** (3 ** 2))"],
  ["@rp return <= 3u ** 2", "rp [return] (3 * (u ** 2))"],
  ["@rp größe <= .5u", "rp [größe] (0.5 * u)"],
  ["@assume rp x <= u", "rp [x] u"],
  ["@assume AP(1e-3)", "ap [] 1e-3"],
  ["@assume rp > 0", "rp > 0"],
  ["@pre 0 < x <= 1", "0 < x; x <= 1"],
  ["@pre b !== 0 && a === b", "b != 0; a == b"],
  ["@pre a, b > 0", "a > 0; b > 0"],
  ["@pre 0 < a, b < 1", "0 < a; 0 < b; a < 1; b < 1"],
  ["@pre a > 0, b > 1", "a > 0; b > 1"],
  ["@pre x, y in [0.1, 1000)", "x >= 0.1; x < 1000; y >= 0.1; y < 1000"],
  ["@pre x in (−1, Infinity)", "x > (-1); finite x"],
  ["@pre x in [0,1]", "x >= 0; x <= 1"],
  ["@pre x in [-Math.PI, Math.PI]", "x >= (-Math.PI); x <= Math.PI"],
  ["@pre Number.isInteger(n) && (1 <= n && n <= 9)", "integer n; 1 <= n; n <= 9"],
  ["@pre (a + b) * c > 0", "((a + b) * c) > 0"],
  ["@pre x[i] * y[i + 1] > 0", "(x[i] * y[(i + 1)]) > 0"],
  ["@pre Math.abs(x) ≥ 1", "Math.abs(x) >= 1"],
  ["@model binary32", "binary32 nearest"],
  ["@model bfloat16 toward-zero", "bfloat16 toward-zero"],
  ["olver-ignore nonzero, domain -- why", "ignore nonzero, domain"],
])("%s", (annotation, expected) => {
  expect(read(`// ${annotation}`).map(meaning)).toEqual([expected]);
});

test("a span runs from the tag to the prose", () => {
  const comment = "/* 😀 x */".replace("x", "@pre x > 0  -- a price");
  const [{ span, body, prose }] = read(comment);
  expect([comment.slice(span.start, span.end), body, prose]).toEqual(["@pre x > 0", "x > 0", "a price"]);
});

describe("a mistake is marked where it is", () => {
  test.each([
    ["@rp x <= 0,5", "0,5", /decimal comma/, "0.5"],
    ["@rp x <= 1,5u", "1,5", /decimal comma/, "1.5"],
    ["@pre x > 1,000", "1,000", /1_000/, undefined],
    ["@pre x in [0,5, 2]", "0,5", /decimal comma/, "0.5"],
    ["@pre x in [1, 2,5]", "2,5", /decimal comma/, "2.5"],
    ["@pre 0,5 < x", "0,5", /decimal comma/, "0.5"],
    ["@rp x < 2u", "<", /`<=`/, "<="],
    ["@rp x <= 2 ^ -24", "^", /\*\*/, "**"],
    ["@rp x <= 2ulp", "ulp", /ULP/, undefined],
    ["@rp x <= 1 / 2u", "1 / 2u", /ambiguous/, undefined],
    ["@rp x <= 2u at most", "at", / -- /, undefined],
    ["@rp x <= (2u", "u", /`\)`/, undefined],
    ["@rp x <=", "<=", /bound/, undefined],
    ["@rp", "@rp", /bound/, undefined],
    ["@pre x = 1", "=", /==/, "=="],
    ["@pre x > 0 || x < -1", "||", /&&/, undefined],
    ["@pre x > 0 and y > 0", "and", /&&/, "&&"],
    ["@pre x", "x", /comparison/, undefined],
    ["@model float32", "float32", /binary32/, "binary32"],
    ["@model binary32 towards-zero", "towards-zero", /rounding/, "toward-zero"],
  ])("%s", (annotation, marked, message, replacement) => {
    const comment = `// ${annotation}`;
    const [{ content }] = read(comment);
    if (content.kind !== "malformed") expect.unreachable(`read as ${meaning(read(comment)[0])}`);
    expect(comment.slice(content.mistake.span.start, content.mistake.span.end)).toBe(marked);
    expect(content.mistake.message).toMatch(message);
    expect(content.mistake.replacement).toBe(replacement);
  });
});

test.each([
  "/** @preserve @api public @apiName x @prettier @modelName */",
  "// write to me@rp.example",
  "// see the @rp above",
  "// import x from '@model/core'",
  "// as in `@rp x <= u`",
  "// // @rp x <= u",
])("%s holds no annotation", (comment) => {
  expect(read(comment)).toEqual([]);
});
