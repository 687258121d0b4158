import { mentionsResult, operandsOf, partsOf } from "../../ir/annotation-parts";
import type { ErrorAnnotation } from "../../ir/contract";
import type { Expression } from "../../ir/expression";
import type { FunctionIR } from "../../ir/program";
import { elementsOf } from "../language/arrays";
import { readMember } from "../language/members";
import type { Context } from "../runtime/context";
import type { Reading } from "../runtime/run-state";
import { isNumber, leavesOf, type Value } from "../runtime/values";
import { enforce, isThere } from "./requirements";

type Bound<N> = Pick<Reading<N>, "bound" | "boundVariables">;

export function readClaim<N>(context: Context<N>, claim: ErrorAnnotation): void {
  if (isWatched(context, claim)) read(context, "claim", claim);
}

/** An input's error or an `@assume`: a witness must stay within it. */
export function readGiven<N>(context: Context<N>, given: ErrorAnnotation): void {
  read(context, "given", given);
}

function isWatched<N>(context: Context<N>, claim: ErrorAnnotation): boolean {
  return claim === context.run.observer.claim && context.frame.activations === 1;
}

/**
 * Checks what a contract says of the entry to a call, and gives what checks its exit, if anything must.
 * A callee's `@pre` restricts nothing: breaking it is a fault of the caller, and the run goes on as JavaScript's would.
 */
export function enterContract<N>(context: Context<N>, fn: FunctionIR): (() => void) | undefined {
  const { preconditions, inputErrors, claims, assumedConditions, assumedErrors } = fn.contract;
  if (fn === context.run.subject.fn && context.frame.activations === 1) {
    for (const requirement of preconditions) enforce(context, requirement);
    for (const given of inputErrors) readGiven(context, given);
  } else if (context.run.subject.isDriver) for (const requirement of preconditions) enforce(context, requirement);
  const atExit: (() => void)[] = [];
  const readAtExit = (role: Reading<N>["role"], annotation: ErrorAnnotation): void => {
    // The body may count a parameter down or empty an array, but the bound speaks of what was passed.
    const bound = mentionsResult(annotation.bound) ? undefined : readBound(context, annotation);
    atExit.push(() => read(context, role, annotation, bound));
  };
  for (const requirement of assumedConditions) {
    if (operandsOf(requirement).some(mentionsResult)) atExit.push(() => enforce(context, requirement));
    else enforce(context, requirement);
  }
  for (const given of assumedErrors) {
    if (mentionsResult(given.target)) readAtExit("given", given);
    else readGiven(context, given);
  }
  for (const claim of claims) if (isWatched(context, claim)) readAtExit("claim", claim);
  return atExit.length > 0 ? () => atExit.forEach((check) => check()) : undefined;
}

/** `atEntry` is the bound, if that was read earlier. */
function read<N>(context: Context<N>, role: Reading<N>["role"], annotation: ErrorAnnotation, atEntry?: Bound<N>): void {
  const { span, target, targetText } = annotation;
  const { bound, boundVariables } = atEntry ?? readBound(context, annotation);
  const values = new Map<string, Value<N>>();
  for (const [name, value] of targetsOf(context.forAnnotation(), target, targetText)) {
    for (const [path, leaf] of leavesOf(value, name)) values.set(path, leaf);
  }
  context.record(`${span.start} ${targetText}`, { role, annotation, values, bound, boundVariables });
}

function isFreeIndex(key: Expression): boolean {
  return key.kind === "variable" && !key.binding.owner;
}

/** What a target names, with the names: `ps[i].x` gives `ps[0].x`, `ps[1].x` and so on. */
function targetsOf<N>(context: Context<N>, target: Expression, text: string): [string, Value<N>][] {
  if (target.kind !== "member" || !partsOf(target).some(isFreeIndex))
    return isThere(context, target) ? [[text, context.evaluate(target)]] : [];
  const [, objectText, step] = /^(.*)([.[].*)$/.exec(text) ?? ["", text, ""];
  return targetsOf(context, target.object, objectText).flatMap(([name, object]): [string, Value<N>][] =>
    object === undefined || object === null
      ? []
      : isFreeIndex(target.key)
        ? elementsOf(object).map((element, index) => [`${name}[${index}]`, element])
        : [[name + step, readMember(context, object, context.evaluate(target.key))]],
  );
}

function readBound<N>(outer: Context<N>, { bound }: ErrorAnnotation): Bound<N> {
  const context = outer.forAnnotation();
  const boundVariables: number[] = [];
  // A size is in the exact values, whatever the computed ones are.
  const inSizes = new Set(
    partsOf(bound).flatMap((part) => (part.kind === "absolute" || part.kind === "fold" ? partsOf(part) : [])),
  );
  for (const part of partsOf(bound).filter((each) => !inSizes.has(each))) {
    const value = part.kind === "variable" || part.kind === "member" ? context.evaluate(part) : null;
    if (isNumber(value)) boundVariables.push(context.numbers.toDouble(value));
  }
  return { bound: context.number(context.evaluate(bound)), boundVariables };
}
