import { version } from "../../../package.json";
import { discover } from "../host/discover";
import { githubCommands } from "../report/github";
import { jsonText } from "../report/plain-text";
import { scanReport } from "../report/scan-json";
import { noticesOfScan, type ScanRun, summariseScan } from "../report/scan-run";
import { scanSarif } from "../report/scan-sarif";
import { scanSummaryLine, scanText } from "../report/scan-text";
import type { ScanOptions } from "../service/scan/finding";
import { complain, EXIT, forPeople } from "./output";
import { withProgress } from "./progress";
import { baseFolder, textOptions } from "./report-place";
import { runScan } from "./run-scan";

const RENDERERS = {
  text: (run: ScanRun): string => forPeople(scanText(run, textOptions())),
  json: (run: ScanRun): string => jsonText(scanReport(run)),
  sarif: (run: ScanRun): string => scanSarif(run, version),
  github: (run: ScanRun): string => {
    const options = textOptions();
    return `${githubCommands(noticesOfScan(run), run.sources, options.packageRoot)}${scanSummaryLine(run, options)}\n`;
  },
};

export const SCAN_FORMATS = Object.keys(RENDERERS);

export interface ScanFlags extends ScanOptions {
  format: keyof typeof RENDERERS;
}

export async function scanCommand(named: string[], { format, ...options }: ScanFlags): Promise<number> {
  const discovery = discover(named.length > 0 ? named : ["."], ".");
  discovery.warnings.forEach(complain);
  const base = baseFolder(format);
  const run = await withProgress((onProgress) => runScan({ discovery, options, base, onProgress }), "Scanning");
  process.stdout.write(RENDERERS[format](run));
  return summariseScan(run).passed ? EXIT.clean : EXIT.findings;
}
