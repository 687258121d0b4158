// Workflow commands, which GitHub Actions turns into annotations on the changed lines.
import type { Notice } from "./notice";
import { oneLine } from "./plain-text";
import type { Sources } from "./sources";

/** A line for each notice. */
export function githubCommands(notices: Notice[], sources: Sources, packageRoot: string): string {
  return notices.map((notice) => `${command(notice, sources, packageRoot)}\n`).join("");
}

function command(notice: Notice, sources: Sources, packageRoot: string): string {
  const { line, column, endLine, endColumn } = sources.region(notice.span);
  const properties = {
    file: sources.displayPath(notice.span.file),
    line,
    endLine,
    // GitHub takes columns only within one line.
    ...(line === endLine && { col: column, endColumn }),
    title: `Olver ${notice.code}`,
  };
  const message = [
    ...notice.paragraphs,
    ...notice.related.flatMap(({ span, message }) =>
      sources.has(span.file) ? `${sources.place(span)}: ${message}` : [],
    ),
    `See ${packageRoot}${notice.help}`,
  ];
  const written = Object.entries(properties).map(([name, value]) => `${name}=${escape(`${value}`, /[%\r\n:,]/g)}`);
  return `::${notice.severity} ${written.join(",")}::${escape(message.map(oneLine).join("\n"), /[%\n]/g)}`;
}

function escape(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}

/** Keeps quoted code and file names in a job's log from being read as workflow commands, of the old form or the new. */
export function inertInJobLog(text: string): string {
  return text.replace(/^(\s*:)(?=:)|#(?=#\[)/gm, "$&\u200b");
}
