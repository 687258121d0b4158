// A thread that refines bounds and searches for counterexamples, or one that scans. It answers calls in order.
import { parentPort } from "node:worker_threads";
import { type Observation, observedHost } from "../host/observations";
import { ScanningAnalyst } from "../service/scan/scanning-analyst";
import type { Call, Reply } from "./background";

const observations: Observation[] = [];
const analyst = new ScanningAnalyst(observedHost((observation) => observations.push(observation)));

parentPort?.on("message", ({ method, args, changedFiles, changedDocuments }: Call) => {
  try {
    for (const path of changedFiles) analyst.fileChanged(path);
    for (const [path, text] of changedDocuments) analyst.setDocument(path, text);
    parentPort?.postMessage({ value: Reflect.apply(analyst[method], analyst, args), observations } satisfies Reply);
  } catch (error) {
    const failure = error instanceof Error ? `${error.stack}` : String(error);
    parentPort?.postMessage({ failure, observations } satisfies Reply);
  }
  observations.length = 0;
});
