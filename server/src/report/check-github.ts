// Workflow commands, which GitHub Actions turns into annotations on the changed lines.
import { helpFor, paragraphsOf, problemsOf, summarise, type CheckRun, type Problem } from "./check-run";
import { summaryLine, type TextOptions } from "./check-text";
import { oneLine } from "./plain-text";
import type { Sources } from "./sources";

export function checkGithub(run: CheckRun, options: TextOptions): string {
  const commands = run.files.flatMap(problemsOf).map((problem) => command(problem, run.sources, options.packageRoot));
  return `${[...commands, summaryLine(summarise(run), options)].join("\n")}\n`;
}

function command(problem: Problem, sources: Sources, packageRoot: string): string {
  const { line, column, endLine, endColumn } = sources.region(problem.span);
  const properties = {
    file: sources.displayPath(problem.span.file),
    line,
    endLine,
    // GitHub takes columns only within one line.
    ...(line === endLine && { col: column, endColumn }),
    title: `Olver ${problem.code}`,
  };
  const message = [
    ...paragraphsOf(problem),
    ...problem.related.flatMap(({ span, message }) =>
      sources.has(span.file) ? `${sources.place(span)}: ${message}` : [],
    ),
    `See ${packageRoot}${helpFor(problem.code)}`,
  ];
  const written = Object.entries(properties).map(([name, value]) => `${name}=${escape(`${value}`, /[%\r\n:,]/g)}`);
  return `::${problem.severity} ${written.join(",")}::${escape(message.map(oneLine).join("\n"), /[%\n]/g)}`;
}

function escape(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}

/** Keeps quoted code and file names in a job's log from being read as workflow commands, of the old form or the new. */
export function inertInJobLog(text: string): string {
  return text.replace(/^(\s*:)(?=:)|#(?=#\[)/gm, "$&\u200b");
}
