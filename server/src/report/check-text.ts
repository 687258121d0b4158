// `olver check` for people: every file's bounds, then the problems, which so stay on the screen, then a summary.
import { SEVERITIES, type Claim, type FunctionAnalysis, type Result } from "../service/analysis";
import { claimText } from "../service/claim-text";
import { sameSpan } from "../text/span";
import { helpFor, paragraphsOf, problemsOf, summarise } from "./check-run";
import type { CheckedFile, CheckRun, Problem } from "./check-run";
import { codeFrame } from "./code-frame";
import { ASSUMPTION_MEANINGS, assumptionsOf, formatBound, formatRange } from "./format-bounds";
import { counted, joinBlocks, oneLine, printable } from "./plain-text";
import type { Summary } from "./report";
import type { Sources } from "./sources";
import { displayWidth, paragraph, type Terminal } from "./terminal";

type Note = Problem["related"][number];

export interface TextOptions extends Terminal {
  /** Where the reader finds the root of the `olver` package. */
  packageRoot: string;
}

export function checkText(run: CheckRun, options: TextOptions): string {
  const { files, sources } = run;
  return joinBlocks([
    ...files.map((file) => boundsOfFile(file, sources, options)),
    legend(files, options),
    ...files.flatMap((file) => problemsOf(file).map((problem) => problemLines(problem, file, sources, options))),
    [summaryLine(summarise(run), options)],
  ]);
}

function boundsOfFile(file: CheckedFile, sources: Sources, terminal: Terminal): string[] {
  const lines = file.functions.flatMap((fn) => boundsOfFunction(fn, sources, terminal));
  return lines.length > 0 ? [terminal.colours.underline(printable(sources.displayPath(file.path))), ...lines] : [];
}

function boundsOfFunction(fn: FunctionAnalysis, sources: Sources, terminal: Terminal): string[] {
  if (fn.results.length === 0 && fn.claims.length === 0) return [];
  const { bold, dim } = terminal.colours;
  const { line } = sources.region(fn.span);
  return [
    `  ${bold(oneLine(fn.name))} ${dim(`line ${line}`)}`,
    ...resultLines(fn.results, terminal),
    // A claim's own diagnostic says what is in its way.
    ...(fn.claims.length === 0 ? reasonLines(fn.results, sources, terminal) : []),
    ...fn.claims.map((claim) => claimLine(claim, terminal)),
  ];
}

function resultLines(results: Result[], { colours }: Terminal): string[] {
  const rows = results.map(({ target, rp, ap, range }) =>
    [
      target,
      `rp ${rp ? formatBound(rp) : "none"}`,
      `ap ${ap ? formatBound(ap) : "none"}`,
      `in ${formatRange(range)}`,
    ].map(oneLine),
  );
  const widths = [0, 1, 2].map((column) =>
    rows.reduce((widest, row) => Math.max(widest, displayWidth(row[column])), 0),
  );
  return rows.map((row, index) => {
    const cells = row.map((cell, column) => cell + " ".repeat(column < 3 ? widths[column] - displayWidth(cell) : 0));
    return `    ${cells.join("  ")}${colours.dim(assuming(assumptionsOf(results[index])))}`;
  });
}

function reasonLines(results: Result[], sources: Sources, terminal: Terminal): string[] {
  const reasons = results.flatMap(({ rp, ap, loss }) => {
    if (!loss) return [];
    const isHuge = (ap ?? rp)?.isUnmodelled;
    const missing = isHuge ? "no useful bound" : rp ? "no ap" : ap ? "no rp" : "no bound";
    const place = sources.has(loss.span.file) ? ` (${sources.place(loss.span)})` : "";
    return `${missing}: ${loss.message}${place}`;
  });
  return [...new Set(reasons)].map((reason) => paragraph(reason, "      ", terminal));
}

function claimLine(claim: Claim, { colours }: Terminal): string {
  const text = oneLine(claimText(claim));
  if (claim.verdict !== "proved") return `    ${colours.red(`✗ ${claim.verdict}`)} ${text}`;
  return `    ${colours.green("✓ proved")} ${text}${colours.dim(assuming(claim.assumes))}`;
}

function assuming(assumptions: string[]): string {
  return assumptions.length > 0 ? `  assuming ${assumptions.join(", ")}` : "";
}

/** Says what the words in the bounds above mean. */
function legend(files: CheckedFile[], { colours }: Terminal): string[] {
  const functions = files.flatMap((file) => file.functions);
  const results = functions.flatMap((fn) => fn.results);
  const proved = functions.flatMap((fn) => fn.claims).filter((claim) => claim.verdict === "proved");
  if (results.length === 0 && proved.length === 0) return [];
  const assumed = new Set([...results.flatMap(assumptionsOf), ...proved.flatMap((claim) => claim.assumes)]);
  return [
    "rp bounds the relative error and ap the absolute error; u is one rounding (1.1e-16 in doubles).",
    ...[...assumed].sort().map((name) => `${name}: ${ASSUMPTION_MEANINGS[name]}.`),
  ].map(colours.dim);
}

function problemLines(problem: Problem, file: CheckedFile, sources: Sources, options: TextOptions): string[] {
  const { colours, packageRoot } = options;
  const paint = problem.severity === "error" ? colours.red : colours.yellow;
  const related = problem.related.filter(({ span }) => sources.has(span.file));
  return [
    colours.bold(`${printable(sources.place(problem.span))}: ${paint(`${problem.severity} ${problem.code}`)}`),
    ...paragraphsOf(problem).map((message) => paragraph(message, "  ", options)),
    ...codeFrame(problem.span, sources, colours, paint),
    ...related.flatMap((note) => noteLines(note, file, sources, options)),
    colours.dim(`  See ${printable(packageRoot)}${helpFor(problem.code)}`),
  ];
}

/** A note that is also a diagnostic of its own is printed in full only there. */
function noteLines({ span, message }: Note, file: CheckedFile, sources: Sources, terminal: Terminal): string[] {
  const { colours } = terminal;
  const place = sources.place(span);
  const twin = file.diagnostics.find((other) => sameSpan(other.span, span) && other.message.startsWith(message));
  if (twin)
    return [paragraph(`The cause is the \`${twin.code}\` ${SEVERITIES[twin.code]} at ${place}.`, "  ", terminal)];
  return [paragraph(`${place}: ${message}`, "  ", terminal), ...codeFrame(span, sources, colours, colours.blue)];
}

export function summaryLine(summary: Summary, { colours }: Pick<Terminal, "colours">): string {
  const { files, skipped, functions, proved, refuted, unproved, errors, warnings } = summary;
  if (functions + errors + warnings === 0) {
    if (files + skipped === 0) return "No source files found.";
    const hint = "Write `// @rp return <= 2u` above a function, or pass --all to see every function's bounds.";
    return `No annotations in ${counted(files + skipped, "file")}. ${hint}`;
  }
  const verdicts = [
    `${proved} of ${counted(proved + refuted + unproved, "claim")} proved`,
    ...(refuted > 0 ? [`${refuted} refuted`] : []),
    ...(unproved > 0 ? [`${unproved} unproved`] : []),
  ];
  const problems =
    errors + warnings > 0 ? `${counted(errors, "error")}, ${counted(warnings, "warning")}` : "no problems";
  const claims = proved + refuted + unproved > 0 ? `${verdicts.join(", ")}; ` : "";
  const paint = !summary.passed ? colours.red : warnings > 0 ? colours.yellow : colours.green;
  const scope = `${counted(functions, "function")} in ${counted(files, "file")}`;
  return colours.bold(paint(`${summary.passed ? "✓" : "✗"} ${scope}: ${claims}${problems}.`));
}
