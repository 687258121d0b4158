// Renders docs/ as HTML, for a diagnostic's link to open in the editor or a browser.
import { readdirSync, readFileSync } from "node:fs";
import MarkdownIt from "markdown-it";
import { writeAtomically } from "./write-atomically.mjs";

/** The pages that a user needs, in the order of the menu. Others are reached by links. */
const MENU = ["tutorial", "scan", "annotations", "diagnostics", "editors", "command-line", "review", "assumptions"];

const markdown = new MarkdownIt();
const { escapeHtml } = markdown.utils;

/** As GitHub makes them, so that one link serves both forms of the manual. */
export function anchorOf(heading) {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\d -]/gu, "")
    .replaceAll(" ", "-");
}

function parsePage(name) {
  const tokens = markdown.parse(readFileSync(`docs/${name}.md`, "utf8"), {});
  for (const [index, token] of tokens.entries()) {
    if (token.type === "heading_open") token.attrSet("id", anchorOf(tokens[index + 1].content));
    for (const [at, child] of token.children?.entries() ?? []) {
      if (child.type === "image") child.attrSet("src", dataUrlOf(child.attrGet("src")));
      if (child.type === "link_open")
        relink(
          child,
          token.children.slice(at).find(({ type }) => type === "link_close"),
        );
    }
  }
  return { title: tokens[1].content, body: markdown.renderer.render(tokens, markdown.options, {}) };
}

function dataUrlOf(image) {
  return `data:image/png;base64,${readFileSync(`docs/${image}`, "base64")}`;
}

/** A link that leaves docs/ leads to the source, which an installation does not have. */
function relink(open, close) {
  const target = open.attrGet("href");
  if (target.startsWith("../")) open.hidden = close.hidden = true;
  else open.attrSet("href", target.replace(/^([\w-]+)\.md/, "$1.html"));
}

export function writeManual(outDir) {
  const names = readdirSync("docs").flatMap((file) => /^(.*)\.md$/.exec(file)?.[1] ?? []);
  const pages = new Map(names.map((name) => [name, parsePage(name)]));
  const menu = MENU.map((name) => `<a href="${name}.html">${escapeHtml(pages.get(name).title)}</a>`).join("\n");
  const style = readFileSync("scripts/manual.css", "utf8");
  for (const [name, { title, body }] of pages) {
    const head = `<meta charset="utf-8">\n<title>Olver: ${escapeHtml(title)}</title>\n<style>\n${style}</style>`;
    const page = `<!doctype html>\n<html lang="en">\n<head>\n${head}\n</head>\n<body>\n<nav>\n${menu}\n</nav>\n${body}</body>\n</html>\n`;
    writeAtomically(`${outDir}/${name}.html`, page);
  }
}
