/** Tightens an `ap` or `rp` bound. */
import type { RefinedBound } from "../infer/context/refiner";
import type { Selection } from "../infer/domain/term";
import type { Measure } from "../ir/measure";
import { subUp } from "../numeric/outward";
import { NO_UNDERFLOW } from "../rules/assumptions";
import { type Bound, isKnown } from "../rules/bound";
import type { Box, Dimension, Estimate } from "./box";
import { inputsIn } from "./dimensions";
import type { Pass } from "./enclose";
import { Evaluator } from "./evaluator";
import { size } from "./fast-interval";
import { Truth } from "./guard";
import type { Node } from "./node";
import { type Objective, type Outcome, type Progress, maximise } from "./search";
import { sumErrors } from "./sensitivities";
import { foldedDimensions } from "./symmetry";
import type { Tape } from "./tape";
import { PRICE_OF_UNDERFLOW, SIZE, STOP } from "./tuning";
import { ZeroWatch } from "./zeros";

export function refineBound(tape: Tape, measure: Measure, budget: number, enough?: number): RefinedBound {
  const objective = new ErrorObjective(tape, measure, budget, enough);
  const outcome = maximise(objective);
  const found = boundBy(objective, tape, outcome);
  if (enough === undefined || found.value <= enough) return found;
  const retries: Retry[] = [];
  // The forward bound did without the assumption, but a claim that holds only with it is worth it.
  if (objective.hasPaidDearly) retries.push({ mayAssume: true });
  // A discontinuity error is the same on every box, so the search cannot see that narrow enough ones would do better.
  const choices = outcome.regions[0]?.box.choices ?? [];
  if (choices.includes(Truth.Unstable))
    retries.push({
      mayAssume: objective.hasPaidDearly,
      byWidthAlone: choices.map((truth) => truth === Truth.Unstable),
    });
  for (const retry of retries) {
    const again = new ErrorObjective(tape, measure, budget, enough, retry);
    const other = boundBy(again, tape, maximise(again));
    if (other.value <= enough) return other;
  }
  return found;
}

interface Retry {
  readonly mayAssume?: boolean;
  readonly byWidthAlone?: Pass["byWidthAlone"];
}

function boundBy(objective: ErrorObjective, tape: Tape, { regions, assumptions, peak }: Outcome): RefinedBound {
  // No input reaches the place, so any bound holds; saying so is for inference.
  if (regions.length === 0) return { value: Infinity, assumptions: 0, shares: [], worst: [] };
  const [top] = regions;
  const boxes = [...(peak ? [peak] : []), ...regions.slice(0, SIZE.worstBoxes).map(({ box }) => box)];
  const worst = boxes.map((box) => inputsIn(objective.dimensions, box));
  // The shares are read from the nodes, which hold the last box estimated.
  if (regions.length > 1 || peak) objective.estimate(top.box, 0);
  return { value: top.bound, assumptions, shares: tape.target.broken ? [] : sharesOf(tape), worst };
}

class ErrorObjective implements Objective {
  private readonly evaluator: Evaluator;
  readonly dimensions: readonly Dimension[];
  /** What inference found: there is no use in going on once this cannot be beaten. */
  private readonly forward: Bound;
  private readonly mayAssume: boolean;
  /** Whether a box would have had a better bound with underflow assumed away. */
  hasPaidDearly = false;
  private readonly zeros: ZeroWatch | undefined;

  constructor(
    private readonly tape: Tape,
    private readonly measure: Measure,
    readonly budget: number,
    private readonly enough: number | undefined,
    { mayAssume, byWidthAlone }: Retry = {},
  ) {
    this.evaluator = new Evaluator(tape, true, byWidthAlone);
    this.dimensions = foldedDimensions(tape, this.evaluator.dimensions);
    this.forward = tape.judge(tape.target)[measure];
    this.mayAssume = mayAssume || (this.forward.assumptions & NO_UNDERFLOW) !== 0 || !isKnown(this.forward);
    this.zeros = measure === "rp" && this.evaluator.isContinuous ? new ZeroWatch(tape.target) : undefined;
  }

  estimate(box: Box, reached: number): Estimate {
    const { evaluator, tape, measure } = this;
    const { target } = tape;
    if (!evaluator.enclose(box)) return { bound: -Infinity, assumptions: evaluator.assumptions };
    const fork = evaluator.fork();
    if (target.broken) return { bound: Infinity, assumptions: 0, fork };
    const totals = sumErrors(tape, measure);
    let bound = totals.paid;
    let assumptions = evaluator.assumptions | totals.assumptions;

    if (measure === "ap") {
      // The sensitivities may have no limit where the forward rules still give a bound, as at a vertical tangent.
      // Those rules cost time, so they stay in use only once they have given one.
      if (bound === Infinity && !evaluator.tracksTotalError) {
        evaluator.trackTotalError(true);
        const tracked = this.estimate(box, reached);
        if (tracked.bound === Infinity) evaluator.trackTotalError(false);
        return tracked;
      }
      bound = Math.min(
        bound,
        subUp(target.value.hi, target.value.lo),
        evaluator.tracksTotalError ? target.totalError : Infinity,
      );
    } else this.zeros?.look();

    this.hasPaidDearly ||= !this.mayAssume && bound > totals.assumed * PRICE_OF_UNDERFLOW;
    if (this.mayAssume && bound > Math.max(totals.assumed * PRICE_OF_UNDERFLOW, reached)) {
      bound = totals.assumed;
      assumptions |= NO_UNDERFLOW;
    }
    const ofArm = target.guard && boundOfArm(target, measure);
    if (ofArm && ofArm.value < bound && (this.mayAssume || !(ofArm.assumptions & NO_UNDERFLOW))) {
      return { bound: ofArm.value, assumptions: evaluator.assumptions | ofArm.assumptions, fork };
    }
    if (bound < Infinity) return { bound, assumptions, fork };
    return { bound: Infinity, assumptions, blamed: dimensionsToBlame(tape), fork };
  }

  isDone({ bound, reached, spent }: Progress): boolean {
    const { enough, forward } = this;
    const { length } = this.dimensions;
    if (bound === 0 || reached === Infinity) return true;
    // For a claim, go on a little, so that the worst boxes show where to look for a counterexample.
    if (bound === Infinity && this.zeros?.found) return enough === undefined || spent > STOP.hintBoxes * length;
    if (enough !== undefined) return bound <= enough || reached > enough;
    if (bound === Infinity) return spent > STOP.infiniteBoxes * length;
    // A forward bound that stays unbeaten is most likely reached, where many roundings are at their worst together.
    const doubt = Math.min(spent / (2 * STOP.infiniteBoxes * length), STOP.doubt);
    if (bound >= forward.value && forward.value <= reached * (1 + doubt)) return true;
    const { first, last, boxes } = STOP.tolerance;
    const tolerance = first + ((last[this.measure] - first) * spent) / (spent + boxes);
    return Math.min(bound, forward.value) <= reached * (1 + tolerance);
  }
}

/** The dimensions below the operations at which sensitivities become infinite. Dividing others cannot mend that. */
function dimensionsToBlame({ nodes, hasConditions }: Tape): number | undefined {
  if (hasConditions) return undefined;
  const isUnlimited = (node: Node): boolean => size(node.scaledSensitivity) === Infinity;
  let dimensions = 0;
  for (const node of nodes)
    if (!isUnlimited(node) && node.operands.some(isUnlimited)) dimensions |= node.dimensionsBelow;
  return dimensions || undefined;
}

/** The least that inference found for the branch whose value the target takes on the box in hand. */
function boundOfArm(target: Node, measure: Measure): Bound | undefined {
  let least: Bound | undefined;
  for (let node = target; node.guard?.truth === Truth.True || node.guard?.truth === Truth.False;) {
    const taken = node.guard.truth === Truth.True ? 0 : 1;
    const found = (node.term as Selection).arms[taken].judgement[measure];
    if (!least || found.value < least.value) least = found;
    node = node.operands[taken];
  }
  return least;
}

function sharesOf({ nodes }: Tape): RefinedBound["shares"] {
  const unlimited = nodes.some((node) => node.contribution === Infinity);
  const weight = ({ contribution }: Node): number => (unlimited ? Number(contribution === Infinity) : contribution);
  const total = nodes.reduce((sum, node) => sum + weight(node), 0);
  return nodes
    .filter((node) => weight(node) > total * 1e-9)
    .sort((a, b) => weight(b) - weight(a))
    .slice(0, SIZE.shares)
    .map((node) => ({ term: node.term, share: weight(node) / total }));
}
