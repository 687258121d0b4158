/** Refinement's face to inference, and its budgets. They count work, never time, so results are the same anywhere. */
import type { Problem, Refiner } from "../infer/refiner";
import { refineBound } from "./bound";
import { proveOfRange, tightenRange } from "./range";
import { type Tape, compileTape } from "./tape";

/** Past these sizes, the terms furthest from the target count as leaves, with what inference found of them. */
const MAX_TERMS_FOR_BOUND = 250_000;
const MAX_TERMS_FOR_RANGE = 500;

/** How many boxes to estimate: `boxes` on a short tape, and on a long one as many as cost `work` nodes. */
function budgetOf(tape: Tape, { effort }: Problem, boxes: number, work: number): number {
  return effort * Math.min(boxes, work / tape.nodes.length);
}

export const refiner: Refiner = {
  bound(problem, measure, enough) {
    const tape = compileTape(problem, MAX_TERMS_FOR_BOUND);
    return refineBound(tape, measure, budgetOf(tape, problem, 20_000, 1_000_000), enough);
  },

  range(problem, wanted) {
    const tape = compileTape(problem, MAX_TERMS_FOR_RANGE);
    if (wanted) return proveOfRange(tape, budgetOf(tape, problem, 1000, 30_000), wanted);
    return tightenRange(tape, budgetOf(tape, problem, 200, 6000));
  },
};
