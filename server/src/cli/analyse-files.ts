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
  const settingsByFile = new Map<string, Overrides>();
  const outcomes = new Map<string, AnalysedFile>();
  const questions: Questions["analyse"][] = [];

  for (const path of batch.files) {
    const settings = settingsFor(path, projects, overrides, batch.lenient);
    if (!named.has(path) && projects.of(path).excludes(path)) continue;
    const earlier = kept?.get(path);
    if (earlier && isDeepStrictEqual(earlier.settings, settings)) {
      settingsByFile.set(path, settings);
      outcomes.set(path, earlier);
      continue;
    }
    const need = triage(host, path, { all: settings.all ?? false, named: named.has(path) });
    if (need === "skip" && !named.has(path)) continue;
    settingsByFile.set(path, settings);
    if (need === "analyse") {
      pool.start();
      const { all, range, mathUlps } = settings;
      questions.push({ path, options: { depth: "full", all, range, mathUlps } });
    } else outcomes.set(path, unanalysed(path, need === "skip" ? undefined : need));
  }

  const answers = await pool.analyse(questions, batch.onProgress);
  for (const [index, answer] of answers.entries()) outcomes.set(questions[index].path, answer);
  return [...settingsByFile].map(([path, settings]) => {
    const outcome = { ...outcomes.get(path)!, settings };
    // With no text, the analysis did not run or did not end, and what it rests on is not known.
    if (outcome.analysis.text !== "") kept?.set(path, outcome);
    return outcome;
  });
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
