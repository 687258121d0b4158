// The callee and the arguments of a call, in the order that JavaScript evaluates them.
import type { Argument, Expression } from "../../ir/expression";
import { type Span } from "../../text/span";
import { split } from "../flow/branch";
import type { Machine } from "../context/context";
import type { Scope } from "../domain/scope";
import { UNDEFINED, type Value } from "../domain/values";
import { isArrayLike, listed, notIterable } from "../transfer/array-making";
import { type Arguments, callValue } from "./calls";
import { evaluate, type Of } from "./evaluate";
import { readMember } from "../transfer/members";

export function evaluateCall(m: Machine, expression: Of<"call">, scope: Scope): Value {
  const { callee, span } = expression;
  const invoke = (target: Value, holder: Value | undefined): Value => {
    const receiver = expression.receiver ? evaluate(m, expression.receiver, scope) : holder;
    return withArguments(m, expression, scope, [target, receiver ?? UNDEFINED], (args) =>
      callValue(m, target, receiver, args, span),
    );
  };
  if (callee.kind !== "member") return invoke(evaluate(m, callee, scope), undefined);
  const [object, key] = [evaluate(m, callee.object, scope), evaluate(m, callee.key, scope)];
  return split(m, object, (holder) => invoke(readMember(m, holder, key, { span: callee.span, called: true }), holder));
}

export function withArguments(
  m: Machine,
  call: { arguments: readonly Argument[]; span: Span; callee?: Expression },
  scope: Scope,
  reached: readonly Value[],
  work: (args: Arguments) => Value,
): Value {
  const values: Value[] = [];
  let unlisted: { value: Value; isLast: boolean } | undefined;
  call.arguments.forEach(({ value: expression, spread }, at) => {
    const value = evaluate(m, expression, scope);
    const list = spread ? listed(m, value, call.span) : [value];
    if (!list) unlisted ??= { value, isLast: at === call.arguments.length - 1 };
    for (const each of list ?? (unlisted?.value === value ? [] : [value])) values.push(each);
  });
  const expressions = call.arguments.some(({ spread }) => spread)
    ? undefined
    : call.arguments.map(({ value }) => value);
  if (!unlisted) return work({ values, expressions, callee: call.callee });
  const { value, isLast } = unlisted;
  return split(m, value, (spread) => {
    if (isLast && isArrayLike(spread)) return work({ values, spread, callee: call.callee });
    return notIterable(m, spread, [...reached, ...values], call.span);
  });
}
