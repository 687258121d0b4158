// What one pass of a loop leaves for the next, in terms that mean the same in every pass.
import { byPowers, constant, minus, negated, type Polynomial, substitute } from "../../rules/polynomial";
import { memo } from "../../text/memo";
import { proves, unsupported } from "../context/context";
import type { Index } from "../domain/indices";
import { ELEMENTS, type Store, SummaryObject } from "../domain/objects";
import type { Cell, Scope } from "../domain/scope";
import type { State } from "../domain/state";
import { MAX_SEGMENT_REVISIONS, MAX_TUPLE_ITEMS } from "../domain/tuning";
import { HOLE, inputOf, isTerm, type Reference, UNDEFINED, type Value } from "../domain/values";
import { escape } from "../heap/escape";
import type { HeapContext } from "../heap/heap";
import { unknownIndex } from "../heap/indices";
import { asNumber } from "../heap/input-numbers";
import { asJoined, BOTTOM, type JoinedValue, joinValues } from "../heap/joined";
import { lookUp, writtenCells } from "../heap/store";
import type { Count } from "./count";

type Limits = Pick<Index, "least" | "most">;

/** The elements of one store that earlier passes have written at indices that change from pass to pass. */
class Segment {
  readonly cell: Cell;
  /** Where one pass writes, for each index of the store. */
  private writes: Limits[] | undefined;
  private revisions = 0;

  constructor(
    private readonly cx: HeapContext,
    private readonly count: Count,
    store: Store,
    dimensions: number,
  ) {
    this.cell = store.cell(Array.from({ length: dimensions }, () => unknownIndex(cx, true)));
  }

  /** Gives whether that widened the limits. */
  include(indices: readonly Limits[], state: State): boolean {
    const { cx, count } = this;
    const upper = (own: Polynomial | undefined, limit: Polynomial | undefined): Polynomial | undefined => {
      const most = limit && count.invariantBound(limit, state.facts);
      if (!this.writes || !most) return most;
      if (!own || proves(cx, minus(own, most), state)) return own;
      return this.revisions++ < MAX_SEGMENT_REVISIONS && proves(cx, minus(most, own), state) ? most : undefined;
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

  /** The largest that one pass's limit has been: in the pass before this if it rises, and in the first if it falls. */
  private overEarlierPasses(limit: Polynomial | undefined): Polynomial | undefined {
    const { cx, count } = this;
    const { entry } = count;
    const [, slope, ...higher] = limit ? byPowers(limit, count.quantity) : [];
    if (!limit || !slope) return limit;
    if (higher.length > 0) return undefined;
    if (proves(cx, slope, entry)) return count.shifted(limit, -1);
    return proves(cx, negated(slope), entry) ? substitute(limit, count.quantity, constant(0)) : undefined;
  }
}

/** What the passes so far have made on the heap. It grows from one trial pass to the next. */
export interface LoopSummary {
  /** By store, then by the position that a segment is kept for, if it is for one item of a tuple. */
  readonly segments: Map<Store, Map<number | undefined, Segment>>;
  /** For each place that makes objects, one summary object for all that earlier passes made there. */
  readonly objects: SummaryObject[];
}

/** The values at the end of one pass, with all that is iteration-local in them replaced by what stands for every pass. */
export class BackEdge {
  readonly values = new Map<Cell, JoinedValue>();
  /** Whether it found writes beyond those that the pass allowed for. */
  isWider = false;
  private readonly copied = new Set<SummaryObject>();

  constructor(
    private readonly cx: HeapContext,
    private readonly count: Count,
    private readonly summary: LoopSummary,
    private readonly state: State,
  ) {}

  add(cell: Cell, value: Value): void {
    const { cx, state } = this;
    const { number, others, causes, assumptions } = asJoined(cx, state, value);
    const joined = others.reduce<JoinedValue>(
      (all, each) => joinValues(cx, state, all, asJoined(cx, state, this.asLoopInvariant(each))),
      { number, others: [], causes, assumptions },
    );
    this.values.set(cell, joinValues(cx, state, this.values.get(cell) ?? BOTTOM, joined));
  }

  addToSegment(store: Store, indices: readonly Limits[], value: Value, item?: number): void {
    const segments = memo(this.summary.segments, store, () => new Map());
    const segment = memo(segments, item, () => new Segment(this.cx, this.count, store, indices.length));
    this.isWider = segment.include(indices, this.state) || this.isWider;
    this.add(segment.cell, value);
  }

  private asLoopInvariant(value: Value): Value {
    const { cx, count, state } = this;
    if (value.kind === "reference") {
      const { object, indices } = value;
      if (!count.isIterationLocal(object.age)) return object.reference(count.ofAnyPass(indices));
      if (!object.input) return this.summarised(value);
      const number =
        object.input.children.size === 0 && object.input.usedAsNumber ? asNumber(cx, state, value) : undefined;
      if (number) return number;
    } else if (
      (value.kind !== "closure" && value.kind !== "class") ||
      !count.isIterationLocal(
        value.kind === "closure" && value.properties ? value.properties.object.age : value.scope.age,
      )
    )
      return value;
    const span = value.kind === "closure" ? value.fn.span : cx.fn.nameSpan;
    const unmodelled = unsupported(cx, span, "a function or outside value that one pass of a loop leaves for another");
    escape(cx, value, unmodelled.causes, state);
    return unmodelled;
  }

  private summarised({ object }: Reference): Reference {
    const earlier = this.objectFor(object);
    if (!this.copied.has(object)) {
      this.copied.add(object);
      this.copy(object, earlier);
    }
    return earlier.reference([unknownIndex(this.cx, true)]);
  }

  private objectFor(object: SummaryObject): SummaryObject {
    const { objects } = this.summary;
    // One text may make many classes, each with variables of its own. Those that a pass makes are not followed.
    const scopeOf = ({ class: maker }: SummaryObject): Scope | undefined =>
      maker && !this.count.isIterationLocal(maker.scope.age) ? maker.scope : undefined;
    const isAlike = (other: SummaryObject): boolean =>
      other.site === object.site &&
      other.kind === object.kind &&
      other.typed === object.typed &&
      other.class?.ir === object.class?.ir &&
      scopeOf(other) === scopeOf(object) &&
      (other.missing === UNDEFINED) === (object.missing === UNDEFINED) &&
      other.perhapsTyped.join() === object.perhapsTyped.join();
    const known = objects.find(isAlike);
    if (known) return known;
    const { kind, site, typed, perhapsTyped } = object;
    const traits = { site, typed, perhapsTyped, class: object.class, missing: object.missing };
    objects.push(Object.assign(new SummaryObject(kind, this.count.mark), traits));
    return objects.at(-1)!;
  }

  /** A few items, of which only some are numbers, as in `[key, value]`. Joined, they would be of no use. */
  private isTuple(cells: readonly Cell[]): boolean {
    if (cells.length > MAX_TUPLE_ITEMS || cells.some(({ indices }) => indices.at(-1)!.constant === undefined))
      return false;
    const isNumber = (value: Value): boolean => isTerm(value) || inputOf(value)?.shape.kind === "number";
    return new Set(cells.map((cell) => isNumber(this.state.read(cell)!))).size > 1;
  }

  private copy(object: SummaryObject, earlier: SummaryObject): void {
    const { cx, state } = this;
    const traits = (): unknown[] => {
      const { escaped, renamed, frozen, assumptions, sparse, stores, hasUnnamedEntries } = earlier;
      return [hasUnnamedEntries, escaped, renamed, frozen, assumptions, sparse, stores.size];
    };
    const before = traits();
    const isLocalClass = object.class && this.count.isIterationLocal(object.class.scope.age);
    earlier.escaped ??=
      object.escaped ??
      (isLocalClass ? unsupported(cx, object.site!, "a class that is made inside a loop").causes : undefined);
    earlier.renamed ??= object.renamed;
    earlier.hasUnnamedEntries ||= object.hasUnnamedEntries;
    earlier.frozen ||= object.frozen;
    earlier.relyOn(object);
    if (object.sparse) earlier.filling = object.filling;
    const parts = new Set([...object.stores.keys(), ...earlier.stores.keys()]);
    if (object.kind === "array") parts.add(ELEMENTS);
    for (const part of parts) {
      const [from, to] = [object.store(part), earlier.store(part)];
      to.unwritten = HOLE;
      const written = writtenCells(state, from);
      const items = part === ELEMENTS && this.isTuple(written) ? written : [];
      for (const cell of items) {
        const item = cell.indices.at(-1)!.constant!;
        this.addToSegment(to, [{}, { least: constant(item), most: constant(item) }], state.read(cell)!, item);
      }
      const cells = items.length > 0 ? [] : written.map((cell) => state.read(cell)!);
      const isSingle = object.alive !== undefined && part !== ELEMENTS;
      const values = isSingle
        ? [lookUp(cx, state, from, [])]
        : [part === ELEMENTS ? object.filling : from.unwritten, ...cells];
      for (const value of values) this.addToSegment(to, part === ELEMENTS ? [{}, {}] : [{}], value);
    }
    this.isWider ||= traits().some((each, at) => each !== before[at]);
  }
}
