import { memo } from "../text/memo";
import type { Span } from "../text/span";
import { markup, type Html } from "./html";
import { printable } from "./plain-text";
import type { Sources } from "./sources";
import { CONTEXT_LINES, MAX_LINE_LENGTH } from "./tuning";

/** The code that a page's links lead to, for a reader who has only the page. */
export class Listing {
  private readonly files = new Map<string, { index: number; lines: Set<number> }>();

  constructor(private readonly sources: Sources) {}

  /** Adds the lines around `span`, and returns the link to them. */
  include(span: Span): string {
    const file = memo(this.files, span.file, () => ({ index: this.files.size, lines: new Set<number>() }));
    const { line } = this.sources.region(span);
    const last = Math.min(line + CONTEXT_LINES, this.sources.lines(span.file).count);
    for (let near = Math.max(1, line - CONTEXT_LINES); near <= last; near++) file.lines.add(near);
    return `#${anchor(file.index, line)}`;
  }

  render(): Html {
    const listings = [...this.files].map(([path, { index, lines }]) => {
      const rows = [...lines]
        .sort((a, b) => a - b)
        .map((line, position) => {
          const text = this.sources.lines(path).lineText(line);
          const shown = printable(text.slice(0, MAX_LINE_LENGTH)) + (text.length > MAX_LINE_LENGTH ? "…" : "");
          const afterGap = position > 0 && !lines.has(line - 1);
          return markup`<span class="line${afterGap && " after-gap"}" id="${anchor(index, line)}" data-line="${line}">${shown}</span>`;
        });
      return markup`<h3>${this.sources.displayPath(path)}</h3><pre>${rows}</pre>`;
    });
    return markup`<section id="code"><h2>Code</h2>${listings}</section>`;
  }
}

function anchor(fileIndex: number, line: number): string {
  return `file${fileIndex}-line${line}`;
}
