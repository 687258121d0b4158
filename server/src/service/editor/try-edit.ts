// Analyses a function as it would be after an edit, to see whether the edit keeps its promise.
import { edited, movedBy, type TextEdit } from "../../text/edits";
import type { AnalysisOptions, DiagnosticCode, FunctionAnalysis } from "../analysis";
import type { Workspace } from "../workspace";

/** A function without an edit, and with it. */
export interface Effect {
  before: FunctionAnalysis;
  after: FunctionAnalysis;
}

/** The edit's effect on the function at `offset`. The document is left as it was. */
export function tryEdit(
  workspace: Workspace,
  path: string,
  offset: number,
  edits: readonly TextEdit[],
  options: AnalysisOptions,
): Effect | undefined {
  const text = workspace.text(path) ?? "";
  const before = workspace.functionAt(path, offset, options);
  if (!before) return undefined;
  try {
    workspace.setDocument(path, edited(text, edits));
    const after = workspace.functionAt(path, movedBy(edits, { start: offset, end: offset }).start, options);
    return after && { before, after };
  } finally {
    workspace.setDocument(path, text);
  }
}

/** How many more diagnostics of this kind there are after the edit. */
export function added({ before, after }: Effect, code: DiagnosticCode): number {
  const count = (fn: FunctionAnalysis): number => fn.diagnostics.filter((other) => other.code === code).length;
  return count(after) - count(before);
}

export function proofsGained({ before, after }: Effect): number {
  const proved = (fn: FunctionAnalysis): number => fn.claims.filter(({ verdict }) => verdict === "proved").length;
  return proved(after) - proved(before);
}

/** The kinds of diagnostic that the function has fewer of. */
export function cleared(effect: Effect): DiagnosticCode[] {
  // A mistake in an annotation, such as a `@pre` that contradicts another, only hides the other diagnostics.
  if (added(effect, "annotation") > 0) return [];
  const codes = new Set(effect.before.diagnostics.map(({ code }) => code));
  const fewer = [...codes].filter((code) => added(effect, code) < 0);
  // A claim that goes from refuted to unproved still fails.
  return fewer.filter((code) => (code !== "refuted" && code !== "unproved") || proofsGained(effect) > 0);
}
