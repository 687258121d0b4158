/** The affine forms of the nodes' values. */
import { interval, point } from "../numeric/interval";
import type { Box } from "./box";
import { Form } from "./form";
import { Kind, type Node } from "./node";

/** Gives a form to each node whose operands share a side, and to all that those are made from. */
export function attachForms(nodes: readonly Node[], sides: number): void {
  const wanted = new Set(
    nodes.filter(
      ({ kind, operands, left, right }) =>
        kind !== Kind.Select && operands.length > 1 && (left.sidesBelow & right.sidesBelow) !== 0,
    ),
  );
  for (const node of wanted) {
    node.form = new Form(sides);
    for (const operand of node.operands) wanted.add(operand);
  }
}

/** `drift` is how far the value may be from the side's. */
export function setSideForm(node: Node, { ends }: Box, drift: number): void {
  const form = node.form!;
  if (node.side < 0) return form.setFlat(node.value);
  form.setSide(node.side, interval(ends[2 * node.side], ends[2 * node.side + 1]));
  form.widen(drift);
}

/** Sets the form of an operation's real result, and narrows the node's interval to it. */
export function narrowByForm(node: Node): void {
  const form = node.form!;
  const a = node.left.form!;
  const b = node.right.form!;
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

function centreOf({ form, value }: Node): number {
  return Math.min(Math.max(form!.centre, value.lo), value.hi);
}
