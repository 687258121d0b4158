// Tries a route on everyday inputs, to learn whether it runs and what it gives.
import type { FunctionIR, Prelude } from "../../ir/program";
import { SCAN } from "../base/tuning";
import { EdgeSolver } from "../guide/edge-solver";
import { Patterns } from "../guide/patterns";
import { Proposals } from "../guide/proposals";
import { Random } from "../guide/random";
import { InputSpace } from "../inputs/space";
import { Runner } from "../runs/runner";
import { isArray, type Value } from "../runtime/values";
import { driverOf, seenIn } from "./driver";
import type { Route } from "./route";

export interface Trial {
  result: Value<number>;
  /** Whether a run computed anything. */
  computes: boolean;
  /** No run ended. */
  isLong?: boolean;
}

export class Trials {
  /** The functions that have taken part in a run that returned. */
  readonly reached = new Set<FunctionIR>();
  /** Those too that took part in one that went on and on. */
  readonly met = new Set<FunctionIR>();

  constructor(
    private readonly topLevel: FunctionIR,
    private readonly prelude: Prelude,
  ) {}

  /** Nothing unless some run returns, or goes on and on. */
  of(route: Route, onCall?: (fn: FunctionIR) => void): Trial | undefined {
    const space = new InputSpace(driverOf(route, this.topLevel, this.prelude));
    const runner = new Runner(space, SCAN.runSteps);
    const random = new Random();
    const patterns = new Patterns(space, random);
    const solver = new EdgeSolver(runner, new Proposals(space, random, []), random, undefined);
    let trial: Trial | undefined;
    let abandoned = 0;
    const isCall = route.kind === "call" || route.kind === "new";
    for (let count = 0; count < SCAN.trials && abandoned < SCAN.abandonedTrials; count++) {
      let candidate = patterns.everyday();
      if (!candidate) break;
      if (runner.lastEnding === "excluded") candidate = solver.repaired(candidate) ?? candidate;
      const called = new Set<FunctionIR>();
      let computes = false;
      const { ending, result } = runner.computed(candidate, {
        call: (fn) => (called.add(fn), onCall?.(fn)),
        operation: () => (computes = true),
      });
      const returned = seenIn(result).get("return");
      // An array that was copied from one too short is no instance to call methods on.
      const isBotched = route.kind === "new" && isArray(returned) && returned.elements.includes(undefined);
      if (ending === "abandoned") abandoned++;
      if (ending === "returned" || ending === "exhausted") for (const fn of called) this.met.add(fn);
      // It may be that only rounding keeps it from ending.
      if (ending === "exhausted" && computes) trial ??= { result: undefined, computes, isLong: true };
      if (ending === "returned" && !isBotched) {
        for (const fn of called) this.reached.add(fn);
        trial = { result: returned, computes: computes || (trial?.computes ?? false) };
        if (!isCall || (computes && count >= SCAN.abandonedTrials)) break;
      }
      if (candidate.size === 0 || runner.spent > SCAN.trialSteps) break;
    }
    return trial;
  }
}
