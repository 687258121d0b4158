// What to show between an edit and the end of refinement.
import { editBetween } from "../../text/edits";
import type { Span } from "../../text/span";
import type { Diagnostic, FileAnalysis, FunctionAnalysis } from "../analysis";
import { extentOf } from "./lookup";

/** Both analyses of one text. */
export interface Settled {
  quick: FileAnalysis;
  full: FileAnalysis;
}

/**
 * The diagnostics of the forward pass, less those that refinement may clear. Holding those back everywhere would make
 * every failed claim in the file blink at each keystroke, so a function keeps its refined diagnostics where neither
 * its text nor what the forward pass finds in it has changed.
 */
export function interimDiagnostics(quick: FileAnalysis, earlier: Settled | undefined): Diagnostic[] {
  let shown = quick.diagnostics.filter(({ provisional }) => !provisional);
  if (!earlier) return shown;

  const move = mover(earlier.quick.text, quick.text, quick.path);
  const byStart = new Map(quick.functions.map((fn) => [fn.span.start, fn]));
  for (const before of earlier.quick.functions) {
    const refined = earlier.full.diagnostics.filter(within(before));
    const extent = refined.length > 0 ? move(extentOf(before)) : undefined;
    const now = extent && byStart.get(before.span.start + extent.start - extentOf(before).start);
    if (!now || findingsOf(now, quick) !== findingsOf(before, earlier.quick)) continue;
    const inside = within(now);
    shown = [...shown.filter((other) => !inside(other)), ...refined.flatMap((other) => moved(other, move))];
  }
  return shown.sort((a, b) => a.span.start - b.span.start);
}

function within(fn: FunctionAnalysis): (diagnostic: Diagnostic) => boolean {
  const { start, end } = extentOf(fn);
  return ({ span }) => start <= span.start && span.end <= end;
}

function findingsOf(fn: FunctionAnalysis, file: FileAnalysis): string {
  return JSON.stringify([
    fn.results.map(({ range, rp, ap }) => [range, rp, ap]),
    fn.claims.map(({ verdict, inferred }) => [verdict, inferred]),
    file.diagnostics.filter(within(fn)).map(({ message }) => message),
  ]);
}

type Mover = (span: Span) => Span | undefined;

/** Takes a span of `before` to its place in `after`, unless the change touched it. */
function mover(before: string, after: string, path: string): Mover {
  const changed = editBetween(before, after);
  const shift = after.length - before.length;
  return (span) => {
    if (span.file !== path || span.end <= changed.start) return span;
    return span.start >= changed.end ? { ...span, start: span.start + shift, end: span.end + shift } : undefined;
  };
}

function moved(diagnostic: Diagnostic, move: Mover): Diagnostic[] {
  const span = move(diagnostic.span);
  const related = diagnostic.related.flatMap(({ span: from, message }) => {
    const to = move(from);
    return to ? [{ span: to, message }] : [];
  });
  // Its remedies would edit the places that their code has left.
  const remedies = span?.start === diagnostic.span.start ? diagnostic.remedies : undefined;
  return span ? [{ ...diagnostic, span, related, remedies }] : [];
}
