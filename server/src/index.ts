// The library: `import { check, scan } from "olver"`.
import { runCheck } from "./cli/run-check";
import { runScan } from "./cli/run-scan";
import { discover, type Discovery } from "./host/discover";
import { absolutePath } from "./host/node-host";
import { expectedInstead } from "./host/settings";
import { UsageError } from "./host/usage-error";
import { checkReport } from "./report/check-json";
import type { Report, ScanReport } from "./report/report";
import { scanReport } from "./report/scan-json";

export type * from "./report/report";
export type { Assumption, DiagnosticCode, Verdict, Witness } from "./service/analysis";
export type { FaultKind } from "./witness/base/witness";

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

export interface ScanOptions extends Pick<CheckOptions, "range" | "mathUlps" | "cwd"> {
  /** Also report minor findings, which leave `summary.passed` true. */
  minor?: boolean;
}

/**
 * The report that `olver check --format json` prints for these files and folders.
 * It rejects on a wrong call, such as a missing path, and never because of what it finds.
 */
export async function check(paths: string | readonly string[] = ".", options: CheckOptions = {}): Promise<Report> {
  return asJson(checkReport(await runCheck({ ...inputsOf("check", paths, options), overrides: options })));
}

/** The report that `olver scan --format json` prints for these files and folders. It rejects just as `check` does. */
export async function scan(paths: string | readonly string[] = ".", options: ScanOptions = {}): Promise<ScanReport> {
  const inputs = inputsOf("scan", paths, options);
  const { minor, range, mathUlps } = options;
  if (minor !== undefined && typeof minor !== "boolean") throw new UsageError("minor must be true or false");
  return asJson(scanReport(await runScan({ ...inputs, options: { minor, range, mathUlps } })));
}

function inputsOf(command: string, paths: unknown, options: CheckOptions): { discovery: Discovery; base: string } {
  const list: unknown = typeof paths === "string" ? [paths] : paths;
  if (!Array.isArray(list) || !list.every((path) => typeof path === "string") || options === null) {
    throw new UsageError(`${command} takes a path or an array of paths, then its options`);
  }
  for (const name of ["range", "mathUlps", "strict"] as const) {
    const expected = options[name] !== undefined && expectedInstead(name, options[name]);
    if (expected) throw new UsageError(`${name} must be ${expected}`);
  }
  const base = absolutePath(options.cwd ?? ".");
  const discovery = discover(list.length > 0 ? list : ["."], base);
  for (const warning of discovery.warnings) process.emitWarning(warning);
  return { discovery, base };
}

/** Through JSON, so that it equals the command's even where JSON has no way to write a value, such as -0. */
function asJson<Data>(report: Data): Data {
  return JSON.parse(JSON.stringify(report)) as Data;
}
