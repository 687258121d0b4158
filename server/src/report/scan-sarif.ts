import { FAULT_MEANINGS } from "../service/scan/kinds";
import { DESCRIPTIONS } from "./check-sarif";
import { type Rule, sarifLog } from "./sarif";
import { helpForScan, noticesOfScan, type ScanRun } from "./scan-run";

export function scanSarif(run: ScanRun, version: string): string {
  const descriptions = { ...FAULT_MEANINGS, limit: DESCRIPTIONS.limit, unreadable: "A file cannot be read as text." };
  const rules = (Object.keys(descriptions) as (keyof typeof descriptions)[]).map((code): Rule => ({
    code,
    description: descriptions[code],
    severity: "error",
    help: helpForScan(code),
  }));
  return sarifLog(rules, noticesOfScan(run), run.sources, version);
}
