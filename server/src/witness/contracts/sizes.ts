// The parts of a bound that are in the size of the terms.
import { partsOf } from "../../ir/annotation-parts";
import type { Expression } from "../../ir/expression";
import { operation } from "../../rules/operations/table";
import { ABANDONED } from "../base/meter";
import type { Context } from "../runtime/context";
import { atEachIndex } from "./requirements";

export function evaluateSize<N>(outer: Context<N>, node: Expression & { kind: "absolute" | "fold" }): N {
  const { span, operand } = node;
  if (node.kind === "absolute") return outer.apply(operation("abs"), [outer.number(outer.evaluate(operand))], span);
  // An offset that is a variable could put elements beyond the indices that are tried, and the bound would seem too small.
  const keys = partsOf(operand).flatMap((part) => (part.kind === "member" ? [partsOf(part.key)] : []));
  const isIndex = (part: Expression): boolean => part.kind === "variable" && part.binding === node.index;
  const isOffset = (part: Expression): boolean => part.kind === "variable" && !isIndex(part);
  const isPlain = (key: Expression[]): boolean =>
    key.some(isIndex) &&
    !key.some(isOffset) &&
    key.every((part) => part.kind !== "arithmetic" || part.operator !== "divide");
  if (!keys.some(isPlain)) throw ABANDONED;
  const context = outer.forAnnotation(outer.scope.nested([node.index]));
  const combine = operation(node.how === "sum" ? "add" : "max");
  let total = context.numbers.fromDouble(0);
  atEachIndex(context, 1, [operand], () => {
    total = context.apply(combine, [total, context.number(context.evaluate(operand))], span);
  });
  return total;
}
