// Noting what is known of the numbers in the source, for hovers.
import type { Binding } from "../../ir/program";
import { join } from "../../rules/lattice";
import type { Span } from "../../text/span";
import { type Observation, valueAt } from "../context/findings";
import { evaluateAtAnyIndex } from "../contracts/operands";
import type { Scope } from "../domain/scope";
import { alternativesOf, inputOf, type Value } from "../domain/values";
import { asNumber, judgementAnywhere } from "../heap/input-numbers";
import { topTerm } from "../transfer/conversions";
import type { Evaluator } from "../transfer/evaluator";

export function observe(
  cx: Evaluator,
  kind: Observation["kind"],
  span: Span,
  value: Value,
  scope: Scope,
  operatorSpan?: Span,
): void {
  if (!cx.options.observe || !cx.mode.recording || !scope.frame.own || (cx.mode.inAnnotation && kind !== "annotation"))
    return;
  const isNumeric = alternativesOf(value).every(
    (each) => each.kind !== "reference" || each.object.input?.children.size === 0,
  );
  const isCall = value.kind === "opaque" && (kind !== "expression" || value.causes[0]?.span === span);
  const term = isCall ? topTerm(cx, value, span) : isNumeric && asNumber(cx, cx.state, value);
  if (term) cx.findings.observe(kind, span, valueAt(cx.state, term), operatorSpan, value);
}

/** Once the run is over: whether it came from unknown code, or has no type and was never used as a number. */
export function mayBeNoNumber({ source }: Observation): boolean {
  const input = source && inputOf(source);
  return source?.kind === "opaque" || (input?.shape.kind === "undeclared" && !input.usedAsNumber);
}

/** The parameters as they were passed, and the inputs that annotations give an error. */
export function observeInputs(cx: Evaluator, passed: readonly (Binding & { value: Value })[], scope: Scope): void {
  for (const { name, span, value } of passed)
    if (!name.startsWith("(")) observe(cx, "parameter", span, everyNumberIn(cx, value), scope);
  for (const { span, target, inheritedFrom } of cx.fn.contract.inputErrors)
    if (!inheritedFrom)
      observe(cx, "annotation", span, everyNumberIn(cx, evaluateAtAnyIndex(cx, target, scope)), scope);
}

/** For an input that is an array or object with numbers in it, one number that stands for them all. */
function everyNumberIn(cx: Evaluator, value: Value): Value {
  const input = inputOf(value);
  const used = input?.descendants().filter((each) => each !== input && !each.isLength && each.usedAsNumber) ?? [];
  const judgements = used.flatMap((each) => judgementAnywhere(cx, each) ?? []);
  return judgements.length > 0 ? cx.terms.leaf(judgements.reduce(join)) : value;
}
