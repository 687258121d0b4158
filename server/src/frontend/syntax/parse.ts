// Text to syntax tree, within the limits, with its comments and syntax errors.
import { ts } from "ts-morph";
import { editBetween } from "../../text/edits";
import type { Span } from "../../text/span";
import { MAX_FILE_LENGTH, MAX_NESTING } from "../base/tuning";
import { brokenParts, type ParseProblem, syntaxErrors } from "./errors";
import { isFunction, Kind, walk } from "./nodes";
import { isArithmetic, visitChain } from "./operators";

export interface Parsed {
  file: ts.SourceFile;
  comments: Span[];
  errors: ParseProblem[];
  /** The functions and top-level statements that hold an error; with any such statement, the file too. */
  broken: Set<ts.Node>;
}

export interface PastLimit {
  limit: ParseProblem;
}

/** The tree of an `earlier` version lends its nodes to the new one, and is of no use afterwards. */
export function parse(path: string, text: string, earlier?: ts.SourceFile): Parsed | PastLimit {
  const pastLimit = (start: number, message: string): PastLimit => ({
    limit: { span: { file: path, start, end: Math.min(start + 1, text.length) }, message },
  });
  if (text.length > MAX_FILE_LENGTH) {
    const most = MAX_FILE_LENGTH.toLocaleString("en");
    return pastLimit(0, `This file is longer than ${most} characters, so it was not analysed. Split it up.`);
  }
  const tooDeep = `Code nests more than ${MAX_NESTING} levels deep, so this file was not analysed. Move inner parts out.`;
  const file = parseWithinStack(path, text, earlier);
  if (!file) return pastLimit(0, tooDeep);
  const { literals, unfinished, deepest } = survey(file, earlier && isJavaScript(path) ? forgetTags : undefined);
  if (deepest) return pastLimit(deepest.getStart(file), tooDeep);
  const errors = syntaxErrors(path, file);
  return { file, comments: findComments(path, text, literals), errors, broken: brokenParts(file, errors, unfinished) };
}

export function isJavaScript(path: string): boolean {
  return /\.[cm]?jsx?$/i.test(path);
}

function parseWithinStack(path: string, text: string, earlier: ts.SourceFile | undefined): ts.SourceFile | undefined {
  // TypeScript takes types from JSDoc in JavaScript only.
  const jsDocParsingMode = isJavaScript(path) ? ts.JSDocParsingMode.ParseAll : ts.JSDocParsingMode.ParseNone;
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode };
  const kind = isJavaScript(path) ? ts.ScriptKind.JSX : /\.tsx$/i.test(path) ? ts.ScriptKind.TSX : ts.ScriptKind.TS;
  try {
    const updated = earlier && ts.updateSourceFile(earlier, text, changeBetween(earlier.text, text));
    // The parser misses an `import.meta` in a node that it reuses, and that may be all that makes the file a module.
    if (updated && (ts.isExternalModule(updated) || !ts.isExternalModule(earlier))) {
      withOldSymbols.add(updated);
      return updated;
    }
    return ts.createSourceFile(path, text, options, true, kind);
  } catch (error) {
    // The parser is shared, and clears its state only when it reaches the end of a file.
    ts.createSourceFile(path, "", options, false, kind);
    if (earlier) return parseWithinStack(path, text, undefined);
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function changeBetween(before: string, after: string): ts.TextChangeRange {
  const { start, end, text } = editBetween(before, after);
  return { span: { start, length: end - start }, newLength: text.length };
}

/** The compiler notes on a node the JSDoc tags that it has from the code around it, which an edit may have replaced. */
function forgetTags({ jsDoc }: ts.Node & { jsDoc?: { jsDocCache?: unknown } }): void {
  if (jsDoc) jsDoc.jsDocCache = undefined;
}

const withOldSymbols = new WeakSet<ts.SourceFile>();

/** Call it before a checker reads the tree. Where `C.k = …` has ceased to declare anything, it would keep its old symbol. */
export function forgetSymbols(file: ts.SourceFile): void {
  if (!withOldSymbols.delete(file)) return;
  walk(file, (node: ts.Node & { symbol?: ts.Symbol }) => {
    node.symbol &&= undefined;
  });
}

interface Survey {
  /** Start, end, start, end… of the strings, templates, patterns and JSX text, within which `//` begins no comment. */
  literals: number[];
  unfinished: ts.Node[];
  deepest?: ts.Node;
}

/** What was found in each function at its depth, with `literals` counted from its start. An edit leaves most their nodes. */
const surveyed = new WeakMap<ts.Node, { depth: number; literals: number[] }>();

/** `onNode` is given every node but those inside the functions that an edit has left alone. */
function survey(file: ts.SourceFile, onNode?: (node: ts.Node) => void): Survey {
  const found: Survey = { literals: [], unfinished: [] };
  const { StringLiteral, LastTemplateToken, LastToken, EndOfFileToken, JsxText } = Kind;
  const { forEachChild } = ts;
  const { ThisNodeHasError } = ts.NodeFlags;
  let depth = 0;
  let isInFunction = false;
  const visitFunction = (node: ts.Node): void => {
    const { literals, unfinished } = found;
    const known = surveyed.get(node);
    if (known?.depth === depth) {
      for (const offset of known.literals) literals.push(node.pos + offset);
      return;
    }
    const [first, mistakes] = [literals.length, unfinished.length];
    isInFunction = true;
    forEachChild(node, visit);
    isInFunction = false;
    if (unfinished.length === mistakes && !found.deepest)
      surveyed.set(node, { depth, literals: literals.slice(first).map((offset) => offset - node.pos) });
  };
  const visit = (node: ts.Node): void => {
    if (found.deepest) return;
    onNode?.(node);
    const { kind, flags } = node;
    if (flags & ThisNodeHasError && (kind > LastToken || node.pos === node.end) && kind !== EndOfFileToken)
      found.unfinished.push(node);
    if (kind >= StringLiteral && kind <= LastTemplateToken)
      found.literals.push(kind === JsxText ? node.pos : node.getStart(file), node.end);
    if (kind <= LastToken) return;
    if (++depth > MAX_NESTING) found.deepest = node;
    else if (isArithmetic(node)) visitChain(node, visit);
    else if (!isInFunction && isFunction(node)) visitFunction(node);
    else forEachChild(node, visit);
    depth--;
  };
  forEachChild(file, visit);
  return found;
}

function findComments(file: string, text: string, literals: number[]): Span[] {
  const comments: Span[] = [];
  const opener = /\/[/*]/g;
  const lineEnd = /[\r\n\u2028\u2029]|$/g;
  opener.lastIndex = ts.getShebang(text)?.length ?? 0;
  let next = 0;
  for (let match; (match = opener.exec(text));) {
    const start = match.index;
    while (next < literals.length && literals[next + 1] <= start) next += 2;
    if (next < literals.length && literals[next] <= start) {
      opener.lastIndex = literals[next + 1];
      continue;
    }
    lineEnd.lastIndex = start;
    const close = match[0] === "//" ? lineEnd.exec(text)!.index : text.indexOf("*/", start + 2);
    const end = close < 0 ? text.length : close + (match[0] === "//" ? 0 : 2);
    comments.push({ file, start, end });
    opener.lastIndex = end;
  }
  return comments;
}
