// The explanation of the bound at one place: its derivation, and plots of the bound against errors that runs show.
import { prelude } from "../frontend/prelude";
import { inferWithTrace } from "../infer/infer";
import type { Step, Where } from "../infer/inference";
import type { FunctionIR } from "../ir/program";
import { roundoff } from "../numeric/format";
import { sampleErrors } from "../witness/sample";
import { inferenceOptions } from "./analyse-function";
import type { AnalysisOptions, Derivation, Explanation } from "./analysis";
import { Presenter } from "./value-info";

export function explainAt(
  fn: FunctionIR,
  at: Where,
  options: AnalysisOptions,
): Omit<Explanation, "claims"> | undefined {
  const inference = inferWithTrace(fn, inferenceOptions(options), at);
  const { trace, inputs } = inference;
  if (!trace) return undefined;
  const presenter = new Presenter(inference);
  const value = presenter.value(trace.value);
  const present = ({ judgement, span, label, operands, elided }: Step): Derivation => {
    return {
      ...presenter.value({ judgement }),
      span,
      label,
      operands: operands.map(present),
      ...(elided && { elided }),
    };
  };
  const { measure, sampledAt } = trace;
  return {
    function: fn.name,
    span: trace.span ?? fn.nameSpan,
    roundoff: roundoff(inference.model),
    value,
    derivation: { ...present(trace.derivation), ...value, shares: undefined },
    plots: trace.slices.map(({ path, name, bounds }) => {
      const samples = sampleErrors({ fn, prelude, inputs: inputs!, at: sampledAt, measure, input: path });
      return { input: name, measure, bounds, samples };
    }),
  };
}
