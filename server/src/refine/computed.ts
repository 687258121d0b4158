/**
 * Ranges often end on a power of two: weights that sum to 1, or `0.1 * x` for x up to 10. An enclosure passes it by a
 * hair, and would pay twice the error for that hair. The computed run's own range, which rounds to nearest and not
 * outward, shows how little of the next binade is really in use.
 */
import { exponentOf, powerOfTwo } from "../numeric/bits";
import { DOUBLE } from "../numeric/format";
import { negate } from "../numeric/interval";
import { divUp, productError, sumError } from "../numeric/outward";
import type { Pass } from "./enclose";
import { size } from "./fast-interval";
import { Kind, type Node } from "./node";

/** Between these, the errors of sums and products are exact. */
const [TINY, HUGE] = [1e-100, 1e100];

/** Lowers the charge for a rounding whose value only just passes a power of two. */
export function chargeAtPowerOfTwo(pass: Pass, node: Node): void {
  const power = powerOfTwo(exponentOf(size(node.value)));
  if (power < TINY || power > HUGE || !hasCorners(node)) return;
  const { nodes } = pass.tape;
  for (; nodes[pass.computedUpTo] !== node; pass.computedUpTo++) setComputed(nodes[pass.computedUpTo]);
  // Half an ULP of the binade below.
  let error = (power * Number.EPSILON) / 4;
  for (const [a, b] of cornersOf(node)) {
    const result = node.operation!.compute([a, b], DOUBLE);
    if (Math.abs(result) < power) continue;
    if (Math.abs(result) !== power || Math.max(Math.abs(a), Math.abs(b)) > HUGE) return;
    error = Math.max(error, Math.sign(result) * excessAt(node.kind, a, b, result));
  }
  node.error = Math.min(node.error, error);
}

/** Whether it is JavaScript's own arithmetic, and has its largest magnitude at a corner of its operands' ranges. */
function hasCorners({ kind, rounder, right }: Node): boolean {
  if (rounder?.format !== "binary64" || rounder.rounding !== "nearest") return false;
  if (kind === Kind.Divide) return right.value.lo > 0 || right.value.hi < 0;
  return kind === Kind.Add || kind === Kind.Subtract || kind === Kind.Multiply || kind === Kind.Square;
}

function cornersOf({ kind, left, right }: Node): [number, number][] {
  const [a, b] = [left.computed!, right.computed!];
  const alike: [number, number][] = [
    [a.lo, b.lo],
    [a.hi, b.hi],
  ];
  return kind === Kind.Square ? alike : [...alike, [a.lo, b.hi], [a.hi, b.lo]];
}

/** The real result less the rounded one, which is a power of two; never nearer zero than the truth. */
function excessAt(kind: Kind, a: number, b: number, result: number): number {
  if (kind === Kind.Add || kind === Kind.Subtract) return sumError(a, kind === Kind.Add ? b : -b);
  if (kind !== Kind.Divide) return productError(a, b);
  const rest = a - result * b;
  return Math.sign(rest) * Math.sign(b) * divUp(Math.abs(rest), Math.abs(b));
}

/** Rounding is monotone, so the results at the corners enclose all others. */
function setComputed(node: Node): void {
  let { lo, hi } = node.value;
  if (!Number.isNaN(node.constant)) lo = hi = node.constant;
  else if (node.kind === Kind.Negate) ({ lo, hi } = negate(node.left.computed!));
  else if (hasCorners(node)) {
    const results = cornersOf(node).map(([a, b]) => node.operation!.compute([a, b], DOUBLE));
    const [least, most] = [Math.min(...results), Math.max(...results)];
    if (least > lo && node.kind !== Kind.Square) lo = least;
    if (most < hi) hi = most;
  }
  node.computed = { lo, hi };
}
