// What a store into a typed array does to a number.
import { operation } from "../../rules/operations/table";
import { range } from "../../rules/range";
import { exactNumber, isExact, isInteger, joinCauses, uncoupled } from "../../rules/settle";
import type { Span } from "../../text/span";
import { toNumber } from "./conversions";
import { unknown } from "../domain/condition";
import { branch } from "../flow/branch";
import type { Machine } from "../context/context";
import { operate } from "../numbers/operate";
import type { Term } from "../domain/term";
import { type Value } from "../domain/values";
import { type Family } from "../domain/objects";
import { TYPED_ARRAYS, type TypedArrayKind } from "../domain/typed-arrays";

/** What a store into an array of this family leaves there. */
export function asStored(m: Machine, { typed, perhapsTyped }: Family, value: Value, span: Span): Value {
  const convert = (name: string): Value => {
    const kind = TYPED_ARRAYS.get(name);
    return kind
      ? converted(m, kind, toNumber(m, value, span), span)
      : { kind: "text", causes: m.unsupported(span, `\`${name}\``).causes };
  };
  if (typed) return convert(typed);
  const among = ([first, ...rest]: readonly string[]): Value =>
    first === undefined
      ? value
      : branch(
          m,
          unknown(),
          () => convert(first),
          () => among(rest),
        );
  return among(perhapsTyped);
}

function converted(m: Machine, { rounds, integers, clamps }: TypedArrayKind, number: Term, span: Span): Term {
  if (rounds) return operate(m, operation(rounds), [number], { span });
  if (!integers) return number;
  const whole =
    isInteger(m.state.judge(number)) || clamps ? number : operate(m, operation("trunc"), [number], { span });
  const known = m.state.judge(whole);
  const fits = [known.computed, known.exact].every(({ lo, hi }) => lo >= integers.lo && hi <= integers.hi);
  if (fits && isInteger(known)) return whole;
  const anyValue = { ...exactNumber(range(integers.lo, integers.hi, 0, 1)), rests: known.rests };
  if (isExact(known)) return m.terms.leaf({ ...anyValue, rp: known.ap, ap: known.ap }, span);
  const message = "This array holds integers, and the rounding error in the value may change which one is stored.";
  return m.terms.leaf(uncoupled(anyValue, joinCauses(known.causes, [m.cause("unstable", span, message)])), span);
}
