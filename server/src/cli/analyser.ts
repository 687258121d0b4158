// Analysis runs in a process of its own, so that a file which exhausts the heap costs only its own report.
import { fork, type ChildProcess } from "node:child_process";
import { join } from "node:path";
import type { Revision } from "../host/git-revision";
import type { Observation } from "../host/observations";
import type { Answer, Questions, Reply } from "./analyser-protocol";
import { FIRST_HEAP } from "./tuning";

/** The analysis of one file ran out of memory or stack. */
export class Exhausted extends Error {}

/** The analysis of one file threw, or its process died. */
export class Failed extends Error {
  constructor(
    path: string,
    readonly reason: string,
  ) {
    super(`the analysis of ${path} failed: ${reason}`);
  }
}

const OUT_OF_MEMORY = /out of memory|allocation failed|invalid (array|string|table) (length|size)|invalid size/i;

const running = new Set<ChildProcess>();

/** A busy analyser cannot notice that the command has gone, so a signal that ends the command ends it first. */
export function endAnalysersOnSignal(): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(signal, () => {
      for (const child of running) child.kill();
      process.kill(process.pid, signal);
    });
  }
}

export interface AnalyserOptions {
  /** Read this commit, not the working tree. */
  revision?: Revision;
  /** Is told what each answer was read from. */
  onObserved?: (observations: Observation[]) => void;
}

/** Answers one question at a time. Its process starts when first needed, and again after a failure. */
export class Analyser {
  private child?: ChildProcess;
  private complaints = "";
  private changed: string[] = [];

  constructor(private readonly options: AnalyserOptions = {}) {}

  /** Loading takes a while, so start it as soon as it is known to be needed. */
  start(): ChildProcess {
    if (this.child) return this.child;
    const child = fork(join(__dirname, "analyser.js"), {
      // Of the caller's flags, such as `--eval` or `--inspect`, only the size of the heap is meant for this process.
      execArgv: [FIRST_HEAP, ...process.execArgv.filter((flag) => /^--max[-_]old[-_]space[-_]size=/.test(flag))],
      serialization: "advanced",
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    this.complaints = "";
    child.stderr?.on("data", (chunk: Buffer) => (this.complaints += chunk.toString()));
    child.on("error", (error) => (this.complaints += `${error.message}\n`));
    running.add(child);
    child.on("close", () => {
      running.delete(child);
      if (this.child === child) this.child = undefined;
    });
    return (this.child = child);
  }

  fileChanged(path: string): void {
    if (this.child) this.changed.push(path);
  }

  async ask<Kind extends keyof Questions>(kind: Kind, question: Questions[Kind]): Promise<Answer<Kind>> {
    const { revision, onObserved } = this.options;
    const child = this.start();
    const reply = await new Promise<Reply<Kind>>((resolve) => {
      const onClose = (_status: number | null, signal: string | null): void => resolve(this.postMortem(signal));
      child.once("close", onClose);
      child.once("message", (message: Reply<Kind>) => {
        child.off("close", onClose);
        resolve(message);
      });
      child.send({ ...question, kind, changed: this.changed.splice(0), revision, observe: onObserved !== undefined });
    });
    onObserved?.(reply.observations ?? []);
    if ("answer" in reply) return reply.answer;
    this.stop();
    if (OUT_OF_MEMORY.test(reply.failure)) throw new Exhausted("ran out of memory");
    if (/call stack size/.test(reply.failure)) throw new Exhausted("nests too deeply");
    throw new Failed(question.path, reply.failure);
  }

  stop(): void {
    this.child?.kill();
    this.child = undefined;
  }

  private postMortem(signal: string | null): { failure: string } {
    // The system's own answer to a lack of memory is SIGKILL.
    if (signal === "SIGKILL" || OUT_OF_MEMORY.test(this.complaints)) return { failure: "out of memory" };
    return { failure: /^\w*Error\b.*/m.exec(this.complaints)?.[0] ?? `its process ended with ${signal ?? "an error"}` };
  }
}
