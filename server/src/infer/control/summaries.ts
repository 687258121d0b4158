// Calls of a large function, memoised by what is known of their arguments. docs/control-flow.md has the argument.
import { noteMemberRead, withMembersRead } from "../../ir/members-read";
import type { FunctionIR } from "../../ir/program";
import { type Bound, isKnown } from "../../rules/bound";
import type { Judgement } from "../../rules/judgement";
import { join } from "../../rules/lattice";
import type { Range } from "../../rules/range";
import { memo } from "../../text/memo";
import { BUILT_IN_FILE } from "../../text/span";
import { unlessOutOfWork } from "../context/budget";
import type { Call } from "../contracts/callers";
import * as tuning from "../domain/tuning";
import type { Value } from "../domain/values";
import { coversWithErrors, roundedOut } from "../domain/widening";
import type { Interpreter } from "./interpreter";
import { byPieces } from "./pieces";
import { mayBeLarge } from "./size";
import { keyOf, type Taken } from "./snapshot";
import { argumentsOf, isConcrete, resultOf, summarise, type Summary } from "./summary";

/** The summaries of one function, by the kind of context: the first few as they came, and then one that is widened. */
type Table = Map<string, Summary[]>;

/**
 * The summaries that all analyses share. Each depends on its key alone, and its steps are counted whether it is made or
 * found, so no result depends on what was analysed before. An edit to a callee, or to what it imports, replaces its IR.
 */
const shared = new WeakMap<FunctionIR, Map<string, { summary?: Summary; spent: number; read: ReadonlySet<string> }>>();

export class CallSummaries {
  wereUsed = false;
  /** What the calls that were taken from summaries would have cost. A caller of large callees is large itself. */
  private stepsSaved = 0;
  /** The functions that were found to be large; with no table, those that have no summary. */
  private readonly tables = new Map<FunctionIR, Table | undefined>();
  private readonly unshared = new Set<FunctionIR>();
  /** The part that is left of what this analysis may spend on shared summaries. */
  private allowance = 1;

  /** The result of a call: from a summary if the callee has proved large, and otherwise from `inPlace`. */
  call(cx: Interpreter, call: Call, inPlace: () => Value | undefined): Value | undefined {
    const { fn } = call.closure;
    if (!dependsOnArgumentsAlone(cx, call)) return inPlace();
    const inline = (): Value | undefined => byPieces(cx, call, inPlace);
    // A summary is kept under its function, which does not say what a wrapper has left in the variables around it.
    if (cx.options.inlinesAll || call.closure.scope !== cx.heap.outermost) return inline();
    const table = cx.budget.spent >= cx.budget.limit * tuning.IN_PLACE_SHARE ? this.tables.get(fn) : undefined;
    const mayShare = !table && this.mayShare(cx, fn);
    const passed = table || mayShare ? argumentsOf(cx, call) : undefined;
    const [given, before] = [passed?.terms.map((term) => cx.state.judge(term)), this.cost(cx)];
    const summary =
      passed &&
      given?.every(isConcrete) &&
      (table ? this.find(cx, call, passed, given, table) : this.findShared(cx, call, passed, given));
    if (summary) this.wereUsed = true;
    else if (mayShare) this.unshared.add(fn);
    const result = summary ? resultOf(cx, summary, passed, call.span) : inline();
    if (this.cost(cx) - before > tuning.LARGE_CALL_STEPS && !this.tables.has(fn)) this.tables.set(fn, new Map());
    return result;
  }

  cost({ budget }: Interpreter): number {
    return budget.spent + this.stepsSaved;
  }

  private find(
    cx: Interpreter,
    call: Call,
    { snapshot }: Taken,
    given: Judgement[],
    table: Table,
  ): Summary | undefined {
    const kind = `${cx.state.together} ${keyOf(snapshot)} ${given.map(kindOf).join(" ")}`;
    const summaries = table.get(kind) ?? [];
    const widened = summaries.at(tuning.MAX_CONTEXTS);
    const known = summaries.find((summary) =>
      summary.context.every(
        (each, at) => coversWithErrors(each, given[at]) && (summary === widened || coversWithErrors(given[at], each)),
      ),
    );
    this.stepsSaved += known?.steps ?? 0;
    if (known) return known;
    const isFull = summaries.length >= tuning.MAX_CONTEXTS;
    const context = isFull ? given.map((each, at) => roundedOut(join(each, widened?.context[at] ?? each))) : given;
    const summary = summarise(cx, call, snapshot, context);
    if (summary) table.set(kind, [...summaries.slice(0, tuning.MAX_CONTEXTS), summary]);
    else this.tables.set(call.closure.fn, undefined);
    return summary;
  }

  private mayShare({ state, heap, mode, options }: Interpreter, fn: FunctionIR): boolean {
    const isAsOnEntry = state.together && heap.unknownCalls === 0 && !mode.running.includes(fn);
    return (
      !options.makesSharedSummary &&
      !options.changed &&
      isAsOnEntry &&
      this.allowance > 0 &&
      !this.unshared.has(fn) &&
      mayBeLarge(fn)
    );
  }

  private findShared(cx: Interpreter, call: Call, { snapshot }: Taken, given: Judgement[]): Summary | undefined {
    const { budget, options } = cx;
    const setting = [cx.model, options.mathUlps, options.range, !options.refiner, budget.limit, keyOf(snapshot)];
    const key = JSON.stringify([setting, given.map((each) => ({ ...each, causes: undefined }))]);
    const known = memo(shared, call.closure.fn, () => new Map());
    if (known.size > tuning.MAX_CONTEXTS) known.clear();
    const { summary, spent, read } = memo(known, key, () => {
      const fresh = cx.afresh(call.span);
      const [summary, read] = withMembersRead(() =>
        unlessOutOfWork(() => summarise(fresh, call, snapshot, given, { isShared: true })),
      );
      return { summary, spent: fresh.budget.spent, read };
    });
    for (const name of read) noteMemberRead(name);
    this.allowance -= summary ? tuning.SHARED_EFFORT : spent / tuning.SHARED_CALL_STEPS;
    if (summary) budget.spend(spent);
    return summary;
  }
}

/** Besides its arguments, such a callee can reach only module constants, and those are still as they were made. */
function dependsOnArgumentsAlone({ heap, mode, options }: Interpreter, { closure: { fn, scope } }: Call): boolean {
  const isClosed =
    (scope === heap.outermost || scope.isStored) &&
    !fn.deferred &&
    !mode.loading &&
    heap.inputs.captured.size === 0 &&
    !heap.moduleScope &&
    !heap.isModuleStateChanged;
  const isProgram = fn.span.file !== BUILT_IN_FILE && !mode.inAnnotation && !mode.asPassed;
  return isClosed && isProgram && !options.solvesRecursion && !mode.inTry;
}

/** What widening must keep: signs, wholeness, which errors have a bound, and assumptions. */
function kindOf({ computed, exact, rp, ap, assumptions, unbounded }: Judgement): string {
  const ofRange = ({ lo, hi, nonzero, grid }: Range): string => `${lo >= 0}${hi <= 0}${nonzero}${grid >= 1}`;
  const ofError = (error: Bound): string => `${error.value === 0}${isKnown(error)}${error.assumptions}`;
  return ofRange(computed) + ofRange(exact) + ofError(rp) + ofError(ap) + unbounded + assumptions;
}
