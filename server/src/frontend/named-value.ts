// The value that a word in the code stands for.
import { ts } from "ts-morph";
import type { Span } from "../text/span";
import type { SourceModule } from "./modules/source-module";
import { globalPath } from "./scopes/globals";
import { shapeOfNode } from "./shapes/declared";
import { accessOn, isCalled } from "./syntax/accesses";
import { locate } from "./syntax/locate";
import { wrapped } from "./syntax/nodes";

export interface NamedValue extends Span {
  /** It is being declared here, not read. */
  isDeclared: boolean;
}

/** The name or numeral at `offset` with what it belongs to: `p.x` for its `x`, and all of `Math.sqrt(x)` for either word. */
export function namedValueAt(module: SourceModule, offset: number): NamedValue | undefined {
  const node = namedNodeAt(module, offset);
  // What a loop goes through is no number, but lowering gives the loop's own counter its place.
  if (!node || isIterated(node)) return undefined;
  const { parent } = node;
  const isDeclaration = ts.isBindingElement(parent) || ts.isVariableDeclaration(parent) || ts.isParameter(parent);
  return { ...module.span(node), isDeclared: isDeclaration && parent.name === node };
}

/** By TypeScript's checker, which is slow to start: ask only where the analysis cannot tell. */
export function namesANumber(module: SourceModule, offset: number): boolean {
  const node = namedNodeAt(module, offset);
  return node !== undefined && shapeOfNode(module, node).kind === "number";
}

function isIterated(node: ts.Node): boolean {
  const { parent } = wrapped(node);
  return (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) && parent.expression === wrapped(node);
}

function namedNodeAt(module: SourceModule, offset: number): ts.Node | undefined {
  const word = wordAt(module.file, offset);
  if (!word || ts.findAncestor(word, (node) => ts.isTypeNode(node) || ts.isImportDeclaration(node))) return undefined;
  const isMember = ts.isPropertyAccessExpression(word.parent) && word.parent.name === word;
  const isMath = !isMember && word.text === "Math" && globalPath(module.scopes, word) === "Math";
  const named = isMember ? word.parent : ((isMath ? accessOn(word) : undefined) ?? word);
  return isCalled(named) ? wrapped(named).parent : named;
}

function wordAt(file: ts.SourceFile, offset: number): ts.MemberName | ts.NumericLiteral | undefined {
  const { parent, next } = locate(file, offset);
  let node = next?.getStart(file) === offset ? next : parent;
  while (!ts.isMemberName(node) && !ts.isNumericLiteral(node)) {
    const first = ts.forEachChild(node, (child) => child);
    if (first?.getStart(file) !== offset) return undefined;
    node = first;
  }
  return node;
}
