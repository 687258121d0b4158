// Calls of a large function of numbers, memoised by what is known of their arguments. docs/rules.md has the argument.
import type { FunctionIR } from "../../ir/program";
import type { Assumptions } from "../../rules/assumptions";
import { type Bound, bound, isKnown } from "../../rules/bound";
import { joinCauses, NO_CAUSES } from "../../rules/causes";
import { type Judgement, mayNotBeFinite } from "../../rules/judgement";
import { join } from "../../rules/lattice";
import type { Range } from "../../rules/range";
import { reduce } from "../../rules/reduce";
import type { Span } from "../../text/span";
import { FindingSink } from "../context/findings";
import { detached } from "../context/mode";
import type { Call } from "../contracts/callers";
import { FALSE, TRUE, unknown } from "../domain/condition";
import { Cell } from "../domain/scope";
import { State } from "../domain/state";
import type { Term } from "../domain/term";
import { IN_PLACE_SHARE, LARGE_CALL_STEPS, MAX_CONTEXTS } from "../domain/tuning";
import { isTerm, type Value } from "../domain/values";
import { coversWithErrors, roundedOut } from "../domain/widening";
import { failIf } from "../flow/branch";
import { enter } from "../transfer/variables";
import { runBody } from "./calls";
import type { Interpreter } from "./interpreter";

/** What a call gives for any arguments that its calling context covers. */
interface Summary {
  readonly context: readonly Judgement[];
  readonly result: Judgement;
  /** What it takes for both runs to return, or neither. */
  readonly reached: Assumptions;
  readonly mayThrow: boolean;
  readonly usesFloats: boolean;
  /** What running it in place would cost. */
  readonly steps: number;
  /** How many of the calls in the result's causes led to the call that it was made for. */
  readonly depth: number;
}

/** The summaries of one function, by the kind of context: the first few as they came, and then one that is widened. */
type Table = Map<string, Summary[]>;

export class CallSummaries {
  wereUsed = false;
  /** What the calls that were taken from summaries would have cost. A caller of large callees is large itself. */
  private stepsSaved = 0;
  /** The functions that were found to be large; with no table, those that have no summary. */
  private readonly tables = new Map<FunctionIR, Table | undefined>();

  /** The result of a call: from a summary if the callee has proved large, and otherwise from `inline`. */
  call(cx: Interpreter, call: Call, inline: () => Value | undefined): Value | undefined {
    const { fn } = call.closure;
    if (!dependsOnArgumentsAlone(cx, call) || !call.values.every((value) => isTerm(value) || constantIn(value)))
      return inline();
    const table = cx.budget.spent >= cx.budget.limit * IN_PLACE_SHARE ? this.tables.get(fn) : undefined;
    const given = table && call.values.filter(isTerm).map((term) => cx.state.judge(term));
    const summary = given?.every(isConcrete) ? this.find(cx, call, given, table!) : undefined;
    if (summary) return this.use(cx, summary, given!, call.span);
    const before = this.cost(cx);
    const result = inline();
    if (this.cost(cx) - before > LARGE_CALL_STEPS && !this.tables.has(fn)) this.tables.set(fn, new Map());
    return result;
  }

  private cost({ budget }: Interpreter): number {
    return budget.spent + this.stepsSaved;
  }

  private find(cx: Interpreter, call: Call, given: Judgement[], table: Table): Summary | undefined {
    const kind = `${cx.state.together} ${JSON.stringify(call.values.map(constantIn))} ${given.map(kindOf).join(" ")}`;
    const summaries = table.get(kind) ?? [];
    const widened = summaries.at(MAX_CONTEXTS);
    const known = summaries.find((summary) =>
      summary.context.every(
        (each, at) => coversWithErrors(each, given[at]) && (summary === widened || coversWithErrors(given[at], each)),
      ),
    );
    this.stepsSaved += known?.steps ?? 0;
    if (known) return known;
    const isFull = summaries.length >= MAX_CONTEXTS;
    const context = isFull ? given.map((each, at) => roundedOut(join(each, widened?.context[at] ?? each))) : given;
    const summary = this.summarise(cx, call, context);
    if (summary) table.set(kind, [...summaries.slice(0, MAX_CONTEXTS), summary]);
    else this.tables.set(call.closure.fn, undefined);
    return summary;
  }

  /** Runs the callee on new leaves, in a state that knows nothing else. It gives nothing if the run did more than return. */
  private summarise(caller: Interpreter, call: Call, context: Judgement[]): Summary | undefined {
    const { paths, heap, mode } = caller;
    const [findings, start] = [new FindingSink(), new State(caller.options.mathUlps)];

    const cx = caller.with(detached(mode, mode.calls), { findings });
    const leaves = context.map((each) => cx.terms.leaf({ ...each, causes: NO_CAUSES }));
    const args = call.values.map((value) => (isTerm(value) ? leaves.shift()! : value));
    // What is read from an outside input depends on what else has been written, so that counts as an effect too.
    const effects = (): number => heap.unknownCalls + heap.inputs.reads + paths.assumedAway;
    const [before, effectsBefore, checkpoint] = [this.cost(cx), effects(), paths.checkpoint()];
    start.unstable = caller.state.unstable;
    return paths.aside(() => {
      const frame = { ...call.scope.frame, result: new Cell(cx.terms.nextId()) };
      const returned = runBody(cx, call.closure.fn, enter(cx, heap.outermost, frame, args));
      const { state } = cx;
      const isPure = effects() === effectsBefore && !heap.isModuleStateChanged;
      const isStable = state.together || state.unstable === start.unstable;
      if (!isPure || !isStable || !findings.isClean || !isTerm(returned)) return undefined;

      const result = concrete(state.judge(returned));
      const mayThrow = paths.since(checkpoint).abandoned.length > 0;
      const [steps, { usesFloats }] = [this.cost(cx) - before, findings];
      return { context, result, reached: state.reached, mayThrow, usesFloats, steps, depth: mode.calls.length };
    }, start);
  }

  private use(cx: Interpreter, summary: Summary, given: Judgement[], span: Span): Term {
    const { result, reached, mayThrow, usesFloats, depth } = summary;
    this.wereUsed = true;
    cx.findings.usesFloats ||= usesFloats && cx.mode.recording;
    cx.state.relyOn(reached);
    if (mayThrow) failIf(cx, unknown());
    const own = result.causes.map((cause) => ({ ...cause, calls: [...cx.mode.calls, ...cause.calls.slice(depth)] }));
    const causes = [...given.map((each) => each.causes), own].reduce(joinCauses);
    return cx.terms.leaf(reduce({ ...result, causes }, cx.state.together), span);
  }
}

/** Besides its arguments, such a callee can reach only module constants, and those are still as they were made. */
function dependsOnArgumentsAlone({ heap, mode, options }: Interpreter, { closure: { fn, scope } }: Call): boolean {
  const isClosed = scope === heap.outermost && !fn.usesThis && !heap.moduleScope && !heap.isModuleStateChanged;
  return isClosed && !options.inlinesAll && !mode.inTry && !mode.inAnnotation;
}

function constantIn(value: Value): string | undefined {
  if (value.kind === "constant") return `${typeof value.value} ${value.value}`;
  const condition = value.kind === "boolean" ? value.condition : undefined;
  return condition === TRUE ? "true" : condition === FALSE ? "false" : undefined;
}

/** Finite, and with nothing in terms of lengths or counts, which mean something only in the caller's state. */
function isConcrete(a: Judgement): boolean {
  return !mayNotBeFinite(a) && !a.form && !a.size && !a.rp.growth && !a.ap.growth;
}

function concrete(a: Judgement): Judgement {
  const [rp, ap] = [a.rp, a.ap].map(({ value, rule, assumptions }) => bound(value, rule, assumptions));
  return { ...a, rp, ap, form: undefined, size: undefined };
}

/** What widening must keep: signs, wholeness, which errors have a bound, and assumptions. */
function kindOf({ computed, exact, rp, ap, assumptions, unbounded }: Judgement): string {
  const ofRange = ({ lo, hi, nonzero, grid }: Range): string => `${lo >= 0}${hi <= 0}${nonzero}${grid >= 1}`;
  const ofError = (error: Bound): string => `${error.value === 0}${isKnown(error)}${error.assumptions}`;
  return ofRange(computed) + ofRange(exact) + ofError(rp) + ofError(ap) + unbounded + assumptions;
}
