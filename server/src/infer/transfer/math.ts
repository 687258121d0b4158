// The functions of `Math`, and the tests of `Number`.
import { INPUT_SHAPE } from "../../rules/assumptions";
import { NO_BOUND } from "../../rules/bound";
import { exactNumber, isExact, isInteger, largestMagnitude, mayNotBeFinite } from "../../rules/judgement";
import { argumentCount, type Operation } from "../../rules/operation";
import { mathFunction, operation } from "../../rules/operations/table";
import { range } from "../../rules/range";
import { BUILT_IN_FILE, type Span } from "../../text/span";
import { causeAt, noteDeciding, unsupported } from "../context/context";
import { and, type Condition, FALSE, known, not, unknown } from "../domain/condition";
import type { Term } from "../domain/term";
import { booleanValue, inputOf, isTerm, type Reference, UNDEFINED, type Value } from "../domain/values";
import { apartFromInfinity, branch, split } from "../flow/branch";
import type { HeapContext } from "../heap/heap";
import { asNumber, isShownToBe } from "../heap/input-numbers";
import { compareNumbers } from "../numbers/compare";
import { operate, type Site } from "../numbers/operate";
import { isUnchecked, testOfText } from "../numbers/text";
import { toNumber, truthOf } from "./conversions";
import { anyElement, elementIn, lengthOf } from "./elements";
import type { Arguments } from "./evaluator";
import { runConversions } from "./implicit-calls";
import { mayHavePartsHere } from "./type-tests";
import { passedIn } from "./unknown-code";

/** With `empty`, it is the extreme of that array's no elements. */
export function infinity(cx: HeapContext, sign: 1 | -1, span: Span, empty?: Reference): Term {
  const value = `\`${sign * Infinity}\`, which has no error bound.`;
  const name = empty?.object.input?.path(empty.indices).replace(/^\(.*/, "");
  const message = empty
    ? `${name ? `\`${name}\`` : "The array"} may be empty, and then this is ${value}`
    : `This value may be ${value}`;
  const cause = causeAt(cx, "unsupported", span, message, empty && "Test for an empty array first.");
  const causes = [name ? { ...cause, guesses: [`${name}.length > 0`] } : cause];
  const values = range(sign * Infinity, sign * Infinity);
  return cx.terms.leaf({ ...exactNumber(values), rp: NO_BOUND, ap: NO_BOUND, causes }, span);
}

export function callMath(cx: HeapContext, name: string, args: Arguments, span: Span): Value | undefined {
  if (name === "random") return cx.terms.leaf(exactNumber(range(0, 1 - 2 ** -53)), span);
  const op = mathFunction(name);
  if (!op) return undefined;
  const site: Site = { span, operands: args.expressions, counts: span.file === BUILT_IN_FILE };
  if (args.spread && !op.selects) {
    runConversions(cx, passedIn(args), span);
    return unsupported(cx, span, `\`Math.${name}\` of an array of unknown length`);
  }
  const count = argumentCount(op);
  const length = count === "any" ? args.values.length : count;
  const numbers = Array.from({ length }, (_, at) => toNumber(cx, args.values[at] ?? UNDEFINED, span));
  if (op.selects) return extreme(cx, op, numbers, args.spread, site);
  return numbers.length === 0 ? cx.terms.exactly(0) : operate(cx, op, numbers, site);
}

function extreme(
  cx: HeapContext,
  op: Operation,
  numbers: readonly Term[],
  spread: Reference | undefined,
  site: Site,
): Value {
  const of = (all: readonly Term[]): Term =>
    all.length === 0
      ? infinity(cx, op.name === "min" ? 1 : -1, site.span, spread)
      : all.reduce((a, b) => apartFromInfinity(cx, [a, b], (both) => operate(cx, op, both, site)) as Term);
  if (!spread) return of(numbers);
  const length = lengthOf(cx, spread, site.span);
  if (!isExact(cx.state.judge(length))) {
    runConversions(cx, [spread], site.span);
    return unsupported(cx, site.span, "an array whose length rounding may change");
  }
  // The extreme of many has no more error than the worst of them.
  const withElements = (): Term => {
    const element = anyElement(cx, spread);
    const known = cx.state.judge(toNumber(cx, element.kind === "hole" ? UNDEFINED : element, site.span));
    const leaf = cx.terms.leaf({ ...known, form: undefined }, site.span);
    leaf.element = elementIn(cx, spread, cx.state.judge(length), { extreme: op.name === "max" ? 1 : -1 });
    return of([...numbers, leaf]);
  };
  return branch(cx, compareNumbers(cx, ">", length, cx.terms.exactly(0), site), (any) =>
    any ? withElements() : of(numbers),
  );
}

/** For a function that converts what it is given. An input of no declared type is a number to it if it has a range and no parts. */
export function takenForNumber(cx: HeapContext, value: Value): Term | undefined {
  const [number, input] = [asNumber(cx, cx.state, value), inputOf(value)];
  if (!number || !input || isShownToBe(cx.state, value, "number")) return number;
  if (input.shape.kind !== "undeclared" || cx.state.judge(number).unbounded || mayHavePartsHere(cx, input))
    return undefined;
  cx.state.relyOn(INPUT_SHAPE);
  input.usedAsNumber = true;
  return number;
}

/** `isFinite`, `isNaN`, `isInteger` and `isSafeInteger`. Those of `Number` do not convert. */
export function testNumber(cx: HeapContext, test: string, value: Value, converts: boolean, site: Site): Value {
  const ofNumber = (each: Value): Condition => {
    const number = toNumber(cx, each, site.span);
    const judgement = cx.state.judge(number);
    // An input stays finite however it is moved, but what is made of it may not.
    if (number.kind !== "leaf" || number.name === undefined) noteDeciding(cx, [number]);
    if (isUnchecked(cx.state, number)) {
      if (test === "isNaN") return not(testOfText(number, "==", number));
      const [least, most] = [-1, 1].map((sign) => cx.terms.exactly(sign * Number.MAX_VALUE));
      const isFinite = and(testOfText(number, ">=", least), testOfText(number, "<=", most));
      if (test === "isFinite") return isFinite;
      return truthOf(
        cx,
        branch(cx, isFinite, (holds) => booleanValue(holds ? ofNumber(number) : FALSE)),
        site,
      );
    }
    if (mayNotBeFinite(judgement)) return unknown(judgement.causes);
    if (test === "isFinite" || test === "isNaN") return known(test === "isFinite", judgement);
    const isWhole = isInteger(judgement)
      ? known(true, judgement)
      : compareNumbers(cx, "==", number, operate(cx.with({ quiet: true }), operation("trunc"), [number], site), site);
    if (test === "isInteger" || largestMagnitude(judgement) < 2 ** 53) return isWhole;
    const size = operate(cx, operation("abs"), [number], site);
    return and(isWhole, compareNumbers(cx, "<", size, cx.terms.exactly(2 ** 53), site));
  };
  return split(cx, value, (each) => {
    if (each.kind === "opaque") return booleanValue(unknown(each.causes));
    const isNumber = isTerm(each) || isShownToBe(cx.state, each, "number");
    if (isNumber || (converts && (takenForNumber(cx, each) || !asNumber(cx, cx.state, each))))
      return booleanValue(ofNumber(each));
    if (!asNumber(cx, cx.state, each)) return booleanValue(FALSE);
    // An input of no declared type may be no number at all.
    return booleanValue(test === "isNaN" ? (converts ? unknown() : FALSE) : and(unknown(), ofNumber(each)));
  });
}
