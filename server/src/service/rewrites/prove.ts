// The rewrites that make a function's failed claim prove.
import type { Subject } from "../../frontend/subject";
import type { TextEdit } from "../../text/edits";
import { analyseSubject } from "../analyse-subject";
import type { AnalysisOptions } from "../analysis";

export interface Step {
  function: string;
  edits: readonly TextEdit[];
}

export function proofsOf(subject: Subject, options: AnalysisOptions): boolean[] {
  if (subject.annotations.length === 0) return [];
  return analyseSubject(subject, options).claims.map(({ verdict }) => verdict === "proved");
}

export function provingSteps(subject: Subject, options: AnalysisOptions): Step[] {
  if (subject.annotations.length === 0) return [];
  const rewrite = analyseSubject(subject, options)
    .diagnostics.filter(({ code }) => code === "refuted" || code === "unproved")
    .flatMap(({ remedies = [] }) => remedies)
    .find(
      ({ annotations, rewrite }) => annotations.length === 0 && rewrite && !/round|toFixed|max/.test(rewrite.text),
    )?.rewrite;
  return rewrite ? [{ function: subject.name, edits: [{ ...rewrite.span, text: rewrite.text }] }] : [];
}
