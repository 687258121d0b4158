// The library: `import { check } from "olver"`.
import { runCheck } from "./cli/run-check";
import { discover } from "./host/discover";
import { absolutePath } from "./host/node-host";
import { expectedInstead } from "./host/settings";
import { UsageError } from "./host/usage-error";
import { checkReport } from "./report/check-json";
import type { Report } from "./report/report";

export type * from "./report/report";
export type { Assumption, DiagnosticCode, Verdict, Witness } from "./service/analysis";

/** `range`, `mathUlps` and `strict` take the place of the project's settings. */
export interface CheckOptions {
  /** Also analyse functions with no annotation. */
  all?: boolean;
  /** The range of every input that no `@pre` covers. */
  range?: [number, number];
  /** One accuracy, in ULPs, for all approximate `Math` functions. */
  mathUlps?: number;
  /** Whether warnings, `no-underflow` and `no-overflow` make `summary.passed` false. */
  strict?: boolean;
  /** The folder that paths start from; by default the current one. */
  cwd?: string;
}

/**
 * The report that `olver check --format json` prints for these files and folders.
 * It rejects on a wrong call, such as a missing path, and never because of what it finds.
 */
export async function check(paths: string | readonly string[] = ".", options: CheckOptions = {}): Promise<Report> {
  const list: unknown = typeof paths === "string" ? [paths] : paths;
  if (!Array.isArray(list) || !list.every((path) => typeof path === "string")) {
    throw new UsageError("check takes a path or an array of paths, then its options");
  }
  for (const name of ["range", "mathUlps", "strict"] as const) {
    const expected = options[name] !== undefined && expectedInstead(name, options[name]);
    if (expected) throw new UsageError(`${name} must be ${expected}`);
  }
  const base = absolutePath(options.cwd ?? ".");
  const discovery = discover(list.length > 0 ? list : ["."], base);
  for (const warning of discovery.warnings) process.emitWarning(warning);
  const run = await runCheck({ discovery, overrides: options, base });
  // Through JSON, so that the two are equal even where JSON has no way to write a value, such as -0.
  return JSON.parse(JSON.stringify(checkReport(run))) as Report;
}
