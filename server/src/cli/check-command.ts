import { posix } from "node:path";
import { pathToFileURL } from "node:url";
import { version } from "../../../package.json";
import { discover, type Discovery } from "../host/discover";
import { git } from "../host/git";
import { absolutePath, relativePath } from "../host/node-host";
import { checkGithub } from "../report/check-github";
import { checkJson } from "../report/check-json";
import { summarise, type CheckRun } from "../report/check-run";
import { checkSarif } from "../report/check-sarif";
import { checkText, type TextOptions } from "../report/check-text";
import type { Overrides } from "./analyse-files";
import { AnalyserPool } from "./analyser-pool";
import { complain, EXIT, forPeople, terminal } from "./output";
import { withProgress } from "./progress";
import { runCheck } from "./run-check";
import { Watcher } from "./watcher";

const PACKAGE_ROOT = absolutePath(__dirname, "..");

const RENDERERS = {
  text: (run: CheckRun): string => forPeople(checkText(run, textOptions())),
  json: checkJson,
  sarif: (run: CheckRun): string => checkSarif(run, { version, packageUrl: `${pathToFileURL(PACKAGE_ROOT).href}/` }),
  github: (run: CheckRun): string => checkGithub(run, textOptions()),
};

export const CHECK_FORMATS = Object.keys(RENDERERS);

export interface CheckFlags extends Overrides {
  format: keyof typeof RENDERERS;
  watch?: boolean;
}

export async function checkCommand(named: string[], flags: CheckFlags): Promise<number> {
  const paths = named.length > 0 ? named : ["."];
  const discovery = discover(paths, ".");
  const pool = new AnalyserPool();
  try {
    if (flags.watch) return await watch(paths, discovery, pool, flags);
    const run = await checkAndPrint(discovery, pool, flags);
    return summarise(run).passed ? EXIT.clean : EXIT.findings;
  } finally {
    pool.stop();
  }
}

async function checkAndPrint(discovery: Discovery, pool: AnalyserPool, flags: CheckFlags): ReturnType<typeof runCheck> {
  discovery.warnings.forEach(complain);
  const base = baseFolder(flags.format);
  const run = await withProgress((onProgress) => runCheck({ discovery, pool, overrides: flags, base, onProgress }));
  if (flags.watch && process.stdout.isTTY) console.clear();
  process.stdout.write(RENDERERS[flags.format](run));
  return run;
}

async function watch(paths: string[], first: Discovery, pool: AnalyserPool, flags: CheckFlags): Promise<never> {
  const watcher = new Watcher();
  let discovery: Discovery | undefined = first;
  for (; ; discovery = undefined) {
    try {
      discovery ??= discover(paths, ".");
      watcher.add([...discovery.folders, ...[...discovery.named].map((path) => posix.dirname(path))]);
      const { dependencies } = await checkAndPrint(discovery, pool, flags);
      watcher.add(dependencies.map((path) => posix.dirname(path)));
    } catch (error) {
      complain(error);
    }
    process.stderr.write("Watching for changes. Press Ctrl+C to stop.\n");
    const { files, folderChanged } = await watcher.nextChanges();
    if (folderChanged) pool.stop();
    for (const path of files) pool.fileChanged(path);
  }
}

/** Code hosts look for a path from the top of the repository, wherever the job's step runs. */
function baseFolder(format: CheckFlags["format"]): string {
  if (format === "text" || format === "json") return ".";
  return git(".", ["rev-parse", "--show-cdup"]).output.toString().trim() || ".";
}

function textOptions(): TextOptions {
  const fromHere = relativePath(".", PACKAGE_ROOT);
  const root = fromHere.startsWith("..") ? PACKAGE_ROOT : fromHere;
  return { ...terminal(), packageRoot: root && `${root}/` };
}
