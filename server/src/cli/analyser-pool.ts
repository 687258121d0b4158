import { availableParallelism } from "node:os";
import type { ReadProblem } from "../frontend/base/host";
import { Analyser, type AnalyserOptions, Exhausted } from "./analyser";
import type { Answer, Questions } from "./analyser-protocol";
import { MAX_PROCESSES, MORE_PROCESSES_AFTER_MS } from "./tuning";

export type AnalysedFile = Answer<"analyse">;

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

  async analyse(questions: Questions["analyse"][], onProgress?: ProgressListener): Promise<AnalysedFile[]> {
    const answers: AnalysedFile[] = [];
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
          answers[index] = await analyseFile(analyser, questions[index]);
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

async function analyseFile(analyser: Analyser, question: Questions["analyse"]): Promise<AnalysedFile> {
  try {
    return await analyser.ask("analyse", question);
  } catch (error) {
    if (!(error instanceof Exhausted)) throw error;
    const message = `The analysis of this file ${error.message}, so nothing in it is checked. Split its largest functions, or the file.`;
    return unanalysed(question.path, { code: "limit", message });
  }
}

/** The report on a file that has only a problem to show. */
export function unanalysed(path: string, problem?: ReadProblem): AnalysedFile {
  const diagnostics = problem ? [{ ...problem, span: { file: path, start: 0, end: 0 }, related: [] }] : [];
  return { analysis: { path, text: "", functions: [], diagnostics }, dependencies: [], texts: new Map() };
}
