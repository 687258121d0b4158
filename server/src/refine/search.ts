/** Branch and bound: divides the box where the objective's bound is largest until that bound is good enough. */
import TinyQueue from "tinyqueue";
import type { Assumptions } from "../rules/assumptions";
import { type Box, type Dimension, type Estimate, pointBox, rangeAlong, stopsAlong, wholeBox, withChoice } from "./box";
import { type History, chooseSplit } from "./split";
import { CLIMB_GAP, STOP } from "./tuning";

export interface Objective {
  readonly dimensions: readonly Dimension[];
  /** How many boxes may be estimated. The whole box always is. */
  readonly budget: number;
  /** `reached` is the most that the objective has been seen to be at one point. */
  estimate(box: Box, reached: number): Estimate;
  isDone(progress: Progress): boolean;
}

export interface Progress {
  readonly bound: number;
  readonly reached: number;
  /** How many boxes have been estimated. */
  readonly spent: number;
}

/** A box in the queue. */
export interface Region extends Estimate {
  readonly box: Box;
  readonly depth: number;
  /** For how many splits in a row its bound has hardly fallen. */
  readonly stalled: number;
  readonly history: History;
}

export interface Outcome {
  /** They cover every input that meets the facts. The first has the largest bound. */
  readonly regions: readonly Region[];
  /** What the regions' bounds rest on, and the emptiness of the rest. */
  readonly assumptions: Assumptions;
  /** The point at which the objective was seen to be largest. */
  readonly peak: Box | undefined;
}

export function maximise(objective: Objective): Outcome {
  return new Search(objective).run();
}

class Search implements Progress {
  bound = Infinity;
  reached = -Infinity;
  spent = 0;
  /** The largest bound first, and of equal ones the deepest. */
  private readonly queue = new TinyQueue<Region>([], (a, b) =>
    a.bound === b.bound ? b.depth - a.depth : b.bound - a.bound,
  );
  private peak: Box | undefined;
  private lastFall = { bound: Infinity, spent: 0 };
  private assumptions: Assumptions = 0;

  constructor(readonly objective: Objective) {}

  run(): Outcome {
    const { objective, queue } = this;
    const { dimensions, budget } = objective;
    const box = wholeBox(dimensions);
    this.keep(box, this.estimate(box), []);
    let nextClimb = 0;
    // A budget too small to try each dimension would be spent for nothing.
    const limit = budget > 2 * dimensions.length ? budget : 0;
    for (let top = queue.peek(); top && this.spent + 2 <= limit; top = queue.peek()) {
      this.bound = top.bound;
      if (this.hasStalled(top)) this.reached = Math.max(this.reached, top.bound);
      if (objective.isDone(this)) break;
      if (this.spent >= nextClimb && this.spent + 4 * dimensions.length < budget) {
        this.climb(top.box);
        nextClimb = this.spent + Math.max(CLIMB_GAP.least * dimensions.length, Math.min(this.spent, CLIMB_GAP.most));
      } else if (!this.divide(top)) break;
    }
    const assumptions = queue.data.reduce((all, region) => all | region.assumptions, this.assumptions);
    return { regions: queue.data, assumptions, peak: this.peak };
  }

  /**
   * The largest value may lie where two binades meet, at no point that a climb would find. It shows as a bound that
   * stays where it is while its box shrinks.
   */
  private hasStalled({ bound, depth, stalled, fork }: Region): boolean {
    const { length } = this.objective.dimensions;
    const isStill = this.lastFall.bound - bound <= 3 * STOP.leastFall * Math.abs(bound);
    if (!isStill) this.lastFall = { bound, spent: this.spent };
    const isIdle = this.spent > 2 * this.lastFall.spent + STOP.idleBoxes * length;
    return !fork && (stalled > STOP.stalledSplits * length || (isIdle && depth >= STOP.narrowDepth * length));
  }

  /** A part's bound is never more than that of the whole. */
  estimate(box: Box, whole?: Estimate): Estimate {
    this.spent++;
    const estimate = this.objective.estimate(box, this.reached);
    if (!whole || estimate.bound <= whole.bound) return estimate;
    return { bound: whole.bound, assumptions: whole.assumptions | estimate.assumptions, fork: estimate.fork };
  }

  private keep(box: Box, estimate: Estimate, history: History, whole?: Region): void {
    const { bound, assumptions, blamed, fork } = estimate;
    if (bound === -Infinity) {
      this.assumptions |= assumptions;
      return;
    }
    const stalled = whole && whole.bound - bound <= STOP.leastFall * Math.abs(bound) ? whole.stalled + 1 : 0;
    this.queue.push({ bound, assumptions, blamed, fork, box, depth: whole ? whole.depth + 1 : 0, stalled, history });
  }

  /** Looks for a high point of the objective in a box, one dimension at a time. It only tells when to stop. */
  private climb(box: Box): void {
    const { peak } = this;
    const stops = this.objective.dimensions.map((dimension, i) => stopsAlong(rangeAlong(box, i), dimension));
    const at = stops.map(([lo, hi, middle], i) => (peak ? Math.min(Math.max(peak.ends[2 * i], lo), hi) : middle));
    const heightHere = (): number => {
      const probe = pointBox(at, box.choices);
      const { bound } = this.estimate(probe);
      if (bound > this.reached) [this.reached, this.peak] = [bound, probe];
      return bound;
    };
    let height = heightHere();
    for (let index = 0; index < stops.length; index++) {
      let best = at[index];
      for (const stop of stops[index].filter((x) => x !== best)) {
        at[index] = stop;
        const found = heightHere();
        if (found > height) [best, height] = [stop, found];
      }
      at[index] = best;
    }
  }

  /** Replaces the top region by its parts; false if it has none. */
  private divide(top: Region): boolean {
    if (top.fork) {
      const { guard, outcomes } = top.fork;
      this.queue.pop();
      for (const outcome of outcomes) {
        const box = withChoice(top.box, guard, outcome);
        this.keep(box, this.estimate(box, top), top.history, top);
      }
      return true;
    }
    const split = chooseSplit(top, this);
    if (!split) return false;
    this.queue.pop();
    split.boxes.forEach((box, index) => this.keep(box, split.estimates[index], split.history, top));
    return true;
  }
}
