import { writeFileSync } from "node:fs";
import { statNamed } from "../host/discover";
import { absolutePath, describeFileError, nodeHost, relativePath } from "../host/node-host";
import { Projects } from "../host/settings";
import { UsageError } from "../host/usage-error";
import { explainHtml } from "../report/explain-html";
import { explainText } from "../report/explain-text";
import { counted } from "../report/plain-text";
import { Sources } from "../report/sources";
import { Lines } from "../text/lines";
import { isSourcePath } from "../text/source-files";
import { settingsFor, type Overrides } from "./analyse-files";
import { Analyser, Exhausted } from "./analyser";
import type { Answer, Questions } from "./analyser-protocol";
import { EXIT, forPeople, terminal } from "./output";

export interface ExplainFlags extends Overrides {
  /** The file to write, or `true` for standard output. */
  html?: string | true;
}

const PLACE = /^(.+?):(\d+)(?::(\d+))?:?$/s;

export async function explainCommand(place: string | undefined, flags: ExplainFlags): Promise<number> {
  // In `olver explain --html a.ts:3`, the flag has taken the place for its file.
  if (place === undefined && typeof flags.html === "string")
    return explainCommand(flags.html, { ...flags, html: true });
  const { path, at } = locate(place);
  const { html } = flags;
  if (typeof html === "string" && isSourcePath(html)) throw new UsageError(`--html would overwrite source: ${html}`);
  const { range, mathUlps } = settingsFor(path, new Projects(nodeHost), flags);
  const { explanation, texts } = await ask({ path, at, options: { depth: "full", range, mathUlps } });
  if (!explanation) {
    throw new UsageError(
      `${place}: no number is computed here, or the function has an error in its syntax or annotations; give the place of an expression, a declaration or a function`,
    );
  }

  const sources = new Sources(
    (file) => texts.get(file),
    (file) => relativePath(".", file),
  );
  if (!html) process.stdout.write(forPeople(explainText(explanation, sources, terminal())));
  else writePage(explainHtml(explanation, sources), html);
  return EXIT.clean;
}

function locate(place: string | undefined): Pick<Questions["explain"], "path" | "at"> {
  const match = PLACE.exec(place ?? "");
  if (!match) throw new UsageError(`explain needs FILE:LINE or FILE:LINE:COLUMN, such as ${place ?? "src/dot.ts"}:7`);
  const [, name, line, column] = match;
  if (statNamed(name, ".").isDirectory()) throw new UsageError(`${name} is a folder, and explain needs a file`);
  const path = absolutePath(name);
  const text = nodeHost.readFile(path) ?? "";
  if (typeof text !== "string") throw new UsageError(`${name}: ${text.message}`);

  const lines = new Lines(text);
  if (Number(line) < 1 || Number(column) < 1) throw new UsageError(`${place}: lines and columns count from 1`);
  if (Number(line) > lines.count) throw new UsageError(`${place}: the file has only ${counted(lines.count, "line")}`);
  const offsetAt = (column: number): number => lines.offsetAt({ line: Number(line), column });
  return { path, at: column ? offsetAt(Number(column)) : { start: offsetAt(1), end: offsetAt(Infinity) } };
}

async function ask(question: Questions["explain"]): Promise<Answer<"explain">> {
  const analyser = new Analyser();
  try {
    return await analyser.ask("explain", question);
  } catch (error) {
    throw error instanceof Exhausted ? new Error(`the analysis of ${question.path} ${error.message}`) : error;
  } finally {
    analyser.stop();
  }
}

function writePage(page: string, destination: string | true): void {
  if (destination === true) return void process.stdout.write(page);
  try {
    writeFileSync(destination, page);
  } catch (error) {
    throw new UsageError(`${destination} cannot be written: ${describeFileError(error)}`);
  }
}
