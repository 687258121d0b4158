import { availableParallelism } from "node:os";
import type { ReadProblem } from "../frontend/base/host";
import type { ProjectSettings } from "../host/settings";
import { Analyser, type AnalyserOptions } from "./analyser";
import type { Answer, Questions } from "./analyser-protocol";
import { MAX_PROCESSES, MORE_PROCESSES_AFTER_MS } from "./tuning";

/** The questions that are asked of whole files. */
export type JobKind = "analyse" | "scan";

/** Those that are given take the place of the project's settings. */
export interface Overrides extends Omit<ProjectSettings, "exclude"> {
  all?: boolean;
}

/** What a command asks of each file. */
export interface Job<Kind extends JobKind> {
  kind: Kind;
  question(path: string, settings: Overrides): Questions[Kind];
  /** The answer for a file that has at most a problem to show. */
  unanswered(path: string, problem?: ReadProblem): Answer<Kind>;
  /** What to say of the file, if this failure of an analyser is to cost no more than that. */
  problemOf(error: unknown): string | undefined;
}

/** `path` is the file that has been in analysis for longest. */
export type ProgressListener = (done: number, total: number, path: string) => void;

/** Analyses files on several cores. The results do not depend on how many. */
export class AnalyserPool {
  private readonly analysers: Analyser[];

  constructor(options?: AnalyserOptions) {
    const length = Math.min(availableParallelism(), MAX_PROCESSES);
    this.analysers = Array.from({ length }, () => new Analyser(options));
  }

  start(): void {
    this.analysers[0].start();
  }

  fileChanged(path: string): void {
    for (const analyser of this.analysers) analyser.fileChanged(path);
  }

  stop(): void {
    for (const analyser of this.analysers) analyser.stop();
  }

  /** A file on which the analyser failed has a problem in place of its answer. */
  async ask<Kind extends JobKind>(
    job: Job<Kind>,
    questions: Questions[Kind][],
    onProgress?: ProgressListener,
  ): Promise<(Answer<Kind> | ReadProblem)[]> {
    const answers: (Answer<Kind> | ReadProblem)[] = [];
    const failures: unknown[] = [];
    const underWay = new Set<string>();
    let started = 0;
    const report = (): void => {
      const [oldest] = underWay;
      if (oldest) onProgress?.(started - underWay.size, questions.length, oldest);
    };
    const work = async (analyser: Analyser): Promise<void> => {
      try {
        while (started < questions.length && failures.length === 0) {
          const index = started++;
          underWay.add(questions[index].path);
          report();
          answers[index] = await analyser.ask(job.kind, questions[index]).catch((error: unknown): ReadProblem => {
            const message = job.problemOf(error);
            if (message === undefined) throw error;
            return { code: "limit", message };
          });
          underWay.delete(questions[index].path);
          report();
        }
      } catch (error) {
        failures.push(error);
      }
    };
    const [first, ...others] = this.analysers;
    let helpers: Promise<void>[] = [];
    const timer = setTimeout(() => (helpers = others.map(work)), MORE_PROCESSES_AFTER_MS);
    await work(first);
    clearTimeout(timer);
    await Promise.all(helpers);
    if (failures.length > 0) throw failures[0];
    return answers;
  }
}
