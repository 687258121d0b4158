import { BUILT_IN_FILE, type Span } from "../../text/span";
import { arrayMethod, storedIn } from "./arrays";
import { readBuiltInMember } from "./built-ins";
import { call } from "./calls";
import { ancestry, findMember } from "./classes";
import type { Machine } from "./machine";
import { ABANDONED } from "./meter";
import type { Scope } from "./scope";
import {
  type ArrayValue,
  BuiltIn,
  Closure,
  FROZEN,
  isArray,
  isClass,
  isClosure,
  isNumber,
  isObject,
  Namespace,
  type ObjectValue,
  OtherText,
  Reference,
  type Value,
} from "./values";
import { readVariable } from "./variables";

export function fieldName<N>(machine: Machine<N>, key: Value<N>): string {
  if (typeof key === "string" && key !== "__proto__") return key;
  const index = isNumber(key) ? machine.integer(key) : undefined;
  if (index === undefined) throw ABANDONED;
  return String(index);
}

export function readMember<N>(machine: Machine<N>, object: Value<N>, key: Value<N>, scope: Scope<N>): Value<N> {
  if (isArray(object) && isNumber(key)) return readElement(machine, object, key, scope);
  if (key instanceof OtherText && isObject(object)) key.meet(object.fields.keys());
  const name = fieldName(machine, key);
  if (isObject(object)) return readField(machine, object, name);
  if (isArray(object)) {
    return name === "length" ? machine.numbers.fromDouble(object.elements.length) : arrayMethod(machine, object, name);
  }
  if ((name === "call" || name === "apply") && (isClosure(object) || object instanceof BuiltIn)) {
    return new BuiltIn(`Function.prototype.${name}`);
  }
  if (object instanceof BuiltIn) return readBuiltInMember(machine, object, name);
  if (object instanceof Namespace) {
    const binding = object.member(name);
    if (binding) return readVariable(machine, binding, scope);
  }
  for (const ancestor of isClass(object) ? ancestry(machine, object) : []) {
    const binding = ancestor.ir.staticMember(name);
    if (binding) return readVariable(machine, binding, ancestor.scope);
  }
  throw ABANDONED;
}

function readElement<N>(machine: Machine<N>, array: ArrayValue<N>, key: N, scope: Scope<N>): Value<N> {
  const index = machine.integer(key);
  if (index === undefined) return undefined;
  const element = array.elements[index];
  if (element === undefined && index >= 0 && !(index in array.elements)) {
    // The real `map`, `reduce` and their like skip a hole; those of the prelude would visit it.
    const { fn } = scope.frame;
    if (fn?.span.file === BUILT_IN_FILE && fn !== machine.prelude("Array.from")) throw ABANDONED;
  }
  return element;
}

function readField<N>(machine: Machine<N>, object: ObjectValue<N>, name: string): Value<N> {
  const field = object.fields.get(name);
  if (field !== undefined || object.fields.has(name)) return field;
  const found = findMember(machine, object.instanceOf, name);
  if (!found) {
    if ((object.open && !object.lacks.includes(name)) || name in Object.prototype) throw ABANDONED;
    return undefined;
  }
  const { member, owner } = found;
  if (member.overridden && object.open) throw ABANDONED;
  if (member.getter) return call(machine, new Closure(member.getter(), owner.scope), object, [], member.getter().span);
  return member.method && new Closure(member.method(), owner.scope);
}

export function writeMember<N>(
  machine: Machine<N>,
  object: Value<N>,
  key: Value<N>,
  value: Value<N>,
  span: Span,
): void {
  if (object instanceof Reference && FROZEN.has(object)) throw ABANDONED;
  if (isArray(object)) return writeElement(machine, object, key, value, span);
  if (!isObject(object)) throw ABANDONED;
  const name = fieldName(machine, key);
  const found = object.fields.has(name) ? undefined : findMember(machine, object.instanceOf, name);
  if (found?.member.setter) call(machine, new Closure(found.member.setter(), found.owner.scope), object, [value], span);
  else if (found?.member.getter) throw ABANDONED;
  else object.fields.set(name, value);
}

function writeElement<N>(machine: Machine<N>, array: ArrayValue<N>, key: Value<N>, value: Value<N>, span: Span): void {
  const { elements, typed } = array;
  const setsLength = key === "length" && !typed;
  const position = setsLength ? value : key;
  const index = isNumber(position) ? machine.integer(position) : undefined;
  if (index === undefined || index < 0) throw ABANDONED;
  if (typed) {
    if (index < elements.length) elements[index] = storedIn(machine, typed, value, span);
    return;
  }
  machine.meter.charge(Math.max(0, index - elements.length));
  if (setsLength) elements.length = index;
  else elements[index] = value;
  machine.noteLength(elements.length);
}
