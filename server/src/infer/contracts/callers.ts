// A callee's preconditions and input errors, checked where it is called.
import { accuracyText, operandsOf } from "../../ir/annotation-parts";
import type { ErrorAnnotation, Requirement } from "../../ir/contract";
import type { Expression } from "../../ir/expression";
import type { Binding, FunctionIR, Parameter } from "../../ir/program";
import { roundoff } from "../../numeric/format";
import type { Interval } from "../../numeric/interval";
import { type Assumptions, assumptionsOf } from "../../rules/assumptions";
import type { Relation } from "../../rules/comparison";
import { placesIn } from "../../rules/decimals";
import { fitsFormat, isExact, isInteger, mayNotBeFinite } from "../../rules/judgement";
import { bothRuns } from "../../rules/propagation";
import type { Span } from "../../text/span";
import { roughly, termText } from "../context/print";
import type { SummaryObject } from "../domain/objects";
import type { Scope } from "../domain/scope";
import type { Term } from "../domain/term";
import { alternativesOf, type Closure, isText, UNDEFINED, type Value } from "../domain/values";
import { contentsOf } from "../heap/escape";
import { asNumber } from "../heap/input-numbers";
import { compareNumbers, SUBTRACT } from "../numbers/compare";
import { comparisonText, forEveryElement, signCondition } from "../numbers/conditions";
import { operate } from "../numbers/operate";
import { refinedRange } from "../numbers/refinement";
import { type Component, numbersIn } from "../transfer/components";
import type { Arguments, Evaluator } from "../transfer/evaluator";
import { claimedBound, SLACK } from "./bounds";
import { checkAnnotation } from "./claims";
import { evaluateOperand, withAdmittedEnds, withFreeIndices } from "./operands";

/** A call whose parameters are bound in `scope`. */
export interface Call {
  readonly closure: Closure;
  readonly scope: Scope;
  readonly receiver: Value;
  readonly args: Arguments;
  readonly span: Span;
  /** The calls that led to the caller. */
  readonly outerCalls: readonly Span[];
  /** Whether the callee's preconditions and input errors were shown to hold. */
  readonly isMet: boolean;
  /** Under which that was shown. */
  readonly assumptions: Assumptions;
}

/** Why a check failed; empty where the cause is reported elsewhere. */
type Failure = string;

/** Gives whether all of them hold, and under which assumptions. */
export function checkCall(
  cx: Evaluator,
  fn: FunctionIR,
  scope: Scope,
  span: Span,
  calls: readonly Span[],
): Pick<Call, "isMet" | "assumptions"> {
  const { preconditions, inputErrors } = fn.contract;
  let assumptions = 0;
  // Each check runs in a state of its own, which gathers the assumptions that it relies on.
  const failureOf = (check: () => Failure | undefined): Failure | undefined =>
    cx.paths.aside(() => {
      const why = check();
      assumptions = assumptionsOf(assumptions, cx.state);
      return why;
    });
  const broken = [
    ...preconditions.map((each) => ({
      each,
      text: `@pre ${each.text}`,
      why: failureOf(() => checkRequirement(cx, each, scope, span)),
    })),
    ...inputErrors.map((each) => ({
      each,
      text: `@${accuracyText(each.measure, each.targetText, each.boundText)}`,
      why: failureOf(() => checkError(cx, each, scope)),
    })),
  ].filter(({ why }) => why !== undefined);
  const first = broken.find(({ why }) => why !== "");
  if (first && cx.mode.recording && !cx.mode.quiet) {
    const message = `This call may break \`${first.text}\` of \`${fn.name}\`: ${first.why}.`;
    const advice = "Test the argument first, or narrow this function's own inputs.";
    const { each } = first;
    const guess = "kind" in each ? cx.paths.aside(() => inCallersTerms(cx, each, scope)) : undefined;
    const guesses = guess ? [guess, forEveryElement(guess) ?? guess] : [];
    const related = { span: each.inheritedFrom ?? each.span, message: `\`${fn.name}\` requires this.` };
    cx.findings.complain({ code: "precondition", span, calls, message, advice, guesses, related });
  }
  return { isMet: broken.length === 0, assumptions };
}

/** The requirement with the arguments put in, where those are simple in the caller's inputs. */
function inCallersTerms(cx: Evaluator, requirement: Requirement, scope: Scope): string | undefined {
  if (requirement.indices.length > 0) return undefined;
  const [left, right] = operandsOf(requirement).map((each) => asNumber(cx, cx.state, evaluateOperand(cx, each, scope)));
  if (requirement.kind === "integer")
    return left?.kind === "leaf" && termText(left) ? `Number.isInteger(${termText(left)})` : undefined;
  if (!left || !right) return undefined;
  const { comparator } = requirement;
  return termText(right) === "0" ? signCondition(cx, left, comparator) : comparisonText(left, comparator, right);
}

function componentsOf(cx: Evaluator, operand: Expression, scope: Scope): Component[] {
  return numbersIn(cx.with({ inAnnotation: true }), evaluateOperand(cx, operand, scope), "", operand.span);
}

function isReportedElsewhere({ judgement }: Component): boolean {
  return mayNotBeFinite(judgement) && judgement.causes.some(({ code }) => code !== "unsupported");
}

/** Whether a parameter that must be there may not be. */
function isMissing(cx: Evaluator, scope: Scope, binding: Binding): boolean {
  const parameter = scope.frame.fn?.parameters.find((each) => each.binding === binding);
  if (!parameter || parameter.shape.optional || parameter.shape.kind === "other") return false;
  return alternativesOf(cx.state.read(scope.find(binding)!)!).includes(UNDEFINED);
}

/** A proof takes each parameter to be of its type, one with no type for a number, and a number to fit its `@model`. */
function isAsDeclared(
  cx: Evaluator,
  { closure: { fn }, scope }: Call,
  { binding, shape }: Parameter,
  value: Value,
): boolean {
  const isWhole = fn.contract.preconditions.some(
    (each) => each.kind === "integer" && each.operand.kind === "variable" && each.operand.binding === binding,
  );
  const fits = ({ judgement }: Component): boolean => fitsFormat(judgement, cx.model.format);
  if (fn.body && cx.model.format !== "binary64" && !isWhole && !numbersIn(cx, value, "", binding.span).every(fits))
    return false;
  const isNumeric =
    fn.body && (shape.kind === "undeclared" || (shape.kind === "number" && !shape.or?.includes("text")));
  return !isMissing(cx, scope, binding) && !(isNumeric && alternativesOf(value).some(isText));
}

function operandText(requirement: Requirement, at: number): string {
  const { text } = requirement;
  const sides = requirement.kind === "integer" ? [/\((.*)\)/.exec(text)?.[1]] : text.split(/\s*(?:[<>]=?|[!=]==?)\s*/);
  return sides[at] ? `\`${sides[at]}\`` : "the argument";
}

function checkRequirement(cx: Evaluator, requirement: Requirement, outer: Scope, span: Span): Failure | undefined {
  const operands = operandsOf(requirement);
  const scope = withFreeIndices(cx, outer, operands);
  const [lefts, rights] = operands.map((operand) => componentsOf(cx, operand, scope));
  if ([...lefts, ...(rights ?? [])].some(isReportedElsewhere)) return "";
  const missing = operands.find((operand) => operand.kind === "variable" && isMissing(cx, scope, operand.binding));
  if (missing) return `${operandText(requirement, operands.indexOf(missing))} may be \`undefined\``;
  if (requirement.kind === "integer") {
    for (const { judgement } of lefts) cx.state.relyOn(judgement);
    return lefts.every(({ judgement }) => isInteger(judgement))
      ? undefined
      : `${operandText(requirement, 0)} may not be a whole number`;
  }
  // Each component was read in a state of its own, which knows the most of it.
  for (const { term, judgement } of [...lefts, ...rights])
    if (term.kind !== "literal") cx.state.record(term, judgement);
  for (const left of lefts) {
    const right = rights.find(
      ({ term }) =>
        !withAdmittedEnds(cx, left.term, requirement.comparator, term).every((parts) => holds(cx, ...parts, span)),
    );
    if (!right) continue;
    const [at, component] = left.term.kind === "literal" && right.term.kind !== "literal" ? [1, right] : [0, left];
    const { lo, hi } = bothRuns(component.judgement);
    const extent = lo === hi ? `is ${lo}` : `may lie anywhere from ${roughly(lo)} to ${roughly(hi)}`;
    return `${operandText(requirement, at)} ${Math.max(-lo, hi) > 1e300 ? "is not limited to that" : extent}`;
  }
  return undefined;
}

const SIGN_TESTS: Record<Relation, (difference: Interval) => boolean> = {
  "<": ({ hi }) => hi < 0,
  "<=": ({ hi }) => hi <= 0,
  ">": ({ lo }) => lo > 0,
  ">=": ({ lo }) => lo >= 0,
  "==": ({ lo, hi }) => lo === 0 && hi === 0,
  "!=": ({ lo, hi }) => lo > 0 || hi < 0,
};

function holds(cx: Evaluator, left: Term, relation: Relation, right: Term, span: Span): boolean {
  const outcome = compareNumbers(cx, relation, left, right, { span });
  cx.state.relyOn(outcome);
  if (outcome.kind === "constant") return outcome.value;
  const difference = operate(cx.with({ inAnnotation: true }), SUBTRACT, [left, right], { span, counts: true });
  const refined = mayNotBeFinite(cx.state.judge(difference))
    ? undefined
    : refinedRange(cx, difference, span, SIGN_TESTS[relation]);
  cx.state.relyOn(refined);
  return refined !== undefined;
}

function checkError(cx: Evaluator, annotation: ErrorAnnotation, outer: Scope): Failure | undefined {
  const { target, measure, bound, places } = annotation;
  const { polynomial, ...claimed } = claimedBound(cx, bound, outer);
  if (!polynomial) return "";
  const failed = componentsOf(cx, target, withFreeIndices(cx, outer, [target])).find((component) => {
    const checked = checkAnnotation(cx, component, annotation, { ...claimed, polynomial }, SLACK);
    cx.state.relyOn(checked);
    return !checked.holds;
  });
  if (!failed || isReportedElsewhere(failed)) return failed && "";
  if (measure === "decimal") {
    const isTooLong = places !== undefined && !((placesIn(failed.judgement.exact) ?? Infinity) <= places);
    const fault = isTooLong
      ? `have more than ${places} decimal place${places === 1 ? "" : "s"}`
      : "not be the decimal that it prints as";
    return `\`${annotation.targetText}\` may ${fault}`;
  }
  const { value } = failed.judgement[measure];
  // With no range, an absolute figure only reflects the largest double.
  if (value === Infinity || (measure === "ap" && failed.judgement.unbounded && value > 1))
    return `no such bound is known for \`${annotation.targetText}\``;
  return `the error in \`${annotation.targetText}\` may reach ${measure === "rp" ? `${roughly(value / roundoff(cx.model))}u` : roughly(value)}`;
}

/** A contract speaks of inputs that are exact, except where it gives their error. */
export function carriesOnlyDeclaredErrors(cx: Evaluator, call: Call): boolean {
  const { closure, scope, receiver, span } = call;
  cx.state.relyOn(call);
  const { parameters, contract } = closure.fn;
  const hasGivenError = (binding?: Binding): boolean =>
    contract.inputErrors.some(({ target }) =>
      target.kind === "variable" ? target.binding === binding : target.kind === "this" && !binding,
    );
  const passed = parameters.map(({ binding }) => cx.state.read(scope.find(binding)!)!);
  if (!parameters.every((parameter, at) => isAsDeclared(cx, call, parameter, passed[at]))) return false;
  if (receiver.kind === "reference") passed.push(receiver);
  if (!passed.every((value) => agreesButForNumbers(cx, value))) return false;
  const isExactHere = ({ judgement }: Component): boolean => {
    if (isExact(judgement)) cx.state.relyOn(judgement, judgement.ap);
    return isExact(judgement);
  };
  return passed.every(
    (value, at) => hasGivenError(parameters[at]?.binding) || numbersIn(cx, value, "", span).every(isExactHere),
  );
}

/** Whether both runs have the same flags, strings and objects in it. A callback rounds in one run only. */
function agreesButForNumbers(cx: Evaluator, value: Value, seen = new Set<SummaryObject>()): boolean {
  const agrees = (part: Value): boolean => agreesButForNumbers(cx, part, seen);
  switch (value.kind) {
    case "closure":
    case "class":
      return false;
    case "text":
      return value.causes === undefined;
    case "boolean":
      cx.state.relyOn(value.condition);
      return value.condition.unstable.length === 0;
    case "choice":
      cx.state.relyOn(value.condition);
      if (value.condition.unstable.length > 0 && !value.number) return false;
      return agrees(value.whenTrue) && agrees(value.whenFalse);
    case "reference": {
      const { object } = value;
      if (seen.has(object)) return true;
      seen.add(object);
      const objects = object.input?.descendants().map((input) => input.object) ?? [object];
      return agrees(object.filling) && objects.flatMap((each) => contentsOf(cx.state, each)).every(agrees);
    }
    default:
      return true;
  }
}
