// Objects that are used as tables: their keys, and entries under names that cannot be told. Such entries are kept as
// elements at unknown indices.
import { inKeyOrder, mayBePrivate } from "../../ir/keys";
import { isPoint } from "../../numeric/interval";
import { IN_BOUNDS, INPUT_SHAPE, MODULE_STATE, NO_ALIAS } from "../../rules/assumptions";
import type { Cause } from "../../rules/causes";
import { exactNumber } from "../../rules/judgement";
import { variable } from "../../rules/polynomial";
import { range } from "../../rules/range";
import { uncoupled } from "../../rules/reduce";
import type { Span } from "../../text/span";
import { fail, unsupported } from "../context/context";
import { type Condition, known, unknown } from "../domain/condition";
import { ELEMENTS, type SummaryObject } from "../domain/objects";
import type { Term } from "../domain/term";
import { isString, isTerm, type Opaque, opaque, type Reference, UNDEFINED, type Value } from "../domain/values";
import { failIf, mayThrow, split } from "../flow/branch";
import type { HeapContext } from "../heap/heap";
import { unknownIndex } from "../heap/indices";
import { LONGEST_ARRAY } from "../heap/input-numbers";
import { blend } from "../heap/joined";
import { noteKey, put, writtenCells } from "../heap/store";
import { collect, makeUniformArray } from "./array-making";
import { differences, isNullish } from "./conversions";
import { anyElement, isOfPrelude, readPart, valueAssuming } from "./elements";
import type { Evaluator } from "./evaluator";
import { giveUp } from "./unknown-code";

const UNNAMED = "a property whose name is only known at run time";

/** Whether it is an input with an index signature for strings. */
export function isRecord({ input }: SummaryObject): boolean {
  return input?.shape.kind === "object" && input.shape.isRecord === true;
}

export function isPlain({ kind, class: maker, unknownContents, escaped, missing, input }: SummaryObject): boolean {
  return (
    kind !== "array" && !maker && !unknownContents && !escaped && missing === UNDEFINED && input?.shape.kind !== "other"
  );
}

/** Turning an object into a key runs its code. */
function isKey(key: Value): boolean {
  return key.kind !== "reference"
    ? isTerm(key) || ["constant", "text", "boolean", "opaque"].includes(key.kind)
    : !!key.object.input && ["undeclared", "text", "number"].includes(key.object.input.shape.kind);
}

/** One of its entries, which is taken to be there unless the code tests for that. */
export function readUnnamed(cx: Evaluator, reference: Reference, key: Value, span: Span): Value {
  const { object, indices } = reference;
  const { input } = object;
  if (!isPlain(object) || (input && (input.outside || object.renamed || !isKey(key))))
    return giveUp(cx, span, UNNAMED, [reference, key]);
  const parts = new Set(object.stores.keys());
  const shape = input?.shape;
  for (const name of [...(shape?.kind === "object" ? shape.fieldNames() : []), ...(input?.children.keys() ?? [])])
    parts.add(name);
  if (input && (isRecord(object) || parts.size === 0 || shape?.kind === "undeclared")) parts.add(ELEMENTS);
  const entries = [...parts].map((part) =>
    part === ELEMENTS ? anyElement(cx, reference) : readPart(cx, object, part, indices),
  );
  const doubt = differences(cx, key, span);
  // Each run may have an entry of its own.
  const all = doubt && parts.has(ELEMENTS) ? [...entries, anyElement(cx, reference)] : entries;
  const entry = input && all.length === 1 && !doubt ? all[0] : blend(cx, cx.state, all, doubt);
  cx.state.relyOn(
    input && INPUT_SHAPE,
    input && cx.heap.inputs.written.size > 0 && NO_ALIAS,
    object.assumptions & MODULE_STATE,
  );
  return valueAssuming(cx, entry.kind === "hole" ? UNDEFINED : entry, IN_BOUNDS);
}

/** Gives why the write cannot be followed, if it cannot. */
export function writeUnnamed(
  cx: Evaluator,
  reference: Reference,
  key: Value,
  value: Value,
  span: Span,
): Opaque | undefined {
  const { object, indices } = reference;
  const fields = [...object.stores.values()].filter(({ part }) => part !== ELEMENTS);
  const isFollowed = object.input
    ? isRecord(object) && fields.every(({ cells }) => cells.size === 0)
    : object.keys !== undefined;
  if (!isPlain(object) || !isKey(key) || !isFollowed) return unsupported(cx, span, UNNAMED);
  const doubt = differences(cx, key, span);
  noteKey(cx, object, undefined, doubt);
  if (!object.hasUnnamedEntries) cx.heap.noteChange(object.age);
  object.hasUnnamedEntries = true;
  // Another input may be the same object.
  if (object.input) cx.heap.noteUnknownCode();
  const entry = doubt ? blend(cx, cx.state, [readUnnamed(cx, reference, key, span), value], doubt) : value;
  put(cx, object.store(ELEMENTS), [...indices, unknownIndex(cx, true)], entry);
  return undefined;
}

/** `value` is what a field was last given by name, which such a write may have replaced. */
export function orUnnamedEntry(cx: HeapContext, reference: Reference, value: Value): Value {
  const { hasUnnamedEntries, keys } = reference.object;
  return hasUnnamedEntries ? blend(cx, cx.state, [value, anyElement(cx, reference)], keys?.doubt) : value;
}

/** The names of an object of the code's own, if they are all known. */
export function namesOf(cx: Evaluator, object: SummaryObject): string[] | undefined {
  if (!object.keys || object.keys.isOpen) return undefined;
  if (object.keys.names.some((name) => mayBePrivate(name, !!object.class))) return undefined;
  cx.state.relyOn(object);
  return inKeyOrder(object.keys.names.filter((name) => writtenCells(cx.state, object.store(name)).length > 0));
}

/** `Object.keys`; with `inherited`, those that `for…in` visits. */
export function keysOf(cx: Evaluator, value: Value, span: Span, inherited: boolean): Value {
  return split(cx, value, (each) => {
    if (each.kind === "constant" && !isString(each)) return inherited ? collect(cx, span, []) : fail(cx);
    const object = each.kind === "reference" ? each.object : undefined;
    const isInstance = object?.class && !inherited && !object.input && !isOfPrelude(object) && object.isOrdinary;
    if (!object || !(isPlain(object) || isInstance) || !(object.input ? !object.input.outside : object.keys)) {
      const unmodelled = unsupported(cx, span, "the keys of something that is no plain object");
      mayThrow(cx, span);
      return each.kind === "opaque" ? opaque(each.causes) : unmodelled;
    }
    if (cx.mode.inTry && !inherited) failIf(cx, isNullish(cx, each));
    const names = namesOf(cx, object);
    if (names)
      return collect(
        cx,
        span,
        names.map((name) => ({ value: { kind: "constant", value: name }, spread: false })),
      );
    const isWritten = object.input && cx.heap.inputs.written.size + cx.heap.unknownCalls > 0;
    const causes = isWritten
      ? unsupported(cx, span, "the keys of an input, after a write to one").causes
      : object.keys?.doubt;
    return makeUniformArray(cx, span, countOfKeys(cx, object, causes), { kind: "text", of: "string", causes });
  });
}

/** An input is taken to have no fields but those of its type. Their order is not known. */
function countOfKeys(cx: Evaluator, object: SummaryObject, causes: readonly Cause[] | undefined): Term {
  const shape = object.input?.shape;
  cx.state.relyOn(object, object.input && INPUT_SHAPE);
  const names = shape?.kind === "object" && !shape.unsettled && !shape.optional ? shape.fieldNames() : [];
  const least = names.filter((name) => shape?.kind === "object" && !shape.field(name).optional).length;
  const counts = range(causes ? 0 : least, causes || names.length === 0 ? LONGEST_ARRAY : names.length, 0, 1);
  if (causes) return cx.terms.leaf(uncoupled(exactNumber(counts), causes));
  if (isPoint(counts)) return cx.terms.exactly(least);
  if (!object.input) return cx.terms.leaf(exactNumber(counts));
  const name = `Object.keys(${object.input.path()}).length`;
  return cx.terms.leaf({ ...exactNumber(counts), form: variable(cx.terms.quantity("input", name, counts)) });
}

/** `key in holder`, or with `isOwn`, `Object.hasOwn`. Nothing where that is not modelled. */
export function hasKey(cx: Evaluator, holder: Value, key: Value, span: Span, isOwn: boolean): Condition | undefined {
  if (holder.kind !== "reference" || !isPlain(holder.object) || !isKey(key)) return undefined;
  const { object } = holder;
  if (object.input)
    return isOwn && !object.input.outside && cx.heap.inputs.written.size === 0
      ? unknown(differences(cx, key, span))
      : undefined;
  const names = key.kind === "constant" ? namesOf(cx, object) : undefined;
  if (names && key.kind === "constant")
    return known(names.includes(String(key.value)) || (!isOwn && String(key.value) in {}));
  return object.keys && unknown(object.keys.doubt ?? differences(cx, key, span), object);
}
