import type { Argument, Arithmetic, Expression, Property } from "../../ir/expression";
import { isIndex } from "../../ir/keys";
import { roundoff } from "../../numeric/format";
import { operation } from "../../rules/operations/table";
import { sameSpan } from "../../text/span";
import { ABANDONED } from "../base/meter";
import { evaluateSize } from "../contracts/sizes";
import { writeElement } from "../language/arrays";
import { readGlobal } from "../language/built-ins";
import { compareValues, isInstance, isKeyIn, isNullish, typeOf } from "../language/comparisons";
import { fieldName, readMember } from "../language/members";
import { writeField } from "../language/objects";
import { fromStored } from "../language/stored";
import { ownNames } from "../language/tables";
import { onBigints } from "../language/text";
import { readVariable, writeVariable } from "../language/variables";
import { modelOf } from "../numbers/doubles";
import type { Context, Invocation } from "../runtime/context";
import { OMITTED, Opaque, OtherText, TEXT, UNKNOWN, WrittenNumber } from "../runtime/opaque";
import {
  ClassValue,
  Closure,
  isArray,
  isNumber,
  isObject,
  isOfPrelude,
  Namespace,
  ObjectValue,
  type Value,
} from "../runtime/values";
import { call, construct, constructParent } from "./calls";
import { executeAtYield } from "./execute";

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
    case "member":
      return evaluateMember(context, node, evaluate(context, node.object));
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
      if (node.isDoubtful) throw ABANDONED;
      const test = node.operator === "in" ? isKeyIn : isInstance;
      return test(context, evaluate(context, node.left), evaluate(context, node.right));
    }
    case "text":
      return concatenation(
        context,
        node.parts.map((part) => evaluate(context, part)),
      );
    case "bigint":
      return node.value;
    case "array":
      return context.array(evaluateArguments(context, node.elements));
    case "object":
      return evaluateObject(context, node.properties);
    case "function":
      return new Closure(node.function, context.scope, node.hasProperties ? new ObjectValue(false) : undefined);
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
    case "absolute":
    case "fold":
      return evaluateSize(context, node);
    case "roundoff":
      return context.numbers.fromDouble(roundoff(modelOf(context.run.subject.fn)));
    case "stored":
      return fromStored(context, node.value, node.span);
    case "suspend":
      return suspend(context, node);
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
  if (node.operands.length === 1) {
    if (typeof left === "bigint") return onBigints(context, node.operator, [left]);
    return context.apply(applied, [context.number(left)], node.span, node.counts);
  }
  const right = evaluate(context, node.operands[1]);
  if (node.operator === "add" && !node.counts && (isText(left) || isText(right)))
    return concatenation(context, [left, right]);
  if (typeof left === "bigint")
    return onBigints(context, node.operator, [left, node.counts && isNumber(right) ? 1n : right]);
  return context.apply(applied, [context.number(left), context.number(right)], node.span, node.counts);
}

function concatenation<N>(context: Context<N>, parts: Value<N>[]): Value<N> {
  // Turning an object into text may run its own code.
  if (parts.some((part) => isObject(part) || part instanceof Closure)) throw ABANDONED;
  const [only, ...others] = parts.filter((part) => part !== "");
  if (others.length === 0 && isNumber(only)) return new WrittenNumber(only);
  if (others.length === 0 && only instanceof WrittenNumber) return only;
  if (!parts.every((part) => typeof part === "string")) return TEXT;
  context.meter.charge(parts.reduce((sum, part) => sum + (part.length >> 4), 0));
  return parts.join("");
}

/** No other code runs during an `await` here, which is one of the ways that it can go. */
function suspend<N>(context: Context<N>, { what, operand }: Expression & { kind: "suspend" }): Value<N> {
  const value = operand && evaluate(context, operand);
  const { onYield } = context.frame;
  if (what === "yield" && onYield) return void onYield(value, context.trail);
  const mayBePromise =
    value instanceof Opaque || (isObject(value) && (value.open || value.instanceOf || value.fields.has("then")));
  if (what !== "await" || mayBePromise) throw ABANDONED;
  return value;
}

function evaluateMember<N>(
  context: Context<N>,
  node: Expression & { kind: "member" },
  object: Value<N>,
  use?: string,
): Value<N> {
  const { iterated, ofNumber, span } = node;
  if (ofNumber && isNumber(object)) return new Closure(ofNumber());
  const key = evaluate(context, node.key);
  if (!isOfPrelude<N>(object)) {
    if (iterated && !isArray(object)) throw ABANDONED;
    return readMember(context, object, key);
  }
  // frontend/prelude-source.ts explains the names in parentheses.
  if (!iterated) return readMember(context, object, use === "iterated" ? `(${fieldName(context, key)})` : key);
  return key === "length"
    ? readMember(context, object, "size")
    : call(context, readMember(context, object, "(item)"), { receiver: object, args: [key], span });
}

function isText<N>(value: Value<N>): boolean {
  return typeof value === "string" || value === TEXT || value instanceof OtherText || value instanceof WrittenNumber;
}

function evaluateStore<N>(context: Context<N>, node: Expression & { kind: "store" }): Value<N> {
  const object = evaluate(context, node.object);
  const key = evaluate(context, node.key);
  const value = evaluate(context, node.value);
  if (object instanceof Closure && object.isFrozen) throw ABANDONED;
  // A function that a call has made has no properties but those that this run gives it.
  if (object instanceof Closure && object.scope?.parent) object.properties ??= new ObjectValue(false);
  const isNamed = typeof key === "string" && key !== "length" && !isIndex(key);
  if (isArray(object) && object.subclass && isNamed && !object.isFrozen)
    writeField(context, object.subclass, fieldName(context, key), value, node.span, object);
  else if (isArray(object) && !object.isFrozen) writeElement(context, object, key, value, node.span);
  else if (isObject(object) && !object.isFrozen) writeField(context, object, fieldName(context, key), value, node.span);
  else if (object instanceof Closure && object.properties instanceof ObjectValue && !(fieldName(context, key) in Array))
    object.properties.fields.set(fieldName(context, key), value);
  else throw ABANDONED;
  return value;
}

function evaluateCall<N>(context: Context<N>, node: Expression & { kind: "call" }): Value<N> {
  let receiver: Value<N>;
  let callee: Value<N>;
  if (node.callee.kind === "member") {
    receiver = evaluate(context, node.callee.object);
    callee = evaluateMember(context, node.callee, receiver, node.use);
  } else callee = evaluate(context, node.callee);
  if (node.receiver) receiver = evaluate(context, node.receiver);
  const { span, use, onYield: loop } = node;
  const onYield: Invocation<N>["onYield"] =
    loop && ((value, trail) => executeAtYield(context.with(context.scope, context.frame, trail), loop, value));
  return call(context, callee, {
    receiver,
    args: evaluateArguments(context, node.arguments),
    span,
    isAwaited: use === "awaited",
    onYield,
  });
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
    if (isNullish(source) && !property.except) continue;
    if (!isObject(source) || isOfPrelude(source)) throw ABANDONED;
    context.meter.charge(source.fields.size);
    for (const name of ownNames(source))
      if (!property.except?.includes(name)) object.fields.set(name, source.fields.get(name));
    object.open ||= source.open;
  }
  return object;
}
