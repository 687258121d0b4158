// Noting what is known of the numbers in the source, for hovers.
import type { Span } from "../../text/span";
import { type Observation, valueAt } from "../context/findings";
import type { Scope } from "../domain/scope";
import { alternativesOf, type Value } from "../domain/values";
import { asNumber } from "../heap/input-numbers";
import { topTerm } from "../transfer/conversions";
import type { Interpreter } from "./interpreter";

export function observe(
  cx: Interpreter,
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
  if (term) cx.findings.observe(kind, span, valueAt(cx.state, term), operatorSpan);
}
