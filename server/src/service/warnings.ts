// The draft of a warning, with its example.
import type { FunctionIR } from "../ir/program";
import { type Cause, isHazard } from "../rules/causes";
import { BUILT_IN_FILE, encloses, sameSpan, type Span } from "../text/span";
import type { Found } from "../witness/base/witness";
import { ENDLESS, explainCulprit, GOES_WRONG_HERE } from "./advice/culprit-text";
import type { Draft } from "./advice/draft";
import type { Examples } from "./examples";
import { joinSentences } from "./sentences";
import { shownAt } from "./value-info";

export function warningOf(cause: Cause, fn: FunctionIR, examples: Examples): Draft {
  const { code, isWhole } = cause;
  const [span, origin] = [shownAt(cause, fn), visible(cause)];
  const [found, endless] = [examples.of(cause), examples.endlessRun(cause)];
  // A divisor may be zero only because of what happened before, and then a test for zero would hide that.
  const culprit = isHazard(code) && found?.culprit?.kind !== "undefined" ? found?.culprit : undefined;
  const explained = culprit && explainCulprit(culprit, fn);
  const isEarlier = culprit !== undefined && !sameSpan(culprit.span, cause.span);
  const isByRounding = isEarlier || culprit?.kind === "strayed";
  const message = joinSentences([
    !sameSpan(span, origin) && cause.calls.length > 0 && calleeLead(cause, fn),
    findingOf(cause, examples),
    // A call that never ends is no witness for a tool to replay, so only the message has it.
    endless && `For example, ${endless.sentence}`,
    found && `${endless ? "Rounding can also change the result:" : "For example,"} ${found.sentence}`,
    isEarlier && explained!.what,
  ]);
  const related = [
    ...(sameSpan(span, origin) ? [] : [{ span: origin, message: "It happens here." }]),
    ...(isEarlier ? [{ span: culprit.span, message: GOES_WRONG_HERE }] : []),
  ];
  return {
    diagnostic: { code, span, message, related, ...(found && { witness: found.witness }) },
    origin,
    advice: endless ? ENDLESS.advice : isByRounding ? explained!.advice : cause.advice,
    guesses: isByRounding ? [] : cause.guesses,
    rewriteAt: code === "unsupported" ? [] : [(culprit ?? cause).span],
    mayClamp: culprit?.kind === "strayed",
    decimals: found?.decimals,
    isWhole,
  };
}

/** For an overflow or underflow that a proof assumes away, and that everyday numbers bring about. */
export function ordinaryFaultWarning(
  { sentence, witness }: Found,
  fault: NonNullable<Found["fault"]>,
  fn: FunctionIR,
): Draft {
  const [code, size] = fault.code === "overflow" ? (["overflow", "large"] as const) : (["nonzero", "small"] as const);
  const isHere = encloses(fn.span, fault.span);
  const message = `The bound assumes that no number gets too ${size} to store, but ordinary inputs make one so. For example, ${sentence}`;
  const related = isHere ? [] : [{ span: fault.span, message: "It happens here." }];
  return {
    diagnostic: { code, span: isHere ? fault.span : fn.nameSpan, message, related, witness },
    origin: fault.span,
    advice: "Rearrange the formula, or narrow the inputs with `@pre`.",
  };
}

export function findingOf(cause: Cause, examples: Examples): string {
  return examples.endlessRun(cause) ? ENDLESS.message : cause.message;
}

/** The innermost place that is in the user's own code. */
export function visible({ span, calls }: Cause): Span {
  return [...calls, span].findLast(({ file }) => file !== BUILT_IN_FILE) ?? span;
}

function calleeLead({ callee }: Cause, fn: FunctionIR): string {
  return callee && callee !== fn.name ? `In \`${callee}\`, which this uses:` : "In the code that this uses:";
}
