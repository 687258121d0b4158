import type { Operation } from "../../rules/operation";
import { sameSpan, type Span } from "../../text/span";
import type { InputSpace } from "../inputs/space";
import { modelOf } from "../numbers/doubles";
import type { FaultKind } from "../request";
import { agreeWithGivens, isAdmitted } from "./admissible";
import type { Examination, Examiner, Trial } from "./examiner";
import { outputsOf } from "./outputs";
import { DefinednessWatcher, RangeWatcher } from "./watchers";

/** For `nonzero`, `domain` and `overflow`: the operation at `span` must go wrong in the computed run. */
export function faultExaminer(space: InputSpace, kind: FaultKind, span: Span): Examiner {
  const { fn } = space.subject;
  return <N>(trial: Trial<N>): Examination<N> | undefined => {
    const range = new RangeWatcher(modelOf(fn));
    let score = -Infinity;
    let fault: { event: string; result: number } | undefined;
    const computed = trial.computed({
      operation(operation, operands, result, at) {
        const isAssumedAway = range.underflowed || (range.overflowed && !space.bounded);
        const hazard = range.see(operation, operands, result);
        if (fault || !sameSpan(at, span) || (isAssumedAway && kind !== "overflow")) return;
        if (hazard === kind) fault = { event: eventOf(kind, operation, operands), result };
        const nearness = nearnessTo(kind, operation, operands, result);
        if (nearness > score) score = nearness;
      },
    });
    if (!isAdmitted(fn, computed)) return undefined;
    if (!fault) return computed.ending === "exhausted" ? undefined : { score };

    const definedness = new DefinednessWatcher(trial.numbers);
    const exact = trial.exact(definedness);
    if (!agreeWithGivens(trial.numbers, computed, exact)) return undefined;
    const outputs = outputsOf(space, trial.numbers, computed, exact);
    const shown =
      outputs.find(({ computed: value }) => typeof value === "number" && !Number.isFinite(value)) ??
      outputs.find(({ target, computed: value }) => target === "return" && value !== "undefined");
    if (!shown) return { score, evidence: { event: fault.event, computed: fault.result, error: Infinity } };
    const known = definedness.defined && exact.ending === "returned";
    return {
      score,
      evidence: { ...shown, ...(known ? {} : { exact: undefined, error: Infinity }), event: fault.event },
    };
  };
}

function nearnessTo(kind: FaultKind, { name, domain }: Operation, [a, b]: readonly number[], result: number): number {
  if (kind === "overflow") return Math.abs(result);
  if (kind === "nonzero") return -Math.abs(name === "pow" ? a : b);
  return domain ? -Math.min(a - domain.lo, domain.hi - a) : -a;
}

function eventOf(kind: FaultKind, { name, label }: Operation, [a, b]: readonly number[]): string {
  if (kind === "overflow") return "overflows here";
  if (name === "pow") return `raises ${a} to the power ${b} here`;
  return kind === "nonzero" ? "divides by 0 here" : `passes ${a} to \`${label}\``;
}
