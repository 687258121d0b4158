// What the analysis tells a scan: what a function's inputs are, where to look, and where there is no need to.
import { prelude } from "../../frontend/prelude";
import { infer } from "../../infer/infer";
import type { Inference } from "../../infer/inference";
import type { InputDescription } from "../../ir/inputs";
import type { FunctionIR } from "../../ir/program";
import { assumptionsOf, NO_OVERFLOW, NO_UNDERFLOW } from "../../rules/assumptions";
import type { Span } from "../../text/span";
import { SCAN } from "../../witness/base/tuning";
import type { ScanOptions } from "./finding";

export interface Prospects {
  inputs: readonly InputDescription[];
  /** Of the usual search. */
  share: number;
  hazards: readonly Span[];
}

export function rangeOf({ range }: ScanOptions): readonly [number, number] {
  return range ?? [-SCAN.most, SCAN.most];
}

export function prospectsOf(fn: FunctionIR, options: ScanOptions): Prospects {
  const { mathUlps } = options;
  try {
    const inference = infer(fn, { prelude, range: rangeOf(options), mathUlps, asSurvey: true, describesInputs: true });
    const hazards = inference.hazards.map(({ span }) => span);
    return { inputs: inference.inputs!.parameters, share: shareOf(inference), hazards };
  } catch {
    // `check` reports what the analysis fails on. The function may still run.
    return { inputs: [], share: 1, hazards: [] };
  }
}

function shareOf({ stopped, results, hazards, doubts, repeats }: Inference): number {
  const judgements = results.map(({ judgement }) => judgement);
  if (stopped || hazards.length > 0 || doubts.length > 0) return 1;
  if (judgements.some(({ nan, rp }) => nan || !(rp.value <= SCAN.tolerance))) return 1;
  const assumptions = assumptionsOf(...judgements.flatMap((each) => [each, each.rp]));
  return assumptions & (NO_OVERFLOW | NO_UNDERFLOW) || repeats ? SCAN.lesserShare : 0;
}
