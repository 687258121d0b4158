// Operators, on values of any kind.
import type { Arithmetic } from "../../ir/expression";
import { operation } from "../../rules/operations/table";
import { BUILT_IN_FILE } from "../../text/span";
import { unsupported } from "../context/context";
import { isTerm, type Value } from "../domain/values";
import { mayThrow, split } from "../flow/branch";
import { asNumber } from "../heap/input-numbers";
import { operate } from "../numbers/operate";
import { differences, toNumber } from "./conversions";
import type { Evaluator } from "./evaluator";

export function arithmetic(cx: Evaluator, expression: Arithmetic, values: readonly Value[]): Value {
  const { operator, span, counts } = expression;
  const site = { span, operands: expression.operands, counts: counts || span.file === BUILT_IN_FILE };
  if (values.every(isTerm)) return operate(cx, operation(operator), values, site);
  const at = values.findIndex((value) => value.kind === "choice" && !value.number);
  if (at >= 0) return split(cx, values[at], (each) => arithmetic(cx, expression, values.with(at, each)));
  const isText = (value: Value): boolean =>
    value.kind === "text" ||
    (value.kind === "constant" && typeof value.value === "string") ||
    (value.kind === "reference" && value.object.input?.shape.kind === "text");
  if (!values.every((value) => asNumber(cx, cx.state, value))) mayThrow(cx, span);
  const joins = operator === "add" && !counts;
  // Text may be a bigint, whose arithmetic is exact.
  if (joins ? values.some(isText) : operator !== "plus" && values.every((value) => value.kind === "text")) {
    return {
      kind: "text",
      causes:
        values.map((value) => differences(cx, value, span)).find(Boolean) ??
        (joins ? undefined : unsupported(cx, span, "arithmetic on strings or bigints").causes),
    };
  }
  const result = operate(
    cx,
    operation(operator),
    values.map((value) => toNumber(cx, value, span)),
    site,
  );
  const mayBeText = values.some(
    (value) => !asNumber(cx, cx.state, value) && value.kind !== "boolean" && value.kind !== "constant",
  );
  return mayBeText && joins ? { kind: "opaque", causes: cx.state.judge(result).causes } : result;
}
