/** The error that one operation adds on a box. */
import { exponentOf, powerOfTwo } from "../numeric/bits";
import { FORMATS, type Format, type Model, roundOutward, roundingCost, roundingError } from "../numeric/format";
import type { Interval } from "../numeric/interval";
import { addUp, mulDown, mulUp, subDown } from "../numeric/outward";
import { mathError } from "../rules/rounding";
import { memo } from "../text/memo";
import { size } from "./fast-interval";
import { COARSEST_GRID, FINEST_GRID, type Node } from "./node";

/** A model with its format's numbers, worked out once. */
export interface Rounder extends Model, Format {
  /** The exponent of the smallest subnormal. */
  readonly finestGrid: number;
  /** The `rp` of one rounding, and the `ap` of one that underflows. */
  readonly cost: number;
  readonly underflow: number;
}

const rounders = new Map<string, Rounder>();

export function rounderOf({ format, rounding }: Model): Rounder {
  return memo(rounders, format + rounding, () => {
    const model = { format, rounding, ...FORMATS[format] };
    const underflow = roundingError(model.minSubnormal, model);
    return { ...model, finestGrid: exponentOf(model.minSubnormal), cost: roundingCost(model), underflow };
  });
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

/** An enclosure that passes a power of two by more than a few dozen outward roundings really does pass it. */
const HAIR = 1 + 64 * Number.EPSILON;

/**
 * Charges the node for one correct rounding of its value, which is a multiple of 2^`grid`. Gives true where the charge
 * is doubled because the value passes a power of two by a hair.
 */
export function chargeRounding(node: Node, rounder: Rounder, grid: number): boolean {
  const { lo, hi } = node.value;
  const most = size(node.value);
  const mayUnderflow = grid < rounder.finestGrid && lo < rounder.minNormal && hi > -rounder.minNormal && most > 0;
  node.underflow = mayUnderflow ? rounder.underflow : 0;
  const exponent = exponentOf(most);
  const power = powerOfTwo(exponent);
  // As in `roundingError`: a power of two is not rounded at all, so the worst case lies in the binade below it.
  const binade = most === power ? exponent - 1 : exponent;
  const isExact = node.fits || most === 0 || (binade < grid + rounder.precision && most < Infinity);
  const error =
    most < Infinity ? powerOfTwo(binade - rounder.precision + (rounder.rounding === "nearest" ? 0 : 1)) : most;
  node.error = isExact ? node.underflow : Math.max(error, rounder.underflow);
  node.relativeError = isExact ? 0 : rounder.cost;
  if (node.error > 0) includeRounded(node, rounder);
  setGrid(node, Math.max(grid, rounder.finestGrid));
  return !isExact && most > power && most < power * HAIR;
}

/** Widens the value to hold its roundings to a narrower format. Overflow is checked apart. */
function includeRounded({ value }: Node, { format, max }: Rounder): void {
  if (format === "binary64") return;
  const { lo, hi } = roundOutward(value, format);
  value.set(value.lo >= -max ? lo : value.lo, value.hi <= max ? hi : value.hi);
}

/** Charges the node for a `Math` function that is within `ulps` of its value, and within `limits`. */
export function chargeApproximation(node: Node, rounder: Rounder, ulps: number, limits: Interval): void {
  const { value } = node;
  const { lo, hi } = value;
  const { format, minNormal, minSubnormal } = rounder;
  const { halves, relative, rp } = mathError(ulps, rounder);
  node.underflow = lo < minNormal && hi > -minNormal ? mulUp(halves / 2, minSubnormal) : 0;
  node.error = Math.max(mulUp(halves, roundingError(size(value), { format, rounding: "nearest" })), node.underflow);
  node.relativeError = rp;

  // Each end moves by its own error, which is less for the one nearer zero, and never across zero.
  const past = (end: number): number => {
    const reach = end >= 0 ? mulUp(end, addUp(1, relative)) : -mulDown(-end, Math.max(subDown(1, relative), 0));
    const moved = addUp(reach, node.underflow);
    return end <= 0 ? Math.min(moved, 0) : moved;
  };
  const allowed = roundOutward(limits, format);
  value.set(Math.min(lo, Math.max(-past(-lo), allowed.lo)), Math.max(hi, Math.min(past(hi), allowed.hi)));
  includeRounded(node, rounder);
  setGrid(node, rounder.finestGrid);
}
