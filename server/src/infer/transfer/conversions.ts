// JavaScript's conversions and tests, on values of any kind.
import { type Assumptions, IN_BOUNDS, NO_ALIAS } from "../../rules/assumptions";
import type { Cause } from "../../rules/judgement";
import { isExact, lostNumber, NO_CAUSES } from "../../rules/settle";
import type { Span } from "../../text/span";
import { and, type Condition, disagreement, FALSE, known, not, or, TRUE, unknown } from "../domain/condition";
import { branch, split } from "../flow/branch";
import type { Machine } from "../context/context";
import { escape, holdsCode } from "../heap/escape";
import { asNumber } from "../heap/input-numbers";
import { compareNumbers } from "../numbers/compare";
import type { Site } from "../numbers/operate";
import type { Term } from "../domain/term";
import { isPin } from "../domain/terms";
import { alternativesOf, booleanValue, isTerm, type Opaque, type Reference, type Value } from "../domain/values";

function markAsNumber(value: Value): void {
  for (const each of alternativesOf(value))
    if (each.kind === "reference" && each.family.input) each.family.input.usedAsNumber = true;
}

export function lostTerm(m: Machine, { causes }: Opaque, span: Span): Term {
  return m.terms.leaf(lostNumber(causes), span);
}

export function toNumber(m: Machine, value: Value, span: Span): Term {
  if (isTerm(value)) return value;
  const number = asNumber(m, m.state, value);
  if (number) {
    markAsNumber(value);
    return number;
  }
  switch (value.kind) {
    case "choice":
      return split(m, value, (each) => toNumber(m, each, span)) as Term;
    case "boolean":
      return branch(
        m,
        value.condition,
        () => m.terms.exactly(1),
        () => m.terms.exactly(0),
      ) as Term;
    case "opaque":
      return lostTerm(m, value, span);
    default:
      if (value.kind === "constant" && value.value === null) return m.terms.exactly(0);
      return lostTerm(m, coerced(m, value, span), span);
  }
}

/** Converting an object runs its own methods. */
export function coerced(m: Machine, value: Value, span: Span): Opaque {
  const shape = value.kind === "reference" ? value.family.input?.shapeAt(value.indices) : undefined;
  const isMissing =
    (value.kind === "constant" && value.value === undefined) ||
    shape?.kind === "number" ||
    shape?.kind === "undeclared";
  const isText = value.kind === "text" || value.kind === "constant" || shape?.kind === "text";
  const what = isMissing
    ? "`undefined` used as a number"
    : isText
      ? "a string or bigint used as a number"
      : shape?.kind === "other"
        ? `an input of type \`${shape.name}\``
        : "an object used as a number or string";
  const lost = m.unsupported(span, what);
  if (
    !isMissing &&
    !isText &&
    !(value.kind === "reference" && value.family.kind === "array" && !holdsCode(m.state, value))
  )
    escape(m, value, lost.causes);
  return lost;
}

/** Why a value may differ between the runs, if it may. */
export function differences(m: Machine, value: Value, span: Span): readonly Cause[] | undefined {
  const number = asNumber(m, m.state, value);
  if (number) {
    const judgement = m.state.judge(number);
    if (isExact(judgement) && judgement.ap.assumes === 0) return undefined;
    return judgement.causes.length > 0
      ? judgement.causes
      : m.unsupported(span, "a string made from a rounded number").causes;
  }
  switch (value.kind) {
    case "constant":
      return undefined;
    case "text":
    case "opaque":
      return value.causes;
    case "boolean":
      return disagreement(value.condition.partings);
    case "choice":
      return (
        disagreement(value.condition.partings) ??
        differences(m, value.whenTrue, span) ??
        differences(m, value.whenFalse, span)
      );
    default:
      if (value.kind === "reference" && ["text", "boolean"].includes(value.family.input?.shape.kind ?? ""))
        return value.family.input?.outside;
      return coerced(m, value, span).causes;
  }
}

export function conditionOn(m: Machine, value: Value, test: (alternative: Value) => Condition): Condition {
  const result = split(m, value, (each) => booleanValue(test(each)));
  return result.kind === "boolean" ? result.condition : unknown(NO_CAUSES);
}

export function isAbsent(m: Machine, value: Value, which: "undefined" | "null"): Condition {
  switch (value.kind) {
    case "choice":
      return conditionOn(m, value, (each) => isAbsent(m, each, which));
    case "constant":
      return known(value.value === (which === "null" ? null : undefined));
    case "opaque":
      return unknown(value.causes);
    case "reference": {
      const { input } = value.family;
      const shape = input?.shapeAt(value.indices);
      return input && (shape?.optional || shape?.kind === "undeclared" || shape?.kind === "other")
        ? input.answer(which, value.indices)
        : FALSE;
    }
    default:
      // Rounding in the index or the length may leave just one run without the element.
      if (which === "undefined" && mayBeMissing(m, value)) return unknown(undefined, restsOfKind(m, value));
      return known(false, restsOfKind(m, value));
  }
}

/** An element that was read where the array may have none. Code that tests for that is followed both ways. */
function mayBeMissing(m: Machine, value: Value): boolean {
  return (
    isTerm(value) && (value.kind !== "application" || isPin(value)) && (m.state.judge(value).rests & IN_BOUNDS) !== 0
  );
}

/** A number that was read from an array is a number, and not `undefined`, only if the read hit an element. */
function restsOfKind(m: Machine, value: Value): Assumptions {
  return isTerm(value) ? m.state.judge(value).rests & (IN_BOUNDS | NO_ALIAS) : 0;
}

export function isNullish(m: Machine, value: Value): Condition {
  if (value.kind === "choice") return conditionOn(m, value, (each) => isNullish(m, each));
  if (isTerm(value)) return isAbsent(m, value, "undefined");
  return or(isAbsent(m, value, "undefined"), isAbsent(m, value, "null"));
}

export function truthOf(m: Machine, value: Value, site: Site): Condition {
  if (isTerm(value)) {
    const { nan, causes } = m.state.judge(value);
    return nan ? unknown(causes) : compareNumbers(m, "!=", value, m.terms.exactly(0), site);
  }
  switch (value.kind) {
    case "boolean":
      return value.condition;
    case "constant":
      return known(Boolean(value.value));
    case "text":
    case "opaque":
      return unknown(value.causes);
    case "choice":
      return conditionOn(m, value, (each) => truthOf(m, each, site));
    case "reference":
      return truthOfReference(m, value, site);
    default:
      return TRUE;
  }
}

function truthOfReference(m: Machine, value: Reference, site: Site): Condition {
  const { input } = value.family;
  if (!input) return TRUE;
  const { kind } = input.shapeAt(value.indices);
  const isPresent = not(isNullish(m, value));
  if (kind === "array" || kind === "object") return isPresent;
  const number = asNumber(m, m.state, value);
  const isNonzero = number ? truthOf(m, number, site) : TRUE;
  if (kind === "number") return and(isPresent, isNonzero);
  // It may be a flag, a string or an object, whatever is known of it as a number.
  return and(and(isPresent, input.answer("truthy", value.indices)), isNonzero.kind === "constant" ? TRUE : isNonzero);
}

export function typeOf(m: Machine, value: Value): Value {
  const named = (name: string): Value => ({ kind: "constant", value: name });
  return split(m, value, (each) => {
    m.state.rests |= restsOfKind(m, each);
    if (isTerm(each)) return mayBeMissing(m, each) ? { kind: "text" } : named("number");
    switch (each.kind) {
      case "boolean":
        return named("boolean");
      case "constant":
        return named(typeof each.value);
      case "closure":
      case "class":
        return named("function");
      case "reference":
        return each.family.input ? { kind: "text", causes: each.family.input.outside } : named("object");
      default:
        return { kind: "text", causes: each.kind === "opaque" ? each.causes : undefined };
    }
  });
}
