// Spans as the protocol's ranges and locations.
import type { Location, Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { memo } from "../text/memo";
import { BUILT_IN_FILE, type Span, type Stretch } from "../text/span";
import { uriOfFile } from "./paths";
import type { OpenDocument, Session } from "./session";

export function rangeOf(content: TextDocument, { start, end }: Stretch): Range {
  return { start: content.positionAt(start), end: content.positionAt(end) };
}

export function stretchOf({ content }: OpenDocument, { start, end }: Range): Stretch {
  return { start: content.offsetAt(start), end: content.offsetAt(end) };
}

/** Finds spans in any file, open or not. Make one for each answer: it keeps the texts that it has read. */
export class Places {
  private readonly files = new Map<string, TextDocument | undefined>();

  constructor(private readonly session: Session) {}

  /** Nothing for code that Olver itself supplies. */
  file(path: string): TextDocument | undefined {
    return memo(this.files, path, () => {
      const open = this.session.all.find((document) => document.path === path);
      if (open) return open.content;
      const text = path === BUILT_IN_FILE ? undefined : this.session.foreground.text(path);
      return text === undefined ? undefined : TextDocument.create(uriOfFile(path), "typescript", 0, text);
    });
  }

  locate(span: Span): Location | undefined {
    const file = this.file(span.file);
    return file && { uri: file.uri, range: rangeOf(file, span) };
  }

  textOf({ file, start, end }: Span): string | undefined {
    return this.file(file)?.getText().slice(start, end);
  }
}
