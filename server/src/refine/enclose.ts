/** The forward pass over a tape: each node's value on one box, in every mixed run, and the error that it adds. */
import { exponentOf } from "../numeric/bits";
import { gridOf } from "../numeric/format";
import { contains, divide, interval, isPoint, magnitude, mignitude, negate, widen } from "../numeric/interval";
import { integersIn, touchesBranchCut } from "../numeric/multivariate";
import { addUp } from "../numeric/outward";
import { type Assumptions, MATH_ACCURACY, NO_UNDERFLOW } from "../rules/assumptions";
import { mayNotBeFinite } from "../rules/judgement";
import { isInDomain } from "../rules/operation";
import { bothRuns } from "../rules/propagation";
import { leastWithoutUnderflow, MAY_BE_ZERO } from "../rules/range";
import { narrowByForm, setDimensionForm } from "./affine";
import { type Box, EVERYTHING, rangeAlong } from "./box";
import { chargeAtPowerOfTwo } from "./computed";
import { encloseLeaf, encloseSelection, encloseStep, inheritedError, takeJudgement } from "./cut-points";
import { setSum, setTightProduct, setTightQuotient, size } from "./fast-interval";
import { Truth } from "./guard";
import { COARSEST_GRID, Kind, type Node } from "./node";
import { chargeApproximation, chargeRounding, gridExponent, setGrid } from "./rounding";
import type { Tape } from "./tape";

/** The state of one pass. */
export interface Pass {
  readonly tape: Tape;
  readonly box: Box;
  /**
   * Whether both runs are at the place. If not, "exact" means the real result from the one run's own leaves, so
   * cut points add no error.
   */
  readonly comparesRuns: boolean;
  /** By guard: whether the error across it is limited only by how far apart the arms lie on the box. */
  readonly byWidthAlone: readonly boolean[];
  readonly tracksTotalError: boolean;
  /** The dimensions that differ from the last pass, so that only nodes above them need work; else `EVERYTHING`. */
  readonly changed: number;
  /** What the enclosures assume. */
  assumptions: Assumptions;
  /** How many nodes have their `computed` range. */
  computedUpTo: number;
}

/** Gives false where the facts leave some node no value. */
export function encloseNodes(pass: Pass, nodes: readonly Node[]): boolean {
  pass.computedUpTo = 0;
  const { changed } = pass;
  for (const node of nodes) {
    if ((node.dimensionsBelow & changed) === 0 && changed !== EVERYTHING) continue;
    node.forget();
    switch (node.kind) {
      case Kind.Leaf:
      case Kind.Literal:
        if (!encloseLeaf(pass, node)) return false;
        if (node.affine) setDimensionForm(node, pass.box, node.totalError);
        break;
      case Kind.Select:
        encloseSelection(pass, node);
        if (node.affine) setSelectionForm(node);
        break;
      case Kind.Step:
        encloseStep(pass, node);
        node.affine?.setFlat(node.value);
        break;
      default:
        if (!encloseOperation(pass, node)) return false;
    }
  }
  return true;
}

function setSelectionForm(node: Node): void {
  const { truth } = node.guard!;
  if (node.isCutPoint || truth === Truth.Open) return node.affine!.setFlat(node.value);
  const arm = truth === Truth.True ? node.left.affine! : node.right.affine!;
  node.affine!.setSum(1, arm, 0, arm);
}

function encloseOperation(pass: Pass, node: Node): boolean {
  const { value, rounder, left, right, ranges } = node;
  const operation = node.operation!;
  node.isCutPoint = false;
  node.errorAssumptions = node.relativeErrorAssumptions = 0;
  node.broken = left.broken || right.broken || (ranges.length > 2 && node.operands.some(isBroken));
  if (node.broken) return true;
  if (node.kind === Kind.Smooth && operation.name === "atan2" && touchesBranchCut(left.value, right.value)) {
    takeJudgement(pass, node, pass.tape.judge(node));
    node.affine?.setFlat(node.value);
    return true;
  }

  const grid = setRealValue(node);
  const suspect =
    node.kind === Kind.Divide ? mayDivideByZero(pass, node) : node.kind === Kind.Smooth && mayLeaveDomain(node);
  if (node.dimension >= 0) confineToDimension(node, pass.box);
  else if (node.affine) narrowByForm(node);
  const inherited = pass.tracksTotalError ? inheritedError(node) : 0;
  if (node.limits) value.narrow(widen(node.limits, inherited));
  if (value.lo > value.hi) return false;

  const { accuracy } = operation;
  if (!rounder) {
    node.error = node.relativeError = node.underflow = 0;
    setGrid(node, grid);
  } else if (accuracy.kind === "approximate") {
    chargeApproximation(node, rounder, pass.tape.mathUlps ?? accuracy.ulps(ranges), accuracy.values);
    node.errorAssumptions = node.relativeErrorAssumptions = MATH_ACCURACY;
  } else {
    const isBorderline = chargeRounding(node, rounder, grid);
    if (isBorderline) chargeAtPowerOfTwo(pass, node);
  }
  if (node.underflow > 0 && operation.neverSubnormal && rounder!.format === "binary64") node.underflow = 0;
  if (!Number.isNaN(node.constant)) {
    node.error = node.bias ? magnitude(node.bias) : 0;
    node.grid = gridExponent(gridOf(node.constant));
  }
  if (pass.tracksTotalError) node.totalError = addUp(inherited, node.error);
  node.affine?.widen(node.error);

  const mayOverflow = rounder !== undefined && !(value.hi <= rounder.max && value.lo >= -rounder.max);
  // A directed mode may overflow to the largest finite number, which no judgement would show.
  if (mayOverflow && rounder.rounding !== "nearest") node.broken = true;
  else if (suspect || mayOverflow) vouchFor(pass, node);
  return true;
}

/** For a compound input. Its operands have no error, so the backward pass can stop at it. */
function confineToDimension(node: Node, box: Box): void {
  node.value.narrow(rangeAlong(box, node.dimension));
  node.isCutPoint = true;
  if (node.affine) setDimensionForm(node, box, 0);
}

const isBroken = (node: Node): boolean => node.broken;

/** Intervals cannot rule out a pole or an overflow here, but inference may have. */
function vouchFor(pass: Pass, node: Node): void {
  const judgement = pass.tape.judge(node);
  if (mayNotBeFinite(judgement)) node.broken = true;
  else pass.assumptions |= judgement.assumptions;
}

function mayDivideByZero(pass: Pass, node: Node): boolean {
  return node.right.value.lo <= 0 && node.right.value.hi >= 0 && (pass.comparesRuns || !divideAwayFromZero(pass, node));
}

/**
 * In a run on its own, a divisor that touches zero may be known to stay off it: by a guard, or by taking one that only
 * underflow makes zero to be normal. Then this encloses the quotient again, and gives true.
 */
function divideAwayFromZero(pass: Pass, node: Node): boolean {
  const judgement = pass.tape.judge(node.right);
  const { computed, exact, assumptions } = judgement;
  const { lo, hi } = node.right.value;
  if (mayNotBeFinite(judgement) || (lo < 0 && hi > 0)) return false;
  const underflows = exact.nonzero !== MAY_BE_ZERO && leastWithoutUnderflow(computed, node.rounder!.minNormal);
  const least = underflows || mignitude(bothRuns(judgement));
  if (least === 0) return false;
  // Where the box leaves no such divisor, no run makes this division, and any value will do.
  const sizes = interval(least, Math.max(-lo, hi, least));
  node.value.copy(divide(node.left.value, lo < 0 ? negate(sizes) : sizes));
  pass.assumptions |= assumptions | (underflows ? NO_UNDERFLOW : 0);
  return true;
}

function mayLeaveDomain({ operation, left, right }: Node): boolean {
  const { domain, name } = operation!;
  if (domain) return !isInDomain(left.value, domain);
  if (name !== "pow") return false;
  const isInteger = isPoint(right.value) && integersIn(right.value) !== undefined;
  return (left.value.lo < 0 && !isInteger) || (right.value.lo < 0 && contains(left.value, 0));
}

const NO_GRID = -COARSEST_GRID;

/** Encloses the operation's real result, and gives the grid on which that lies for computed operands. */
function setRealValue({ kind, value, left, right, operation, ranges, rounder }: Node): number {
  switch (kind) {
    case Kind.Add:
    case Kind.Subtract:
      setSum(value, left.value, right.value, kind === Kind.Add ? 1 : -1);
      return Math.min(left.grid, right.grid);
    case Kind.Multiply:
    case Kind.Square:
      setTightProduct(value, left.value, right.value);
      if (kind === Kind.Square && value.lo < 0) value.lo = 0;
      return left.grid + right.grid;
    case Kind.Divide:
      setTightQuotient(value, left.value, right.value);
      return right.bits <= 1 && size(right.value) > 0 ? left.grid - exponentOf(size(right.value)) : NO_GRID;
    default:
      value.copy(operation!.image(ranges));
      return rounder && kind !== Kind.Copy ? NO_GRID : Math.min(left.grid, right.grid);
  }
}
