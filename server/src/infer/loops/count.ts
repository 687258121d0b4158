// How many passes a loop has made, as a symbol, and what limits it.
import { interval } from "../../numeric/interval";
import { type Assumptions, NO_OVERFLOW } from "../../rules/assumptions";
import { atLargest, isGrowth, positivePart, retired, typicalValue, upperCoefficients } from "../../rules/growth";
import * as poly from "../../rules/polynomial";
import { LONGEST_ANYTHING, type Polynomial, type Quantity } from "../../rules/polynomial";
import { limitFrom, rangesUnder, recentFacts, upperLimitOf } from "../../rules/prover";
import { proves } from "../context/context";
import type { Index } from "../domain/indices";
import type { State } from "../domain/state";
import { MAX_GUESSES } from "../domain/tuning";
import type { HeapContext } from "../heap/heap";
import { unknownIndex } from "../heap/indices";
import { formGap } from "../numbers/compare";

export class Count {
  /** Whatever has a lower id is loop-invariant. */
  readonly mark: number;
  readonly quantity: Quantity;
  /** Set once the search for its limit is over. */
  isFinal = false;
  /** At least zero at the end of every pass that goes on to another. */
  private limiting: Polynomial | undefined;
  private holdsOnEntry = false;
  private guesses = 0;

  constructor(
    private readonly cx: HeapContext,
    /** The head of the first pass that is counted. */
    readonly entry: State,
  ) {
    this.mark = cx.terms.nextId();
    this.quantity = cx.terms.quantity("count", "passes", interval(0, LONGEST_ANYTHING));
  }

  isIterationLocal(age: number): boolean {
    return this.cx.heap.isMadeAfter(age, this.mark);
  }

  /** These indices, with each that belongs to one pass replaced by one that stands for all. */
  ofAnyPass(indices: readonly Index[]): Index[] {
    return indices.map((index) => (this.isIterationLocal(index.age) ? unknownIndex(this.cx, true) : index));
  }

  /** `a`, one pass later or earlier. */
  shifted(a: Polynomial, by: 1 | -1): Polynomial {
    return poly.substitute(a, this.quantity, poly.plusNumber(poly.variable(this.quantity), by));
  }

  /** At least `a`, in terms that mean the same in every pass; `kept` quantities stay too. */
  invariantBound(a: Polynomial, facts: State["facts"], kept?: (quantity: Quantity) => boolean): Polynomial | undefined {
    const isLocal = (each: Quantity): boolean =>
      each !== this.quantity && this.isIterationLocal(each.id) && !kept?.(each);
    for (let local; (local = poly.quantitiesOf(a).findLast(isLocal));) {
      const { range } = local;
      if (!isGrowth(a) || (range.hi === Infinity && !local.atMost)) return undefined;
      a = atLargest(a, local, local.atMost ?? upperLimitOf(local, facts) ?? poly.constant(range.hi));
    }
    return a;
  }

  /** At least the count, in quantities from before the loop; nothing where nothing limits it. */
  get most(): Polynomial | undefined {
    const { limit } = this;
    if (!limit || (this.assumptions !== 0 && poly.degree(limit) === 0)) return undefined;
    const most = poly.plusNumber(limit, 1);
    if (!isGrowth(most)) return poly.constant(this.quantity.range.hi);
    return this.holdsOnEntry ? upperCoefficients(most) : positivePart(most);
  }

  /** Whether the program limits the count, and not merely the size of any memory. */
  get isLimited(): boolean {
    const { most } = this;
    return (
      most !== undefined && this.assumptions === 0 && poly.quantitiesOf(retired(most)).every((each) => each.limited)
    );
  }

  /** Without a limit, no loop is taken to make more passes than a counter can count. */
  get assumptions(): Assumptions {
    return this.largest() < 2 ** 53 ? 0 : NO_OVERFLOW;
  }

  private get limit(): Polynomial | undefined {
    return this.limiting && limitFrom(this.limiting, this.quantity)?.limit;
  }

  private largest(): number {
    const { limit } = this;
    return limit
      ? Math.max(0, Math.floor(poly.enclose(poly.plusNumber(limit, 1), rangesUnder(this.entry.facts)).hi))
      : Infinity;
  }

  addFactTo(head: State): void {
    if (this.limiting && this.holdsOnEntry) head.addFact(this.shifted(this.limiting, -1));
  }

  /** Checks the limit against the end of a pass, or looks for one. Gives whether anything changed. */
  revise(head: State, back: State): boolean {
    const before = this.limiting;
    if (before && proves(this.cx, before, back)) return false;
    this.limiting = this.guesses++ < MAX_GUESSES ? this.guess(head, back, before === undefined) : undefined;
    const first = this.limiting && poly.substitute(this.limiting, this.quantity, poly.constant(-1));
    this.holdsOnEntry = first !== undefined && proves(this.cx, first, this.entry);
    this.quantity.range = interval(0, this.assumptions === 0 ? this.largest() : LONGEST_ANYTHING);
    return this.limiting !== before;
  }

  private guess(head: State, back: State, isFirst: boolean): Polynomial | undefined {
    // A loop that runs while two integers differ is guessed to keep them in their first order.
    const gaps = back.knownConditions(isFirst && this.guesses === 1 ? 6 : 0).flatMap((condition) => {
      const isUnequal = condition.kind === "compare" && condition.comparator === "!=";
      const gap = isUnequal ? formGap(back.judge(condition.left), back.judge(condition.right)) : undefined;
      return gap ? [gap, poly.negated(gap)].map((side) => this.shifted(side, 1)) : [];
    });
    const limitsIn = (facts: Polynomial[]): { fact: Polynomial; size: number }[] =>
      facts.flatMap((each) => {
        const fact = this.invariantBound(each, undefined);
        const found = fact && limitFrom(fact, this.quantity);
        return fact && found?.upper
          ? [{ fact, size: isGrowth(found.limit) ? typicalValue(found.limit) : Number.MAX_VALUE }]
          : [];
      });
    const found = limitsIn(recentFacts(back.facts, head.facts));
    return (found.length > 0 ? found : limitsIn(gaps)).sort((a, b) => a.size - b.size)[0]?.fact;
  }

  /** From here on, bounds may have the limit in place of the count. */
  finish(): void {
    this.quantity.atMost = this.most ?? poly.constant(this.quantity.range.hi);
  }
}
