/** Counted from 1; columns are in UTF-16 code units. */
interface Position {
  line: number;
  column: number;
}

/** Converts between offsets and positions. Lines end at LF, CRLF or CR, as they do in editors. */
export class Lines {
  private readonly starts: number[] = [0];

  constructor(readonly text: string) {
    for (const ending of text.matchAll(/\r\n?|\n/g)) this.starts.push(ending.index + ending[0].length);
  }

  get count(): number {
    return this.starts.length;
  }

  positionAt(offset: number): Position {
    let low = 0;
    let high = this.starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (this.starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - this.starts[low] + 1 };
  }

  /** A position past the end of its line, or of the text, gives that end. */
  offsetAt({ line, column }: Position): number {
    if (line > this.count) return this.text.length;
    return this.starts[line - 1] + Math.min(column - 1, this.lineText(line).length);
  }

  /** Without its line ending. */
  lineText(line: number): string {
    if (line < 1 || line > this.count) return "";
    const start = this.starts[line - 1];
    if (line === this.count) return this.text.slice(start);
    const next = this.starts[line];
    return this.text.slice(start, this.text.startsWith("\r\n", next - 2) && next - 2 >= start ? next - 2 : next - 1);
  }
}
