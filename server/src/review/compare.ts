// What a change does to accuracy: compares the analyses of two versions of a repository.
import { Lines } from "../text/lines";
import { boundDifferences } from "./bound-differences";
import type { Change, Difference, Extent, ReviewedFile, Snapshot } from "./change";
import { claimDifferences, claimsLost } from "./claim-differences";
import { matchFunctions, type Match } from "./match-functions";
import { pairOff } from "./pair-off";
import { trustDifferences } from "./trust-differences";

/** In order of path and line. */
export function compareSnapshots(base: Snapshot, head: Snapshot, displayPath: (path: string) => string): Change[] {
  const failures = new Map(head.files.map((file) => [file.analysis.path, failureOf(file)]));
  const changes = matchFunctions(base, head).flatMap((match) => {
    const { before, after } = match;
    const { file, fn } = (after ?? before)!;
    const { path, text } = file.analysis;
    const differences = differencesOf(match, failures.get(path));
    if (differences.length === 0) return [];

    const place = { path: displayPath(path), function: fn.name, line: new Lines(text).positionAt(fn.span.start).line };
    const moved = before && (before.file.analysis.path !== path || before.fn.name !== fn.name);
    const previous = moved ? { path: displayPath(before.file.analysis.path), function: before.fn.name } : undefined;
    const causes = changedDependencies(match, base, head).map(displayPath);
    return differences.map((difference): Change => {
      const inferred = /^bound-|^claim-broken/.test(difference.kind) && causes.length > 0;
      const typesIn = difference.typesIn?.map(displayPath);
      return { ...place, ...difference, typesIn, previous, changedDependencies: inferred ? causes : undefined };
    });
  });
  return changes.sort(byPlace);
}

/** An `olver-ignore` in an annotated function is among `changes` already. */
export function withFaults(changes: Change[], faults: Change[]): Change[] {
  const known = pairOff(faults, changes, ({ kind, path, after, reason }) => [kind, path, after, reason].join("\0"));
  return [...changes, ...faults.filter((fault) => !known.has(fault))].sort(byPlace);
}

function byPlace(a: Change, b: Change): number {
  return a.path === b.path ? a.line - b.line : a.path < b.path ? -1 : 1;
}

export function extentOf({ files }: Snapshot): Extent {
  const byFile = files.map(({ analysis }) => analysis.functions).filter((functions) => functions.length > 0);
  const functions = byFile.flat();
  return { files: byFile.length, functions: functions.length, claims: functions.flatMap((fn) => fn.claims).length };
}

/** Why some or all of a file was not analysed. */
function failureOf({ analysis }: ReviewedFile): string | undefined {
  return analysis.diagnostics.find(({ code }) => code === "limit" || code === "unreadable")?.message;
}

function differencesOf({ before, after }: Match, failure: string | undefined): Difference[] {
  if (before && failure && !after?.fn.claims.length) return claimsLost(before, failure);
  return [
    ...claimDifferences(before, after),
    ...(before && after ? boundDifferences(before.fn, after.fn) : []),
    ...(after ? trustDifferences(before, after) : []),
  ];
}

function changedDependencies({ before, after }: Match, base: Snapshot, head: Snapshot): string[] {
  if (!before || !after || before.code().join(" ") !== after.code().join(" ")) return [];
  const changed = after.file.dependencies.filter((path) => base.textOf(path) !== head.textOf(path));
  return changed.sort();
}
