import fc from "fast-check";
import MarkdownIt from "markdown-it";
import picocolors from "picocolors";
import { describe, expect, test } from "vitest";
import { codeFrame } from "../../server/src/report/code-frame";
import { correctDigits, formatDown, formatRange, formatUp } from "../../server/src/report/format-bounds";
import { markdownCode, markdownMessage, markdownText } from "../../server/src/report/markdown-text";
import { oneLine } from "../../server/src/report/plain-text";
import { errorScale, inputScale } from "../../server/src/report/plot-scale";
import { Sources } from "../../server/src/report/sources";

const finite = fc.double({ noNaN: true, noDefaultInfinity: true });

test("shortened figures are rounded outward, and no further than they must be", () => {
  const agrees = (value: number) => {
    const [down, up] = [Number(formatDown(value)), Number(formatUp(value))];
    expect(down <= value && value <= up).toBe(true);
    expect(up - down).toBeLessThanOrEqual(Math.abs(value) / 99 + 2 * Number.MIN_VALUE);
  };
  fc.assert(fc.property(finite, agrees), { seed: 1, numRuns: 2000, examples: [[0.9999], [-0.09999], [0.09999]] });
  expect(formatRange([0, null])).toBe("[0, ∞)");
  expect(Number(formatUp(Number.MAX_VALUE))).toBe(Number.MAX_VALUE);
  expect([0, 2 ** -53, 1e-3, 50].map(correctDigits)).toEqual([Infinity, 15, 2, 0]);
});

describe("in Markdown", () => {
  const markdown = new MarkdownIt({ html: true, linkify: true });
  const pieces = [..."\\`*_[]()<>|~&#!-+=. \na1", "<b>", "&amp;", "http://a.example", "www.", "@me", "```", "---"];
  const hostile = fc.array(fc.constantFrom(...pieces), { minLength: 1 }).map((parts) => `${parts.join("")}`);
  const inlineOf = (source: string, index: number) =>
    markdown.parse(source, {}).filter(({ type }) => type === "inline")[index];
  const shown = ({ children }) =>
    children.map(({ type, content }) => (/^(text|code_inline)$/.test(type) ? content : `<${type}>`)).join("");

  test("text and code stay what they were, in a paragraph and in a table", () => {
    const stays = (text: string) => {
      fc.pre(oneLine(text) !== "");
      for (const written of [markdownText(text), markdownCode(text)])
        expect(shown(inlineOf(written, 0))).toBe(oneLine(text));
      for (const cell of [markdownText(text), markdownCode(text, true)]) {
        expect(shown(inlineOf(`| a | b |\n| - | - |\n| ${cell} | end |`, 2))).toBe(oneLine(text));
      }
    };
    fc.assert(fc.property(hostile, stays), { seed: 1, numRuns: 1000, examples: [["---"], ["1."], ["--"]] });
  });

  test("a message has code and text, and nothing else", () => {
    const inert = (text: string) => {
      expect(markdown.render(`a ${markdownMessage(text)}`).replace(/<\/?(p|code)>/g, "")).not.toContain("<");
    };
    fc.assert(fc.property(hostile, inert), { seed: 1, numRuns: 1000, examples: [["`a``<b>` `c`"]] });
  });
});

describe("a code frame", () => {
  const frame = (text: string, marked: string) => {
    const start = text.indexOf(marked);
    const span = { file: "a", start, end: start + marked.length };
    return codeFrame(span, new Sources(() => text, String), picocolors.createColors(false), String);
  };

  test("keeps its mark in place after tabs, emoji and accents", () => {
    expect(frame("\t/* 😀e\u0301 */ a + b;", "a + b")).toEqual([
      "    1 |   /* 😀e\u0301 */ a + b;",
      "      |             ^^^^^",
    ]);
  });

  test("shows only the neighbourhood of a mark in minified code", () => {
    const [code, marks] = frame(`${"x,".repeat(5000)}a+b${",y".repeat(5000)}`, "a+b");
    expect(code.length).toBeLessThan(130);
    expect(code.indexOf("a+b")).toBe(marks.indexOf("^^^"));
  });
});

test("a plot's axes have a few ticks, all within them, for any range", () => {
  const holds = (a: number, b: number) => {
    const sizes = [Math.abs(a) || 1, Math.abs(b) || 1];
    for (const { ticks, fraction } of [
      inputScale(Math.min(a, b), Math.max(a, b)),
      errorScale(Math.min(...sizes), Math.max(...sizes)),
    ]) {
      expect(ticks.length).toBeLessThan(9);
      for (const tick of ticks) expect(Math.abs(fraction(tick) - 0.5)).toBeLessThan(0.501);
    }
  };
  fc.assert(fc.property(finite, finite, holds), { seed: 1, numRuns: 1000 });
});
