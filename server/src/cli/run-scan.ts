import type { Discovery } from "../host/discover";
import { nodeHost, relativePath } from "../host/node-host";
import { Projects } from "../host/settings";
import type { ScanRun } from "../report/scan-run";
import { Sources } from "../report/sources";
import { unscanned } from "../service/scan/file-scan";
import type { Finding, ScanOptions } from "../service/scan/finding";
import { mergeFindings } from "../service/scan/merge";
import { type Batch, runBatch } from "./analyse-files";
import { Exhausted, Failed } from "./analyser";
import { AnalyserPool, type Job, type ProgressListener } from "./analyser-pool";

interface ScanRequest {
  discovery: Discovery;
  options: ScanOptions;
  /** The folder that reported paths start from. */
  base: string;
  onProgress?: ProgressListener;
}

export async function runScan({ discovery, options, base, onProgress }: ScanRequest): Promise<ScanRun> {
  const pool = new AnalyserPool();
  const { files, named } = discovery;
  const batch = { host: nodeHost, pool, files, named, overrides: options, onProgress };
  return scanFiles(batch, (file) => relativePath(base, file), options.minor).finally(() => pool.stop());
}

export async function scanFiles(
  batch: Batch<"scan">,
  displayPath: (file: string) => string,
  minor?: boolean,
): Promise<ScanRun> {
  const { host, named } = batch;
  const outcomes = await runBatch(scanJob(minor), { ...batch, overrides: { ...batch.overrides, all: true } });
  // An import leads to a file's real path, which may not be the name under which it was found.
  const names = new Map(outcomes.map(({ scan }) => [host.realPath(scan.path), scan.path]));
  const nameOf = (file: string): string => names.get(host.realPath(file)) ?? file;
  const renamed = <Item extends Finding>(item: Item): Item => ({
    ...item,
    span: { ...item.span, file: nameOf(item.span.file) },
  });
  const projects = new Projects(host);
  const isWanted = ({ span: { file } }: Finding): boolean => named?.has(file) || !projects.of(file).excludes(file);
  const files = outcomes.map(({ scan }) => ({
    ...scan,
    findings: scan.findings.map(renamed).filter(isWanted),
    silenced: scan.silenced.map(renamed).filter(isWanted),
  }));
  const texts = new Map(outcomes.flatMap(({ texts }) => [...texts].map(([file, text]) => [nameOf(file), text])));
  return {
    findings: mergeFindings(files.flatMap(({ findings }) => findings)),
    files,
    sources: new Sources((file) => texts.get(file), displayPath),
  };
}

function scanJob(minor: boolean | undefined): Job<"scan"> {
  return {
    kind: "scan",
    question: (path, { range, mathUlps }) => ({ path, options: { range, mathUlps, minor } }),
    unanswered: (path, problem) => ({ scan: unscanned(path, problem), dependencies: [], texts: new Map() }),
    problemOf(error) {
      if (error instanceof Exhausted) {
        return `The scan of this file ${error.message}. Split the file, or list it under \`olver.exclude\` in package.json.`;
      }
      if (!(error instanceof Failed)) return undefined;
      return `Olver failed on this file (${error.reason}). The fault is Olver's and not your code's: please report it.`;
    },
  };
}
