import type { Discovery } from "../host/discover";
import { relativePath } from "../host/node-host";
import type { CheckRun } from "../report/check-run";
import { Sources } from "../report/sources";
import { analyseFiles, type Batch } from "./analyse-files";

export interface CheckRequest extends Pick<Batch, "host" | "pool" | "overrides" | "kept" | "onProgress"> {
  discovery: Discovery;
  /** The folder that reported paths start from. */
  base: string;
}

export async function runCheck(request: CheckRequest): Promise<CheckRun> {
  const { files: paths, named } = request.discovery;
  const outcomes = await analyseFiles({ ...request, files: paths, named });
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
  };
}
