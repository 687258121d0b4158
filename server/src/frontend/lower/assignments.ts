// Assignment of every kind, spelled out as plain reads and writes.
import { ts } from "ts-morph";
import type { Expression } from "../../ir/expression";
import type { Span } from "../../text/span";
import { MAX_REPEATED_DEPTH } from "../base/tuning";
import { arithmetic, assign, increment, member, read, sequence, unsupported } from "../emit/build";
import type { Context } from "../emit/context";
import type { Variable } from "../scopes/scopes";
import { isAccess } from "../syntax/accesses";
import { Kind, unwrap } from "../syntax/nodes";
import { ASSIGNING_OPERATORS, type Update } from "../syntax/operators";
import { lowerAccessKey } from "./calls";
import { lowerExpression } from "./expressions";
import { lowerThis } from "./mentions";
import { destructure, isPattern } from "./patterns";

/** The target of an assignment. */
interface LValue {
  /** Evaluates its object and key, where they cannot simply be evaluated twice. */
  setUp: Expression[];
  read(): Expression;
  write(span: Span, value: Expression): Expression;
}

const LOGICAL_ASSIGNMENTS = new Map<ts.SyntaxKind, "&&" | "||" | "??">([
  [Kind.AmpersandAmpersandEqualsToken, "&&"],
  [Kind.BarBarEqualsToken, "||"],
  [Kind.QuestionQuestionEqualsToken, "??"],
]);

const READ_ONLY = new Set(["const", "import", "enumMember"]);

/**
 * `reuse` says how often the object and key are used: `none`, once; `adjacent`, twice with nothing run in between;
 * `apart`, twice with perhaps a getter run in between.
 */
function lvalueOf(context: Context, target: ts.Node, reuse: "none" | "adjacent" | "apart"): LValue {
  const node = unwrap(target);
  const variable = context.module.scopes.variables.get(node);
  if (variable) return variableLValue(context, node, variable);
  if (isAccess(node) && node.expression.kind !== Kind.SuperKeyword) {
    const setUp: Expression[] = [];
    let [object, key] = [lowerExpression(context, node.expression), lowerAccessKey(context, node)];
    if (reuse === "apart" || (reuse === "adjacent" && !(isRepeatable(object) && isRepeatable(key)))) {
      [object, key] = [context.spill(object, setUp), context.spill(key, setUp)];
    }
    return {
      setUp,
      read: () => member(context.span(node), object, key),
      write: (span, value) => ({ kind: "store", span, object, key, value }),
    };
  }
  const reached = isAccess(node) ? [lowerThis(context, node), lowerAccessKey(context, node)] : [];
  const what = isAccess(node) ? "an assignment through `super`" : "this assignment";
  return {
    setUp: [],
    read: () => unsupported(context.span(node), what, reached),
    write: (span, value) => unsupported(span, what, [...reached, value]),
  };
}

function variableLValue(context: Context, node: ts.Node, variable: Variable): LValue {
  const { scopes } = context.module;
  const binding = context.mention(variable);
  const ownName = variable.declarations.some(
    (declaration) => ts.isFunctionExpression(declaration) || ts.isClassExpression(declaration),
  );
  const refusal = READ_ONLY.has(variable.kind) || ownName ? "an assignment to a constant" : undefined;
  const dynamicScope = scopes.uncertain.get(node);
  const what = refusal ?? (dynamicScope ? `an assignment that ${dynamicScope} may redirect` : variable.opaque);
  return {
    setUp: [],
    read: () => lowerExpression(context, node),
    write: (span, value) =>
      what
        ? unsupported(span, what, [value], [binding])
        : { kind: "assign", span, binding, value, nameSpan: context.span(node) },
  };
}

/** Whether evaluating it twice in a row does what evaluating it once does. */
function isRepeatable(expression: Expression, depth = 0): boolean {
  if (expression.kind !== "arithmetic") return ["variable", "this", "number", "literal"].includes(expression.kind);
  return depth < MAX_REPEATED_DEPTH && expression.operands.every((operand) => isRepeatable(operand, depth + 1));
}

/** Gives `value` to a name, a property or a pattern. The target's object and key are evaluated first. */
export function assignTo(context: Context, span: Span, target: ts.Node, value: () => Expression): Expression {
  if (!isPattern(target)) return lvalueOf(context, target, "none").write(span, value());
  const steps: Expression[] = [];
  const source = context.spill(value(), steps);
  return sequence(span, [...steps, ...destructure(context, target, source), source]);
}

export function lowerAssignment(context: Context, node: ts.BinaryExpression): Expression {
  const span = context.span(node);
  const { kind } = node.operatorToken;
  const right = (): Expression => lowerExpression(context, node.right);
  if (kind === Kind.EqualsToken) return assignTo(context, span, node.left, right);
  const logical = LOGICAL_ASSIGNMENTS.get(kind);
  const lvalue = lvalueOf(context, node.left, logical ? "apart" : "adjacent");
  const left = lvalue.read();
  const operatorSpan = context.span(node.operatorToken);
  const result: Expression = logical
    ? { kind: "logical", span, operator: logical, left, right: lvalue.write(span, right()) }
    : lvalue.write(span, arithmetic(span, ASSIGNING_OPERATORS.get(kind)!, operatorSpan, [left, right()]));
  return sequence(span, [...lvalue.setUp, result]);
}

export function lowerUpdate(context: Context, node: Update, valueUsed: boolean): Expression {
  const span = context.span(node);
  const prefix = ts.isPrefixUnaryExpression(node);
  const operatorSpan = prefix ? { ...span, end: span.start + 2 } : { ...span, start: span.end - 2 };
  const operator = node.operator === Kind.PlusPlusToken ? "add" : "subtract";
  const lvalue = lvalueOf(context, node.operand, "adjacent");
  const update = (value: Expression): Expression => lvalue.write(span, increment(span, operator, operatorSpan, value));
  if (prefix || !valueUsed) return sequence(span, [...lvalue.setUp, update(lvalue.read())]);
  const old = context.temporary(span);
  const remembered = assign(span, old, arithmetic(span, "plus", operatorSpan, [lvalue.read()]));
  return sequence(span, [...lvalue.setUp, update(remembered), read(span, old)]);
}

export function lowerDelete(context: Context, node: ts.DeleteExpression): Expression {
  const span = context.span(node);
  const target = unwrap(node.expression);
  const variable = context.module.scopes.variables.get(target);
  if (variable) return unsupported(span, "`delete`", [], [context.mention(variable)]);
  if (!isAccess(target)) return unsupported(span, "`delete`", [lowerExpression(context, target)]);
  const isSuper = target.expression.kind === Kind.SuperKeyword;
  const object = isSuper ? lowerThis(context, target) : lowerExpression(context, target.expression);
  const removal = (holder: Expression): Expression =>
    unsupported(span, "`delete`", [holder, lowerAccessKey(context, target)]);
  if (!ts.isOptionalChain(target)) return removal(object);
  const steps: Expression[] = [];
  const held = context.spill(object, steps);
  // The key of `delete a?.[k++]` may not be evaluated.
  const left = unsupported(span, "`delete`", [held]);
  return sequence(span, [...steps, { kind: "logical", span, operator: "||", left, right: removal(held) }]);
}
