// What one run of `olver check` found. Every format renders this.
import { SEVERITIES, type Claim, type Diagnostic, type FileAnalysis } from "../service/analysis";
import { claimText } from "../service/claim-text";
import type { Notice } from "./notice";
import type { Summary } from "./report";
import type { Sources } from "./sources";

export interface CheckedFile extends FileAnalysis {
  strict: boolean;
}

export interface CheckRun {
  files: CheckedFile[];
  /** How many source files had no annotation. */
  skipped: number;
  sources: Sources;
}

/** A diagnostic, or a proved claim that `--strict` does not accept. */
export interface Problem extends Omit<Diagnostic, "code"> {
  code: Diagnostic["code"] | "strict";
  severity: "error" | "warning";
}

/** A problem's section of the manual, from the root of the package. */
export function helpFor(code: Problem["code"]): string {
  return code === "strict" ? "docs/command-line.md#strict" : `docs/diagnostics.md#${code}`;
}

export function problemsOf(file: CheckedFile): Problem[] {
  const diagnostics = file.diagnostics.map((diagnostic) => ({ ...diagnostic, severity: SEVERITIES[diagnostic.code] }));
  if (!file.strict) return diagnostics;
  const conditional = file.functions.flatMap(({ claims }) => claims.flatMap(strictProblem));
  return [...diagnostics, ...conditional].sort((a, b) => a.span.start - b.span.start);
}

function strictProblem(claim: Claim): Problem[] {
  const assumed = claim.assumes.filter((name) => name === "no-overflow" || name === "no-underflow");
  if (claim.verdict !== "proved" || assumed.length === 0) return [];
  const names = assumed.map((name) => `\`${name}\``).join(" and ");
  const message = `\`${claimText(claim)}\` is proved only by assuming ${names}, which a strict run does not allow. Give the inputs ranges with \`@pre\` that rule this out.`;
  return [{ code: "strict", severity: "warning", span: claim.span, message, related: [] }];
}

/** What is wrong, the example in full if that had to cut it short, and what to do. */
export function paragraphsOf({ message, advice, witness }: Problem): string[] {
  const finding = advice ? message.slice(0, -advice.length).trimEnd() : message;
  const isCutShort = witness && !message.includes(witness.call);
  const example = isCutShort && `\`${witness.call}\` gives ${witness.computed}; the exact result is ${witness.exact}.`;
  return [finding, example, advice].filter((paragraph) => typeof paragraph === "string");
}

export function noticesOf({ files }: CheckRun): Notice[] {
  return files.flatMap(problemsOf).map((problem) => ({
    ...problem,
    paragraphs: paragraphsOf(problem),
    help: helpFor(problem.code),
  }));
}

export function summarise({ files, skipped }: CheckRun): Summary {
  const functions = files.flatMap((file) => file.functions);
  const verdicts = functions.flatMap(({ claims }) => claims.map((claim) => claim.verdict));
  const problems = files.map(problemsOf);
  const severities = problems.flat().map((problem) => problem.severity);
  const count = <T>(values: T[], wanted: T): number => values.filter((value) => value === wanted).length;
  const errors = count(severities, "error");
  return {
    passed: errors === 0 && !files.some((file, index) => file.strict && problems[index].length > 0),
    files: files.length,
    skipped,
    functions: functions.length,
    proved: count(verdicts, "proved"),
    refuted: count(verdicts, "refuted"),
    unproved: count(verdicts, "unproved"),
    errors,
    warnings: count(severities, "warning"),
  };
}
