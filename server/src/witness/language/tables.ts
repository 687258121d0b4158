// The built-ins that list, copy or test the fields of an object.
import { inKeyOrder, mayBePrivate } from "../../ir/keys";
import { ABANDONED } from "../base/meter";
import type { Context } from "../runtime/context";
import { inspected, OMITTED } from "../runtime/opaque";
import { isArray, isObject, isOfPrelude, ObjectValue, Reference, type Value } from "../runtime/values";
import type { Native } from "./arrays";
import { fieldName, readMember } from "./members";

function keysOf<N>(context: Context<N>, value: Value<N>, inherited: boolean): string[] {
  if (!isObject(value) || isOfPrelude(value) || (value.open && value.isStored)) throw ABANDONED;
  // The methods of a constructor function are enumerable, and an instance that is an input has fields that are not chosen.
  if (value.instanceOf && (inherited || value.open)) throw ABANDONED;
  context.meter.charge(value.fields.size);
  return inKeyOrder(ownNames(value));
}

export function ownNames<N>({ fields, instanceOf }: ObjectValue<N>): string[] {
  const names = [...fields].flatMap(([name, field]) => (field === OMITTED ? [] : [name]));
  if (names.some((name) => mayBePrivate(name, !!instanceOf))) throw ABANDONED;
  return names;
}

function deepCopy<N>(context: Context<N>, value: Value<N>, copies: Map<Value<N>, Value<N>>): Value<N> {
  if (!(value instanceof Reference) || copies.has(value)) return copies.get(value) ?? value;
  const depth = context.meter.enter();
  const copy = isArray<N>(value)
    ? context.array([...value.elements], value.typed)
    : new ObjectValue<N>(isObject(value) && value.open);
  copies.set(value, copy);
  if (isArray<N>(copy))
    copy.elements.forEach((element, at) => (copy.elements[at] = deepCopy(context, element, copies)));
  else
    for (const name of keysOf(context, value, true))
      copy.fields.set(name, deepCopy(context, readMember(context, value, name), copies));
  context.meter.unwind(depth);
  return copy;
}

export const TABLE_NATIVES = new Map<string, Native>([
  ["Object.keys", (context, { args: [value] }) => context.array(keysOf(context, value, false))],
  ["enumerableKeys", (context, { args: [value] }) => context.array(keysOf(context, value, true))],
  [
    "Object.hasOwn",
    (context, { args: [value, key] }) => keysOf(context, value, false).includes(fieldName(context, key)),
  ],
  [
    "Object.prototype.hasOwnProperty",
    (context, { receiver, args: [key] }) => keysOf(context, receiver, false).includes(fieldName(context, key)),
  ],
  ["structuredClone", (context, { args: [value] }) => deepCopy(context, value, new Map())],
  [
    "ArrayBuffer.isView",
    (_, { args: [value] }) => isArray(inspected(value)) && isArray(value) && value.typed !== undefined,
  ],
  [
    "listOf",
    (context, { args: [value], span }) =>
      isOfPrelude(value)
        ? context.call(readMember(context, value, "(all)"), { receiver: value, args: [], span })
        : value,
  ],
]);
