/** The forward pass over a tape: each node's value on one box, in every mixed run, and the error that it adds. */
import { exponentOf } from "../numeric/bits";
import { gridOf } from "../numeric/format";
import {
  type Interval,
  contains,
  divide,
  interval,
  isPoint,
  magnitude,
  mignitude,
  negate,
  widen,
} from "../numeric/interval";
import { integersIn, touchesBranchCut } from "../numeric/multivariate";
import { addUp } from "../numeric/outward";
import { type Assumptions, MATH_ACCURACY, NO_UNDERFLOW } from "../rules/assumptions";
import { ZERO_ONLY_BY_UNDERFLOW } from "../rules/range";
import { narrowByForm, setDimensionForm } from "./affine";
import type { Box } from "./box";
import { chargeAtPowerOfTwo } from "./computed";
import { inheritedDrift } from "./drift";
import { encloseProduct, encloseQuotient, encloseSum } from "./ends";
import { Truth } from "./guard";
import { COARSEST_GRID, Kind, type Node, bothRuns, isFiniteJudgement } from "./node";
import { encloseLeaf, encloseSelection, encloseStep, takeJudgement } from "./cut-points";
import { chargeApproximation, chargeRounding, gridExponent, setGrid } from "./rounding";
import { type Tape, bitsOfRealResult } from "./tape";

/** One pass, and what it has come to rest on. */
export interface Pass {
  readonly tape: Tape;
  readonly box: Box;
  /**
   * Whether both runs are at the place. If not, "exact" means the real result from the one run's own leaves, so
   * opaque nodes add no error.
   */
  readonly comparesRuns: boolean;
  readonly tracksTotalError: boolean;
  /** The dimensions that differ from the last pass, so that only nodes above them need work; else `EVERYTHING`. */
  readonly changed: number;
  assumes: Assumptions;
  /** How many nodes have their `computed` range. */
  computedUpTo: number;
}

export const EVERYTHING = -1;

/** Gives false where the facts leave some node no value. */
export function encloseNodes(pass: Pass, nodes: readonly Node[]): boolean {
  pass.computedUpTo = 0;
  const { changed } = pass;
  for (const node of nodes) {
    if ((node.dimensionsBelow & changed) === 0 && changed !== EVERYTHING) continue;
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
  const { value, rounder } = node;
  node.isCutPoint = false;
  node.errorAssumes = node.relativeErrorAssumes = 0;
  node.broken = node.left.broken || node.right.broken || (node.operands.length > 2 && node.operands.some(isBroken));
  if (node.broken) return true;
  if (node.operation!.name === "atan2" && touchesBranchCut(node.left.value, node.right.value)) {
    takeJudgement(pass, node, pass.tape.judge(node));
    node.affine?.setFlat(node.value);
    return true;
  }

  let suspect = node.kind === Kind.Divide ? mayDivideByZero(node) : node.kind === Kind.Smooth && mayLeaveDomain(node);
  const grid = setRealValue(node);
  if (suspect && !pass.comparesRuns && node.kind === Kind.Divide) suspect = !divideAwayFromZero(pass, node);
  if (node.dimension >= 0) confineToDimension(node, pass.box);
  else if (node.affine) narrowByForm(node);
  const drift = pass.tracksTotalError ? inheritedDrift(node) : 0;
  if (node.limits) value.narrow(widen(node.limits, drift));
  if (value.lo > value.hi) return false;

  const { accuracy } = node.operation!;
  if (!rounder) {
    node.error = node.relativeError = node.underflow = 0;
    setGrid(node, grid);
  } else if (accuracy.kind === "approximate") {
    const ulps = pass.tape.mathUlps ?? accuracy.ulps(node.operands.map(valueOf));
    chargeApproximation(node, rounder, ulps, accuracy);
    node.errorAssumes = node.relativeErrorAssumes = MATH_ACCURACY;
  } else {
    const isBorderline = chargeRounding(node, rounder, grid, bitsOfRealResult(node) <= rounder.precision);
    if (isBorderline) chargeAtPowerOfTwo(pass, node);
  }
  if (node.kind === Kind.Smooth && node.underflow > 0 && neverUnderflows(node)) node.underflow = 0;
  if (!Number.isNaN(node.constant)) {
    node.error = node.bias ? magnitude(node.bias) : 0;
    node.grid = gridExponent(gridOf(node.constant));
  }
  if (pass.tracksTotalError) node.totalError = addUp(drift, node.error);
  node.affine?.widen(node.error);

  const mayOverflow = rounder !== undefined && !(value.hi <= rounder.max && value.lo >= -rounder.max);
  // A directed mode may overflow to the largest finite number, which no judgement would show.
  if (mayOverflow && !rounder.nearest) node.broken = true;
  else if (suspect || mayOverflow) vouchFor(pass, node);
  return true;
}

/** Its operands have no error, so nothing below it is left for the sweep. */
function confineToDimension(node: Node, box: Box): void {
  const { value, dimension } = node;
  value.set(Math.max(value.lo, box.ends[2 * dimension]), Math.min(value.hi, box.ends[2 * dimension + 1]));
  node.isCutPoint = true;
  if (node.affine) setDimensionForm(node, box, 0);
}

const isBroken = (node: Node): boolean => node.broken;
const valueOf = (node: Node): Interval => node.value;

function neverUnderflows({ operation, rounder }: Node): boolean {
  return operation!.neverSubnormal === true && rounder!.isDouble;
}

/** Intervals cannot rule out a pole or an overflow here, but the forward pass may have. */
function vouchFor(pass: Pass, node: Node): void {
  const judgement = pass.tape.judge(node);
  if (isFiniteJudgement(judgement)) pass.assumes |= judgement.rests;
  else node.broken = true;
}

function mayDivideByZero({ right }: Node): boolean {
  return right.value.lo <= 0 && right.value.hi >= 0;
}

/**
 * In a run on its own, a divisor that touches zero may be known to stay off it: by a guard, or by taking one that only
 * underflow makes zero to be normal.
 */
function divideAwayFromZero(pass: Pass, node: Node): boolean {
  const judgement = pass.tape.judge(node.right);
  const { computed, exact, rests } = judgement;
  const { lo, hi } = node.right.value;
  if (!isFiniteJudgement(judgement) || (lo < 0 && hi > 0)) return false;
  const underflows = computed.nonzero === ZERO_ONLY_BY_UNDERFLOW && exact.nonzero >= ZERO_ONLY_BY_UNDERFLOW;
  const least = underflows ? node.rounder!.minNormal : mignitude(bothRuns(judgement));
  if (least === 0) return false;
  // Where the box leaves no such divisor, no run makes this division, and any value will do.
  const sizes = interval(least, Math.max(-lo, hi, least));
  node.value.copy(divide(node.left.value, lo < 0 ? negate(sizes) : sizes));
  pass.assumes |= rests | (underflows ? NO_UNDERFLOW : 0);
  return true;
}

function mayLeaveDomain({ operation, left, right }: Node): boolean {
  const { domain, name } = operation!;
  const { lo, hi } = left.value;
  if (domain) {
    const touches = (lo === domain.lo && lo > -Infinity) || (hi === domain.hi && hi < Infinity);
    return lo < domain.lo || hi > domain.hi || (domain.open && touches);
  }
  if (name !== "pow") return false;
  const isInteger = isPoint(right.value) && integersIn(right.value) !== undefined;
  return (lo < 0 && !isInteger) || (right.value.lo < 0 && contains(left.value, 0));
}

const NO_GRID = -COARSEST_GRID;

/** Encloses the operation's real result, and gives the grid on which that lies for computed operands. */
function setRealValue(node: Node): number {
  const { value, left, right } = node;
  const a = left.value;
  const b = right.value;
  switch (node.kind) {
    case Kind.Add:
      encloseSum(value, a, b, 1);
      return Math.min(left.grid, right.grid);
    case Kind.Subtract:
      encloseSum(value, a, b, -1);
      return Math.min(left.grid, right.grid);
    case Kind.Multiply:
      encloseProduct(value, a, b);
      return left.grid + right.grid;
    case Kind.Square:
      encloseProduct(value, a, a);
      if (value.lo < 0) value.lo = 0;
      return 2 * left.grid;
    case Kind.Divide:
      encloseQuotient(value, a, b);
      return right.bits <= 1 && magnitude(b) > 0 ? left.grid - exponentOf(magnitude(b)) : NO_GRID;
    case Kind.Negate:
      value.set(-a.hi, -a.lo);
      return left.grid;
    case Kind.Copy:
      value.copy(a);
      return left.grid;
    default:
      value.copy(node.operation!.image(node.operands.map(valueOf)));
      return node.rounder ? NO_GRID : Math.min(left.grid, right.grid);
  }
}
