// What is taken on trust: `@assume`, and the contract of a function with no body.
import type { ErrorAnnotation, Requirement } from "../../ir/contract";
import type { Expression } from "../../ir/expression";
import type { FunctionIR } from "../../ir/program";
import { ASSUME, type Assumptions } from "../../rules/assumptions";
import { better } from "../../rules/bound";
import { MIRRORED, type Relation } from "../../rules/comparison";
import type { Judgement } from "../../rules/judgement";
import { range, tightened } from "../../rules/range";
import { isLost, NO_CAUSES, settle } from "../../rules/settle";
import { type Call } from "../control/calls";
import { callUnknown } from "../transfer/unknown-code";
import { DEAD, type Machine } from "../context/context";
import { asNumber, type Constraint, refresh } from "../heap/input-numbers";
import { Input } from "../heap/inputs";
import { relate } from "../numbers/narrow";
import type { Scope } from "../domain/scope";
import type { Term } from "../domain/term";
import { opaque, type Value } from "../domain/values";
import { asBound, claimedBound } from "./bounds";
import { carriesOnlyDeclaredErrors } from "./callers";
import {
  evaluateOperand,
  mentionsResult,
  operandsOf,
  patternOf,
  placeOf,
  rootOf,
  valuesRelatedTo,
  withAdmittedEnds,
  withFreeIndices,
} from "./operands";

const WHOLE = range(-Infinity, Infinity, 0, 1);

/** Narrows the state by a requirement whose operands are single numbers; any other is passed over. */
export function assumeOfNumbers(m: Machine, requirement: Requirement, scope: Scope, rests: Assumptions): void {
  const [left, right] = operandsOf(requirement).map((operand) =>
    asNumber(m, m.state, evaluateOperand(m, operand, scope)),
  );
  if (!left) return;
  if (requirement.kind === "integer") {
    const own = m.state.judge(left);
    m.state.record(left, {
      ...own,
      computed: tightened(own.computed, WHOLE),
      exact: tightened(own.exact, WHOLE),
      rests: own.rests | rests,
    });
    return;
  }
  if (!right) return;
  // A comparison that is true has no NaN in it, unless it says "differs".
  for (const side of rests & ASSUME && requirement.comparator !== "!=" ? [left, right] : []) {
    const own = m.state.judge(side);
    if (own.nan) m.state.record(side, { ...own, nan: false, rests: own.rests | ASSUME });
  }
  if (m.state.judge(left).nan || m.state.judge(right).nan) return;
  const comparisons = withAdmittedEnds(m, left, requirement.comparator, right);
  const after = m.attempt(m.state, () => {
    for (const [a, relation, b] of comparisons) relate(m, a, relation, b, rests);
  });
  if (!after && rests & ASSUME) m.assumedAway++;
  if (!after) throw DEAD;
  // What follows from a fact about integers does not say so itself, and may outlast this branch.
  after.rests |= after.guardRests & rests;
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
function constrainOutside(m: Machine, path: Expression, scope: Scope, parts: Omit<Constraint, "indices">): boolean {
  const root = rootOf(path);
  const cell =
    root.kind === "result" ? scope.frame.result : root.kind === "variable" ? scope.find(root.binding) : undefined;
  const value = cell && m.state.read(cell);
  const earlier =
    value?.kind === "reference" && !value.family.input?.parent && !value.family.escaped
      ? value.family.input
      : undefined;
  const causes = value?.kind === "opaque" ? value.causes : earlier?.outside;
  if (
    !cell ||
    !causes ||
    [...(earlier?.descendants() ?? [])].some(({ family }) =>
      [...family.stores.values()].some((store) => store.cells.size > 0),
    )
  )
    return false;
  const input = new Input(
    { kind: "undeclared" },
    root.kind === "variable" ? root.binding.name : "return",
    undefined,
    causes,
    m.terms.nextId(),
  );
  m.state.write(cell, (earlier ? copyInput(earlier, input) : input).family.reference());
  const place = m.aside(() => placeOf(m, evaluateOperand(m, path, withFreeIndices(m, scope, [path]))));
  if (!place?.input.outside) return true;
  place.input.constraints.push({ ...parts, indices: patternOf(m, place) });
  for (const each of input.descendants())
    for (const { leaf, indices } of each.leaves.values()) refresh(m, leaf, each, indices);
  return true;
}

export function assumeRequirement(m: Machine, requirement: Requirement, scope: Scope): void {
  if (requirement.kind === "integer") {
    if (constrainOutside(m, requirement.operand, scope, { computed: WHOLE, exact: WHOLE })) return;
  } else {
    const against = (path: Expression, relation: Relation, other: Expression): void => {
      const ranges = m.aside(() => {
        const limit = asNumber(m, m.state, evaluateOperand(m, other, withFreeIndices(m, scope, [other])));
        return limit && valuesRelatedTo(m, relation, limit);
      });
      constrainOutside(m, path, scope, ranges ?? {});
    };
    against(requirement.left, requirement.comparator, requirement.right);
    against(requirement.right, MIRRORED[requirement.comparator], requirement.left);
  }
  if (requirement.indices.length === 0) assumeOfNumbers(m, requirement, scope, ASSUME);
}

export function assumeError(m: Machine, { target, measure, bound }: ErrorAnnotation, scope: Scope): void {
  const { polynomial, obstacle } = claimedBound(m, bound, scope);
  if (obstacle && m.recording && scope.frame.own)
    m.notes.complain({ code: "annotation", span: bound.span, calls: [], message: obstacle });
  if (!polynomial) return;
  const assumed = asBound(polynomial, "assumed", ASSUME);
  if (constrainOutside(m, target, scope, { [measure]: assumed })) return;
  const number = asNumber(m, m.state, evaluateOperand(m, target, scope));
  if (!number) return;
  const own = finite(m.state.judge(number));
  if (own !== m.state.judge(number) || better(own[measure], assumed) !== own[measure]) {
    replace(
      m,
      target,
      scope,
      number,
      settle({ ...own, [measure]: better(assumed, own[measure]), causes: NO_CAUSES }, m.state.together),
    );
  }
}

/** A number that has an error bound is finite. */
function finite(a: Judgement): Judgement {
  const computed = tightened(a.computed, range(-Number.MAX_VALUE, Number.MAX_VALUE));
  return isLost(a) ? { ...a, nan: false, computed, rests: a.rests | ASSUME, unbounded: true } : a;
}

/** A variable gets a term of its own, so that refinement does not look behind the assumption. */
function replace(m: Machine, target: Expression, scope: Scope, number: Term, judgement: Judgement): void {
  const cell =
    target.kind === "result" ? scope.frame.result : target.kind === "variable" ? scope.find(target.binding) : undefined;
  if (cell && m.state.read(cell)?.kind !== "reference") m.state.write(cell, m.terms.leaf(judgement, number.span));
  else if (number.kind !== "literal") m.state.record(number, judgement);
}

export function assumeOnEntry(m: Machine, { contract }: FunctionIR, scope: Scope): void {
  // Those of the function under analysis describe its inputs.
  if (m.active.length === 1) return;
  for (const requirement of contract.assumedConditions)
    if (!operandsOf(requirement).some(mentionsResult)) assumeRequirement(m, requirement, scope);
}

export function assumeOfResult(m: Machine, { contract }: FunctionIR, scope: Scope): void {
  for (const assumed of contract.assumedErrors) if (mentionsResult(assumed.target)) assumeError(m, assumed, scope);
  for (const requirement of contract.assumedConditions)
    if (operandsOf(requirement).some(mentionsResult)) assumeRequirement(m, requirement, scope);
}

export function callDeclared(m: Machine, call: Call): Value {
  const { closure, scope, receiver, args, span, outerCalls, isMet } = call;
  const { claims, assumedErrors, assumedConditions } = closure.fn.contract;
  const hasContract = claims.length + assumedErrors.length + assumedConditions.length > 0;
  const applies = hasContract && isMet && carriesOnlyDeclaredErrors(m, call);
  // The bounds speak of the arguments as they are passed.
  const bounds = applies ? claims.map((claim) => claimedBound(m, claim.bound, scope).polynomial) : [];
  const result = m.with({ calls: outerCalls }, () =>
    callUnknown(m, closure, receiver.kind === "opaque" ? [] : [receiver], args, span),
  );
  if (hasContract && isMet && !applies) {
    const message = `The contract of \`${closure.fn.name}\` is for exact arguments, and one here carries an error. Say how much it accepts with an \`@rp\` or \`@ap\` on that parameter.`;
    return opaque([{ ...m.cause("unsupported", span, message), calls: outerCalls }]);
  }
  if (!applies) return result;
  m.state.write(scope.frame.result, result);
  claims.forEach(
    ({ target, measure }, at) =>
      bounds[at] && constrainOutside(m, target, scope, { [measure]: asBound(bounds[at], "declared contract", ASSUME) }),
  );
  assumeOfResult(m, closure.fn, scope);
  scope.frame.result.dead = true;
  return m.state.read(scope.frame.result)!;
}
