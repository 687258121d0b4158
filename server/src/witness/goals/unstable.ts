import { roundoff } from "../../numeric/format";
import { encloses, type Span } from "../../text/span";
import type { InputSpace } from "../inputs/space";
import type { Observer } from "../machine/machine";
import { finished } from "../machine/run";
import type { Arithmetic } from "../numbers/arithmetic";
import { doubles, modelOf } from "../numbers/doubles";
import { agreeWithGivens, isAdmitted } from "./admissible";
import { type Examination, type Examiner, NOT_REACHED, type Trial } from "./examiner";
import { outputsOf } from "./outputs";
import { DefinednessWatcher, RangeWatcher } from "./watchers";

/** A difference of this many roundoffs is a jump, not the roundings of the result itself. */
const JUMP = 2 ** 10;

/** The two runs must decide differently within `span`, and what the caller sees must jump. */
export function unstableExaminer(space: InputSpace, span: Span): Examiner {
  const { fn } = space.subject;
  const model = modelOf(fn);
  const jump = Math.min(JUMP * roundoff(model), 0.05);
  return <N>(trial: Trial<N>): Examination<N> | undefined => {
    const { numbers } = trial;
    const range = new RangeWatcher(model);
    const ours: number[] = [];
    const computed = trial.computed(deciding(doubles(model), span, ours, range.see.bind(range)));
    if (!isAdmitted(fn, computed) || !finished(computed)) return undefined;
    if (range.underflowed || (range.overflowed && !space.bounded)) return undefined;
    if (ours.length === 0) return NOT_REACHED;

    const definedness = new DefinednessWatcher(numbers);
    const theirs: number[] = [];
    const exact = trial.exact(deciding(numbers, span, theirs, definedness.operation));
    if (!finished(exact) || !agreeWithGivens(numbers, computed, exact)) return undefined;
    const parted = ours.some((decision, index) => index < theirs.length && !Object.is(decision, theirs[index]));
    if (!parted || !definedness.defined) return { score: 0 };

    if (computed.ending !== exact.ending) {
      const [did, would] = computed.ending === "threw" ? ["throws", "does not"] : ["does not throw", "does"];
      const event = `${did}, though in exact arithmetic it ${would}`;
      return { score: 1, evidence: { event, computed: computed.ending, exact: exact.ending, error: Infinity } };
    }
    const evidence = outputsOf(space, numbers, computed, exact).find(({ gap }) => gap > jump);
    return { score: 1, evidence };
  };
}

/** Lists the outcome of each comparison and the step that each staircase lands on. */
function deciding<N>(
  numbers: Arithmetic<N>,
  span: Span,
  decisions: number[],
  also: NonNullable<Observer<N>["operation"]>,
): Observer<N> {
  return {
    comparison(_left, _right, outcome, at) {
      if (encloses(span, at)) decisions.push(Number(outcome));
    },
    operation(operation, operands, result, at) {
      also(operation, operands, result, at);
      if (!operation.jumps || !encloses(span, at)) return;
      const [value, a, b] = [result, ...operands].map((number) => numbers.toDouble(number));
      if (operation.name === "remainder") decisions.push(Math.round((a - value) / b) + 0);
      else decisions.push((operation.accuracy.kind === "exact" ? value : Math.sign(value)) + 0);
    },
  };
}
