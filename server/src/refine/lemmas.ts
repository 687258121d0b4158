/**
 * What an inequality says of the other nodes. Under `a + b > c`, the node `(a + b + c) / 2 - c` is half of a number
 * that is not negative, which no splitting of boxes would show along the whole boundary.
 */
import * as intervals from "../numeric/interval";
import { type Interval, ONE, ZERO, interval, point } from "../numeric/interval";
import { MINUS_ONE } from "../rules/operations/entry";
import { bothRuns } from "../rules/propagation";
import type { Inequality } from "./guard";
import { Kind, type Node } from "./node";
import { SIZE } from "./tuning";

/** An exact value as a constant plus multiples of other nodes' exact values. */
interface Combination {
  readonly constant: Interval;
  readonly coefficients: ReadonlyMap<Node, Interval>;
}

/** Over the reals, `node = factor · (larger − smaller) + rest`. */
interface Lemma {
  readonly node: Node;
  readonly factor: number;
  readonly rest: Combination;
}

const NOTHING: Combination = { constant: ZERO, coefficients: new Map() };

/** a + factor · b */
function combined(a: Combination, factor: Interval, b: Combination): Combination {
  const coefficients = new Map(a.coefficients);
  for (const [node, coefficient] of b.coefficients) {
    const sum = intervals.add(coefficients.get(node) ?? ZERO, intervals.multiply(factor, coefficient));
    if (intervals.magnitude(sum) === 0) coefficients.delete(node);
    else coefficients.set(node, sum);
  }
  return { constant: intervals.add(a.constant, intervals.multiply(factor, b.constant)), coefficients };
}

export class Lemmas {
  private readonly combinations = new Map<Node, Combination>();
  private readonly byInequality = new Map<Inequality, Lemma[]>();

  constructor(nodes: readonly Node[]) {
    for (const node of nodes.slice(0, SIZE.linearNodes)) {
      const linear = this.expand(node);
      this.combinations.set(
        node,
        linear && linear.coefficients.size <= SIZE.addends ? linear : this.combinationOf(node),
      );
    }
  }

  of(inequality: Inequality): readonly Lemma[] {
    let lemmas = this.byInequality.get(inequality);
    if (!lemmas) this.byInequality.set(inequality, (lemmas = this.find(inequality)));
    return lemmas;
  }

  private combinationOf(node: Node): Combination {
    return this.combinations.get(node) ?? { constant: ZERO, coefficients: new Map([[node, ONE]]) };
  }

  private expand(node: Node): Combination | undefined {
    if (node.kind === Kind.Literal) return { ...NOTHING, constant: bothRuns(node.judgement!) };
    const left = this.combinationOf(node.left);
    const right = this.combinationOf(node.right);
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
        if (left.coefficients.size === 0) return combined(NOTHING, left.constant, right);
        return right.coefficients.size === 0 ? combined(NOTHING, right.constant, left) : undefined;
      case Kind.Divide:
        if (right.coefficients.size > 0 || intervals.mignitude(right.constant) === 0) return undefined;
        return combined(NOTHING, intervals.divide(ONE, right.constant), left);
      default:
        return undefined;
    }
  }

  /** The nodes in which a multiple of `larger − smaller` stands for the node itself, or for several of its addends. */
  private find({ larger, smaller }: Inequality): Lemma[] {
    const gap = combined(this.combinationOf(larger), MINUS_ONE, this.combinationOf(smaller));
    const lemmas: Lemma[] = [];
    for (const [node, linear] of this.combinations) {
      const factors = new Set<number>();
      for (const [atom, coefficient] of linear.coefficients) {
        const inGap = gap.coefficients.get(atom);
        if (inGap) factors.add(coefficient.lo / inGap.lo);
      }
      for (const factor of factors) {
        if (factor === 0 || !Number.isFinite(factor) || lemmas.length >= SIZE.lemmas) continue;
        const rest = combined(linear, point(-factor), gap);
        const isDirect = node === larger || node === smaller || linear.coefficients.has(node);
        if (isDirect || weight(rest) < linear.coefficients.size) lemmas.push({ node, factor, rest });
      }
    }
    return lemmas;
  }
}

/** The number of coefficients, less those that cancelled but for the rounding of their coefficients. */
function weight({ coefficients }: Combination): number {
  return [...coefficients.values()].filter((coefficient) => intervals.mignitude(coefficient) > 0).length;
}

/** Encloses the node's exact value on the box in hand, where `larger − smaller` is at least `least`. */
export function limitsBy({ factor, rest }: Lemma, least: number): Interval | undefined {
  let limits = intervals.add(rest.constant, intervals.multiply(point(factor), interval(least, Infinity)));
  for (const [node, coefficient] of rest.coefficients) {
    if (node.broken) return undefined;
    limits = intervals.add(limits, intervals.multiply(coefficient, node.value));
  }
  return limits;
}
