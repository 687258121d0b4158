// Operators, on values of any kind.
import type { Arithmetic } from "../../ir/expression";
import { DOUBLE } from "../../numeric/format";
import { apply } from "../../rules/apply";
import { mayNotBeFinite } from "../../rules/judgement";
import { operation } from "../../rules/operations/table";
import { BUILT_IN_FILE } from "../../text/span";
import { rederive } from "../domain/state";
import type { Term } from "../domain/term";
import { isSameArmInBothRuns, operandsIf, termsUnder } from "../domain/terms";
import { ORDER_DEPTH } from "../domain/tuning";
import { inputOf, isString, isTerm, isText, type Value } from "../domain/values";
import { apartFromInfinity, mayThrow, onEachArm, split } from "../flow/branch";
import type { HeapContext } from "../heap/heap";
import { asNumber } from "../heap/input-numbers";
import { compareNumbers } from "../numbers/compare";
import { relate } from "../numbers/narrow";
import { operate, type Site } from "../numbers/operate";
import { isBigint, onBigints } from "./bigints";
import { asText, concatenation, firstDifference, toNumber } from "./conversions";
import { timeOf } from "./elements";

const DIVIDE = operation("divide");
const ONE: Value = { kind: "text", of: "bigint", values: { lo: 1n, hi: 1n } };

export function arithmetic(cx: HeapContext, expression: Arithmetic, given: readonly Value[]): Value {
  const { operator, span, counts } = expression;
  const site = { span, operands: expression.operands, counts: counts || span.file === BUILT_IN_FILE };
  const onNumbers = (numbers: readonly Term[]): Term =>
    apartFromInfinity(cx, numbers, (terms) =>
      operator === "divide" ? quotient(cx, terms, site) : operate(cx, operation(operator), terms, site),
    ) as Term;
  if (given.every(isTerm)) return onNumbers(given);
  const values = given.map((value) => (value.kind === "reference" ? asText(cx, value, span) : value));
  const at = values.findIndex((value) => value.kind === "choice" && !value.number);
  if (at >= 0) return split(cx, values[at], (each) => arithmetic(cx, expression, values.with(at, each)));
  const isWord = (value: Value): boolean => isText(value) || inputOf(value)?.shape.kind === "text";
  if (!values.every((value) => asNumber(cx, cx.state, value))) mayThrow(cx, span);
  const joins = operator === "add" && !counts;
  if (joins && values.some(isString)) return concatenation(cx, values, span);
  if (operator !== "plus" && (joins ? values.every(isBigint) : values.some(isBigint)))
    return onBigints(cx, operator, counts && isTerm(values[1]) ? [values[0], ONE] : values, span);
  if (joins && values.some(isWord)) return { kind: "text", causes: firstDifference(cx, values, span) };
  const numbers = values.map((value) => toNumber(cx, joins ? value : timeOf(cx, value), span));
  const result = onNumbers(numbers);
  const mayBeText = values.some(
    (value) => !asNumber(cx, cx.state, value) && value.kind !== "boolean" && value.kind !== "constant",
  );
  return mayBeText && joins ? { kind: "opaque", causes: cx.state.judge(result).causes } : result;
}

/** Code often divides first, and uses the quotient only after a test, or in a loop that an empty array never enters. */
export function withHazardRuledOut(cx: HeapContext, value: Value): Value {
  if (value.kind !== "application" || value.given || value.operation.accuracy.kind === "exact") return value;
  const { state } = cx;
  if (!mayNotBeFinite(state.judge(value)) || state.operandsOf(value).some(mayNotBeFinite)) return value;
  const quiet = cx.with({ quiet: true, mayRefine: false, onGap: undefined });
  const site = { span: value.span!, counts: value.model === DOUBLE };
  const count = operandsIf(value, "divide")?.[1];
  if (count && state.judge(count).form) {
    const isPositive = compareNumbers(quiet, ">", count, cx.terms.exactly(0), site);
    if (isPositive.kind === "constant" && isPositive.value)
      relate(cx, count, ">", cx.terms.exactly(0), isPositive.assumptions);
  }
  if (mayNotBeFinite(rederive(value, state.operandsOf(value), state))) return value;
  return operate(quiet, value.operation, value.operands, site);
}

/**
 * Divides by each number that the divisor may be, where dividing by all at once could go wrong. A test may have ruled out
 * the only one that is zero, and `span || 1` is a whole that its parts are within, or else 1.
 */
function quotient(cx: HeapContext, [a, b]: readonly Term[], site: Site, depth = 0): Value {
  const { model, state } = cx;
  if (!isSameArmInBothRuns(b) || !state.together || depth >= ORDER_DEPTH) return operate(cx, DIVIDE, [a, b], site);
  const { judgement, trouble } = apply(DIVIDE, [state.judge(a), state.judge(b)], { model, together: true });
  // A dividend that has the divisor in it may be small with it, which only the whole quotient shows.
  const isApart = mayNotBeFinite(judgement) && !(trouble === "overflow" && termsUnder(a, b.id).has(b));
  return isApart
    ? onEachArm(cx, b, (arm) => quotient(cx, [a, arm], site, depth + 1))
    : operate(cx, DIVIDE, [a, b], site);
}
