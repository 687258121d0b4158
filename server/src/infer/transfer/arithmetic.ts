// Operators, on values of any kind.
import type { Arithmetic } from "../../ir/expression";
import { DOUBLE } from "../../numeric/format";
import { type Judgement, mayNotBeFinite } from "../../rules/judgement";
import { operation } from "../../rules/operations/table";
import { BUILT_IN_FILE } from "../../text/span";
import { unsupported } from "../context/context";
import { rederive } from "../domain/state";
import type { Term } from "../domain/term";
import { operandsIf } from "../domain/terms";
import { inputOf, isString, isTerm, isText, type Value } from "../domain/values";
import { apartFromInfinity, decidedArm, mayThrow, split } from "../flow/branch";
import type { HeapContext } from "../heap/heap";
import { asNumber } from "../heap/input-numbers";
import { compareNumbers } from "../numbers/compare";
import { relate } from "../numbers/narrow";
import { operate } from "../numbers/operate";
import { concatenation, differences, toNumber } from "./conversions";
import { timeOf } from "./elements";

export function arithmetic(cx: HeapContext, expression: Arithmetic, values: readonly Value[]): Value {
  const { operator, span, counts } = expression;
  const site = { span, operands: expression.operands, counts: counts || span.file === BUILT_IN_FILE };
  const onNumbers = (numbers: readonly Term[]): Term =>
    apartFromInfinity(cx, operator === "divide" ? [numbers[0], divisor(cx, numbers[1])] : numbers, (terms) =>
      operate(cx, operation(operator), terms, site),
    ) as Term;
  if (values.every(isTerm)) return onNumbers(values);
  const at = values.findIndex((value) => value.kind === "choice" && !value.number);
  if (at >= 0) return split(cx, values[at], (each) => arithmetic(cx, expression, values.with(at, each)));
  const isWord = (value: Value): boolean => isText(value) || inputOf(value)?.shape.kind === "text";
  if (!values.every((value) => asNumber(cx, cx.state, value))) mayThrow(cx, span);
  const joins = operator === "add" && !counts;
  if (joins && values.some(isString)) return concatenation(cx, values, span);
  // The arithmetic of bigints is exact, and throws if they meet a number.
  const of =
    operator !== "plus" && values.some((value) => value.kind === "text" && value.of === "bigint")
      ? "bigint"
      : undefined;
  if (joins ? values.some(isWord) : of) {
    const causes = values.map((value) => differences(cx, value, span)).find(Boolean);
    if (causes || joins)
      return { kind: "text", causes, of: values.every((value) => value.kind === "text" && value.of) ? of : undefined };
    return { kind: "text", of, causes: unsupported(cx, span, "arithmetic on bigints").causes };
  }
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

/** What a test has ruled out may be the only value that is zero. The arm is taken only if that is so. */
function divisor(cx: HeapContext, term: Term): Term {
  const mayBeZero = ({ computed }: Judgement): boolean => computed.lo <= 0 && computed.hi >= 0;
  const isWorthIt =
    term.kind === "selection" &&
    mayBeZero(cx.state.judge(term)) &&
    term.arms.some(({ judgement }) => !mayBeZero(judgement));
  const arm = isWorthIt ? decidedArm(cx, term) : term;
  return mayBeZero(cx.state.judge(arm)) ? term : arm;
}
