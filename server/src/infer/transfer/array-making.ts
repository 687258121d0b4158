// Arrays made from literals, spreads and constructors.
import { IN_BOUNDS } from "../../rules/assumptions";
import { isExact, isInteger } from "../../rules/judgement";
import { operation } from "../../rules/operations/table";
import type { Span } from "../../text/span";
import { unsupported } from "../context/context";
import { constantIndex } from "../domain/indices";
import { ELEMENTS } from "../domain/objects";
import type { Term } from "../domain/term";
import { MAX_LISTED_ELEMENTS } from "../domain/tuning";
import { HOLE, inputOf, isTerm, opaque, type Reference, UNDEFINED, type Value } from "../domain/values";
import { failIf, split } from "../flow/branch";
import type { HeapContext } from "../heap/heap";
import { unknownIndex } from "../heap/indices";
import { asNumber } from "../heap/input-numbers";
import { blend } from "../heap/joined";
import { allocate, put } from "../heap/store";
import { compareNumbers } from "../numbers/compare";
import { operate } from "../numbers/operate";
import { isNullish, toNumber } from "./conversions";
import { anyElement, constantLength, lengthOf, readElement } from "./elements";
import type { Arguments } from "./evaluator";
import { asStored } from "./typed-stores";
import { giveUp, runUnknownCode } from "./unknown-code";

export interface Item {
  readonly value: Value;
  readonly spread: boolean;
}

/** Whether it is an array whose elements can be followed. An input of no declared type is, when used as one. */
export function isArrayLike(value: Value): value is Reference {
  if (value.kind !== "reference" || value.object.escaped || value.object.kind === "object") return false;
  if (value.object.unknownContents && !value.object.typed) return false;
  return value.object.kind === "array" || value.object.input?.shape.kind === "undeclared";
}

/** The elements one by one, where their number is known. */
export function listed(cx: HeapContext, value: Value, span: Span): Value[] | undefined {
  const length = isArrayLike(value) ? constantLength(cx, value) : undefined;
  if (length === undefined || length > MAX_LISTED_ELEMENTS) return undefined;
  return Array.from({ length }, (_, at) => readElement(cx, value as Reference, cx.terms.exactly(at), span));
}

export function notIterable(cx: HeapContext, value: Value, others: readonly Value[], span: Span): Value {
  const causes = value.kind === "opaque" ? value.causes : value.kind === "reference" ? value.object.escaped : undefined;
  return runUnknownCode(cx, causes ? opaque(causes) : unsupported(cx, span, "an iterator"), [value, ...others]);
}

/** `[a, ...b]`, or a typed array of the same. */
export function collect(cx: HeapContext, span: Span, items: readonly Item[], typed?: string): Value {
  const at = items.findIndex(({ value, spread }) => spread && value.kind === "choice");
  if (at >= 0)
    return split(cx, items[at].value, (value) => collect(cx, span, items.with(at, { value, spread: true }), typed));
  for (const { value, spread } of items) if (spread && cx.mode.inTry) failIf(cx, isNullish(cx, value));
  const strange = items.find(({ value, spread }) => spread && !isArrayLike(value));
  const values = items.map(({ value }) => value);
  if (strange) return notIterable(cx, strange.value, values, span);
  const lists = items.map(({ value, spread }) => (spread ? listed(cx, value, span) : [value]));
  if (lists.every((list) => list !== undefined)) return makeArray(cx, span, lists.flat(), typed);
  const lengths = values.map((value, each) =>
    lists[each] ? cx.terms.exactly(lists[each].length) : lengthOf(cx, value as Reference, span),
  );
  const length = lengths.reduce((a, b) => operate(cx, operation("add"), [a, b], { span, counts: true }));
  const elements = values.flatMap((value, each) => lists[each] ?? [anyElement(cx, value as Reference)]);
  const known = cx.state.judge(length);
  const element = blend(cx, cx.state, elements, isExact(known) ? undefined : known.causes);
  return makeUniformArray(cx, span, length, element, typed);
}

/** A length as a constructor takes it. */
function lengthFrom(cx: HeapContext, value: Value, span: Span): Term {
  const number = toNumber(cx, value, span);
  const site = { span, counts: true };
  const whole = isInteger(cx.state.judge(number)) ? number : operate(cx, operation("trunc"), [number], site);
  failIf(cx, compareNumbers(cx, "<", whole, cx.terms.exactly(0), site));
  return whole;
}

/** `new Array(…)`. */
export function newArray(cx: HeapContext, { values }: Arguments, span: Span): Value {
  if (values.length !== 1) return makeArray(cx, span, values);
  return split(cx, values[0], (only) => {
    if (only.kind === "opaque") return only;
    if (!asNumber(cx, cx.state, only)) return makeArray(cx, span, [only]);
    return makeUniformArray(cx, span, lengthFrom(cx, only, span), { kind: "hole", assumptions: IN_BOUNDS });
  });
}

export function newTypedArray(cx: HeapContext, typed: string, { values }: Arguments, span: Span): Value {
  return split(cx, values[0] ?? cx.terms.exactly(0), (source) => {
    const input = inputOf(source);
    const isUsedAsArray = input?.children.has(ELEMENTS) || input?.children.has("length");
    if (isTerm(source) || input?.shape.kind === "number" || (input?.usedAsNumber && !isUsedAsArray)) {
      const array = makeUniformArray(cx, span, lengthFrom(cx, source, span), HOLE, typed);
      array.object.filling = cx.terms.exactly(0);
      return array;
    }
    if (isArrayLike(source) && (source.object.kind === "array" || isUsedAsArray))
      return collect(cx, span, [{ value: source, spread: true }], typed);
    return giveUp(cx, span, `a \`${typed}\` made from a buffer or a value of unknown type`, values);
  });
}

/** The prelude's `arrayLike(model, length)`. */
export function arrayLike(cx: HeapContext, { values: [model, length = UNDEFINED] }: Arguments, span: Span): Value {
  return split(cx, model, (like) => {
    const array = makeUniformArray(cx, cx.mode.calls.at(-1) ?? span, toNumber(cx, length, span), HOLE);
    if (like.kind === "reference")
      Object.assign(array.object, { typed: like.object.typed, perhapsTyped: like.object.perhapsTyped });
    return array;
  });
}

function makeArray(cx: HeapContext, span: Span, values: readonly Value[], typed?: string): Reference {
  const object = allocate(cx, "array", span);
  object.typed = typed;
  values.forEach((value, at) =>
    put(cx, object.store(ELEMENTS), [constantIndex(at)], asStored(cx, object, value, span)),
  );
  put(cx, object.store("length"), [], cx.terms.exactly(values.length));
  return object.reference();
}

/** An array whose elements are all described by `element`. */
export function makeUniformArray(cx: HeapContext, span: Span, length: Term, element: Value, typed?: string): Reference {
  const object = allocate(cx, "array", span);
  object.typed = typed;
  if (element.kind === "hole") object.filling = element;
  else put(cx, object.store(ELEMENTS), [unknownIndex(cx, true)], asStored(cx, object, element, span));
  put(cx, object.store("length"), [], length);
  return object.reference();
}
