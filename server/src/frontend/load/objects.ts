// The built-ins of `Object`. Where one would throw, its result is of no account: the module then never loads.
import { mayBePrivate } from "../../ir/keys";
import type { Span } from "../../text/span";
import { builtInBehind, makeArray, mayHaveMore, nameOf, readMember, truthOf } from "./language";
import { BuiltIn, type Loaded, LoadedObject, UNDECIDED, Unknown } from "./memory";
import type { Native, Runner } from "./runner";

/** The attributes that a descriptor has. One that is absent differs from one that is `undefined`. */
type Descriptor = ReadonlyMap<string, Loaded>;

const ATTRIBUTES = ["enumerable", "configurable", "value", "writable", "get", "set"];

export function objectOf(value: Loaded): LoadedObject {
  if (!(value instanceof LoadedObject) || value.isOpen || value.isOfPrelude) throw UNDECIDED;
  return value;
}

export function prototypeFrom(value: Loaded): LoadedObject["prototype"] {
  if (value instanceof BuiltIn && value.path === "Object.prototype") return undefined;
  if (value instanceof LoadedObject || value instanceof BuiltIn) return value;
  return new Unknown("a prototype that is out of sight");
}

function readDescriptor(run: Runner, given: Loaded, span: Span): Descriptor {
  const source = objectOf(given);
  if (source.chain().some(mayHaveMore)) throw UNDECIDED;
  const present = ATTRIBUTES.filter((name) => source.find(name));
  if (present.some((name) => source.find(name)!.mayBeAbsent)) throw UNDECIDED;
  return new Map(present.map((name) => [name, readMember(run, source, name, span)]));
}

/** An attribute that is absent stays as it was. */
function define(target: Loaded, name: string, descriptor: Descriptor): void {
  const object = objectOf(target);
  const old = object.slots.get(name);
  const isAccessor = descriptor.has("get") || descriptor.has("set");
  const isData = descriptor.has("value") || descriptor.has("writable");
  const mayExistUnseen = !old && (object.isOfHost || (!!object.code && name in Function.prototype));
  if (object.frozen || object.length !== undefined || (mayExistUnseen && !isAccessor && !descriptor.has("value")))
    throw UNDECIDED;
  const flag = (attribute: string, otherwise: boolean): boolean =>
    descriptor.has(attribute) ? truthOf(descriptor.get(attribute)) : otherwise;
  const accessor = (attribute: "get" | "set"): LoadedObject | undefined => {
    const code = descriptor.has(attribute) ? descriptor.get(attribute) : old?.accessors?.[attribute];
    return code === undefined ? code : objectOf(code);
  };
  const isEnumerable = flag("enumerable", old?.isEnumerable ?? false);
  // The global object has slots for names that are yet to be made.
  const wasWritable = !!old && !old.accessors && !old.isReadOnly && !object.isOfHost;
  const made =
    isAccessor || (old?.accessors && !isData)
      ? { value: undefined, accessors: { get: accessor("get"), set: accessor("set") }, isReadOnly: false }
      : {
          value: descriptor.has("value") ? descriptor.get("value") : old?.value,
          accessors: undefined,
          isReadOnly: !flag("writable", wasWritable),
        };
  Object.assign(object.slot(name), made, { isEnumerable });
}

/** The search for writes does not know an alias of `defineProperty`, so what is left undone is marked here. */
function defineAll(run: Runner, target: Loaded, names: string[], given: (name: string) => Loaded, span: Span): Loaded {
  try {
    const descriptors = names.map((name) => readDescriptor(run, given(name), span));
    names.forEach((name, at) => define(target, name, descriptors[at]));
    return target;
  } catch (signal) {
    for (const name of names) {
      if (target instanceof LoadedObject) target.change(name, true);
      if (target instanceof BuiltIn) run.additions.add(`${target.path}.${name}`);
    }
    throw signal;
  }
}

function hasOwn(value: Loaded, key: Loaded): boolean {
  const [{ slots, code, length, prototype, isOfHost }, name] = [objectOf(value), nameOf(key)];
  const slot = slots.get(name);
  if (isOfHost || mayBePrivate(name, !!(prototype ?? code))) throw UNDECIDED;
  if (slot ? slot.isChanged : code || length !== undefined) throw UNDECIDED;
  return slot !== undefined;
}

export const OBJECT_NATIVES: Record<string, Native> = {
  enumerableKeys: (run, _, [value], span) => {
    const object = objectOf(value);
    const line = object.chain();
    const inherited = `${builtInBehind(object)}.`;
    if (line.some(mayHaveMore) || [...run.additions].some((path) => path.startsWith(inherited))) throw UNDECIDED;
    const names = new Set(line.flatMap((each) => each.keys()));
    return makeArray(
      span,
      [...names].filter((name) => object.find(name)!.isEnumerable),
    );
  },
  "Object.keys": (_run, _, [value], span) => makeArray(span, objectOf(value).keys()),
  "Object.create": (_run, _, [prototype, more], span) => {
    if (more !== undefined) throw UNDECIDED;
    return new LoadedObject(span, prototypeFrom(prototype));
  },
  "Object.freeze": (_run, _, [value]) =>
    value instanceof LoadedObject ? Object.assign(value, { frozen: true }) : value,
  "Object.getPrototypeOf": (run, _, [value]) =>
    value instanceof LoadedObject && value.prototype instanceof LoadedObject && !value.isOpen && !value.isOfPrelude
      ? value.prototype
      : run.handOver([value], "a call of `Object.getPrototypeOf`"),
  "Object.setPrototypeOf": (_run, _, [value, given]) => {
    const [object, prototype] = [objectOf(value), prototypeFrom(given)];
    // An array would lose its iterator, and a function with no `prototype` here inherits from `Function.prototype`.
    if (object.length !== undefined || (object.code && !prototype)) throw UNDECIDED;
    return Object.assign(object, { prototype });
  },
  "Object.defineProperty": (run, _, [target, key, descriptor], span) =>
    defineAll(run, target, [nameOf(key)], () => descriptor, span),
  "Object.defineProperties": (run, _, [target, all], span) =>
    defineAll(run, target, objectOf(all).keys(), (name) => readMember(run, all, name, span), span),
  "Object.hasOwn": (_run, _, [value, key]) => hasOwn(value, key),
  "Object.prototype.hasOwnProperty": (_run, value, [key]) => hasOwn(value, key),
};
