/**
 * Changing the signs of some inputs often changes nothing but signs: `x` in `x * x + y`, or all of `a * x + b * y`.
 * The errors are then the same for both signs, and one sign is enough. Each such symmetry halves the search.
 */
import { type Dimension, bitOf } from "./box";
import { Kind, type Node } from "./node";
import type { Tape } from "./tape";

/** Sets of dimensions are the bits of a number. */
const MAX_DIMENSIONS = 31;

/** The dimensions, with the negative halves of some left out. Only for errors: the values do change. */
export function foldedDimensions(tape: Tape, dimensions: readonly Dimension[]): readonly Dimension[] {
  if (tape.hasConditions || dimensions.length > MAX_DIMENSIONS || !dimensions.some(isMirrored)) return dimensions;

  // Linear equations modulo 2: a symmetry flips an even number of the dimensions in each. They are kept in echelon
  // form, by their highest dimension. One that leads none is free: some symmetry flips it and no other free one.
  const equations = new Map<number, number>();
  const keepSign = (flips: number): void => {
    while (flips !== 0 && equations.has(Math.clz32(flips))) flips ^= equations.get(Math.clz32(flips))!;
    if (flips !== 0) equations.set(Math.clz32(flips), flips);
  };
  dimensions.forEach((dimension, index) => isMirrored(dimension) || keepSign(bitOf(index)));
  const flipsOf = new Map<Node, number>();
  for (const node of tape.nodes) {
    const operands = node.operands.map((operand) => flipsOf.get(operand)!);
    const flips = node.dimension >= 0 ? bitOf(node.dimension) : flipsOfResult(node, operands, keepSign);
    if (node.rounder && node.rounder.rounding !== "nearest") keepSign(flips);
    flipsOf.set(node, flips);
  }
  return dimensions.map((dimension, index) =>
    equations.has(Math.clz32(bitOf(index))) ? dimension : { ...dimension, lo: 0 },
  );
}

function isMirrored({ node, lo, hi }: Dimension): boolean {
  const computed = node.kind === Kind.Leaf ? node.judgement!.computed : { lo, hi };
  return lo === -hi && computed.lo === -computed.hi;
}

/** The dimensions whose signs change that of the node, given those of its operands. */
function flipsOfResult(node: Node, operands: readonly number[], keepSign: (flips: number) => void): number {
  const [left, right] = operands;
  switch (node.kind) {
    case Kind.Multiply:
    case Kind.Divide:
      return left ^ right;
    case Kind.Add:
    case Kind.Subtract:
      keepSign(left ^ right);
      return left;
    case Kind.Negate:
    case Kind.Copy:
      return left;
    case Kind.Square:
      return 0;
  }
  const parity = node.kind === Kind.Smooth ? parityOf(node) : undefined;
  if (!parity) operands.forEach(keepSign);
  return parity === "odd" ? left : 0;
}

function parityOf({ operation, right }: Node): "even" | "odd" | undefined {
  if (operation!.name !== "pow") return operation!.parity;
  if (right.kind !== Kind.Literal || right.bias || !Number.isInteger(right.constant)) return undefined;
  return right.constant % 2 === 0 ? "even" : "odd";
}
