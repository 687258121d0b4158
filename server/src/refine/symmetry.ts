/**
 * Changing the signs of some inputs often changes nothing but signs: `x` in `x * x + y`, or all of `a * x + b * y`.
 * The errors are then the same on both sides of zero, and one side is enough. Each such symmetry halves the search.
 */
import { type Side, bitOf } from "./box";
import { Kind, type Node } from "./node";
import type { Tape } from "./tape";

/** Sets of sides are the bits of a number. */
const MAX_SIDES = 31;

/** The sides, with the negative halves of some left out. Only for errors: the values do change. */
export function foldedSides(tape: Tape, divided: readonly Node[], sides: readonly Side[]): readonly Side[] {
  const isPlain = tape.facts.length === 0 && tape.guards.length === 0 && sides.length <= MAX_SIDES;
  const isMirrored = (index: number): boolean => {
    const computed = divided[index].kind === Kind.Leaf ? divided[index].judgement!.computed : sides[index];
    return sides[index].lo === -sides[index].hi && computed.lo === -computed.hi;
  };
  if (!isPlain || !sides.some((_, index) => isMirrored(index))) return sides;

  // Linear equations modulo 2: a symmetry flips an even number of the sides in each. They are kept in echelon form,
  // by their highest side. The sides that lead none are free: for each, some symmetry flips it and no other free one.
  const equations = new Map<number, number>();
  const keepSign = (flips: number): void => {
    while (flips !== 0 && equations.has(Math.clz32(flips))) flips ^= equations.get(Math.clz32(flips))!;
    if (flips !== 0) equations.set(Math.clz32(flips), flips);
  };
  sides.forEach((_, index) => isMirrored(index) || keepSign(bitOf(index)));
  const flipsOf = new Map<Node, number>();
  for (const node of tape.nodes) {
    const operands = node.operands.map((operand) => flipsOf.get(operand)!);
    const flips = node.side >= 0 ? bitOf(node.side) : flipsOfResult(node, operands, keepSign);
    if (node.rounder && !node.rounder.nearest) keepSign(flips);
    flipsOf.set(node, flips);
  }
  return sides.map((side, index) => (equations.has(Math.clz32(bitOf(index))) ? side : { ...side, lo: 0 }));
}

/** The sides whose signs change that of the node, given those of its operands. */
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
