/** What inference calls. docs/refinement.md derives the method. */
import type { Problem, Refiner } from "../infer/context/refiner";
import { refineBound } from "./bound";
import { proveOfRange, tightenRange } from "./range";
import { compileTape, type Tape } from "./tape";
import { BUDGET, SIZE } from "./tuning";

/** How many boxes may be estimated. */
function budgetOf(tape: Tape, { effort }: Problem, { boxes, nodes }: { boxes: number; nodes: number }): number {
  const { length } = tape.nodes;
  return effort * boxes * Math.min(1, nodes / length) * Math.min(1, BUDGET.longTape / length);
}

export const refiner: Refiner = {
  bound(problem, measure, enough) {
    const tape = compileTape(problem, enough === undefined ? SIZE.terms.bound : SIZE.terms.claim);
    // A chain of lengths has dear slopes at every link, which only a claim is worth.
    const lengths = enough === undefined ? tape.nodes.filter(({ operation }) => operation?.name === "hypot").length : 0;
    const share = Math.min(1, BUDGET.lengths / lengths);
    return refineBound(tape, measure, share * budgetOf(tape, problem, BUDGET.bound), enough);
  },

  range(problem, wanted) {
    const tape = compileTape(problem, SIZE.terms.range);
    if (wanted) return proveOfRange(tape, budgetOf(tape, problem, BUDGET.proof), wanted);
    return tightenRange(tape, budgetOf(tape, problem, BUDGET.range));
  },
};
