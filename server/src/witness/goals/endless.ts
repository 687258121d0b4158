import { encloses, type Span } from "../../text/span";
import { HISTORY } from "../base/tuning";
import { finished } from "../interpreter/run";
import { type Examination, type Examiner, NOT_REACHED } from "../runs/examiner";
import type { Experiment } from "../runs/experiment";

/** The computed run must go round and round through the test at `span` with the same numbers, and the exact run end. */
export function endlessExaminer(span: Span): Examiner {
  return <N>(experiment: Experiment<N>): Examination<N> | undefined => {
    // All the numbers that each pass meets, from one passage of the test to the next.
    let [previous, pass]: number[][] = [[], []];
    let [passes, stalled] = [0, 0];
    const computed = experiment.computed({
      operation: (_, operands) => pass.push(...operands),
      comparison(left, right, _, at) {
        pass.push(left, right);
        if (!encloses(span, at)) return;
        const isSame = pass.length === previous.length && pass.every((each, index) => Object.is(each, previous[index]));
        [previous, pass, passes, stalled] = [pass, [], passes + 1, isSame ? stalled + 1 : 0];
      },
    });
    if (!computed) return undefined;
    if (computed.ending !== "exhausted" || stalled < HISTORY.stalledPasses)
      return passes > 1 ? { score: finished(computed) ? Math.min(passes, HISTORY.stalledPasses) : 0 } : NOT_REACHED;

    let exactPasses = 0;
    const exact = experiment.exact(computed, { comparison: (_a, _b, _c, at) => encloses(span, at) && exactPasses++ });
    if (!exact || !finished(exact) || passes < exactPasses + HISTORY.stalledPasses) return { score: 0 };
    const event = "never ends, though in exact arithmetic it does";
    return { score: Infinity, evidence: { event, computed: "none", error: Infinity } };
  };
}
