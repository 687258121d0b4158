import { Worker } from "node:worker_threads";
import type { Observation } from "../host/observations";
import type { ScanningAnalyst } from "../service/scan/scanning-analyst";
import { CALL_TRIES, STALE_CALL_PATIENCE_MS, WORKER_LIMITS } from "./tuning";

type Method =
  | "advance"
  | "functionAt"
  | "declarations"
  | "explain"
  | "rewritesAt"
  | "tryRewrite"
  | "clearedBy"
  | "advanceScan"
  | "guard";

/** A call, with the changes that the thread must hear of first. Only a document's last text matters. */
export interface Call {
  method: Method;
  args: unknown[];
  changedFiles: Set<string>;
  changedDocuments: Map<string, string | undefined>;
}

/** With what the thread has read from the disk since its last reply. */
export type Reply = ({ value: unknown } | { failure: string }) & { observations: Observation[] };

interface Queued extends Pick<Call, "method" | "args"> {
  /** Whether its answer is no longer wanted. */
  stale(): boolean;
  resolve(value: unknown): void;
  reject(error: Error): void;
  crashes: number;
}

/**
 * An analyst on a worker thread. The thread starts when first needed, and again after a crash. It is given one
 * call at a time, so that calls which go stale while they wait cost nothing.
 */
export class Background {
  private worker?: Worker;
  private running?: Queued;
  private watchdog?: NodeJS.Timeout;
  private rest?: NodeJS.Timeout;
  private readonly queue: Queued[] = [];
  private readonly documents = new Map<string, string>();
  private readonly changedDocuments: Call["changedDocuments"] = new Map();
  private readonly changedFiles = new Set<string>();

  constructor(
    private readonly script: string,
    private readonly log: (message: string) => void,
    private readonly onObserved: (observations: Observation[]) => void,
    /** If given, the thread ends after this long without a call. */
    private readonly restAfterMs?: number,
  ) {}

  get idle(): boolean {
    return this.running === undefined;
  }

  setDocument(path: string, text: string | undefined): void {
    if (text === undefined) this.documents.delete(path);
    else this.documents.set(path, text);
    if (this.worker) this.changedDocuments.set(path, text);
  }

  fileChanged(path: string): void {
    if (this.worker) this.changedFiles.add(path);
  }

  /** Gives `undefined` for a call that went stale. Rejects if the call throws, or crashes the thread twice. */
  call<M extends Method>(
    stale: () => boolean,
    method: M,
    ...args: Parameters<ScanningAnalyst[M]>
  ): Promise<ReturnType<ScanningAnalyst[M]> | undefined> {
    return new Promise<unknown>((resolve, reject) => {
      this.queue.push({ method, args, stale, resolve, reject, crashes: 0 });
      this.next();
    }) as Promise<ReturnType<ScanningAnalyst[M]> | undefined>;
  }

  stop(): void {
    void this.worker?.terminate();
    this.worker = undefined;
  }

  private next(): void {
    while (!this.running && this.queue.length > 0) {
      const call = this.queue.shift()!;
      if (call.stale()) call.resolve(undefined);
      else this.send(call);
    }
    clearTimeout(this.rest);
    if (this.idle && this.restAfterMs !== undefined)
      this.rest = setTimeout(() => this.stop(), this.restAfterMs).unref();
  }

  private send(call: Queued): void {
    const worker = (this.worker ??= this.start());
    const { changedFiles, changedDocuments } = this;
    worker.postMessage({ method: call.method, args: call.args, changedFiles, changedDocuments } satisfies Call);
    changedFiles.clear();
    changedDocuments.clear();

    this.running = call;
    this.watchdog = setInterval(() => {
      if (!call.stale()) return;
      this.stop();
      this.finish()?.resolve(undefined);
      this.next();
    }, STALE_CALL_PATIENCE_MS).unref();
  }

  private finish(): Queued | undefined {
    const call = this.running;
    this.running = undefined;
    clearInterval(this.watchdog);
    return call;
  }

  private start(): Worker {
    // Standard output carries the protocol, so the thread's is kept apart.
    const worker = new Worker(this.script, { resourceLimits: WORKER_LIMITS, stdout: true });
    let cause = "it stopped";
    worker.on("message", (reply: Reply) => worker === this.worker && this.received(reply));
    worker.on("error", (error) => (cause = error.message));
    worker.on("exit", () => worker === this.worker && this.crashed(cause));
    for (const [path, text] of this.documents) this.changedDocuments.set(path, text);
    return worker;
  }

  private received(reply: Reply): void {
    this.onObserved(reply.observations);
    const call = this.finish();
    if ("failure" in reply) call?.reject(new Error(reply.failure));
    else call?.resolve(call.stale() ? undefined : reply.value);
    this.next();
  }

  private crashed(cause: string): void {
    this.log(`The background analysis will be restarted: ${cause}`);
    this.stop();
    const call = this.finish();
    if (call && ++call.crashes < CALL_TRIES) this.queue.push(call);
    else call?.reject(new Error(`The background analysis failed twice: ${cause}`));
    this.next();
  }
}
