// Types that are named: aliases, interfaces, classes, enums, type parameters and TypeScript's own.
import { ts } from "ts-morph";
import type { Shape } from "../../ir/shape";
import { memo, once } from "../../text/memo";
import { MAX_TYPE_EXPANSION } from "../base/tuning";
import { type Entity, entityNamed, memberOf } from "../modules/entities";
import { asClass } from "../modules/hierarchy";
import { TYPED_ARRAY } from "../scopes/globals";
import { initialiserOf } from "../scopes/initialisers";
import type { Variable } from "../scopes/scopes";
import { nameOf, unwrap } from "../syntax/nodes";
import { isJavaScript } from "../syntax/parse";
import * as algebra from "./algebra";
import { BOOLEAN, FUNCTION, NO_SUCH_FIELD, NUMBER, TEXT, UNDECLARED } from "./algebra";
import { shapeOfInstance } from "./instances";
import { afresh, asWritten, shapeOfMembers, shapeOfType, type TypeScope } from "./types";

const NOT_DATA =
  /^(?:(?:Weak|Readonly)?(?:Map|Set)|Date|RegExp|Promise|Error|Symbol|DataView|\w*ArrayBuffer|Buffer|Big\w+Array|\w*(?:Iterable|Iterator|Generator))$/;
const BOXED = new Map([
  ["Number", NUMBER],
  ["Boolean", BOOLEAN],
  ["String", TEXT],
  ["BigInt", TEXT],
  ["Function", FUNCTION],
  ["function", FUNCTION],
  ["Object", UNDECLARED],
]);

export function shapeOfReference(scope: TypeScope, type: ts.NodeWithTypeArguments): Shape {
  const name = (type as ts.TypeReferenceNode).typeName ?? (type as ts.ExpressionWithTypeArguments).expression;
  const text = name && ts.isIdentifier(name) ? name.text : "";
  const given = scope.given?.get(text);
  if (given) return given();
  const parameter = typeParameterNamed(type, text);
  if (parameter)
    return expand(scope, parameter, (inner) => shapeOfType(inner, ts.getEffectiveConstraintOfTypeParameter(parameter)));
  const args = (type.typeArguments ?? []).map((argument) => once(() => shapeOfType(scope, argument)));
  const entity = entityOfType(scope, type);
  if (entity?.variable) {
    const read = (): Shape | undefined => shapeOfEntity({ ...scope, module: entity.module }, entity, args);
    // One shape for one type, or a union of recursive types would multiply at each level.
    return (
      (args.length > 0 ? read() : memo(entity.module.derive(knownShapes), entity.variable, read)) ?? asWritten(type)
    );
  }
  const builtIn = shapeOfBuiltIn(scope, text, type, args);
  if (builtIn) return builtIn;
  // JSDoc often names types that are declared nowhere, and then the value's use must tell.
  return isJavaScript(scope.module.path) && !NOT_DATA.test(text) ? UNDECLARED : asWritten(type);
}

function knownShapes(): Map<Variable, Shape | undefined> {
  return new Map();
}

export function entityOfType({ module }: TypeScope, type: ts.Node): Entity | undefined {
  if (ts.isTypeReferenceNode(type)) return entityNamed(module, type.typeName, "type");
  if (ts.isExpressionWithTypeArguments(type)) return entityNamed(module, type.expression, "type");
  if (!ts.isImportTypeNode(type) || type.isTypeOf || !type.qualifier || !ts.isLiteralTypeNode(type.argument))
    return undefined;
  const source = module.import(nameOf(type.argument.literal) ?? "");
  const names = type.qualifier.getText().split(".");
  return names.reduce<Entity | undefined>(
    (holder, name, index) => holder && memberOf(holder, name, index === names.length - 1 ? "type" : "value"),
    source && { module: source },
  );
}

function typeParametersOf(node: ts.Node): readonly ts.TypeParameterDeclaration[] {
  const declares =
    ts.isFunctionLike(node) ||
    ts.isClassLike(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isJSDocTypedefTag(node);
  return declares ? ts.getEffectiveTypeParameterDeclarations(node as ts.DeclarationWithTypeParameters) : [];
}

function typeParameterNamed(from: ts.Node, name: string): ts.TypeParameterDeclaration | undefined {
  for (let node = from.parent; node; node = node.parent) {
    const found = typeParametersOf(node).find((parameter) => parameter.name.text === name);
    if (found) return found;
  }
  return undefined;
}

function expand(scope: TypeScope, declaration: ts.Node, read: (scope: TypeScope) => Shape): Shape {
  const { expanding = [] } = scope;
  if (expanding.includes(declaration) || expanding.length >= MAX_TYPE_EXPANSION) {
    return { kind: "other", name: "a type that is nested too deeply" };
  }
  return read({ ...scope, expanding: [...expanding, declaration] });
}

function shapeOfEntity(outer: TypeScope, { module, variable }: Entity, args: (() => Shape)[]): Shape | undefined {
  const within = (declaration: ts.Node, read: (scope: TypeScope) => Shape): Shape => {
    const given = new Map<string, () => Shape>();
    typeParametersOf(declaration).forEach((parameter, index) => {
      const fallback =
        parameter.default &&
        (() => expand(outer, parameter, (scope) => shapeOfType({ ...scope, given: undefined }, parameter.default)));
      const argument = args.at(index) ?? fallback;
      if (argument) given.set(parameter.name.text, argument);
    });
    return expand({ ...outer, given }, declaration, read);
  };
  const shapes = variable!.declarations.flatMap((node): Shape[] => {
    if (ts.isTypeAliasDeclaration(node)) return [within(node, (scope) => shapeOfType(scope, node.type))];
    if (ts.isJSDocTypedefTag(node)) return [within(node, (scope) => shapeOfType(scope, node.typeExpression))];
    if (ts.isJSDocCallbackTag(node)) return [FUNCTION];
    if (ts.isEnumDeclaration(node)) return [algebra.union(node.members.map(shapeOfEnumMember), node.name.text)];
    if (ts.isEnumMember(node)) return [shapeOfEnumMember(node)];
    return ts.isInterfaceDeclaration(node) ? [within(node, (scope) => shapeOfInterface(scope, node))] : [];
  });
  const value = variable!.declarations.find(ts.isClassLike) ?? initialiserOf(variable!);
  const made = value && asClass({ module, node: unwrap(value) });
  if (made) shapes.unshift(within(made.node, (scope) => shapeOfInstance(scope, made.node)));
  if (shapes.length > 0) return algebra.intersection(shapes);
  return isJavaScript(module.path) ? UNDECLARED : undefined;
}

function shapeOfEnumMember({ initializer }: ts.EnumMember): Shape {
  return initializer && ts.isStringLiteralLike(initializer) ? TEXT : NUMBER;
}

function shapeOfInterface(
  scope: TypeScope,
  { members, heritageClauses = [] as never }: ts.InterfaceDeclaration,
): Shape {
  const parents = heritageClauses.flatMap(({ types }) => types.map((type) => shapeOfType(scope, type)));
  return algebra.intersection([shapeOfMembers(scope, members), ...parents]);
}

function shapeOfBuiltIn(
  scope: TypeScope,
  name: string,
  type: ts.NodeWithTypeArguments,
  args: (() => Shape)[],
): Shape | undefined {
  const [first = () => UNDECLARED] = args;
  if (TYPED_ARRAY.test(name)) return algebra.typedArray(name);
  switch (name) {
    case "Array":
    case "ReadonlyArray":
    case "ArrayLike":
      return algebra.arrayOf(() => shapeOfType(afresh(scope), type.typeArguments?.[0]));
    case "Readonly":
    case "NoInfer":
      return first();
    case "NonNullable":
      return algebra.definite(first());
    case "Partial":
      return mapFields(first(), algebra.optional);
    case "Required":
      return mapFields(first(), algebra.definite);
    case "Pick":
    case "Omit": {
      const keys = keysOf(type.typeArguments?.[1]);
      const keeps = (field: string): boolean => keys!.includes(field) === (name === "Pick");
      return keys && mapFields(first(), (shape) => shape, keeps);
    }
    case "Record": {
      const keys = keysOf(type.typeArguments?.[0]);
      const value = once(() => shapeOfType(afresh(scope), type.typeArguments?.[1]));
      return algebra.objectOf(
        (field) => (!keys || keys.includes(field) ? algebra.optional(value(), !keys) : NO_SUCH_FIELD),
        () => keys ?? [],
      );
    }
    default:
      return BOXED.get(name);
  }
}

function keysOf(type: ts.TypeNode | undefined): string[] | undefined {
  const members = type && ts.isUnionTypeNode(type) ? type.types : [type];
  const keys = members.flatMap((member) =>
    member && ts.isLiteralTypeNode(member) ? (nameOf(member.literal) ?? []) : [],
  );
  return keys.length === members.length ? keys : undefined;
}

function mapFields(shape: Shape, change: (field: Shape) => Shape, keeps = (_: string): boolean => true): Shape {
  if (shape.kind !== "object") return shape;
  const field = (name: string): Shape =>
    keeps(name) && shape.field(name) !== NO_SUCH_FIELD ? change(shape.field(name)) : NO_SUCH_FIELD;
  return algebra.objectOf(field, () => shape.fieldNames().filter(keeps));
}
