/** Tightens a range, or shows that it avoids what an operation cannot take. */
import type { RefinedRange } from "../infer/refiner";
import {
  type Interval,
  add,
  hull,
  intersect,
  interval,
  isPoint,
  multiply,
  point,
  subtract,
  widen,
} from "../numeric/interval";
import type { Assumptions } from "../rules/assumptions";
import { type Box, type Estimate, wholeBox } from "./box";
import { size } from "./cell";
import { Evaluator } from "./evaluator";
import { Kind, type Node } from "./node";
import { maximise } from "./search";
import { sweep } from "./sweep";
import type { Tape } from "./tape";

/** An end is good enough within this part of the range's width, and of its own size. */
const TOLERANCE = 0.02;

interface Enclosure {
  /** Absent where the value may be NaN or infinite. */
  readonly range: Interval | undefined;
  readonly assumes: Assumptions;
  readonly fork: Estimate["fork"];
  readonly possible: boolean;
}

/** Plain intervals, narrowed by the mean value form unless `suffices` accepts them. */
function enclosureOn(evaluator: Evaluator, box: Box, suffices: (range: Interval) => boolean): Enclosure {
  const { target } = evaluator.tape;
  const possible = evaluator.enclose(box);
  const { assumes } = evaluator;
  const fork = possible ? evaluator.fork() : undefined;
  if (!possible || target.broken) return { range: undefined, assumes, fork, possible };
  const plain = interval(target.value.lo, target.value.hi);
  const centred = evaluator.narrowed || isPointBox(box) || suffices(plain) ? undefined : meanValueForm(evaluator, box);
  return { range: (centred && intersect(plain, centred)) ?? plain, assumes, fork, possible };
}

function isPointBox({ ends }: Box): boolean {
  return ends.every((end, index) => end === ends[index ^ 1]);
}

/**
 * f(x) lies in f(c) + Σ ∂f/∂xᵢ · (xᵢ − cᵢ), and a computed value within the box's `ap` of that. Each end takes the
 * centre c that suits it best (Baumann), which along a monotone side is one of the side's own ends.
 */
function meanValueForm(evaluator: Evaluator, box: Box): Interval | undefined {
  const { tape, leaves } = evaluator;
  const { paid } = sweep(tape, "ap");
  const isLoose = (node: Node): boolean =>
    node.opaque && node.kind !== Kind.Literal && node.side < 0 && size(node.sensitivity) > 0 && !isPoint(node.value);
  if (!(paid < Infinity) || tape.nodes.some(isLoose) || !box.ends.every(Number.isFinite)) return undefined;
  const slopes = leaves.map(({ sensitivity }) => interval(sensitivity.lo, sensitivity.hi));
  if (!slopes.every(({ lo, hi }) => Number.isFinite(hi - lo))) return undefined;

  const around = (direction: number): Interval | undefined => {
    let change = point(0);
    const ends = slopes.flatMap((slope, index) => {
      const side = interval(box.ends[2 * index], box.ends[2 * index + 1]);
      const rising = slope.lo >= 0 ? 1 : slope.hi <= 0 ? 0 : slope.hi / (slope.hi - slope.lo);
      const weight = direction > 0 ? rising : 1 - rising;
      const centre = Math.min(Math.max(side.lo * (1 - weight) + side.hi * weight, side.lo), side.hi);
      change = add(change, multiply(slope, subtract(side, point(centre))));
      return [centre, centre];
    });
    const found = evaluator.enclose({ ends, choices: box.choices }, false) && !tape.target.broken;
    return found ? widen(add(tape.target.value, change), paid) : undefined;
  };
  const [low, high] = [around(-1), around(1)];
  return low && high && interval(low.lo, high.hi);
}

/** Where no leaf is used twice and no fact applies, plain intervals are already as tight as can be. */
function hasDependence({ nodes, facts, guards }: Tape): boolean {
  if (facts.length > 0 || guards.length > 0) return true;
  const uses = nodes.flatMap((node) => node.operands.filter((operand) => Number.isNaN(operand.constant)));
  return new Set(uses).size < uses.length;
}

export function tightenRange(tape: Tape, budget: number): RefinedRange | undefined {
  const evaluator = new Evaluator(tape, false);
  const whole = enclosureOn(evaluator, wholeBox(evaluator.sides), () => true);
  if (!hasDependence(tape)) return whole.range && { range: whole.range, assumes: whole.assumes };

  let seen: Interval | undefined;
  const [low, high] = [-1, 1].map((direction) => {
    const end = (range: Interval): number => (direction > 0 ? range.hi : -range.lo);
    return maximise({
      sides: evaluator.sides,
      budget: budget / 2,
      estimate: (box, reached) => {
        const { range, assumes, fork, possible } = enclosureOn(evaluator, box, (plain) => end(plain) <= reached);
        if (range && isPointBox(box)) seen = hull(seen ?? range, range);
        return { bound: range ? end(range) : possible ? Infinity : -Infinity, assumes, fork };
      },
      isSettled: (bound, reached) =>
        reached === Infinity || (seen !== undefined && bound - reached <= TOLERANCE * (seen.hi - seen.lo)),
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
    sides: evaluator.sides,
    budget,
    // Boxes that are not yet accepted go by the width of their enclosures.
    estimate: (box) => {
      const { range, assumes, fork, possible } = enclosureOn(evaluator, box, wanted);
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
    isSettled: (bound) => bound === 0 || refuted,
  });
  if (regions.length === 0 || regions[0].bound > 0) return undefined;
  return { range: regions.map(({ box }) => accepted.get(box)!).reduce(hull), assumes };
}
