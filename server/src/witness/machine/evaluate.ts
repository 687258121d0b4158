import type { Argument, Arithmetic, Expression, Property } from "../../ir/expression";
import { roundoff } from "../../numeric/format";
import { operation } from "../../rules/operations/table";
import { sameSpan } from "../../text/span";
import { modelOf } from "../numbers/doubles";
import { readGlobal } from "./built-ins";
import { call, construct, constructParent } from "./calls";
import { compareValues, inspect, isNullish, typeOf } from "./comparisons";
import type { Machine } from "./machine";
import { fieldName, readMember, writeMember } from "./members";
import { ABANDONED } from "./meter";
import type { Scope } from "./scope";
import {
  ClassValue,
  Closure,
  isArray,
  isObject,
  Namespace,
  ObjectValue,
  OMITTED,
  OtherText,
  TEXT,
  UNKNOWN,
  type Value,
} from "./values";
import { readVariable, writeVariable } from "./variables";

export function evaluate<N>(machine: Machine<N>, node: Expression, scope: Scope<N>): Value<N> {
  const depth = machine.enter();
  const value = dispatch(machine, node, scope);
  machine.unwind(depth);
  if (machine.observer.probe) probe(machine, node, value);
  return value;
}

function dispatch<N>(machine: Machine<N>, node: Expression, scope: Scope<N>): Value<N> {
  switch (node.kind) {
    case "variable":
      return readVariable(machine, node.binding, scope);
    case "number":
      return machine.numbers.literal(node.decimal, node.value, machine.inAnnotation);
    case "arithmetic":
      return evaluateArithmetic(machine, node, scope);
    case "assign": {
      const value = evaluate(machine, node.value, scope);
      writeVariable(machine, node.binding, value, scope);
      return value;
    }
    case "member": {
      const object = evaluate(machine, node.object, scope);
      if (node.iterated && !isArray(object)) throw ABANDONED;
      return readMember(machine, object, evaluate(machine, node.key, scope), scope);
    }
    case "literal":
      return node.value;
    case "compare":
      return compareValues(machine, node, evaluate(machine, node.left, scope), evaluate(machine, node.right, scope));
    case "call":
      return evaluateCall(machine, node, scope);
    case "global":
      return readGlobal(machine, node.name);
    case "this":
      return scope.frame.receiver;
    case "store": {
      const object = evaluate(machine, node.object, scope);
      const key = evaluate(machine, node.key, scope);
      const value = evaluate(machine, node.value, scope);
      writeMember(machine, object, key, value, node.span);
      return value;
    }
    case "logical": {
      const left = evaluate(machine, node.left, scope);
      const decided =
        node.operator === "??" ? !isNullish(left) : machine.isTruthy(left, node.left.span) === (node.operator === "||");
      return decided ? left : evaluate(machine, node.right, scope);
    }
    case "not":
      return !holds(machine, node.operand, scope);
    case "conditional":
      return evaluate(machine, holds(machine, node.test, scope) ? node.whenTrue : node.whenFalse, scope);
    case "default": {
      const value = evaluate(machine, node.value, scope);
      if (value === UNKNOWN) throw ABANDONED;
      return value === undefined || value === OMITTED ? evaluate(machine, node.fallback, scope) : value;
    }
    case "sequence": {
      let last: Value<N>;
      for (const part of node.expressions) last = evaluate(machine, part, scope);
      return last;
    }
    case "typeof":
      return typeOf(evaluate(machine, node.operand, scope));
    case "inspect":
      return inspect(machine, node.operator, evaluate(machine, node.left, scope), evaluate(machine, node.right, scope));
    case "text":
      // Turning an object into text may run its own code.
      for (const part of node.parts) if (isObject(evaluate(machine, part, scope))) throw ABANDONED;
      return TEXT;
    case "array":
      return machine.array(evaluateArguments(machine, node.elements, scope));
    case "object":
      return evaluateObject(machine, node.properties, scope);
    case "function":
      return new Closure(node.function, scope);
    case "class":
      return new ClassValue(node.class, scope);
    case "namespace":
      return new Namespace(node.member);
    case "new": {
      const callee = evaluate(machine, node.callee, scope);
      return construct(machine, callee, evaluateArguments(machine, node.arguments, scope), node.span);
    }
    case "super":
      return constructParent(machine, node.class, evaluateArguments(machine, node.arguments, scope), scope, node.span);
    case "result":
      return scope.frame.result;
    case "roundoff":
      return machine.numbers.fromDouble(roundoff(modelOf(machine.root)));
    case "suspend":
    case "unsupported":
      throw ABANDONED;
  }
}

export function holds<N>(machine: Machine<N>, test: Expression, scope: Scope<N>): boolean {
  return machine.isTruthy(evaluate(machine, test, scope), test.span);
}

function probe<N>(machine: Machine<N>, node: Expression, value: Value<N>): void {
  const wanted = machine.observer.probe;
  if (wanted && sameSpan(wanted, node.span)) {
    machine.record(node.kind, { role: "probe", values: new Map([["", value]]), terms: [] });
  }
}

function evaluateArithmetic<N>(machine: Machine<N>, node: Arithmetic, scope: Scope<N>): Value<N> {
  let first = node.operands[0];
  if (first.kind !== "arithmetic") return combine(machine, node, evaluate(machine, first, scope), scope);
  const inner: Arithmetic[] = [];
  for (; first.kind === "arithmetic"; first = first.operands[0]) inner.push(first);
  machine.meter.charge(inner.length);
  let value = evaluate(machine, first, scope);
  for (const link of inner.reverse()) {
    value = combine(machine, link, value, scope);
    probe(machine, link, value);
  }
  return combine(machine, node, value, scope);
}

function combine<N>(machine: Machine<N>, node: Arithmetic, left: Value<N>, scope: Scope<N>): Value<N> {
  const applied = operation(node.operator);
  if (node.operands.length === 1) return machine.apply(applied, [machine.number(left)], node.span, node.counts);
  const right = evaluate(machine, node.operands[1], scope);
  if (node.operator === "add" && !node.counts && (isText(left) || isText(right))) return TEXT;
  return machine.apply(applied, [machine.number(left), machine.number(right)], node.span, node.counts);
}

function isText<N>(value: Value<N>): boolean {
  return typeof value === "string" || value === TEXT || value instanceof OtherText;
}

function evaluateCall<N>(machine: Machine<N>, node: Expression & { kind: "call" }, scope: Scope<N>): Value<N> {
  let receiver: Value<N>;
  let callee: Value<N>;
  if (node.callee.kind === "member") {
    receiver = evaluate(machine, node.callee.object, scope);
    callee = readMember(machine, receiver, evaluate(machine, node.callee.key, scope), scope);
  } else callee = evaluate(machine, node.callee, scope);
  if (node.receiver) receiver = evaluate(machine, node.receiver, scope);
  return call(machine, callee, receiver, evaluateArguments(machine, node.arguments, scope), node.span);
}

function evaluateArguments<N>(machine: Machine<N>, written: readonly Argument[], scope: Scope<N>): Value<N>[] {
  const values: Value<N>[] = [];
  for (const { value: node, spread } of written) {
    const value = evaluate(machine, node, scope);
    if (!spread) values.push(value);
    else if (isArray(value)) {
      machine.meter.charge(value.elements.length);
      for (const element of value.elements) values.push(element);
    } else throw ABANDONED;
  }
  return values;
}

function evaluateObject<N>(machine: Machine<N>, properties: readonly Property[], scope: Scope<N>): Value<N> {
  const object = new ObjectValue<N>(false);
  for (const property of properties) {
    if (property.kind === "field") {
      const name = fieldName(machine, evaluate(machine, property.key, scope));
      object.fields.set(name, evaluate(machine, property.value, scope));
      continue;
    }
    const source = evaluate(machine, property.value, scope);
    if (isNullish(source)) continue;
    if (!isObject(source)) throw ABANDONED;
    machine.meter.charge(source.fields.size);
    for (const [name, field] of source.fields) if (!name.startsWith("#")) object.fields.set(name, field);
    object.open ||= source.open;
  }
  return object;
}
