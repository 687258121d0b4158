// The functions of `Math`, and the tests of `Number`.
import { NO_BOUND } from "../../rules/bound";
import { mathFunction, operation } from "../../rules/operations/table";
import type { Operation } from "../../rules/operation";
import { range } from "../../rules/range";
import { exactNumber, isExact, isInteger, isLost, largestMagnitude } from "../../rules/settle";
import { BUILT_IN_FILE, type Span } from "../../text/span";
import { and, type Condition, FALSE, known, unknown } from "../domain/condition";
import { branch, split } from "../flow/branch";
import type { Machine } from "../context/context";
import { anyElement, lengthOf } from "./elements";
import { asNumber } from "../heap/input-numbers";
import { compareNumbers } from "../numbers/compare";
import { operate, type Site } from "../numbers/operate";
import type { Term } from "../domain/term";
import { booleanValue, isTerm, type Reference, UNDEFINED, type Value } from "../domain/values";
import type { Arguments } from "../control/calls";
import { toNumber } from "./conversions";

export function infinity(m: Machine, sign: 1 | -1, span: Span): Term {
  const causes = [m.cause("unsupported", span, "This value may be `Infinity`, which has no error bound.")];
  return m.terms.leaf(
    { ...exactNumber(range(sign * Infinity, sign * Infinity)), rp: NO_BOUND, ap: NO_BOUND, causes },
    span,
  );
}

export function callMath(m: Machine, name: string, args: Arguments, span: Span): Value | undefined {
  if (name === "random") return m.terms.leaf(exactNumber(range(0, 1 - 2 ** -53)), span);
  const op = mathFunction(name);
  if (!op) return undefined;
  const site: Site = { span, operands: args.expressions, counts: span.file === BUILT_IN_FILE };
  const isExtreme = name === "min" || name === "max";
  if (args.spread && !isExtreme) return m.unsupported(span, `\`Math.${name}\` of an array of unknown length`);
  const count = isExtreme || op.arity === "any" ? args.values.length : op.arity;
  const numbers = Array.from({ length: count }, (_, at) => toNumber(m, args.values[at] ?? UNDEFINED, span));
  if (isExtreme) return extreme(m, op, numbers, args.spread, site);
  return numbers.length === 0 ? m.terms.exactly(0) : operate(m, op, numbers, site);
}

function extreme(
  m: Machine,
  op: Operation,
  numbers: readonly Term[],
  spread: Reference | undefined,
  site: Site,
): Value {
  const of = (all: readonly Term[]): Term =>
    all.length === 0
      ? infinity(m, op.name === "min" ? 1 : -1, site.span)
      : all.reduce((a, b) => operate(m, op, [a, b], site));
  if (!spread) return of(numbers);
  const length = lengthOf(m, spread, site.span);
  if (!isExact(m.state.judge(length))) return m.unsupported(site.span, "an array whose length rounding may change");
  // The extreme of many has no more error than the worst of them.
  const withElements = (): Term => {
    const element = anyElement(m, spread);
    const known = m.state.judge(toNumber(m, element.kind === "hole" ? UNDEFINED : element, site.span));
    return of([...numbers, m.terms.leaf({ ...known, form: undefined }, site.span)]);
  };
  return branch(m, compareNumbers(m, ">", length, m.terms.exactly(0), site), withElements, () => of(numbers));
}

/** `isFinite`, `isNaN`, `isInteger` and `isSafeInteger`. Those of `Number` do not convert. */
export function testNumber(m: Machine, test: string, value: Value, converts: boolean, site: Site): Value {
  const ofNumber = (each: Value): Condition => {
    const number = toNumber(m, each, site.span);
    const judgement = m.state.judge(number);
    if (isLost(judgement)) return unknown(judgement.causes);
    if (test === "isFinite" || test === "isNaN") return known(test === "isFinite", judgement.rests);
    const isWhole = isInteger(judgement)
      ? known(true, judgement.rests)
      : compareNumbers(
          m,
          "==",
          number,
          m.with({ quiet: true }, () => operate(m, operation("trunc"), [number], site)),
          site,
        );
    if (test === "isInteger" || largestMagnitude(judgement) < 2 ** 53) return isWhole;
    const size = operate(m, operation("abs"), [number], site);
    return and(isWhole, compareNumbers(m, "<", size, m.terms.exactly(2 ** 53), site));
  };
  return split(m, value, (each) => {
    if (each.kind === "opaque") return booleanValue(unknown(each.causes));
    if (isTerm(each) || (converts && !asNumber(m, m.state, each))) return booleanValue(ofNumber(each));
    if (!asNumber(m, m.state, each)) return booleanValue(FALSE);
    // An input of no declared type may be no number at all.
    return booleanValue(test === "isNaN" ? (converts ? unknown() : FALSE) : and(unknown(), ofNumber(each)));
  });
}
