// One file's scan, after `olver-ignore`. The command imports this, so it must not load the parser.
import type { ReadProblem } from "../../frontend/base/host";
import type { Finding, ModuleScan } from "./finding";

export interface FileScan extends ModuleScan {
  path: string;
  /** The findings that an `olver-ignore` took out, each with the reason that it gives. */
  silenced: SilencedFinding[];
  /** Why nothing in the file was scanned. */
  problem?: ReadProblem;
}

export interface SilencedFinding extends Finding {
  reason: string;
}

export function unscanned(path: string, problem?: ReadProblem): FileScan {
  return { path, findings: [], silenced: [], functions: 0, skipped: 0, problem };
}
