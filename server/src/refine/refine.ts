/** Refinement's face to inference, and its budgets. They count work, never time, so results are the same anywhere. */
import type { Problem, Refiner } from "../infer/context/refiner";
import { refineBound } from "./bound";
import { proveOfRange, tightenRange } from "./range";
import { type Tape, compileTape } from "./tape";

/** Past these sizes, the terms furthest from the target count as leaves, with what inference found of them. */
const MAX_TERMS_FOR_CLAIM = 250_000;
const MAX_TERMS_FOR_BOUND = 3000;
const MAX_TERMS_FOR_RANGE = 500;

/**
 * How many boxes to estimate: `boxes` on a tape of up to `length` nodes. On a longer one each costs more, and on a
 * very long one it also gains less.
 */
function budgetOf({ nodes }: Tape, { effort }: Problem, boxes: number, length: number): number {
  return effort * boxes * Math.min(1, length / nodes.length) * Math.min(1, 300 / nodes.length);
}

export const refiner: Refiner = {
  bound(problem, measure, enough) {
    const tape = compileTape(problem, enough === undefined ? MAX_TERMS_FOR_BOUND : MAX_TERMS_FOR_CLAIM);
    return refineBound(tape, measure, budgetOf(tape, problem, 20_000, 50), enough);
  },

  range(problem, wanted) {
    const tape = compileTape(problem, MAX_TERMS_FOR_RANGE);
    if (wanted) return proveOfRange(tape, budgetOf(tape, problem, 1000, 30), wanted);
    return tightenRange(tape, budgetOf(tape, problem, 3000, 30));
  },
};
