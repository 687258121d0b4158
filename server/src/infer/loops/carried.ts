// A loop-carried variable: a cell that changes from pass to pass, and what holds of it at the head of every pass.
import { FORMATS } from "../../numeric/format";
import { addUp } from "../../numeric/outward";
import { assumptionsOf, dependingOn } from "../../rules/assumptions";
import {
  exactNumber,
  formOf,
  isExact,
  isInteger,
  type Judgement,
  largestMagnitude,
  mayNotBeFinite,
} from "../../rules/judgement";
import { join, sizeOf } from "../../rules/lattice";
import { areEqual, enclose, minus, plus, type Polynomial, times, timesNumber, variable } from "../../rules/polynomial";
import { bothRuns } from "../../rules/propagation";
import { rangesUnder } from "../../rules/prover";
import { range } from "../../rules/range";
import { proves } from "../context/context";
import type { Cell } from "../domain/scope";
import type { State } from "../domain/state";
import { covers, widened, withoutErrorBounds } from "../domain/widening";
import type { HeapContext } from "../heap/heap";
import { type JoinedValue, joinOthers } from "../heap/joined";
import type { Count } from "./count";

export class CarriedVariable {
  value: JoinedValue;
  /** Its range was given up on, so a bound on its size may tighten it. */
  wasWidened = false;
  /** It moves by this much in every pass. */
  step: Polynomial | undefined;
  /** An exact integer that moves by at most this much in a pass, and in these directions. */
  private tally: { readonly most: number; readonly rises: boolean; readonly falls: boolean } | undefined;
  /** Its range has grown once, so the next growth widens it. */
  hasGrown = false;
  private mayBeTally = true;

  constructor(
    private readonly cx: HeapContext,
    private readonly count: Count,
    readonly cell: Cell,
    readonly entry: JoinedValue,
    /** It stands for all that earlier passes wrote, so it never loses what it holds. */
    readonly isSegment = false,
  ) {
    this.value = { ...entry, number: entry.number && withoutErrorBounds(entry.number) };
  }

  /** Its range and errors follow from the count. */
  get isCounted(): boolean {
    return this.step !== undefined || this.tally !== undefined;
  }

  /** It is finite, and may differ between the runs. */
  get hasError(): boolean {
    const { number } = this;
    return !!number && !mayNotBeFinite(number) && !isExact(number);
  }

  /** Its range says nothing: it was widened here, or by an outer loop that is looking for a size itself. */
  get needsSize(): boolean {
    const { number } = this;
    const isAtLimit = !!number && !number.unbounded && largestMagnitude(number) >= FORMATS[this.cx.model.format].max;
    return !this.isCounted && (this.wasWidened || isAtLimit);
  }

  /** What is taken to hold at the head. */
  get atHead(): JoinedValue {
    const { value, step, tally } = this;
    const [first, own] = [this.entry.number, value.number];
    if (!first || !own || !this.isCounted) return value;
    const passes = variable(this.count.quantity);
    const evidence = assumptionsOf(own, own.ap, this.count.isFinal && this.count);
    const ranges = rangesUnder(this.count.entry.facts);
    if (step) {
      const form = plus(formOf(first)!, times(step, passes));
      const { lo, hi } = enclose(form, ranges);
      return { ...value, number: dependingOn({ ...exactNumber(range(lo, hi, 0, 1)), form }, evidence) };
    }
    const size = plus(sizeOf(first)!, timesNumber(passes, tally!.most));
    const most = enclose(size).hi;
    const values = range(tally!.falls ? -most : first.computed.lo, tally!.rises ? most : first.computed.hi, 0, 1);
    return { ...value, number: dependingOn({ ...exactNumber(values), size }, evidence) };
  }

  /** Whether a pass that leaves `back` bears out the guess that it follows from the count. */
  followsCount(back: JoinedValue | undefined, state: State): boolean {
    if (!this.isCounted) return true;
    return !!back?.number && back.others.length === 0 && !back.causes && this.staysCounted(back.number, state);
  }

  uncount(): void {
    this.step = this.tally = undefined;
  }

  /** Takes in its value at the end of a pass. Gives whether that weakened what is taken to hold. */
  absorb(back: JoinedValue, state: State): boolean {
    const before = this.value;
    const others = joinOthers(this.cx, state, before.others, back.others);
    const wasCounted = this.isCounted;
    const number = back.number ? this.absorbNumber(back.number) : before.number;
    this.value = { number, others, causes: before.causes ?? back.causes, assumptions: assumptionsOf(before, back) };
    const isSame =
      number === before.number && others === before.others && this.value.assumptions === before.assumptions;
    return !isSame || this.value.causes !== before.causes || wasCounted !== this.isCounted;
  }

  private absorbNumber(back: Judgement): Judgement {
    const own = this.value.number;
    if (!own) return withoutErrorBounds(back);
    if (this.isCounted) return dependingOn(own, back, back.ap);
    if (covers(own, back)) return own;
    const isWhole = [own, back].every((each) => isExact(each) && isInteger(each));
    const isTally = isWhole && this.mayBeTally && this.guessTally(own, back);
    this.mayBeTally = false;
    if (isTally) return { ...own };
    const both = withoutErrorBounds(join(own, withoutErrorBounds(back)));
    if (!this.hasGrown) {
      this.hasGrown = true;
      return both;
    }
    const wide = widened(own, both, FORMATS[isExact(both) ? "binary64" : this.cx.model.format].max);
    this.wasWidened ||= largestMagnitude(wide) > largestMagnitude(both);
    return wide;
  }

  /** Guesses that it is a tally, as in `if (…) hits++`. Later passes check that. */
  private guessTally(head: Judgement, back: Judgement): boolean {
    const first = this.entry.number;
    if (!first || this.isSegment || this.value.others.length > 0 || !isExact(first) || !sizeOf(first)) return false;
    const [rise, fall] = [back.computed.hi - head.computed.hi, head.computed.lo - back.computed.lo];
    const most = back.size || back.form ? 1 : Math.max(rise, fall, 1);
    if (!(addUp(largestMagnitude(first), most * this.count.quantity.range.hi) < 2 ** 53)) return false;
    const falls = back.computed.lo < Math.max(first.computed.lo, 0) || fall > 0;
    this.tally = { most, rises: back.computed.hi > first.computed.hi, falls };
    return true;
  }

  private staysCounted(back: Judgement, state: State): boolean {
    const head = this.atHead.number!;
    if (!isExact(back) || !isInteger(back)) return false;
    if (!this.tally) {
      const form = formOf(back);
      return form !== undefined && areEqual(form, this.count.shifted(head.form!, 1));
    }
    const { lo, hi } = bothRuns(back);
    if ((!this.tally.falls && lo < head.computed.lo) || (!this.tally.rises && hi > head.computed.hi)) return false;
    const size = sizeOf(back);
    return size !== undefined && proves(this.cx, minus(this.count.shifted(head.size!, 1), size), state);
  }

  /** Replaces what is known of its number. */
  set number(number: Judgement) {
    this.value = { ...this.value, number };
  }

  get number(): Judgement | undefined {
    return this.value.number;
  }

  /** Before the first pass: zero, where it then holds no number. */
  get first(): Judgement {
    return this.entry.number ?? exactNumber(range(0, 0));
  }
}
