import { BUILT_IN_FILE, type Span } from "../../text/span";
import { ABANDONED } from "../base/meter";
import type { Context } from "../runtime/context";
import {
  type ArrayValue,
  BuiltIn,
  ClassValue,
  Closure,
  FROZEN,
  isArray,
  isNumber,
  isObject,
  Namespace,
  type ObjectValue,
  OtherText,
  Reference,
  type Value,
} from "../runtime/values";
import { arrayMethod, storedIn } from "./arrays";
import { readBuiltInMember } from "./built-ins";
import { ancestry, findMember } from "./classes";
import { readVariable } from "./variables";

export function fieldName<N>(context: Context<N>, key: Value<N>): string {
  if (typeof key === "string" && key !== "__proto__") return key;
  const index = isNumber(key) ? context.integer(key) : undefined;
  if (index === undefined) throw ABANDONED;
  return String(index);
}

export function readMember<N>(context: Context<N>, object: Value<N>, key: Value<N>): Value<N> {
  if (isArray(object) && isNumber(key)) return readElement(context, object, key);
  if (key instanceof OtherText && isObject(object)) key.meet(object.fields.keys());
  const name = fieldName(context, key);
  if (isObject(object)) return readField(context, object, name);
  if (isArray(object)) {
    return name === "length" ? context.numbers.fromDouble(object.elements.length) : arrayMethod(context, object, name);
  }
  if ((name === "call" || name === "apply") && (object instanceof Closure || object instanceof BuiltIn)) {
    return new BuiltIn(`Function.prototype.${name}`);
  }
  if (object instanceof BuiltIn) return readBuiltInMember(context, object, name);
  if (object instanceof Namespace) {
    const binding = object.member(name);
    if (binding) return readVariable(context, binding);
  }
  for (const ancestor of object instanceof ClassValue ? ancestry(context, object) : []) {
    const binding = ancestor.ir.staticMember(name);
    if (binding) return readVariable(context, binding, ancestor.scope);
  }
  throw ABANDONED;
}

function readElement<N>(context: Context<N>, array: ArrayValue<N>, key: N): Value<N> {
  const index = context.integer(key);
  if (index === undefined) return undefined;
  const element = array.elements[index];
  if (element === undefined && index >= 0 && !(index in array.elements)) {
    // The real `map`, `reduce` and their like skip a hole; those of the prelude would visit it.
    const { fn } = context.frame;
    if (fn?.span.file === BUILT_IN_FILE && fn !== context.run.subject.prelude("Array.from")) throw ABANDONED;
  }
  return element;
}

function readField<N>(context: Context<N>, object: ObjectValue<N>, name: string): Value<N> {
  const field = object.fields.get(name);
  if (field !== undefined || object.fields.has(name)) return field;
  const found = findMember(context, object.instanceOf, name);
  if (!found) {
    if ((object.open && !object.lacks.includes(name)) || name in Object.prototype) throw ABANDONED;
    return undefined;
  }
  const { member, owner } = found;
  if (member.overridden && object.open) throw ABANDONED;
  const getter = member.getter?.();
  if (getter) return context.call(new Closure(getter, owner.scope), { receiver: object, args: [], span: getter.span });
  return member.method && new Closure(member.method(), owner.scope);
}

export function writeMember<N>(
  context: Context<N>,
  object: Value<N>,
  key: Value<N>,
  value: Value<N>,
  span: Span,
): void {
  if (object instanceof Reference && FROZEN.has(object)) throw ABANDONED;
  if (isArray(object)) return writeElement(context, object, key, value, span);
  if (!isObject(object)) throw ABANDONED;
  const name = fieldName(context, key);
  const found = object.fields.has(name) ? undefined : findMember(context, object.instanceOf, name);
  const setter = found?.member.setter && new Closure(found.member.setter(), found.owner.scope);
  if (setter) context.call(setter, { receiver: object, args: [value], span });
  else if (found?.member.getter) throw ABANDONED;
  else object.fields.set(name, value);
}

function writeElement<N>(context: Context<N>, array: ArrayValue<N>, key: Value<N>, value: Value<N>, span: Span): void {
  const { elements, typed } = array;
  const setsLength = key === "length" && !typed;
  const position = setsLength ? value : key;
  const index = isNumber(position) ? context.integer(position) : undefined;
  if (index === undefined || index < 0) throw ABANDONED;
  if (typed) {
    if (index < elements.length) elements[index] = storedIn(context, typed, value, span);
    return;
  }
  context.meter.charge(Math.max(0, index - elements.length));
  if (setsLength) elements.length = index;
  else elements[index] = value;
  context.noteLength(elements.length);
}
