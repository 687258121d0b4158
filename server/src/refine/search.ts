/** Branch and bound: divides the box where the objective's bound is largest until that bound is good enough. */
import type { Assumptions } from "../rules/assumptions";
import { type Box, type Estimate, type Side, halves, wholeBox, withChoice } from "./box";
import { Heap } from "./heap";

export const TUNE: Record<string, number> = {
  aa: 1,
  weak: 0.15,
  prior: 0.02,
  decay: 0.5,
  tries: 4,
  probe: 0.3,
  tol0: 0.003,
  tol1: 0.1,
  evals: 3000,
  work: 150000,
  lazy: 1,
};

export interface Objective {
  readonly sides: readonly Side[];
  /** How many boxes may be estimated. */
  readonly budget: number;
  /** `reached` is the most that the objective has been seen to be at one point. */
  estimate(box: Box, reached: number): Estimate;
  /** `spent` is the part of the budget that is gone. */
  isSettled(bound: number, reached: number, spent: number): boolean;
}

export interface Region extends Estimate {
  readonly box: Box;
  readonly depth: number;
  /** For each side, the gain that splitting it is expected to bring, and how often it has been split. */
  readonly gains: readonly number[];
  readonly splits: readonly number[];
}

export interface Outcome {
  /** They cover every input that meets the facts. The first has the largest bound. */
  readonly regions: readonly Region[];
  /** What the regions' bounds rest on, and the emptiness of the rest. */
  readonly assumes: Assumptions;
  /** The point at which the objective was seen to be largest. */
  readonly peak: Box | undefined;
}

export function maximise(objective: Objective): Outcome {
  return new Search(objective).run();
}

class Search {
  private readonly heap = new Heap<Region>();
  private spent = 0;
  private reached = -Infinity;
  private peak: Box | undefined;
  private assumes: Assumptions = 0;

  constructor(private readonly objective: Objective) {}

  run(): Outcome {
    const { objective, heap } = this;
    const { sides, budget } = objective;
    const box = wholeBox(sides);
    this.keep(
      box,
      this.estimate(box),
      0,
      sides.map(() => Infinity),
      sides.map(() => 0),
    );
    let nextClimb = 0;
    for (let top = heap.top; top && this.spent + 2 <= budget; top = heap.top) {
      if (objective.isSettled(top.bound, this.reached, this.spent / budget)) break;
      if (this.spent >= nextClimb && this.spent + 4 * sides.length < budget) {
        this.climb(top.box);
        nextClimb = this.spent + Math.max(6 * sides.length, this.spent * TUNE.probe);
      } else if (!this.divide(top)) break;
    }
    TUNE.spent = (TUNE.spent ?? 0) + this.spent;
    TUNE.reached = this.reached;
    const assumes = heap.items.reduce((all, region) => all | region.assumes, this.assumes);
    return { regions: heap.items, assumes, peak: this.peak };
  }

  private estimate(box: Box, parent?: Estimate): Estimate {
    this.spent++;
    const estimate = this.objective.estimate(box, this.reached);
    if (!parent || estimate.bound <= parent.bound) return estimate;
    return { ...estimate, bound: parent.bound, assumes: parent.assumes | estimate.assumes };
  }

  private keep(box: Box, estimate: Estimate, depth: number, gains: readonly number[], splits: readonly number[]): void {
    const { bound, assumes, fork } = estimate;
    if (bound === -Infinity) this.assumes |= assumes;
    else this.heap.push({ bound, assumes, fork, box, depth, gains, splits });
  }

  /** Looks for a high point of the objective in a box, one side at a time. It only tells when to stop. */
  private climb(box: Box): void {
    const { sides } = this.objective;
    const stops = sides.map((side, index) => stopsAlong(box.ends[2 * index], box.ends[2 * index + 1], side));
    const at = (point: readonly number[]): number => {
      const probe = { ends: point.flatMap((x) => [x, x]), choices: box.choices };
      const { bound } = this.estimate(probe);
      if (bound > this.reached) [this.reached, this.peak] = [bound, probe];
      return bound;
    };
    const { peak } = this;
    let best = stops.map(([lo, hi, middle], index) =>
      peak ? Math.min(Math.max(peak.ends[2 * index], lo), hi) : middle,
    );
    let height = at(best);
    stops.forEach((candidates, index) => {
      for (const x of candidates) {
        if (x === best[index]) continue;
        const point = best.with(index, x);
        const found = at(point);
        if (found > height) [best, height] = [point, found];
      }
    });
  }

  /**
   * Replaces the top region by its parts; false if it has none. The side is chosen by its effect: sides are tried in
   * the order of what they gained when last tried, until none that is left is expected to beat the best.
   */
  private divide(top: Region): boolean {
    const { sides, budget } = this.objective;
    const gains = top.gains.slice();
    if (top.fork) {
      const { guard, outcomes } = top.fork;
      this.heap.pop();
      for (const outcome of outcomes) {
        const box = withChoice(top.box, guard, outcome);
        this.keep(box, this.estimate(box, top), top.depth + 1, gains, top.splits);
      }
      return true;
    }

    const fewest = top.splits.reduce(
      (least, count, index) => (gains[index] < 0 ? least : Math.min(least, count)),
      Infinity,
    );
    // On a plateau no split gains anything, and the sides take turns.
    const score = (index: number): number =>
      gains[index] + TUNE.prior / (1 << Math.min(top.splits[index] - fewest, 30));
    const tried: boolean[] = [];
    let best: { index: number; parts: Box[]; estimates: Estimate[] } | undefined;
    for (let tries = 0; !best || this.spent + 2 <= budget;) {
      let index = -1;
      for (let k = 0; k < sides.length; k++)
        if (!tried[k] && gains[k] >= 0 && (index < 0 || score(k) > score(index))) index = k;
      if (
        index < 0 ||
        (best && gains[index] < Infinity && (tries >= TUNE.tries || score(index) * TUNE.lazy <= score(best.index)))
      )
        break;
      tried[index] = true;
      const parts = halves(top.box, index, sides[index]);
      if (!parts) {
        gains[index] = -1;
        continue;
      }
      tries++;
      const estimates = parts.map((part) => this.estimate(part, top));
      const [first, second] = estimates.map(({ bound }) => this.progress(top.bound, bound));
      gains[index] = Math.min(first, second) + TUNE.weak * Math.max(first, second);
      if (!best || score(index) > score(best.index)) best = { index, parts, estimates };
    }
    if (!best) return false;
    this.heap.pop();
    gains[best.index] *= TUNE.decay;
    const splits = top.splits.with(best.index, top.splits[best.index] + 1);
    for (const [k, part] of best.parts.entries()) this.keep(part, best.estimates[k], top.depth + 1, gains, splits);
    return true;
  }

  /** How much of the way from `before` down to what has been reached a part's bound has come, from 0 to 1. */
  private progress(before: number, after: number): number {
    if (after >= before) return 0;
    if (before === Infinity || after <= this.reached) return 1;
    const floor = this.reached > -Infinity ? this.reached : Math.min(0, 2 * after);
    return Math.min((before - after) / (before - floor), 1);
  }
}

/** Points near each end and in the middle. The very ends are often special: zero, or a power of two. */
function stopsAlong(lo: number, hi: number, side: Side): number[] {
  const [least, most] = [Math.max(lo, -Number.MAX_VALUE), Math.min(hi, Number.MAX_VALUE)];
  const middle = least / 2 + most / 2;
  if (side.integer) return [least, most, Math.floor(middle)];
  const inset = (end: number): number => Math.min(most / 2 - least / 2, Math.abs(end) || Infinity) * 1e-9;
  return [least + inset(least), most - inset(most), middle + (most / 2 - least / 2) / 17];
}
