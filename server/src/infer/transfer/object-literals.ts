// Object literals, and copies of objects.
import type { Property } from "../../ir/expression";
import { mayBePrivate } from "../../ir/keys";
import { NO_ALIAS } from "../../rules/assumptions";
import type { Span } from "../../text/span";
import { unsupported } from "../context/context";
import { unknown } from "../domain/condition";
import { ELEMENTS, type SummaryObject } from "../domain/objects";
import type { Scope } from "../domain/scope";
import { alternativesOf, isString, isTerm, opaque, type Reference, UNDEFINED, type Value } from "../domain/values";
import { branch, failIf, split } from "../flow/branch";
import { allocate, noteKey, put } from "../heap/store";
import { collect, listed } from "./array-making";
import { callPrelude } from "./array-methods";
import { isNullish } from "./conversions";
import { anyElement, isOfPrelude, readPart } from "./elements";
import type { Evaluator } from "./evaluator";
import { runConversions } from "./implicit-calls";
import { writeMember } from "./members";
import { isPlain, isRecord, namesOf } from "./tables";
import { runUnknownCode } from "./unknown-code";

export function makeObject(cx: Evaluator, properties: readonly Property[], scope: Scope, span: Span): Value {
  const reference = emptyObject(cx, span);
  for (const property of properties) {
    if (property.kind === "spread") {
      const { value, except } = property;
      split(cx, cx.evaluate(value, scope), (source) => copyFields(cx, source, reference, value.span, except));
      continue;
    }
    const key = cx.evaluate(property.key, scope);
    runConversions(cx, [key], span);
    const value = cx.evaluate(property.value, scope);
    const isName = key.kind === "constant" && typeof key.value === "string" && !/^(\d+|__proto__)$/.test(key.value);
    if (isName && !reference.object.escaped) setField(cx, reference, key.value, value);
    else writeMember(cx, reference, key, value, span);
  }
  return reference;
}

function emptyObject(cx: Evaluator, span: Span): Reference {
  return Object.assign(allocate(cx, "object", span), { keys: { names: [], madeIn: cx.state } }).reference();
}

function setField(cx: Evaluator, { object }: Reference, name: string, value: Value): Value {
  noteKey(cx, object, name);
  put(cx, object.store(name), [], value);
  return UNDEFINED;
}

/** `Object.assign`, where the target is a plain object of the code's own, so that it does what a spread does. */
export function assignFields(cx: Evaluator, [target, ...sources]: readonly Value[], span: Span): Value | undefined {
  if (target?.kind !== "reference" || !target.object.keys || target.object.class || !target.object.isOrdinary)
    return undefined;
  for (const source of sources) split(cx, source, (each) => copyFields(cx, each, target, span));
  return target;
}

function copyFields(cx: Evaluator, source: Value, target: Reference, span: Span, except?: readonly string[]): Value {
  if (except && cx.mode.inTry) failIf(cx, isNullish(cx, source));
  if (isTerm(source) || source.kind === "boolean" || (source.kind === "constant" && !isString(source)))
    return UNDEFINED;
  const unmodelled =
    source.kind === "opaque"
      ? opaque(source.causes)
      : unsupported(cx, span, "the spread of an object whose fields are not known");
  const giveUp = (): Value => runUnknownCode(cx, unmodelled, [source, target]);
  if (source.kind !== "reference" || target.object.escaped) return giveUp();
  const { object, indices } = source;
  if (isRecord(object) || object.hasUnnamedEntries || target.object.hasUnnamedEntries) {
    const isFollowed = !except && isPlain(object) && !object.stores.has("__proto__");
    return (
      (isFollowed ? callPrelude(cx, "Object.assign", UNDEFINED, { values: [target, source] }, span) : undefined) ??
      giveUp()
    );
  }
  const { input } = object;
  const isKnown =
    object.kind !== "array" && !object.escaped && !object.unknownContents && !object.renamed && !isOfPrelude(object);
  if (!isKnown || object.stores.has(ELEMENTS) || (input && (object.class || object.kind !== "object" || input.outside)))
    return giveUp();
  const declared = input?.shape.kind === "object" ? input.shape.fieldNames() : [];
  const sure = namesOf(cx, object);
  // An input may have fields that its type does not list, and one of them could replace an earlier field.
  const mayHaveOthers = input || object.missing !== UNDEFINED;
  const names = new Set(
    sure ?? ([...declared, ...object.stores.keys(), ...(mayHaveOthers ? target.object.stores.keys() : [])] as string[]),
  );
  if (!sure) noteKey(cx, target.object, undefined, object.keys?.doubt);
  if (mayHaveOthers && target.object.missing === UNDEFINED) {
    target.object.missing = unsupported(cx, span, "a field that the type of a spread input does not declare");
    cx.heap.noteChange(target.object.age);
  }
  for (const name of names) {
    if (except?.includes(name)) continue;
    const copy = (): Value => setField(cx, target, name, readPart(cx, object, name, indices));
    if (mayBePrivate(name, !!object.class)) {
      branch(cx, unknown(), (isCopied) => (isCopied ? copy() : UNDEFINED));
      continue;
    }
    const isSure =
      sure || (declared.includes(name) && !input!.child(name).shape.optional && !input!.shapeAt(indices).optional);
    const mayLack = (): boolean =>
      !!input ||
      alternativesOf(readPart(cx, object, name, indices)).some(({ kind }) => kind === "constant" || kind === "opaque");
    // Where there is nothing to replace, a field that is left out reads as one that is `undefined`.
    if (isSure || !mayLack() || (!target.object.stores.has(name) && !input?.shapeAt(indices).optional)) copy();
    else
      branch(
        cx,
        unknown(input ? undefined : (object.keys?.doubt ?? (object.keys ? undefined : unmodelled.causes))),
        (isThere) => (isThere ? copy() : UNDEFINED),
      );
  }
  return UNDEFINED;
}

/** `structuredClone`, for plain data. Nothing where it is not followed. */
export function deepCopy(
  cx: Evaluator,
  value: Value,
  span: Span,
  copies = new Map<SummaryObject, Value>(),
): Value | undefined {
  if (value.kind !== "reference")
    return alternativesOf(value).every(
      ({ kind }) => kind !== "reference" && kind !== "closure" && kind !== "class" && kind !== "opaque",
    )
      ? value
      : undefined;
  const { object, indices } = value;
  const shape = object.input?.shapeAt(indices);
  if (shape?.kind === "number" || shape?.kind === "text" || shape?.kind === "boolean") return value;
  if (!object.isOrdinary && (object.escaped || object.unknownContents || object.renamed || object.keys?.isOpen))
    return undefined;
  if (object.class || shape?.optional || shape?.unsettled || indices.length > 0 || object.sparse) return undefined;
  if (copies.has(object)) return copies.get(object);
  // Two inputs may be one object, and their copies then are too.
  cx.state.relyOn(object.input && [...copies.keys()].some(({ input }) => input) && NO_ALIAS);
  if (object.kind === "array") {
    const copy = (each: Value): Value | undefined => deepCopy(cx, each, span, copies);
    copies.set(object, undefined!);
    const items = listed(cx, value, span)?.map(copy);
    const isFlat =
      !items &&
      alternativesOf(anyElement(cx, value)).every(
        (each) => each.kind === "hole" || (each.kind !== "reference" && copy(each)),
      );
    if (object.perhapsTyped.length > 0 || (items ? items.includes(undefined) : !isFlat)) return undefined;
    copies.set(
      object,
      collect(
        cx,
        span,
        items?.map((each) => ({ value: each!, spread: false })) ?? [{ value, spread: true }],
        object.typed,
      ),
    );
    return copies.get(object);
  }
  if (object.kind !== "object" || !(object.input || object.keys)) return undefined;
  const made = emptyObject(cx, span);
  copies.set(object, made);
  copyFields(cx, value, made, span);
  for (const [name, store] of made.object.stores) {
    const inner = deepCopy(cx, readPart(cx, made.object, name, []), span, copies);
    if (!inner) return undefined;
    put(cx, store, [], inner);
  }
  return made;
}
