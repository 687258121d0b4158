// From one function's IR to its findings.
import { prelude } from "../frontend/prelude";
import type { Subject } from "../frontend/subject";
import { infer } from "../infer/infer";
import type { Inference, InferenceOptions, Inferred } from "../infer/inference";
import { roundoff } from "../numeric/format";
import { refiner } from "../refine/refine";
import { eitherSize } from "../rules/formulas/writable";
import { isExact } from "../rules/judgement";
import { join } from "../rules/lattice";
import { advise, withRemedy } from "./advice/advise";
import { type Analyse, type Outcome, Trials } from "./advice/trials";
import type { AnalysisOptions, Findings, ValueInfo } from "./analysis";
import { Diagnoser } from "./diagnose";
import { Rewriter } from "./rewrites/rewriter";
import { Presenter } from "./value-info";

export function inferenceOptions({ depth, range, mathUlps, facts }: AnalysisOptions): InferenceOptions {
  return { prelude, refiner: depth === "full" ? refiner : undefined, range, mathUlps, observe: facts };
}

export function analyseFunction(subject: Subject, options: AnalysisOptions): Findings {
  const inference = infer(subject.ir, inferenceOptions(options));
  const presenter = new Presenter(inference);
  const { claims, drafts } = new Diagnoser(inference, presenter);
  const trials = trialsOf(subject, { claims, drafts, work: inference.work }, options);
  const diagnostics = advise(drafts, inference.ranges, trials);
  const present = (value: Inferred): ValueInfo => withRemedy(presenter.value(value), diagnostics);
  // Shares would be most of what a file's analysis sends between threads, and only a hover shows them.
  const presentResult = (result: Inferred): ValueInfo => present(options.facts ? result : { ...result, shares: [] });
  const shown = new Map<Inferred, ValueInfo>();
  return {
    roundoff: roundoff(inference.model),
    inputs: inference.numericInputs,
    results: [...byPath(inference.results)].map(([target, result]) => ({ target, ...presentResult(result) })),
    usesFloats: inference.usesFloats,
    claims,
    diagnostics,
    facts: inference.observed.map(({ kind, span, operatorSpan, value, mayBeNoNumber }) => {
      if (!shown.has(value)) shown.set(value, present(value));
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

/** The quick pass runs at each edit, and tries nothing. It sees a function with no annotation only when asked about it. */
function trialsOf(subject: Subject, before: Outcome, options: AnalysisOptions): Trials | undefined {
  const [isFull, isAnnotated] = [options.depth === "full", subject.annotations.length > 0];
  const isWanted = !options.withoutRemedies && (isFull || (options.facts && !isAnnotated));
  if (!isWanted || before.drafts.length === 0 || subject.faults().length > 0) return undefined;
  const analyse: Analyse = (changed, isRefined) => {
    const settings = inferenceOptions({ ...options, depth: isRefined ? "full" : "quick", facts: false });
    // With no description of the inputs, nothing is searched for.
    const inference = {
      ...infer(changed.ir, { ...settings, asSurvey: !isAnnotated, isForVerdicts: true }),
      inputs: undefined,
    };
    const { claims, drafts } = new Diagnoser(inference, new Presenter(inference));
    return { claims, drafts, work: inference.work };
  };
  const rewriter = new Rewriter(subject, options, { isSurvey: !isAnnotated });
  return new Trials(subject, before, analyse, isFull && isAnnotated, rewriter);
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
