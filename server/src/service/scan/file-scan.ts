// One file's scan, after `olver-ignore`.
import type { ReadProblem } from "../../frontend/base/host";
import type { SourceModule } from "../../frontend/modules/source-module";
import { BUILT_IN_FILE, type Span } from "../../text/span";
import { reasonToIgnore } from "../ignores";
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

export interface ScanProgress {
  done: number;
  total: number;
}

export function unscanned(path: string, problem?: ReadProblem): FileScan {
  return { path, findings: [], silenced: [], functions: 0, skipped: 0, problem };
}

/**
 * A finding is silenced at its operation, or above the function that it calls. The second is for an operation in code
 * that the user cannot edit, such as a package.
 */
export function fileScanOf(
  path: string,
  { findings, functions, skipped }: ModuleScan,
  moduleAt: (path: string) => SourceModule | undefined,
): FileScan {
  const scan: FileScan = { ...unscanned(path), functions, skipped };
  for (const finding of findings.map(inUserCode)) {
    const reasonAt = (span: Span): string | undefined => {
      const module = moduleAt(span.file);
      return module && reasonToIgnore(module, finding.kind, span);
    };
    const reason = reasonAt(finding.span) ?? reasonAt(finding.failure.nameSpan);
    if (reason === undefined) scan.findings.push(finding);
    else scan.silenced.push({ ...finding, reason });
  }
  return scan;
}

/** Olver's own model of a built-in is no place that a user can open. */
function inUserCode(finding: Finding): Finding {
  if (finding.span.file !== BUILT_IN_FILE) return finding;
  return { ...finding, span: finding.failure.nameSpan, rewrite: undefined };
}
