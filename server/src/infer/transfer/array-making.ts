// Arrays made from literals, spreads and constructors.
import { IN_BOUNDS } from "../../rules/assumptions";
import { operation } from "../../rules/operations/table";
import { isExact, isInteger } from "../../rules/settle";
import type { Span } from "../../text/span";
import { failIf, split } from "../flow/branch";
import type { Machine } from "../context/context";
import { anyElement, constantLength, lengthOf, readElement } from "./elements";
import { ELEMENTS } from "../domain/objects";
import { asNumber } from "../heap/input-numbers";
import { makeArray, makeUniformArray } from "./new-arrays";
import { blend } from "../heap/joined";
import { compareNumbers } from "../numbers/compare";
import { operate } from "../numbers/operate";
import type { Term } from "../domain/term";
import { HOLE, isTerm, opaque, type Reference, UNDEFINED, type Value } from "../domain/values";
import { type Arguments } from "../control/calls";
import { toNumber } from "./conversions";
import { runUnknownCode } from "./unknown-code";

export interface Item {
  readonly value: Value;
  readonly spread: boolean;
}

/** Longer arrays are described as a whole. */
const MOST_LISTED = 4096;

/** Whether it is an array whose elements can be followed. An input of no declared type is, when used as one. */
export function isArrayLike(value: Value): value is Reference {
  if (value.kind !== "reference" || value.family.escaped || value.family.kind === "object") return false;
  if (value.family.unknownContents && !value.family.typed) return false;
  return value.family.kind === "array" || value.family.input?.shape.kind === "undeclared";
}

/** The elements one by one, where their number is known. */
export function listed(m: Machine, value: Value, span: Span): Value[] | undefined {
  const length = isArrayLike(value) ? constantLength(m, value) : undefined;
  if (length === undefined || length > MOST_LISTED) return undefined;
  return Array.from({ length }, (_, at) => readElement(m, value as Reference, m.terms.exactly(at), span));
}

export function notIterable(m: Machine, value: Value, others: readonly Value[], span: Span): Value {
  const causes = value.kind === "opaque" ? value.causes : value.kind === "reference" ? value.family.escaped : undefined;
  return runUnknownCode(m, causes ? opaque(causes) : m.unsupported(span, "an iterator"), [value, ...others]);
}

/** `[a, ...b]`, or a typed array of the same. */
export function collect(m: Machine, span: Span, items: readonly Item[], typed?: string): Value {
  const at = items.findIndex(({ value, spread }) => spread && value.kind === "choice");
  if (at >= 0)
    return split(m, items[at].value, (value) => collect(m, span, items.with(at, { value, spread: true }), typed));
  const strange = items.find(({ value, spread }) => spread && !isArrayLike(value));
  if (strange)
    return notIterable(
      m,
      strange.value,
      items.map(({ value }) => value),
      span,
    );
  const lists = items.map(({ value, spread }) => (spread ? listed(m, value, span) : [value]));
  if (lists.every((list) => list !== undefined)) return makeArray(m, span, lists.flat(), typed);
  const lengths = items.map(({ value }, each) =>
    lists[each] ? m.terms.exactly(lists[each].length) : lengthOf(m, value as Reference, span),
  );
  const length = lengths.reduce((a, b) => operate(m, operation("add"), [a, b], { span, counts: true }));
  const elements = items.flatMap(({ value }, each) => lists[each] ?? [anyElement(m, value as Reference)]);
  const known = m.state.judge(length);
  const element = blend(m, m.state, elements, isExact(known) ? undefined : known.causes);
  return makeUniformArray(m, span, length, element, typed);
}

/** A length as a constructor takes it. */
function lengthFrom(m: Machine, value: Value, span: Span): Term {
  const number = toNumber(m, value, span);
  const site = { span, counts: true };
  const whole = isInteger(m.state.judge(number)) ? number : operate(m, operation("trunc"), [number], site);
  failIf(m, compareNumbers(m, "<", whole, m.terms.exactly(0), site));
  return whole;
}

/** `new Array(…)`. */
export function newArray(m: Machine, { values }: Arguments, span: Span): Value {
  if (values.length !== 1) return makeArray(m, span, values);
  return split(m, values[0], (only) => {
    if (only.kind === "opaque") return only;
    if (!asNumber(m, m.state, only)) return makeArray(m, span, [only]);
    return makeUniformArray(m, span, lengthFrom(m, only, span), { kind: "hole", rests: IN_BOUNDS });
  });
}

export function newTypedArray(m: Machine, typed: string, { values }: Arguments, span: Span): Value {
  return split(m, values[0] ?? m.terms.exactly(0), (source) => {
    const input = source.kind === "reference" ? source.family.input : undefined;
    const isUsedAsArray = input?.children.has(ELEMENTS) || input?.children.has("length");
    if (isTerm(source) || input?.shape.kind === "number" || (input?.usedAsNumber && !isUsedAsArray)) {
      const array = makeUniformArray(m, span, lengthFrom(m, source, span), HOLE, typed);
      array.family.filling = m.terms.exactly(0);
      return array;
    }
    if (isArrayLike(source) && (source.family.kind === "array" || isUsedAsArray))
      return collect(m, span, [{ value: source, spread: true }], typed);
    return runUnknownCode(
      m,
      m.unsupported(span, `a \`${typed}\` made from a buffer or a value of unknown type`),
      values,
    );
  });
}

/** The prelude's `arrayLike(model, length)`. */
export function arrayLike(m: Machine, { values: [model, length = UNDEFINED] }: Arguments, span: Span): Value {
  return split(m, model, (like) => {
    const array = makeUniformArray(m, m.calls.at(-1) ?? span, toNumber(m, length, span), HOLE);
    if (like.kind === "reference")
      Object.assign(array.family, { typed: like.family.typed, perhapsTyped: like.family.perhapsTyped });
    return array;
  });
}
