// How many levels of objects a value has, as far as syntax tells: 0 for a number, 1 for an array of numbers.
import { ts } from "ts-morph";
import { definitionOf, entityNamed } from "../modules/entities";
import type { SourceModule } from "../modules/source-module";
import { globalPath, TYPED_ARRAY } from "../scopes/globals";
import { initialiserOf } from "../scopes/initialisers";
import type { Variable } from "../scopes/scopes";
import { isAccess } from "../syntax/accesses";
import { isFunction, Kind, rootDeclaration, unwrap } from "../syntax/nodes";
import { isAssignment, LOGICAL_OPERATORS } from "../syntax/operators";

export function depthOfVariable(module: SourceModule, variable: Variable): number {
  const depths = module.derive(knownDepths);
  if (!depths.has(variable)) {
    // What a definition that mentions itself will find.
    depths.set(variable, Infinity);
    depths.set(variable, declaredDepth(module, variable));
  }
  return depths.get(variable)!;
}

function knownDepths(): Map<Variable, number> {
  return new Map();
}

function declaredDepth(module: SourceModule, variable: Variable): number {
  if (variable.kind === "enum" || variable.kind === "enumMember" || variable.kind === "namespace") return 0;
  const [declaration] = variable.declarations;
  if (!declaration) return Infinity;
  const root = rootDeclaration(declaration) as ts.VariableDeclaration;
  const typed = ts.isVariableDeclaration(declaration) ? depthOfType(declaration.type) : Infinity;
  const value = root === declaration ? initialiserOf(variable) : root.initializer;
  const changeable = variable.reassigned || variable.kind === "parameter";
  const seen = value && !changeable ? depthOf(module, value) : Infinity;
  return seen < Infinity ? seen : typed;
}

export function depthOf(module: SourceModule, expression: ts.Node): number {
  const node = unwrap(expression);
  const deepest = (nodes: readonly ts.Node[]): number =>
    nodes.reduce((most, part) => Math.max(most, depthOf(module, part)), 0);
  if (isFunction(node) || ts.isClassLike(node)) return ts.isAccessor(node) ? Infinity : 0;
  if (ts.isArrayLiteralExpression(node)) return 1 + deepest(node.elements);
  if (ts.isObjectLiteralExpression(node)) return 1 + deepest(node.properties);
  if (ts.isPropertyAssignment(node)) return depthOf(module, node.initializer);
  if (ts.isShorthandPropertyAssignment(node)) return depthOf(module, node.name);
  if (ts.isSpreadElement(node) || ts.isSpreadAssignment(node)) return Math.max(0, depthOf(module, node.expression) - 1);
  if (ts.isConditionalExpression(node)) return deepest([node.whenTrue, node.whenFalse]);
  if (ts.isBinaryExpression(node)) {
    const { kind } = node.operatorToken;
    const passesOn = LOGICAL_OPERATORS.has(kind) || kind === Kind.CommaToken || isAssignment(node);
    return passesOn ? deepest([node.left, node.right]) : 0;
  }
  if (ts.isIdentifier(node) || isAccess(node)) {
    if (/^(Math|Number|Infinity|NaN|undefined)(\.|$)/.test(globalPath(module.scopes, node) ?? "")) return 0;
    const entity = entityNamed(module, node);
    if (entity) return entity.variable ? depthOfVariable(entity.module, entity.variable) : 0;
    const holder = isAccess(node) ? depthOf(module, node.expression) : 0;
    return holder > 0 ? holder - 1 : Infinity;
  }
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return depthOfCall(module, node);
  const primitive = ts.isLiteralExpression(node) || ts.isPrefixUnaryExpression(node) || ts.isTemplateExpression(node);
  return primitive || [Kind.TrueKeyword, Kind.FalseKeyword, Kind.NullKeyword].includes(node.kind) ? 0 : Infinity;
}

function depthOfCall(module: SourceModule, call: ts.CallExpression | ts.NewExpression): number {
  const builtIn = globalPath(module.scopes, call.expression) ?? "";
  if (/^(Math|Number)(\.|$)/.test(builtIn)) return 0;
  if (TYPED_ARRAY.test(builtIn.replace(/\.(from|of)$/, ""))) return 1;
  if (builtIn === "Object.freeze" && call.arguments?.[0]) return depthOf(module, call.arguments[0]);
  const { node: callee } = definitionOf(module, call.expression);
  return isFunction(callee) && ts.isCallExpression(call) ? depthOfType(callee.type) : Infinity;
}

function depthOfType(type: ts.TypeNode | undefined): number {
  if (!type) return Infinity;
  if ([Kind.NumberKeyword, Kind.StringKeyword, Kind.BooleanKeyword].includes(type.kind)) return 0;
  if (ts.isArrayTypeNode(type)) return 1 + depthOfType(type.elementType);
  if (ts.isTupleTypeNode(type)) return 1 + Math.max(0, ...type.elements.map(depthOfType));
  if (ts.isTypeOperatorNode(type) && type.operator === Kind.ReadonlyKeyword) return depthOfType(type.type);
  return ts.isTypeReferenceNode(type) && TYPED_ARRAY.test(type.typeName.getText()) ? 1 : Infinity;
}
