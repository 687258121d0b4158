import type { ErrorAnnotation } from "../../ir/contract";
import type { Expression } from "../../ir/expression";
import type { FunctionIR } from "../../ir/program";
import { evaluateAnnotation, mentionsResult, partsOf } from "./annotation-terms";
import { elementsOf } from "./arrays";
import type { Machine, Reading } from "./machine";
import { readMember } from "./members";
import { enforce, operandsOf } from "./requirements";
import type { Scope } from "./scope";
import { isNumber, leavesOf, type Value } from "./values";

type Bound<N> = Pick<Reading<N>, "bound" | "terms">;

export function readClaim<N>(machine: Machine<N>, claim: ErrorAnnotation, scope: Scope<N>): void {
  if (isWatched(machine, claim)) read(machine, "claim", claim, scope);
}

/** An input's error or an `@assume`: a witness must stay within it. */
export function readGiven<N>(machine: Machine<N>, given: ErrorAnnotation, scope: Scope<N>): void {
  read(machine, "given", given, scope);
}

function isWatched<N>(machine: Machine<N>, claim: ErrorAnnotation): boolean {
  return claim === machine.observer.claim && machine.activations === 1;
}

/**
 * Checks what a contract says of the entry to a call, and gives what checks its exit, if anything must.
 * A callee's `@pre` restricts nothing: breaking it is a fault of the caller, and the run goes on as JavaScript's would.
 */
export function enterContract<N>(machine: Machine<N>, fn: FunctionIR, scope: Scope<N>): (() => void) | undefined {
  const { preconditions, inputErrors, claims, assumedConditions, assumedErrors } = fn.contract;
  if (fn === machine.root && machine.activations === 1) {
    for (const requirement of preconditions) enforce(machine, requirement, scope);
    for (const given of inputErrors) readGiven(machine, given, scope);
  }
  const atExit: (() => void)[] = [];
  const readAtExit = (role: Reading<N>["role"], annotation: ErrorAnnotation): void => {
    // The body may count a parameter down or empty an array, but the bound speaks of what was passed.
    const bound = mentionsResult(annotation.bound) ? undefined : readBound(machine, annotation, scope);
    atExit.push(() => read(machine, role, annotation, scope, bound));
  };
  for (const requirement of assumedConditions) {
    if (operandsOf(requirement).some(mentionsResult)) atExit.push(() => enforce(machine, requirement, scope));
    else enforce(machine, requirement, scope);
  }
  for (const given of assumedErrors) {
    if (mentionsResult(given.target)) readAtExit("given", given);
    else readGiven(machine, given, scope);
  }
  for (const claim of claims) if (isWatched(machine, claim)) readAtExit("claim", claim);
  return atExit.length > 0 ? () => atExit.forEach((check) => check()) : undefined;
}

function read<N>(
  machine: Machine<N>,
  role: Reading<N>["role"],
  annotation: ErrorAnnotation,
  scope: Scope<N>,
  { bound, terms }: Bound<N> = readBound(machine, annotation, scope),
): void {
  const values = new Map<string, Value<N>>();
  for (const [name, target] of targetsOf(machine, annotation.target, annotation.targetText, scope)) {
    for (const [path, leaf] of leavesOf(target, name)) values.set(path, leaf);
  }
  machine.record(`${annotation.span.start} ${annotation.targetText}`, { role, annotation, values, bound, terms });
}

function isFreeIndex(key: Expression): boolean {
  return key.kind === "variable" && !key.binding.owner;
}

/** What a target names, with the names: `ps[i].x` gives `ps[0].x`, `ps[1].x` and so on. */
function targetsOf<N>(machine: Machine<N>, target: Expression, text: string, scope: Scope<N>): [string, Value<N>][] {
  if (target.kind !== "member" || !partsOf(target).some(isFreeIndex)) {
    return [[text, evaluateAnnotation(machine, target, scope)]];
  }
  const [, objectText, step] = /^(.*)([.[].*)$/.exec(text) ?? ["", text, ""];
  return targetsOf(machine, target.object, objectText, scope).flatMap(([name, object]): [string, Value<N>][] =>
    isFreeIndex(target.key)
      ? elementsOf(object).map((element, index) => [`${name}[${index}]`, element])
      : [[name + step, readMember(machine, object, evaluateAnnotation(machine, target.key, scope), scope)]],
  );
}

function readBound<N>(machine: Machine<N>, { bound }: ErrorAnnotation, scope: Scope<N>): Bound<N> {
  const terms: number[] = [];
  for (const part of partsOf(bound)) {
    const term = part.kind === "variable" || part.kind === "member" ? evaluateAnnotation(machine, part, scope) : null;
    if (isNumber(term)) terms.push(machine.numbers.toDouble(term));
  }
  return { bound: machine.number(evaluateAnnotation(machine, bound, scope)), terms };
}
