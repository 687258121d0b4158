// What holds at the head of every pass of a loop, found by weakening a guess until a pass preserves it.
import { type Assumptions, assumptionsOf, IN_BOUNDS, isGranted } from "../../rules/assumptions";
import { formOf, isExact, type Judgement } from "../../rules/judgement";
import { minus, quantitiesOf } from "../../rules/polynomial";
import { isWithin } from "../../rules/range";
import { OUT_OF_WORK } from "../context/budget";
import type { Mode } from "../context/mode";
import type { Departures } from "../context/paths";
import { joinUnstable, sharedUnstable, unknown, type UnstableTest } from "../domain/condition";
import { standsForMany } from "../domain/indices";
import type { Cell } from "../domain/scope";
import type { State } from "../domain/state";
import type { Passes, Term, Variable } from "../domain/term";
import { MAX_FIXPOINT_ROUNDS } from "../domain/tuning";
import { isSame, isTerm, UNDEFINED } from "../domain/values";
import { asNumber } from "../heap/input-numbers";
import { asJoined, BOTTOM, instantiate } from "../heap/joined";
import { valueIn } from "../heap/store";
import type { Evaluator } from "../transfer/evaluator";
import { BackEdge, type LoopSummary } from "./back-edge";
import type { Body } from "./body";
import { CarriedVariable } from "./carried";
import { Count } from "./count";

/** The end of a trial pass. */
export interface TrialPass {
  readonly head: State;
  readonly back: State;
  readonly backEdge: BackEdge;
}

/** Where one pass led. */
export interface Pass extends Departures {
  readonly head: State;
  readonly back: State | undefined;
}

export function numberAfter(trial: TrialPass | undefined, carried: CarriedVariable): Judgement | undefined {
  return trial?.backEdge.values.get(carried.cell)?.number;
}

/** The tests at which one run may leave the loop while the other goes on. */
export function unstableExits(head: State, back: State): readonly UnstableTest[] {
  return sharedUnstable(back.pathFrom(head).unstable, back.unstable);
}

export class Invariant {
  readonly count: Count;
  readonly variables = new Map<Cell, CarriedVariable>();
  /** Not empty if one run may be at the head alone. */
  unstable: readonly UnstableTest[] = [];
  private assumptions: Assumptions = 0;
  private readonly summary: LoopSummary = { segments: new Map(), objects: [] };
  lastPass: Pass | undefined;
  /** The cells that the last trial pass wrote at iteration-local indices. */
  private readonly localCells: Cell[] = [];

  /** `entry` is the head of the first pass to be covered, and `before` the head of the pass before that. */
  constructor(
    readonly cx: Evaluator,
    readonly body: Body,
    before: State,
    readonly entry: State,
  ) {
    this.count = new Count(cx, entry);

    for (const cell of entry.cellsWrittenSince(before)) {
      if (cell.dead) continue;
      this.guessCounter(cell, before);
      this.noteGrowth(cell, before);
    }
  }

  /** A variable that outgrew its range in the last unrolled pass is widened at its next growth. */
  private noteGrowth(cell: Cell, before: State): void {
    const [was, is] = [before.read(cell), this.entry.read(cell)];
    if (cell.store || !was || !is || !isTerm(was) || !isTerm(is) || was === is) return;
    this.variableOf(cell).hasGrown = !isWithin(this.entry.judge(is).computed, before.judge(was).computed);
  }

  private guessCounter(cell: Cell, before: State): void {
    const [was, is] = [before, this.entry].map((state) => {
      const value = cell.store && cell.store.part !== "length" ? state.read(cell) : valueIn(this.cx, state, cell);
      const judgement = value && isTerm(value) ? state.judge(value) : undefined;
      return judgement && isExact(judgement) ? formOf(judgement) : undefined;
    });
    const step = was && is && minus(is, was);
    if (step && !standsForMany(cell.indices) && quantitiesOf(step).every((each) => each.role !== "unknown"))
      this.variableOf(cell).step = step;
  }

  private variableOf(cell: Cell): CarriedVariable {
    const { cx, entry } = this;
    let carried = this.variables.get(cell);
    if (!carried) {
      const segments = cell.store && this.summary.segments.get(cell.store);
      const isSegment = [...(segments?.values() ?? [])].some((segment) => segment.cell === cell);
      const first = isSegment ? BOTTOM : asJoined(cx, entry, valueIn(cx, entry, cell) ?? UNDEFINED);
      this.variables.set(cell, (carried = new CarriedVariable(cx, this.count, cell, first, isSegment)));
    }
    return carried;
  }

  /** A state at the head of any pass. `supposed` replaces what is known of some of the numbers. */
  head(supposed?: ReadonlyMap<CarriedVariable, Judgement>): State {
    const head = this.entry.fork(unknown());
    head.unstable = joinUnstable(head.unstable, this.unstable);
    head.relyOn(this.assumptions);
    this.count.addFactTo(head);
    for (const carried of this.variables.values()) {
      const number = supposed?.get(carried);
      const value = instantiate(this.cx, head, number ? { ...carried.value, number } : carried.atHead);
      const first = this.entry.read(carried.cell);
      if (value.kind === "leaf")
        value.span = first && isTerm(first) && first.kind !== "literal" ? first.span : this.body.loop.span;
      head.write(carried.cell, value);
    }
    return head;
  }

  /** The numbers among the variables, in a pass from `head` to `back`. */
  passesOf(head: State, back: State, withCounters = false): Passes {
    const { cx, count, entry } = this;
    const variables = new Map<Term, Variable>();
    for (const { cell, isSegment, isCounted } of this.variables.values()) {
      const own = head.read(cell)!;
      if (isSegment || (isCounted && !withCounters) || own.kind !== "leaf" || standsForMany(cell.indices)) continue;
      const [before, after] = [valueIn(cx, entry, cell), back.read(cell)];
      const [first, next] = [before && asNumber(cx, entry, before), after && asNumber(cx, back, after)];
      if (first && next) variables.set(own, { first, next });
    }
    return { count: count.quantity, mark: count.mark, entry, back, variables, assumptions: count.assumptions };
  }

  /** Runs one pass from `start`, a copy of `head`. */
  pass(head: State, start: State, mode: Partial<Mode> = {}): Pass {
    const { budget, paths } = this.cx;
    const checkpoint = paths.checkpoint();
    const unrollUntil = budget.spent + budget.unrollSteps.inner;
    const back = this.body.run(this.cx.with({ unrollUntil, ...mode }), start);
    return { head, back, ...paths.since(checkpoint) };
  }

  /** Runs one pass whose findings do not count. Gives nothing if no run gets to its end. */
  trial(head: State, mode: Pick<Mode, "finite" | "rangesOnly">): TrialPass | undefined {
    const { cx } = this;
    for (const cell of this.localCells.splice(0)) cell.store!.forget(cell);
    return cx.paths.aside(() => {
      const { back } = (this.lastPass = this.pass(head, cx.state, { recording: false, ...mode }));
      return back && { head, back, backEdge: this.backEdge(head, back) };
    }, head);
  }

  private backEdge(head: State, back: State): BackEdge {
    const { cx, count, variables } = this;
    const backEdge = new BackEdge(cx, count, this.summary, back);
    const written = back.cellsWrittenSince(head);
    for (const carried of variables.values()) if (!carried.isSegment) written.add(carried.cell);
    for (const cell of written) {
      const { store } = cell;
      const value = back.read(cell);
      if (cell.dead || !value || variables.get(cell)?.isSegment) continue;
      if (!count.isIterationLocal(cell.age)) {
        const first = variables.has(cell) ? undefined : valueIn(cx, head, cell);
        if (!first || !isSame(first, value)) backEdge.add(cell, value);
        // A later pass, with tighter ranges, may find an index constant that the fixpoint put in a segment.
        if (count.isFinal && !variables.has(cell) && store)
          for (const segment of this.summary.segments.get(store)?.values() ?? []) backEdge.add(segment.cell, value);
      } else if (store && !count.isIterationLocal(store.object.age)) {
        backEdge.addToSegment(store, cell.indices, value);
        this.localCells.push(cell);
      }
    }
    return backEdge;
  }

  /** Finds the ranges, the counters and the limit on the count. */
  findFixpoint(finite: boolean): void {
    for (let round = 0; round < MAX_FIXPOINT_ROUNDS; round++) {
      const { budget, mode } = this.cx;
      const before = budget.spent;
      const hasChanged = this.cx.heap.watch(this.count.mark);
      const trial = this.trial(this.head(), { finite, rangesOnly: true });
      const isWeaker = trial ? this.absorb(trial) : false;
      this.count.isFinal = !isWeaker && !hasChanged();
      // One pass for the errors and the last pass follow. The first trial also pays for what is only tried once.
      if (round > 0 && !mode.rangesOnly) budget.expect((budget.spent - before) * (this.count.isFinal ? 2 : 3));
      if (this.count.isFinal) return;
    }
    throw OUT_OF_WORK;
  }

  private absorb({ head, back, backEdge }: TrialPass): boolean {
    const reach = this.count.quantity.range.hi;
    const hasNewLimit = this.count.revise(head, back);
    // Under the limit, reads that seemed to miss the array may not.
    const parts = [...backEdge.values.values()].flatMap((value) => [value, value.number]);
    if (hasNewLimit && !isGranted(assumptionsOf(back, ...parts) & IN_BOUNDS, head)) return true;
    let isWeaker = backEdge.isWider || hasNewLimit;
    // A counter may have seemed to pass the safe integers only because the count had no limit yet.
    const mayDemote = !hasNewLimit || this.count.quantity.range.hi >= reach;
    const wrong = [...this.variables.values()].filter(
      (carried) => mayDemote && !carried.followsCount(backEdge.values.get(carried.cell), back),
    );
    // What a wrong guess led to is no guide for any variable.
    for (const carried of wrong) carried.uncount();
    if (wrong.length > 0) return true;
    for (const [cell, joined] of backEdge.values) {
      const isNew = !this.variables.has(cell);
      isWeaker = this.variableOf(cell).absorb(joined, back) || isNew || isWeaker;
    }
    const unstable = unstableExits(head, back);
    if (unstable.length > 0 && this.unstable.length === 0) {
      this.unstable = [{ causes: unstable[0].causes }];
      isWeaker = true;
    }
    return this.noteAssumptions(back) || isWeaker;
  }

  /** Gives whether the way through a pass assumes more than was known. */
  noteAssumptions(back: State): boolean {
    const isNew = !isGranted(back.reached, this.assumptions, this.entry.reached);
    this.assumptions = assumptionsOf(this.assumptions, back.reached);
    return isNew;
  }
}
