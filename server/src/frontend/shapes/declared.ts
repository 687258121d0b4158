// The shapes of parameters, results, variables and `this`. The checker is asked only what a glance does not tell.
import { ts } from "ts-morph";
import { JSX, type Shape } from "../../ir/shape";
import { memo, once } from "../../text/memo";
import { definitionOf } from "../modules/entities";
import { asClass, type ClassDefinition, holderOf } from "../modules/hierarchy";
import type { SourceModule } from "../modules/source-module";
import type { Variable } from "../scopes/scopes";
import { accessedName, isAccess } from "../syntax/accesses";
import { returnsJsx } from "../syntax/jsx";
import * as syntax from "../syntax/nodes";
import { Kind, type Owner } from "../syntax/nodes";
import { isPlainAssignment } from "../syntax/operators";
import { isJavaScript } from "../syntax/parse";
import * as algebra from "./algebra";
import { UNDECLARED } from "./algebra";
import { type Types, typesFor } from "./checkers";
import { ShapeReader } from "./types";

const KEYWORDS = new Map<ts.SyntaxKind, Shape>([
  [Kind.NumberKeyword, algebra.NUMBER],
  [Kind.BooleanKeyword, algebra.BOOLEAN],
  [Kind.StringKeyword, algebra.STRING],
  [Kind.VoidKeyword, algebra.NOTHING],
  [Kind.AnyKeyword, UNDECLARED],
]);

function atAGlance(type: ts.TypeNode): Shape | undefined {
  if (ts.isTypeOperatorNode(type) && type.operator === Kind.ReadonlyKeyword) return atAGlance(type.type);
  const element = ts.isArrayTypeNode(type) && atAGlance(type.elementType);
  return element ? algebra.arrayOf(() => element) : KEYWORDS.get(type.kind);
}

const READERS = new WeakMap<Types, ShapeReader>();

function readerFor(module: SourceModule, types: Types): ShapeReader {
  return memo(READERS, types, () => new ShapeReader(types, isJavaScript(module.path), module.prelude));
}

/** `about` is the code that its type comes from. */
export function shapeOfNode(module: SourceModule, node: ts.Node, about = node): Shape {
  const types = typesFor(module, about, node);
  return readerFor(module, types).ask((checker) => checker.getTypeAtLocation(types.seen(node)));
}

function shapeOfType(module: SourceModule, type: ts.TypeNode | undefined): Shape {
  const plain = type ? atAGlance(type) : UNDECLARED;
  if (plain) return plain;
  const types = typesFor(module, type!);
  return readerFor(module, types).written(types.seen(type!));
}

function typeOf(module: SourceModule, node: ts.Node): ts.TypeNode | undefined {
  return (node as ts.VariableDeclaration).type ?? (isJavaScript(module.path) ? ts.getJSDocType(node) : undefined);
}

export function shapeOfParameter(module: SourceModule, node: ts.ParameterDeclaration): Shape {
  const shape = shapeAsWritten(module, node);
  if (node.dotDotDotToken)
    return shape.kind === "array" ? shape : algebra.arrayOf(() => (shape.kind === "number" ? shape : UNDECLARED));
  const bracketed = isJavaScript(module.path) && ts.getJSDocParameterTags(node).some(({ isBracketed }) => isBracketed);
  return bracketed || node.questionToken || node.initializer ? algebra.orUndefined(shape) : shape;
}

/** By its own type, by that of its function, or by its default. */
function shapeAsWritten(module: SourceModule, node: ts.ParameterDeclaration): Shape {
  const type = typeOf(module, node);
  if (type) return shapeOfType(module, type);
  const inferred = (about: ts.Node): Shape => shapeOfNode(module, node, about);
  const context = contextOf(module, node.parent);
  if (context) return inferred(context);
  const value = node.initializer && syntax.unwrap(node.initializer);
  if (!value || !ts.isIdentifier(node.name)) return UNDECLARED;
  const isScript = isJavaScript(module.path);
  if (ts.isNumericLiteral(value)) return isScript ? UNDECLARED : algebra.NUMBER;
  return isScript ? algebra.guessed(inferred(value)) : inferred(value);
}

/** What gives a function its type from outside: a typed declaration, `satisfies`, or the call that it is passed to. */
function contextOf(module: SourceModule, fn: ts.Node): ts.Node | undefined {
  const own = isJavaScript(module.path) ? ts.getJSDocType(fn) : undefined;
  if (own) return own;
  let { parent } = fn;
  const passesOn = [Kind.ParenthesizedExpression, Kind.PropertyAssignment, Kind.ObjectLiteralExpression];
  while (passesOn.includes(parent.kind)) parent = parent.parent;
  if (ts.isCallOrNewExpression(parent)) return isJavaScript(module.path) ? undefined : parent;
  return syntax.isFunction(parent) ? parent.type : typeOf(module, parent);
}

/** An input's type in the checker's own terms. */
export interface DeclaredType {
  readonly types: Types;
  readonly type: ts.Type;
  /** As it is written, if it is. */
  readonly node?: ts.TypeNode;
  /** The code that it comes from. */
  readonly source: ts.Node;
}

/** Whether the answer is worth asking the checker for. */
type IsWanted = (module: SourceModule) => boolean;

/** Nothing for a type that a glance tells, as that names no declaration. */
export function declaredTypeOf(
  module: SourceModule,
  parameter: ts.ParameterDeclaration,
  isWanted: IsWanted,
): DeclaredType | undefined {
  const node = typeOf(module, parameter);
  const about =
    node ??
    contextOf(module, parameter.parent) ??
    (ts.isLiteralExpression(parameter.initializer ?? parameter) ? undefined : parameter.initializer);
  if (!about || (node && atAGlance(node)) || !isWanted(module)) return undefined;
  const types = typesFor(module, about, parameter);
  const [{ checker }, source, seen] = [types, types.seen(about), types.seen(parameter)];
  if (node)
    return { types, node: source as ts.TypeNode, source, type: checker.getTypeFromTypeNode(source as ts.TypeNode) };
  const fn = seen.parent;
  const context = ts.isArrowFunction(fn) || ts.isFunctionExpression(fn) ? checker.getContextualType(fn) : undefined;
  const callable = context?.getNonNullableType();
  const [signature, ...overloads] = callable && !callable.isUnionOrIntersection() ? callable.getCallSignatures() : [];
  const position = syntax.parametersOf(fn as syntax.FunctionNode).indexOf(seen);
  const counterpart = signature?.parameters[position]?.valueDeclaration as ts.ParameterDeclaration | undefined;
  const isAlike = overloads.length === 0 && !counterpart?.dotDotDotToken === !parameter.dotDotDotToken;
  return {
    types,
    node: isAlike ? counterpart?.type : undefined,
    source,
    type: checker.getTypeAtLocation(seen),
  };
}

/** For a method that mentions `this`. In a constructor the fields are not there yet. */
export function declaredTypeOfThis(
  module: SourceModule,
  fn: syntax.FunctionNode,
  isWanted: IsWanted,
): DeclaredType | undefined {
  const explicit = fn.parameters.find(({ name }) => syntax.nameOf(name) === "this");
  if (explicit) return declaredTypeOf(module, explicit, isWanted);
  const member = ts.isArrowFunction(fn) ? syntax.thisContainer(fn) : fn;
  const isMethod =
    !ts.isSourceFile(member) &&
    ts.isClassLike(member.parent) &&
    !syntax.isStatic(member) &&
    !ts.isConstructorDeclaration(fn);
  if (!isMethod || !isWanted(module) || !/\b(this|super)\b/.test(fn.getText())) return undefined;
  const types = typesFor(module, member.parent);
  const type = instanceType(module, member.parent as ts.ClassLikeDeclaration, types);
  return type && { types, type, source: types.seen(member.parent) };
}

/** Of an alias, an interface, a type literal or the instances of a class. */
export function shapeOfDeclaration(module: SourceModule, node: ts.Node): Shape {
  if (ts.isClassLike(node)) return shapeOfInstance({ module, node });
  if (ts.isTypeAliasDeclaration(node)) return shapeOfType(module, node.type);
  return shapeOfNode(module, node);
}

export function shapeOfResult(module: SourceModule, node: Owner): Shape {
  if (!syntax.isFunction(node)) return UNDECLARED;
  if (returnsJsx(node)) return JSX;
  return shapeOfType(module, node.type ?? (isJavaScript(module.path) ? ts.getJSDocReturnType(node) : undefined));
}

export function shapeOfThis(module: SourceModule, owner: Owner): Shape {
  if (ts.isClassLike(owner)) return shapeOfInstance({ module, node: owner });
  if (ts.isSourceFile(owner)) return UNDECLARED;
  const node = ts.isArrowFunction(owner) ? syntax.thisContainer(owner) : owner;
  if (ts.isSourceFile(node)) return UNDECLARED;
  const explicit = syntax.isFunction(node)
    ? node.parameters.find(({ name }) => syntax.nameOf(name) === "this")
    : undefined;
  if (explicit) return shapeOfType(module, explicit.type);
  if (ts.isClassLike(node.parent)) {
    return syntax.isStatic(node)
      ? { kind: "other", name: "its own class" }
      : shapeOfInstance({ module, node: node.parent });
  }
  const holder = prototypeHolder(node);
  const home = asClass(holder ? definitionOf(module, holder) : { module, node });
  return home ? shapeOfInstance(home) : UNDECLARED;
}

function instanceType(module: SourceModule, node: ClassDefinition["node"], types: Types): ts.Type | undefined {
  const { checker } = types;
  const { symbol } = checker.getTypeAtLocation(types.seen(holderOf(module, node)?.declarations[0] ?? node));
  return symbol?.flags & ts.SymbolFlags.Class ? checker.getDeclaredTypeOfSymbol(symbol) : undefined;
}

function shapeOfInstance({ module, node }: ClassDefinition): Shape {
  const checked = once(() => {
    const types = typesFor(module, node);
    return readerFor(module, types).ask(() => instanceType(module, node, types));
  });
  // Only a parent can make it anything but an object, so most classes need no checker until a field is read.
  const fields = (): algebra.ObjectShape | undefined =>
    checked().kind === "object" ? (checked() as algebra.ObjectShape) : undefined;
  const shape =
    ts.isClassLike(node) && syntax.parentClassOf(node) && checked().kind === "array"
      ? (checked() as algebra.ArrayShape)
      : algebra.objectOf(
          (name) => fields()?.field(name) ?? UNDECLARED,
          () => fields()?.fieldNames() ?? [],
        );
  return { ...shape, class: () => module.classOf(node) };
}

/** `C` in `C.prototype.m = method` and in `C.prototype = { m: method }`. */
function prototypeHolder(method: ts.Node): ts.Node | undefined {
  const member = ts.isPropertyAssignment(syntax.wrapped(method).parent) ? syntax.wrapped(method).parent : method;
  const listed = ts.isObjectLiteralExpression(member.parent);
  const { parent } = syntax.wrapped(listed ? member.parent : method);
  if (!isPlainAssignment(parent) || !isAccess(parent.left)) return undefined;
  const prototype = listed ? parent.left : parent.left.expression;
  return isAccess(prototype) && accessedName(prototype) === "prototype" ? prototype.expression : undefined;
}

/** What is declared of it, or of the pattern that it stands in. */
export function shapeOfVariable(module: SourceModule, { declarations: [node] }: Variable): Shape {
  if (!node) return UNDECLARED;
  if (ts.isParameter(node)) return algebra.definite(shapeOfParameter(module, node));
  if (ts.isVariableDeclaration(node)) return shapeOfType(module, typeOf(module, node));
  const type = ts.isBindingElement(node) && typeOf(module, syntax.rootDeclaration(node));
  return type ? shapeOfNode(module, node, type) : UNDECLARED;
}
