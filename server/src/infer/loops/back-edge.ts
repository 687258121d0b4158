// What one pass of a loop leaves for the next, in terms that mean the same in every pass.
import { byPowers, constant, minus, negated, type Polynomial, substitute } from "../../rules/polynomial";
import { proves, unsupported } from "../context/context";
import type { Index } from "../domain/indices";
import { ELEMENTS, Family, type Store } from "../domain/objects";
import type { Cell } from "../domain/scope";
import type { State } from "../domain/state";
import { HOLE, type Reference, type Value } from "../domain/values";
import { escape } from "../heap/escape";
import { unknownIndex } from "../heap/indices";
import { asNumber } from "../heap/input-numbers";
import { joinOutlines, NOTHING, type Outline, outlineOf } from "../heap/joined";
import { lookUp, writtenCells } from "../heap/store";
import type { Evaluator } from "../transfer/evaluator";
import type { Count } from "./count";

type Limits = Pick<Index, "least" | "most">;

/** The elements of one store that earlier passes have written at indices that change from pass to pass. */
export class Sweep {
  readonly cell: Cell;
  /** Where one pass writes, for each index of the store. */
  private writes: Limits[] | undefined;
  private revisions = 0;

  constructor(
    private readonly cx: Evaluator,
    private readonly count: Count,
    private readonly entry: State,
    store: Store,
    dimensions: number,
  ) {
    this.cell = store.cell(Array.from({ length: dimensions }, () => unknownIndex(cx, true)));
  }

  /** Gives whether that widened the limits. */
  include(indices: readonly Limits[], state: State): boolean {
    const { cx, count } = this;
    const upper = (own: Polynomial | undefined, limit: Polynomial | undefined): Polynomial | undefined => {
      const steady = limit && count.steady(limit, state.facts);
      if (!this.writes || !steady) return steady;
      if (!own || proves(cx, minus(own, steady), state)) return own;
      return this.revisions++ < 16 && proves(cx, minus(steady, own), state) ? steady : undefined;
    };
    let isWider = !this.writes;
    this.writes = indices.map(({ least, most }, at) => {
      const before = this.writes?.[at];
      // The lower limit is kept negated, so that both are upper limits.
      const after = { least: upper(before?.least, least && negated(least)), most: upper(before?.most, most) };
      isWider ||= after.least !== before?.least || after.most !== before?.most;
      return after;
    });
    this.cell.indices = this.writes.map(({ least, most }, at) => {
      const lowest = this.overEarlierPasses(least);
      return { ...this.cell.indices[at], least: lowest && negated(lowest), most: this.overEarlierPasses(most) };
    });
    return isWider;
  }

  private overEarlierPasses(limit: Polynomial | undefined): Polynomial | undefined {
    const { cx, count, entry } = this;
    const [, slope, ...higher] = limit ? byPowers(limit, count.quantity) : [];
    if (!limit || !slope) return limit;
    if (higher.length > 0) return undefined;
    if (proves(cx, slope, entry)) return count.shifted(limit, -1);
    return proves(cx, negated(slope), entry) ? substitute(limit, count.quantity, constant(0)) : undefined;
  }
}

/** What lasts from one harvest to the next. */
export class Granary {
  readonly sweeps = new Map<Store, Sweep>();
  /** For each place that makes objects, one family for all that earlier passes made there. */
  readonly summaries: Family[] = [];

  constructor(
    readonly cx: Evaluator,
    readonly count: Count,
    readonly entry: State,
  ) {}
}

export class Harvest {
  readonly outlines = new Map<Cell, Outline>();
  /** Whether it found writes beyond those that the pass allowed for. */
  isWider = false;
  private readonly copied = new Set<Family>();
  private readonly cx: Evaluator;
  private readonly count: Count;

  constructor(
    private readonly granary: Granary,
    private readonly state: State,
  ) {
    ({ cx: this.cx, count: this.count } = granary);
  }

  add(cell: Cell, value: Value): void {
    const { cx, state } = this;
    const { others, ...rest } = outlineOf(cx, state, value);
    const outline = others.reduce<Outline>(
      (all, each) => joinOutlines(cx, state, all, outlineOf(cx, state, this.lasting(each))),
      { ...rest, others: [] },
    );
    this.outlines.set(cell, joinOutlines(cx, state, this.outlines.get(cell) ?? NOTHING, outline));
  }

  addToSweep(store: Store, indices: readonly Limits[], value: Value): void {
    const { sweeps, entry } = this.granary;
    const sweep = sweeps.get(store) ?? new Sweep(this.cx, this.count, entry, store, indices.length);
    sweeps.set(store, sweep);
    this.isWider = sweep.include(indices, this.state) || this.isWider;
    this.add(sweep.cell, value);
  }

  private lasting(value: Value): Value {
    const { cx, count, state } = this;
    if (value.kind === "reference") {
      const { family, indices } = value;
      if (!count.isYoung(family.age))
        return family.reference(indices.map((index) => (count.isYoung(index.age) ? unknownIndex(cx, true) : index)));
      if (!family.input) return this.summarised(value);
      const number =
        family.input.children.size === 0 && family.input.usedAsNumber ? asNumber(cx, state, value) : undefined;
      if (number) return number;
    } else if ((value.kind !== "closure" && value.kind !== "class") || !count.isYoung(value.scope.age)) return value;
    const lost = unsupported(
      cx,
      value.kind === "closure" ? value.fn.span : cx.fn.nameSpan,
      "a function or outside value that one pass of a loop leaves for another",
    );
    escape(cx, value, lost.causes, state);
    return lost;
  }

  private summarised({ family }: Reference): Reference {
    const summary = this.summaryOf(family);
    if (!this.copied.has(family)) {
      this.copied.add(family);
      this.copy(family, summary);
    }
    return summary.reference([unknownIndex(this.cx, true)]);
  }

  private summaryOf(family: Family): Family {
    const { summaries } = this.granary;
    const isAlike = (other: Family): boolean =>
      other.site === family.site &&
      other.kind === family.kind &&
      other.typed === family.typed &&
      other.class?.ir === family.class?.ir &&
      other.perhapsTyped.join() === family.perhapsTyped.join();
    const known = summaries.find(isAlike);
    if (known) return known;
    const { site, typed, perhapsTyped } = family;
    const summary = Object.assign(new Family(family.kind, this.count.mark), {
      site,
      typed,
      perhapsTyped,
      class: family.class,
    });
    summaries.push(summary);
    return summary;
  }

  private copy(family: Family, summary: Family): void {
    const { cx, state } = this;
    const before = [
      summary.escaped,
      summary.renamed,
      summary.frozen,
      summary.rests,
      summary.sparse,
      summary.stores.size,
    ];
    const isFleetingClass = family.class && this.count.isYoung(family.class.scope.age);
    summary.escaped ??=
      family.escaped ??
      (isFleetingClass ? unsupported(cx, family.site!, "a class that is made inside a loop").causes : undefined);
    summary.renamed ??= family.renamed;
    summary.frozen ||= family.frozen;
    summary.rests |= family.rests;
    if (family.sparse) summary.filling = family.filling;
    for (const part of new Set([
      ...family.stores.keys(),
      ...summary.stores.keys(),
      ...(family.kind === "array" ? ([ELEMENTS] as const) : []),
    ])) {
      const [from, to] = [family.store(part), summary.store(part)];
      to.unwritten = HOLE;
      const cells = writtenCells(state, from).map((cell) => state.read(cell)!);
      const isSingle = family.alive !== undefined && part !== ELEMENTS;
      const values = isSingle
        ? [lookUp(cx, state, from, [])]
        : [part === ELEMENTS ? family.filling : from.unwritten, ...cells];
      for (const value of values) this.addToSweep(to, part === ELEMENTS ? [{}, {}] : [{}], value);
    }
    const after = [
      summary.escaped,
      summary.renamed,
      summary.frozen,
      summary.rests,
      summary.sparse,
      summary.stores.size,
    ];
    this.isWider ||= after.some((each, at) => each !== before[at]);
  }
}
