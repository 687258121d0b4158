// `olver review --scan`: scans both sides of a review.
import type { Host } from "../frontend/base/host";
import { type ScanRun, summariseScan, unscannedFiles } from "../report/scan-run";
import type { Change, Review } from "../review/change";
import { faultChanges, type Faults } from "../review/fault-differences";
import { mergeFindings } from "../service/scan/merge";
import type { Batch, FileOutcome } from "./analyse-files";
import { complain } from "./output";
import { withProgress } from "./progress";
import { scanFiles } from "./run-scan";

export type Side = Omit<Batch, "kept">;

export async function reviewScan(
  base: Side,
  head: Side,
  displayPath: (path: string) => string,
): Promise<{ changes: Change[]; scanned: Review["scanned"] }> {
  const kept = new Map<string, FileOutcome<"scan">>();
  const scan = (side: Side): Promise<ScanRun> =>
    withProgress((onProgress) => scanFiles({ ...side, kept, onProgress }, displayPath), "Scanning");
  const after = await scan(head);
  for (const { path, message } of unscannedFiles(after)) complain(`${displayPath(path)} was not scanned. ${message}`);
  const { files, functions, skipped } = summariseScan(after);
  const scanned = { files, functions, skipped };
  if (after.files.every(({ findings, silenced }) => findings.length + silenced.length === 0)) {
    return { changes: [], scanned };
  }

  // A file that the change does not reach has the same findings on both sides.
  for (const [path, { dependencies }] of kept) {
    if (![path, ...dependencies].every((other) => isAlike(other, base.host, head.host))) kept.delete(path);
  }
  return { changes: faultChanges(faultsOf(await scan(base)), faultsOf(after), displayPath), scanned };
}

function isAlike(path: string, one: Host, other: Host): boolean {
  return (["readFile", "isDirectory", "realPath"] as const).every((ask) => one[ask](path) === other[ask](path));
}

function faultsOf({ findings, files, sources }: ScanRun): Faults {
  const silenced = mergeFindings(files.flatMap((file) => file.silenced));
  return { findings, silenced, textOf: (path) => sources.lines(path).text };
}
