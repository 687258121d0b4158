// The forward pass, as the service sees it.
import type { FunctionIR } from "../ir/program";
import type { Judgement } from "../rules/judgement";
import { assumesRange, bestRun, isSatisfying } from "./attempts";
import type { InferenceOptions } from "./context/context";
import type { Observation } from "./context/findings";
import { mayBeNoNumber } from "./control/observe";
import { describeInputs, inputRanges, numericInputs } from "./describe-inputs";
import { FACT_EFFORT, MAX_REFINED_FACTS } from "./domain/tuning";
import type { Inference, Inferred, ObservedNumber, Trace, Where } from "./inference";
import type { Run } from "./run";
import { refineObserved, traceAt } from "./trace";

export function infer(fn: FunctionIR, options: InferenceOptions): Inference & { observed: ObservedNumber[] } {
  const run = bestRun(fn, options);
  const needsExamples = [...run.cx.findings.claims.values()].some(assumesRange) || !isSatisfying(run);
  return { ...inferenceOf(run, needsExamples), observed: run.stopped ? [] : observedNumbers(run) };
}

/** The same, with the derivation of the number at a place, or else of the least accurate result. */
export function inferWithTrace(fn: FunctionIR, options: InferenceOptions, at: Where): Inference & { trace?: Trace } {
  const run = bestRun(fn, { ...options, observe: true });
  return { ...inferenceOf(run, true), trace: traceAt(run, at) };
}

function inferenceOf({ cx, stopped, results, doubts }: Run, needsExamples: boolean): Inference {
  const { fn, model, findings } = cx;
  const isSearched = needsExamples && cx.options.refiner !== undefined;
  return {
    fn,
    model,
    workLimit: cx.budget.limit,
    stopped,
    usesFloats: findings.usesFloats,
    repeats: findings.repeats,
    results: results.map(({ path, judgement, shares, size }) => ({ path, judgement, shares, size })),
    doubts,
    claims: stopped ? new Map() : findings.claims,
    hazards: [...findings.hazards.values()],
    complaints: [...findings.complaints.values()],
    numericInputs: numericInputs(cx),
    isRefined: cx.options.refiner !== undefined,
    inputs: isSearched || cx.options.describesInputs ? describeInputs(cx) : undefined,
    ranges: isSearched && fn.claims.length > 0 && !stopped ? inputRanges(cx) : [],
    work: cx.budget.spent + cx.budget.ledger.products,
  };
}

/** Whether what refinement found for `first` is true of `second`. It may have used the tests on the way to `first`. */
function holdsAt(first: Observation, second: Observation): boolean {
  return first.term === second.term && (first.state === second.state || first.state.isUnconditional);
}

function observedNumbers(run: Run): ObservedNumber[] {
  const known = new Map<Judgement, { observation: Observation; value: Inferred }>();
  let refinements = 0;
  return [...run.cx.findings.observations.values()].map((observation) => {
    const { kind, span, operatorSpan, judgement, term } = observation;
    const earlier = kind === "annotation" ? undefined : known.get(judgement);
    let value = earlier && holdsAt(earlier.observation, observation) ? earlier.value : undefined;
    if (!value) {
      const mayRefine = kind === "annotation" || (term.operands.length > 0 && refinements++ < MAX_REFINED_FACTS);
      value = mayRefine ? refineObserved(run, observation, FACT_EFFORT) : { judgement };
      known.set(judgement, { observation, value });
    }
    return { kind, span, operatorSpan, value, mayBeNoNumber: mayBeNoNumber(observation) };
  });
}
