// Calls of code that the analysis cannot see.
import type { Cause } from "../../rules/causes";
import { BUILT_IN_FILE, encloses, type Span } from "../../text/span";
import { causeAt, unsupported } from "../context/context";
import { mention } from "../context/print";
import { unknown } from "../domain/condition";
import { inputOf, type Opaque, opaque, type Value } from "../domain/values";
import { failIf } from "../flow/branch";
import { escape, exposeStoredInInputs } from "../heap/escape";
import type { HeapContext } from "../heap/heap";
import type { Arguments } from "./evaluator";

const HOW_TO_ASSUME =
  "Make its result a parameter. Or, for a number whose accuracy you know, store it in a constant `x` under a line such as `// @assume rp x <= 1e-6`.";

/** Code out of sight runs, with `reached` in its hands. Gives `result`. */
export function runUnknownCode(cx: HeapContext, result: Opaque, reached: readonly Value[]): Opaque {
  for (const value of reached) escape(cx, value, result.causes);
  loseScratch(cx, result.causes);
  exposeStoredInInputs(cx, result.causes);
  cx.heap.noteUnknownCode();
  cx.budget.noteLoss(result.causes);
  // At the top level, it may call back any function that the module exports.
  for (const value of cx.fn.parent ? [] : cx.heap.moduleClosures) escape(cx, value, result.causes);
  if (cx.mode.inTry) failIf(cx, unknown(result.causes));
  return result.isShared ? { ...result, isShared: false } : result;
}

export function loseScratch(cx: HeapContext, causes: readonly Cause[]): void {
  for (const object of cx.heap.scratch) if (!object.escaped) escape(cx, object.reference(), causes);
}

/** For a construct that is not modelled, which is taken for unknown code. `what` is a noun phrase. */
export function giveUp(cx: HeapContext, span: Span, what: string, reached: readonly Value[], why?: string): Opaque {
  return runUnknownCode(cx, unsupported(cx, span, what, why), reached);
}

export function passedIn({ values, spread }: Arguments): readonly Value[] {
  return spread ? [...values, spread] : values;
}

export function callUnknown(
  cx: HeapContext,
  callee: Value,
  reached: readonly Value[],
  args: Arguments,
  span: Span,
): Opaque {
  const name =
    span.file === BUILT_IN_FILE && args.callee?.kind === "global"
      ? `\`${cx.mode.running.at(-1)!.name.replace("BuiltIn", "")}\``
      : mention(cx, args.callee, "a function");
  const isOnlyDeclared = callee.kind === "closure" && !callee.fn.body;
  const why = callee.kind === "opaque" ? callee.importProblem : isOnlyDeclared && "only its declaration was found";
  const unfollowed = `which Olver cannot follow${why ? `: ${why}` : ""}`;
  const what = `a call of ${name}, ${inputOf(callee) ? "a function that is passed in" : unfollowed}`;
  const message = `This value depends on ${what}.`;
  const isChained = args.callee?.kind === "member" && args.callee.object.kind === "call";
  // A method of something that is unknown already is no new cause.
  const earlier = reached
    .filter((value) => value.kind === "opaque")
    .find((each) => isChained || isReported(each, span));
  const own = causeAt(cx, "unsupported", span, message, HOW_TO_ASSUME);
  const causes = callee.kind === "opaque" && callee.isVariable ? callee.causes : [own];
  return runUnknownCode(cx, earlier ?? opaque(causes), [callee, ...reached, ...passedIn(args)]);
}

function isReported({ causes }: Opaque, call: Span): boolean {
  return causes.some(({ span }) => !encloses(call, span));
}
