// `object[key]`, read and written.
import { IN_BOUNDS } from "../../rules/assumptions";
import { knownValue } from "../../rules/judgement";
import type { Span } from "../../text/span";
import { fail, unsupported } from "../context/context";
import { ELEMENTS, type Part, type SummaryObject } from "../domain/objects";
import type { Term } from "../domain/term";
import { isTerm, type Opaque, opaque, type Reference, UNDEFINED, type Value } from "../domain/values";
import { failIf, mayThrow, split } from "../flow/branch";
import { escape } from "../heap/escape";
import { asNumber } from "../heap/input-numbers";
import { blend } from "../heap/joined";
import { put } from "../heap/store";
import { builtInMember } from "./built-ins";
import { findMember, staticMember } from "./classes";
import { coerced, differences, isNullish, toNumber } from "./conversions";
import { anyElement, readElement, readPart, valueAssuming, writeElement } from "./elements";
import type { Evaluator } from "./evaluator";
import { giveUp, runUnknownCode } from "./unknown-code";
import { readOuter } from "./variables";

export interface Access {
  readonly span: Span;
  /** The member is about to be called. */
  readonly called?: boolean;
  readonly iterated?: boolean;
}

/** An element's index, a field's name, or `undefined` for a name that cannot be told. */
type Key = Term | string | undefined;

/** An input of no declared type on which one of these is called is taken for an array. */
const TELLING_METHODS =
  /^(forEach|map|reduce(Right)?|filter|some|every|find(Index)?|slice|concat|fill|(toS|s)ort(ed)?|reverse|toReversed|push|pop|at)$/;

function keyOf(cx: Evaluator, key: Value, holder: Value, span: Span): Key {
  if (key.kind === "constant") {
    const name = String(key.value);
    return /^(0|[1-9]\d{0,8})$/.test(name) ? cx.terms.exactly(Number(name)) : name;
  }
  const isTable = holder.kind === "reference" && holder.object.kind === "object" && !holder.object.input;
  if (!asNumber(cx, cx.state, key) || (isTable && !isTerm(key))) return undefined;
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
    return asNumber(cx, cx.state, key) ? work(holder, key) : split(cx, key, (each) => work(holder, each));
  });
}

export function readMember(cx: Evaluator, reference: Value, key: Value, access: Access): Value {
  const { span } = access;
  return withParts(cx, reference, key, span, (holder, keyValue) => {
    const name = keyOf(cx, keyValue, holder, span);
    if (holder.kind === "reference") return readFrom(cx, holder, name, keyValue, access);
    if (holder.kind === "opaque") return runUnknownCode(cx, holder, name === undefined ? [keyValue] : []);
    if (typeof name === "string" && !access.iterated) {
      if (holder.kind === "built-in") return builtInMember(cx, holder.name, name, span);
      if (holder.kind === "closure" && name === "call" && access.called)
        return { kind: "built-in", name: "Function.prototype.call" };
      const isClass = holder.kind === "class";
      const binding = holder.kind === "namespace" ? holder.member(name) : isClass && staticMember(cx, holder, name);
      if (binding) return readOuter(cx, binding, span);
    }
    const isPrimitive =
      isTerm(holder) || holder.kind === "text" || holder.kind === "constant" || holder.kind === "boolean";
    const property = `the property ${typeof name === "string" ? `\`${name}\` ` : ""}of a function, class or module`;
    const unmodelled = unsupported(cx, span, isPrimitive ? "a property of a string or number" : property);
    escape(cx, holder, unmodelled.causes);
    return unmodelled;
  });
}

function readFrom(cx: Evaluator, reference: Reference, key: Key, keyValue: Value, access: Access): Value {
  const { span, called, iterated } = access;
  const { object, indices } = reference;
  const shape = object.input?.shapeAt(indices);
  if (shape && !["array", "object", "undeclared"].includes(shape.kind)) {
    const what = shape.kind === "other" ? `an input of type \`${shape.name}\`` : "a property of a string or number";
    return giveUp(cx, span, what, [reference]);
  }
  if (iterated && object.kind === "object") return giveUp(cx, span, "an iterator", [reference]);
  const isFixed = key === "length" && object.typed !== undefined && !object.input;
  if (object.escaped && !cx.mode.asPassed && !isFixed) return runUnknownCode(cx, opaque(object.escaped), [reference]);
  if (key === undefined) return readUnnamed(cx, reference, keyValue, span);
  // A field named "-1" or "0.5" is kept apart from the elements, though a computed index can reach it.
  const hasNumberedField = (): boolean => [...object.stores.keys()].some(isNumberName);
  if (typeof key === "string" ? isNumberName(key) && object.stores.has(ELEMENTS) : hasNumberedField())
    return readUnnamed(cx, reference, keyValue, span);
  if (typeof key !== "string" && mayNameField(object, keyValue)) return readUnnamed(cx, reference, keyValue, span);
  if (typeof key !== "string") return readElement(cx, reference, key, span);
  if (key === "length" && object.kind !== "object") {
    if (object.input) cx.heap.inputs.lengthsRead.add(object.input);
    return readPart(cx, object, key, indices);
  }
  const found = object.class && !object.stores.has(key) ? findMember(cx, object, key, span) : undefined;
  const isInherited = object.kind === "array" && !found;
  if (isInherited || (object.kind === "undeclared" && called && TELLING_METHODS.test(key))) {
    // `map` and its like would call the constructor of a subclass.
    if (called && !object.stores.has(key) && !object.class) return { kind: "built-in", name: `Array.prototype.${key}` };
    if (/^-?\d/.test(key) && !object.stores.has(ELEMENTS) && !object.unknownContents) return UNDEFINED;
    return giveUp(cx, span, `the property \`${key}\` of an array`, [reference]);
  }
  if (object.renamed) return runUnknownCode(cx, opaque(object.renamed), [reference]);
  if (found?.kind === "opaque") return runUnknownCode(cx, found, [reference]);
  if (found?.method) return found.method;
  if (found) return found.getter ? cx.call(found.getter, reference, { values: [] }, span) : UNDEFINED;
  if (!object.input && !object.stores.has(key) && key in Object.prototype) {
    return giveUp(cx, span, `the built-in property \`${key}\``, [reference]);
  }
  const mayExist = object.input || object.unknownContents || object.stores.has(key);
  return mayExist ? readPart(cx, object, key, indices) : UNDEFINED;
}

/** A key of no declared type may be a string, which matters once a field of the input is written or annotated. */
function mayNameField({ input, kind, stores }: SummaryObject, key: Value): boolean {
  if (!input || kind === "array" || key.kind !== "reference" || key.object.kind !== "undeclared") return false;
  const written = [...stores].flatMap(([part, { cells }]) => (cells.size > 0 ? [part] : []));
  const annotated = [...input.children].flatMap(([part, { constraints }]) => (constraints.length > 0 ? [part] : []));
  return [...written, ...annotated].some((part) => part !== ELEMENTS && part !== "length");
}

/** A table of the program's own, read under a name that cannot be told, gives one of its entries. */
function readUnnamed(cx: Evaluator, reference: Reference, key: Value, span: Span): Value {
  const { object, indices } = reference;
  if (object.input || object.unknownContents || object.class || object.kind === "array") {
    return giveUp(cx, span, "a property whose name is only known at run time", [reference, key]);
  }
  const entries = [...object.stores.keys()].map((part) =>
    part === ELEMENTS ? anyElement(cx, reference) : readPart(cx, object, part, indices),
  );
  const entry = blend(cx, cx.state, entries, differences(cx, key, span));
  return entry.kind === "hole" ? UNDEFINED : valueAssuming(cx, entry, IN_BOUNDS);
}

export function writeMember(cx: Evaluator, reference: Value, key: Value, value: Value, span: Span): void {
  withParts(cx, reference, key, span, (holder, keyValue) => {
    const name = keyOf(cx, keyValue, holder, span);
    const other = (): Opaque => unsupported(cx, span, "a property set on something that is no plain object");
    const unmodelled =
      holder.kind === "reference"
        ? writeInto(cx, holder, name, keyValue, value, span)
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
  if (key === undefined) return unsupported(cx, span, "a property whose name is only known at run time");
  if (object.input?.shape.kind === "other")
    return unsupported(cx, span, `an input of type \`${object.input.shape.name}\``);
  if (typeof key !== "string") {
    if (!isTerm(keyValue) && object.kind !== "array") noteRenaming(cx, object, span);
    writeElement(cx, reference, key, value, span);
    return undefined;
  }
  const found = object.class && findMember(cx, object, key, span, true);
  if ((object.kind === "array" && !found) || key === "__proto__" || (key === "length" && object.kind !== "object")) {
    return unsupported(cx, span, `a write to the property \`${key}\``);
  }
  if (found?.kind === "opaque") return found;
  if (found?.setter) cx.call(found.setter, reference, { values: [value] }, span);
  else if (found || (key in Object.prototype && !object.input))
    return unsupported(cx, span, `a write over the member \`${key}\``);
  else put(cx, object.store(key), indices, value);
  if (object.input?.outside) mayThrow(cx, span);
  return undefined;
}

function noteRenaming(cx: Evaluator, object: SummaryObject, span: Span): void {
  if (!object.renamed) cx.heap.noteChange(object.age);
  object.renamed ??= unsupported(cx, span, "a write under a key that may be the name of this property").causes;
}
