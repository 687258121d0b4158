// What one run of `olver scan` found. Every format renders this.
import type { ReadProblem } from "../frontend/base/host";
import type { FileScan } from "../service/scan/file-scan";
import type { FaultKind, Finding } from "../service/scan/finding";
import type { Notice } from "./notice";
import type { ScanSummary } from "./report";
import type { Sources } from "./sources";

export interface ScanRun {
  /** One for each operation, the worst first. */
  findings: Finding[];
  files: FileScan[];
  sources: Sources;
}

export const SCAN_MANUAL = "docs/scan.md";

export function helpForScan(code: FaultKind | ReadProblem["code"]): string {
  return code === "limit" || code === "unreadable" ? `docs/diagnostics.md#${code}` : SCAN_MANUAL;
}

export function unscannedFiles({ files }: ScanRun): (ReadProblem & { path: string })[] {
  return files.flatMap(({ path, problem }) => (problem ? [{ path, ...problem }] : []));
}

export function summariseScan(run: ScanRun): ScanSummary {
  const { findings, files } = run;
  const unscanned = unscannedFiles(run).length;
  return {
    passed: unscanned === 0 && findings.every(({ minor }) => minor),
    files: files.length - unscanned,
    functions: files.reduce((sum, { functions }) => sum + functions, 0),
    skipped: files.reduce((sum, { skipped }) => sum + skipped, 0),
    findings: findings.length,
  };
}

/** The findings, then the files that were not scanned. */
export function noticesOfScan(run: ScanRun): Notice[] {
  const unscanned = unscannedFiles(run).map(({ path, code, message }): Notice => ({
    code,
    severity: "error",
    span: { file: path, start: 0, end: 0 },
    paragraphs: [message],
    related: [],
    help: helpForScan(code),
  }));
  return [...run.findings.map(noticeOf), ...unscanned];
}

function noticeOf(finding: Finding): Notice {
  const { kind, minor, span, failure, rewrite } = finding;
  const isElsewhere = failure.nameSpan.file !== span.file;
  return {
    code: kind,
    severity: minor ? "warning" : "error",
    span,
    paragraphs: [finding.message, ...callInFull(finding), ...(rewrite ? [`Fix: ${rewrite.title}`] : [])],
    related: isElsewhere ? [{ span: failure.nameSpan, message: `\`${finding.function}\` is declared here.` }] : [],
    help: helpForScan(kind),
  };
}

/** A message cuts a long call short, and it can then not be pasted. */
export function callInFull({ message, witness }: Finding): string[] {
  return message.includes(witness.call) ? [] : [`The call in full: \`${witness.call}\``];
}
