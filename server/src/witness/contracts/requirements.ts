import { operandsOf, partsOf, pathsIn } from "../../ir/annotation-parts";
import type { Requirement } from "../../ir/contract";
import type { Expression } from "../../ir/expression";
import { satisfies } from "../../rules/comparison";
import { ABANDONED, EXCLUDED } from "../base/meter";
import type { Context } from "../runtime/context";
import { OMITTED } from "../runtime/opaque";
import { isNumber, numbersOf } from "../runtime/values";

/** Ends the run unless the condition of a `@pre` or `@assume` holds. */
export function enforce<N>(outer: Context<N>, requirement: Requirement): void {
  const context = outer.forAnnotation(outer.scope.nested(requirement.indices));
  const operands = operandsOf(requirement);
  // A type's contract says nothing of a part that is left out.
  const visit = (): void => {
    if (!requirement.inheritedFrom || operands.flatMap(pathsIn).every((path) => isThere(context, path)))
      enforceOnce(context, requirement);
  };
  if (requirement.indices.length === 0) visit();
  else atEachIndex(context, requirement.indices.length, operands, visit);
  context.run.conditionsMet++;
}

export function isThere<N>(context: Context<N>, path: Expression): boolean {
  if (path.kind === "member" && !isThere(context, path.object)) return false;
  const value = context.evaluate(path);
  return value !== undefined && value !== null;
}

/** Calls `visit` with the free indices, which are all that the scope has, set to each value at which the elements exist. */
export function atEachIndex<N>(
  context: Context<N>,
  indices: number,
  expressions: readonly Expression[],
  visit: () => void,
): void {
  const lookups = expressions.flatMap((each) =>
    partsOf(each).flatMap((part) => (part.kind === "member" ? [part] : [])),
  );
  // `xs[i - 2]` has elements for an `i` that is no index itself.
  const offsets = lookups.flatMap(({ key }) => partsOf(key)).map((part) => (part.kind === "number" ? part.value : 0));
  const reach = Math.ceil(offsets.reduce((sum, offset) => sum + offset, 0));
  const from = (position: number): void => {
    if (position === indices) {
      if (lookups.every((lookup) => isThere(context, lookup))) visit();
      return;
    }
    for (let index = -reach; index < context.run.longestArray + reach; index++) {
      context.meter.charge(1);
      context.scope.values[position] = context.numbers.fromDouble(index + 0);
      from(position + 1);
    }
  };
  from(0);
}

function enforceOnce<N>(context: Context<N>, requirement: Requirement): void {
  if (requirement.kind === "integer") {
    const numbers = numbersIn(context, requirement.operand);
    if (numbers.some((number) => context.integer(number) === undefined)) throw EXCLUDED;
    return;
  }
  const { comparator, left, right, span } = requirement;
  const isClosed = satisfies(comparator, 0);
  const rights = numbersIn(context, right);
  for (const a of numbersIn(context, left)) {
    for (const b of rights) {
      context.meter.charge(1);
      const holds =
        satisfies(comparator, context.numbers.compare(a, b)) ||
        (isClosed && (isNearestTo(context, right, a) || isNearestTo(context, left, b)));
      context.run.observer.requirement?.(a, b, span);
      if (!holds) throw EXCLUDED;
    }
  }
}

/** A closed end also admits the double nearest to it. */
function isNearestTo<N>(context: Context<N>, end: Expression, value: N): boolean {
  const negated = end.kind === "arithmetic" && end.operator === "negate";
  const literal = negated ? end.operands[0] : end;
  if (literal.kind !== "number") return false;
  return context.numbers.compare(value, context.numbers.fromDouble(negated ? -literal.value : literal.value)) === 0;
}

function numbersIn<N>(context: Context<N>, operand: Expression): N[] {
  const value = context.evaluate(operand);
  if (isNumber(value)) return [value];
  if (value === undefined || value === OMITTED) throw ABANDONED;
  const numbers = numbersOf<N>(value);
  context.meter.charge(numbers.length);
  return numbers;
}
