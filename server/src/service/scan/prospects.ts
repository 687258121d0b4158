// What the analysis tells a scan: what a function's inputs are, where to look, and where there is no need to.
import { prelude } from "../../frontend/prelude";
import { infer } from "../../infer/infer";
import type { Inference } from "../../infer/inference";
import type { InputDescription } from "../../ir/inputs";
import type { FunctionIR } from "../../ir/program";
import { assumptionsOf, NO_OVERFLOW, NO_UNDERFLOW } from "../../rules/assumptions";
import { isHazard } from "../../rules/causes";
import { SCAN } from "../../witness/base/tuning";
import type { Prospects } from "../../witness/scanner";
import type { ScanOptions } from "./finding";

export interface Survey extends Prospects {
  inputs: readonly InputDescription[];
}

export function rangeOf({ range }: ScanOptions): readonly [number, number] {
  return range ?? [-SCAN.most, SCAN.most];
}

export function surveyOf(fn: FunctionIR, options: ScanOptions): Survey {
  const { mathUlps } = options;
  try {
    const inference = infer(fn, { prelude, range: rangeOf(options), mathUlps, asSurvey: true, describesInputs: true });
    const { results, doubts } = inference;
    const causes = [...inference.hazards, ...doubts, ...results.flatMap(({ judgement }) => judgement.causes)];
    const hazards = causes.filter(({ code }) => isHazard(code) || code === "unstable").map(({ span }) => span);
    const hasEdges = causes.some(({ code }) => code === "domain" || code === "unstable");
    return { inputs: inference.inputs!.parameters, share: shareOf(inference), hazards, hasEdges };
  } catch {
    // `check` reports what the analysis fails on. The function may still run.
    return { inputs: [], share: 1, hazards: [], hasEdges: false };
  }
}

function shareOf({ stopped, results, hazards, doubts, repeats }: Inference): number {
  const judgements = results.map(({ judgement }) => judgement);
  if (stopped || hazards.length > 0 || doubts.length > 0) return 1;
  if (judgements.some(({ nan, rp }) => nan || !(rp.value <= SCAN.tolerance))) return 1;
  const assumptions = assumptionsOf(...judgements.flatMap((each) => [each, each.rp]));
  return assumptions & (NO_OVERFLOW | NO_UNDERFLOW) || repeats || results.length === 0 ? SCAN.lesserShare : 0;
}
