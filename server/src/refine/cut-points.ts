/** Leaves, steps and selections. Each is a cut point, with its error from inference, unless the box shows more. */
import type { Selection } from "../infer/domain/term";
import { expm1Up } from "../numeric/elementary";
import { contains, hull, intersect, type Interval, isPoint, magnitude } from "../numeric/interval";
import { addUp, mulUp, subDown, subUp } from "../numeric/outward";
import { NO_UNDERFLOW } from "../rules/assumptions";
import { type Judgement, mayNotBeFinite } from "../rules/judgement";
import { apBySlopes, bothRuns } from "../rules/propagation";
import { EVERYTHING } from "./box";
import type { Pass } from "./enclose";
import { Truth, truthOf } from "./guard";
import { FINEST_GRID, Kind, type Node } from "./node";
import { gridExponent, setGrid } from "./rounding";

/** Makes the node a leaf of which only `judgement` is known. */
export function takeJudgement(pass: Pass, node: Node, judgement: Judgement): void {
  const { computed, exact, ap, rp } = judgement;
  node.isCutPoint = true;
  node.broken = mayNotBeFinite(judgement);
  node.value.set(Math.min(computed.lo, exact.lo), Math.max(computed.hi, exact.hi));
  node.grid = gridExponent(computed.grid);
  node.underflow = 0;
  const exactly = !pass.comparesRuns || ap.value === 0;
  node.totalError = node.error = exactly ? 0 : ap.value;
  node.relativeError = exactly ? 0 : rp.value;
  node.errorAssumptions = exactly ? 0 : ap.assumptions;
  node.relativeErrorAssumptions = exactly ? 0 : rp.assumptions;
  if (node.kind !== Kind.Leaf) pass.assumptions |= judgement.assumptions;
  // The total error goes into enclosures, where nothing could pay for underflow afterwards.
  if (node.errorAssumptions & NO_UNDERFLOW) node.totalError = Infinity;
  else if (pass.comparesRuns) pass.assumptions |= ap.assumptions;
}

/** Gives false where the facts leave the leaf no value. */
export function encloseLeaf(pass: Pass, node: Node): boolean {
  const judgement = node.judgement!;
  const { value, dimension, limits } = node;
  // From one box to the next, an exact input changes only its value and its grid.
  if (pass.changed !== EVERYTHING && node.error === 0) node.grid = gridExponent(judgement.computed.grid);
  else takeJudgement(pass, node, judgement);
  if (node.kind === Kind.Literal) {
    // A literal's error is there even in a run on its own.
    if (!Number.isNaN(node.constant)) node.totalError = node.error = node.bias ? magnitude(node.bias) : 0;
    return true;
  }
  // The box and the limits hold the exact value.
  const lo = Math.max(dimension < 0 ? value.lo : pass.box.ends[2 * dimension], limits ? limits.lo : -Infinity);
  const hi = Math.min(dimension < 0 ? value.hi : pass.box.ends[2 * dimension + 1], limits ? limits.hi : Infinity);
  if (lo > hi) return false;
  if (node.totalError === 0) value.set(lo, hi);
  else {
    const growth = node.relativeErrorAssumptions === 0 ? expm1Up(node.relativeError) : Infinity;
    const reach = (end: number): number =>
      Math.min(node.totalError, growth < 1 ? mulUp(Math.abs(end), growth) : Infinity);
    value.set(Math.max(value.lo, subDown(lo, reach(lo))), Math.min(value.hi, addUp(hi, reach(hi))));
    if (value.lo > value.hi) return false;
    node.totalError = Math.max(reach(lo), reach(hi));
  }
  setGrid(node, node.grid);
  return true;
}

/** Both runs' values lie in `range`, which limits the error too. It may be of a branch not taken, and then empty. */
function confine(node: Node, range: Interval): void {
  node.value.copy(intersect(node.value, range) ?? node.value);
  limitError(node, subUp(node.value.hi, node.value.lo));
}

function limitError(node: Node, error: number): void {
  node.totalError = Math.min(node.totalError, error);
  if (error > node.error) return;
  node.error = error;
  node.errorAssumptions = 0;
  if (error === 0) node.relativeError = node.relativeErrorAssumptions = 0;
}

/** How far the operands' total errors move the node's real result. */
export function inheritedError(node: Node): number {
  return node.operands.every(isErrorFree) ? 0 : apBySlopes(node.operation!, node.slopes, node.operands);
}

const isErrorFree = (node: Node): boolean => node.totalError === 0;

/** The node adds no error, and the backward pass goes through it. */
function makeTransparent(node: Node, totalError: number): void {
  node.isCutPoint = node.broken = false;
  node.error = node.relativeError = node.underflow = node.errorAssumptions = node.relativeErrorAssumptions = 0;
  node.totalError = totalError;
}

export function encloseStep(pass: Pass, node: Node): void {
  const { operands, ranges } = node;
  const operation = node.operation!;
  takeJudgement(pass, node, pass.tape.judge(node));
  const isRemainder = operation.name === "remainder";
  if (operands.some((operand) => operand.broken) || (isRemainder && contains(node.right.value, 0))) return;
  const image = operation.image(ranges);
  if (isRemainder && !isPoint(image) && magnitude(node.slopes[0]) < Infinity) {
    // Between two jumps, a remainder is an exact subtraction.
    node.value.copy(image);
    makeTransparent(node, inheritedError(node));
    node.grid = Math.min(node.left.grid, node.right.grid);
    return;
  }
  if (node.broken) {
    // Inference knew less of the operands than this box does.
    node.broken = false;
    node.value.copy(image);
    node.grid = FINEST_GRID;
  }
  confine(node, image);
  if (operands.every(isErrorFree)) limitError(node, 0);
}

export function encloseSelection(pass: Pass, node: Node): void {
  const term = node.term as Selection;
  const guard = node.guard!;
  const { left, right } = node;
  const seen = truthOf(guard.test);
  guard.truth = seen === Truth.Open ? (pass.box.choices[guard.index] ?? Truth.Open) : seen;

  if (guard.truth === Truth.True || guard.truth === Truth.False) {
    const arm = guard.truth === Truth.True ? left : right;
    if (seen === Truth.Open) pass.assumptions |= guard.assumptions;
    if (arm.broken) return takeJudgement(pass, node, term.arms[guard.truth === Truth.True ? 0 : 1].judgement);
    makeTransparent(node, arm.totalError);
    node.value.copy(arm.value);
    node.grid = arm.grid;
    return;
  }

  pass.assumptions |= guard.assumptions;
  const intact = !left.broken && !right.broken;
  if (intact && pass.comparesRuns && !guard.mayBeUnstable) {
    // For each input, every mixed run takes the arm that both runs do.
    makeTransparent(node, Math.max(left.totalError, right.totalError));
    node.value.copy(hull(left.value, right.value));
    node.grid = Math.min(left.grid, right.grid);
    return;
  }

  takeJudgement(pass, node, term.given);
  const [whenTrue, whenFalse] = term.arms.map(({ judgement }, index) => {
    const arm = node.operands[index];
    const known = !mayNotBeFinite(judgement) ? bothRuns(judgement) : undefined;
    return arm.broken ? known : ((known && intersect(arm.value, known)) ?? arm.value);
  });
  if (!whenTrue || !whenFalse) return;
  if (node.broken) {
    node.broken = false;
    node.value.set(-Infinity, Infinity);
  }
  const byWidthAlone = pass.byWidthAlone[guard.index];
  if (byWidthAlone) node.error = node.totalError = node.relativeError = Infinity;
  confine(node, hull(whenTrue, whenFalse));
  if (term.discontinuity && pass.comparesRuns && !byWidthAlone)
    limitByDiscontinuity(pass, node, term.discontinuity, intact);
}

/** Either the runs take the same arm, or the test is unstable and the discontinuity error from inference applies. */
function limitByDiscontinuity(
  pass: Pass,
  node: Node,
  { ap, rp }: NonNullable<Selection["discontinuity"]>,
  intact: boolean,
): void {
  const isUnstable = node.guard!.truth === Truth.Unstable;
  const together = isUnstable ? 0 : intact ? Math.max(node.left.totalError, node.right.totalError) : Infinity;
  const error = Math.max(ap.value, together);
  if (error < node.error) {
    node.error = error;
    node.errorAssumptions = ap.assumptions;
    if (!(ap.assumptions & NO_UNDERFLOW)) {
      node.totalError = Math.min(node.totalError, error);
      pass.assumptions |= ap.assumptions;
    }
  }
  if (isUnstable && rp.value < node.relativeError) {
    node.relativeError = rp.value;
    node.relativeErrorAssumptions = rp.assumptions;
  }
}
