import type { Expression } from "../../ir/expression";
import { ancestry, findMember } from "./classes";
import { type Machine, satisfies } from "./machine";
import { ABANDONED } from "./meter";
import {
  BuiltIn,
  isArray,
  isClass,
  isClosure,
  isNumber,
  isObject,
  Opaque,
  OtherText,
  Reference,
  type Value,
} from "./values";

export function isNullish<N>(value: Value<N>): value is null | undefined {
  if (value instanceof Opaque) throw ABANDONED;
  return value === null || value === undefined;
}

export function compareValues<N>(
  machine: Machine<N>,
  { comparator, loose, span }: Expression & { kind: "compare" },
  left: Value<N>,
  right: Value<N>,
): boolean {
  if (isNumber(left) && isNumber(right)) return machine.compare(comparator, left, right, span);
  if (typeof left === "string" && typeof right === "string") {
    return satisfies(comparator, left < right ? -1 : Number(left > right));
  }
  if (comparator !== "==" && comparator !== "!=") {
    return machine.compare(comparator, machine.number(left), machine.number(right), span);
  }
  if (isOtherThan(left, right) || isOtherThan(right, left)) return comparator === "!=";
  const [leftIsNullish, rightIsNullish] = [isNullish(left), isNullish(right)];
  if (loose && (leftIsNullish || rightIsNullish)) return (leftIsNullish === rightIsNullish) === (comparator === "==");
  if (loose && !(left instanceof Reference && right instanceof Reference)) {
    return machine.compare(comparator, machine.number(left), machine.number(right), span);
  }
  // A method is wrapped afresh at each read, so two wrappers say nothing of identity.
  if (left !== right && isCallable(left) && isCallable(right)) throw ABANDONED;
  return (left === right) === (comparator === "==");
}

function isOtherThan<N>(text: Value<N>, word: Value<N>): boolean {
  if (!(text instanceof OtherText)) return false;
  if (typeof word !== "string") return word === undefined || word === null;
  if (text.words.includes(word)) return true;
  text.meet([word]);
  throw ABANDONED;
}

function isCallable<N>(value: Value<N>): boolean {
  return isClosure(value) || isClass(value) || value instanceof BuiltIn;
}

export function typeOf<N>(value: Value<N>): string {
  if (value instanceof Opaque || value instanceof BuiltIn) throw ABANDONED;
  if (isNumber(value)) return "number";
  return isCallable(value) ? "function" : typeof value;
}

export function inspect<N>(
  machine: Machine<N>,
  operator: "in" | "instanceof",
  left: Value<N>,
  right: Value<N>,
): boolean {
  return operator === "in" ? hasMember(machine, right, left) : isInstance(machine, left, right);
}

function hasMember<N>(machine: Machine<N>, object: Value<N>, key: Value<N>): boolean {
  if (isArray(object) && isNumber(key)) return (machine.integer(key) ?? -1) in object.elements;
  if (!isObject(object) || typeof key !== "string") throw ABANDONED;
  if (object.fields.has(key) || key in Object.prototype || findMember(machine, object.instanceOf, key)) return true;
  if (object.open && !object.lacks.includes(key)) throw ABANDONED;
  return false;
}

function isInstance<N>(machine: Machine<N>, value: Value<N>, of: Value<N>): boolean {
  if (value instanceof Opaque) throw ABANDONED;
  if (of instanceof BuiltIn && of.name.endsWith("Array")) return isArray(value) && (value.typed ?? "Array") === of.name;
  if (!isClass(of)) throw ABANDONED;
  if (!isObject(value)) return false;
  if (!value.instanceOf && value.open) throw ABANDONED;
  return ancestry(machine, value.instanceOf).some((ancestor) => ancestor.ir === of.ir);
}
