// Analyses a function as it would be after an edit, to see whether the edit keeps its promise.
import type { AnalysisOptions, DiagnosticCode, FunctionAnalysis } from "../analysis";
import type { Workspace } from "../workspace";
import type { Stretch } from "./lookup";

export interface Change extends Stretch {
  text: string;
}

export interface Trial {
  before: FunctionAnalysis;
  after: FunctionAnalysis;
}

/** The function at `offset`, without the change and with it. The document is left as it was. */
export function tryChange(
  workspace: Workspace,
  path: string,
  offset: number,
  change: Change,
  options: AnalysisOptions,
): Trial | undefined {
  const text = workspace.text(path) ?? "";
  const before = workspace.functionAt(path, offset, options);
  if (!before) return undefined;
  const shift = change.end <= offset ? change.text.length - (change.end - change.start) : 0;
  try {
    workspace.setDocument(path, text.slice(0, change.start) + change.text + text.slice(change.end));
    const after = workspace.functionAt(path, offset + shift, options);
    return after && { before, after };
  } finally {
    workspace.setDocument(path, text);
  }
}

/** How many more diagnostics of this kind there are after the change. */
export function added({ before, after }: Trial, code: DiagnosticCode): number {
  const count = (fn: FunctionAnalysis): number => fn.diagnostics.filter((other) => other.code === code).length;
  return count(after) - count(before);
}

export function proofsGained({ before, after }: Trial): number {
  const proved = (fn: FunctionAnalysis): number => fn.claims.filter(({ verdict }) => verdict === "proved").length;
  return proved(after) - proved(before);
}

/** The kinds of diagnostic that the function has fewer of. */
export function cleared(trial: Trial): DiagnosticCode[] {
  // A mistake in an annotation, such as a `@pre` that contradicts another, only hides the other diagnostics.
  if (added(trial, "annotation") > 0) return [];
  const fewer = [...new Set(trial.before.diagnostics.map(({ code }) => code))].filter((code) => added(trial, code) < 0);
  // A claim that goes from refuted to unproved still fails.
  return fewer.filter((code) => (code !== "refuted" && code !== "unproved") || proofsGained(trial) > 0);
}
