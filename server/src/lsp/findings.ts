// A scan's findings in an open document: where each is marked, and as what.
import { DiagnosticSeverity, type Diagnostic as ProtocolDiagnostic } from "vscode-languageserver";
import { callInFull } from "../report/scan-run";
import type { Finding } from "../service/scan/finding";
import { sameSpan, type Stretch } from "../text/span";
import type { Abilities } from "./abilities";
import { linkTo, withNotes } from "./diagnostics";
import { type Places, rangeOf } from "./places";
import type { OpenDocument } from "./session";

/** A finding, at its place in the document's present text. The finding's own spans are of the text that was scanned. */
export interface Mark extends Stretch {
  finding: Finding;
}

/** An operation in another file is marked at the function that reaches it. */
export function marksOf(findings: Finding[], path: string): Mark[] {
  return findings.flatMap((finding) => {
    const span = [finding.span, finding.failure.nameSpan].find(({ file }) => file === path);
    return span ? [{ start: span.start, end: span.end, finding }] : [];
  });
}

/** The marks after `length` characters have taken the place of `replaced`. One that this cuts into is dropped. */
export function shifted(marks: Mark[], replaced: Stretch, length: number): Mark[] {
  const shift = length - (replaced.end - replaced.start);
  return marks.flatMap((mark) => {
    if (mark.end <= replaced.start) return [mark];
    return mark.start >= replaced.end ? [{ ...mark, start: mark.start + shift, end: mark.end + shift }] : [];
  });
}

/** Less those at an operation for which a diagnostic already gives a failing call. */
export function visibleMarks({ marks, path, round }: OpenDocument): Mark[] {
  const shown = round.shown?.diagnostics.filter(({ witness }) => witness) ?? [];
  const told = shown.flatMap(({ span, related }) => [span, ...related.map((note) => note.span)]);
  return marks.filter(({ start, end }) => !told.some((span) => sameSpan(span, { file: path, start, end })));
}

export function markToProtocol(
  document: OpenDocument,
  places: Places,
  abilities: Abilities,
  mark: Mark,
): ProtocolDiagnostic {
  const { finding } = mark;
  const { kind, span } = finding;
  const location = span.file === document.path ? undefined : places.locate(span);
  const notes = location ? [{ location, message: "It happens here.", file: span.file }] : [];
  return {
    source: "olver",
    code: kind,
    codeDescription: linkTo("scan", kind, abilities),
    severity: DiagnosticSeverity.Information,
    range: rangeOf(document.content, mark),
    ...withNotes([finding.message, ...callInFull(finding)].join("\n"), notes, abilities),
  };
}
