// A filter that reads its own earlier output from an array, as in `y[i] = x[i] + a * y[i - 1] + b * y[i - 2]`.
// Those elements are variables in all but name: each pass hands `y[i]` on as the next one's `y[i - 1]`.
import type { Polynomial } from "../../rules/polynomial";
import * as poly from "../../rules/polynomial";
import { ELEMENTS } from "../domain/objects";
import type { Cell } from "../domain/scope";
import type { State } from "../domain/state";
import type { Leaf, Term, Variable } from "../domain/term";
import { termsUnder } from "../domain/terms";
import { MAX_LAG } from "../domain/tuning";
import { isTerm, type Value } from "../domain/values";
import { indexOfForm } from "../heap/indices";
import { lookUp } from "../heap/store";
import type { CarriedVariable } from "./carried";
import type { Invariant, TrialPass } from "./invariant";

export type Ends = Pick<TrialPass, "head" | "back">;

/** The cells that a pass writes in a segment's array, unless that stands for many arrays. */
export function cellsWritten({ cell, isSegment }: CarriedVariable, { head, back }: Ends): Cell[] {
  if (!isSegment || cell.store!.part !== ELEMENTS || cell.indices.length !== 1) return [];
  return [...back.cellsWrittenSince(head)].filter(({ store }) => store === cell.store);
}

/** The one element that it writes there, if its index moves with the count alone. */
export function elementWritten(
  { count }: Invariant,
  segment: CarriedVariable,
  ends: Ends,
): { term: Term; index: Polynomial } | undefined {
  const [only, other] = cellsWritten(segment, ends);
  if (!only || other || only.indices[0].many) return undefined;
  const [term, { least, most }] = [ends.back.read(only)!, only.indices[0]];
  const isOfCount = least && poly.quantitiesOf(least).every((each) => each === count.quantity || each.id < count.mark);
  return isTerm(term) && isOfCount && least === most ? { term, index: least } : undefined;
}

/** The elements of one array that the last few passes wrote. */
export class Lags {
  private readonly cells: Cell[] = [];

  private constructor(
    private readonly invariant: Invariant,
    readonly segment: CarriedVariable,
    /** Where this pass writes, then where the one before it wrote, and so on. */
    private readonly indices: readonly Polynomial[],
  ) {}

  /** Those that a pass with these ends has read. */
  static readIn(invariant: Invariant, ends: Ends): Lags[] {
    const { count } = invariant;
    return [...invariant.variables.values()].flatMap((segment) => {
      const written = elementWritten(invariant, segment, ends);
      if (!written) return [];
      const read = [...termsUnder(written.term, count.mark)].flatMap((term) =>
        term.kind === "leaf" && term.readFrom?.store === segment.cell.store ? term.readFrom!.index.key : [],
      );
      const indices = [written.index];
      while (read.length > 0 && indices.length <= MAX_LAG) indices.push(count.shifted(indices.at(-1)!, -1));
      const order = indices.findLastIndex((index) => read.includes(indexOfForm(index).key));
      return order > 0 ? [new Lags(invariant, segment, indices.slice(0, order + 1))] : [];
    });
  }

  /** Whether the first pass to be solved has too few before it, so that it must make up for the missing elements. */
  get areIncomplete(): boolean {
    const earliest = poly.substitute(this.indices.at(-1)!, this.invariant.count.quantity, []);
    return (poly.constantValue(earliest) ?? 0) < 0;
  }

  /** Gives each a cell of its own at the head of a pass, so that every read of it is one term. Call `forget` afterwards. */
  placeIn(head: State): void {
    for (const index of this.indices.slice(1)) {
      const value = this.read(head, index);
      this.cells.push(this.segment.cell.store!.cell([indexOfForm(index)]));
      head.write(this.cells.at(-1)!, value);
    }
  }

  forget(): void {
    for (const cell of this.cells) cell.store!.forget(cell);
  }

  /** As variables of that pass, the latest first. Every number in the segment has been that one. */
  variablesIn(ends: Ends): [Leaf, Variable][] {
    const { count, entry } = this.invariant;
    const written = elementWritten(this.invariant, this.segment, ends);
    if (!written || !poly.areEqual(written.index, this.indices[0])) return [];
    const heads = this.cells.map((cell) => ends.head.read(cell)!);
    const variables = heads.flatMap((own, at): [Leaf, Variable][] => {
      const first = this.read(entry, poly.substitute(this.indices[at + 1], count.quantity, []));
      const next = at === 0 ? written.term : heads[at - 1];
      const isNew =
        own.kind === "leaf" && own.readFrom?.index.key === this.cells[at].indices[0].key && own.id > count.mark;
      return isNew && isTerm(first) && isTerm(next) ? [[own, { first, next }]] : [];
    });
    return variables.length === heads.length ? variables : [];
  }

  private read(state: State, index: Polynomial): Value {
    return lookUp(this.invariant.cx, state, this.segment.cell.store!, [indexOfForm(index)]);
  }
}
