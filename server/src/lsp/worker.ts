// The thread that refines bounds and searches for counterexamples. It answers calls to its Analyst, in order.
import { parentPort } from "node:worker_threads";
import { type Observation, observedHost } from "../host/observations";
import { Analyst } from "../service/editor/analyst";
import type { Call, Outcome, Reply } from "./background";

const observations: Observation[] = [];
const analyst = new Analyst(observedHost((observation) => observations.push(observation)));

function reply(outcome: Outcome): void {
  parentPort?.postMessage({ ...outcome, observations } satisfies Reply);
  observations.length = 0;
}

parentPort?.on("message", ({ method, args }: Call) => {
  try {
    reply({ value: Reflect.apply(analyst[method], analyst, args) });
  } catch (error) {
    reply({ failure: error instanceof Error ? `${error.stack}` : String(error) });
  }
});
