// From one function's IR to its findings.
import { prelude } from "../frontend/prelude";
import { infer } from "../infer/infer";
import type { Inference, InferenceOptions, Inferred } from "../infer/inference";
import type { FunctionIR } from "../ir/program";
import { roundoff } from "../numeric/format";
import { refiner } from "../refine/refine";
import { eitherSize } from "../rules/formulas/writable";
import { isExact } from "../rules/judgement";
import { join } from "../rules/lattice";
import type { AnalysisOptions, Findings, ValueInfo } from "./analysis";
import { Diagnoser } from "./diagnose";
import { Presenter } from "./value-info";

export function inferenceOptions({ depth, range, mathUlps, facts }: AnalysisOptions): InferenceOptions {
  return { prelude, refiner: depth === "full" ? refiner : undefined, range, mathUlps, observe: facts };
}

export function analyseFunction(fn: FunctionIR, options: AnalysisOptions): Findings {
  const inference = infer(fn, inferenceOptions(options));
  const presenter = new Presenter(inference);
  const { claims, diagnostics } = new Diagnoser(inference, presenter);
  const shown = new Map<Inferred, ValueInfo>();
  return {
    roundoff: roundoff(inference.model),
    inputs: inference.numericInputs,
    results: [...byPath(inference.results)].map(([target, result]) => ({ target, ...presenter.value(result) })),
    usesFloats: inference.usesFloats,
    claims,
    diagnostics,
    facts: inference.observed.map(({ kind, span, operatorSpan, value, mayBeNoNumber }) => {
      if (!shown.has(value)) shown.set(value, presenter.value(value));
      return {
        kind,
        span,
        ...(operatorSpan && { operatorSpan }),
        ...(mayBeNoNumber && { mayBeNoNumber }),
        ...shown.get(value)!,
      };
    }),
  };
}

function byPath(results: Inference["results"]): Map<string, Inferred> {
  const rows = new Map<string, Inferred>();
  for (const result of results) {
    const earlier = rows.get(result.path);
    const inexact = [earlier, result].filter((each) => each && !isExact(each.judgement));
    const size = earlier && eitherSize(inexact.map((each) => each!.size));
    rows.set(result.path, earlier ? { judgement: join(earlier.judgement, result.judgement), size } : result);
  }
  return rows;
}
