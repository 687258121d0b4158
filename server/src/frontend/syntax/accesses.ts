// Property accesses, and what the code around an expression does with it.
import { ts } from "ts-morph";
import { finderOf, Kind, literalKey, unwrap, wrapped } from "./nodes";
import { isAssignment, isUpdate } from "./operators";

const { BinaryExpression, ElementAccessExpression, PropertyAccessExpression } = Kind;

export function isAccess(node: ts.Node): node is ts.AccessExpression {
  const { kind } = node;
  return kind === PropertyAccessExpression || kind === ElementAccessExpression;
}

export const accessesIn = finderOf(isAccess);

/** `x` in `p.x` and `p["x"]`. */
export function accessedName(node: ts.AccessExpression): string | undefined {
  return ts.isPropertyAccessExpression(node) ? node.name.text : literalKey(node.argumentExpression);
}

/** `a.b.c` as its root and `["b", "c"]`, with `*` for a computed key. */
export function pathOf(node: ts.Node): { root: ts.Node; names: string[] } {
  const names: string[] = [];
  let root = unwrap(node);
  for (; isAccess(root); root = unwrap(root.expression)) names.unshift(accessedName(root) ?? "*");
  return { root, names };
}

/** The access that has `node` as its object. */
export function accessOn(node: ts.Node): ts.AccessExpression | undefined {
  const outer = wrapped(node);
  return isAccess(outer.parent) && outer.parent.expression === outer ? outer.parent : undefined;
}

export function isCalled(node: ts.Node): boolean {
  const callee = wrapped(node);
  return ts.isCallExpression(callee.parent) && callee.parent.expression === callee;
}

export function isConstructed(node: ts.Node): boolean {
  return ts.isNewExpression(node.parent) && node.parent.expression === node;
}

/** Whether `node` is assigned, incremented or deleted, alone or in a pattern. */
export function isWritten(node: ts.Node): boolean {
  const target = wrapped(node);
  const { parent } = target;
  switch (parent.kind) {
    case BinaryExpression:
      return isAssignment(parent) && parent.left === target;
    case Kind.PrefixUnaryExpression:
    case Kind.PostfixUnaryExpression:
      return isUpdate(parent);
    case Kind.DeleteExpression:
      return true;
    case Kind.ForInStatement:
    case Kind.ForOfStatement:
      return (parent as ts.ForInOrOfStatement).initializer === target;
    case Kind.ArrayLiteralExpression:
      return isWritten(parent);
    case Kind.ShorthandPropertyAssignment:
      return (parent as ts.ShorthandPropertyAssignment).name === target && isWritten(parent.parent);
    case Kind.PropertyAssignment:
    case Kind.SpreadElement:
    case Kind.SpreadAssignment:
      return isWritten(parent.parent);
    default:
      return false;
  }
}
