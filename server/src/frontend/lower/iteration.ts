// What is iterated. A generator is followed only where its values are taken at once, so that its body can run in place.
import { ts } from "ts-morph";
import type { Expression } from "../../ir/expression";
import type { Binding } from "../../ir/program";
import type { Statement } from "../../ir/statement";
import * as ir from "../emit/build";
import type { Context } from "../emit/context";
import { definitionOf } from "../modules/entities";
import { contains, hasModifier, isFunction, Kind, unwrap } from "../syntax/nodes";
import { iterable, usedAs } from "./calls";
import { lowerExpression } from "./expressions";

/** An array of all that iterating `node` gives; or `node` itself, for the analyses to judge. */
export function lowerAsList(context: Context, node: ts.Node): Expression {
  const span = context.span(node);
  if (!callsGenerator(context, node)) return ir.intrinsic("listOf", lowerIterated(context, node));
  const list = context.temporary(span);
  const push = (item: Expression): Statement =>
    ir.evaluate(ir.call(span, ir.member(span, ir.read(span, list), ir.literal(span, "push")), [ir.positional(item)]));
  const { failed } = runGenerator(context, node, push);
  const whenTrue = ir.unsupported(span, "a generator", [ir.read(span, list)]);
  const result: Expression = { kind: "conditional", span, test: failed, whenTrue, whenFalse: ir.read(span, list) };
  return ir.sequence(span, [ir.assign(span, list, { kind: "array", span, elements: [] }), result]);
}

export function lowerIterated(context: Context, node: ts.Node): Expression {
  return iterable(context, usedAs("iterated", lowerExpression(context, node)));
}

/** One with no `try`, which would catch what the loop around it throws, and with no `yield*`. */
export function callsGenerator({ module, patches }: Context, expression: ts.Node): boolean {
  const call = unwrap(expression);
  if (!ts.isCallExpression(call) || ts.isOptionalChain(call) || patches.size > 0) return false;
  const { node } = definitionOf(module, call.expression);
  const isHard = (inner: ts.Node): boolean =>
    ts.isTryStatement(inner) ||
    (ts.isYieldExpression(inner) && !!inner.asteriskToken) ||
    (inner.flags & ts.NodeFlags.Using) !== 0;
  return (
    isFunction(node) &&
    !!node.asteriskToken &&
    !hasModifier(node, Kind.AsyncKeyword) &&
    !!node.body &&
    !contains(node.body, isHard)
  );
}

/** `failed` runs the generator, with the statement `body` at each value, and is true if it could not be followed. */
export function runGenerator(
  context: Context,
  node: ts.Node,
  each: (item: Expression) => Statement,
): { failed: Expression; binding: Binding; body: Statement } {
  const span = context.span(node);
  const binding = context.temporary(span);
  const call = lowerExpression(context, node);
  const body = each(ir.read(span, binding));
  const running = call.kind === "call" ? { ...call, onYield: { binding, body } } : call;
  return { failed: ir.compare(span, "!=", running, ir.literal(span, undefined)), binding, body };
}
