/**
 * Affine arithmetic beside the intervals. It sees that the x in `x * y - x * z` is one number, so what it overestimates
 * shrinks with the square of a box's width, where that of plain intervals shrinks only with the width.
 */
import { type Interval, point } from "../numeric/interval";
import type { Box } from "./box";
import { Kind, type Node } from "./node";

/** Covers the roundings of one operation on forms, relative to the sizes that went into it. */
const SLACK = 4 * Number.EPSILON;
/** Covers those of a sum over the sides. */
const GROW = 1 + 128 * Number.EPSILON;
const UNDERFLOW = 1e-300;

/**
 * In every mixed run, a node's value is within `radius` of `centre + Σ slopes[i] · εᵢ`, where εᵢ, from −1 to 1, is
 * the place of the exact input along side i of the box.
 */
export class Form {
  centre = NaN;
  radius = Infinity;
  /** At least `radius + Σ |slopes[i]|`. */
  spread = Infinity;
  readonly slopes: Float64Array;

  constructor(sides: number) {
    this.slopes = new Float64Array(sides);
  }
}

/** Gives a form to each node whose operands share a side, and to all that those are made from. */
export function attachForms(nodes: readonly Node[], sides: number): void {
  const sidesBelow = new Map<Node, bigint>();
  const wanted = new Set<Node>();
  for (const node of nodes) {
    let below = node.side < 0 ? 0n : 1n << BigInt(node.side);
    for (const operand of node.operands) {
      const more = sidesBelow.get(operand)!;
      if ((below & more) !== 0n && node.kind !== Kind.Select) wanted.add(node);
      below |= more;
    }
    sidesBelow.set(node, below);
  }
  for (const node of wanted) {
    node.form = new Form(sides);
    for (const operand of node.operands) wanted.add(operand);
  }
}

/** The form that says no more than the node's interval. */
export function setFlatForm({ value, form }: Node): void {
  form!.slopes.fill(0);
  form!.centre = value.lo / 2 + value.hi / 2;
  form!.spread = form!.radius = Math.max(value.hi - form!.centre, form!.centre - value.lo) * GROW;
}

export function setLeafForm(node: Node, { ends }: Box): void {
  const form = node.form!;
  if (node.side < 0) return setFlatForm(node);
  const lo = ends[2 * node.side];
  const hi = ends[2 * node.side + 1];
  form.centre = lo / 2 + hi / 2;
  form.slopes[node.side] = Math.max(hi - form.centre, form.centre - lo) * GROW;
  form.radius = node.drift;
  form.spread = (form.slopes[node.side] + form.radius) * GROW;
}

export function copyForm(node: Node, source: Node): void {
  combine(node.form!, 1, source.form!, 0, source.form!, source.form!.centre, 0);
}

/** Sets the form of an operation's real result, and narrows the node's interval to it. */
export function narrowByForm(node: Node): void {
  const { value } = node;
  const form = node.form!;
  // A form whose remainder alone is wider than the interval would only spoil those made from it.
  if (!setRealForm(node, form) || !(2 * form.radius < value.hi - value.lo)) return setFlatForm(node);
  const reach = form.spread + SLACK * (Math.abs(form.centre) + form.spread);
  if (form.centre - reach > value.lo) value.lo = form.centre - reach;
  if (form.centre + reach < value.hi) value.hi = form.centre + reach;
}

export function addErrorToForm({ form, error }: Node): void {
  form!.radius = (form!.radius + error) * GROW;
  form!.spread = (form!.spread + error) * GROW;
}

function setRealForm(node: Node, out: Form): boolean {
  const a = node.left.form!;
  const b = node.right.form!;
  switch (node.kind) {
    case Kind.Add:
      return combine(out, 1, a, 1, b, a.centre + b.centre, 0);
    case Kind.Subtract:
      return combine(out, 1, a, -1, b, a.centre - b.centre, 0);
    case Kind.Negate:
      return combine(out, -1, a, 0, a, -a.centre, 0);
    case Kind.Copy:
      return combine(out, 1, a, 0, a, a.centre, 0);
    case Kind.Multiply:
      return combine(out, b.centre, a, a.centre, b, a.centre * b.centre, a.spread * b.spread);
    case Kind.Square: {
      const half = (a.spread * a.spread) / 2;
      return combine(out, 2 * a.centre, a, 0, a, a.centre * a.centre + half, half);
    }
    case Kind.Divide: {
      // a / b = q + (a − q·b) / b, for any q. With q the quotient of the centres, a − q·b is small.
      const { lo, hi } = node.right.value;
      const quotient = a.centre / b.centre;
      if (!(lo > 0 || hi < 0) || !combine(out, 1, a, -quotient, b, 0, SLACK * Math.abs(a.centre))) return false;
      return linearise(out, out, quotient, quotient, 1 / hi, 1 / lo, 0);
    }
    default: {
      if (node.operands.length !== 1) return false;
      const operand = node.left.value;
      const at = Math.min(Math.max(a.centre, operand.lo), operand.hi);
      if (!Number.isFinite(at)) return false;
      const image: Interval = node.operation!.image([point(at)]);
      const [slope] = node.operation!.slopes([operand]);
      return linearise(out, a, image.lo, image.hi, slope.lo, slope.hi, Math.abs(a.centre - at));
    }
  }
}

/** out = [lo, hi] + [least, most] · (x − x.centre ± offset) */
function linearise(out: Form, x: Form, lo: number, hi: number, least: number, most: number, offset: number): boolean {
  const steepest = Math.max(Math.abs(least), Math.abs(most)) + UNDERFLOW;
  const doubt = (most - least) / 2 + SLACK * steepest + UNDERFLOW;
  const remainder = (hi - lo) / 2 + doubt * x.spread + steepest * offset;
  return combine(out, least / 2 + most / 2, x, 0, x, lo / 2 + hi / 2, remainder);
}

/** out = centre + p · (a − a.centre) + q · (b − b.centre) ± remainder. Gives false where that is not finite. */
function combine(out: Form, p: number, a: Form, q: number, b: Form, centre: number, remainder: number): boolean {
  const sizes = Math.abs(centre) + Math.abs(p) * a.spread + Math.abs(q) * b.spread;
  const radius = (Math.abs(p) * a.radius + Math.abs(q) * b.radius + remainder + SLACK * sizes + UNDERFLOW) * GROW;
  let spread = radius;
  const { slopes } = out;
  for (let side = 0; side < slopes.length; side++) {
    slopes[side] = p * a.slopes[side] + q * b.slopes[side];
    spread += Math.abs(slopes[side]);
  }
  out.centre = centre;
  out.radius = radius;
  out.spread = spread * GROW;
  return spread < Infinity;
}
