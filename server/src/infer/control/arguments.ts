// The callee and the arguments of a call, in the order that JavaScript evaluates them.
import type { Argument, Expression } from "../../ir/expression";
import type { Span } from "../../text/span";
import type { Scope } from "../domain/scope";
import { UNDEFINED, type Value } from "../domain/values";
import { failIf, split } from "../flow/branch";
import { isArrayLike, listed, notIterable } from "../transfer/array-making";
import { isNullish } from "../transfer/conversions";
import type { Arguments } from "../transfer/evaluator";
import { readMember } from "../transfer/members";
import { callValue } from "./calls";
import { evaluate, type Of } from "./evaluate";
import type { Interpreter } from "./interpreter";

export function evaluateCall(cx: Interpreter, expression: Of<"call">, scope: Scope): Value {
  const { callee, span, use } = expression;
  const onYield = expression.onYield && {
    ...expression.onYield,
    scope,
    depth: cx.mode.running.length,
    calls: cx.mode.calls,
  };
  const isAwaited = use === "awaited";
  const invoke = (target: Value, holder: Value | undefined): Value => {
    const receiver = expression.receiver ? evaluate(cx, expression.receiver, scope) : holder;
    return withArguments(cx, expression, scope, [target, receiver ?? UNDEFINED], (args) =>
      callValue(cx, target, receiver, isAwaited || onYield ? { ...args, isAwaited, onYield } : args, span),
    );
  };
  if (callee.kind !== "member") return invoke(evaluate(cx, callee, scope), undefined);
  const [object, key] = [evaluate(cx, callee.object, scope), evaluate(cx, callee.key, scope)];
  return split(cx, object, (holder) => invoke(readMember(cx, holder, key, { called: true, ...callee, use }), holder));
}

export function withArguments(
  cx: Interpreter,
  call: { arguments: readonly Argument[]; span: Span; callee?: Expression },
  scope: Scope,
  reached: readonly Value[],
  work: (args: Arguments) => Value,
): Value {
  const values: Value[] = [];
  let unlisted: { value: Value; isLast: boolean } | undefined;
  call.arguments.forEach(({ value: expression, spread }, at) => {
    const value = evaluate(cx, expression, scope);
    if (spread && cx.mode.inTry) failIf(cx, isNullish(cx, value));
    const list = spread ? listed(cx, value, call.span) : [value];
    if (!list) unlisted ??= { value, isLast: at === call.arguments.length - 1 };
    for (const each of list ?? (unlisted?.value === value ? [] : [value])) values.push(each);
  });
  const expressions = call.arguments.some(({ spread }) => spread)
    ? undefined
    : call.arguments.map(({ value }) => value);
  if (!unlisted) return work({ values, expressions, callee: call.callee });
  const { value, isLast } = unlisted;
  return split(cx, value, (spread) => {
    if (isLast && isArrayLike(spread)) return work({ values, spread, callee: call.callee });
    return notIterable(cx, spread, [...reached, ...values], call.span);
  });
}
