/**
 * The backward pass. Going from the exact run to the computed one, one node's error at a time, the mean value theorem
 * bounds each step by that error times the node's sensitivity. The enclosures hold on the whole way, so the sum of the
 * steps needs no second-order addend.
 */
import type { Measure } from "../ir/measure";
import { type Assumptions, NO_UNDERFLOW } from "../rules/assumptions";
import {
  FastInterval,
  addTo,
  productAbove,
  setProduct,
  setQuotient,
  setShare,
  size,
  subtractFrom,
  sumAbove,
} from "./fast-interval";
import { Truth } from "./guard";
import { Kind, type Node } from "./node";
import type { Tape } from "./tape";

class Totals {
  /** The bound, with underflow paid for. */
  paid = 0;
  /** The bound if nothing underflows. */
  assumed = 0;
  /** What both assume. */
  assumptions: Assumptions = 0;
}

const ONE = FastInterval.of({ lo: 1, hi: 1 });
const EITHER_ARM = FastInterval.of({ lo: 0, hi: 1 });
// Scratch space, so that a pass allocates nothing.
const slope = new FastInterval();
const part = new FastInterval();
const factor = new FastInterval();
/** The sum of the errors of constants, which have signs and may cancel. */
const signed = new FastInterval();

/** Bounds the target's error on the box just enclosed, and leaves each node's sensitivity and contribution. */
export function sumErrors({ nodes, target }: Tape, measure: Measure): Totals {
  for (const node of nodes) {
    node.sensitivity.set(0, 0);
    node.scaledSensitivity.set(0, 0);
    node.contribution = 0;
  }
  // An `rp` is the `ap` of the logarithm.
  if (measure === "ap") target.sensitivity.copy(ONE);
  else setQuotient(target.sensitivity, ONE, target.value);
  target.scaledSensitivity.copy(measure === "ap" ? target.value : ONE);

  const totals = new Totals();
  signed.set(0, 0);
  for (let index = nodes.length - 1; index >= 0; index--) {
    const node = nodes[index];
    const { sensitivity, scaledSensitivity, value } = node;
    if (isExactLeaf(node)) continue;
    if (size(sensitivity) === 0 && size(scaledSensitivity) === 0) continue;
    // The scaled sensitivity is the sensitivity times the value, so each narrows the other.
    setProduct(part, sensitivity, value);
    scaledSensitivity.narrow(part);
    if (value.lo > 0 || value.hi < 0) {
      setQuotient(part, scaledSensitivity, value);
      sensitivity.narrow(part);
    }
    if (node.error > 0) charge(node, totals);
    if (!node.isCutPoint) passBack(node);
  }
  totals.paid = sumAbove(totals.paid, size(signed));
  totals.assumed = sumAbove(totals.assumed, size(signed));
  return totals;
}

function charge(node: Node, totals: Totals): void {
  if (node.bias) {
    setProduct(part, node.sensitivity, node.bias);
    addTo(signed, part);
    node.contribution = size(part);
    return;
  }
  const steepness = size(node.sensitivity);
  const absolute = productAbove(steepness, node.error);
  const relative =
    node.relativeError < Infinity ? productAbove(size(node.scaledSensitivity), node.relativeError) : Infinity;
  node.contribution = Math.min(absolute, relative);
  let paid = node.errorAssumptions & NO_UNDERFLOW ? Infinity : absolute;
  if (relative < paid && !(node.relativeErrorAssumptions & NO_UNDERFLOW)) {
    paid = Math.min(paid, sumAbove(productAbove(steepness, node.underflow), relative));
  }
  totals.assumed = sumAbove(node.contribution, totals.assumed);
  totals.paid = sumAbove(paid, totals.paid);
  totals.assumptions |= (node.errorAssumptions | node.relativeErrorAssumptions) & ~NO_UNDERFLOW;
}

function passBack(node: Node): void {
  const { left, right, sensitivity, scaledSensitivity } = node;
  switch (node.kind) {
    case Kind.Add:
      passToAddend(node, left, right, 1, 1);
      passToAddend(node, right, left, 1, 1);
      break;
    case Kind.Subtract:
      passToAddend(node, left, right, 1, -1);
      passToAddend(node, right, left, -1, -1);
      break;
    case Kind.Multiply:
    case Kind.Square:
      passToFactor(node, left, right);
      passToFactor(node, right, left);
      break;
    case Kind.Divide:
      setQuotient(part, sensitivity, right.value);
      addTo(left.sensitivity, part);
      addTo(left.scaledSensitivity, scaledSensitivity);
      setQuotient(part, scaledSensitivity, right.value);
      subtractFrom(right.sensitivity, part);
      subtractFrom(right.scaledSensitivity, scaledSensitivity);
      break;
    case Kind.Negate:
      subtractFrom(left.sensitivity, sensitivity);
      addTo(left.scaledSensitivity, scaledSensitivity);
      break;
    case Kind.Select:
      passToArms(node);
      break;
    default:
      passByTable(node);
  }
}

/** No error arises at or below an exact leaf, so its sensitivity is of no use. */
function isExactLeaf(node: Node): boolean {
  return node.isCutPoint && node.error === 0;
}

/** `sign` is the addend's own in the sum; `agreement` is −1 where the two addends' signs there differ. */
function passToAddend(sum: Node, addend: Node, other: Node, sign: number, agreement: number): void {
  if (isExactLeaf(addend)) return;
  if (sign > 0) addTo(addend.sensitivity, sum.sensitivity);
  else subtractFrom(addend.sensitivity, sum.sensitivity);
  setProduct(part, sum.sensitivity, addend.value);
  if (sign < 0) part.set(-part.hi, -part.lo);
  if (setShare(factor, addend.value, other.value, agreement)) {
    setProduct(factor, sum.scaledSensitivity, factor);
    part.narrow(factor);
  }
  addTo(addend.scaledSensitivity, part);
}

function passToFactor(product: Node, operand: Node, other: Node): void {
  if (isExactLeaf(operand)) return;
  setProduct(part, product.sensitivity, other.value);
  addTo(operand.sensitivity, part);
  addTo(operand.scaledSensitivity, product.scaledSensitivity);
}

function passThrough(node: Node, operand: Node, slope: FastInterval, condition: FastInterval): void {
  setProduct(part, node.sensitivity, slope);
  addTo(operand.sensitivity, part);
  setProduct(part, node.scaledSensitivity, condition);
  addTo(operand.scaledSensitivity, part);
}

function passToArms(node: Node): void {
  const { truth } = node.guard!;
  const weight = truth === Truth.Open ? EITHER_ARM : ONE;
  if (truth !== Truth.False) passThrough(node, node.left, weight, weight);
  if (truth !== Truth.True) passThrough(node, node.right, weight, weight);
}

function passByTable(node: Node): void {
  const { operands } = node;
  if (operands.every(isExactLeaf)) return;
  const { slopes, conditions } = node;
  operands.forEach((operand, index) => {
    slope.copy(slopes[index]);
    factor.copy(conditions[index]);
    passThrough(node, operand, slope, factor);
  });
}
