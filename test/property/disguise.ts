// Other ways to write the same program, whose results must obey the same runs.
import ts from "typescript";
import type { FileAnalysis } from "../../server/src/service/analysis";
import { Workspace } from "../../server/src/service/workspace";
import { memoryHost } from "../support/memory-host";

export type Depth = "quick" | "full";
export type Disguise = "untyped" | "imported" | "curried" | "onTypes";

const PATH = "/program.ts";
const HEADER = /((?:^\/\/ @.*\n)*)^export (async )?function f\(/m;

/** Only typed arrays and named types stay: nothing in the code shows that the former round. */
function untyped(text: string): Record<string, string> {
  const blank = (type: string) => " ".repeat(type.length);
  const strip = (line: string) => line.replace(/: (\{[^}]*\}|\[[^\]]*\]|number|boolean)(\[\])*/g, blank);
  return { [PATH]: text.replace(/^export (async )?function f\(.*$/m, strip) };
}

function namesDeclaredBy(node: ts.Node): string[] {
  if (ts.isIdentifier(node)) return [node.text];
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(namesDeclaredBy);
  if (ts.isObjectBindingPattern(node)) return node.elements.flatMap(namesDeclaredBy);
  const { name } = node as ts.NamedDeclaration;
  return name ? namesDeclaredBy(name) : [];
}

/** The declarations above `f` move to a module of their own, behind a re-export. */
function imported(text: string): Record<string, string> {
  const start = Math.max(text.search(HEADER), 0);
  const [above, below] = [text.slice(0, start), text.slice(start)];
  const declared = ts.createSourceFile(PATH, above, ts.ScriptTarget.Latest).statements.flatMap(namesDeclaredBy);
  const names = [...new Set(declared)].filter((name) => new RegExp(`\\b${name}\\b`).test(below));
  const line = `import { ${names} } from "./index.js";`;
  // A variable cannot be assigned through an import.
  const isAssigned = names.some((name) => new RegExp(`\\b${name} [-+*/]?= `).test(below));
  if (isAssigned || /^import /m.test(above) || line.length >= start) return { [PATH]: text };
  return {
    [PATH]: `${line.padEnd(start - 1)}\n${below}`,
    "/index.ts": 'export * from "./library";',
    "/library.ts": `${above}\nexport { ${names} };`,
  };
}

/** `f` becomes a closure, whose maker takes the input `a` with all that is said of it alone. */
function curried(text: string): Record<string, string> {
  const [header, comments, keyword = ""] = HEADER.exec(text) ?? [];
  const [above, below = ""] = text.split(`${header}a: number, `);
  if (!below || comments.includes("@model")) return { [PATH]: text };
  const lines = comments.split(/(?<=\n)/);
  const isOfMaker = (line: string) => /\ba\b/.test(line) && !/\b[bc]\b/.test(line);
  const [outer, inner] = [lines.filter(isOfMaker), lines.filter((line) => !isOfMaker(line))];
  const closure = `${inner.join("")}${keyword}function f(${below}`;
  return { [PATH]: `${above}${outer.join("")}export function make(a: number) {\n${closure}return f;\n}\n` };
}

/** What is said of the decimal input `a` alone moves to a type, in a module of its own. */
function onTypes(text: string): Record<string, string> {
  const own = /^\/\/ @(decimal a\b|pre a in).*\n/gm;
  if (!text.includes("@decimal a")) return { [PATH]: text };
  const lines = text.match(own)!.join("").replace(/\ba\b/g, "value");
  return {
    [PATH]: text.replace(own, "").replace("a: number", 'a: import("./types").Amount'),
    "/types.ts": `${lines}export type Amount = number;\n`,
  };
}

export function analyseAs(disguise: Disguise | undefined, text: string, depth: Depth): FileAnalysis {
  const files = disguise ? { untyped, imported, curried, onTypes }[disguise](text) : { [PATH]: text };
  return new Workspace(memoryHost(files)).analyse(PATH, { depth });
}
