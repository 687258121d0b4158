import { SEVERITIES } from "../service/analysis";
import { helpFor, noticesOf, type CheckRun, type Problem } from "./check-run";
import { type Rule, sarifLog } from "./sarif";

export const DESCRIPTIONS: Record<Problem["code"], string> = {
  refuted: "An error bound is false: there is an input that breaks it.",
  unproved: "An error bound could be neither proved nor refuted.",
  precondition: "A call may break what the called function requires.",
  annotation: "An annotation is malformed, misplaced or contradictory.",
  nonzero: "A divisor may be zero.",
  domain: "An argument may be outside its function's domain.",
  overflow: "A result may be infinite although its inputs are bounded.",
  sign: "The terms of a sum may differ in sign, so relative accuracy is lost.",
  cancellation: "An operation greatly magnifies the relative error.",
  unstable: "Rounding may change a decision, and the result jumps.",
  unsupported: "A value depends on something that the analysis does not model.",
  limit: "A file is past a limit of size or nesting.",
  unreadable: "An annotated file does not parse, or is not text.",
  strict: "A proof assumes that nothing overflows or underflows.",
};

export function checkSarif(run: CheckRun, version: string): string {
  const rules = (Object.keys(DESCRIPTIONS) as Problem["code"][]).map((code): Rule => ({
    code,
    description: DESCRIPTIONS[code],
    severity: code === "strict" ? "warning" : SEVERITIES[code],
    help: helpFor(code),
  }));
  return sarifLog(rules, noticesOf(run), run.sources, version);
}
