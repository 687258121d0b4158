import type { Requirement } from "../../ir/contract";
import type { Expression } from "../../ir/expression";
import { evaluateAnnotation, partsOf } from "./annotation-terms";
import { type Machine, satisfies } from "./machine";
import { ABANDONED, EXCLUDED } from "./meter";
import type { Scope } from "./scope";
import { isNumber, numbersOf, OMITTED } from "./values";

export function operandsOf(requirement: Requirement): Expression[] {
  return requirement.kind === "compare" ? [requirement.left, requirement.right] : [requirement.operand];
}

/** Ends the run unless the condition of a `@pre` or `@assume` holds. */
export function enforce<N>(machine: Machine<N>, requirement: Requirement, outer: Scope<N>): void {
  const scope = outer.nested(requirement.indices);
  if (requirement.indices.length === 0) enforceOnce(machine, requirement, scope);
  else enforceAtEachIndex(machine, requirement, scope);
  machine.conditionsMet++;
}

function enforceAtEachIndex<N>(machine: Machine<N>, requirement: Requirement, scope: Scope<N>): void {
  const lookups = operandsOf(requirement).flatMap((operand) =>
    partsOf(operand).flatMap((part) => (part.kind === "member" ? [part] : [])),
  );
  // `xs[i - 2]` has elements for an `i` that is no index itself.
  const offsets = lookups.flatMap(({ key }) => partsOf(key)).map((part) => (part.kind === "number" ? part.value : 0));
  const reach = Math.ceil(offsets.reduce((sum, offset) => sum + offset, 0));
  const visit = (position: number): void => {
    if (position === requirement.indices.length) {
      const exists = lookups.every((lookup) => evaluateAnnotation(machine, lookup, scope) !== undefined);
      if (exists) enforceOnce(machine, requirement, scope);
      return;
    }
    for (let index = -reach; index < machine.longestArray + reach; index++) {
      machine.meter.charge(1);
      scope.values[position] = machine.numbers.fromDouble(index + 0);
      visit(position + 1);
    }
  };
  visit(0);
}

function enforceOnce<N>(machine: Machine<N>, requirement: Requirement, scope: Scope<N>): void {
  if (requirement.kind === "integer") {
    const numbers = numbersIn(machine, requirement.operand, scope);
    if (numbers.some((number) => machine.integer(number) === undefined)) throw EXCLUDED;
    return;
  }
  const { comparator, left, right, span } = requirement;
  const isClosed = satisfies(comparator, 0);
  const rights = numbersIn(machine, right, scope);
  for (const a of numbersIn(machine, left, scope)) {
    for (const b of rights) {
      machine.meter.charge(1);
      const holds =
        satisfies(comparator, machine.numbers.compare(a, b)) ||
        (isClosed && (isNearestTo(machine, right, a) || isNearestTo(machine, left, b)));
      machine.observer.requirement?.(a, b, holds, span);
      if (!holds) throw EXCLUDED;
    }
  }
}

/** A closed end also admits the double nearest to it. */
function isNearestTo<N>(machine: Machine<N>, end: Expression, value: N): boolean {
  const negated = end.kind === "arithmetic" && end.operator === "negate";
  const literal = negated ? end.operands[0] : end;
  if (literal.kind !== "number") return false;
  return machine.numbers.compare(value, machine.numbers.fromDouble(negated ? -literal.value : literal.value)) === 0;
}

function numbersIn<N>(machine: Machine<N>, operand: Expression, scope: Scope<N>): N[] {
  const value = evaluateAnnotation(machine, operand, scope);
  if (isNumber(value)) return [value];
  if (value === undefined || value === OMITTED) throw ABANDONED;
  const numbers = numbersOf<N>(value);
  machine.meter.charge(numbers.length);
  return numbers;
}
