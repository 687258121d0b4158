// JavaScript's conversions and tests, on values of any kind.
import { type Assumptions, IN_BOUNDS, MODULE_STATE, NO_ALIAS } from "../../rules/assumptions";
import { type Cause, NO_CAUSES } from "../../rules/causes";
import { isExact, top } from "../../rules/judgement";
import { BUILT_IN_FILE, type Span } from "../../text/span";
import { noteDeciding, unsupported } from "../context/context";
import { and, type Condition, disagreement, FALSE, known, not, or, TRUE, unknown } from "../domain/condition";
import { keyOfAll } from "../domain/indices";
import type { Term } from "../domain/term";
import { isPin } from "../domain/terms";
import { LONGEST_TEXT } from "../domain/tuning";
import {
  alternativesOf,
  booleanValue,
  isString,
  isTerm,
  isVerbatim,
  type Opaque,
  type Reference,
  type Value,
} from "../domain/values";
import { branch, split } from "../flow/branch";
import { escape } from "../heap/escape";
import type { HeapContext } from "../heap/heap";
import { asNumber, isShownToBe } from "../heap/input-numbers";
import { compareNumbers } from "../numbers/compare";
import type { Site } from "../numbers/operate";
import { isUnchecked, readNumber, testOfText } from "../numbers/text";
import { CONVERTED_OBJECT, convertOpaque, runConversions } from "./implicit-calls";

function markAsNumber(value: Value): void {
  for (const each of alternativesOf(value))
    if (each.kind === "reference" && each.object.input) each.object.input.usedAsNumber = true;
}

export function topTerm(cx: HeapContext, { causes }: Opaque, span: Span): Term {
  return cx.terms.leaf(top(causes), span);
}

/**
 * The text that a value is here: an input of no declared type that a test has shown to be a string or a bigint, or a stable
 * choice among strings from elsewhere. Any other value is given back.
 */
export function asText(cx: HeapContext, value: Value, span: Span): Value {
  if (value.kind === "reference" && value.object.kind === "undeclared" && value.object.input?.isAsked) {
    const { input } = value.object;
    const of = (["string", "bigint"] as const).find((name) => isShownToBe(cx.state, value, name));
    return of
      ? { kind: "text", of, causes: input.outside, source: { input, key: keyOfAll(value.indices) }, unbounded: true }
      : value;
  }
  const all = value.kind === "choice" ? alternativesOf(value) : [];
  const text = all.find((each) => each.kind === "text");
  if (!text || !all.every(isVerbatim) || differences(cx, value, span)) return value;
  cx.state.relyOn(...conditionsIn(value));
  return { kind: "text", of: "string", source: { input: text.source!.input } };
}

function conditionsIn(value: Value): Condition[] {
  return value.kind === "choice"
    ? [value.condition, ...conditionsIn(value.whenTrue), ...conditionsIn(value.whenFalse)]
    : [];
}

export function toNumber(cx: HeapContext, given: Value, span: Span): Term {
  if (isTerm(given)) return given;
  const value = asText(cx, given, span);
  const number = asNumber(cx, cx.state, value);
  if (number) {
    markAsNumber(value);
    return number;
  }
  switch (value.kind) {
    case "choice":
      return split(cx, value, (each) => toNumber(cx, each, span)) as Term;
    case "boolean":
      return branch(cx, value.condition, (holds) => cx.terms.exactly(Number(holds))) as Term;
    case "opaque":
      convertOpaque(cx, value);
      return topTerm(cx, value, span);
    default:
      if (value.kind === "constant" && value.value === null) return cx.terms.exactly(0);
      return readNumber(cx, value, "Number", span) ?? topTerm(cx, coerced(cx, value, span), span);
  }
}

/** Converting an object runs its own methods. */
export function coerced(cx: HeapContext, value: Value, span: Span): Opaque {
  const shape = value.kind === "reference" ? value.object.input?.shapeAt(value.indices) : undefined;
  const isMissing =
    (value.kind === "constant" && value.value === undefined) ||
    shape?.kind === "number" ||
    shape?.kind === "undeclared";
  const isText = value.kind === "text" || value.kind === "constant" || shape?.kind === "text";
  const what = isMissing
    ? "`undefined` used as a number"
    : isText
      ? "a bigint, or a string that the program has put together, used as a number"
      : shape?.kind === "other"
        ? `an input of type \`${shape.name}\``
        : CONVERTED_OBJECT;
  const unmodelled = unsupported(cx, span, what);
  // What these may run has been seen to.
  const isKnown = value.kind === "reference" && (value.object.kind === "array" || isOwnInstance(value));
  runConversions(cx, [value], span);
  if (!isMissing && !isText && !isKnown) escape(cx, value, unmodelled.causes);
  return unmodelled;
}

function isOwnInstance({ object }: Reference): boolean {
  return !!object.class && object.class.ir.span.file !== BUILT_IN_FILE;
}

/** Why a value may differ between the runs, if it may. */
export function differences(cx: HeapContext, value: Value, span: Span): readonly Cause[] | undefined {
  const number = asNumber(cx, cx.state, value);
  if (number) {
    noteDeciding(cx, [number]);
    const judgement = cx.state.judge(number);
    if (isExact(judgement) && judgement.ap.assumptions === 0) return undefined;
    return judgement.causes.length > 0
      ? judgement.causes
      : unsupported(cx, span, "a string made from a rounded number").causes;
  }
  switch (value.kind) {
    case "constant":
      return undefined;
    case "text":
      return value.causes;
    case "opaque":
      convertOpaque(cx, value);
      return value.causes;
    case "boolean":
      return disagreement(value.condition.unstable);
    case "choice":
      runConversions(cx, [value], span);
      return (
        disagreement(value.condition.unstable) ??
        differences(cx, value.whenTrue, span) ??
        differences(cx, value.whenFalse, span)
      );
    default:
      if (value.kind === "reference" && ["text", "boolean"].includes(value.object.input?.shape.kind ?? ""))
        return value.object.input?.outside;
      return coerced(cx, value, span).causes;
  }
}

/** The same for the first of several that may differ. All are asked, since converting an object makes it escape. */
export function firstDifference(cx: HeapContext, values: readonly Value[], span: Span): readonly Cause[] | undefined {
  return values.map((value) => differences(cx, value, span)).find(Boolean);
}

export function conditionOn(cx: HeapContext, value: Value, test: (alternative: Value) => Condition): Condition {
  const result = split(cx, value, (each) => booleanValue(test(each)));
  return result.kind === "boolean" ? result.condition : unknown(NO_CAUSES);
}

function askedOf({ isShared, causes }: Opaque): Condition {
  return isShared ? unknown(undefined, MODULE_STATE) : unknown(causes);
}

/** `String(value)`. A number is written with enough digits to be read back as it was. */
export function written(cx: HeapContext, value: Value, span: Span): Value {
  if (isString(value)) return value;
  return {
    kind: "text",
    of: "string",
    causes: differences(cx, value, span),
    number: isTerm(value) ? value : undefined,
  };
}

/** The string that some values make together. */
export function concatenation(cx: HeapContext, parts: readonly Value[], span: Span): Value {
  const texts = parts.flatMap((part) => (part.kind === "constant" ? [String(part.value)] : []));
  const text = texts.length === parts.length ? texts.join("") : undefined;
  if (text !== undefined && text.length <= LONGEST_TEXT) return { kind: "constant", value: text };
  const [only, ...others] = parts.filter((part) => part.kind !== "constant" || part.value !== "");
  if (others.length === 0 && (isTerm(only) || isString(only))) return written(cx, only, span);
  const causes = firstDifference(cx, parts, span);
  return { kind: "text", of: "string", causes, source: parts.every(isVerbatim) ? {} : undefined };
}

export function isAbsent(cx: HeapContext, value: Value, which: "undefined" | "null"): Condition {
  switch (value.kind) {
    case "choice":
      return conditionOn(cx, value, (each) => isAbsent(cx, each, which));
    case "constant":
      return known(value.value === (which === "null" ? null : undefined));
    case "opaque":
      return askedOf(value);
    case "reference": {
      const { input } = value.object;
      const shape = input?.shapeAt(value.indices);
      return input && (shape?.optional || shape?.kind === "undeclared" || shape?.kind === "other")
        ? input.answer(which, value.indices)
        : FALSE;
    }
    default:
      // Both runs lack the element or neither does, under the assumptions of the read.
      if (which === "undefined" && mayBeMissing(cx, value)) return unknown(undefined, assumedForKind(cx, value));
      return known(false, assumedForKind(cx, value));
  }
}

/** An element that was read where the array may have none. Code that tests for that is followed both ways. */
function mayBeMissing(cx: HeapContext, value: Value): boolean {
  const isRead = isTerm(value) && (value.kind !== "application" || isPin(value));
  return isRead && (assumedForKind(cx, value) & IN_BOUNDS) !== 0;
}

/** A number that was read from an array is a number, and not `undefined`, only if the read hit an element. */
function assumedForKind(cx: HeapContext, value: Value): Assumptions {
  return isTerm(value) ? cx.state.judge(value).assumptions & (IN_BOUNDS | NO_ALIAS) : 0;
}

export function isNullish(cx: HeapContext, value: Value): Condition {
  if (value.kind === "choice") return conditionOn(cx, value, (each) => isNullish(cx, each));
  if (isTerm(value)) return isAbsent(cx, value, "undefined");
  return or(isAbsent(cx, value, "undefined"), isAbsent(cx, value, "null"));
}

export function truthOf(cx: HeapContext, value: Value, site: Site): Condition {
  if (isTerm(value)) {
    const { nan, causes } = cx.state.judge(value);
    if (nan && isUnchecked(cx.state, value))
      return and(testOfText(value, "==", value), testOfText(value, "!=", cx.terms.exactly(0)));
    return nan ? unknown(causes) : compareNumbers(cx, "!=", value, cx.terms.exactly(0), site);
  }
  switch (value.kind) {
    case "boolean":
      return value.condition;
    case "constant":
      return known(Boolean(value.value));
    case "text":
      return unknown(value.causes);
    case "opaque":
      return askedOf(value);
    case "choice":
      return conditionOn(cx, value, (each) => truthOf(cx, each, site));
    case "reference":
      return truthOfReference(cx, value, site);
    default:
      return TRUE;
  }
}

function truthOfReference(cx: HeapContext, value: Reference, site: Site): Condition {
  const { input } = value.object;
  if (!input) return TRUE;
  const { kind } = input.shapeAt(value.indices);
  const isPresent = not(isNullish(cx, value));
  if (kind === "array" || kind === "object") return isPresent;
  const number = asNumber(cx, cx.state, value);
  const isNonzero = number ? truthOf(cx, number, site) : TRUE;
  if (kind === "number") return and(isPresent, isNonzero);
  // It may be a flag, a string or an object, whatever is known of it as a number.
  return and(and(isPresent, input.answer("truthy", value.indices)), isNonzero.kind === "constant" ? TRUE : isNonzero);
}

export function typeOf(cx: HeapContext, value: Value): Value {
  const named = (name: string): Value => ({ kind: "constant", value: name });
  return split(cx, value, (each) => {
    cx.state.relyOn(assumedForKind(cx, each));
    if (isTerm(each)) return mayBeMissing(cx, each) ? { kind: "text" } : named("number");
    switch (each.kind) {
      case "boolean":
        return named("boolean");
      case "constant":
        return named(typeof each.value);
      case "closure":
      case "class":
        return named("function");
      case "reference": {
        const { input, replaced } = each.object;
        if (replaced) return { kind: "text", causes: replaced };
        const shape = input?.shapeAt(each.indices);
        const isObject =
          !shape ||
          ((shape.kind === "array" || (shape.kind === "object" && shape.class)) && !shape.optional && !shape.unsettled);
        return isObject ? named("object") : { kind: "text", causes: input!.outside, typeOf: each };
      }
      case "text":
        return each.of ? named(each.of) : { kind: "text" };
      default:
        return { kind: "text", causes: each.kind === "opaque" ? each.causes : undefined };
    }
  });
}
