// `object[key]`, read and written.
import { IN_BOUNDS } from "../../rules/assumptions";
import { knownValue } from "../../rules/settle";
import type { Span } from "../../text/span";
import { fail, unsupported } from "../context/context";
import { ELEMENTS, type Family, type Part } from "../domain/objects";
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
import { anyElement, readElement, readPart, resting, writeElement } from "./elements";
import type { Evaluator } from "./evaluator";
import { runUnknownCode } from "./unknown-code";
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
  const isTable = holder.kind === "reference" && holder.family.kind === "object" && !holder.family.input;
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
  object: Value,
  key: Value,
  span: Span,
  work: (holder: Value, key: Value) => Value,
): Value {
  return split(cx, object, (holder) => {
    if (holder.kind === "constant" && typeof holder.value !== "string") return fail(cx);
    if (key.kind === "constant" && String(key.value).startsWith("#")) mayThrow(cx, span);
    if (cx.mode.inTry && holder.kind === "reference") failIf(cx, isNullish(cx, holder));
    return asNumber(cx, cx.state, key) ? work(holder, key) : split(cx, key, (each) => work(holder, each));
  });
}

export function readMember(cx: Evaluator, object: Value, key: Value, access: Access): Value {
  const { span } = access;
  return withParts(cx, object, key, span, (holder, keyValue) => {
    const name = keyOf(cx, keyValue, holder, span);
    if (holder.kind === "reference") return readFrom(cx, holder, name, keyValue, access);
    if (holder.kind === "opaque") return runUnknownCode(cx, holder, name === undefined ? [keyValue] : []);
    if (typeof name === "string" && !access.iterated) {
      if (holder.kind === "built-in") return builtInMember(cx, holder.name, name, span);
      if (holder.kind === "closure" && name === "call" && access.called)
        return { kind: "built-in", name: "Function.prototype.call" };
      const binding =
        holder.kind === "namespace"
          ? holder.member(name)
          : holder.kind === "class"
            ? staticMember(cx, holder, name)
            : undefined;
      if (binding) return readOuter(cx, binding, span);
    }
    const isPrimitive =
      isTerm(holder) || holder.kind === "text" || holder.kind === "constant" || holder.kind === "boolean";
    const lost = unsupported(
      cx,
      span,
      isPrimitive
        ? "a property of a string or number"
        : `the property ${typeof name === "string" ? `\`${name}\` ` : ""}of a function, class or module`,
    );
    escape(cx, holder, lost.causes);
    return lost;
  });
}

function readFrom(
  cx: Evaluator,
  object: Reference,
  key: Key,
  keyValue: Value,
  { span, called, iterated }: Access,
): Value {
  const { family, indices } = object;
  const shape = family.input?.shapeAt(indices);
  if (shape && !["array", "object", "undeclared"].includes(shape.kind)) {
    const what = shape.kind === "other" ? `an input of type \`${shape.name}\`` : "a property of a string or number";
    return runUnknownCode(cx, unsupported(cx, span, what), [object]);
  }
  if (iterated && family.kind === "object") return runUnknownCode(cx, unsupported(cx, span, "an iterator"), [object]);
  const isFixed = key === "length" && family.typed !== undefined && !family.input;
  if (family.escaped && !cx.mode.asPassed && !isFixed) return runUnknownCode(cx, opaque(family.escaped), [object]);
  if (key === undefined) return readUnnamed(cx, object, keyValue, span);
  // A field named "-1" or "0.5" is kept apart from the elements, though a computed index can reach it.
  const hasNumberedField = (): boolean => [...family.stores.keys()].some(isNumberName);
  if (typeof key === "string" ? isNumberName(key) && family.stores.has(ELEMENTS) : hasNumberedField())
    return readUnnamed(cx, object, keyValue, span);
  if (typeof key !== "string" && mayNameField(family, keyValue)) return readUnnamed(cx, object, keyValue, span);
  if (typeof key !== "string") return readElement(cx, object, key, span);
  if (key === "length" && family.kind !== "object") {
    if (family.input) cx.heap.inputs.lengthsRead.add(family.input);
    return readPart(cx, family, key, indices);
  }
  if (family.kind === "array" || (family.kind === "undeclared" && called && TELLING_METHODS.test(key))) {
    if (called && !family.stores.has(key)) return { kind: "built-in", name: `Array.prototype.${key}` };
    if (/^-?\d/.test(key) && !family.stores.has(ELEMENTS) && !family.unknownContents) return UNDEFINED;
    return runUnknownCode(cx, unsupported(cx, span, `the property \`${key}\` of an array`), [object]);
  }
  if (family.renamed) return runUnknownCode(cx, opaque(family.renamed), [object]);
  const found = family.class && !family.stores.has(key) ? findMember(cx, family, key, span) : undefined;
  if (found?.kind === "opaque") return runUnknownCode(cx, found, [object]);
  if (found?.method) return found.method;
  if (found) return found.getter ? cx.call(found.getter, object, { values: [] }, span) : UNDEFINED;
  if (!family.input && !family.stores.has(key) && key in Object.prototype) {
    return runUnknownCode(cx, unsupported(cx, span, `the built-in property \`${key}\``), [object]);
  }
  return family.input || family.unknownContents || family.stores.has(key)
    ? readPart(cx, family, key, indices)
    : UNDEFINED;
}

/** A key of no declared type may be a string, which matters once a field of the input is written or annotated. */
function mayNameField({ input, kind, stores }: Family, key: Value): boolean {
  if (!input || kind === "array" || key.kind !== "reference" || key.family.kind !== "undeclared") return false;
  const written = [...stores].flatMap(([part, { cells }]) => (cells.size > 0 ? [part] : []));
  const annotated = [...input.children].flatMap(([part, { constraints }]) => (constraints.length > 0 ? [part] : []));
  return [...written, ...annotated].some((part) => part !== ELEMENTS && part !== "length");
}

/** A table of the program's own, read under a name that cannot be told, gives one of its entries. */
function readUnnamed(cx: Evaluator, object: Reference, key: Value, span: Span): Value {
  const { family, indices } = object;
  if (family.input || family.unknownContents || family.class || family.kind === "array") {
    return runUnknownCode(cx, unsupported(cx, span, "a property whose name is only known at run time"), [object, key]);
  }
  const entries = [...family.stores.keys()].map((part) =>
    part === ELEMENTS ? anyElement(cx, object) : readPart(cx, family, part, indices),
  );
  const entry = blend(cx, cx.state, entries, differences(cx, key, span));
  return entry.kind === "hole" ? UNDEFINED : resting(cx, entry, IN_BOUNDS);
}

export function writeMember(cx: Evaluator, object: Value, key: Value, value: Value, span: Span): void {
  withParts(cx, object, key, span, (holder, keyValue) => {
    const name = keyOf(cx, keyValue, holder, span);
    const lost =
      holder.kind === "reference"
        ? writeInto(cx, holder, name, keyValue, value, span)
        : holder.kind === "opaque"
          ? holder
          : unsupported(cx, span, "a property set on something that is no plain object");
    if (!lost) return UNDEFINED;
    if (name === undefined && keyValue.kind === "reference") coerced(cx, keyValue, span);
    return runUnknownCode(cx, lost, [holder, value]);
  });
}

/** Gives why the write cannot be followed, if it cannot. */
function writeInto(
  cx: Evaluator,
  object: Reference,
  key: Key,
  keyValue: Value,
  value: Value,
  span: Span,
): Opaque | undefined {
  const { family, indices } = object;
  if (family.escaped) return opaque(family.escaped);
  if (family.frozen) return unsupported(cx, span, "a write to a frozen object");
  if (key === undefined) return unsupported(cx, span, "a property whose name is only known at run time");
  if (family.input?.shape.kind === "other")
    return unsupported(cx, span, `an input of type \`${family.input.shape.name}\``);
  if (typeof key !== "string") {
    if (!isTerm(keyValue) && family.kind !== "array") noteRenaming(cx, family, span);
    writeElement(cx, object, key, value, span);
    return undefined;
  }
  if (family.kind === "array" || key === "__proto__" || (key === "length" && family.kind !== "object")) {
    return unsupported(cx, span, `a write to the property \`${key}\``);
  }
  const found = family.class && findMember(cx, family, key, span, true);
  if (found?.kind === "opaque") return found;
  if (found?.setter) cx.call(found.setter, object, { values: [value] }, span);
  else if (found || (key in Object.prototype && !family.input))
    return unsupported(cx, span, `a write over the member \`${key}\``);
  else put(cx, family.store(key), indices, value);
  if (family.input?.outside) mayThrow(cx, span);
  return undefined;
}

function noteRenaming(cx: Evaluator, family: Family, span: Span): void {
  if (!family.renamed) cx.heap.noteChange(family.age);
  family.renamed ??= unsupported(cx, span, "a write under a key that may be the name of this property").causes;
}
