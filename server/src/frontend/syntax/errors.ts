// Syntax errors. Each breaks one part of the file: the function that it is in, or else its top-level statement.
import { ts } from "ts-morph";
import type { Span } from "../../text/span";
import { MAX_SYNTAX_ERRORS } from "../base/tuning";
import { locate } from "./locate";
import { isFunction } from "./nodes";
import type { Parsed } from "./parse";

export interface ParseProblem {
  span: Span;
  message: string;
}

export function syntaxErrors(path: string, file: ts.SourceFile): ParseProblem[] {
  // The public way to these is through a whole `ts.Program`.
  const { parseDiagnostics } = file as ts.SourceFile & { parseDiagnostics: ts.DiagnosticWithLocation[] };
  return parseDiagnostics.map(({ start, length, messageText }) => ({
    span: { file: path, start, end: Math.min(start + length, file.text.length) },
    message: ts.flattenDiagnosticMessageText(messageText, " "),
  }));
}

/** `unfinished` are the nodes that the parser had to finish by itself, such as a block with no `}`. */
export function brokenParts(file: ts.SourceFile, errors: ParseProblem[], unfinished: ts.Node[]): Set<ts.Node> {
  if (errors.length === 0) return new Set();
  const places = errors.map(({ span: { start } }) => locate(file, start).parent);
  const parts = [...places, ...unfinished].map(partAround);
  return new Set(parts.some((part) => !isFunction(part)) ? [...parts, file] : parts);
}

export function isBroken({ broken }: Parsed, node: ts.Node): boolean {
  return broken.size > 0 && broken.has(partAround(node));
}

/** The first error of each broken part: the rest mostly follow from it. */
export function leadingErrors({ parsed: { file, errors } }: { parsed: Parsed }): ParseProblem[] {
  const parts = new Set<ts.Node>();
  return errors.filter(({ span }) => {
    const part = partAround(locate(file, span.start).parent);
    return parts.size < MAX_SYNTAX_ERRORS && !parts.has(part) && parts.add(part);
  });
}

function partAround(node: ts.Node): ts.Node {
  return ts.findAncestor(node, (outer) => isFunction(outer) || !outer.parent || ts.isSourceFile(outer.parent))!;
}
