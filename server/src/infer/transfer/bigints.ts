// Bigints. Both runs do their arithmetic exactly, so only the conversions to and from numbers need care.
import { rangeOfBigints } from "../../numeric/bigints";
import { isFiniteRange } from "../../numeric/interval";
import { nextDown, nextUp } from "../../numeric/outward";
import { dependingOn, NO_OVERFLOW } from "../../rules/assumptions";
import { errorsOfNearest } from "../../rules/decimals";
import { exactNumber, mayNotBeFinite, top } from "../../rules/judgement";
import { bothRuns } from "../../rules/propagation";
import { MAY_BE_ZERO, range } from "../../rules/range";
import { reduce } from "../../rules/reduce";
import type { Span } from "../../text/span";
import { causeAt } from "../context/context";
import type { Term } from "../domain/term";
import type { Text, Value } from "../domain/values";
import type { HeapContext } from "../heap/heap";
import { asNumber } from "../heap/input-numbers";
import { differences, firstDifference } from "./conversions";

export function isBigint(value: Value): value is Text {
  return value.kind === "text" && value.of === "bigint";
}

/** `BigInt(value)`. A number that is not whole makes both runs throw. */
export function toBigint(cx: HeapContext, value: Value, span: Span): Text {
  if (isBigint(value)) return value;
  const causes = differences(cx, value, span);
  const known = isTermLike(cx, value) ? cx.state.judge(asNumber(cx, cx.state, value)!) : undefined;
  if (causes || !known || mayNotBeFinite(known)) return { kind: "text", of: "bigint", causes, unbounded: true };
  cx.state.relyOn(known);
  // One run may be here alone, and the other's range then says nothing of it.
  const { lo, hi } = bothRuns(known);
  const values = isFiniteRange({ lo, hi }) ? { lo: BigInt(Math.floor(lo)), hi: BigInt(Math.ceil(hi)) } : undefined;
  return { kind: "text", of: "bigint", values, unbounded: known.unbounded };
}

/** An input of no declared type may be a string or a bigint already, unless it has a range. */
function isTermLike(cx: HeapContext, value: Value): boolean {
  const number = asNumber(cx, cx.state, value);
  return number !== undefined && (number === value || !cx.state.judge(number).unbounded);
}

/** One operand is a bigint, so the operator throws unless all are. */
export function onBigints(cx: HeapContext, operator: string, operands: readonly Value[], span: Span): Text {
  const causes = firstDifference(cx, operands, span);
  const ranges = operands.map((value) => (isBigint(value) ? value.values : undefined));
  const unbounded = operands.some((value) => isBigint(value) && value.unbounded);
  return { kind: "text", of: "bigint", causes, values: rangeOfBigints(operator, ranges), unbounded };
}

/** `Number(value)`: the double nearest to it. */
export function fromBigint(cx: HeapContext, { causes, values, unbounded = false }: Text, span: Span): Term {
  if (causes) return cx.terms.leaf(top(causes), span);
  const [lo, hi] = values ? [Number(values.lo), Number(values.hi)] : [-Infinity, Infinity];
  const largest = Math.max(-lo, hi);
  if (largest < 2 ** 53)
    return lo === hi ? cx.terms.exactly(lo) : cx.terms.leaf(exactNumber(range(lo, hi, MAY_BE_ZERO, 1)), span);
  if (largest === Infinity && (!unbounded || lo === hi)) {
    const message =
      "Olver knows no limit on this bigint that keeps it from becoming Infinity as a number. Say how large it gets with `@assume` on the number.";
    return cx.terms.leaf(top([causeAt(cx, "unsupported", span, message)]), span);
  }
  const computed = range(Math.max(lo, -Number.MAX_VALUE), Math.min(hi, Number.MAX_VALUE), MAY_BE_ZERO, 1);
  const exact = range(lo === 0 ? 0 : nextDown(lo), hi === 0 ? 0 : nextUp(hi), MAY_BE_ZERO, 1);
  const judgement = { ...exactNumber(computed), exact, ...errorsOfNearest(computed, 0), unbounded };
  const leaf = cx.terms.leaf(reduce(dependingOn(judgement, largest === Infinity && NO_OVERFLOW), true), span);
  return Object.assign(leaf, { spelling: { places: 0 } });
}
