import type { Discovery } from "../host/discover";
import { nodeHost, relativePath } from "../host/node-host";
import type { CheckRun } from "../report/check-run";
import { Sources } from "../report/sources";
import { analyseFiles, type Batch } from "./analyse-files";
import { AnalyserPool } from "./analyser-pool";

export interface CheckRequest extends Pick<Batch, "overrides" | "onProgress"> {
  /** A watch has its own. Otherwise the disk is read directly, by processes that end with the run. */
  watch?: Pick<Batch, "host" | "pool" | "kept">;
  discovery: Discovery;
  /** The folder that reported paths start from. */
  base: string;
}

export async function runCheck({ discovery, watch, base, ...options }: CheckRequest): Promise<CheckRun> {
  const { files: paths, named } = discovery;
  const pool = watch?.pool ?? new AnalyserPool();
  const batch = { host: nodeHost, pool, ...watch, ...options, files: paths, named };
  const outcomes = await analyseFiles(batch).finally(() => watch || pool.stop());
  const texts = new Map(outcomes.flatMap((outcome) => [...outcome.texts]));
  const files = outcomes
    .map(({ analysis, settings }) => ({ ...analysis, strict: settings.strict ?? false }))
    .filter(({ path, functions, diagnostics }) => named.has(path) || functions.length + diagnostics.length > 0);
  return {
    files,
    skipped: paths.length - files.length,
    sources: new Sources(
      (file) => texts.get(file),
      (file) => relativePath(base, file),
    ),
  };
}
