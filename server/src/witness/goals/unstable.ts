import { roundoff } from "../../numeric/format";
import { encloses, type Span } from "../../text/span";
import type { InputSpace } from "../inputs/space";
import { finished } from "../interpreter/run";
import { doubles, modelOf } from "../numbers/doubles";
import type { NumberSystem } from "../numbers/number-system";
import { type Examination, type Examiner, NOT_REACHED } from "../runs/examiner";
import type { Experiment } from "../runs/experiment";
import type { Observer } from "../runtime/run-state";
import { outputsOf } from "./outputs";

/** A difference of this many roundoffs is a jump, not the roundings of the result itself. */
const JUMP = 2 ** 10;

/** The two runs must decide differently within `span`, and what the caller sees must jump. */
export function unstableExaminer(space: InputSpace, span: Span): Examiner {
  const model = modelOf(space.subject.fn);
  // In a 16-bit format so many roundoffs are half the value or more.
  const jump = Math.min(JUMP * roundoff(model), 0.05);
  return <N>(experiment: Experiment<N>): Examination<N> | undefined => {
    const { numbers } = experiment;
    const ours: number[] = [];
    const computed = experiment.computed(deciding(doubles(model), span, ours));
    if (!computed || !finished(computed)) return undefined;
    if (experiment.underflowed || (experiment.overflowed && !space.bounded)) return undefined;
    if (ours.length === 0) return NOT_REACHED;

    const theirs: number[] = [];
    const exact = experiment.exact(computed, deciding(numbers, span, theirs));
    if (!exact || !finished(exact)) return undefined;
    const differ = ours.some((decision, index) => index < theirs.length && !Object.is(decision, theirs[index]));
    if (!differ || !experiment.isDefined) return { score: 0 };

    if (computed.ending !== exact.ending) {
      const [did, would] = computed.ending === "threw" ? ["throws", "does not"] : ["does not throw", "does"];
      const event = `${did}, though in exact arithmetic it ${would}`;
      return { score: 1, evidence: { event, computed: computed.ending, exact: exact.ending, error: Infinity } };
    }
    const evidence = outputsOf(space, numbers, computed, exact).find(({ gap }) => gap > jump);
    return { score: 1, evidence };
  };
}

/** Lists the outcome of each comparison and the step that each `floor`, `%` or the like lands on. */
function deciding<N>(numbers: NumberSystem<N>, span: Span, decisions: number[]): Observer<N> {
  return {
    comparison(_left, _right, outcome, at) {
      if (encloses(span, at)) decisions.push(Number(outcome));
    },
    operation(operation, operands, result, at) {
      if (!operation.jumps || !encloses(span, at)) return;
      const [value, a, b] = [result, ...operands].map((number) => numbers.toDouble(number));
      if (operation.name === "remainder") decisions.push(Math.round((a - value) / b) + 0);
      else decisions.push((operation.accuracy.kind === "exact" ? value : Math.sign(value)) + 0);
    },
  };
}
