// The built-ins that would mistake a real number for an object.
import type { Anything } from "./machine";
import { isValue, Real, toDouble, truncate } from "./real";

/** `identity` gives one object for all real numbers that are equal. */
export function exactCollections(identity: (key: unknown) => unknown): Record<string, unknown> {
  const keyed = (kind: Anything, methods: string[]) => {
    class Keyed extends kind {}
    for (const name of methods) {
      (Keyed.prototype as Anything)[name] = function (key: unknown, value: unknown) {
        return kind.prototype[name].call(this, identity(key), value);
      };
    }
    return Keyed;
  };
  return {
    Map: keyed(Map, ["get", "set", "has", "delete"]),
    Set: keyed(Set, ["add", "has", "delete"]),
    Date: new Proxy(Date, {
      construct: (_, [time]) => new Date(time instanceof Real ? toDouble(truncate(time)) : time),
    }),
  };
}

/** `structuredClone`, for plain objects and arrays. */
export function clone(value: Anything, _?: unknown, copies = new Map<object, Anything>()): unknown {
  if (isValue(value) || typeof value !== "object" || value === null) return value;
  if (!copies.has(value)) {
    copies.set(value, Array.isArray(value) ? [] : {});
    for (const key of Object.keys(value)) copies.get(value)[key] = clone(value[key], _, copies);
  }
  return copies.get(value);
}
