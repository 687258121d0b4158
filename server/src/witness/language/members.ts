import { isIndex } from "../../ir/keys";
import { NUMBER_METHODS, STRING_METHODS } from "../../ir/text-methods";
import { ABANDONED } from "../base/meter";
import type { Context } from "../runtime/context";
import { OtherText } from "../runtime/opaque";
import {
  BuiltIn,
  ClassValue,
  Closure,
  isArray,
  isNumber,
  isObject,
  Namespace,
  ObjectValue,
  type Value,
} from "../runtime/values";
import { arrayMethod, readElement } from "./arrays";
import { readBuiltInMember } from "./built-ins";
import { ancestry, asClass, findMember, readField } from "./objects";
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
  if (isArray(object) && isIndex(name)) return readElement(context, object, context.numbers.fromDouble(Number(name)));
  if (isObject(object)) return readField(context, object, name);
  if (typeof object === "string" && name === "length") return context.numbers.fromDouble(object.length);
  if (typeof object === "string" && STRING_METHODS.has(name)) return new BuiltIn(`String.prototype.${name}`);
  if (isNumber(object) && NUMBER_METHODS.has(name)) return new BuiltIn(`Number.prototype.${name}`);
  if (object instanceof Closure && object.properties instanceof ObjectValue && object.properties.fields.has(name))
    return object.properties.fields.get(name);
  if (isArray(object)) {
    const { subclass } = object;
    if (
      subclass &&
      (!(name in []) ||
        name === "constructor" ||
        subclass.fields.has(name) ||
        findMember(context, subclass.instanceOf, name))
    )
      return readField(context, subclass, name, object);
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
  const maker = asClass(context, object);
  for (const ancestor of maker instanceof ClassValue ? ancestry(context, maker) : []) {
    const binding = ancestor.ir.staticMember(name);
    if (binding?.getter)
      return context.call(new Closure(binding.getter(), ancestor.scope), {
        receiver: object,
        args: [],
        span: binding.span,
      });
    if (binding) return readVariable(context, binding, ancestor.scope);
  }
  throw ABANDONED;
}
