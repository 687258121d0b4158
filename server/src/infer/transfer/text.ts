// Numbers as text: `toFixed` and `toPrecision`, and the methods that tidy a string.
import type { Expression } from "../../ir/expression";
import { NUMBER_METHODS, STRING_METHODS } from "../../ir/text-methods";
import { joinCauses } from "../../rules/causes";
import { DIGIT_COUNTS, type DigitsMethod, roundToDigits } from "../../rules/digits";
import { isExact, isInteger, largestMagnitude, mayNotBeFinite, top } from "../../rules/judgement";
import { join } from "../../rules/lattice";
import { bothRuns } from "../../rules/propagation";
import type { Span } from "../../text/span";
import { causeAt, noteDeciding, unsupported } from "../context/context";
import { mention } from "../context/print";
import type { Term } from "../domain/term";
import { alternativesOf, isString, isTerm, isVerbatim, type Text, UNDEFINED, type Value } from "../domain/values";
import { mayThrow, split } from "../flow/branch";
import type { HeapContext } from "../heap/heap";
import { isSafeWhole } from "../numbers/integers";
import { differences, firstDifference, toNumber, written } from "./conversions";
import type { Arguments, Evaluator } from "./evaluator";

/** A call of one of `NUMBER_METHODS` or `STRING_METHODS`, if it is modelled with these arguments. */
export function callTextMethod(
  cx: Evaluator,
  name: string,
  receiver: Value,
  args: Arguments,
  span: Span,
): Value | undefined {
  if (args.spread) return undefined;
  if (STRING_METHODS.has(name)) return tidied(cx, name, receiver, args, span);
  if (!NUMBER_METHODS.has(name)) return undefined;
  const [count = UNDEFINED] = args.values;
  const number = toNumber(cx, receiver, span);
  if (count === UNDEFINED && name !== "toFixed") return written(cx, number, span);
  if (name === "toString") return undefined;
  const subject = args.callee?.kind === "member" ? args.callee.object : undefined;
  return split(cx, count, (each) =>
    each === UNDEFINED && name !== "toFixed"
      ? written(cx, number, span)
      : toDigits(
          cx,
          name as DigitsMethod,
          number,
          each === UNDEFINED ? cx.terms.exactly(0) : toNumber(cx, each, span),
          span,
          subject,
        ),
  );
}

function toDigits(
  cx: HeapContext,
  method: DigitsMethod,
  number: Term,
  count: Term,
  span: Span,
  subject?: Expression,
): Value {
  const [own, digits] = [cx.state.judge(number), cx.state.judge(count)];
  const [{ lo, hi }, allowed] = [bothRuns(digits), DIGIT_COUNTS[method]];
  noteDeciding(cx, [number, count]);
  const asText = (term: Term, causes: Text["causes"]): Text => ({ kind: "text", of: "string", number: term, causes });
  if (!isSafeWhole(digits) || lo < allowed.lo || hi > allowed.hi) {
    mayThrow(cx, span);
    const what = `\`${method}\` with a count of digits that may not be a whole number from ${allowed.lo} to ${allowed.hi}`;
    const { causes } = unsupported(cx, span, what);
    return asText(cx.terms.leaf(top(causes), span), causes);
  }
  cx.state.relyOn(digits, digits.ap);
  if (mayNotBeFinite(own)) return asText(cx.terms.leaf(top(own.causes), span), differences(cx, number, span));
  cx.budget.spend(4 * (hi - lo + 1));
  const all = Array.from({ length: hi - lo + 1 }, (_, at) => roundToDigits(own, method, lo + at, cx.state.together));
  let judgement = all.map((each) => each.judgement).reduce(join);
  const isStable = all.every((each) => each.isStable);
  if (mayNotBeFinite(judgement)) {
    const message = `\`${method}\` may round this up to a number that is too large to store. Narrow the inputs with \`@pre\`.`;
    judgement = top([causeAt(cx, "overflow", span, message)]);
  } else if (!isStable) {
    const message = `${mention(cx, subject, "This number")} carries a rounding error, so near a halfway point \`${method}\` may round it the other way than on paper. The last digit is then off by one.`;
    const cause = causeAt(cx, "unstable", span, message, "Work in exact integers, or allow for that digit with `@ap`.");
    judgement = { ...judgement, causes: joinCauses(judgement.causes, [cause]) };
  }
  const leaf = cx.terms.leaf(judgement, span);
  if (!judgement.nan && all.every((each) => each.spelling)) leaf.spelling = all.at(-1)!.spelling;
  if (cx.mode.recording && !cx.mode.inAnnotation && !isExact(judgement)) cx.findings.usesFloats = true;
  // A negative speck is written `-0.00`, and from 10²¹ on all the digits are.
  const isSameText = isStable && bothRuns(own).lo >= 0 && largestMagnitude(own) < 1e21 && judgement.assumptions === 0;
  return asText(leaf, isSameText ? undefined : differences(cx, number, span));
}

function tidied(
  cx: HeapContext,
  method: string,
  receiver: Value,
  { values, expressions }: Arguments,
  span: Span,
): Value | undefined {
  const isPattern = (at: number): boolean => expressions?.[at]?.kind === "unsupported" && !!expressions[at].isPattern;
  const parts = [receiver, ...values.filter((_, at) => !isPattern(at))];
  const isPosition = (part: Value): boolean => isTerm(part) && isInteger(cx.state.judge(part));
  if (!parts.every((part) => alternativesOf(part).every((each) => isString(each) || isPosition(each))))
    return undefined;
  mayThrow(cx, span);
  const causes = firstDifference(cx, parts, span);
  const isKept = parts.flatMap(alternativesOf).every((part) => isVerbatim(part) || isPosition(part));
  const { input, key: whole } = (receiver.kind === "text" && receiver.source) || {};
  const key = whole !== undefined && values.length === 0 ? `${whole} ${method}` : undefined;
  return { kind: "text", of: "string", causes, source: isKept ? { input, key } : undefined };
}
