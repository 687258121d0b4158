// `object[key]`, read and written.
import type { Expression } from "../../ir/expression";
import { isIndex } from "../../ir/keys";
import type { FunctionIR } from "../../ir/program";
import { NUMBER_METHODS, STRING_METHODS } from "../../ir/text-methods";
import { INPUT_SHAPE, MODULE_STATE } from "../../rules/assumptions";
import { exactNumber, knownValue, mayNotBeFinite } from "../../rules/judgement";
import { LONGEST_ANYTHING } from "../../rules/polynomial";
import { range } from "../../rules/range";
import { uncoupled } from "../../rules/reduce";
import { encloses, type Span } from "../../text/span";
import { fail, noteDeciding, unsupported } from "../context/context";
import { ELEMENTS, type Part, type SummaryObject } from "../domain/objects";
import type { Scope } from "../domain/scope";
import type { Term } from "../domain/term";
import {
  inputOf,
  isString,
  isTerm,
  type Opaque,
  opaque,
  type Reference,
  UNDEFINED,
  type Value,
} from "../domain/values";
import { failIf, mayThrow, split } from "../flow/branch";
import { escape } from "../heap/escape";
import { asNumber, numberAt } from "../heap/input-numbers";
import { noteKey, put } from "../heap/store";
import { builtInMember } from "./built-ins";
import { asClass, findMember, mayInheritElement, readStatic } from "./classes";
import { coerced, differences, isNullish, toNumber } from "./conversions";
import { isOfPrelude, readElement, readPart, valueAssuming, writeElement } from "./elements";
import type { Evaluator } from "./evaluator";
import { runConversions } from "./implicit-calls";
import { readOuter } from "./outer-variables";
import { isPlain, isRecord, orUnnamedEntry, readUnnamed, writeUnnamed } from "./tables";
import { giveUp, runUnknownCode } from "./unknown-code";

interface Access {
  readonly span: Span;
  /** The member is about to be called. */
  readonly called?: boolean;
  readonly iterated?: boolean;
  readonly ofNumber?: () => FunctionIR;
  /** What is done with the result of the call. */
  readonly use?: string;
}

/** An element's index, a field's name, or `undefined` for a name that cannot be told. */
type Key = Term | string | undefined;

/** An input of no declared type on which one of these is called is taken for an array. */
const TELLING_METHODS =
  /^(forEach|map|reduce(Right)?|filter|some|every|find(Index)?|slice|concat|fill|(toS|s)ort(ed)?|reverse|toReversed|push|pop|at)$/;

function keyOf(cx: Evaluator, key: Value, holder: Value, span: Span): Key {
  if (key.kind === "constant") {
    const name = String(key.value);
    return isIndex(name) ? cx.terms.exactly(Number(name)) : name;
  }
  const number = asNumber(cx, cx.state, key);
  if (number) noteDeciding(cx, [number]);
  const isTable =
    holder.kind === "reference" && holder.object.kind === "object" && (!holder.object.input || isRecord(holder.object));
  if (!number || (isTable && !isTerm(key))) return undefined;
  const index = toNumber(cx, key, span);
  const value = knownValue(cx.state.judge(index));
  return value === undefined || (Number.isInteger(value) && value >= 0) ? index : String(value);
}

function isNumberName(part: Part): boolean {
  return typeof part === "string" && String(Number(part)) === part;
}

function withParts(
  cx: Evaluator,
  reference: Value,
  key: Value,
  span: Span,
  work: (holder: Value, key: Value) => Value,
): Value {
  return split(cx, reference, (holder) => {
    if (holder.kind === "constant" && typeof holder.value !== "string") return fail(cx);
    if (key.kind === "constant" && String(key.value).startsWith("#")) mayThrow(cx, span);
    if (cx.mode.inTry && holder.kind === "reference") failIf(cx, isNullish(cx, holder));
    if (asNumber(cx, cx.state, key)) return work(holder, key);
    runConversions(cx, [key], span);
    return split(cx, key, (each) => work(holder, each));
  });
}

export function readMember(cx: Evaluator, reference: Value, key: Value, access: Access): Value {
  const { span, ofNumber, called } = access;
  return withParts(cx, reference, key, span, (holder, keyValue) => {
    const name = keyOf(cx, keyValue, holder, span);
    // An input of no declared type on which such a method is called is taken for a number.
    const isUntyped = inputOf(holder)?.shape.kind === "undeclared";
    const isBuiltIn =
      called && typeof name === "string" && NUMBER_METHODS.has(name) && !(isUntyped && name in Object.prototype);
    if ((ofNumber || isBuiltIn) && asNumber(cx, cx.state, holder) && !inputOf(holder)?.children.size) {
      cx.state.relyOn(ofNumber && MODULE_STATE, isUntyped && INPUT_SHAPE);
      return ofNumber
        ? { kind: "closure", fn: ofNumber(), scope: cx.heap.outermost }
        : { kind: "built-in", name: `Number.prototype.${name}` };
    }
    if (holder.kind === "reference") return readFrom(cx, holder, name, keyValue, access);
    // As with `null`, a claim on `return[i]` says nothing of a path that returns a number.
    const isClaimed = cx.mode.target && encloses(cx.mode.target, span);
    if (isClaimed && isTerm(holder) && !mayNotBeFinite(cx.state.judge(holder))) return fail(cx);
    if (holder.kind === "opaque") return runUnknownCode(cx, holder, name === undefined ? [keyValue] : []);
    const found = typeof name === "string" && !access.iterated ? readOfNoObject(cx, holder, name, access) : undefined;
    if (found) return found;
    const isPrimitive =
      isTerm(holder) || holder.kind === "text" || holder.kind === "constant" || holder.kind === "boolean";
    const property = `the property ${typeof name === "string" ? `\`${name}\` ` : ""}of a function, class or module`;
    const unmodelled = unsupported(cx, span, isPrimitive ? "a property of a string or number" : property);
    escape(cx, holder, unmodelled.causes);
    return unmodelled;
  });
}

function readOfNoObject(cx: Evaluator, holder: Value, name: string, access: Access): Value | undefined {
  const { span, called } = access;
  if (isString(holder) && called && STRING_METHODS.has(name))
    return { kind: "built-in", name: `String.prototype.${name}` };
  if (isString(holder)) return name === "length" ? lengthOfString(cx, holder) : undefined;
  const isFunction = holder.kind === "closure" || (holder.kind === "built-in" && holder.name.includes("."));
  const mayHaveOwn = holder.kind === "closure" && holder.properties?.object.escaped;
  const isBorrowed = called && (name === "call" || name === "apply") && !mayHaveOwn;
  if (isFunction && isBorrowed) return { kind: "built-in", name: `Function.prototype.${name}` };
  if (holder.kind === "built-in") return builtInMember(cx, holder.name, name, span);
  if (holder.kind === "closure" && holder.properties)
    return holder.properties.object.stores.has(name)
      ? readFrom(cx, holder.properties, name, UNDEFINED, access)
      : undefined;
  const binding = holder.kind === "namespace" && holder.member(name);
  if (binding) return readOuter(cx, binding, span);
  const maker = asClass(cx, holder);
  if (maker.kind !== "class") return undefined;
  return (
    readStatic(cx, maker, name, span) ??
    (isBorrowed ? { kind: "built-in", name: `Function.prototype.${name}` } : undefined)
  );
}

/** A string has no identity here, so a `@pre` on its length is known only where the parameter itself is named. */
export function lengthOfTextParameter(
  cx: Evaluator,
  { object, key }: Expression & { kind: "member" },
  { frame }: Scope,
): Value | undefined {
  if (key.kind !== "literal" || key.value !== "length" || object.kind !== "variable" || !frame.own) return undefined;
  const at = object.binding.reassigned ? -1 : cx.fn.parameters.findIndex(({ binding }) => binding === object.binding);
  if (at < 0) return undefined;
  const input = cx.heap.inputs.parameters[at];
  const { shape } = input;
  const isPlainString = shape.kind === "text" && shape.of === "string" && !shape.optional && !shape.or?.length;
  const isAnnotated = cx.mode.asPassed || input.children.has("length");
  return isPlainString && isAnnotated ? numberAt(cx, input.child("length"), []) : undefined;
}

function lengthOfString(cx: Evaluator, text: Value): Value {
  if (text.kind === "constant") return cx.terms.exactly(text.value!.length);
  const length = exactNumber(range(0, LONGEST_ANYTHING, 0, 1));
  return cx.terms.leaf(text.kind === "text" && text.causes ? uncoupled(length, text.causes) : length);
}

function readFrom(cx: Evaluator, reference: Reference, key: Key, keyValue: Value, access: Access): Value {
  const { span, called, iterated } = access;
  const { object, indices } = reference;
  const shape = object.input?.shapeAt(indices);
  if (shape && !["array", "object", "undeclared"].includes(shape.kind)) {
    const what = shape.kind === "other" ? `an input of type \`${shape.name}\`` : "a property of a string or number";
    return giveUp(cx, span, what, [reference]);
  }
  if (isOfPrelude(object) && !object.escaped && !(typeof key === "string" && key.endsWith("()")))
    return readOfPrelude(cx, reference, key, access);
  if (iterated && object.kind === "object") return giveUp(cx, span, "an iterator", [reference]);
  const isFixed = key === "length" && object.typed !== undefined && !object.input;
  if (object.escaped && !cx.mode.asPassed && !isFixed) return runUnknownCode(cx, opaque(object.escaped), [reference]);
  if (key === undefined) return readUnnamed(cx, reference, keyValue, span);
  // A field named "-1" or "0.5" is kept apart from the elements, though a computed index can reach it.
  const hasNumberedField = (): boolean => [...object.stores.keys()].some(isNumberName);
  if (typeof key === "string" ? isNumberName(key) && object.stores.has(ELEMENTS) : hasNumberedField())
    return readUnnamed(cx, reference, keyValue, span);
  if (typeof key !== "string" && mayNameField(object, keyValue)) return readUnnamed(cx, reference, keyValue, span);
  if (typeof key !== "string" && object.class && mayInheritElement(cx, reference, knownValue(cx.state.judge(key))))
    return giveUp(cx, span, "an element that the prototype may have", [reference]);
  if (typeof key !== "string") return readElement(cx, reference, key, span);
  if (key === "length" && object.kind !== "object") {
    if (object.input) cx.heap.inputs.lengthsRead.add(object.input);
    return readPart(cx, object, key, indices);
  }
  if (
    key === "constructor" &&
    object.class &&
    !object.input &&
    !object.class.ir.identity &&
    object.class.ir.declared &&
    !object.class.ir.member(key) &&
    !object.stores.has(key)
  )
    return object.class;
  const found = object.stores.has(key) && !object.input ? undefined : findMember(cx, reference, key, span);
  const isOwn = (): boolean => object.stores.has(key) || (shape?.kind === "object" && shape.fieldNames().includes(key));
  if (called && key === "hasOwnProperty" && isPlain(object) && !object.renamed && !isOwn()) {
    cx.state.relyOn(object.input && INPUT_SHAPE);
    return { kind: "built-in", name: `Object.prototype.${key}` };
  }
  const isField =
    object.class &&
    (object.stores.has(key) || (object.input && !(key in Array.prototype) && !(key in Uint8Array.prototype)));
  const isInherited = object.kind === "array" && !found && !isField;
  if (isInherited || (object.kind === "undeclared" && called && TELLING_METHODS.test(key))) {
    const isMethod =
      called ||
      (object.kind === "array" && !object.typed && Object.hasOwn(Array.prototype, key) && key !== "constructor");
    if (isMethod && !object.stores.has(key)) return { kind: "built-in", name: `Array.prototype.${key}` };
    const cells = [...(object.stores.get(ELEMENTS)?.cells.values() ?? [])];
    if (
      /^-?\d/.test(key) &&
      cells.every((cell) => cell.indices.at(-1)?.constant !== undefined) &&
      !object.unknownContents
    )
      return UNDEFINED;
    const isAbsent =
      !called &&
      !object.class &&
      !object.unknownContents &&
      !(key in Array.prototype || key in Uint8Array.prototype || /^-?\d/.test(key));
    if (isAbsent) return valueAssuming(cx, UNDEFINED, object.input ? INPUT_SHAPE : object.assumptions);
    return giveUp(cx, span, `the property \`${key}\` of an array`, [reference]);
  }
  if (object.renamed) return runUnknownCode(cx, opaque(object.renamed), [reference]);
  if (found?.kind === "opaque") return runUnknownCode(cx, found, [reference]);
  if (found?.value) return found.value;
  if (found) return found.getter ? cx.call(found.getter, reference, { values: [] }, span) : UNDEFINED;
  if (!object.input && !object.stores.has(key) && key in Object.prototype) {
    return giveUp(cx, span, `the built-in property \`${key}\``, [reference]);
  }
  const mayExist = object.input || object.unknownContents || object.stores.has(key);
  const value = mayExist
    ? readPart(cx, object, key, indices)
    : valueAssuming(cx, object.missing, object.assumptions & MODULE_STATE);
  return orUnnamedEntry(cx, reference, value);
}

/** A member of a `Map`, a `Set` or a `Date`. frontend/prelude-source.ts explains the names in parentheses. */
function readOfPrelude(cx: Evaluator, reference: Reference, key: Key, { span, iterated, use }: Access): Value {
  const isSpecial = use === "iterated" || (use === "asserted" && key === "get");
  const name = iterated ? (key === "length" ? "size" : "(item)") : isSpecial ? `(${key})` : key;
  const found =
    typeof name === "string" && !reference.object.stores.has(name) ? findMember(cx, reference, name, span) : undefined;
  if (found?.kind !== "member")
    return giveUp(cx, span, `this use of a \`${reference.object.class!.ir.name}\``, [reference]);
  if (found.getter) return cx.call(found.getter, reference, { values: [] }, span);
  if (name !== "(item)") return found.value!;
  return cx.call(found.value!, reference, { values: [key as Term] }, span);
}

/** A key of no declared type may be a string, which matters once a field of the input is written or annotated. */
function mayNameField({ input, kind, stores }: SummaryObject, key: Value): boolean {
  if (!input || kind === "array" || key.kind !== "reference" || key.object.kind !== "undeclared") return false;
  const written = [...stores].flatMap(([part, { cells }]) => (cells.size > 0 ? [part] : []));
  const annotated = [...input.children].flatMap(([part, { constraints }]) => (constraints.length > 0 ? [part] : []));
  return [...written, ...annotated].some((part) => part !== ELEMENTS && part !== "length");
}

export function writeMember(cx: Evaluator, reference: Value, key: Value, value: Value, span: Span): void {
  withParts(cx, reference, key, span, (holder, keyValue) => {
    const name = keyOf(cx, keyValue, holder, span);
    const other = (): Opaque => unsupported(cx, span, "a property set on something that is no plain object");
    const isOwnName = typeof name === "string" && name !== "prototype" && !(name in Function.prototype);
    const target = holder.kind === "closure" && isOwnName ? (holder.properties ?? holder) : holder;
    const unmodelled =
      target.kind === "reference"
        ? writeInto(cx, target, name, keyValue, value, span)
        : holder.kind === "opaque"
          ? holder
          : other();
    if (!unmodelled) return UNDEFINED;
    if (name === undefined && keyValue.kind === "reference") coerced(cx, keyValue, span);
    return runUnknownCode(cx, unmodelled, [holder, value]);
  });
}

/** Gives why the write cannot be followed, if it cannot. */
function writeInto(
  cx: Evaluator,
  reference: Reference,
  key: Key,
  keyValue: Value,
  value: Value,
  span: Span,
): Opaque | undefined {
  const { object, indices } = reference;
  if (object.escaped) return opaque(object.escaped);
  if (object.frozen) return unsupported(cx, span, "a write to a frozen object");
  if (key === undefined) return writeUnnamed(cx, reference, keyValue, value, span);
  if (object.input?.shape.kind === "other")
    return unsupported(cx, span, `an input of type \`${object.input.shape.name}\``);
  if (typeof key !== "string") {
    if (object.class && mayInheritElement(cx, reference, knownValue(cx.state.judge(key))))
      return unsupported(cx, span, "an element that the prototype may have");
    if (!isTerm(keyValue) && object.kind !== "array") noteRenaming(cx, object, span);
    noteKey(cx, object, undefined, object.keys && differences(cx, keyValue, span));
    writeElement(cx, reference, key, value, span);
    return undefined;
  }
  const found = findMember(cx, reference, key, span, true);
  if (
    (object.kind === "array" && !found && (!object.class || key in Array.prototype || key in Uint8Array.prototype)) ||
    key === "__proto__" ||
    (key === "length" && object.kind !== "object")
  ) {
    return unsupported(cx, span, `a write to the property \`${key}\``);
  }
  if (found?.kind === "opaque") return found;
  if (found?.setter) cx.call(found.setter, reference, { values: [value] }, span);
  else if (found || (key in Object.prototype && !object.input))
    return unsupported(cx, span, `a write over the member \`${key}\``);
  else {
    noteKey(cx, object, key);
    put(cx, object.store(key), indices, value);
  }
  if (object.input?.outside) mayThrow(cx, span);
  return undefined;
}

function noteRenaming(cx: Evaluator, object: SummaryObject, span: Span): void {
  if (!object.renamed) cx.heap.noteChange(object.age);
  object.renamed ??= unsupported(cx, span, "a write under a key that may be the name of this property").causes;
}
