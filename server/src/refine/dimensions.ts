/** Chooses the nodes whose ranges boxes divide, and says what a box means for the inputs. */
import type { Leaf } from "../infer/domain/term";
import { add, clamp, divide, type Interval, interval, mignitude, multiply, point, subtract } from "../numeric/interval";
import { mayNotBeFinite } from "../rules/judgement";
import { bothRuns } from "../rules/propagation";
import { bitOf, type Box, type Dimension, rangeAlong } from "./box";
import { Kind, type Node } from "./node";
import type { Tape } from "./tape";
import { SIZE } from "./tuning";

/** Sets each node's `dimension` and `dimensionsBelow`. */
export function chooseDimensions(tape: Tape, comparesRuns: boolean): Dimension[] {
  const dimensions: Dimension[] = [];
  const compounds = compoundInputs(tape);
  const absorbed = new Set([...compounds].flatMap((node) => node.operands));
  for (const node of tape.nodes) {
    for (const operand of node.operands) node.dimensionsBelow |= operand.dimensionsBelow;
    for (const compared of node.guard?.compared ?? []) node.dimensionsBelow |= compared.dimensionsBelow;
    if (dimensions.length >= SIZE.dimensions || absorbed.has(node)) continue;
    const dimension = compounds.has(node) ? dimensionOfCompound(node) : dimensionOfLeaf(node, comparesRuns);
    if (!dimension || !(dimension.lo < dimension.hi)) continue;
    node.dimension = dimensions.length;
    node.dimensionsBelow = bitOf(node.dimension);
    dimensions.push(dimension);
  }
  return dimensions;
}

function dimensionOfLeaf(node: Node, comparesRuns: boolean): Dimension | undefined {
  const judgement = node.judgement!;
  if (node.kind !== Kind.Leaf || mayNotBeFinite(judgement)) return undefined;
  const { computed, exact } = judgement;
  // A leaf made in a branch may be met by the computed run alone, which then stands in for the exact one.
  const { lo, hi } = comparesRuns && (node.term as Leaf).name !== undefined ? exact : bothRuns(judgement);
  return { node, lo, hi, integer: Math.min(computed.grid, exact.grid) >= 1 };
}

function dimensionOfCompound(node: Node): Dimension {
  const { lo, hi } = node.operation!.image(node.operands.map((operand) => bothRuns(operand.judgement!)));
  return { node, lo, hi, integer: false };
}

/** Products and quotients of numbers within this and its reciprocal cannot overflow. */
const MODERATE = 1e100;

/**
 * Operations on two exact inputs that nothing else reads, such as `x - mean`. The error is the same all along a line
 * on which such an operation is constant, and boxes could only follow that line in small steps. So it is one dimension.
 */
function compoundInputs({ nodes, facts, guards }: Tape): Set<Node> {
  const readers = new Map<Node, number>();
  const read = (node: Node): unknown => node.kind === Kind.Leaf && readers.set(node, (readers.get(node) ?? 0) + 1);
  for (const node of nodes) node.operands.forEach(read);
  for (const { compared } of [...facts, ...guards]) compared.forEach(read);
  const isPrivate = (node: Node): boolean => {
    if (readers.get(node) !== 1) return false;
    const { ap, computed, exact } = node.judgement!;
    const isBounded = Math.max(-computed.lo, computed.hi, -exact.lo, exact.hi) < MODERATE;
    return ap.value === 0 && ap.assumptions === 0 && computed.grid < 1 && isBounded;
  };
  const isCompound = ({ kind, left, right }: Node): boolean =>
    (kind === Kind.Add || kind === Kind.Subtract || kind === Kind.Multiply || kind === Kind.Divide) &&
    isPrivate(left) &&
    isPrivate(right) &&
    (kind !== Kind.Divide || mignitude(bothRuns(right.judgement!)) > 1 / MODERATE);
  return new Set(nodes.filter(isCompound));
}

/** Ranges of the named inputs that lie in a box, or near it. */
export function inputsIn(dimensions: readonly Dimension[], box: Box): Map<string, Interval> {
  const ranges = new Map<string, Interval>();
  const note = ({ term }: Node, range: Interval): void => {
    const { name } = term as Leaf;
    if (name !== undefined) ranges.set(name, range);
  };
  dimensions.forEach(({ node }, index) => {
    const range = rangeAlong(box, index);
    if (node.kind === Kind.Leaf) note(node, range);
    else operandsFor(node, range).forEach((part, place) => note(node.operands[place], part));
  });
  return ranges;
}

/** A narrow range of the right operand, and the range of the left one that then gives these values. */
function operandsFor({ kind, left, right }: Node, values: Interval): Interval[] {
  const [lefts, rights] = [left.judgement!.exact, right.judgement!.exact];
  const [undo, solve] =
    kind === Kind.Add
      ? [subtract, subtract(values, lefts)]
      : kind === Kind.Subtract
        ? [add, subtract(lefts, values)]
        : kind === Kind.Multiply
          ? [divide, divide(values, lefts)]
          : [multiply, divide(lefts, values)];
  const { lo, hi } = clamp(solve, rights);
  // Just off the middle, which is often a short number that does not round.
  const middle = point(lo + (hi - lo) * 0.51);
  const near = clamp(interval(middle.lo - (hi - lo) * 1e-3, middle.lo + (hi - lo) * 1e-3), rights);
  return [clamp(undo(values, middle), lefts), near];
}
