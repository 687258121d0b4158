import { exponentOf, powerOfTwo } from "../numeric/bits";
import { type Interval, interval } from "../numeric/interval";
import type { Assumptions } from "../rules/assumptions";
import type { Truth } from "./guard";
import type { Node } from "./node";

/** A node whose range boxes divide, with the whole of that range. */
export interface Dimension extends Interval {
  readonly node: Node;
  readonly integer: boolean;
}

/** A part of the inputs: a range for each dimension, and an outcome for some of the guards. */
export interface Box {
  /** Each dimension's low end, then its high end, flat so that a split allocates little. */
  readonly ends: readonly number[];
  /** By the guard's index; open where there is none. */
  readonly choices: readonly Truth[];
}

/** What an objective says of a box. */
export interface Estimate {
  /** The objective is at most this on the box; `-Infinity` where no input in it meets the facts. */
  readonly bound: number;
  readonly assumptions: Assumptions;
  /** Where only some dimensions are worth dividing, the set of them. */
  readonly blamed?: number;
  /** The outcomes of a guard that is undecided on the box, to choose among. */
  readonly fork?: { readonly guard: number; readonly outcomes: readonly Truth[] };
}

/** One bit for a dimension in a set of dimensions. Past 32 they share bits, so a set may seem larger than it is. */
export function bitOf(dimension: number): number {
  return 1 << dimension;
}

/** The set of all dimensions. */
export const EVERYTHING = -1;

export function wholeBox(dimensions: readonly Dimension[]): Box {
  return { ends: dimensions.flatMap(({ lo, hi }) => [lo, hi]), choices: [] };
}

export function pointBox(point: readonly number[], choices: readonly Truth[]): Box {
  const ends: number[] = [];
  for (const x of point) ends.push(x, x);
  return { ends, choices };
}

export function isPointBox({ ends }: Box): boolean {
  return ends.every((end, index) => end === ends[index ^ 1]);
}

export function rangeAlong({ ends }: Box, dimension: number): Interval {
  return interval(ends[2 * dimension], ends[2 * dimension + 1]);
}

export function withChoice(box: Box, guard: number, outcome: Truth): Box {
  const choices = box.choices.slice();
  choices[guard] = outcome;
  return { ends: box.ends, choices };
}

/** The two halves of a box along one dimension; `undefined` where that dimension is too narrow. */
export function halves(box: Box, index: number, dimension: Dimension): Box[] | undefined {
  const { lo, hi } = rangeAlong(box, index);
  const part = (from: number, to: number): Box => {
    const ends = box.ends.slice();
    ends[2 * index] = from;
    ends[2 * index + 1] = to;
    return { ends, choices: box.choices };
  };
  const middle = splitPoint(lo, hi, dimension);
  if (dimension.integer && Math.abs(middle) < Number.MAX_SAFE_INTEGER) {
    const last = Math.min(Math.floor(middle), hi - 1);
    return lo <= last && last < hi ? [part(lo, last), part(last + 1, hi)] : undefined;
  }
  return lo < middle && middle < hi ? [part(lo, middle), part(middle, hi)] : undefined;
}

/** Signs change at zero and ULPs at powers of two, so those come first; wide ranges are halved by their exponents. */
function splitPoint(lo: number, hi: number, dimension: Interval): number {
  if (lo < 0 && hi > 0) return 0;
  if (lo === hi) return lo;
  return hi > 0 ? positiveSplitPoint(lo, hi, dimension.hi) : -positiveSplitPoint(-hi, -lo, -dimension.lo);
}

function positiveSplitPoint(lo: number, hi: number, limit: number): number {
  const top = exponentOf(Math.min(hi, Number.MAX_VALUE));
  const highest = powerOfTwo(top) < hi ? top : top - 1;
  if (lo === 0) {
    if (top > 64) return 1;
    // Each step toward zero is half as long again as the way so far, so any scale is reached in a few.
    const descended = Math.min(exponentOf(Math.min(limit, Number.MAX_VALUE)), 64) - top;
    return powerOfTwo(Math.max(highest - (descended >> 1), -1074));
  }
  const lowest = exponentOf(lo) + 1;
  return lowest <= highest ? powerOfTwo((lowest + highest + 1) >> 1) : lo + (hi - lo) / 2;
}

/** Points just off each end and the middle, since those themselves are often short numbers, which do not round. */
export function stopsAlong({ lo, hi }: Interval, dimension: Dimension): number[] {
  const [least, most] = [Math.max(lo, -Number.MAX_VALUE), Math.min(hi, Number.MAX_VALUE)];
  const middle = least / 2 + most / 2;
  if (dimension.integer) return [least, most, Math.floor(middle)];
  const inset = (end: number): number => Math.min(most / 2 - least / 2, Math.abs(end) || Infinity) * 1e-9;
  return [least + inset(least), most - inset(most), middle + (most / 2 - least / 2) / 17];
}
