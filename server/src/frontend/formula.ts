// The arithmetic at a place in the text, as plain data for an editor to rewrite.
import { ts } from "ts-morph";
import type { Span } from "../text/span";
import { MAX_FORMULA_DEPTH } from "./base/tuning";
import type { SourceModule } from "./modules/source-module";
import { globalPath } from "./scopes/globals";
import { locate } from "./syntax/locate";
import { Kind } from "./syntax/nodes";
import { isArithmetic } from "./syntax/operators";

export interface SyntaxNode {
  kind: "binary" | "unary" | "call" | "parenthesized" | "number" | "other";
  span: Span;
  /** The operator, the numeral, or a callee that is built in: `Math.sqrt`. */
  text?: string;
  /** Operands or arguments. */
  children: SyntaxNode[];
}

/** The whole formula around `offset`. */
export function arithmeticAt(module: SourceModule, offset: number): SyntaxNode | undefined {
  const { parent, next } = locate(module.file, offset);
  let innermost = next?.getStart(module.file) === offset ? next : parent;
  for (let first; (first = ts.forEachChild(innermost, (child) => child)) && first.getStart(module.file) === offset;)
    innermost = first;
  const inner = ts.findAncestor(innermost, (node) =>
    ts.isStatement(node) || ts.isFunctionLike(node) ? "quit" : partsOf(node) !== undefined,
  );
  const root = inner && ts.findAncestor(inner, (node) => !partsOf(node.parent)?.includes(node));
  return root && describe(module, root, 0);
}

function partsOf(node: ts.Node): readonly ts.Node[] | undefined {
  if (isArithmetic(node)) return [node.left, node.right];
  if (ts.isPrefixUnaryExpression(node) && [Kind.MinusToken, Kind.PlusToken].includes(node.operator))
    return [node.operand];
  if (ts.isParenthesizedExpression(node)) return [node.expression];
  return ts.isCallExpression(node) ? node.arguments : undefined;
}

function describe(module: SourceModule, node: ts.Node, depth: number): SyntaxNode {
  const span = module.span(node);
  if (ts.isNumericLiteral(node))
    return { kind: "number", span, text: module.text(span).replaceAll("_", ""), children: [] };
  const children =
    depth < MAX_FORMULA_DEPTH ? partsOf(node)?.map((part) => describe(module, part, depth + 1)) : undefined;
  if (!children) return { kind: "other", span, children: [] };
  if (ts.isCallExpression(node))
    return { kind: "call", span, text: globalPath(module.scopes, node.expression), children };
  if (ts.isPrefixUnaryExpression(node)) return { kind: "unary", span, text: ts.tokenToString(node.operator), children };
  if (!isArithmetic(node)) return { kind: "parenthesized", span, children };
  return { kind: "binary", span, text: ts.tokenToString(node.operatorToken.kind), children };
}
