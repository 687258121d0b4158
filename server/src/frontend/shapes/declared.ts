// The shapes of parameters, results, variables and `this`.
import { ts } from "ts-morph";
import type { Shape } from "../../ir/shape";
import { definitionOf } from "../modules/entities";
import { asClass } from "../modules/hierarchy";
import type { SourceModule } from "../modules/source-module";
import { globalPath, TYPED_ARRAY } from "../scopes/globals";
import type { Variable } from "../scopes/scopes";
import { accessedName, isAccess } from "../syntax/accesses";
import * as syntax from "../syntax/nodes";
import { type FunctionNode, Kind, type Owner } from "../syntax/nodes";
import { isPlainAssignment } from "../syntax/operators";
import { isJavaScript } from "../syntax/parse";
import * as algebra from "./algebra";
import { BOOLEAN, FUNCTION, NUMBER, TEXT, UNDECLARED } from "./algebra";
import { shapeOfInstance } from "./instances";
import { entityOfType } from "./references";
import { shapeOfType, type TypeScope } from "./types";

type Declaration = ts.ParameterDeclaration | ts.VariableDeclaration | ts.PropertyDeclaration;

function typeOf(module: SourceModule, node: Declaration): ts.TypeNode | undefined {
  return node.type ?? (isJavaScript(module.path) ? ts.getJSDocType(node) : undefined);
}

/** By its type, or else by its initialiser. */
export function shapeOfDeclaration(scope: TypeScope, node: Declaration): Shape {
  const type = typeOf(scope.module, node);
  if (type) return shapeOfType(scope, type);
  return node.initializer ? shapeOfValue(scope.module, node.initializer) : UNDECLARED;
}

/** Only what shows at a glance. */
export function shapeOfValue(module: SourceModule, expression: ts.Node): Shape {
  const node = syntax.unwrap(expression);
  if (syntax.isFunction(node)) return FUNCTION;
  if (node.kind === Kind.TrueKeyword || node.kind === Kind.FalseKeyword) return BOOLEAN;
  if (ts.isStringLiteralLike(node) || ts.isBigIntLiteral(node)) return TEXT;
  if (ts.isNumericLiteral(node)) return isJavaScript(module.path) ? UNDECLARED : NUMBER;
  if (ts.isIdentifier(node)) {
    const declaration = module.scopes.variables.get(node)?.declarations[0];
    return declaration && ts.isParameter(declaration)
      ? shapeOfType({ module }, typeOf(module, declaration))
      : UNDECLARED;
  }
  if (!ts.isCallOrNewExpression(node)) return UNDECLARED;
  const callee = definitionOf(module, node.expression);
  const builtIn = globalPath(callee.module.scopes, callee.node)?.replace(/\.(from|of)$/, "") ?? "";
  if (TYPED_ARRAY.test(builtIn)) return algebra.typedArray(builtIn);
  const made = ts.isNewExpression(node) ? asClass(callee) : undefined;
  if (made) return shapeOfInstance({ module: made.module }, made.node);
  return syntax.isFunction(callee.node) ? shapeOfResult(callee.module, callee.node) : UNDECLARED;
}

export function shapeOfParameter(module: SourceModule, node: ts.ParameterDeclaration): Shape {
  const typed = typeOf(module, node) !== undefined;
  const signature = typed ? undefined : contextualSignature(module, node.parent as FunctionNode);
  const peer = signature && syntax.parametersOf(signature.node)[syntax.parametersOf(node.parent).indexOf(node)];
  const shape =
    peer && !!peer.dotDotDotToken === !!node.dotDotDotToken
      ? algebra.optional(shapeOfType(signature, peer.type), !!peer.questionToken)
      : shapeOfDeclaration({ module }, node);
  if (node.dotDotDotToken)
    return shape.kind === "array" ? shape : algebra.arrayOf(() => (shape.kind === "number" ? shape : UNDECLARED));
  const bracketed = isJavaScript(module.path) && ts.getJSDocParameterTags(node).some(({ isBracketed }) => isBracketed);
  return algebra.optional(shape, bracketed || !!node.questionToken || !!node.initializer);
}

/** The type of `f` in `const f: Type = (x) => …`. */
function contextualSignature(
  module: SourceModule,
  fn: FunctionNode,
): { module: SourceModule; node: ts.SignatureDeclaration } | undefined {
  const { parent } = syntax.wrapped(fn);
  const declared =
    ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) ? typeOf(module, parent) : undefined;
  const type = declared ?? (isJavaScript(module.path) ? ts.getJSDocType(fn) : undefined);
  if (!type || ts.isFunctionTypeNode(type)) return type && { module, node: type };
  const entity = entityOfType({ module }, type);
  const alias = entity?.variable?.declarations.find(ts.isTypeAliasDeclaration);
  return alias && ts.isFunctionTypeNode(alias.type) ? { module: entity!.module, node: alias.type } : undefined;
}

export function shapeOfResult(module: SourceModule, node: Owner): Shape {
  if (!syntax.isFunction(node)) return UNDECLARED;
  return shapeOfType({ module }, node.type ?? (isJavaScript(module.path) ? ts.getJSDocReturnType(node) : undefined));
}

export function shapeOfThis(module: SourceModule, owner: Owner): Shape {
  if (ts.isClassLike(owner)) return shapeOfInstance({ module }, owner);
  if (ts.isSourceFile(owner)) return UNDECLARED;
  const node = ts.isArrowFunction(owner) ? syntax.thisContainer(owner) : owner;
  if (ts.isSourceFile(node)) return UNDECLARED;
  const explicit = syntax.isFunction(node)
    ? node.parameters.find(({ name }) => syntax.nameOf(name) === "this")
    : undefined;
  if (explicit) return shapeOfType({ module }, explicit.type);
  if (ts.isClassLike(node.parent)) {
    return syntax.isStatic(node) ? { kind: "other", name: "its own class" } : shapeOfInstance({ module }, node.parent);
  }
  const holder = prototypeHolder(node);
  const home = asClass(holder ? definitionOf(module, holder) : { module, node });
  return home ? shapeOfInstance({ module: home.module }, home.node) : UNDECLARED;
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

/** What is declared of it. An initialiser says nothing of a variable that is assigned again. */
export function shapeOfVariable(module: SourceModule, { declarations: [node], reassigned }: Variable): Shape {
  if (!node) return UNDECLARED;
  if (ts.isParameter(node)) return algebra.definite(shapeOfParameter(module, node));
  if (ts.isBindingElement(node)) return shapeOfElement(module, node);
  if (!ts.isVariableDeclaration(node) || (reassigned && !typeOf(module, node))) return UNDECLARED;
  return shapeOfDeclaration({ module }, node);
}

function shapeOfElement(module: SourceModule, element: ts.BindingElement): Shape {
  const pattern = element.parent;
  const holder = pattern.parent;
  const key = ts.isArrayBindingPattern(pattern)
    ? String(pattern.elements.indexOf(element))
    : syntax.nameOf(element.propertyName ?? element.name);
  if (element.dotDotDotToken || key === undefined) return UNDECLARED;
  const whole = ts.isBindingElement(holder)
    ? shapeOfElement(module, holder)
    : shapeOfType({ module }, typeOf(module, holder));
  return algebra.partOf(whole, key);
}
