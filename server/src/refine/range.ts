/** Tightens a range, or shows that it avoids what an operation cannot take. */
import type { RefinedRange } from "../infer/context/refiner";
import { type Interval, hull, interval } from "../numeric/interval";
import { type Box, isPointBox, wholeBox } from "./box";
import { Evaluator } from "./evaluator";
import { maximise } from "./search";
import type { Tape } from "./tape";
import { STOP } from "./tuning";

/** An enclosure of the target on the box just enclosed; absent where it may be NaN or infinite. */
function rangeOf({ target }: Tape): Interval | undefined {
  return target.broken ? undefined : interval(target.value.lo, target.value.hi);
}

/** Where no leaf is used twice and no fact applies, plain intervals are already as tight as can be. */
function hasDependence({ nodes, hasConditions }: Tape): boolean {
  if (hasConditions) return true;
  const uses = nodes.flatMap((node) => node.operands.filter((operand) => Number.isNaN(operand.constant)));
  return new Set(uses).size < uses.length;
}

export function tightenRange(tape: Tape, budget: number): RefinedRange | undefined {
  const evaluator = new Evaluator(tape, false);
  const whole = evaluator.enclose(wholeBox(evaluator.dimensions)) ? rangeOf(tape) : undefined;
  if (!hasDependence(tape)) return whole && { range: whole, assumptions: evaluator.assumptions };

  const { first, boxes } = STOP.rangeTolerance;
  /** The values met at single points. */
  let seen: Interval | undefined;
  const [low, high] = [-1, 1].map((direction) => {
    const end = (range: Interval): number => (direction > 0 ? range.hi : -range.lo);
    return maximise({
      dimensions: evaluator.dimensions,
      budget: budget / 2,
      estimate: (box) => {
        if (!evaluator.enclose(box)) return { bound: -Infinity, assumptions: evaluator.assumptions };
        const range = rangeOf(tape);
        if (range && isPointBox(box)) seen = hull(seen ?? range, range);
        return { bound: range ? end(range) : Infinity, assumptions: evaluator.assumptions, fork: evaluator.fork() };
      },
      isDone: ({ bound, reached, spent }) =>
        reached === Infinity ||
        (seen !== undefined && bound - reached <= (first + spent / boxes) * (seen.hi - seen.lo)),
    });
  });
  const [lo, hi] = [-low.regions[0]?.bound, high.regions[0]?.bound];
  // One finite end is enough to show that no region is broken.
  if (!(lo <= hi) || (lo === -Infinity && hi === Infinity)) return undefined;
  return { range: interval(lo + 0, hi + 0), assumptions: low.assumptions | high.assumptions };
}

export function proveOfRange(
  tape: Tape,
  budget: number,
  wanted: (range: Interval) => boolean,
): RefinedRange | undefined {
  const evaluator = new Evaluator(tape, false);
  const { isContinuous } = evaluator;
  const accepted = new Map<Box, Interval>();
  let seen: Interval | undefined;
  let refuted = false;
  const { regions, assumptions } = maximise({
    dimensions: evaluator.dimensions,
    budget,
    // Boxes that are not yet accepted go by the width of their enclosures.
    estimate: (box) => {
      if (!evaluator.enclose(box)) return { bound: -Infinity, assumptions: evaluator.assumptions };
      const [range, fork, { assumptions }] = [rangeOf(tape), evaluator.fork(), evaluator];
      const holds = range !== undefined && wanted(range);
      if (holds) accepted.set(box, range);
      if (isPointBox(box) && !fork) {
        // A continuous function takes every value between two that it takes.
        seen = range && isContinuous ? hull(seen ?? range, range) : range;
        refuted ||= !seen || !wanted(seen);
      }
      return {
        bound: holds ? 0 : range ? Math.max(range.hi - range.lo, Number.MIN_VALUE) : Infinity,
        assumptions,
        fork,
      };
    },
    isDone: ({ bound }) => bound === 0 || refuted,
  });
  if (regions.length === 0 || regions[0].bound > 0) return undefined;
  return { range: regions.map(({ box }) => accepted.get(box)!).reduce(hull), assumptions };
}
