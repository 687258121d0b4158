/** The affine forms of the nodes' values. */
import { point } from "../numeric/interval";
import { AffineForm } from "./affine-form";
import { type Box, rangeAlong } from "./box";
import { Kind, type Node } from "./node";

/** Gives an affine form to each node whose operands share a dimension, and to all that those are made from. */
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

/** For a leaf or a compound input, whose value is within `error` of its dimension's. */
export function setDimensionForm({ affine, dimension, value }: Node, box: Box, error: number): void {
  if (dimension < 0) return affine!.setFlat(value);
  affine!.setDimension(dimension, rangeAlong(box, dimension));
  affine!.widen(error);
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
      form.setImage(a, b, at, operation!.image(at.map(point)), node.slopes);
    }
  }
  form.meet(node.value);
}

function centreOf({ affine, value }: Node): number {
  return Math.min(Math.max(affine!.centre, value.lo), value.hi);
}
