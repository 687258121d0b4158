// `==`, `<` and the like, on values of any kind.
import type { Expression } from "../../ir/expression";
import { joinCauses } from "../../rules/causes";
import type { Relation } from "../../rules/comparison";
import { sameSpan, type Span } from "../../text/span";
import { and, type Condition, FALSE, known, not, or, TRUE, unknown } from "../domain/condition";
import type { Scope } from "../domain/scope";
import {
  alternativesOf,
  booleanValue,
  bothOrders,
  inputOf,
  isSame,
  isString,
  isTerm,
  isText,
  UNDEFINED,
  type Value,
} from "../domain/values";
import { compareByArms } from "../flow/arms";
import { branch, pastInfinity } from "../flow/branch";
import { mayCoincide } from "../heap/indices";
import { asNumber } from "../heap/input-numbers";
import { compareNumbers } from "../numbers/compare";
import type { Site } from "../numbers/operate";
import { readNumber } from "../numbers/text";
import { conditionOn, differences, firstDifference, isAbsent, isNullish, toNumber, truthOf } from "./conversions";
import { timeOf } from "./elements";
import type { Evaluator } from "./evaluator";
import { runConversions } from "./implicit-calls";
import { isOfType } from "./type-tests";

export function compareValues(
  cx: Evaluator,
  comparator: Relation,
  loose: boolean,
  left: Value,
  right: Value,
  site: Site,
): Condition {
  const isEquality = comparator === "==" || comparator === "!=";
  if (!isEquality) [left, right] = [timeOf(cx, left), timeOf(cx, right)];
  if (comparator === "!=" && !(isTerm(left) && isTerm(right)))
    return not(compareValues(cx, "==", loose, left, right, site));
  // Beside a number, a string is read as one.
  if (loose || !isEquality) {
    if (isString(left) && isTerm(right)) left = readNumber(cx, left, "Number", site.span) ?? left;
    if (isString(right) && isTerm(left)) right = readNumber(cx, right, "Number", site.span) ?? right;
  }
  const [a, b] = [left, right].map((value) => asNumber(cx, cx.state, value));
  const asNumbers = (): Condition => {
    const sides = [left, right].map((side) => toNumber(cx, side, site.span));
    const [first, second] = sides.map((side) => pastInfinity(cx, side));
    return compareByArms(cx, comparator, first, second, site);
  };
  const mayBeAbsent = (value: Value): boolean => alternativesOf(value).some(({ kind }) => kind === "constant");
  const isOfNumbers = a && b && !(isEquality && [left, right].every(mayBeAbsent));
  if (isOfNumbers && (!isEquality || isTerm(left) || isTerm(right) || [left, right].some(isUsedAsNumber))) {
    const condition = asNumbers();
    // An input that is left out equals no number.
    const optional = isEquality ? [left, right].find((value) => inputOf(value)?.shape.optional) : undefined;
    return optional ? and(not(isNullish(cx, optional)), condition) : condition;
  }
  if (left.kind === "choice")
    return conditionOn(cx, left, (each) => compareValues(cx, comparator, loose, each, right, site));
  if (right.kind === "choice")
    return conditionOn(cx, right, (each) => compareValues(cx, comparator, loose, left, each, site));
  if (isEquality && a && b) return sameInputs(left, right, compareNumbers(cx, "==", a, b, site));
  if (isEquality) return areEqual(cx, loose, left, right, site.span);
  if ([left, right].some((value) => isSame(value, UNDEFINED)) && (a ?? b)) return FALSE;
  if (!isText(left) && !isText(right)) return asNumbers();
  return unknown(firstDifference(cx, [left, right], site.span));
}

function isUsedAsNumber(value: Value): boolean {
  return alternativesOf(value).every((each) => isTerm(each) || inputOf(each)?.usedAsNumber);
}

/** Two inputs that may be numbers or objects. */
function sameInputs(left: Value, right: Value, asNumbers: Condition): Condition {
  if (isSame(left, right)) return TRUE;
  return asNumbers.kind === "constant" ? unknown(undefined, asNumbers) : asNumbers;
}

function areEqual(cx: Evaluator, loose: boolean, left: Value, right: Value, span: Span): Condition {
  for (const [one, other] of bothOrders(left, right)) {
    if (one.kind === "constant" && typeof one.value === "string" && other.kind === "text" && other.typeOf)
      return isOfType(cx, other.typeOf, one.value);
    if (one.kind !== "constant" || typeof one.value === "string") continue;
    return loose ? isNullish(cx, other) : isAbsent(cx, other, one.value === null ? "null" : "undefined");
  }
  if (left.kind === "constant" && right.kind === "constant") return known(left.value === right.value);
  if (left.kind === "boolean" && right.kind === "boolean") {
    return or(and(left.condition, right.condition), and(not(left.condition), not(right.condition)));
  }
  // `==` converts an object unless the other side is one too.
  if (loose && ![left, right].every(isSurelyObject)) runConversions(cx, [left, right], span);
  const unknowns = [left, right].filter((each) => each.kind === "opaque");
  if (unknowns.length > 0) return unknown(unknowns.map(({ causes }) => causes).reduce(joinCauses));
  const isObject = (value: Value): boolean =>
    !isTerm(value) &&
    !["constant", "text", "boolean"].includes(value.kind) &&
    !(value.kind === "reference" && value.object.kind === "undeclared");
  if (isObject(left) && isObject(right)) return areSameObject(cx, left, right);
  const isInput = (value: Value): boolean => value.kind === "reference" && value.object.kind === "undeclared";

  if (!loose && !isInput(left) && !isInput(right) && !(isText(left) && isText(right))) return FALSE;
  const [a, b] = [left, right].map((value) =>
    !loose && (isObject(value) || isInput(value)) ? inputOf(value)?.outside : differences(cx, value, span),
  );
  return unknown(a ?? b);
}

function isSurelyObject(value: Value): boolean {
  if (value.kind !== "reference") return ["closure", "class", "built-in", "namespace"].includes(value.kind);
  return ["array", "object"].includes(value.object.input?.shape.kind ?? "object");
}

function areSameObject(cx: Evaluator, left: Value, right: Value): Condition {
  if (left.kind !== "reference" || right.kind !== "reference")
    return isSame(left, right) && left.kind !== "closure" ? TRUE : unknown();
  if (isSame(left, right)) return TRUE;
  if (left.object.input || right.object.input) return unknown(inputOf(left)?.outside ?? inputOf(right)?.outside);
  // One object of a module can be reached both by its definition and through what the top level left.
  if (
    left.object.origin &&
    right.object.origin &&
    left.object !== right.object &&
    sameSpan(left.object.site!, right.object.site!)
  )
    return unknown();
  return left.object === right.object && mayCoincide(cx, cx.state, left.indices, right.indices) ? unknown() : FALSE;
}

export function evaluateTest(cx: Evaluator, test: Expression, scope: Scope): Condition {
  if (test.kind !== "logical" || test.operator === "??")
    return truthOf(cx, cx.evaluate(test, scope), { span: test.span, operands: [test] });
  const decides = test.operator === "||";
  const both = branch(cx, evaluateTest(cx, test.left, scope), (holds) =>
    booleanValue(holds === decides ? known(holds) : evaluateTest(cx, test.right, scope)),
  );
  return truthOf(cx, both, test);
}
