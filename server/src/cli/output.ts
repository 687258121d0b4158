// The command's standard output and standard error.
import picocolors from "picocolors";
import { inertInJobLog } from "../report/github";
import { oneLine } from "../report/plain-text";
import type { Terminal } from "../report/terminal";
import { MAX_PROSE_COLUMNS } from "./tuning";

export const EXIT = { clean: 0, findings: 1, failure: 2 } as const;

/** Colour on a terminal, unless `NO_COLOR` or `FORCE_COLOR` says otherwise. */
export function terminal(): Terminal {
  const { isTTY, columns } = process.stdout;
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const coloured = FORCE_COLOR ? !["0", "false"].includes(FORCE_COLOR) : Boolean(isTTY) && !NO_COLOR && TERM !== "dumb";
  return {
    colours: picocolors.createColors(coloured),
    columns: isTTY && columns > 0 ? Math.min(columns, MAX_PROSE_COLUMNS) : Infinity,
  };
}

/** Text for people, which may quote the user's code, made safe for wherever it is shown. */
export function forPeople(text: string): string {
  return process.env.GITHUB_ACTIONS ? inertInJobLog(text) : text;
}

/** One line on standard error, and never a stack trace. */
export function complain(problem: unknown): void {
  process.stderr.write(forPeople(`olver: ${oneLine(problem instanceof Error ? problem.message : String(problem))}\n`));
}
