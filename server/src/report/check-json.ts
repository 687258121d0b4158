import { SEVERITIES } from "../service/analysis";
import type { BoundInfo, Claim, Diagnostic, FunctionAnalysis, Result } from "../service/analysis";
import type { Span } from "../text/span";
import { helpFor, summarise, type CheckRun } from "./check-run";
import type { BoundReport, ClaimReport, DiagnosticReport, FunctionReport, Note, Report, ResultReport } from "./report";
import type { Sources } from "./sources";

export function checkReport(run: CheckRun): Report {
  const { sources } = run;
  return {
    version: 1,
    files: run.files.map((file) => ({
      path: sources.displayPath(file.path),
      functions: file.functions.map((fn) => functionReport(fn, sources)),
      diagnostics: file.diagnostics.map((diagnostic) => diagnosticReport(diagnostic, sources)),
    })),
    summary: summarise(run),
  };
}

function functionReport(fn: FunctionAnalysis, sources: Sources): FunctionReport {
  const { line, endLine } = sources.region(fn.span);
  return {
    name: fn.name,
    line,
    endLine,
    annotated: fn.annotated,
    usesFloats: fn.usesFloats,
    results: fn.results.map((result) => resultReport(result, sources)),
    claims: fn.claims.map((claim) => claimReport(claim, sources)),
  };
}

function resultReport({ target, range, rp, ap, loss }: Result, sources: Sources): ResultReport {
  const reason = loss && { code: loss.code, ...note(loss, sources), suggestedPre: loss.suggestedPre };
  return { target, range, rp: boundReport(rp), ap: boundReport(ap), reason };
}

function boundReport(info: BoundInfo | null): BoundReport | null {
  return info && { text: info.text, bound: info.bound, assumes: info.assumes };
}

function claimReport(claim: Claim, sources: Sources): ClaimReport {
  const { kind, target, boundText, verdict, assumes, inferred, witness } = claim;
  const region = sources.region(claim.span);
  return { ...region, kind, target, text: boundText, verdict, assumes, inferred: boundReport(inferred), witness };
}

function diagnosticReport(diagnostic: Diagnostic, sources: Sources): DiagnosticReport {
  const { code, message, span, related, suggestedPre, witness } = diagnostic;
  return {
    code,
    severity: SEVERITIES[code],
    message,
    ...sources.region(span),
    related: related.filter((other) => sources.has(other.span.file)).map((other) => note(other, sources)),
    help: helpFor(code),
    suggestedPre,
    witness,
  };
}

function note({ span, message }: { span: Span; message: string }, sources: Sources): Note {
  return { message, path: sources.displayPath(span.file), ...sources.region(span) };
}
