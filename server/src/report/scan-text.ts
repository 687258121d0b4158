// `olver scan` for people: each finding with its code, the call to paste and the mended line, then a summary.
import type { Finding } from "../service/scan/finding";
import { edited } from "../text/edits";
import { Lines } from "../text/lines";
import type { TextOptions } from "./check-text";
import { codeFrame } from "./code-frame";
import { counted, joinBlocks, oneLine, printable } from "./plain-text";
import { SCAN_MANUAL, type ScanRun, summariseScan, unscannedFiles } from "./scan-run";
import type { Sources } from "./sources";
import { paragraph, type Terminal } from "./terminal";
import { MAX_FRAME_LINES, MAX_LINE_LENGTH } from "./tuning";

export function scanText(run: ScanRun, options: TextOptions): string {
  const { findings, sources } = run;
  const { bold, red } = options.colours;
  return joinBlocks([
    ...findings.map((finding) => findingLines(finding, sources, options)),
    ...unscannedFiles(run).map(({ path, message }) => [
      bold(`${printable(sources.displayPath(path))}: ${red("not scanned")}`),
      paragraph(message, "  ", options),
    ]),
    [scanSummaryLine(run, options), ...nextSteps(run, options)],
  ]);
}

function findingLines(finding: Finding, sources: Sources, terminal: Terminal): string[] {
  const { kind, minor, span, message, witness, failure } = finding;
  const { colours } = terminal;
  const paint = minor ? colours.yellow : colours.red;
  const label = (text: string): string => `  ${colours.dim(text.padEnd(6))}`;
  const from = failure.nameSpan.file === span.file ? "" : `  // from ${sources.place(failure.nameSpan)}`;
  return [
    colours.bold(`${printable(sources.place(span))}: ${paint(minor ? `${kind} (minor)` : kind)}`),
    paragraph(message, "  ", terminal),
    ...codeFrame(span, sources, colours, paint),
    // The call is never wrapped or cut, so that it can be pasted.
    label("Try") + colours.cyan(printable(witness.call)) + colours.dim(printable(from)),
    ...(finding.rewrite ? [label("Fix") + oneLine(finding.rewrite.title)] : []),
    ...mendedLines(finding, sources).map((line) => label("") + colours.green(line)),
  ];
}

/** The lines that the rewrite changes, as they would be. Nothing where that would not fit, as in minified code. */
function mendedLines({ span, rewrite }: Finding, sources: Sources): string[] {
  if (!rewrite) return [];
  const { text } = sources.lines(span.file);
  const after = edited(text, rewrite.edits);
  const lines = new Lines(after);
  const first = lines.positionAt(Math.min(...rewrite.edits.map(({ start }) => start))).line;
  const last = lines.positionAt(Math.max(...rewrite.edits.map(({ end }) => end)) + after.length - text.length).line;
  if (last - first >= MAX_FRAME_LINES) return [];
  const shown = Array.from({ length: last - first + 1 }, (_, index) => oneLine(lines.lineText(first + index)));
  return shown.every(({ length }) => length <= MAX_LINE_LENGTH) ? shown : [];
}

export function scanSummaryLine(run: ScanRun, { colours }: Pick<Terminal, "colours">): string {
  if (run.files.length === 0) return "No source files found.";
  const { passed, files, functions, skipped, findings } = summariseScan(run);
  const minor = run.findings.filter((finding) => finding.minor).length;
  const silenced = new Set(run.files.flatMap((file) => file.silenced.map(({ span }) => run.sources.place(span)))).size;
  const unscanned = run.files.length - files;
  const found = findings === 0 ? "nothing found" : counted(findings, "finding");
  const parts = [
    minor > 0 ? `${found} (${minor} minor)` : found,
    ...(silenced > 0 ? [`${silenced} ignored`] : []),
    ...(skipped > 0 ? [`${counted(skipped, "function")} could not be run`] : []),
    ...(unscanned > 0 ? [`${counted(unscanned, "file")} could not be scanned`] : []),
  ];
  const paint = !passed ? colours.red : findings > 0 ? colours.yellow : colours.green;
  const scope = `${counted(functions, "function")} in ${counted(files, "file")}`;
  return colours.bold(paint(`${passed ? "✓" : "✗"} ${scope}: ${parts.join("; ")}.`));
}

function nextSteps({ findings, files }: ScanRun, { colours, packageRoot }: TextOptions): string[] {
  if (files.every(({ functions }) => functions === 0)) return [];
  const step =
    findings.length > 0
      ? `To accept a finding, write \`// olver-ignore ${findings[0].kind} -- reason\` above its line.`
      : "A scan tries only some inputs. To prove a bound for all of them, write a claim and run `olver check`.";
  return [step, `See ${printable(packageRoot)}${SCAN_MANUAL}`].map(colours.dim);
}
