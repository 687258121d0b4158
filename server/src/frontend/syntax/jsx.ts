import { ts } from "ts-morph";
import { contains, type FunctionNode, Kind, unwrap } from "./nodes";

/** Whether it is a component: one of its results is JSX. */
export function returnsJsx({ body }: FunctionNode): boolean {
  if (!body || body.getSourceFile().languageVariant !== ts.LanguageVariant.JSX) return false;
  if (!ts.isBlock(body)) return mayBeJsx(body);
  const isReturn = (node: ts.Node): boolean =>
    ts.isReturnStatement(node) && node.expression !== undefined && mayBeJsx(node.expression);
  return contains(body, isReturn, (node) => ts.isExpression(node) || ts.isFunctionLike(node));
}

function mayBeJsx(expression: ts.Node): boolean {
  const node = unwrap(expression);
  if (ts.isConditionalExpression(node)) return mayBeJsx(node.whenTrue) || mayBeJsx(node.whenFalse);
  if (ts.isBinaryExpression(node)) return mayBeJsx(node.right);
  return [Kind.JsxElement, Kind.JsxSelfClosingElement, Kind.JsxFragment].includes(node.kind);
}
