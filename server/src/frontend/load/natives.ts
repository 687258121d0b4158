// The built-ins that a top level uses to build things, and that the prelude cannot express.
import { hostValue } from "../../ir/host-values";
import { isIndex } from "../../ir/keys";
import { TYPED_ARRAYS } from "../../ir/typed-arrays";
import { mathFunction, operation } from "../../rules/operations/table";
import type { Span } from "../../text/span";
import { WRITING_METHODS } from "../mutation/escapes";
import {
  elementsOf,
  isNullish,
  isPrimitive,
  known,
  makeArray,
  nameOf,
  noteConversion,
  readMember,
  writeMember,
} from "./language";
import { BuiltIn, type Loaded, LoadedNumber, LoadedObject, UNDECIDED, Unknown } from "./memory";
import { certain, isSurelyFinite, operate, wholeNumber } from "./numbers";
import { OBJECT_NATIVES, objectOf } from "./objects";
import type { Native, Runner } from "./runner";

/** They cannot give much more text than they are given. */
const TEXT_METHODS =
  /^String\.prototype\.(split|slice|substring|charAt|trim|toUpperCase|toLowerCase|startsWith|endsWith)$/;
const NUMBER_TESTS = /^(Number\.)?is(NaN|Finite|Integer)$/;
/** These may turn an object that they are given into a number or text. */
const CONVERTERS =
  /^(new )?(Math\.|Number(?!\.is)|String|Date|is(NaN|Finite)$|\w*Error$|Array\.prototype\.(join|toString|sort)$)/;
const MAKES_OWN_KIND = /^(map|slice|filter|toReversed)$/;

export function callBuiltIn(run: Runner, path: string, receiver: Loaded, args: Loaded[], span: Span): Loaded {
  const names = path.replace("new ", "").split(".");
  const name = names.length > 1 ? names.pop() : undefined;
  const holder = names.join(".");
  if (CONVERTERS.test(path)) noteConversion(run, [receiver, ...args]);
  const math = holder === "Math" && name && mathFunction(name);
  if (math && math.selects && args.length > 0)
    return args.slice(1).reduce((a, b) => operate(span, math, [a, b]), operate(span, operation("plus"), [args[0]]));
  if (math && args.length >= (math.arity === "any" ? 1 : math.arity))
    return operate(span, math, math.arity === "any" ? args : args.slice(0, math.arity));
  // They make an instance of their receiver.
  const isOnOther = receiver instanceof BuiltIn ? receiver.path !== holder : !isPrimitive(receiver);
  if ((name === "from" || name === "of") && isOnOther && !(receiver instanceof LoadedObject && !receiver.code))
    throw UNDECIDED;
  if (TYPED_ARRAYS.has(holder) && (name === undefined || name === "from" || name === "of")) {
    const source = name ? run.call(new BuiltIn(`Array.${name}`), undefined, args, span) : args[0];
    return source instanceof LoadedNumber ? ofLength(run, source, span, holder) : typedCopy(run, source, span, holder);
  }
  if (TEXT_METHODS.test(path)) return callOnText(run, path, receiver, args, span);
  if (NUMBER_TESTS.test(path)) {
    const [value] = args;
    if (!(known(value) instanceof LoadedNumber) && holder === "Number") return false;
    if (!(value instanceof LoadedNumber) || !isSurelyFinite(value)) throw UNDECIDED;
    if (path.endsWith("Integer") && certain(value) === undefined) throw UNDECIDED;
    return path.endsWith("Integer") ? Number.isInteger(certain(value)) : path.endsWith("Finite");
  }
  if (holder === "Array.prototype") return callArrayMethod(run, name!, receiver, args, span);
  const isOfTyped = holder.endsWith(".prototype") && TYPED_ARRAYS.has(names[0]);
  const written = run.builtIn(isOfTyped ? `Array.prototype.${name}` : path);
  // The prelude wraps no primitive, and reads by index what may have an iterator.
  const [first] = args;
  if (path === "Object.assign" && isPrimitive(first)) throw UNDECIDED;
  if (path === "Array.from" && first instanceof LoadedObject && first.prototype) throw UNDECIDED;
  if (written) return run.call(written, receiver, args, span);
  const native = NATIVES.get(path);
  return native ? native(run, receiver, args, span) : callUnmodelled(run, path, receiver, args);
}

function callUnmodelled(run: Runner, path: string, receiver: Loaded, args: Loaded[]): Loaded {
  const objects = [receiver, ...args].filter((each) => each instanceof LoadedObject);
  if (path.startsWith("JSON.")) {
    noteConversion(run, args, true);
    for (const each of objects) if (each.code) run.mayCall(each, each);
    // A replacer is handed the value and all its parts.
    const handed = new Set(args[1] instanceof LoadedObject && args[1].code ? [args[0]] : []);
    for (const each of handed) {
      if (!(each instanceof LoadedObject) || each.code) continue;
      for (const { value } of each.slots.values()) handed.add(value);
      loseTrackOf(each);
    }
  }
  if (/\.__define[GS]etter__$/.test(path)) loseTrackOf(receiver);
  // Any other may write to what it is given.
  if (!/^(console|Math|Number|JSON)\./.test(path) && objects.length > 0) throw UNDECIDED;
  return new Unknown(`a call of \`${path}\``);
}

/** For a write that the search for them would not see. */
function loseTrackOf(object: Loaded): void {
  if (!(object instanceof LoadedObject) || object.frozen) return;
  object.isOpen = true;
  for (const [name, slot] of object.slots) if (isIndex(name) || isPrimitive(slot.value)) object.change(name, true);
}

/** The receiver may be anything, where the method is borrowed. */
function callArrayMethod(run: Runner, name: string, receiver: Loaded, args: Loaded[], span: Span): Loaded {
  const path = `Array.prototype.${name}`;
  const written = run.builtIn(path);
  const { length, typed } = receiver instanceof LoadedObject ? receiver : { length: undefined, typed: undefined };
  const isArray = length !== undefined && !typed;
  if (name === "push" && isArray) {
    for (const value of args)
      writeMember(run, receiver, nameOf(readMember(run, receiver, "length", span)), value, span);
    return readMember(run, receiver, "length", span);
  }
  if (length === undefined && !(written && isDense(run, receiver, span))) {
    if (WRITING_METHODS.test(name)) loseTrackOf(receiver);
    if (written) throw UNDECIDED;
  }
  if (!written) return callUnmodelled(run, path, receiver, args);
  if (name === "concat" && (!isArray || run.mayUse("isConcatSpreadable"))) throw UNDECIDED;
  // The prelude gives a typed array another of its kind, where these give a plain one.
  if (typed && (name === "flatMap" || (name === "map" && typed !== "Float64Array"))) throw UNDECIDED;
  const result = run.call(written, receiver, args, span);
  return typed && MAKES_OWN_KIND.test(name) ? makeArray(span, elementsOf(run, result)) : result;
}

/** Whether something that is no array has a whole `length` and no holes, as the prelude expects. */
function isDense(run: Runner, value: Loaded, span: Span): boolean {
  if (!(value instanceof LoadedObject)) return typeof value === "string";
  const length = certain(readMember(run, value, "length", span));
  if (length === undefined || !isIndex(String(length))) return false;
  for (let at = 0; at < length; at++) if (value.find(String(at))?.mayBeAbsent ?? true) return false;
  return true;
}

function callOnText(run: Runner, path: string, text: Loaded, args: Loaded[], span: Span): Loaded {
  const plain = [text, ...args].map((each) => (typeof each === "string" ? each : certain(each)));
  if (typeof text !== "string" || plain.includes(undefined)) throw UNDECIDED;
  run.spend(text.length);
  const result = (hostValue(path) as (...args: unknown[]) => string | boolean | string[]).apply(text, plain.slice(1));
  return Array.isArray(result) ? makeArray(span, result) : result;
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

const newArray: Native = (run, _, args, span) =>
  args.length === 1 && known(args[0]) instanceof LoadedNumber ? ofLength(run, args[0], span) : makeArray(span, args);

const NATIVES = new Map<string, Native>(
  Object.entries<Native>({
    Array: newArray,
    "new Array": newArray,
    arrayLike: (run, _, [model, length], span) => ofLength(run, length, span, objectOf(model).typed),
    listOf: (run, _, [value], span) => {
      const all = value instanceof LoadedObject && value.isOfPrelude ? value.find("(all)") : undefined;
      return all ? run.call(all.read(), value, [], span) : value;
    },
    "Array.isArray": (_run, _, [value]) =>
      value instanceof LoadedObject
        ? value.length !== undefined && !value.typed
        : known(value) instanceof BuiltIn && (value as BuiltIn).path === "Array.prototype",
    "Function.prototype.call": (run, fn, [receiver, ...args], span) => run.call(fn, receiver, args, span),
    "Function.prototype.apply": (run, fn, [receiver, list], span) =>
      run.call(fn, receiver, isNullish(list) ? [] : elementsOf(run, list), span),
    ...OBJECT_NATIVES,
  }),
);
