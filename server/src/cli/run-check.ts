import type { Discovery } from "../host/discover";
import { nodeHost, relativePath } from "../host/node-host";
import type { CheckRun } from "../report/check-run";
import { Sources } from "../report/sources";
import { analyseFiles, type Overrides } from "./analyse-files";
import type { AnalyserPool, ProgressListener } from "./analyser-pool";

export interface CheckRequest {
  discovery: Discovery;
  pool: AnalyserPool;
  overrides: Overrides;
  /** The folder that reported paths start from. */
  base: string;
  onProgress?: ProgressListener;
}

/** `dependencies` are the other files that the results rest on. */
export async function runCheck(request: CheckRequest): Promise<CheckRun & { dependencies: string[] }> {
  const { files: paths, named } = request.discovery;
  const outcomes = await analyseFiles({ ...request, host: nodeHost, files: paths, named });
  const texts = new Map(outcomes.flatMap((outcome) => [...outcome.texts]));
  const files = outcomes
    .map(({ analysis, settings }) => ({ ...analysis, strict: settings.strict ?? false }))
    .filter(({ path, functions, diagnostics }) => named.has(path) || functions.length + diagnostics.length > 0);
  return {
    files,
    skipped: paths.length - files.length,
    sources: new Sources(
      (file) => texts.get(file),
      (file) => relativePath(request.base, file),
    ),
    dependencies: outcomes.flatMap((outcome) => outcome.dependencies),
  };
}
