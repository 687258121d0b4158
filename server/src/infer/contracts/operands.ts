// The operands of annotations.
import { freeIndicesIn } from "../../ir/annotation-parts";
import type { Expression } from "../../ir/expression";
import { DOUBLE } from "../../numeric/format";
import { interval } from "../../numeric/interval";
import { related, type Relation } from "../../rules/comparison";
import { exactNumber } from "../../rules/judgement";
import { LONGEST_ANYTHING, variable } from "../../rules/polynomial";
import { ANY_RANGE, joinRanges, type Range, range } from "../../rules/range";
import type { Index } from "../domain/indices";
import type { Constraint } from "../domain/input";
import type { Scope } from "../domain/scope";
import type { Term } from "../domain/term";
import type { Value } from "../domain/values";
import type { InputPlace } from "../heap/inputs";
import type { Evaluator } from "../transfer/evaluator";
import { openScope } from "../transfer/variables";

export function evaluateOperand(cx: Evaluator, expression: Expression, scope: Scope): Value {
  return cx.with({ inAnnotation: true }).evaluate(expression, scope);
}

export function evaluateAtAnyIndex(cx: Evaluator, expression: Expression, scope: Scope): Value {
  return evaluateOperand(cx, expression, withFreeIndices(cx, scope, [expression]));
}

/** A scope in which each free index stands for any index at all. */
export function withFreeIndices(cx: Evaluator, scope: Scope, expressions: readonly Expression[]): Scope {
  const bindings = [...new Set(expressions.flatMap(freeIndicesIn))];
  const inner = bindings.length > 0 ? openScope(cx, scope, bindings) : scope;
  for (const binding of bindings) {
    const form = variable(cx.terms.quantity("count", binding.name, interval(0, LONGEST_ANYTHING)));
    const index = cx.terms.leaf({ ...exactNumber(range(0, LONGEST_ANYTHING, 0, 1)), form });
    cx.heap.inputs.freeIndices.add(index);
    cx.state.write(inner.find(binding)!, index);
  }
  return inner;
}

/** The input that a value is, if it is one. */
export function placeOf(cx: Evaluator, value: Value): InputPlace | undefined {
  if (value.kind === "leaf") return cx.heap.inputs.places.get(value);
  return value.kind === "reference" && value.object.input
    ? { input: value.object.input, indices: value.indices }
    : undefined;
}

export function isFree(cx: Evaluator, { term }: Index): boolean {
  return term !== undefined && cx.heap.inputs.freeIndices.has(term);
}

export function patternOf(cx: Evaluator, { indices }: InputPlace): Constraint["indices"] {
  // `m[i][i]` is not every element.
  const isAlone = (index: Index): boolean => indices.filter(({ key }) => key === index.key).length === 1;
  return indices.map((index) => (isFree(cx, index) && isAlone(index) ? undefined : index));
}

function isConstant(term: Term): boolean {
  return term.kind === "literal" || (term.kind === "application" && term.operands.every(isConstant));
}

function isClosed(relation: Relation): boolean {
  return relation === "<=" || relation === ">=" || relation === "==";
}

/** The values that stand in `relation` to `limit`. A closed end that is a constant also admits the double nearest to it. */
export function valuesRelatedTo(
  cx: Evaluator,
  relation: Relation,
  limit: Term,
): { computed: Range; exact: Range } | undefined {
  const { computed, exact, nan } = cx.state.judge(limit);
  if (nan) return { computed: ANY_RANGE, exact: ANY_RANGE };
  const either = isConstant(limit) && isClosed(relation) ? joinRanges(computed, exact) : undefined;
  const isNearest = limit.kind === "literal" && cx.model === DOUBLE;
  const ranges = [
    related(ANY_RANGE, relation, (isNearest ? undefined : either) ?? computed, true),
    related(ANY_RANGE, relation, either ?? exact, false),
  ];
  return ranges[0] && ranges[1] && { computed: ranges[0], exact: ranges[1] };
}

/** The same comparison, with a constant at a closed end moved out to the furthest value that it admits. */
export function withAdmittedEnds(cx: Evaluator, left: Term, relation: Relation, right: Term): [Term, Relation, Term][] {
  const isRounded = (term: Term): boolean =>
    isConstant(term) && cx.state.judge(term).ap.value > 0 && !cx.state.judge(term).nan;
  if (!isClosed(relation) || !(isRounded(left) || isRounded(right))) return [[left, relation, right]];
  if (relation === "==")
    return [...withAdmittedEnds(cx, left, "<=", right), ...withAdmittedEnds(cx, left, ">=", right)];
  const end = (term: Term, which: "lo" | "hi"): Term => {
    const { computed, exact } = cx.state.judge(term);
    return isRounded(term) ? cx.terms.exactly(joinRanges(computed, exact)[which]) : term;
  };
  return [
    relation === "<=" ? [end(left, "lo"), relation, end(right, "hi")] : [end(left, "hi"), relation, end(right, "lo")],
  ];
}
