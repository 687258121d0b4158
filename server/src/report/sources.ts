import { Lines } from "../text/lines";
import { memo } from "../text/memo";
import type { Span } from "../text/span";
import type { Region } from "./report";

/** Turns spans into what a reader knows them by: a path, a position and the code. */
export class Sources {
  private readonly linesByFile = new Map<string, Lines>();

  constructor(
    private readonly textOf: (file: string) => string | undefined,
    readonly displayPath: (file: string) => string,
  ) {}

  lines(file: string): Lines {
    return memo(this.linesByFile, file, () => new Lines(this.textOf(file) ?? ""));
  }

  /** False for code that Olver itself supplies. */
  has(file: string): boolean {
    return this.lines(file).text !== "";
  }

  code(span: Span): string {
    return this.lines(span.file).text.slice(span.start, span.end);
  }

  region(span: Span): Region {
    const lines = this.lines(span.file);
    const end = lines.positionAt(span.end);
    return { ...lines.positionAt(span.start), endLine: end.line, endColumn: end.column };
  }

  /** `src/dot.ts:4:10`. */
  place(span: Span): string {
    const { line, column } = this.region(span);
    return `${this.displayPath(span.file)}:${line}:${column}`;
  }
}
