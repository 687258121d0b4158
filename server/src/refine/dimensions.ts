/** Chooses the nodes whose ranges boxes divide, and says what a box means for the inputs. */
import type { Leaf } from "../infer/term";
import { type Interval, add, clamp, divide, interval, mignitude, multiply, point, subtract } from "../numeric/interval";
import { type Box, type Dimension, bitOf } from "./box";
import { comparedBy } from "./guard";
import { Kind, type Node, bothRuns, isFiniteJudgement } from "./node";
import type { Tape } from "./tape";

/** With more dimensions than this, no budget would divide each even once. */
const MAX_DIMENSIONS = 48;

/** Sets each node's `dimension`, and gives those that have one with their ranges. */
export function chooseDimensions(tape: Tape, comparesRuns: boolean): { divided: Node[]; dimensions: Dimension[] } {
  const divided: Node[] = [];
  const dimensions: Dimension[] = [];
  const compounds = compoundInputs(tape);
  const absorbed = new Set([...compounds].flatMap((node) => node.operands));
  for (const node of tape.nodes) {
    node.dimension = -1;
    node.dimensionsBelow = 0;
    for (const operand of node.operands) node.dimensionsBelow |= operand.dimensionsBelow;
    if (node.guard)
      for (const compared of comparedBy(node.guard.test)) node.dimensionsBelow |= compared.dimensionsBelow;
    if (dimensions.length >= MAX_DIMENSIONS || absorbed.has(node)) continue;
    const dimension = compounds.has(node)
      ? dimensionOfCompound(node)
      : node.kind === Kind.Leaf
        ? dimensionOfLeaf(node, comparesRuns)
        : undefined;
    if (!dimension || !(dimension.lo < dimension.hi)) continue;
    node.dimension = dimensions.length;
    node.dimensionsBelow = bitOf(node.dimension);
    divided.push(node);
    dimensions.push(dimension);
  }
  return { divided, dimensions };
}

function dimensionOfLeaf(leaf: Node, comparesRuns: boolean): Dimension | undefined {
  const judgement = leaf.judgement!;
  const { computed, exact } = judgement;
  // A leaf made in a branch may be met by the computed run alone, which then stands in for the exact one.
  const { lo, hi } = comparesRuns && (leaf.term as Leaf).name !== undefined ? exact : bothRuns(judgement);
  return isFiniteJudgement(judgement) ? { lo, hi, integer: Math.min(computed.grid, exact.grid) >= 1 } : undefined;
}

function dimensionOfCompound({ operation, operands }: Node): Dimension {
  const { lo, hi } = operation!.image(operands.map((operand) => bothRuns(operand.judgement!)));
  return { lo, hi, integer: false };
}

/**
 * Operations on two exact inputs that nothing else reads, such as `x - mean`. The error is the same all along a line
 * on which such an operation is constant, and boxes could only follow that line in small steps. So it is one dimension.
 */
function compoundInputs({ nodes, facts, guards }: Tape): Set<Node> {
  const readers = new Map<Node, number>();
  const read = (node: Node): unknown => node.kind === Kind.Leaf && readers.set(node, (readers.get(node) ?? 0) + 1);
  for (const node of nodes) node.operands.forEach(read);
  for (const { test } of [...facts, ...guards]) comparedBy(test).forEach(read);
  const isPrivate = (node: Node): boolean => {
    if (readers.get(node) !== 1) return false;
    const { ap, computed, exact } = node.judgement!;
    const isBounded = Math.max(-computed.lo, computed.hi, -exact.lo, exact.hi) < 1e100;
    return ap.value === 0 && ap.assumes === 0 && computed.grid < 1 && isBounded;
  };
  const isCompound = ({ kind, left, right }: Node): boolean =>
    (kind === Kind.Add || kind === Kind.Subtract || kind === Kind.Multiply || kind === Kind.Divide) &&
    isPrivate(left) &&
    isPrivate(right) &&
    (kind !== Kind.Divide || mignitude(bothRuns(right.judgement!)) > 1e-100);
  return new Set(nodes.filter(isCompound));
}

/** Ranges of the named inputs that lie in a box, or near it. */
export function inputsIn(divided: readonly Node[], { ends }: Box): Map<string, Interval> {
  const ranges = new Map<string, Interval>();
  const note = ({ term }: Node, range: Interval): void => {
    const { name } = term as Leaf;
    if (name !== undefined) ranges.set(name, range);
  };
  divided.forEach((node, index) => {
    const range = interval(ends[2 * index], ends[2 * index + 1]);
    if (node.kind === Kind.Leaf) note(node, range);
    else operandsFor(node, range).forEach((part, place) => note(node.operands[place], part));
  });
  return ranges;
}

/** A narrow range of the right operand, and the range of the left one that then gives the compound input these values. */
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
  const middle = point(lo + (hi - lo) * 0.51);
  const near = clamp(interval(middle.lo - (hi - lo) * 1e-3, middle.lo + (hi - lo) * 1e-3), rights);
  return [clamp(undo(values, middle), lefts), near];
}
