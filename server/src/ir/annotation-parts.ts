// Questions about the expressions in an annotation.
import { memo } from "../text/memo";
import type { Requirement } from "./contract";
import type { Expression } from "./expression";
import type { ClaimKind } from "./measure";
import type { Binding, FunctionIR } from "./program";

export function operandsOf(requirement: Requirement): Expression[] {
  return requirement.kind === "compare" ? [requirement.left, requirement.right] : [requirement.operand];
}

/** `p` in `p.x[0]`. */
export function rootOf(expression: Expression): Expression {
  return expression.kind === "member" ? rootOf(expression.object) : expression;
}

function childrenOf(expression: Expression): readonly Expression[] {
  if (expression.kind === "arithmetic") return expression.operands;
  if (expression.kind === "absolute" || expression.kind === "fold") return [expression.operand];
  if (expression.kind === "call") return expression.arguments.map(({ value }) => value);
  return expression.kind === "member" ? [expression.object, expression.key] : [];
}

const known = new WeakMap<Expression, Expression[]>();

/** The expression and all that is in it, each part before the whole. */
export function partsOf(whole: Expression): Expression[] {
  return memo(known, whole, () => [...childrenOf(whole).flatMap(partsOf), whole]);
}

/** The names and paths that an expression reads, such as `p.x` and `v[0]`. */
export function pathsIn(expression: Expression): Expression[] {
  const isPath = ["variable", "this", "result"].includes(rootOf(expression).kind);
  return isPath ? [expression] : childrenOf(expression).flatMap(pathsIn);
}

export function mentionsResult(expression: Expression): boolean {
  return partsOf(expression).some(({ kind }) => kind === "result");
}

export function freeIndicesIn(expression: Expression): Binding[] {
  return partsOf(expression).flatMap((part) => (part.kind === "variable" && !part.binding.owner ? [part.binding] : []));
}

/** Whether a bound is in the size of the terms. */
export function hasSizes(bound: Expression): boolean {
  return partsOf(bound).some(({ kind }) => kind === "absolute");
}

/** An annotation less its `@`: `rp return <= 2u`, `decimal price 2`. */
export function accuracyText(measure: ClaimKind, target: string, bound: string): string {
  return measure === "decimal" ? `decimal ${target} ${bound}`.trim() : `${measure} ${target} <= ${bound}`;
}

/** Whether it has a claim or a precondition of its own. What its inputs' types say does not count. */
export function isAnnotated({ claims, contract }: FunctionIR): boolean {
  return claims.length > 0 || [...contract.preconditions, ...contract.inputErrors].some((each) => !each.inheritedFrom);
}
