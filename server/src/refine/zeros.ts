import { Kind, type Node } from "./node";

const POSITIVE = 1;
const NEGATIVE = 2;
const BOTH = POSITIVE | NEGATIVE;

/**
 * Tells when there is no use in looking for an `rp`. A continuous factor of the result that takes both signs passes
 * through zero; if it is a sum or a function of rounded numbers, the two runs do so at different places.
 */
export class ZeroWatch {
  found = false;
  private readonly factors: { node: Node; signs: number; operandSigns: number }[];

  constructor(target: Node) {
    const factors = new Set([target]);
    for (const node of factors)
      if (!mayCancel(node) && node.kind !== Kind.Smooth) for (const operand of node.operands) factors.add(operand);
    this.factors = [...factors]
      .filter((node) => mayCancel(node) && node.operands.some(isInexact))
      .map((node) => ({ node, signs: 0, operandSigns: 0 }));
  }

  /** Notes the signs on the box just enclosed. */
  look(): void {
    for (const factor of this.factors) {
      const { node } = factor;
      factor.signs |= signOf(node);
      if (node.kind === Kind.Smooth) factor.operandSigns |= signOf(node.left);
      // A function that changes sign only with its operand, as the sine does at zero, loses nothing there.
      this.found ||= factor.signs === BOTH && factor.operandSigns !== BOTH;
    }
  }
}

function signOf({ value }: Node): number {
  return value.lo > 0 ? POSITIVE : value.hi < 0 ? NEGATIVE : 0;
}

function mayCancel({ kind, operands }: Node): boolean {
  return kind === Kind.Add || kind === Kind.Subtract || (kind === Kind.Smooth && operands.length === 1);
}

function isInexact({ rounder, bias, kind, judgement }: Node): boolean {
  return rounder !== undefined || bias !== undefined || (kind === Kind.Leaf && judgement!.ap.value > 0);
}
