/** Tightens an `ap` or `rp` bound. */
import type { RefinedBound } from "../infer/context/refiner";
import type { Selection } from "../infer/domain/term";
import type { Measure } from "../ir/contract";
import { subUp } from "../numeric/outward";
import { NO_UNDERFLOW } from "../rules/assumptions";
import { type Bound, isKnown } from "../rules/bound";
import type { Box, Estimate, Side } from "./box";
import { size } from "./cell";
import { Evaluator } from "./evaluator";
import { Truth } from "./guard";
import type { Node } from "./node";
import { type Objective, type Progress, maximise } from "./search";
import { inputsIn } from "./sides";
import { sweep } from "./sweep";
import { foldedSides } from "./symmetry";
import type { Tape } from "./tape";
import { ZeroWatch } from "./zeros";

const MAX_SHARES = 50;
const MAX_HINTS = 4;
/** Underflow is paid for, not assumed away, where that costs no more than this factor. */
const PRICE_OF_UNDERFLOW = 1.01;
/** A bound is good enough within this part of what is reached at some point: the longer it takes, the more. */
const FIRST_TOLERANCE = 0.004;
const LAST_TOLERANCE = { ap: 0.034, rp: 0.06 };
/** How many boxes to spend on a bound that stays infinite. */
const PATIENCE_PER_SIDE = 400;

export function refineBound(tape: Tape, measure: Measure, budget: number, enough?: number): RefinedBound {
  const objective = new ErrorObjective(tape, measure, budget, enough);
  const { regions, assumptions, peak } = maximise(objective);
  // No input reaches the place, so any bound holds; saying so is for inference.
  if (regions.length === 0) return { value: Infinity, assumptions: 0, shares: [], worst: [] };
  const [top] = regions;
  const boxes = [...(peak ? [peak] : []), ...regions.slice(0, MAX_HINTS).map(({ box }) => box)];
  const worst = boxes.map((box) => inputsIn(objective.evaluator.divided, box));
  if (regions.length > 1 || peak) objective.estimate(top.box, 0);
  return { value: top.bound, assumptions, shares: tape.target.broken ? [] : sharesOf(tape), worst };
}

class ErrorObjective implements Objective {
  readonly evaluator: Evaluator;
  readonly sides: readonly Side[];
  /** What inference found: there is no use in going on once this cannot be beaten. */
  private readonly forward: Bound;
  private readonly mayAssume: boolean;
  private readonly zeros: ZeroWatch | undefined;

  constructor(
    private readonly tape: Tape,
    private readonly measure: Measure,
    readonly budget: number,
    private readonly enough: number | undefined,
  ) {
    this.evaluator = new Evaluator(tape, true);
    this.sides = foldedSides(tape, this.evaluator.divided, this.evaluator.sides);
    this.forward = tape.judge(tape.target)[measure];
    this.mayAssume = (this.forward.assumptions & NO_UNDERFLOW) !== 0 || !isKnown(this.forward);
    this.zeros = measure === "rp" && this.evaluator.isContinuous ? new ZeroWatch(tape.target) : undefined;
  }

  estimate(box: Box, reached: number): Estimate {
    const { evaluator, tape, measure } = this;
    const { target } = tape;
    if (!evaluator.enclose(box))
      return { bound: -Infinity, assumptions: evaluator.assumptions, blamed: undefined, fork: undefined };
    const fork = evaluator.fork();
    if (target.broken) return { bound: Infinity, assumptions: 0, blamed: undefined, fork };
    const totals = sweep(tape, measure);
    let bound = totals.paid;
    let assumptions = evaluator.assumptions | totals.assumptions;

    if (measure === "ap") {
      // The sensitivities have no limit at the end of a root's domain, where the forward rules still hold.
      if (bound === Infinity && !evaluator.tracksDrift) {
        evaluator.tracksDrift = true;
        return this.estimate(box, reached);
      }
      bound = Math.min(bound, subUp(target.value.hi, target.value.lo), evaluator.tracksDrift ? target.drift : Infinity);
    } else this.zeros?.look();

    if (this.mayAssume && bound > Math.max(totals.assumed * PRICE_OF_UNDERFLOW, reached)) {
      bound = totals.assumed;
      assumptions |= NO_UNDERFLOW;
    }
    const ofArm = target.guard && boundOfArm(target, measure);
    if (ofArm && ofArm.value < bound && (this.mayAssume || !(ofArm.assumptions & NO_UNDERFLOW))) {
      return { bound: ofArm.value, assumptions: evaluator.assumptions | ofArm.assumptions, blamed: undefined, fork };
    }
    if (bound < Infinity) return { bound, assumptions, blamed: undefined, fork };
    return { bound: Infinity, assumptions, blamed: sidesToBlame(tape), fork };
  }

  isSettled({ bound, reached, spent }: Progress): boolean {
    if (bound === 0 || reached === Infinity) return true;
    // For a claim, go on a little, so that the worst boxes show where to look for a counterexample.
    if (bound === Infinity && this.zeros?.found) return this.enough === undefined || spent > 40 * this.sides.length;
    if (this.enough !== undefined) return bound <= this.enough || reached > this.enough;
    if (bound === Infinity) return spent > PATIENCE_PER_SIDE * this.sides.length;
    // A forward bound that stays unbeaten is most likely reached, where many roundings are at their worst together.
    const doubt = Math.min(spent / (2 * PATIENCE_PER_SIDE * this.sides.length), 0.5);
    if (bound >= this.forward.value && this.forward.value <= reached * (1 + doubt)) return true;
    const tolerance = FIRST_TOLERANCE + ((LAST_TOLERANCE[this.measure] - FIRST_TOLERANCE) * spent) / (spent + 700);
    return Math.min(bound, this.forward.value) <= reached * (1 + tolerance);
  }
}

/** The sides below the operations at which the sensitivities lose their limits. Dividing others cannot mend that. */
function sidesToBlame({ nodes, facts, guards }: Tape): number | undefined {
  if (facts.length > 0 || guards.length > 0) return undefined;
  const isUnlimited = (node: Node): boolean => size(node.scaledSensitivity) === Infinity;
  let sides = 0;
  for (const node of nodes) if (!isUnlimited(node) && node.operands.some(isUnlimited)) sides |= node.sidesBelow;
  return sides || undefined;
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
    .slice(0, MAX_SHARES)
    .map((node) => ({ term: node.term, share: weight(node) / total }));
}
