// Calls of code that the analysis cannot see.
import { encloses, type Span } from "../../text/span";
import { causeAt } from "../context/context";
import { mention } from "../context/print";
import { unknown } from "../domain/condition";
import { type Opaque, opaque, type Value } from "../domain/values";
import { failIf } from "../flow/branch";
import { escape, exposeStoredInInputs } from "../heap/escape";
import type { Arguments, Evaluator } from "./evaluator";

/** Code out of sight runs, with `reached` in its hands. Gives `result`. */
export function runUnknownCode(cx: Evaluator, result: Opaque, reached: readonly Value[]): Opaque {
  for (const value of reached) escape(cx, value, result.causes);
  for (const object of cx.heap.scratch) if (!object.escaped) escape(cx, object.reference(), result.causes);
  exposeStoredInInputs(cx, result.causes);
  cx.heap.noteUnknownCode();
  cx.budget.noteUnknownCode(result.causes);
  // At the top level, it may call back any function that the module exports.
  for (const value of cx.fn.parent ? [] : cx.heap.moduleClosures) escape(cx, value, result.causes);
  if (cx.mode.inTry) failIf(cx, unknown(result.causes));
  return result;
}

export function callUnknown(
  cx: Evaluator,
  callee: Value,
  reached: readonly Value[],
  args: Arguments,
  span: Span,
): Opaque {
  const name = mention(args.callee, "a function");
  const isParameter = callee.kind === "reference" && callee.object.input !== undefined;
  const what = isParameter
    ? `a call of ${name}, a function that is passed in`
    : `a call of ${name}, which Olver cannot follow`;
  const message = `This value depends on ${what}. If you know how accurate it is, say so with \`@assume\`.`;
  const isChained = args.callee?.kind === "member" && args.callee.object.kind === "call";
  // A method of something that is unknown already is no new cause.
  const [earlier] = reached.flatMap((value) =>
    value.kind === "opaque" && (isChained || isReported(value, span)) ? [value] : [],
  );
  const result: Opaque = earlier ??
    (callee.kind === "opaque" && callee.isVariable ? opaque(callee.causes) : undefined) ?? {
      kind: "opaque",
      causes: [causeAt(cx, "unsupported", span, message)],
    };
  return runUnknownCode(cx, result, [callee, ...reached, ...args.values, ...(args.spread ? [args.spread] : [])]);
}

function isReported({ causes }: Opaque, call: Span): boolean {
  return causes.some(({ span }) => !encloses(call, span));
}
