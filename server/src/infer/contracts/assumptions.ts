// What is taken on trust: `@assume`, and the contract of a function with no body.
import { mentionsResult, operandsOf, rootOf } from "../../ir/annotation-parts";
import type { ErrorAnnotation, Requirement } from "../../ir/contract";
import type { Expression } from "../../ir/expression";
import type { FunctionIR } from "../../ir/program";
import { isDouble } from "../../numeric/format";
import { ASSUME, type Assumptions, dependingOn } from "../../rules/assumptions";
import { better, type Bound, NO_BOUND } from "../../rules/bound";
import { NO_CAUSES } from "../../rules/causes";
import { MIRRORED, type Relation } from "../../rules/comparison";
import { asDecimal } from "../../rules/decimals";
import { type Judgement, mayNotBeFinite, withinRanges } from "../../rules/judgement";
import { INTEGERS, range, tightened } from "../../rules/range";
import { reduce } from "../../rules/reduce";
import { causeAt } from "../context/context";
import { DEAD } from "../context/paths";
import { type Constraint, Input } from "../domain/input";
import type { Cell, Scope } from "../domain/scope";
import { opaque, type Value } from "../domain/values";
import { asNumber, refreshUnder } from "../heap/input-numbers";
import { relate } from "../numbers/narrow";
import type { Evaluator } from "../transfer/evaluator";
import { callUnknown } from "../transfer/unknown-code";
import { asBound, claimedBound } from "./bounds";
import { type Call, carriesOnlyDeclaredErrors } from "./callers";
import { evaluateAtAnyIndex, evaluateOperand, patternOf, placeOf, valuesRelatedTo, withAdmittedEnds } from "./operands";

/** Narrows the state by a requirement whose operands are single numbers; any other is passed over. */
export function assumeOfNumbers(cx: Evaluator, requirement: Requirement, scope: Scope, assumptions: Assumptions): void {
  const [left, right] = operandsOf(requirement).map((operand) =>
    asNumber(cx, cx.state, evaluateOperand(cx, operand, scope)),
  );
  if (!left) return;
  if (requirement.kind === "integer")
    return cx.state.record(left, dependingOn(withinRanges(cx.state.judge(left), INTEGERS), assumptions));
  if (!right) return;
  // A comparison that is true has no NaN in it, unless it says "differs".
  for (const side of assumptions & ASSUME && requirement.comparator !== "!=" ? [left, right] : []) {
    const own = cx.state.judge(side);
    if (own.nan) cx.state.record(side, dependingOn({ ...own, nan: false }, ASSUME));
  }
  if (cx.state.judge(left).nan || cx.state.judge(right).nan) return;
  const comparisons = withAdmittedEnds(cx, left, requirement.comparator, right);
  const after = cx.paths.attempt(cx.state, () => {
    for (const [a, relation, b] of comparisons) relate(cx, a, relation, b, assumptions);
  });
  if (!after && assumptions & ASSUME) cx.paths.assumedAway++;
  if (!after) throw DEAD;
  // An integer fact carries no assumptions, and what follows from it may outlast this branch, so the path takes them.
  after.relyOn(after.guardAssumptions & assumptions);
}

function copyInput(from: Input, to: Input): Input {
  to.constraints.push(...from.constraints);
  for (const [part, child] of from.children) copyInput(child, to.child(part));
  return to;
}

/**
 * Where a path starts at a value from unknown code, that value becomes an input from outside, of which the constraint
 * holds. It is made afresh each time, since other paths may not share the assumption. Gives whether that was so.
 */
function constrainOutside(cx: Evaluator, path: Expression, scope: Scope, parts: Omit<Constraint, "indices">): boolean {
  const root = rootOf(path);
  const cell = cellNamed(root, scope);
  const value = cell && cx.state.read(cell);
  const earlier =
    value?.kind === "reference" && !value.object.input?.parent && !value.object.escaped
      ? value.object.input
      : undefined;
  const causes = value?.kind === "opaque" ? value.causes : earlier?.outside;
  const isWritten = ({ object }: Input): boolean => [...object.stores.values()].some(({ cells }) => cells.size > 0);
  if (!cell || !causes || earlier?.descendants().some(isWritten)) return false;
  const name = root.kind === "variable" ? root.binding.name : "return";
  const input = new Input({ kind: "undeclared" }, name, undefined, causes, cx.terms.nextId());
  cx.state.write(cell, (earlier ? copyInput(earlier, input) : input).object.reference());
  const place = cx.paths.aside(() => placeOf(cx, evaluateAtAnyIndex(cx, path, scope)));
  if (!place?.input.outside) return true;
  place.input.constraints.push({ ...parts, indices: patternOf(cx, place) });
  refreshUnder(cx, input);
  return true;
}

export function assumeRequirement(cx: Evaluator, requirement: Requirement, scope: Scope): void {
  if (requirement.kind === "integer") {
    if (constrainOutside(cx, requirement.operand, scope, { computed: INTEGERS, exact: INTEGERS })) return;
  } else {
    const against = (path: Expression, relation: Relation, other: Expression): void => {
      const ranges = cx.paths.aside(() => {
        const limit = asNumber(cx, cx.state, evaluateAtAnyIndex(cx, other, scope));
        return limit && valuesRelatedTo(cx, relation, limit);
      });
      constrainOutside(cx, path, scope, ranges ?? {});
    };
    against(requirement.left, requirement.comparator, requirement.right);
    against(requirement.right, MIRRORED[requirement.comparator], requirement.left);
  }
  if (requirement.indices.length === 0) assumeOfNumbers(cx, requirement, scope, ASSUME);
}

/** What an annotation says of an input, given the value of its bound. */
export function errorConstraint({ measure, places }: ErrorAnnotation, bound: Bound): Omit<Constraint, "indices"> {
  return measure === "decimal" ? { rp: NO_BOUND, spelling: { places } } : { [measure]: bound };
}

export function assumeError(cx: Evaluator, annotation: ErrorAnnotation, scope: Scope): void {
  const { target, measure, bound, places } = annotation;
  const { polynomial, size, obstacle } = claimedBound(cx, bound, scope);
  if (obstacle && cx.mode.recording && scope.frame.own)
    cx.findings.complain({ code: "annotation", span: bound.span, calls: [], message: obstacle });
  if (!polynomial) return;
  const assumed = asBound(polynomial, "assumed", ASSUME);
  if (constrainOutside(cx, target, scope, { ...errorConstraint(annotation, assumed), size })) return;
  const number = asNumber(cx, cx.state, evaluateOperand(cx, target, scope));
  if (!number) return;
  const own = asFinite(cx.state.judge(number));
  const spelling = measure === "decimal" && isDouble(cx.model) ? { places } : undefined;
  const isKnownAlready = (): boolean =>
    measure === "decimal"
      ? !spelling
      : !size && own === cx.state.judge(number) && better(own[measure], assumed) === own[measure];
  if (isKnownAlready()) return;
  const stated =
    measure === "decimal"
      ? dependingOn(asDecimal(own, spelling!), ASSUME)
      : { ...own, [measure]: better(assumed, own[measure]) };
  const judgement = reduce({ ...stated, causes: NO_CAUSES }, cx.state.together);
  const cell = cellNamed(target, scope);
  // A variable gets a term of its own, so that refinement does not look behind the assumption.
  if (cell && cx.state.read(cell)?.kind !== "reference")
    cx.state.write(
      cell,
      Object.assign(cx.terms.leaf(dependingOn(judgement, size && ASSUME), number.span), { givenError: size, spelling }),
    );
  else if (number.kind !== "literal") cx.state.record(number, judgement);
}

/** A number that has an error bound is finite. */
function asFinite(a: Judgement): Judgement {
  const computed = tightened(a.computed, range(-Number.MAX_VALUE, Number.MAX_VALUE));
  return mayNotBeFinite(a) ? dependingOn({ ...a, nan: false, computed, unbounded: true }, ASSUME) : a;
}

function cellNamed(name: Expression, scope: Scope): Cell | undefined {
  return name.kind === "result" ? scope.frame.result : name.kind === "variable" ? scope.find(name.binding) : undefined;
}

export function assumeOnEntry(cx: Evaluator, { contract }: FunctionIR, scope: Scope): void {
  // Those of the function under analysis describe its inputs.
  if (scope.frame.own && cx.mode.running.length === 1) return;
  for (const requirement of contract.assumedConditions)
    if (!operandsOf(requirement).some(mentionsResult)) assumeRequirement(cx, requirement, scope);
}

export function assumeOfResult(cx: Evaluator, { contract }: FunctionIR, scope: Scope): void {
  for (const assumed of contract.assumedErrors) if (mentionsResult(assumed.target)) assumeError(cx, assumed, scope);
  for (const requirement of contract.assumedConditions)
    if (operandsOf(requirement).some(mentionsResult)) assumeRequirement(cx, requirement, scope);
}

export function callDeclared(cx: Evaluator, call: Call): Value {
  const { closure, scope, receiver, args, span, outerCalls, isMet } = call;
  const { claims, assumedErrors, assumedConditions } = closure.fn.contract;
  const hasContract = claims.length + assumedErrors.length + assumedConditions.length > 0;
  const applies = hasContract && isMet && carriesOnlyDeclaredErrors(cx, call);
  // The bounds speak of the arguments as they are passed.
  const bounds = applies ? claims.map((claim) => claimedBound(cx, claim.bound, scope)) : [];
  const outer = cx.with({ calls: outerCalls });
  const result = callUnknown(outer, closure, receiver.kind === "opaque" ? [] : [receiver], args, span);
  if (hasContract && isMet && !applies) {
    const message = `The contract of \`${closure.fn.name}\` is for exact arguments, and one here carries an error. Say how much it accepts with an \`@rp\` or \`@ap\` on that parameter.`;
    return opaque([causeAt(outer, "unsupported", span, message)]);
  }
  if (!applies) return result;
  cx.state.write(scope.frame.result, result);
  claims.forEach((claim, at) => {
    const { polynomial, size } = bounds[at];
    const error = polynomial && errorConstraint(claim, asBound(polynomial, "declared contract", ASSUME));
    if (error) constrainOutside(cx, claim.target, scope, { ...error, size });
  });
  assumeOfResult(cx, closure.fn, scope);
  scope.frame.result.dead = true;
  return cx.state.read(scope.frame.result)!;
}
