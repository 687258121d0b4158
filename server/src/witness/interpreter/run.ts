import type { Statement } from "../../ir/statement";
import { ABANDONED, type Meter, Stop, type StopReason } from "../base/meter";
import type { Subject } from "../base/request";
import type { NumberSystem } from "../numbers/number-system";
import { Context, type Evaluator } from "../runtime/context";
import { OMITTED, outermostScope } from "../runtime/opaque";
import { type Observer, type Reading, RunState } from "../runtime/run-state";
import { Closure, type Value } from "../runtime/values";
import { call, invoke } from "./calls";
import { evaluate } from "./evaluate";

export type Arguments<N> = Pick<Run<N>, "receiver" | "args">;

export interface Setup<N> {
  numbers: NumberSystem<N>;
  meter: Meter;
  /** Makes the inputs afresh, since a run may write into them. */
  supply: (context: Context<N>) => Arguments<N>;
}

/** What a run left behind. `receiver` and `args` are as it left them. */
export interface Run<N> {
  ending: "returned" | StopReason;
  result?: Value<N>;
  receiver?: Value<N>;
  args: Value<N>[];
  readings: ReadonlyMap<string, Reading<N>>;
  conditionsMet: number;
}

const EVALUATOR: Evaluator = { evaluate, call };

/** The start of a run, outside any call. */
export function startOf<N>(subject: Subject, numbers: NumberSystem<N>, meter: Meter, observer = {}): Context<N> {
  const { span, parent } = subject.fn;
  const frame = {
    fn: undefined,
    site: span,
    activations: 0,
    result: undefined,
    loading: parent ? undefined : span.file,
  };
  return new Context(new RunState(subject, numbers, meter, observer), EVALUATOR, outermostScope(), frame);
}

export function run<N>(subject: Subject, { numbers, meter, supply }: Setup<N>, observer: Observer<N> = {}): Run<N> {
  const { fn } = subject;
  const context = startOf(subject, numbers, meter, observer);
  let ending: Run<N>["ending"] = "returned";
  let args: Value<N>[] = [];
  let receiver: Value<N>, result: Value<N>;
  try {
    ({ receiver, args } = supply(context));
    if (fn.deferred === "generator") throw ABANDONED;
    // The call that is shown leaves these out, and `arguments` can tell.
    const passed = fn.argumentsObject
      ? args.slice(0, args.findLastIndex((each) => each !== undefined && each !== OMITTED) + 1)
      : args;
    result = invoke(context, new Closure(fn), { receiver, args: passed, span: fn.span });
  } catch (error) {
    if (!(error instanceof Stop)) throw error;
    ending = error.reason;
  }
  return { ending, result, receiver, args, readings: context.run.readings, conditionsMet: context.run.conditionsMet };
}

/** Checks the `@pre`s alone, by running the function without its body or its other annotations. */
export function admits<N>(subject: Subject, setup: Setup<N>): boolean {
  const { fn } = subject;
  const contract = { ...fn.contract, inputErrors: [], assumedConditions: [], assumedErrors: [] };
  const body: Statement = { kind: "block", span: fn.span, declares: [], body: [] };
  return run({ ...subject, fn: { ...fn, contract, body } }, setup).ending === "returned";
}

/** Whether the program itself brought the run to its end. */
export function finished<N>({ ending }: Run<N>): boolean {
  return ending === "returned" || ending === "threw";
}
