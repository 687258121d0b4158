// The built-ins that a top level uses to build things, and that the prelude cannot express.
import { hostValue } from "../../ir/host-values";
import { isIndex } from "../../ir/keys";
import { TYPED_ARRAYS } from "../../ir/typed-arrays";
import { mayNotBeFinite } from "../../rules/judgement";
import { mathFunction } from "../../rules/operations/table";
import type { Span } from "../../text/span";
import {
  elementsOf,
  isNullish,
  known,
  makeArray,
  mayHaveMore,
  nameOf,
  readMember,
  truthOf,
  writeMember,
} from "./language";
import { BuiltIn, type Loaded, LoadedNumber, LoadedObject, UNDECIDED, Unknown } from "./memory";
import { certain, operate, wholeNumber } from "./numbers";
import type { Runner } from "./runner";

type Native = (run: Runner, receiver: Loaded, args: Loaded[], span: Span) => Loaded;

/** They cannot give much more text than they are given. */
const TEXT_METHODS =
  /^String\.prototype\.(split|slice|substring|charAt|trim|toUpperCase|toLowerCase|startsWith|endsWith)$/;
const NUMBER_TESTS = /^(Number\.)?is(NaN|Finite|Integer)$/;

export function callBuiltIn(run: Runner, path: string, receiver: Loaded, args: Loaded[], span: Span): Loaded {
  const [holder, name] = path.replace("new ", "").split(".");
  const math = holder === "Math" && mathFunction(name);
  if (math && args.length > 0 && (name === "min" || name === "max"))
    return args.reduce((a, b) => operate(span, math, [a, b]));
  if (math && args.length >= (math.arity === "any" ? 1 : math.arity))
    return operate(span, math, math.arity === "any" ? args : args.slice(0, math.arity));
  if (TYPED_ARRAYS.has(holder) && (name === undefined || name === "from" || name === "of")) {
    const source = name ? run.call(new BuiltIn(`Array.${name}`), undefined, args, span) : args[0];
    return source instanceof LoadedNumber ? ofLength(run, source, span, holder) : typedCopy(run, source, span, holder);
  }
  if (TEXT_METHODS.test(path)) return callOnText(run, path, receiver, args, span);
  if (NUMBER_TESTS.test(path)) {
    const [value] = args;
    if (!(known(value) instanceof LoadedNumber) && holder === "Number") return false;
    if (!(value instanceof LoadedNumber) || mayNotBeFinite(value.judgement)) throw UNDECIDED;
    if (path.endsWith("Integer") && certain(value) === undefined) throw UNDECIDED;
    return path.endsWith("Integer") ? Number.isInteger(certain(value)) : path.endsWith("Finite");
  }
  const written = run.builtIn(path);
  if (written) return run.call(written, receiver, args, span);
  const native = NATIVES.get(path);
  if (native) return native(run, receiver, args, span);
  // Any other may write to what it is given.
  if (!/^(console|Math|Number|JSON)\./.test(path) && [receiver, ...args].some((each) => each instanceof LoadedObject))
    throw UNDECIDED;
  return new Unknown(`a call of \`${path}\``);
}

function callOnText(run: Runner, path: string, text: Loaded, args: Loaded[], span: Span): Loaded {
  const plain = [text, ...args].map((each) => (typeof each === "string" ? each : certain(each)));
  if (typeof text !== "string" || plain.includes(undefined)) throw UNDECIDED;
  run.spend(text.length);
  const result = (hostValue(path) as (...args: unknown[]) => string | boolean | string[]).apply(text, plain.slice(1));
  return Array.isArray(result) ? makeArray(span, result) : result;
}

function objectOf(value: Loaded): LoadedObject {
  if (!(value instanceof LoadedObject) || value.isOpen || value.isOfPrelude) throw UNDECIDED;
  return value;
}

function ofLength(run: Runner, size: Loaded, span: Span, typed?: string): LoadedObject {
  const length = certain(size);
  if (length === undefined || !isIndex(String(length))) throw UNDECIDED;
  run.spend(length);
  return Object.assign(makeArray(span, typed ? Array(length).fill(wholeNumber(span, 0)) : []), { length, typed });
}

function typedCopy(run: Runner, source: Loaded, span: Span, typed: string): LoadedObject {
  const elements = elementsOf(run, source);
  const copy = ofLength(run, wholeNumber(span, elements.length), span, typed);
  elements.forEach((element, at) => writeMember(run, copy, String(at), element, span));
  return copy;
}

export function prototypeFrom(value: Loaded): LoadedObject["prototype"] {
  if (value instanceof BuiltIn && value.path === "Object.prototype") return undefined;
  if (value instanceof LoadedObject || value instanceof BuiltIn) return value;
  return new Unknown("a prototype that is out of sight");
}

function defineProperty(run: Runner, target: Loaded, name: string, descriptor: Loaded, span: Span): Loaded {
  const [object, { slots }] = [objectOf(target), objectOf(descriptor)];
  if (object.frozen || object.length !== undefined) throw UNDECIDED;
  const [value, get, set, enumerable, writable] = ["value", "get", "set", "enumerable", "writable"].map((part) =>
    readMember(run, descriptor, part, span),
  );
  const isAccessor = slots.has("get") || slots.has("set");
  if (object.slots.has(name) && !isAccessor && !slots.has("value")) throw UNDECIDED;
  object.define(
    name,
    value,
    slots.has("enumerable") ? truthOf(enumerable) : (object.slots.get(name)?.isEnumerable ?? false),
  );
  const accessor = (code: Loaded): LoadedObject | undefined => (code === undefined ? code : objectOf(code));
  if (isAccessor) object.slot(name).accessors = { get: accessor(get), set: accessor(set) };
  else object.slot(name).isReadOnly = !truthOf(writable);
  return object;
}

const newArray: Native = (run, _, args, span) =>
  args.length === 1 && known(args[0]) instanceof LoadedNumber ? ofLength(run, args[0], span) : makeArray(span, args);

const NATIVES = new Map<string, Native>(
  Object.entries<Native>({
    Array: newArray,
    "new Array": newArray,
    arrayLike: (run, _, [model, length], span) => ofLength(run, length, span, objectOf(model).typed),
    listOf: (run, _, [value], span) => {
      const all = value instanceof LoadedObject ? value.find("(all)") : undefined;
      return all ? run.call(all.read(), value, [], span) : value;
    },
    enumerableKeys: (_run, _, [value], span) => {
      const object = objectOf(value);
      const line = object.chain();
      if (line.some(mayHaveMore)) throw UNDECIDED;
      const names = new Set(line.flatMap((each) => each.keys()));
      return makeArray(
        span,
        [...names].filter((name) => object.find(name)!.isEnumerable),
      );
    },
    "Array.isArray": (_run, _, [value]) =>
      known(value) instanceof LoadedObject &&
      (value as LoadedObject).length !== undefined &&
      !(value as LoadedObject).typed,
    "Array.prototype.push": (run, array, args, span) => {
      for (const value of args) writeMember(run, array, nameOf(readMember(run, array, "length", span)), value, span);
      if (objectOf(array).length === undefined) throw UNDECIDED;
      return readMember(run, array, "length", span);
    },
    "Function.prototype.call": (run, fn, [receiver, ...args], span) => run.call(fn, receiver, args, span),
    "Function.prototype.apply": (run, fn, [receiver, list], span) =>
      run.call(fn, receiver, isNullish(list) ? [] : elementsOf(run, list), span),
    "Object.keys": (_run, _, [value], span) => makeArray(span, objectOf(value).keys()),
    "Object.create": (_run, _, [prototype, more], span) => {
      if (more !== undefined) throw UNDECIDED;
      return new LoadedObject(span, prototypeFrom(prototype));
    },
    "Object.freeze": (_run, _, [value]) =>
      value instanceof LoadedObject ? Object.assign(value, { frozen: true }) : value,
    "Object.setPrototypeOf": (_run, _, [value, prototype]) =>
      Object.assign(objectOf(value), { prototype: prototypeFrom(prototype) }),
    "Object.defineProperty": (run, _, [target, key, descriptor], span) =>
      defineProperty(run, target, nameOf(key), descriptor, span),
    "Object.defineProperties": (run, _, [target, descriptors], span) => {
      for (const name of objectOf(descriptors).keys())
        defineProperty(run, target, name, readMember(run, descriptors, name, span), span);
      return target;
    },
    "Object.hasOwn": (_run, _, [value, key]) => hasOwn(value, key),
    "Object.prototype.hasOwnProperty": (_run, value, [key]) => hasOwn(value, key),
  }),
);

function hasOwn(value: Loaded, key: Loaded): boolean {
  const { slots, code, length } = objectOf(value);
  const slot = slots.get(nameOf(key));
  if (slot ? slot.isChanged : code || length !== undefined) throw UNDECIDED;
  return slot !== undefined;
}
