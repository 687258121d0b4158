// The thread that refines bounds and searches for counterexamples. It answers calls to its Analyst, in order.
import { parentPort } from "node:worker_threads";
import { nodeHost } from "../host/node-host";
import { Analyst } from "../service/editor/analyst";
import type { Call, Reply } from "./background";

const analyst = new Analyst(nodeHost);

parentPort?.on("message", ({ method, args }: Call) => {
  try {
    const value: unknown = Reflect.apply(analyst[method], analyst, args);
    parentPort?.postMessage({ value } satisfies Reply);
  } catch (error) {
    parentPort?.postMessage({ failure: error instanceof Error ? `${error.stack}` : String(error) } satisfies Reply);
  }
});
