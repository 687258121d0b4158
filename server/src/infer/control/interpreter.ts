// The context in full: the parts of one analysis, and the mode that they are used in.
import { isAnnotated } from "../../ir/annotation-parts";
import type { Expression } from "../../ir/expression";
import type { FunctionIR } from "../../ir/program";
import type { Statement } from "../../ir/statement";
import { DOUBLE, type Model } from "../../numeric/format";
import type { Span } from "../../text/span";
import { Budget } from "../context/budget";
import type { InferenceOptions } from "../context/context";
import { FindingSink } from "../context/findings";
import { type Mode, START_MODE } from "../context/mode";
import { Paths } from "../context/paths";
import type { Scope } from "../domain/scope";
import { State } from "../domain/state";
import { Terms } from "../domain/terms";
import { CALLEES_PER_LIMIT, MAX_SHARED_CALL_STEPS } from "../domain/tuning";
import type { Value } from "../domain/values";
import { Heap } from "../heap/heap";
import type { Arguments, Evaluator } from "../transfer/evaluator";
import { callValue } from "./calls";
import { evaluate } from "./evaluate";
import { execute } from "./execute";
import type { Recursion } from "./recursion";
import { CallSummaries } from "./summaries";

export class Interpreter implements Evaluator {
  private constructor(
    readonly fn: FunctionIR,
    readonly model: Model,
    readonly options: InferenceOptions,
    readonly terms: Terms,
    readonly paths: Paths,
    readonly heap: Heap,
    readonly recursion: Recursion,
    readonly summaries: CallSummaries,
    readonly findings: FindingSink,
    readonly budget: Budget,
    readonly mode: Mode,
  ) {}

  static start(fn: FunctionIR, options: InferenceOptions, recursion: Recursion): Interpreter {
    const { model: { format, rounding } = DOUBLE } = fn.contract;
    const model = format === "binary64" && rounding === "nearest" ? DOUBLE : { format, rounding };
    const budget = new Budget(options.asSurvey || !isAnnotated(fn));
    const [terms, paths, heap] = [new Terms(), new Paths(new State(options.mathUlps)), new Heap()];
    const [summaries, findings] = [new CallSummaries(), new FindingSink()];
    return new Interpreter(fn, model, options, terms, paths, heap, recursion, summaries, findings, budget, START_MODE);
  }

  /** A new analysis for the call at `span`, in this one's model. It does not refine on its way, and ends at unknown code. */
  afresh(span: Span): Interpreter {
    const options = { ...this.options, observe: false, makesSharedSummary: true };
    const fresh = Interpreter.start(this.fn, options, { contractOf: () => undefined });
    const budget = fresh.budget.share(Math.min(fresh.budget.limit / CALLEES_PER_LIMIT, MAX_SHARED_CALL_STEPS), 0);
    return fresh.with({ calls: [span], mayRefine: false }, { budget });
  }

  get state(): State {
    return this.paths.state;
  }

  with(changes: Partial<Mode>, { budget = this.budget, findings = this.findings } = {}): this {
    const { fn, model, options, terms, paths, heap, recursion, summaries } = this;
    const mode = { ...this.mode, ...changes };
    return new Interpreter(
      fn,
      model,
      options,
      terms,
      paths,
      heap,
      recursion,
      summaries,
      findings,
      budget,
      mode,
    ) as this;
  }

  evaluate(expression: Expression, scope: Scope): Value {
    return evaluate(this, expression, scope);
  }

  execute(statement: Statement, scope: Scope): void {
    execute(this, statement, scope);
  }

  call(callee: Value, receiver: Value | undefined, args: Arguments, span: Span): Value {
    return callValue(this, callee, receiver, args, span);
  }
}
