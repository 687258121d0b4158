// Calls of code that the analysis cannot see.
import { encloses, type Span } from "../../text/span";
import { unknown } from "../domain/condition";
import { failIf } from "../flow/branch";
import { type Machine } from "../context/context";
import { escape, exposeStoredInInputs } from "../heap/escape";
import { mention } from "../context/print";
import { opaque, type Opaque, type Value } from "../domain/values";
import { type Arguments } from "../control/calls";

const STEPS_AFTER_UNKNOWN_CODE = 2000;

/** Code out of sight runs, with `reached` in its hands. Gives `result`. */
export function runUnknownCode(m: Machine, result: Opaque, reached: readonly Value[]): Opaque {
  for (const value of reached) escape(m, value, result.causes);
  for (const family of m.scratch) if (!family.escaped) escape(m, family.reference(), result.causes);
  exposeStoredInInputs(m, result.causes);
  m.inputs.noteUnknownCode();
  // A callee that has met unknown code will hardly give a bound, so its share of a survey is cut short.
  if (m.deadline < m.workLimit) {
    m.deadline = Math.min(m.deadline, m.steps + STEPS_AFTER_UNKNOWN_CODE);
    m.firstUnknown ??= result.causes;
  }
  // At the top level, it may call back any function that the module exports.
  for (const value of m.fn.parent ? [] : m.moduleClosures) escape(m, value, result.causes);
  if (m.handlers > 0) failIf(m, unknown(result.causes));
  return result;
}

export function callUnknown(m: Machine, callee: Value, reached: readonly Value[], args: Arguments, span: Span): Opaque {
  const name = mention(args.callee, "a function");
  const isParameter = callee.kind === "reference" && callee.family.input !== undefined;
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
      causes: [m.cause("unsupported", span, message)],
    };
  return runUnknownCode(m, result, [callee, ...reached, ...args.values, ...(args.spread ? [args.spread] : [])]);
}

function isReported({ causes }: Opaque, call: Span): boolean {
  return causes.some(({ span }) => !encloses(call, span));
}
