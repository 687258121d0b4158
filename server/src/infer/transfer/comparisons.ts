// `==`, `<` and the like, on values of any kind.
import type { Comparator } from "../../ir/expression";
import type { Cause } from "../../rules/judgement";
import { joinCauses, NO_CAUSES } from "../../rules/settle";
import type { Span } from "../../text/span";
import { and, type Condition, FALSE, known, not, or, TRUE, unknown } from "../domain/condition";
import type { Machine } from "../context/context";
import { mayCoincide } from "../heap/indices";
import { asNumber } from "../heap/input-numbers";
import { compareNumbers } from "../numbers/compare";
import type { Site } from "../numbers/operate";
import { alternativesOf, isSame, isTerm, type Value } from "../domain/values";
import { conditionOn, differences, isAbsent, isNullish, toNumber } from "./conversions";

export function compareValues(
  m: Machine,
  comparator: Comparator,
  loose: boolean,
  left: Value,
  right: Value,
  site: Site,
): Condition {
  if (comparator === "!=" && !(isTerm(left) && isTerm(right)))
    return not(compareValues(m, "==", loose, left, right, site));
  const [a, b] = [left, right].map((value) => asNumber(m, m.state, value));
  const isEquality = comparator === "==" || comparator === "!=";
  if (a && b && (!isEquality || isTerm(left) || isTerm(right) || [left, right].some(isUsedAsNumber))) {
    const condition = compareNumbers(m, comparator, toNumber(m, left, site.span), toNumber(m, right, site.span), site);
    // An input that is left out equals no number.
    const optional = isEquality
      ? [left, right].find((value) => value.kind === "reference" && value.family.input?.shape.optional)
      : undefined;
    return optional ? and(not(isNullish(m, optional)), condition) : condition;
  }
  if (left.kind === "choice")
    return conditionOn(m, left, (each) => compareValues(m, comparator, loose, each, right, site));
  if (right.kind === "choice")
    return conditionOn(m, right, (each) => compareValues(m, comparator, loose, left, each, site));
  if (isEquality)
    return a && b
      ? sameInputs(m, left, right, compareNumbers(m, "==", a, b, site))
      : areEqual(m, loose, left, right, site.span);
  if (
    [left, right].some(
      (value) => value.kind === "text" || (value.kind === "constant" && typeof value.value === "string"),
    )
  ) {
    return unknown(differences(m, left, site.span) ?? differences(m, right, site.span));
  }
  return compareNumbers(m, comparator, toNumber(m, left, site.span), toNumber(m, right, site.span), site);
}

function isUsedAsNumber(value: Value): boolean {
  return alternativesOf(value).every(
    (each) => isTerm(each) || (each.kind === "reference" && each.family.input?.usedAsNumber),
  );
}

/** Two inputs that may be numbers or objects. */
function sameInputs(m: Machine, left: Value, right: Value, asNumbers: Condition): Condition {
  if (isSame(left, right)) return TRUE;
  return asNumbers.kind === "constant" ? unknown(undefined, asNumbers.rests) : asNumbers;
}

function areEqual(m: Machine, loose: boolean, left: Value, right: Value, span: Span): Condition {
  for (const [one, other] of [
    [left, right],
    [right, left],
  ]) {
    if (one.kind !== "constant" || typeof one.value === "string") continue;
    return loose ? isNullish(m, other) : isAbsent(m, other, one.value === null ? "null" : "undefined");
  }
  if (left.kind === "constant" && right.kind === "constant") return known(left.value === right.value);
  if (left.kind === "boolean" && right.kind === "boolean") {
    return or(and(left.condition, right.condition), and(not(left.condition), not(right.condition)));
  }
  if (left.kind === "opaque" || right.kind === "opaque") {
    return unknown(
      [left, right].reduce((all, each) => (each.kind === "opaque" ? joinCauses(all, each.causes) : all), NO_CAUSES),
    );
  }
  const isObject = (value: Value): boolean =>
    !isTerm(value) &&
    !["constant", "text", "boolean"].includes(value.kind) &&
    !(value.kind === "reference" && value.family.kind === "undeclared");
  if (isObject(left) && isObject(right)) return areSameObject(m, left, right);
  const isInput = (value: Value): boolean => value.kind === "reference" && value.family.kind === "undeclared";
  const isText = (value: Value): boolean => value.kind === "text" || value.kind === "constant";
  if (!loose && !isInput(left) && !isInput(right) && !(isText(left) && isText(right))) return FALSE;
  const [a, b] = [left, right].map((value) =>
    !loose && (isObject(value) || isInput(value)) ? outsideCauses(value) : differences(m, value, span),
  );
  return unknown(a ?? b);
}

function outsideCauses(value: Value): readonly Cause[] | undefined {
  return value.kind === "reference" ? value.family.input?.outside : undefined;
}

function areSameObject(m: Machine, left: Value, right: Value): Condition {
  if (left.kind !== "reference" || right.kind !== "reference")
    return isSame(left, right) && left.kind !== "closure" ? TRUE : unknown();
  if (isSame(left, right)) return TRUE;
  if (left.family.input || right.family.input) return unknown(outsideCauses(left) ?? outsideCauses(right));
  return left.family === right.family && mayCoincide(m, m.state, left.indices, right.indices) ? unknown() : FALSE;
}
