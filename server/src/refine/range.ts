/** Tightens a range, or shows that it avoids what an operation cannot take. */
import type { RefinedRange } from "../infer/refiner";
import { type Interval, hull, interval } from "../numeric/interval";
import type { Assumptions } from "../rules/assumptions";
import { type Box, type Estimate, isPointBox, wholeBox } from "./box";
import { Evaluator } from "./evaluator";
import { maximise } from "./search";
import type { Tape } from "./tape";

/** An end is good enough within this part of the range's width: the longer it takes, the more. */
function toleranceAt(spent: number): number {
  return 0.02 + spent / 1000;
}

interface Enclosure {
  /** Absent where the value may be NaN or infinite. */
  readonly range: Interval | undefined;
  readonly assumes: Assumptions;
  readonly fork: Estimate["fork"];
  readonly possible: boolean;
}

function enclosureOn(evaluator: Evaluator, box: Box): Enclosure {
  const { target } = evaluator.tape;
  const possible = evaluator.enclose(box);
  const range = possible && !target.broken ? interval(target.value.lo, target.value.hi) : undefined;
  return { range, assumes: evaluator.assumes, fork: possible ? evaluator.fork() : undefined, possible };
}

/** Where no leaf is used twice and no fact applies, plain intervals are already as tight as can be. */
function hasDependence({ nodes, facts, guards }: Tape): boolean {
  if (facts.length > 0 || guards.length > 0) return true;
  const uses = nodes.flatMap((node) => node.operands.filter((operand) => Number.isNaN(operand.constant)));
  return new Set(uses).size < uses.length;
}

export function tightenRange(tape: Tape, budget: number): RefinedRange | undefined {
  const evaluator = new Evaluator(tape, false);
  const whole = enclosureOn(evaluator, wholeBox(evaluator.dimensions));
  if (!hasDependence(tape)) return whole.range && { range: whole.range, assumes: whole.assumes };

  let seen: Interval | undefined;
  const [low, high] = [-1, 1].map((direction) => {
    const end = (range: Interval): number => (direction > 0 ? range.hi : -range.lo);
    return maximise({
      dimensions: evaluator.dimensions,
      budget: budget / 2,
      estimate: (box) => {
        const { range, assumes, fork, possible } = enclosureOn(evaluator, box);
        if (range && isPointBox(box)) seen = hull(seen ?? range, range);
        return { bound: range ? end(range) : possible ? Infinity : -Infinity, assumes, fork };
      },
      isDone: ({ bound, reached, spent }) =>
        reached === Infinity || (seen !== undefined && bound - reached <= toleranceAt(spent) * (seen.hi - seen.lo)),
    });
  });
  const [lo, hi] = [-low.regions[0]?.bound, high.regions[0]?.bound];
  // One finite end is enough to show that no region is broken.
  if (!(lo <= hi) || (lo === -Infinity && hi === Infinity)) return undefined;
  return { range: interval(lo + 0, hi + 0), assumes: low.assumes | high.assumes };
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
  const { regions, assumes } = maximise({
    dimensions: evaluator.dimensions,
    budget,
    // Boxes that are not yet accepted go by the width of their enclosures.
    estimate: (box) => {
      const { range, assumes, fork, possible } = enclosureOn(evaluator, box);
      if (!possible) return { bound: -Infinity, assumes, fork };
      const holds = range !== undefined && wanted(range);
      if (holds) accepted.set(box, range);
      if (isPointBox(box) && !fork) {
        // A continuous function takes every value between two that it takes.
        seen = range && isContinuous ? hull(seen ?? range, range) : range;
        refuted ||= !seen || !wanted(seen);
      }
      return { bound: holds ? 0 : range ? Math.max(range.hi - range.lo, Number.MIN_VALUE) : Infinity, assumes, fork };
    },
    isDone: ({ bound }) => bound === 0 || refuted,
  });
  if (regions.length === 0 || regions[0].bound > 0) return undefined;
  return { range: regions.map(({ box }) => accepted.get(box)!).reduce(hull), assumes };
}
