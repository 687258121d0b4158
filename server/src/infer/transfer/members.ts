// `object[key]`, read and written.
import { IN_BOUNDS } from "../../rules/assumptions";
import { knownValue } from "../../rules/settle";
import type { Span } from "../../text/span";
import { failIf, mayThrow, split } from "../flow/branch";
import type { Machine } from "../context/context";
import { anyElement, readElement, readPart, resting, writeElement } from "./elements";
import { escape } from "../heap/escape";
import { ELEMENTS, type Family, type Part } from "../domain/objects";
import { asNumber } from "../heap/input-numbers";
import { blend } from "../heap/joined";
import { put } from "../heap/store";
import type { Term } from "../domain/term";
import { isTerm, opaque, type Opaque, type Reference, UNDEFINED, type Value } from "../domain/values";
import { builtInMember } from "./built-ins";
import { callValue } from "../control/calls";
import { findMember, staticMember } from "./classes";
import { coerced, differences, isNullish, toNumber } from "./conversions";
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

function keyOf(m: Machine, key: Value, holder: Value, span: Span): Key {
  if (key.kind === "constant") {
    const name = String(key.value);
    return /^(0|[1-9]\d{0,8})$/.test(name) ? m.terms.exactly(Number(name)) : name;
  }
  const isTable = holder.kind === "reference" && holder.family.kind === "object" && !holder.family.input;
  if (!asNumber(m, m.state, key) || (isTable && !isTerm(key))) return undefined;
  const index = toNumber(m, key, span);
  const value = knownValue(m.state.judge(index));
  return value === undefined || (Number.isInteger(value) && value >= 0) ? index : String(value);
}

function isNumberName(part: Part): boolean {
  return typeof part === "string" && String(Number(part)) === part;
}

function withParts(
  m: Machine,
  object: Value,
  key: Value,
  span: Span,
  work: (holder: Value, key: Value) => Value,
): Value {
  return split(m, object, (holder) => {
    if (holder.kind === "constant" && typeof holder.value !== "string") m.fail();
    if (key.kind === "constant" && String(key.value).startsWith("#")) mayThrow(m, span);
    if (m.handlers > 0 && holder.kind === "reference") failIf(m, isNullish(m, holder));
    return asNumber(m, m.state, key) ? work(holder, key) : split(m, key, (each) => work(holder, each));
  });
}

export function readMember(m: Machine, object: Value, key: Value, access: Access): Value {
  const { span } = access;
  return withParts(m, object, key, span, (holder, keyValue) => {
    const name = keyOf(m, keyValue, holder, span);
    if (holder.kind === "reference") return readFrom(m, holder, name, keyValue, access);
    if (holder.kind === "opaque") return runUnknownCode(m, holder, name === undefined ? [keyValue] : []);
    if (typeof name === "string" && !access.iterated) {
      if (holder.kind === "built-in") return builtInMember(m, holder.name, name, span);
      if (holder.kind === "closure" && name === "call" && access.called)
        return { kind: "built-in", name: "Function.prototype.call" };
      const binding =
        holder.kind === "namespace"
          ? holder.member(name)
          : holder.kind === "class"
            ? staticMember(m, holder, name)
            : undefined;
      if (binding) return readOuter(m, binding, span);
    }
    const isPrimitive =
      isTerm(holder) || holder.kind === "text" || holder.kind === "constant" || holder.kind === "boolean";
    const lost = m.unsupported(
      span,
      isPrimitive
        ? "a property of a string or number"
        : `the property ${typeof name === "string" ? `\`${name}\` ` : ""}of a function, class or module`,
    );
    escape(m, holder, lost.causes);
    return lost;
  });
}

function readFrom(m: Machine, object: Reference, key: Key, keyValue: Value, { span, called, iterated }: Access): Value {
  const { family, indices } = object;
  const shape = family.input?.shapeAt(indices);
  if (shape && !["array", "object", "undeclared"].includes(shape.kind)) {
    const what = shape.kind === "other" ? `an input of type \`${shape.name}\`` : "a property of a string or number";
    return runUnknownCode(m, m.unsupported(span, what), [object]);
  }
  if (iterated && family.kind === "object") return runUnknownCode(m, m.unsupported(span, "an iterator"), [object]);
  const isFixed = key === "length" && family.typed !== undefined && !family.input;
  if (family.escaped && !m.pristine && !isFixed) return runUnknownCode(m, opaque(family.escaped), [object]);
  if (key === undefined) return readUnnamed(m, object, keyValue, span);
  // A field named "-1" or "0.5" is kept apart from the elements, though a computed index can reach it.
  const hasNumberedField = (): boolean => [...family.stores.keys()].some(isNumberName);
  if (typeof key === "string" ? isNumberName(key) && family.stores.has(ELEMENTS) : hasNumberedField())
    return readUnnamed(m, object, keyValue, span);
  if (typeof key !== "string" && mayNameField(family, keyValue)) return readUnnamed(m, object, keyValue, span);
  if (typeof key !== "string") return readElement(m, object, key, span);
  if (key === "length" && family.kind !== "object") {
    if (family.input) m.inputs.lengthsRead.add(family.input);
    return readPart(m, family, key, indices);
  }
  if (family.kind === "array" || (family.kind === "undeclared" && called && TELLING_METHODS.test(key))) {
    if (called && !family.stores.has(key)) return { kind: "built-in", name: `Array.prototype.${key}` };
    if (/^-?\d/.test(key) && !family.stores.has(ELEMENTS) && !family.unknownContents) return UNDEFINED;
    return runUnknownCode(m, m.unsupported(span, `the property \`${key}\` of an array`), [object]);
  }
  if (family.renamed) return runUnknownCode(m, opaque(family.renamed), [object]);
  const found = family.class && !family.stores.has(key) ? findMember(m, family, key, span) : undefined;
  if (found?.kind === "opaque") return runUnknownCode(m, found, [object]);
  if (found?.method) return found.method;
  if (found) return found.getter ? callValue(m, found.getter, object, { values: [] }, span) : UNDEFINED;
  if (!family.input && !family.stores.has(key) && key in Object.prototype) {
    return runUnknownCode(m, m.unsupported(span, `the built-in property \`${key}\``), [object]);
  }
  return family.input || family.unknownContents || family.stores.has(key)
    ? readPart(m, family, key, indices)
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
function readUnnamed(m: Machine, object: Reference, key: Value, span: Span): Value {
  const { family, indices } = object;
  if (family.input || family.unknownContents || family.class || family.kind === "array") {
    return runUnknownCode(m, m.unsupported(span, "a property whose name is only known at run time"), [object, key]);
  }
  const entries = [...family.stores.keys()].map((part) =>
    part === ELEMENTS ? anyElement(m, object) : readPart(m, family, part, indices),
  );
  const entry = blend(m, m.state, entries, differences(m, key, span));
  return entry.kind === "hole" ? UNDEFINED : resting(m, entry, IN_BOUNDS);
}

export function writeMember(m: Machine, object: Value, key: Value, value: Value, span: Span): void {
  withParts(m, object, key, span, (holder, keyValue) => {
    const name = keyOf(m, keyValue, holder, span);
    const lost =
      holder.kind === "reference"
        ? writeInto(m, holder, name, keyValue, value, span)
        : holder.kind === "opaque"
          ? holder
          : m.unsupported(span, "a property set on something that is no plain object");
    if (!lost) return UNDEFINED;
    if (name === undefined && keyValue.kind === "reference") coerced(m, keyValue, span);
    return runUnknownCode(m, lost, [holder, value]);
  });
}

/** Gives why the write cannot be followed, if it cannot. */
function writeInto(
  m: Machine,
  object: Reference,
  key: Key,
  keyValue: Value,
  value: Value,
  span: Span,
): Opaque | undefined {
  const { family, indices } = object;
  if (family.escaped) return opaque(family.escaped);
  if (family.frozen) return m.unsupported(span, "a write to a frozen object");
  if (key === undefined) return m.unsupported(span, "a property whose name is only known at run time");
  if (family.input?.shape.kind === "other")
    return m.unsupported(span, `an input of type \`${family.input.shape.name}\``);
  if (typeof key !== "string") {
    if (!isTerm(keyValue) && family.kind !== "array") noteRenaming(m, family, span);
    writeElement(m, object, key, value, span);
    return undefined;
  }
  if (family.kind === "array" || key === "__proto__" || (key === "length" && family.kind !== "object")) {
    return m.unsupported(span, `a write to the property \`${key}\``);
  }
  const found = family.class && findMember(m, family, key, span, true);
  if (found?.kind === "opaque") return found;
  if (found?.setter) callValue(m, found.setter, object, { values: [value] }, span);
  else if (found || (key in Object.prototype && !family.input))
    return m.unsupported(span, `a write over the member \`${key}\``);
  else put(m, family.store(key), indices, value);
  if (family.input?.outside) mayThrow(m, span);
  return undefined;
}

function noteRenaming(m: Machine, family: Family, span: Span): void {
  if (!family.renamed) m.marked.push(family.age);
  family.renamed ??= m.unsupported(span, "a write under a key that may be the name of this property").causes;
}
