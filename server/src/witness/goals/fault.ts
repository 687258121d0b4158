import type { Operation } from "../../rules/operation";
import { sameSpan, type Span } from "../../text/span";
import type { HazardCode } from "../../rules/causes";
import type { InputSpace } from "../inputs/space";
import { modelOf } from "../numbers/doubles";
import { hazardOf } from "../numbers/hazards";
import type { Examination, Examiner } from "../runs/examiner";
import type { Experiment } from "../runs/experiment";
import { outputsOf } from "./outputs";

/** For `nonzero`, `domain` and `overflow`: the operation at `span` must go wrong in the computed run. */
export function faultExaminer(space: InputSpace, kind: HazardCode, span: Span): Examiner {
  const model = modelOf(space.subject.fn);
  return <N>(experiment: Experiment<N>): Examination<N> | undefined => {
    let score = -Infinity;
    let fault: { event: string; result: number } | undefined;
    const computed = experiment.computed({
      operation(operation, operands, result, at) {
        if (fault || !sameSpan(at, span)) return;
        const isAssumedAway = experiment.underflowed || (experiment.overflowed && !space.bounded);
        if (isAssumedAway && kind !== "overflow") return;
        if (hazardOf(operation, operands, result, model) === kind)
          fault = { event: eventOf(kind, operation, operands), result };
        const nearness = nearnessTo(kind, operation, operands, result);
        if (nearness > score) score = nearness;
      },
    });
    if (!computed) return undefined;
    if (!fault) return computed.ending === "exhausted" ? undefined : { score };

    const exact = experiment.exact(computed);
    if (!exact) return undefined;
    const outputs = outputsOf(space, experiment.numbers, computed, exact);
    const shown =
      outputs.find(({ computed: value }) => typeof value === "number" && !Number.isFinite(value)) ??
      outputs.find(({ target, computed: value }) => target === "return" && value !== "undefined");
    if (!shown) return { score, evidence: { event: fault.event, computed: fault.result, error: Infinity } };
    const isKnown = experiment.isDefined && exact.ending === "returned";
    const evidence = { ...shown, event: fault.event };
    return { score, evidence: isKnown ? evidence : { ...evidence, exact: undefined, error: Infinity } };
  };
}

function nearnessTo(kind: HazardCode, { name, domain }: Operation, [a, b]: readonly number[], result: number): number {
  if (kind === "overflow") return Math.abs(result);
  if (kind === "nonzero") return -Math.abs(name === "pow" ? a : b);
  return domain ? -Math.min(a - domain.lo, domain.hi - a) : -a;
}

export function eventOf(kind: HazardCode, { name, label }: Operation, [a, b]: readonly number[]): string {
  if (kind === "overflow") return "overflows here";
  if (name === "pow") return `raises ${a} to the power ${b} here`;
  return kind === "nonzero" ? "divides by 0 here" : `passes ${a} to \`${label}\``;
}
