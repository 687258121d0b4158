// The thread that refines bounds and searches for counterexamples. It answers calls to its Analyst, in order.
import { parentPort } from "node:worker_threads";
import { type Observation, observedHost } from "../host/observations";
import { Analyst } from "../service/editor/analyst";
import type { Call, Reply } from "./background";

const observations: Observation[] = [];
const analyst = new Analyst(observedHost((observation) => observations.push(observation)));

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
