/** The error that one operation adds on a box. */
import { exponentOf, powerOfTwo } from "../numeric/bits";
import { FORMATS, type Model, roundTo, roundingCost, roundingError } from "../numeric/format";
import { type Interval, interval } from "../numeric/interval";
import { addUp, divUp, mulDown, mulUp, subDown } from "../numeric/outward";
import type { Accuracy } from "../rules/operation";
import { COARSEST_GRID, FINEST_GRID, type Node } from "./node";

/** A model, in the form that the passes read quickly. */
export interface Rounder {
  readonly nearest: boolean;
  readonly isDouble: boolean;
  readonly precision: number;
  readonly max: number;
  readonly minNormal: number;
  /** The exponent of the smallest subnormal. */
  readonly finestGrid: number;
  readonly cost: number;
  readonly underflow: number;
  readonly toNearest: Model;
  readonly up: Model;
  readonly down: Model;
}

const HAIR = 1 + 64 * Number.EPSILON;
const rounders = new Map<string, Rounder>();

export function rounderOf(model: Model): Rounder {
  const { format, rounding } = model;
  let rounder = rounders.get(format + rounding);
  if (!rounder) {
    const { precision, max, minNormal, minSubnormal } = FORMATS[format];
    rounder = {
      nearest: rounding === "nearest",
      isDouble: format === "binary64",
      precision,
      max,
      minNormal,
      finestGrid: exponentOf(minSubnormal),
      cost: roundingCost(model),
      underflow: roundingError(minSubnormal, model),
      toNearest: { format, rounding: "nearest" },
      up: { format, rounding: "up" },
      down: { format, rounding: "down" },
    };
    rounders.set(format + rounding, rounder);
  }
  return rounder;
}

export function gridExponent(grid: number): number {
  return grid === Infinity ? COARSEST_GRID : grid > 0 ? exponentOf(grid) : FINEST_GRID;
}

/** Sets the node's grid, to a coarser one than `grid` where its few bits and its distance from zero imply that. */
export function setGrid(node: Node, grid: number): void {
  const { lo, hi } = node.value;
  const least = lo > 0 ? lo : -hi;
  const implied = least > 0 ? exponentOf(least) + 1 - node.bits : FINEST_GRID;
  node.grid = Math.min(Math.max(grid, implied), COARSEST_GRID);
}

/**
 * Charges the node for one correct rounding of its value, which is a multiple of 2^`grid`.
 * `fits` says that the value has no more bits than the format, so that only underflow can round it.
 * Gives true where the charge is doubled because the value passes a power of two by a hair.
 */
export function chargeRounding(node: Node, rounder: Rounder, grid: number, fits: boolean): boolean {
  const { lo, hi } = node.value;
  const most = -lo > hi ? -lo : hi;
  const mayUnderflow = grid < rounder.finestGrid && lo < rounder.minNormal && hi > -rounder.minNormal && most > 0;
  node.underflow = mayUnderflow ? rounder.underflow : 0;
  let exponent = most > 0 ? exponentOf(most) : -COARSEST_GRID;
  // A power of two is not rounded at all, so the worst case lies in the binade below it.
  const power = powerOfTwo(exponent);
  if (most === power && most < Infinity) exponent--;
  if (fits || (exponent < grid + rounder.precision && most < Infinity) || most === 0) {
    node.error = node.underflow;
    node.relativeError = 0;
  } else {
    const spacing = powerOfTwo(exponent - rounder.precision + (rounder.nearest ? 0 : 1));
    node.error = most < Infinity ? Math.max(spacing, rounder.underflow) : most;
    node.relativeError = rounder.cost;
  }
  if (!rounder.isDouble && node.error > 0) roundOutward(node, rounder);
  setGrid(node, Math.max(grid, rounder.finestGrid));
  return most > power && most < power * HAIR && node.relativeError > 0;
}

/** Rounding is monotone, so ends that the format holds also hold every rounded value. Overflow is checked apart. */
function roundOutward({ value }: Node, rounder: Rounder): void {
  if (value.lo >= -rounder.max) value.lo = roundTo(value.lo, rounder.down);
  if (value.hi <= rounder.max) value.hi = roundTo(value.hi, rounder.up);
}

/** Charges the node for a `Math` function that is within so many ULPs of its value. */
export function chargeApproximation(
  node: Node,
  rounder: Rounder,
  assumedUlps: number,
  accuracy: Extract<Accuracy, { kind: "approximate" }>,
): void {
  const { value } = node;
  const { lo, hi } = value;
  // Under a directed model even a perfect library errs by a whole ULP.
  const ulps = Math.max(assumedUlps, rounder.nearest ? 0 : 1);
  const relative = mulUp(ulps, powerOfTwo(1 - rounder.precision));
  const floor = mulUp(ulps, powerOfTwo(rounder.finestGrid));
  node.underflow = lo < rounder.minNormal && hi > -rounder.minNormal ? floor : 0;
  node.error = Math.max(mulUp(2 * ulps, roundingError(Math.max(-lo, hi), rounder.toNearest)), node.underflow);
  node.relativeError = relative < 1 ? divUp(relative, subDown(1, relative)) : Infinity;

  // The end of the range that is nearer zero errs by less than the other.
  const past = (end: number): number => {
    const reach = end >= 0 ? mulUp(end, addUp(1, relative)) : -mulDown(-end, Math.max(subDown(1, relative), 0));
    const moved = addUp(reach, node.underflow);
    return end <= 0 ? Math.min(moved, 0) : moved;
  };
  const allowed = inFormat(accuracy.values, rounder);
  value.set(Math.min(lo, Math.max(-past(-lo), allowed.lo)), Math.max(hi, Math.min(past(hi), allowed.hi)));
  if (!rounder.isDouble) roundOutward(node, rounder);
  setGrid(node, rounder.finestGrid);
}

function inFormat(range: Interval, rounder: Rounder): Interval {
  return rounder.isDouble ? range : interval(roundTo(range.lo, rounder.down), roundTo(range.hi, rounder.up));
}
