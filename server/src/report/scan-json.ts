import type { Finding } from "../service/scan/finding";
import type { FindingReport, ScanReport } from "./report";
import { type ScanRun, summariseScan, unscannedFiles } from "./scan-run";
import type { Sources } from "./sources";

export function scanReport(run: ScanRun): ScanReport {
  const { findings, sources } = run;
  const unscanned = unscannedFiles(run).map((file) => ({ ...file, path: sources.displayPath(file.path) }));
  return {
    version: 1,
    findings: findings.map((finding) => findingReport(finding, sources)),
    ...(unscanned.length > 0 && { unscanned }),
    summary: summariseScan(run),
  };
}

function findingReport(finding: Finding, sources: Sources): FindingReport {
  const { span, kind, minor, message } = finding;
  const { args, exactArgs, this: receiver, exactThis, call, computed, exact } = finding.witness;
  return {
    path: sources.displayPath(span.file),
    function: finding.function,
    kind,
    minor,
    ...sources.region(span),
    message,
    witness: { args, exactArgs, this: receiver, exactThis, call, computed, exact },
  };
}
