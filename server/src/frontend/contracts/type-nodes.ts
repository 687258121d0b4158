// Types as they are written, and the declarations that they lead to.
import { ts } from "ts-morph";
import { TYPE_WALK } from "../base/tuning";
import { isBuiltIn } from "../shapes/program";
import { isFunction, Kind, rootDeclaration, walk } from "../syntax/nodes";

const HOLD_NO_NUMBER = [Kind.UndefinedKeyword, Kind.StringKeyword, Kind.BooleanKeyword, Kind.FunctionType];
const TRANSPARENT = [
  ...[Kind.ParenthesizedType, Kind.NamedTupleMember, Kind.OptionalType],
  ...[Kind.JSDocTypeExpression, Kind.JSDocOptionalType, Kind.JSDocNullableType, Kind.JSDocNonNullableType],
];
const { NumberLike, BigIntLike, StringLike, BooleanLike, Null, Undefined } = ts.TypeFlags;
const PRIMITIVE = NumberLike | BigIntLike | StringLike | BooleanLike | Null | Undefined;

export function holdsNoNumber(node: ts.Node): boolean {
  return HOLD_NO_NUMBER.includes(node.kind) || (ts.isLiteralTypeNode(node) && !/^[-.\d]/.test(node.getText()));
}

/** Whether it may be more than a number or nested arrays of numbers. */
export function mayHaveFields(checker: ts.TypeChecker, type: ts.Type, depth = 0): boolean {
  const inner = (part: ts.Type | undefined): boolean => !part || mayHaveFields(checker, part, depth + 1);
  if (depth > TYPE_WALK.depth) return true;
  if (type.isUnion()) return type.types.some(inner);
  if (type.isIntersection()) return type.types.every(inner);
  if (checker.isArrayType(type) || checker.isTupleType(type)) return inner(type.getNumberIndexType());
  return !(type.flags & PRIMITIVE);
}

/** It has the values of the type inside it, and perhaps none. */
export function isTransparent(node: ts.Node): node is ts.ParenthesizedTypeNode {
  return TRANSPARENT.includes(node.kind) || (ts.isTypeOperatorNode(node) && node.operator === Kind.ReadonlyKeyword);
}

export function isRest(node: ts.Node): boolean {
  return ts.isRestTypeNode(node) || (ts.isNamedTupleMember(node) && node.dotDotDotToken !== undefined);
}

/** In TypeScript or in JSDoc. */
export function typeNodeOf(declaration: ts.Node): ts.Node | undefined {
  const { type, typeExpression } = declaration as Partial<ts.PropertySignature & ts.JSDocPropertyTag>;
  return (
    type ?? typeExpression ?? (ts.isGetAccessor(declaration) ? ts.getJSDocReturnType : ts.getJSDocType)(declaration)
  );
}

export function parentsOf(declaration: ts.Node): ts.ExpressionWithTypeArguments[] {
  const clauses = (declaration as ts.ClassDeclaration).heritageClauses ?? [];
  return clauses.filter(({ token }) => token === Kind.ExtendsKeyword).flatMap(({ types }) => [...types]);
}

/** What a name refers to, through any imports. */
export function symbolAt(checker: ts.TypeChecker, name: ts.Node): ts.Symbol | undefined {
  const symbol = ts.isShorthandPropertyAssignment(name.parent)
    ? checker.getShorthandAssignmentValueSymbol(name.parent)
    : checker.getSymbolAtLocation(name);
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** Whether the names in `start` lead to such a node, in any number of steps. It says so too where there are too many to tell. */
export function leadsTo(checker: ts.TypeChecker, start: ts.Node, isWanted: (node: ts.Node) => boolean): boolean {
  const pending = new Set([start]);
  let isFound = false;
  for (const each of pending) {
    for (const tag of ts.getJSDocTags(each)) pending.add(tag);
    walk(each, (node) => {
      const { parent } = node;
      // A body matters only where a type is inferred from it.
      if (isFound || (parent && isFunction(parent) && parent.body === node && parent.type)) return false;
      isFound = isWanted(node);
      const symbol = ts.isIdentifier(node) ? symbolAt(checker, node) : undefined;
      for (const declaration of (!isBuiltIn(symbol) && symbol?.declarations) || [])
        if (!ts.isSourceFile(declaration)) pending.add(rootDeclaration(declaration));
      return true;
    });
    if (isFound || pending.size > TYPE_WALK.visits) return true;
  }
  return false;
}
