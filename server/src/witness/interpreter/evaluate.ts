import type { Argument, Arithmetic, Expression, Property } from "../../ir/expression";
import { roundoff } from "../../numeric/format";
import { operation } from "../../rules/operations/table";
import { sameSpan } from "../../text/span";
import { ABANDONED } from "../base/meter";
import { writeElement } from "../language/arrays";
import { readGlobal } from "../language/built-ins";
import { compareValues, isInstance, isKeyIn, isNullish, typeOf } from "../language/comparisons";
import { fieldName, readMember } from "../language/members";
import { writeField } from "../language/objects";
import { readVariable, writeVariable } from "../language/variables";
import { modelOf } from "../numbers/doubles";
import type { Context } from "../runtime/context";
import { OMITTED, OtherText, TEXT, UNKNOWN } from "../runtime/opaque";
import { ClassValue, Closure, isArray, isObject, Namespace, ObjectValue, type Value } from "../runtime/values";
import { call, construct, constructParent } from "./calls";

export function evaluate<N>(context: Context<N>, node: Expression): Value<N> {
  const depth = context.meter.enter();
  const value = dispatch(context, node);
  context.meter.unwind(depth);
  if (context.run.observer.probe) probe(context, node, value);
  return value;
}

function dispatch<N>(context: Context<N>, node: Expression): Value<N> {
  switch (node.kind) {
    case "variable":
      return readVariable(context, node.binding);
    case "number":
      return context.numbers.literal(node.decimal, node.value, context.inAnnotation);
    case "arithmetic":
      return evaluateArithmetic(context, node);
    case "assign": {
      const value = evaluate(context, node.value);
      writeVariable(context, node.binding, value);
      return value;
    }
    case "member": {
      const object = evaluate(context, node.object);
      if (node.iterated && !isArray(object)) throw ABANDONED;
      return readMember(context, object, evaluate(context, node.key));
    }
    case "literal":
      return node.value;
    case "compare":
      return compareValues(context, node, evaluate(context, node.left), evaluate(context, node.right));
    case "call":
      return evaluateCall(context, node);
    case "global":
      return readGlobal(context, node.name);
    case "this":
      return context.scope.receiver;
    case "store":
      return evaluateStore(context, node);
    case "logical": {
      const left = evaluate(context, node.left);
      const decided =
        node.operator === "??" ? !isNullish(left) : context.isTruthy(left, node.left.span) === (node.operator === "||");
      return decided ? left : evaluate(context, node.right);
    }
    case "not":
      return !context.holds(node.operand);
    case "conditional":
      return evaluate(context, context.holds(node.test) ? node.whenTrue : node.whenFalse);
    case "default": {
      const value = evaluate(context, node.value);
      if (value === UNKNOWN) throw ABANDONED;
      return value === undefined || value === OMITTED ? evaluate(context, node.fallback) : value;
    }
    case "sequence": {
      let last: Value<N>;
      for (const part of node.expressions) last = evaluate(context, part);
      return last;
    }
    case "typeof":
      return typeOf(evaluate(context, node.operand));
    case "inspect": {
      const test = node.operator === "in" ? isKeyIn : isInstance;
      return test(context, evaluate(context, node.left), evaluate(context, node.right));
    }
    case "text":
      // Turning an object into text may run its own code.
      for (const part of node.parts) if (isObject(evaluate(context, part))) throw ABANDONED;
      return TEXT;
    case "array":
      return context.array(evaluateArguments(context, node.elements));
    case "object":
      return evaluateObject(context, node.properties);
    case "function":
      return new Closure(node.function, context.scope);
    case "class":
      return new ClassValue(node.class, context.scope);
    case "namespace":
      return new Namespace(node.member);
    case "new": {
      const callee = evaluate(context, node.callee);
      return construct(context, callee, evaluateArguments(context, node.arguments), node.span);
    }
    case "super":
      return constructParent(context, node.class, evaluateArguments(context, node.arguments), node.span);
    case "result":
      return context.frame.result;
    case "roundoff":
      return context.numbers.fromDouble(roundoff(modelOf(context.run.subject.fn)));
    case "suspend":
    case "unsupported":
      throw ABANDONED;
  }
}

function probe<N>(context: Context<N>, node: Expression, value: Value<N>): void {
  const wanted = context.run.observer.probe;
  if (wanted && sameSpan(wanted, node.span)) {
    context.record(node.kind, { role: "probe", values: new Map([["", value]]), boundVariables: [] });
  }
}

/** `a + b + c + …` nests to the left. A loop walks that chain, so its length is not limited by the depth. */
function evaluateArithmetic<N>(context: Context<N>, node: Arithmetic): Value<N> {
  let first = node.operands[0];
  if (first.kind !== "arithmetic") return combine(context, node, evaluate(context, first));
  const inner: Arithmetic[] = [];
  for (; first.kind === "arithmetic"; first = first.operands[0]) inner.push(first);
  context.meter.charge(inner.length);
  let value = evaluate(context, first);
  for (const link of inner.reverse()) {
    value = combine(context, link, value);
    probe(context, link, value);
  }
  return combine(context, node, value);
}

function combine<N>(context: Context<N>, node: Arithmetic, left: Value<N>): Value<N> {
  const applied = operation(node.operator);
  if (node.operands.length === 1) return context.apply(applied, [context.number(left)], node.span, node.counts);
  const right = evaluate(context, node.operands[1]);
  if (node.operator === "add" && !node.counts && (isText(left) || isText(right))) return TEXT;
  return context.apply(applied, [context.number(left), context.number(right)], node.span, node.counts);
}

function isText<N>(value: Value<N>): boolean {
  return typeof value === "string" || value === TEXT || value instanceof OtherText;
}

function evaluateStore<N>(context: Context<N>, node: Expression & { kind: "store" }): Value<N> {
  const object = evaluate(context, node.object);
  const key = evaluate(context, node.key);
  const value = evaluate(context, node.value);
  if (isArray(object) && !object.isFrozen) writeElement(context, object, key, value, node.span);
  else if (isObject(object) && !object.isFrozen) writeField(context, object, fieldName(context, key), value, node.span);
  else throw ABANDONED;
  return value;
}

function evaluateCall<N>(context: Context<N>, node: Expression & { kind: "call" }): Value<N> {
  let receiver: Value<N>;
  let callee: Value<N>;
  if (node.callee.kind === "member") {
    receiver = evaluate(context, node.callee.object);
    callee = readMember(context, receiver, evaluate(context, node.callee.key));
  } else callee = evaluate(context, node.callee);
  if (node.receiver) receiver = evaluate(context, node.receiver);
  return call(context, callee, { receiver, args: evaluateArguments(context, node.arguments), span: node.span });
}

function evaluateArguments<N>(context: Context<N>, written: readonly Argument[]): Value<N>[] {
  const values: Value<N>[] = [];
  for (const { value: node, spread } of written) {
    const value = evaluate(context, node);
    if (!spread) values.push(value);
    else if (isArray(value)) {
      context.meter.charge(value.elements.length);
      for (const element of value.elements) values.push(element);
    } else throw ABANDONED;
  }
  return values;
}

function evaluateObject<N>(context: Context<N>, properties: readonly Property[]): Value<N> {
  const object = new ObjectValue<N>(false);
  for (const property of properties) {
    if (property.kind === "field") {
      const name = fieldName(context, evaluate(context, property.key));
      object.fields.set(name, evaluate(context, property.value));
      continue;
    }
    const source = evaluate(context, property.value);
    if (isNullish(source)) continue;
    if (!isObject(source)) throw ABANDONED;
    context.meter.charge(source.fields.size);
    for (const [name, field] of source.fields) if (!name.startsWith("#")) object.fields.set(name, field);
    object.open ||= source.open;
  }
  return object;
}
