import { vi } from "vitest";
import type { Problem } from "../../server/src/infer/context/refiner";
import type { Leaf, Term } from "../../server/src/infer/domain/term";
import type { Interval } from "../../server/src/numeric/interval";
import { refiner } from "../../server/src/refine/refine";
import { range, tightened } from "../../server/src/rules/range";
import { analyse } from "../support/analyse";

/** What inference asks of refinement for the result of a function. */
export function problemOf(source: string, mathUlps?: number): Problem | undefined {
  const none = { value: Infinity, assumptions: 0, shares: [], worst: [] };
  const asked = vi.spyOn(refiner, "bound").mockReturnValue(none);
  analyse(source, { mathUlps });
  const problem = asked.mock.calls.at(-1)?.[0];
  asked.mockRestore();
  return problem;
}

export function isInput(term: Term): term is Leaf & { name: string } {
  return term.kind === "leaf" && term.name !== undefined;
}

/** The same problem on a part of the inputs. */
export function within(problem: Problem, box: Map<string, Interval>): Problem {
  const judge = (term: Term) => {
    const judgement = problem.judge(term);
    const limits = isInput(term) && box.get(term.name);
    if (!limits) return judgement;
    const part = range(limits.lo, limits.hi);
    return { ...judgement, computed: tightened(judgement.computed, part), exact: tightened(judgement.exact, part) };
  };
  return { ...problem, judge };
}
