// From a list of files to their analyses: applies each file's settings, and parses only what needs it.
import { isDeepStrictEqual } from "node:util";
import type { Host } from "../frontend/base/host";
import { Projects, type ProjectSettings } from "../host/settings";
import { triage } from "../host/triage";
import { UsageError } from "../host/usage-error";
import { unanalysed, type AnalysedFile, type AnalyserPool, type ProgressListener } from "./analyser-pool";
import type { Questions } from "./analyser-protocol";

/** Those that are given take the place of the project's settings. */
export interface Overrides extends Omit<ProjectSettings, "exclude"> {
  all?: boolean;
}

export interface Batch {
  host: Host;
  pool: AnalyserPool;
  files: string[];
  /** These are reported on even if they are excluded or have no annotation. */
  named?: Set<string>;
  overrides: Overrides;
  /** Go on without a setting that is malformed, as in an old commit, where it cannot be mended. */
  lenient?: boolean;
  /** The outcomes of earlier batches whose files have not changed since. This batch adds its own. */
  kept?: Map<string, FileOutcome>;
  onProgress?: ProgressListener;
}

export interface FileOutcome extends AnalysedFile {
  settings: Overrides;
}

export async function analyseFiles(batch: Batch): Promise<FileOutcome[]> {
  const { host, pool, overrides, named = new Set(), kept } = batch;
  const projects = new Projects(host);
  const outcomes = new Map<string, FileOutcome>();
  const questions: Questions["analyse"][] = [];

  for (const path of batch.files) {
    const settings = settingsFor(path, projects, overrides, batch.lenient);
    if (!named.has(path) && projects.of(path).excludes(path)) continue;
    const earlier = kept?.get(path);
    if (earlier && isDeepStrictEqual(earlier.settings, settings)) {
      outcomes.set(path, earlier);
      continue;
    }
    const need = triage(host, path, { all: settings.all ?? false, named: named.has(path) });
    if (need === "skip" && !named.has(path)) continue;
    outcomes.set(path, { ...unanalysed(path, typeof need === "string" ? undefined : need), settings });
    if (need !== "analyse") continue;
    pool.start();
    const { all, range, mathUlps } = settings;
    questions.push({ path, options: { depth: "full", all, range, mathUlps } });
  }

  for (const [index, answer] of (await pool.analyse(questions, batch.onProgress)).entries()) {
    const { path } = questions[index];
    const outcome = Object.assign(outcomes.get(path)!, answer);
    // With no text, the analysis did not end, and what it rests on is not known.
    if (answer.analysis.text !== "") kept?.set(path, outcome);
  }
  return [...outcomes.values()];
}

export function settingsFor(path: string, projects: Projects, overrides: Overrides, lenient = false): Overrides {
  const { manifest, problems, settings } = projects.of(path);
  if (problems.length > 0 && !lenient) throw new UsageError(`${manifest}: ${problems.join(" ")}`);
  return {
    all: overrides.all,
    range: overrides.range ?? settings.range,
    mathUlps: overrides.mathUlps ?? settings.mathUlps,
    strict: overrides.strict ?? settings.strict,
  };
}
