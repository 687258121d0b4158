// Applies `olver-ignore` to what the search found in a file.
import type { SourceModule } from "../../frontend/modules/source-module";
import { BUILT_IN_FILE, type Span } from "../../text/span";
import { reasonToIgnore } from "../ignores";
import { type FileScan, unscanned } from "./file-scan";
import type { Finding, ModuleScan } from "./finding";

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
