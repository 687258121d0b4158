// The first half of `olver check --fix`: rewrites formulas in the files with failed claims, and says what it changed.
import type { Discovery } from "../host/discover";
import { editFile } from "../host/edit-file";
import { describeFileError, nodeHost, relativePath } from "../host/node-host";
import { oneLine } from "../report/plain-text";
import type { Verdict } from "../service/analysis";
import type { CheckedFile, FileFix } from "../service/rewrites/fix-file";
import { analyseFiles, type FileOutcome, type Overrides } from "./analyse-files";
import { Analyser, Exhausted } from "./analyser";
import { AnalyserPool } from "./analyser-pool";
import { complain, forPeople } from "./output";
import { withProgress } from "./progress";

/** Whether every file that had a fix could be written. Beside a report for tools, it speaks on standard error. */
export async function fixFiles({ files, named }: Discovery, flags: Overrides, isForPeople: boolean): Promise<boolean> {
  const pool = new AnalyserPool();
  const batch = { host: nodeHost, pool, files, named, overrides: { ...flags, all: false } };
  const outcomes = await withProgress((onProgress) => analyseFiles({ ...batch, onProgress })).finally(() =>
    pool.stop(),
  );
  const output = isForPeople ? process.stdout : process.stderr;
  const analyser = new Analyser();
  let isWritten = true;
  try {
    for (const outcome of outcomes.filter((each) => verdictsOf(each).some((verdict) => verdict !== "proved"))) {
      const { path } = outcome.analysis;
      const fix = await fixOf(analyser, outcome, outcomes);
      if (!fix?.changes.length) continue;
      if (write(path, fix)) output.write(forPeople(account(path, fix)));
      else isWritten = false;
      for (const name of new Set([path, nodeHost.realPath(path)])) analyser.fileChanged(name);
    }
  } finally {
    analyser.stop();
  }
  return isWritten;
}

function verdictsOf({ analysis }: FileOutcome): Verdict[] {
  return analysis.functions.flatMap(({ claims }) => claims.map(({ verdict }) => verdict));
}

async function fixOf(analyser: Analyser, outcome: FileOutcome, all: FileOutcome[]): Promise<FileFix | undefined> {
  const { path } = outcome.analysis;
  const realPath = nodeHost.realPath(path);
  const dependents = all.filter(
    (other) => other !== outcome && other.dependencies.some((each) => each === path || each === realPath),
  );
  try {
    return await analyser.ask("fix", { ...checked(outcome), realPath, dependents: dependents.map(checked) });
  } catch (error) {
    if (!(error instanceof Exhausted)) throw error;
    complain(`${relativePath(".", path)} was not fixed: the search for a rewrite ${error.message}.`);
    return undefined;
  }
}

function checked({ analysis: { path }, settings: { range, mathUlps } }: FileOutcome): CheckedFile {
  return { path, options: { depth: "full", range, mathUlps } };
}

function write(path: string, { text, changes }: FileFix): boolean {
  try {
    editFile(
      path,
      text,
      changes.map(({ edits }) => edits),
    );
    return true;
  } catch (error) {
    complain(`${relativePath(".", path)} was not fixed: ${describeFileError(error)}.`);
    return false;
  }
}

function account(path: string, { changes }: FileFix): string {
  const lines = changes.flatMap((change) => [
    `Fixed ${change.function} in ${relativePath(".", path)}:${change.line}`,
    ...change.removed.map((code) => `  - ${code}`),
    ...change.added.map((code) => `  + ${code}`),
  ]);
  return `${lines.map((line) => line.replace(/\S.*/s, oneLine)).join("\n")}\n\n`;
}
