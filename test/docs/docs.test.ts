import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import MarkdownIt from "markdown-it";
import { describe, expect, it } from "vitest";
import { anchorOf } from "../../scripts/manual.mjs";
import { SEVERITIES } from "../../server/src/service/analysis";
import { analyse } from "../support/analyse";
import { Project } from "../support/project";
import { pasterInto } from "../witness/support";
import { examplesIn, flowed, misquoted } from "./examples";

const root = join(import.meta.dirname, "../..");
const read = (page: string) => readFileSync(join(root, page), "utf8");
const pages = [".", "client", "docs"].flatMap((folder) =>
  readdirSync(join(root, folder))
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(folder, name)),
);

function anchorsOf(page: string) {
  const tokens = new MarkdownIt().parse(read(page), {});
  const headings = tokens.filter((_, at) => tokens[at - 1]?.type === "heading_open");
  return headings.map(({ content }) => anchorOf(content));
}

describe.each(pages)("%s", (page) => {
  for (const { line, source, codes, calls, sessions } of examplesIn(read(page))) {
    it(`the example at line ${line} gives ${codes.join(", ") || "no diagnostic"}`, () => {
      const { diagnostics } = analyse(source);
      const messages = diagnostics.map(({ code, message }) => `${code}: ${message}`).join("\n");
      expect(new Set(diagnostics.map(({ code }) => code)), messages).toEqual(new Set(codes));
      for (const { code, result } of calls) expect(String(pasterInto(source)(code)), code).toBe(result);
      for (const { args, output } of sessions) {
        const file = /\S+\.ts/.exec(args.join(" "))?.[0] ?? "example.ts";
        const { stdout } = new Project({ [file]: source }).olver(args);
        const asInstalled = stdout.replaceAll(`${root}/`, "node_modules/olver/");
        expect(misquoted(output, asInstalled), stdout).toBeUndefined();
        if (page.endsWith("tutorial.md")) expect(flowed(output)).toBe(flowed(asInstalled));
      }
    });
  }

  it("links only to files and headings that exist", () => {
    const inline = new MarkdownIt().parse(read(page), {}).flatMap(({ children }) => children ?? []);
    const targets = inline.flatMap((token) => token.attrGet("href") ?? token.attrGet("src") ?? []);
    const broken = targets.filter((target) => {
      if (/^\w+:/.test(target)) return false;
      const [path, anchor] = target.split("#");
      const file = path ? join(dirname(page), path) : page;
      return !existsSync(join(root, file)) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
    });
    expect(broken).toEqual([]);
  });
});

it.each(Object.keys(SEVERITIES))("the diagnostic %s has a section with an example", (code) => {
  const section = read("docs/diagnostics.md")
    .split(/^## /m)
    .find((text) => text.startsWith(`${code}\n`));
  // Code that is past a limit would not fit on the page.
  if (code === "limit") expect(section).toContain("For example");
  else expect(examplesIn(section!).flatMap(({ codes }) => codes)).toContain(code);
});

it("notices a misquotation", () => {
  expect(misquoted("a b … d", "a\n  b c d")).toBeUndefined();
  expect(misquoted("d … a b", "a b c d")).toBe("a b");
});
