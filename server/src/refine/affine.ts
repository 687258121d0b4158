/** The affine forms of the nodes' values. */
import { interval, point } from "../numeric/interval";
import type { Box } from "./box";
import { AffineForm } from "./affine-form";
import { Kind, type Node } from "./node";

/** Gives a form to each node whose operands share a dimension, and to all that those are made from. */
export function attachForms(nodes: readonly Node[], dimensions: number): void {
  const wanted = new Set(
    nodes.filter(
      ({ kind, operands, left, right }) =>
        kind !== Kind.Select && operands.length > 1 && (left.dimensionsBelow & right.dimensionsBelow) !== 0,
    ),
  );
  for (const node of wanted) {
    node.affine = new AffineForm(dimensions);
    for (const operand of node.operands) wanted.add(operand);
  }
}

/** `drift` is how far the value may be from the dimension's. */
export function setDimensionForm(node: Node, { ends }: Box, drift: number): void {
  const form = node.affine!;
  if (node.dimension < 0) return form.setFlat(node.value);
  form.setDimension(node.dimension, interval(ends[2 * node.dimension], ends[2 * node.dimension + 1]));
  form.widen(drift);
}

/** Sets the form of an operation's real result, and narrows the node's interval to it. */
export function narrowByForm(node: Node): void {
  const form = node.affine!;
  const a = node.left.affine!;
  const b = node.right.affine!;
  switch (node.kind) {
    case Kind.Add:
      form.setSum(1, a, 1, b);
      break;
    case Kind.Subtract:
      form.setSum(1, a, -1, b);
      break;
    case Kind.Negate:
      form.setSum(-1, a, 0, a);
      break;
    case Kind.Copy:
      form.setSum(1, a, 0, a);
      break;
    case Kind.Multiply:
      form.setProduct(a, b);
      break;
    case Kind.Square:
      form.setSquare(a);
      break;
    case Kind.Divide:
      form.setQuotient(a, b, node.right.value);
      break;
    default: {
      const { operands, operation } = node;
      const at = operands.map(centreOf);
      if (at.length > 2 || !at.every(Number.isFinite)) return form.setFlat(node.value);
      form.setImage(a, b, at, operation!.image(at.map(point)), operation!.slopes(operands.map(({ value }) => value)));
    }
  }
  form.meet(node.value);
}

function centreOf({ affine, value }: Node): number {
  return Math.min(Math.max(affine!.centre, value.lo), value.hi);
}
