// Small questions about TypeScript's syntax nodes.
import { ts } from "ts-morph";
import type { Operator } from "../../ir/expression";

export const Kind = ts.SyntaxKind;

// Looking a kind up in its enum is slow enough to show in the tests that every node goes through.
const { BinaryExpression, ElementAccessExpression, FirstAssignment, LastAssignment, PropertyAccessExpression } = Kind;
const FUNCTIONS = new Set([
  Kind.FunctionDeclaration,
  Kind.FunctionExpression,
  Kind.ArrowFunction,
  Kind.MethodDeclaration,
  Kind.Constructor,
  Kind.GetAccessor,
  Kind.SetAccessor,
]);
const WRAPPERS = new Set([
  Kind.ParenthesizedExpression,
  Kind.AsExpression,
  Kind.SatisfiesExpression,
  Kind.TypeAssertionExpression,
  Kind.NonNullExpression,
  Kind.ExpressionWithTypeArguments,
]);

export type FunctionNode = ts.FunctionLikeDeclaration;

/** What has a `FunctionIR`. A class stands for the function that initialises its fields. */
export type Owner = FunctionNode | ts.ClassLikeDeclaration | ts.SourceFile;

const ARITHMETIC: [plain: ts.SyntaxKind, assigning: ts.SyntaxKind, Operator][] = [
  [Kind.PlusToken, Kind.PlusEqualsToken, "add"],
  [Kind.MinusToken, Kind.MinusEqualsToken, "subtract"],
  [Kind.AsteriskToken, Kind.AsteriskEqualsToken, "multiply"],
  [Kind.SlashToken, Kind.SlashEqualsToken, "divide"],
  [Kind.PercentToken, Kind.PercentEqualsToken, "remainder"],
  [Kind.AsteriskAsteriskToken, Kind.AsteriskAsteriskEqualsToken, "pow"],
  [Kind.AmpersandToken, Kind.AmpersandEqualsToken, "bitAnd"],
  [Kind.BarToken, Kind.BarEqualsToken, "bitOr"],
  [Kind.CaretToken, Kind.CaretEqualsToken, "bitXor"],
  [Kind.LessThanLessThanToken, Kind.LessThanLessThanEqualsToken, "shiftLeft"],
  [Kind.GreaterThanGreaterThanToken, Kind.GreaterThanGreaterThanEqualsToken, "shiftRight"],
  [
    Kind.GreaterThanGreaterThanGreaterThanToken,
    Kind.GreaterThanGreaterThanGreaterThanEqualsToken,
    "shiftRightUnsigned",
  ],
];

export const OPERATORS = new Map(ARITHMETIC.map(([token, , operator]) => [token, operator]));
export const ASSIGNING_OPERATORS = new Map(ARITHMETIC.map(([, token, operator]) => [token, operator]));

export const LOGICAL_OPERATORS = new Map<ts.SyntaxKind, "&&" | "||" | "??">([
  [Kind.AmpersandAmpersandToken, "&&"],
  [Kind.BarBarToken, "||"],
  [Kind.QuestionQuestionToken, "??"],
]);

export function isArithmetic(node: ts.Node): node is ts.BinaryExpression & { arithmetic?: never } {
  return node.kind === BinaryExpression && OPERATORS.has((node as ts.BinaryExpression).operatorToken.kind);
}

export function isAssignment(node: ts.Node): node is ts.AssignmentExpression<ts.AssignmentOperatorToken> {
  if (node.kind !== BinaryExpression) return false;
  const { kind } = (node as ts.BinaryExpression).operatorToken;
  return kind >= FirstAssignment && kind <= LastAssignment;
}

export function isPlainAssignment(node: ts.Node): node is ts.AssignmentExpression<ts.EqualsToken> {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === Kind.EqualsToken;
}

export type Step = (ts.PrefixUnaryExpression | ts.PostfixUnaryExpression) & {
  operator: ts.SyntaxKind.PlusPlusToken | ts.SyntaxKind.MinusMinusToken;
};

/** `++` or `--`. */
export function isStep(node: ts.Node): node is Step {
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return false;
  return node.operator === Kind.PlusPlusToken || node.operator === Kind.MinusMinusToken;
}

export function isFunction(node: ts.Node): node is FunctionNode {
  return FUNCTIONS.has(node.kind);
}

export function isAccess(node: ts.Node): node is ts.AccessExpression {
  const { kind } = node;
  return kind === PropertyAccessExpression || kind === ElementAccessExpression;
}

/** Parentheses and type syntax, which do nothing at run time. */
function isWrapper(node: ts.Node): node is ts.ParenthesizedExpression {
  return WRAPPERS.has(node.kind);
}

export function unwrap(node: ts.Node): ts.Node {
  while (isWrapper(node)) node = node.expression;
  return node;
}

/** `node` with the wrappers around it, whose parent is what uses the value. */
export function wrapped(node: ts.Node): ts.Node {
  while (isWrapper(node.parent)) node = node.parent;
  return node;
}

/** The name of a property, unless it takes running code to know it. */
export function nameOf(name: ts.Node | undefined): string | undefined {
  if (!name) return undefined;
  if (ts.isMemberName(name)) return name.text;
  return literalKey(ts.isComputedPropertyName(name) ? name.expression : name);
}

/** `x` in `p.x` and `p["x"]`. */
export function accessedName(node: ts.AccessExpression): string | undefined {
  return ts.isPropertyAccessExpression(node) ? node.name.text : literalKey(node.argumentExpression);
}

function literalKey(node: ts.Node): string | undefined {
  const key = unwrap(node);
  return ts.isStringLiteralLike(key) || ts.isNumericLiteral(key) ? key.text : undefined;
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

/** Whether `node` is assigned, stepped or deleted, alone or in a pattern. */
export function isWritten(node: ts.Node): boolean {
  const target = wrapped(node);
  const { parent } = target;
  switch (parent.kind) {
    case BinaryExpression:
      return isAssignment(parent) && parent.left === target;
    case Kind.PrefixUnaryExpression:
    case Kind.PostfixUnaryExpression:
      return isStep(parent);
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

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return (node as ts.FunctionDeclaration).modifiers?.some((modifier) => modifier.kind === kind) ?? false;
}

export function isStatic(node: ts.Node): boolean {
  return ts.isClassStaticBlockDeclaration(node) || hasModifier(node, Kind.StaticKeyword);
}

export function namesDeclaredBy(name: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? namesDeclaredBy(element.name) : []));
}

/** Without TypeScript's `this: Type`. */
export function parametersOf(node: ts.SignatureDeclaration): ts.ParameterDeclaration[] {
  return node.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== "this");
}

export function parentClassOf(node: ts.ClassLikeDeclaration): ts.ExpressionWithTypeArguments | undefined {
  return node.heritageClauses?.find(({ token }) => token === Kind.ExtendsKeyword)?.types[0];
}

/** The function or class member whose `this` is seen at `node`, or the file. */
export function thisContainer(node: ts.Node): ts.Node {
  for (let child = node; ; child = child.parent) {
    const { parent } = child;
    if (ts.isSourceFile(parent)) return parent;
    if (ts.isComputedPropertyName(child) || ts.isDecorator(child) || ts.isArrowFunction(parent)) continue;
    if (isFunction(parent) || ts.isPropertyDeclaration(parent) || ts.isClassStaticBlockDeclaration(parent))
      return parent;
  }
}

/** Visits `root` and all under it in order, without recursion. Returning `false` skips a node's children. */
export function walk(root: ts.Node, visit: (node: ts.Node) => boolean | void): void {
  const pending = [root];
  const children: ts.Node[] = [];
  const collect = (child: ts.Node): void => void children.push(child);
  for (let node; (node = pending.pop());) {
    if (visit(node) === false) continue;
    ts.forEachChild(node, collect);
    while (children.length > 0) pending.push(children.pop()!);
  }
}
