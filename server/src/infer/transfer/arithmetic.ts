// Operators, on values of any kind.
import type { Arithmetic } from "../../ir/expression";
import { operation } from "../../rules/operations/table";
import { BUILT_IN_FILE } from "../../text/span";
import { mayThrow, split } from "../flow/branch";
import type { Machine } from "../context/context";
import { asNumber } from "../heap/input-numbers";
import { operate } from "../numbers/operate";
import type { Scope } from "../domain/scope";
import { isTerm, type Value } from "../domain/values";
import { differences, toNumber } from "./conversions";
import { evaluate, observe } from "../control/evaluate";

/** `a + b + c + …` nests to the left without limit, so this does not recurse that way. */
export function evaluateChain(m: Machine, outermost: Arithmetic, scope: Scope): Value {
  const chain = [outermost];
  for (let first = outermost.operands[0]; first.kind === "arithmetic"; first = first.operands[0]) chain.push(first);
  let value = evaluate(m, chain.at(-1)!.operands[0], scope);
  for (const link of chain.reverse()) {
    const second = link.operands[1] && evaluate(m, link.operands[1], scope);
    value = arithmetic(m, link, second ? [value, second] : [value]);
    observe(m, "expression", link.span, value, scope, link.operatorSpan);
  }
  return value;
}

export function arithmetic(m: Machine, expression: Arithmetic, values: readonly Value[]): Value {
  const { operator, span, counts } = expression;
  const site = { span, operands: expression.operands, counts: counts || span.file === BUILT_IN_FILE };
  if (values.every(isTerm)) return operate(m, operation(operator), values, site);
  const at = values.findIndex((value) => value.kind === "choice" && !value.number);
  if (at >= 0) return split(m, values[at], (each) => arithmetic(m, expression, values.with(at, each)));
  const isText = (value: Value): boolean =>
    value.kind === "text" ||
    (value.kind === "constant" && typeof value.value === "string") ||
    (value.kind === "reference" && value.family.input?.shape.kind === "text");
  if (!values.every((value) => asNumber(m, m.state, value))) mayThrow(m, span);
  const joins = operator === "add" && !counts;
  // Text may be a bigint, whose arithmetic is exact.
  if (joins ? values.some(isText) : operator !== "plus" && values.every((value) => value.kind === "text")) {
    return {
      kind: "text",
      causes:
        values.map((value) => differences(m, value, span)).find(Boolean) ??
        (joins ? undefined : m.unsupported(span, "arithmetic on strings or bigints").causes),
    };
  }
  const result = operate(
    m,
    operation(operator),
    values.map((value) => toNumber(m, value, span)),
    site,
  );
  const mayBeText = values.some(
    (value) => !asNumber(m, m.state, value) && value.kind !== "boolean" && value.kind !== "constant",
  );
  return mayBeText && joins ? { kind: "opaque", causes: m.state.judge(result).causes } : result;
}
