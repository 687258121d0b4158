// What a written type says of a value, from syntax alone.
import { ts } from "ts-morph";
import type { Shape } from "../../ir/shape";
import { once } from "../../text/memo";
import { MAX_TYPE_NAME } from "../base/tuning";
import type { SourceModule } from "../modules/source-module";
import { Kind, nameOf } from "../syntax/nodes";
import * as algebra from "./algebra";
import { BOOLEAN, FUNCTION, NO_SUCH_FIELD, NOTHING, NUMBER, TEXT, UNDECLARED } from "./algebra";
import { shapeOfInstance } from "./instances";
import { shapeOfReference } from "./references";

/** Where a type is read. */
export interface TypeScope {
  module: SourceModule;
  /** What the type parameters in sight stand for. */
  given?: ReadonlyMap<string, () => Shape>;
  /** The declarations that are being expanded, so that one which names itself ends. */
  expanding?: readonly ts.Node[];
}

const KEYWORDS = new Map<ts.SyntaxKind, Shape>([
  [Kind.NumberKeyword, NUMBER],
  [Kind.NumericLiteral, NUMBER],
  [Kind.BooleanKeyword, BOOLEAN],
  [Kind.TrueKeyword, BOOLEAN],
  [Kind.FalseKeyword, BOOLEAN],
  [Kind.TypePredicate, BOOLEAN],
  [Kind.StringKeyword, TEXT],
  [Kind.StringLiteral, TEXT],
  [Kind.NoSubstitutionTemplateLiteral, TEXT],
  [Kind.TemplateLiteralType, TEXT],
  [Kind.BigIntKeyword, TEXT],
  [Kind.BigIntLiteral, TEXT],
  [Kind.SymbolKeyword, TEXT],
  [Kind.AnyKeyword, UNDECLARED],
  [Kind.UnknownKeyword, UNDECLARED],
  [Kind.ObjectKeyword, UNDECLARED],
  [Kind.JSDocAllType, UNDECLARED],
  [Kind.JSDocUnknownType, UNDECLARED],
  [Kind.VoidKeyword, NOTHING],
  [Kind.UndefinedKeyword, NOTHING],
  [Kind.NullKeyword, NOTHING],
  [Kind.NeverKeyword, NOTHING],
  [Kind.FunctionType, FUNCTION],
  [Kind.ConstructorType, FUNCTION],
  [Kind.JSDocFunctionType, FUNCTION],
]);

export function shapeOfType(scope: TypeScope, type: ts.Node | undefined): Shape {
  if (!type) return UNDECLARED;
  const known = KEYWORDS.get(type.kind);
  if (known) return known;
  const inner = (type as ts.ParenthesizedTypeNode).type;
  switch (type.kind) {
    case Kind.LiteralType:
      return shapeOfType(scope, (type as ts.LiteralTypeNode).literal);
    case Kind.PrefixUnaryExpression:
      return shapeOfType(scope, (type as ts.PrefixUnaryExpression).operand);
    case Kind.ParenthesizedType:
    case Kind.JSDocTypeExpression:
    case Kind.JSDocNonNullableType:
    case Kind.NamedTupleMember:
      return shapeOfType(scope, inner);
    case Kind.OptionalType:
    case Kind.JSDocOptionalType:
    case Kind.JSDocNullableType:
      return algebra.optional(shapeOfType(scope, inner));
    case Kind.TypeOperator:
      return (type as ts.TypeOperatorNode).operator === Kind.ReadonlyKeyword
        ? shapeOfType(scope, inner)
        : asWritten(type);
    case Kind.JSDocVariadicType:
      return algebra.arrayOf(() => shapeOfType(afresh(scope), inner));
    case Kind.ArrayType:
      return algebra.arrayOf(() => shapeOfType(afresh(scope), (type as ts.ArrayTypeNode).elementType));
    case Kind.TupleType:
      return shapeOfTuple(afresh(scope), type as ts.TupleTypeNode);
    case Kind.UnionType:
      return algebra.union(
        (type as ts.UnionTypeNode).types.map((member) => shapeOfType(scope, member)),
        written(type),
      );
    case Kind.IntersectionType:
      return algebra.intersection((type as ts.IntersectionTypeNode).types.map((member) => shapeOfType(scope, member)));
    case Kind.TypeLiteral:
      return shapeOfMembers(scope, (type as ts.TypeLiteralNode).members);
    case Kind.JSDocTypeLiteral:
      return shapeOfTags(afresh(scope), type as ts.JSDocTypeLiteral);
    case Kind.IndexedAccessType:
      return shapeOfIndexed(scope, type as ts.IndexedAccessTypeNode);
    case Kind.TypeReference:
    case Kind.ExpressionWithTypeArguments:
    case Kind.ImportType:
      return shapeOfReference(scope, type as ts.NodeWithTypeArguments);
    case Kind.ThisType: {
      const home = ts.findAncestor(type, ts.isClassLike);
      return home ? shapeOfInstance(scope, home) : UNDECLARED;
    }
    default:
      return asWritten(type);
  }
}

/** Forgets what is being expanded: a part that is read only on demand may name the type that holds it. */
export function afresh({ module, given }: TypeScope): TypeScope {
  return { module, given };
}

function written(type: ts.Node): string {
  const text = type.getText().replace(/\s+/g, " ");
  return text.length > MAX_TYPE_NAME ? `${text.slice(0, MAX_TYPE_NAME)}…` : text;
}

export function asWritten(type: ts.Node): Shape {
  return { kind: "other", name: written(type) };
}

function shapeOfTuple(scope: TypeScope, tuple: ts.TupleTypeNode): Shape {
  const isRest = (item: ts.Node): boolean =>
    ts.isRestTypeNode(item) || (ts.isNamedTupleMember(item) && !!item.dotDotDotToken);
  const mayLack = (item: ts.Node): boolean =>
    ts.isOptionalTypeNode(item) || (ts.isNamedTupleMember(item) && !!item.questionToken);
  const items = once(() =>
    tuple.elements.map((item) => {
      if (!isRest(item) && !mayLack(item)) return shapeOfType(scope, item);
      const shape = shapeOfType(scope, (item as ts.RestTypeNode).type);
      // A named rest could be this very tuple.
      return !isRest(item) ? shape : shape.kind === "array" && isDirect(item) ? shape.element() : asWritten(item);
    }),
  );
  const fixed = !tuple.elements.some((item) => isRest(item) || mayLack(item));
  return {
    kind: "array",
    element: once(() => algebra.union(items(), written(tuple))),
    items: fixed ? items : undefined,
  };
}

function isDirect(rest: ts.Node): boolean {
  return ts.isArrayTypeNode((rest as ts.RestTypeNode).type);
}

export function shapeOfMembers(outer: TypeScope, members: readonly ts.TypeElement[]): Shape {
  const scope = afresh(outer);
  const index = members.find(ts.isIndexSignatureDeclaration);
  if (members.some(ts.isCallSignatureDeclaration)) return FUNCTION;
  const numbered = index?.parameters[0]?.type?.kind === Kind.NumberKeyword;
  if (numbered && members.some(({ name }) => nameOf(name) === "length"))
    return algebra.arrayOf(() => shapeOfType(scope, index.type));
  const field = (name: string): Shape => {
    const member = members.find((candidate) => nameOf(candidate.name) === name);
    if (!member) return index ? algebra.optional(shapeOfType(scope, index.type)) : NO_SUCH_FIELD;
    if (ts.isPropertySignature(member))
      return algebra.optional(shapeOfType(scope, member.type), !!member.questionToken);
    return ts.isMethodSignature(member) ? FUNCTION : { kind: "other", name: "a getter" };
  };
  return algebra.objectOf(field, () =>
    members.filter(ts.isPropertySignature).flatMap(({ name }) => nameOf(name) ?? []),
  );
}

/** JSDoc's `@property` and `@param p.x`, which seldom list every field. */
function shapeOfTags(scope: TypeScope, { jsDocPropertyTags: tags = [], isArrayType }: ts.JSDocTypeLiteral): Shape {
  const nameOfTag = ({ name }: ts.JSDocPropertyLikeTag): string => (ts.isIdentifier(name) ? name : name.right).text;
  const field = (name: string): Shape => {
    const tag = tags.find((candidate) => nameOfTag(candidate) === name);
    return tag ? algebra.optional(shapeOfType(scope, tag.typeExpression), tag.isBracketed) : UNDECLARED;
  };
  const object = algebra.objectOf(field, () => tags.map(nameOfTag));
  return isArrayType ? algebra.arrayOf(() => object) : object;
}

function shapeOfIndexed(scope: TypeScope, type: ts.IndexedAccessTypeNode): Shape {
  const { objectType, indexType } = type;
  const key = ts.isLiteralTypeNode(indexType) ? nameOf(indexType.literal) : undefined;
  if ((key === undefined && indexType.kind !== Kind.NumberKeyword) || indexing.has(type)) return asWritten(type);
  indexing.add(type);
  try {
    return algebra.partOf(shapeOfType(scope, objectType), key);
  } finally {
    indexing.delete(type);
  }
}

/** `interface A { x: A["x"] }` asks for the field that is being worked out. */
const indexing = new Set<ts.Node>();
