/**
 * What an inequality says of the other nodes. Under `a + b > c`, the node `(a + b + c) / 2 - c` is half of a number
 * that is not negative, which no splitting of boxes would show along the whole boundary.
 */
import {
  type Interval,
  ONE,
  add,
  divide,
  interval,
  magnitude,
  mignitude,
  multiply,
  point,
  ZERO,
} from "../numeric/interval";
import type { Inequality } from "./guard";
import { Kind, type Node, eitherRun } from "./node";

/** An exact value as a constant plus multiples of other nodes' exact values. */
interface LinearForm {
  readonly constant: Interval;
  readonly terms: ReadonlyMap<Node, Interval>;
}

/** Over the reals, `node = factor · (larger − smaller) + rest`. */
export interface Lemma {
  readonly node: Node;
  readonly factor: number;
  readonly rest: LinearForm;
}

const MAX_TERMS = 8;
const MAX_LEMMAS = 40;
/** Nodes past this many get no forms, so that a long tape does not cost its length for each inequality. */
const MAX_NODES = 2000;

const NOTHING: LinearForm = { constant: ZERO, terms: new Map() };
const MINUS_ONE = point(-1);

function combined(a: LinearForm, factor: Interval, b: LinearForm): LinearForm {
  const terms = new Map(a.terms);
  for (const [node, coefficient] of b.terms) {
    const sum = add(terms.get(node) ?? ZERO, multiply(factor, coefficient));
    if (magnitude(sum) === 0) terms.delete(node);
    else terms.set(node, sum);
  }
  return { constant: add(a.constant, multiply(factor, b.constant)), terms };
}

export class Lemmas {
  private readonly forms = new Map<Node, LinearForm>();
  private readonly byInequality = new Map<Inequality, Lemma[]>();

  constructor(nodes: readonly Node[]) {
    for (const node of nodes.slice(0, MAX_NODES)) {
      const form = this.derivedForm(node);
      this.forms.set(node, form && form.terms.size <= MAX_TERMS ? form : this.formOf(node));
    }
  }

  of(inequality: Inequality): readonly Lemma[] {
    let lemmas = this.byInequality.get(inequality);
    if (!lemmas) this.byInequality.set(inequality, (lemmas = this.find(inequality)));
    return lemmas;
  }

  private formOf(node: Node): LinearForm {
    return this.forms.get(node) ?? { constant: ZERO, terms: new Map([[node, ONE]]) };
  }

  private derivedForm(node: Node): LinearForm | undefined {
    if (node.kind === Kind.Literal) return { ...NOTHING, constant: eitherRun(node.judgement!) };
    const left = this.formOf(node.left);
    const right = this.formOf(node.right);
    switch (node.kind) {
      case Kind.Add:
        return combined(left, ONE, right);
      case Kind.Subtract:
        return combined(left, MINUS_ONE, right);
      case Kind.Negate:
        return combined(NOTHING, MINUS_ONE, left);
      case Kind.Copy:
        return left;
      case Kind.Multiply:
        if (left.terms.size === 0) return combined(NOTHING, left.constant, right);
        return right.terms.size === 0 ? combined(NOTHING, right.constant, left) : undefined;
      case Kind.Divide:
        if (right.terms.size > 0 || mignitude(right.constant) === 0) return undefined;
        return combined(NOTHING, divide(ONE, right.constant), left);
      default:
        return undefined;
    }
  }

  private find({ larger, smaller }: Inequality): Lemma[] {
    const gap = combined(this.formOf(larger), MINUS_ONE, this.formOf(smaller));
    const lemmas: Lemma[] = [];
    for (const [node, form] of this.forms) {
      const factors = new Set<number>();
      for (const [atom, coefficient] of form.terms) {
        const inGap = gap.terms.get(atom);
        if (inGap) factors.add(coefficient.lo / inGap.lo);
      }
      for (const factor of factors) {
        if (factor === 0 || !Number.isFinite(factor) || lemmas.length >= MAX_LEMMAS) continue;
        const rest = combined(form, point(-factor), gap);
        const isSide = node === larger || node === smaller || form.terms.has(node);
        if (isSide || weight(rest) < form.terms.size) lemmas.push({ node, factor, rest });
      }
    }
    return lemmas;
  }
}

/** The number of terms, less those that cancelled but for the rounding of their coefficients. */
function weight({ terms }: LinearForm): number {
  return [...terms.values()].filter((coefficient) => mignitude(coefficient) > 0).length;
}

/** Encloses the node's exact value on the box in hand, where `larger − smaller` is at least `least`. */
export function limitsBy({ factor, rest }: Lemma, least: number): Interval | undefined {
  let limits = add(rest.constant, multiply(point(factor), interval(least, Infinity)));
  for (const [node, coefficient] of rest.terms) {
    if (node.broken) return undefined;
    limits = add(limits, multiply(coefficient, node.value));
  }
  return limits;
}
