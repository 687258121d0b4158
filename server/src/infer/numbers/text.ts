// A number that is read from text. It is NaN or infinite in both runs or in neither, and otherwise stands for its shortest
// spelling. A judgement has no bounds while it may be those, so they are put in once tests have ruled them out.
import { type Reader, READERS } from "../../ir/text-methods";
import { DOUBLE } from "../../numeric/format";
import { dependingOn, NO_OVERFLOW } from "../../rules/assumptions";
import { NO_CAUSES } from "../../rules/causes";
import { MIRRORED, OPPOSITE, related } from "../../rules/comparison";
import { asDecimal } from "../../rules/decimals";
import { mayNotBeFinite, top, withinRanges } from "../../rules/judgement";
import { ANY_RANGE, INTEGERS, range } from "../../rules/range";
import { reduce } from "../../rules/reduce";
import { memo } from "../../text/memo";
import type { Span } from "../../text/span";
import { causeAt, type Context } from "../context/context";
import type { Comparison } from "../domain/condition";
import type { State } from "../domain/state";
import type { Leaf, Term } from "../domain/term";
import { isString, type Value } from "../domain/values";

const FINITE = range(-Number.MAX_VALUE, Number.MAX_VALUE);

/** What `Number`, `parseFloat` or `parseInt` makes of a string, if that is modelled. */
export function readNumber(cx: Context, text: Value, reader: Reader, span: Span): Term | undefined {
  if (text.kind === "constant" && typeof text.value === "string") {
    const value = READERS[reader](text.value);
    return Number.isFinite(value) && !Object.is(value, -0) ? cx.terms.literal(String(value), DOUBLE, span) : undefined;
  }
  if (text.kind !== "text" || !isString(text)) return undefined;
  const isWhole = reader.startsWith("parseInt");
  if (text.number) return isWhole ? undefined : text.number;
  if (!text.source || text.causes) return undefined;
  const { input, key } = text.source;
  if (input) input.isReadAsNumber = true;
  const read = () => numberFromText(cx, isWhole, span);
  return input && key !== undefined ? memo(input.numbersRead, `${reader} ${key}`, read) : read();
}

function numberFromText(cx: Context, isWhole: boolean, span: Span): Leaf {
  const message =
    "Text that is no number is read as `NaN`, and some text as `Infinity`. Test the number with `Number.isFinite`, or against both of its limits, before you use it.";
  const unknown = { ...top([causeAt(cx, "unsupported", span, message)]), unbounded: true };
  return Object.assign(cx.terms.leaf(withinRanges(unknown, isWhole ? INTEGERS : ANY_RANGE), span), { spelling: {} });
}

/** Whether it was read from text, and may still be NaN or infinite. */
export function isUnchecked(state: State, term: Term): boolean {
  return term.kind === "leaf" && term.spelling !== undefined && mayNotBeFinite(state.judge(term));
}

/** `isNaN` and `isFinite` are made of these, on which the runs agree. */
export function testOfText(left: Term, comparator: Comparison["comparator"], right: Term): Comparison {
  return { kind: "compare", comparator, left, right, size: 1, unstable: [], assumptions: 0 };
}

/** What a comparison's outcome says of a side that may be NaN. Only `!=` is true of NaN, and the ranges leave it aside. */
export function narrowText(state: State, comparison: Comparison, truth: boolean): void {
  const { left, comparator, right, assumptions } = comparison;
  const isNumber = truth !== (comparator === "!=");
  for (const side of [left, right].filter((each) => isUnchecked(state, each))) {
    const [own, other] = [state.judge(side), state.judge(side === left ? right : left)];
    if (isNumber) {
      // A test for NaN alone leaves Infinity, which is then assumed away like any overflow.
      const number = dependingOn({ ...own, nan: false }, assumptions);
      state.record(
        side,
        left === right && mayNotBeFinite(number)
          ? dependingOn(withinRanges(number, FINITE, ANY_RANGE), NO_OVERFLOW)
          : number,
      );
    } else if (!other.nan) {
      const relation = truth ? comparator : OPPOSITE[comparator];
      const how = side === left ? relation : MIRRORED[relation];
      const [computed = ANY_RANGE, exact = ANY_RANGE] = (["computed", "exact"] as const).map((run) =>
        related(own[run], how, other[run], run === "computed"),
      );
      state.record(side, dependingOn(withinRanges(own, computed, exact), assumptions, other));
    }
  }
}

/** Gives its errors to a number that was unchecked, if it is now known to be finite. */
export function noteChecked(state: State, term: Term): void {
  const own = state.judge(term);
  if (!mayNotBeFinite(own)) state.record(term, reduce({ ...asDecimal(own, {}), causes: NO_CAUSES }, state.together));
}
