import { magnitude, mignitude } from "../numeric/interval";
import { addUp, divUp, mulUp, sqrtUp } from "../numeric/outward";
import { Kind, type Node } from "./node";

/** Olver's forward `ap` rules on one box: how far the operands' drift moves the node's real result. */
export function inheritedDrift(node: Node): number {
  const { left, right, operands } = node;
  switch (node.kind) {
    case Kind.Add:
    case Kind.Subtract:
      return addUp(left.totalError, right.totalError);
    case Kind.Multiply:
    case Kind.Square:
      return addUp(mulUp(left.totalError, magnitude(right.value)), mulUp(right.totalError, magnitude(left.value)));
    case Kind.Divide:
      return divUp(addUp(left.totalError, mulUp(right.totalError, magnitude(node.value))), mignitude(right.value));
    case Kind.Negate:
    case Kind.Copy:
      return left.totalError;
  }
  if (operands.every((operand) => operand.totalError === 0)) return 0;
  const { name } = node.operation!;
  const slopes = node.operation!.slopes(operands.map((operand) => operand.value));
  const parts = operands.map((operand, index) => mulUp(operand.totalError, magnitude(slopes[index])));
  if (name === "min" || name === "max") return Math.max(...parts);
  // |√a − √b| ≤ √|a − b| holds down to zero, where the slope has no limit.
  return Math.min(parts.reduce(addUp), name === "sqrt" ? sqrtUp(left.totalError) : Infinity);
}
