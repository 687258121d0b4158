import type { Subject } from "../request";
import type { Arithmetic } from "../numbers/arithmetic";
import { bindArguments, invoke } from "./calls";
import { THROWN } from "./execute";
import { Machine, type Observer, type Reading } from "./machine";
import { ABANDONED, type Meter, Stop, type StopReason } from "./meter";
import { enforce } from "./requirements";
import { Closure, type Value } from "./values";

export interface Invocation<N> {
  receiver: Value<N>;
  args: Value<N>[];
}

export interface Setup<N> {
  numbers: Arithmetic<N>;
  meter: Meter;
  observer: Observer<N>;
  /** Makes the inputs afresh, since a run may write into them. */
  supply: (machine: Machine<N>) => Invocation<N>;
}

/** What a run left behind. `receiver` and `args` are as it left them. */
export interface Run<N> extends Invocation<N> {
  ending: "returned" | "threw" | StopReason;
  result: Value<N>;
  readings: ReadonlyMap<string, Reading<N>>;
  conditionsMet: number;
}

export function run<N>(subject: Subject, setup: Setup<N>): Run<N> {
  return start(subject, setup, (machine, { receiver, args }) => {
    if (subject.fn.deferred === "generator") throw ABANDONED;
    return invoke(machine, new Closure(subject.fn, undefined), receiver, args);
  });
}

/** Checks the `@pre`s alone. */
export function admits<N>(subject: Subject, setup: Setup<N>): boolean {
  const { ending } = start(subject, setup, (machine, { receiver, args }) => {
    const scope = bindArguments(machine, new Closure(subject.fn, undefined), receiver, args);
    for (const requirement of subject.fn.contract.preconditions) enforce(machine, requirement, scope);
    return undefined;
  });
  return ending === "returned";
}

export function start<N>(
  { fn, prelude }: Subject,
  { numbers, meter, observer, supply }: Setup<N>,
  work: (machine: Machine<N>, invocation: Invocation<N>) => Value<N>,
): Run<N> {
  const machine = new Machine(fn, prelude, numbers, meter, observer);
  let invocation: Invocation<N> = { receiver: undefined, args: [] };
  let ending: Run<N>["ending"] = "returned";
  let result: Value<N>;
  try {
    invocation = supply(machine);
    result = work(machine, invocation);
  } catch (error) {
    if (error !== THROWN && !(error instanceof Stop)) throw error;
    ending = error instanceof Stop ? error.reason : "threw";
  }
  const { receiver, args } = invocation;
  return { receiver, args, ending, result, readings: machine.readings, conditionsMet: machine.conditionsMet };
}

/** Whether the program itself brought the run to its end. */
export function finished<N>({ ending }: Run<N>): boolean {
  return ending === "returned" || ending === "threw";
}
