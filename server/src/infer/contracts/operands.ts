// The operands of annotations.
import type { Requirement } from "../../ir/contract";
import type { Expression } from "../../ir/expression";
import type { Binding } from "../../ir/program";
import { DOUBLE } from "../../numeric/format";
import { interval } from "../../numeric/interval";
import { related, type Relation } from "../../rules/comparison";
import { variable } from "../../rules/polynomial";
import { ANY_RANGE, joinRanges, range, type Range } from "../../rules/range";
import { exactNumber } from "../../rules/settle";
import { evaluate } from "../control/evaluate";
import { openScope } from "../transfer/variables";
import type { Machine } from "../context/context";
import type { Index } from "../heap/indices";
import { type Constraint, LONGEST_ANYTHING } from "../heap/input-numbers";
import type { Input } from "../heap/inputs";
import type { Scope } from "../domain/scope";
import type { Term } from "../domain/term";
import type { Value } from "../domain/values";

export function partsOf(expression: Expression): readonly Expression[] {
  if (expression.kind === "arithmetic") return expression.operands;
  if (expression.kind === "call") return expression.arguments.map(({ value }) => value);
  return expression.kind === "member" ? [expression.object, expression.key] : [];
}

export function operandsOf(requirement: Requirement): Expression[] {
  return requirement.kind === "compare" ? [requirement.left, requirement.right] : [requirement.operand];
}

/** `p` in `p.x[0]`. */
export function rootOf(expression: Expression): Expression {
  return expression.kind === "member" ? rootOf(expression.object) : expression;
}

/** The names and paths that an expression reads, such as `p.x` and `v[0]`. */
export function pathsIn(expression: Expression): Expression[] {
  const isPath = ["variable", "this", "result"].includes(rootOf(expression).kind);
  return isPath ? [expression] : partsOf(expression).flatMap(pathsIn);
}

export function mentionsResult(expression: Expression): boolean {
  return expression.kind === "result" || partsOf(expression).some(mentionsResult);
}

export function freeIndicesIn(expression: Expression): Binding[] {
  if (expression.kind === "variable") return expression.binding.owner ? [] : [expression.binding];
  return partsOf(expression).flatMap(freeIndicesIn);
}

export function evaluateOperand(m: Machine, expression: Expression, scope: Scope): Value {
  return m.with({ inAnnotation: true }, () => evaluate(m, expression, scope));
}

/** A scope in which each free index stands for any index at all. */
export function withFreeIndices(m: Machine, scope: Scope, expressions: readonly Expression[]): Scope {
  const bindings = [...new Set(expressions.flatMap(freeIndicesIn))];
  const inner = bindings.length > 0 ? openScope(m, scope, bindings) : scope;
  for (const binding of bindings) {
    const form = variable(m.quantity("count", binding.name, interval(0, LONGEST_ANYTHING)));
    const index = m.terms.leaf({ ...exactNumber(range(0, LONGEST_ANYTHING, 0, 1)), form });
    m.inputs.freeIndices.add(index);
    m.state.write(inner.find(binding)!, index);
  }
  return inner;
}

export interface Place {
  readonly input: Input;
  readonly indices: readonly Index[];
}

/** The input that a value is, if it is one. */
export function placeOf(m: Machine, value: Value): Place | undefined {
  if (value.kind === "leaf") return m.inputs.places.get(value);
  return value.kind === "reference" && value.family.input
    ? { input: value.family.input, indices: value.indices }
    : undefined;
}

export function isFree(m: Machine, { term }: Index): boolean {
  return term !== undefined && m.inputs.freeIndices.has(term);
}

export function patternOf(m: Machine, { indices }: Place): Constraint["indices"] {
  // `m[i][i]` is not every element.
  const isAlone = (index: Index): boolean => indices.filter(({ key }) => key === index.key).length === 1;
  return indices.map((index) => (isFree(m, index) && isAlone(index) ? undefined : index));
}

function isConstant(term: Term): boolean {
  return term.kind === "literal" || (term.kind === "application" && term.operands.every(isConstant));
}

function isClosed(relation: Relation): boolean {
  return relation === "<=" || relation === ">=" || relation === "==";
}

/** The values that stand in `relation` to `limit`. A closed end that is a constant also admits the double nearest to it. */
export function valuesRelatedTo(
  m: Machine,
  relation: Relation,
  limit: Term,
): { computed: Range; exact: Range } | undefined {
  const { computed, exact, nan } = m.state.judge(limit);
  if (nan) return { computed: ANY_RANGE, exact: ANY_RANGE };
  const either = isConstant(limit) && isClosed(relation) ? joinRanges(computed, exact) : undefined;
  const isNearest = limit.kind === "literal" && m.model === DOUBLE;
  const ranges = [
    related(ANY_RANGE, relation, (isNearest ? undefined : either) ?? computed, true),
    related(ANY_RANGE, relation, either ?? exact, false),
  ];
  return ranges[0] && ranges[1] && { computed: ranges[0], exact: ranges[1] };
}

/** The same comparison, with a constant at a closed end moved out to the furthest value that it admits. */
export function withAdmittedEnds(m: Machine, left: Term, relation: Relation, right: Term): [Term, Relation, Term][] {
  const isRounded = (term: Term): boolean =>
    isConstant(term) && m.state.judge(term).ap.value > 0 && !m.state.judge(term).nan;
  if (!isClosed(relation) || !(isRounded(left) || isRounded(right))) return [[left, relation, right]];
  if (relation === "==") return [...withAdmittedEnds(m, left, "<=", right), ...withAdmittedEnds(m, left, ">=", right)];
  const end = (term: Term, which: "lo" | "hi"): Term => {
    const { computed, exact } = m.state.judge(term);
    return isRounded(term) ? m.terms.exactly(joinRanges(computed, exact)[which]) : term;
  };
  return [
    relation === "<=" ? [end(left, "lo"), relation, end(right, "hi")] : [end(left, "hi"), relation, end(right, "lo")],
  ];
}
