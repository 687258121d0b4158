// From a list of files to their analyses: applies each file's settings, and parses only what needs it.
import { isDeepStrictEqual } from "node:util";
import type { Host } from "../frontend/base/host";
import { Projects } from "../host/settings";
import { triage } from "../host/triage";
import { UsageError } from "../host/usage-error";
import { Exhausted } from "./analyser";
import type { AnalyserPool, Job, JobKind, Overrides, ProgressListener } from "./analyser-pool";
import type { Answer, Questions } from "./analyser-protocol";

export type { Overrides };

export interface Batch<Kind extends JobKind = "analyse"> {
  host: Host;
  pool: AnalyserPool;
  files: string[];
  /** These are reported on even if they are excluded or have no annotation. */
  named?: Set<string>;
  overrides: Overrides;
  /** Go on without a setting that is malformed, as in an old commit, where it cannot be mended. */
  lenient?: boolean;
  /** The outcomes of earlier batches whose files have not changed since. This batch adds its own. */
  kept?: Map<string, FileOutcome<Kind>>;
  onProgress?: ProgressListener;
}

export type FileOutcome<Kind extends JobKind = "analyse"> = Answer<Kind> & { settings: Overrides };

const ANALYSIS: Omit<Job<"analyse">, "question"> = {
  kind: "analyse",
  unanswered(path, problem) {
    const diagnostics = problem ? [{ ...problem, span: { file: path, start: 0, end: 0 }, related: [] }] : [];
    return { analysis: { path, text: "", functions: [], diagnostics }, dependencies: [], texts: new Map() };
  },
  problemOf: (error) =>
    error instanceof Exhausted
      ? `The analysis of this file ${error.message}, so nothing in it is checked. Split its largest functions, or the file.`
      : undefined,
};

export function analyseFiles(batch: Batch, { withoutRemedies = false } = {}): Promise<FileOutcome[]> {
  const question: Job<"analyse">["question"] = (path, { all, range, mathUlps }) => ({
    path,
    options: { depth: "full", all, range, mathUlps, withoutRemedies },
  });
  return runBatch({ ...ANALYSIS, question }, batch);
}

export async function runBatch<Kind extends JobKind>(job: Job<Kind>, batch: Batch<Kind>): Promise<FileOutcome<Kind>[]> {
  const { host, pool, overrides, named = new Set(), kept } = batch;
  const projects = new Projects(host);
  const outcomes = new Map<string, FileOutcome<Kind>>();
  const questions: Questions[Kind][] = [];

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
    outcomes.set(path, Object.assign(job.unanswered(path, typeof need === "string" ? undefined : need), { settings }));
    if (need !== "analyse") continue;
    pool.start();
    questions.push(job.question(path, settings));
  }

  for (const [index, answer] of (await pool.ask(job, questions, batch.onProgress)).entries()) {
    const { path } = questions[index];
    const outcome = Object.assign(outcomes.get(path)!, "texts" in answer ? answer : job.unanswered(path, answer));
    // Of an analysis that did not end, it is not known what it rests on.
    if ("texts" in answer) kept?.set(path, outcome);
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
