// Expressions, as IR. What is not modelled is `unsupported`, with all the operands that it can reach.
import { ts } from "ts-morph";
import { decimalOf } from "../../annotations/numerals";
import type { Expression, Operator, Property } from "../../ir/expression";
import type { Relation } from "../../rules/comparison";
import { BUILT_IN_FILE } from "../../text/span";
import { arithmetic, compare, key, literal, sequence, unsupported } from "../emit/build";
import type { Context } from "../emit/context";
import { doubtAboutInstanceOf } from "../mutation/instance-tests";
import { isFunction, Kind, nameOf, unwrap, valueOfProperty, walk } from "../syntax/nodes";
import { isArithmetic, isAssignment, isComma, isUpdate, LOGICAL_OPERATORS, OPERATORS } from "../syntax/operators";
import { lowerAssignment, lowerDelete, lowerUpdate } from "./assignments";
import { lowerArguments, lowerChain, usedAs } from "./calls";
import { lowerClass, lowerFunctionValue } from "./classes";
import { lowerName, lowerThis } from "./mentions";

const COMPARISONS = new Map<ts.SyntaxKind, [Relation, loose: boolean]>([
  [Kind.LessThanToken, ["<", false]],
  [Kind.LessThanEqualsToken, ["<=", false]],
  [Kind.GreaterThanToken, [">", false]],
  [Kind.GreaterThanEqualsToken, [">=", false]],
  [Kind.EqualsEqualsEqualsToken, ["==", false]],
  [Kind.ExclamationEqualsEqualsToken, ["!=", false]],
  [Kind.EqualsEqualsToken, ["==", true]],
  [Kind.ExclamationEqualsToken, ["!=", true]],
]);

const PREFIXES = new Map<ts.SyntaxKind, Operator>([
  [Kind.MinusToken, "negate"],
  [Kind.PlusToken, "plus"],
  [Kind.TildeToken, "bitNot"],
]);

export function lowerExpression(context: Context, expression: ts.Node): Expression {
  const node = unwrap(expression);
  if (isArithmetic(node)) return lowerArithmetic(context, node);
  if (isAssignment(node)) return lowerAssignment(context, node);
  if (isComma(node)) return lowerComma(context, node, lowerExpression);
  if (isFunction(node)) return lowerFunctionValue(context, node);
  if (ts.isIdentifier(node)) return lowerName(context, node);
  if (ts.isNumericLiteral(node)) return lowerNumber(context, node);
  const span = context.span(node);
  const lower = (part: ts.Node): Expression => lowerExpression(context, part);
  switch (node.kind) {
    case Kind.StringLiteral:
    case Kind.NoSubstitutionTemplateLiteral:
      return literal(span, (node as ts.StringLiteralLike).text);
    case Kind.TrueKeyword:
    case Kind.FalseKeyword:
      return literal(span, node.kind === Kind.TrueKeyword);
    case Kind.NullKeyword:
      return literal(span, null);
    case Kind.BigIntLiteral:
      return { kind: "bigint", span, value: BigInt((node as ts.BigIntLiteral).text.slice(0, -1)) };
    case Kind.TemplateExpression: {
      const { head, templateSpans } = node as ts.TemplateExpression;
      const rest = templateSpans.flatMap((part) => [lower(part.expression), literal(span, part.literal.text)]);
      return { kind: "text", span, parts: [literal(span, head.text), ...rest] };
    }
    case Kind.ThisKeyword:
      return lowerThis(context, node);
    case Kind.PropertyAccessExpression:
    case Kind.ElementAccessExpression:
    case Kind.CallExpression: {
      const chain = lowerChain(context, node as ts.AccessExpression | ts.CallExpression);
      return ts.isNonNullExpression(node.parent) ? usedAs("asserted", chain) : chain;
    }
    case Kind.NewExpression: {
      const { expression: callee, arguments: args } = node as ts.NewExpression;
      return { kind: "new", span, callee: lower(callee), arguments: lowerArguments(context, args ?? []) };
    }
    case Kind.BinaryExpression:
      return lowerBinary(context, node as ts.BinaryExpression);
    case Kind.PrefixUnaryExpression:
    case Kind.PostfixUnaryExpression:
      return isUpdate(node) ? lowerUpdate(context, node, true) : lowerPrefix(context, node as ts.PrefixUnaryExpression);
    case Kind.ConditionalExpression: {
      const { condition, whenTrue, whenFalse } = node as ts.ConditionalExpression;
      const test = lower(condition);
      return { kind: "conditional", span, test, whenTrue: lower(whenTrue), whenFalse: lower(whenFalse) };
    }
    case Kind.TypeOfExpression:
      return { kind: "typeof", span, operand: lower((node as ts.TypeOfExpression).expression) };
    case Kind.VoidExpression:
      return sequence(span, [lower((node as ts.VoidExpression).expression), literal(span, undefined)]);
    case Kind.DeleteExpression:
      return lowerDelete(context, node as ts.DeleteExpression);
    case Kind.AwaitExpression:
    case Kind.YieldExpression: {
      const { expression: operand } = node as ts.YieldExpression;
      if (node.kind === Kind.AwaitExpression)
        return { kind: "suspend", span, what: "await", operand: usedAs("awaited", lower(operand!)) };
      return { kind: "suspend", span, what: "yield", operand: operand && lower(operand) };
    }
    case Kind.ArrayLiteralExpression:
      return lowerArray(context, node as ts.ArrayLiteralExpression);
    case Kind.ObjectLiteralExpression:
      return lowerObject(context, node as ts.ObjectLiteralExpression);
    case Kind.ClassDeclaration:
    case Kind.ClassExpression:
      return lowerClass(context, node as ts.ClassLikeDeclaration);
    case Kind.TaggedTemplateExpression: {
      const { tag, template } = node as ts.TaggedTemplateExpression;
      const callee = lower(tag);
      const reached = callee.kind === "member" ? [callee.object, callee.key] : [callee];
      return unsupported(span, "a tagged template", [...reached, ...substitutionsOf(template).map(lower)]);
    }
    case Kind.JsxElement:
    case Kind.JsxSelfClosingElement:
    case Kind.JsxFragment:
      return unsupported(span, "JSX", embeddedInJsx(node).map(lower));
    case Kind.RegularExpressionLiteral:
      return { kind: "unsupported", span, what: "a regular expression", operands: [], assigns: [], isPattern: true };
    case Kind.MetaProperty:
    case Kind.ImportKeyword:
      return unsupported(span, `\`${node.getText()}\``);
    default:
      return unsupported(span, "this syntax");
  }
}

/** As `lowerExpression`, where the value is not used. */
export function lowerEffect(context: Context, expression: ts.Node): Expression {
  const node = unwrap(expression);
  if (isUpdate(node)) return lowerUpdate(context, node, false);
  return isComma(node) ? lowerComma(context, node, lowerEffect) : lowerExpression(context, node);
}

function lowerComma(context: Context, node: ts.BinaryExpression, lowerLast: typeof lowerExpression): Expression {
  const discarded: ts.Node[] = [];
  let first: ts.Node = node.left;
  for (; isComma(first); first = first.left) discarded.push(first.right);
  const effects = [first, ...discarded.reverse()].map((operand) => lowerEffect(context, operand));
  return sequence(context.span(node), [...effects, lowerLast(context, node.right)]);
}

function lowerNumber(context: Context, node: ts.NumericLiteral): Expression {
  const span = context.span(node);
  const typed = context.module.text(span);
  // TypeScript reports both a legacy octal and a numeral that is cut short.
  if (/^0[\d_]|^0[xob]_*$|^[\d._]+e[-+]?$/i.test(typed)) return unsupported(span, "a malformed numeral");
  const decimal = decimalOf(typed);
  return { kind: "number", span, value: Number(decimal), decimal };
}

function lowerArithmetic(context: Context, outermost: ts.BinaryExpression): Expression {
  const chain: ts.BinaryExpression[] = [];
  let first: ts.Node = outermost;
  for (; isArithmetic(first); first = first.left) chain.push(first);
  const { file, start } = context.span(first);
  let value = lowerExpression(context, first);
  for (const { operatorToken, right, end } of chain.reverse()) {
    const operands = [value, lowerExpression(context, right)];
    const operator = OPERATORS.get(operatorToken.kind)!;
    const made = arithmetic({ file, start, end }, operator, context.span(operatorToken), operands);
    // The built-in methods work out indices, which no `@model` rounds.
    value = file === BUILT_IN_FILE ? { ...made, counts: true } : made;
  }
  return value;
}

function lowerBinary(context: Context, node: ts.BinaryExpression): Expression {
  const { kind } = node.operatorToken;
  const span = context.span(node);
  const left = ts.isPrivateIdentifier(node.left) ? literal(span, node.left.text) : lowerExpression(context, node.left);
  const right = lowerExpression(context, node.right);
  const comparison = COMPARISONS.get(kind);
  if (comparison) return { ...compare(span, comparison[0], left, right), loose: comparison[1] };
  const operator = LOGICAL_OPERATORS.get(kind);
  if (operator) return { kind: "logical", span, operator, left, right };
  const doubt = kind === Kind.InstanceOfKeyword ? doubtAboutInstanceOf(context.module, node.right) : undefined;
  if (doubt === "redefined") return unsupported(span, "`instanceof`, which the program redefines", [left, right]);
  return {
    kind: "inspect",
    span,
    operator: kind === Kind.InKeyword ? "in" : "instanceof",
    left,
    right,
    isDoubtful: !!doubt,
  };
}

function lowerPrefix(context: Context, node: ts.PrefixUnaryExpression): Expression {
  const span = context.span(node);
  const operand = lowerExpression(context, node.operand);
  const operator = PREFIXES.get(node.operator);
  return operator
    ? arithmetic(span, operator, { ...span, end: span.start + 1 }, [operand])
    : { kind: "not", span, operand };
}

function lowerArray(context: Context, node: ts.ArrayLiteralExpression): Expression {
  const span = context.span(node);
  const present = node.elements.filter((element) => !ts.isOmittedExpression(element));
  const array: Expression = { kind: "array", span, elements: lowerArguments(context, present) };
  return present.length === node.elements.length ? array : unsupported(span, "an array with holes", [array]);
}

export function lowerKey(context: Context, name: ts.PropertyName): Expression {
  const text = nameOf(name);
  if (text !== undefined) return key(context.span(name), text);
  return ts.isComputedPropertyName(name)
    ? lowerExpression(context, name.expression)
    : unsupported(context.span(name), "this key");
}

function lowerObject(context: Context, node: ts.ObjectLiteralExpression): Expression {
  const properties = node.properties.map((property): Property => {
    if (ts.isSpreadAssignment(property))
      return { kind: "spread", value: lowerExpression(context, property.expression) };
    const value = valueOfProperty(property);
    return { kind: "field", key: lowerKey(context, property.name), value: lowerExpression(context, value) };
  });
  const span = context.span(node);
  const object: Expression = { kind: "object", span, properties };
  if (node.properties.some(ts.isAccessor)) return unsupported(span, "an object with a getter or setter", [object]);
  const inherits = node.properties.some(({ name }) => nameOf(name) === "__proto__");
  return inherits ? unsupported(span, "an object that sets `__proto__`", [object]) : object;
}

function substitutionsOf(template: ts.Node): ts.Node[] {
  return ts.isTemplateExpression(template) ? template.templateSpans.map((part) => part.expression) : [];
}

function embeddedInJsx(root: ts.Node): ts.Node[] {
  const embedded: ts.Node[] = [];
  walk(root, (node) => {
    if (ts.isJsxOpeningLikeElement(node) && !/^[a-z][^.]*$/.test(node.tagName.getText())) embedded.push(node.tagName);
    if (!ts.isJsxExpression(node) && !ts.isJsxSpreadAttribute(node)) return true;
    if (node.expression) embedded.push(node.expression);
    return false;
  });
  return embedded;
}
