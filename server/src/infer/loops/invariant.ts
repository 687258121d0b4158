// What holds at the head of every pass of a loop, found by weakening a guess until a pass preserves it.
import { type Assumptions, IN_BOUNDS } from "../../rules/assumptions";
import { minus, quantitiesOf } from "../../rules/polynomial";
import { isWithin } from "../../rules/range";
import { formOf, isExact } from "../../rules/settle";
import { OUT_OF_WORK } from "../context/budget";
import type { Mode } from "../context/mode";
import type { Departures } from "../context/paths";
import { joinPartings, type Parting, sharedPartings, unknown } from "../domain/condition";
import { standsForMany } from "../domain/indices";
import type { Cell } from "../domain/scope";
import type { State } from "../domain/state";
import { isSame, isTerm, UNDEFINED } from "../domain/values";
import { instantiate, NOTHING, type Outline, outlineOf } from "../heap/joined";
import { valueIn } from "../heap/store";
import type { Evaluator } from "../transfer/evaluator";
import { Granary, Harvest } from "./back-edge";
import type { Body } from "./body";
import { Slot } from "./carried";
import { Count } from "./count";

const MOST_ROUNDS = 60;

/** The end of a trial pass. */
export interface Trial {
  readonly head: State;
  readonly back: State;
  readonly harvest: Harvest;
}

/** Where one pass led. */
export interface Pass extends Departures {
  readonly head: State;
  readonly back: State | undefined;
}

/** The tests at which one run may leave the loop while the other goes on. */
export function partingsOfPass(head: State, back: State): readonly Parting[] {
  return sharedPartings(back.pathFrom(head).partings, back.partings);
}

export class Invariant {
  readonly count: Count;
  readonly slots = new Map<Cell, Slot>();
  /** Not empty if one run may be at the head alone. */
  partings: readonly Parting[] = [];
  private rests: Assumptions = 0;
  private readonly granary: Granary;
  lastPass: Pass | undefined;
  /** Cells that only the last trial knew. */
  private readonly swept: Cell[] = [];

  /** `entry` is the head of the first pass to be covered, and `before` the head of the pass before that. */
  constructor(
    readonly cx: Evaluator,
    readonly body: Body,
    before: State,
    readonly entry: State,
  ) {
    this.count = new Count(cx, entry);
    this.granary = new Granary(cx, this.count, entry);
    for (const cell of entry.cellsWrittenSince(before)) {
      if (cell.dead) continue;
      this.guessCounter(cell, before);
      this.noteGrowth(cell, before);
    }
  }

  /** A variable that outgrew its range in the pass before need not be watched doing so again. */
  private noteGrowth(cell: Cell, before: State): void {
    const [was, is] = [before.read(cell), this.entry.read(cell)];
    if (cell.store || !was || !is || !isTerm(was) || !isTerm(is) || was === is) return;
    this.slotOf(cell).hasGrown = !isWithin(this.entry.judge(is).computed, before.judge(was).computed);
  }

  private guessCounter(cell: Cell, before: State): void {
    const [was, is] = [before, this.entry].map((state) => {
      const value = cell.store && cell.store.part !== "length" ? state.read(cell) : valueIn(this.cx, state, cell);
      const judgement = value && isTerm(value) ? state.judge(value) : undefined;
      return judgement && isExact(judgement) ? formOf(judgement) : undefined;
    });
    const step = was && is && minus(is, was);
    if (step && !standsForMany(cell.indices) && quantitiesOf(step).every((each) => each.role !== "unknown"))
      this.slotOf(cell).step = step;
  }

  private slotOf(cell: Cell): Slot {
    const { cx, entry } = this;
    let slot = this.slots.get(cell);
    if (!slot) {
      const isSweep = cell.store !== undefined && this.granary.sweeps.get(cell.store)?.cell === cell;
      const first = isSweep ? NOTHING : outlineOf(cx, entry, valueIn(cx, entry, cell) ?? UNDEFINED);
      this.slots.set(cell, (slot = new Slot(cx, this.count, entry, cell, first, isSweep)));
    }
    return slot;
  }

  head(outlineFor: (slot: Slot) => Outline = (slot) => slot.atHead): State {
    const head = this.entry.fork(unknown());
    head.partings = joinPartings(head.partings, this.partings);
    head.rests |= this.rests;
    this.count.addFactTo(head);
    for (const slot of this.slots.values()) {
      const value = instantiate(this.cx, head, outlineFor(slot));
      const first = this.entry.read(slot.cell);
      if (value.kind === "leaf")
        value.span = first && isTerm(first) && first.kind !== "literal" ? first.span : this.body.loop.span;
      head.write(slot.cell, value);
    }
    return head;
  }

  /** Runs one pass from `start`, a copy of `head`. */
  pass(head: State, start: State, mode: Partial<Mode> = {}): Pass {
    const { budget, paths } = this.cx;
    const checkpoint = paths.checkpoint();
    const unrollUntil = budget.spent + Math.min(4000, budget.limit / 60);
    const back = this.body.run(this.cx.with({ ...mode, unrollUntil }), start);
    return { head, back, ...paths.since(checkpoint) };
  }

  /** Runs one pass whose findings do not count. Gives nothing if no run gets to its end. */
  trial(head: State, mode: Pick<Mode, "finite" | "rangesOnly">): Trial | undefined {
    const { cx } = this;
    for (const cell of this.swept.splice(0)) cell.store!.forget(cell);
    return cx.paths.aside(() => {
      const { back } = (this.lastPass = this.pass(head, cx.state, { ...mode, recording: false }));
      return back && { head, back, harvest: this.harvest(head, back) };
    }, head);
  }

  private harvest(head: State, back: State): Harvest {
    const { cx, count, slots } = this;
    const harvest = new Harvest(this.granary, back);
    const written = back.cellsWrittenSince(head);
    for (const slot of slots.values()) if (!slot.keeps) written.add(slot.cell);
    for (const cell of written) {
      const { store } = cell;
      const value = back.read(cell);
      if (cell.dead || !value || slots.get(cell)?.keeps) continue;
      if (!count.isYoung(cell.age)) {
        const first = slots.has(cell) ? undefined : valueIn(cx, head, cell);
        if (!first || !isSame(first, value)) harvest.add(cell, value);
        // A sharper pass may know an index that the search for the invariant did not.
        if (count.isSettled && !slots.has(cell) && store && this.granary.sweeps.has(store))
          harvest.add(this.granary.sweeps.get(store)!.cell, value);
      } else if (store && !count.isYoung(store.family.age)) {
        harvest.addToSweep(store, cell.indices, value);
        this.swept.push(cell);
      }
    }
    return harvest;
  }

  /** Finds the ranges, the counters and the limit on the count. */
  settle(finite: boolean): void {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const hasChanged = this.cx.heap.watch(this.count.mark);
      const trial = this.trial(this.head(), { finite, rangesOnly: true });
      const isWeaker = trial ? this.absorb(trial) : false;
      this.count.isSettled = !isWeaker && !hasChanged();
      if (this.count.isSettled) return;
    }
    throw OUT_OF_WORK;
  }

  private absorb({ head, back, harvest }: Trial): boolean {
    const reach = this.count.quantity.range.hi;
    const hasNewLimit = this.count.revise(head, back);
    // Under the limit, reads that seemed to miss the array may not.
    const parts = [...harvest.outlines.values()].flatMap(({ rests, number }) => [rests, number?.rests ?? 0]);
    if (hasNewLimit && [back.rests, ...parts].some((rests) => rests & IN_BOUNDS & ~head.rests)) return true;
    let isWeaker = harvest.isWider || hasNewLimit;
    // A counter may have seemed to pass the safe integers only because the count had no limit yet.
    const mayDemote = !hasNewLimit || this.count.quantity.range.hi >= reach;
    const wrong = [...this.slots.values()].filter(
      (slot) => mayDemote && !slot.keepsCount(harvest.outlines.get(slot.cell), back),
    );
    // What a wrong guess led to is no guide for any slot.
    for (const slot of wrong) slot.uncount();
    if (wrong.length > 0) return true;
    for (const [cell, outline] of harvest.outlines) {
      const isNew = !this.slots.has(cell);
      isWeaker = this.slotOf(cell).absorb(outline, back) || isNew || isWeaker;
    }
    const partings = partingsOfPass(head, back);
    if (partings.length > 0 && this.partings.length === 0) {
      this.partings = [{ causes: partings[0].causes }];
      isWeaker = true;
    }
    return this.noteRests(back) || isWeaker;
  }

  /** Gives whether the way through a pass rests on more than was known. */
  noteRests(back: State): boolean {
    const before = this.rests;
    this.rests |= back.rests | back.guardRests;
    return (this.rests & ~before & ~this.entry.rests & ~this.entry.guardRests) !== 0;
  }
}
