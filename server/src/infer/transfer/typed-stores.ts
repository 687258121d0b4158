// What a store into a typed array does to a number.
import { TYPED_ARRAYS, type TypedArrayKind } from "../../ir/typed-arrays";
import { dependingOn } from "../../rules/assumptions";
import { joinCauses } from "../../rules/causes";
import { exactNumber, isExact, isInteger } from "../../rules/judgement";
import { operation } from "../../rules/operations/table";
import { range } from "../../rules/range";
import { uncoupled } from "../../rules/reduce";
import type { Span } from "../../text/span";
import { causeAt, unsupported } from "../context/context";
import { unknown } from "../domain/condition";
import type { SummaryObject } from "../domain/objects";
import type { Term } from "../domain/term";
import type { Value } from "../domain/values";
import { branch } from "../flow/branch";
import type { HeapContext } from "../heap/heap";
import { operate } from "../numbers/operate";
import { toNumber } from "./conversions";
import { runConversions } from "./implicit-calls";

/** What a store into such an array leaves there. */
export function asStored(cx: HeapContext, { typed, perhapsTyped }: SummaryObject, value: Value, span: Span): Value {
  const convert = (name: string): Value => {
    const kind = TYPED_ARRAYS.get(name);
    if (kind) return converted(cx, kind, toNumber(cx, value, span), span);
    runConversions(cx, [value], span);
    return { kind: "text", causes: unsupported(cx, span, `\`${name}\``).causes };
  };
  if (typed) return convert(typed);
  const among = ([first, ...rest]: readonly string[]): Value =>
    first === undefined ? value : branch(cx, unknown(), (holds) => (holds ? convert(first) : among(rest)));
  return among(perhapsTyped);
}

function converted(cx: HeapContext, { rounds, integers, clamps }: TypedArrayKind, number: Term, span: Span): Term {
  if (rounds) return operate(cx, operation(rounds), [number], { span });
  if (!integers) return number;
  const whole =
    isInteger(cx.state.judge(number)) || clamps ? number : operate(cx, operation("trunc"), [number], { span });
  const known = cx.state.judge(whole);
  const fits = [known.computed, known.exact].every(({ lo, hi }) => lo >= integers.lo && hi <= integers.hi);
  if (fits && isInteger(known)) return whole;
  const anyValue = dependingOn(exactNumber(range(integers.lo, integers.hi, 0, 1)), known);
  if (isExact(known)) return cx.terms.leaf({ ...anyValue, rp: known.ap, ap: known.ap }, span);
  const message = "This array holds integers, and the rounding error in the value may change which one is stored.";
  return cx.terms.leaf(uncoupled(anyValue, joinCauses(known.causes, [causeAt(cx, "unstable", span, message)])), span);
}
