// The operators of expressions.
import { ts } from "ts-morph";
import type { Operator } from "../../ir/expression";
import { Kind } from "./nodes";

// Looking a kind up in its enum is slow enough to show in the tests that every node goes through.
const { BinaryExpression, CommaToken, FirstAssignment, LastAssignment } = Kind;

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

export function isComma(node: ts.Node): node is ts.BinaryExpression & { operatorToken: { kind: typeof CommaToken } } {
  return node.kind === BinaryExpression && (node as ts.BinaryExpression).operatorToken.kind === CommaToken;
}

export function isAssignment(node: ts.Node): node is ts.AssignmentExpression<ts.AssignmentOperatorToken> {
  if (node.kind !== BinaryExpression) return false;
  const { kind } = (node as ts.BinaryExpression).operatorToken;
  return kind >= FirstAssignment && kind <= LastAssignment;
}

export function isPlainAssignment(node: ts.Node): node is ts.AssignmentExpression<ts.EqualsToken> {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === Kind.EqualsToken;
}

export type Update = (ts.PrefixUnaryExpression | ts.PostfixUnaryExpression) & {
  operator: ts.SyntaxKind.PlusPlusToken | ts.SyntaxKind.MinusMinusToken;
};

/** `++` or `--`. */
export function isUpdate(node: ts.Node): node is Update {
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return false;
  return node.operator === Kind.PlusPlusToken || node.operator === Kind.MinusMinusToken;
}

/** Visits the operands of `a + b + c + …` in order. Such a chain may be too long for recursion. */
export function visitChain(chain: ts.BinaryExpression, visit: (operand: ts.Node) => void): void {
  if (!isArithmetic(chain.left)) {
    visit(chain.left);
    return visit(chain.right);
  }
  const rights: ts.Node[] = [];
  let left: ts.Node = chain;
  for (; isArithmetic(left); left = left.left) rights.push(left.right);
  visit(left);
  while (rights.length > 0) visit(rights.pop()!);
}
