// Makes a failing call again, in a changed copy of its file.
import type { Binding, FunctionIR } from "../../ir/program";
import { SCAN } from "../base/tuning";
import type { Fault } from "../base/witness";
import { type Candidate, choicesByPath } from "../inputs/candidate";
import { InputSpace } from "../inputs/space";
import { driverOf } from "../routes/driver";
import type { Route } from "../routes/route";
import { Runner } from "../runs/runner";
import { outputAt } from "./outputs";

export interface Copy {
  topLevel: FunctionIR;
  counterpartOf(binding: Binding): Binding;
}

/** Whether what came out wrong is now right, well within the tolerance of a fault. */
export function isMended(fault: Fault, route: Route, old: InputSpace, candidate: Candidate, copy: Copy): boolean {
  const space = new InputSpace(driverOf(rerooted(route, copy), copy.topLevel, old.subject.prelude));
  const choices = choicesByPath(candidate);
  const same = space.complete(new Map(), ({ path }) => choices.get(path)!)!;
  const runner = new Runner(space, SCAN.runSteps);
  runner.allowLongRuns();
  const { result } = runner.computed(same);
  const value = outputAt(result, fault.target);
  const exact = Number(fault.witness.exact);
  return typeof value === "number" && Math.abs(value - exact) <= (SCAN.tolerance / 10) * (Math.abs(exact) || 1);
}

function rerooted(route: Route, copy: Copy): Route {
  if (route.kind === "value") return { ...route, binding: copy.counterpartOf(route.binding) };
  const of = rerooted(route.of, copy);
  if (route.kind === "member") return { ...route, of };
  const args = route.args.map((each) => ("made" in each ? { ...each, made: rerooted(each.made, copy) } : each));
  return { ...route, of, args };
}
