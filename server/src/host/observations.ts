// What was asked of the disk, and what it answered. A result holds for as long as the disk gives the same answers.
import { readdirSync } from "node:fs";
import type { Host } from "../frontend/base/host";
import { digest } from "../text/digest";
import { attempt, nodeHost } from "./node-host";

export type Question = keyof Host | "entries";

/** Plain data, so that a thread or a process can report what it saw. */
export interface Observation {
  question: Question;
  path: string;
  /** A short form of the answer: only whether it is the same matters. */
  answer: string;
}

/** The real file system, which reports each answer that it gives. */
export function observedHost(report: (observation: Observation) => void): Host {
  const observed =
    <Answer>(question: keyof Host, ask: (path: string) => Answer) =>
    (path: string): Answer => {
      const answer = ask(path);
      report({ question, path, answer: shortForm(question, answer) });
      return answer;
    };
  return {
    readFile: observed("readFile", nodeHost.readFile),
    isFile: observed("isFile", nodeHost.isFile),
    isDirectory: observed("isDirectory", nodeHost.isDirectory),
    realPath: observed("realPath", nodeHost.realPath),
  };
}

/** Asks the disk now. */
export function observe(question: Question, path: string): Observation {
  const answer = question === "entries" ? entriesOf(path) : nodeHost[question](path);
  return { question, path, answer: shortForm(question, answer) };
}

function shortForm(question: Question, answer: unknown): string {
  const isLong = typeof answer === "string" && question !== "realPath";
  return isLong ? digest(answer) : JSON.stringify(answer ?? null);
}

function entriesOf(folder: string): string | undefined {
  const entries = attempt(() => readdirSync(folder, { withFileTypes: true }));
  return (
    entries && JSON.stringify(entries.map((entry) => [entry.name, entry.isDirectory(), entry.isSymbolicLink()]).sort())
  );
}
