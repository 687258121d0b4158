import { version } from "../../../package.json";
import { discover } from "../host/discover";
import { checkReport } from "../report/check-json";
import { noticesOf, summarise, type CheckRun } from "../report/check-run";
import { checkSarif } from "../report/check-sarif";
import { checkText, summaryLine } from "../report/check-text";
import { githubCommands } from "../report/github";
import { jsonText } from "../report/plain-text";
import type { Overrides } from "./analyse-files";
import { fixFiles } from "./fix-files";
import { complain, EXIT, forPeople } from "./output";
import { withProgress } from "./progress";
import { baseFolder, textOptions } from "./report-place";
import { runCheck } from "./run-check";
import { type Inputs, Watcher } from "./watcher";

const RENDERERS = {
  text: (run: CheckRun): string => forPeople(checkText(run, textOptions())),
  json: (run: CheckRun): string => jsonText(checkReport(run)),
  sarif: (run: CheckRun): string => checkSarif(run, version),
  github: (run: CheckRun): string => {
    const options = textOptions();
    return `${githubCommands(noticesOf(run), run.sources, options.packageRoot)}${summaryLine(summarise(run), options)}\n`;
  },
};

export const CHECK_FORMATS = Object.keys(RENDERERS);

export interface CheckFlags extends Overrides {
  format: keyof typeof RENDERERS;
  watch?: boolean;
  fix?: boolean;
}

export async function checkCommand(named: string[], flags: CheckFlags): Promise<number> {
  const paths = named.length > 0 ? named : ["."];
  // A wrong path ends even a watch.
  const discovery = discover(paths, ".");
  if (flags.watch) return new Watcher(paths).run((inputs) => checkAndPrint(inputs, flags));
  const isWritten = !flags.fix || (await fixFiles(discovery, flags, flags.format === "text"));
  const { passed } = summarise(await checkAndPrint({ discovery }, flags));
  return !isWritten ? EXIT.failure : passed ? EXIT.clean : EXIT.findings;
}

async function checkAndPrint(inputs: Inputs, flags: CheckFlags): Promise<CheckRun> {
  inputs.discovery.warnings.forEach(complain);
  const base = baseFolder(flags.format);
  const run = await withProgress((onProgress) => runCheck({ ...inputs, overrides: flags, base, onProgress }));
  if (flags.watch && process.stdout.isTTY) console.clear();
  process.stdout.write(RENDERERS[flags.format](run));
  return run;
}
