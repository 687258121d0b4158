// A call summary: what a function of numbers gives for any arguments that a calling context covers.
import type { Assumptions } from "../../rules/assumptions";
import { bound } from "../../rules/bound";
import { joinCauses, NO_CAUSES } from "../../rules/causes";
import type { Judgement } from "../../rules/judgement";
import { reduce } from "../../rules/reduce";
import type { Span } from "../../text/span";
import { FindingSink } from "../context/findings";
import { detached } from "../context/mode";
import type { Call } from "../contracts/callers";
import { unknown } from "../domain/condition";
import { Cell } from "../domain/scope";
import { State } from "../domain/state";
import type { Term } from "../domain/term";
import * as tuning from "../domain/tuning";
import { isTerm } from "../domain/values";
import { failIf } from "../flow/branch";
import { refineValue } from "../numbers/refinement";
import { enter } from "../transfer/variables";
import { runBody } from "./calls";
import type { Interpreter } from "./interpreter";

export interface Summary {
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

/**
 * Runs the callee on new leaves, in a state that knows nothing else. It gives nothing if the run did more than return.
 * One that is to be shared must be worth it, and is refined, as no caller can see into it.
 */
export function summarise(
  caller: Interpreter,
  call: Call,
  context: Judgement[],
  isShared = false,
): Summary | undefined {
  const { paths, heap, mode, summaries } = caller;
  const [findings, start] = [new FindingSink(), new State(caller.options.mathUlps)];
  const cx = caller.with(detached(mode, mode.calls), { findings });
  const leaves = context.map((each) => cx.terms.leaf({ ...each, causes: NO_CAUSES }));
  const args = call.values.map((value) => (isTerm(value) ? leaves.shift()! : value));
  // What is read from an outside input depends on what else has been written, so that counts as an effect too.
  const effects = (): number => heap.unknownCalls + heap.inputs.reads + paths.assumedAway;
  const [before, effectsBefore, checkpoint] = [summaries.cost(cx), effects(), paths.checkpoint()];
  start.unstable = caller.state.unstable;
  return paths.aside(() => {
    const frame = { ...call.scope.frame, result: new Cell(cx.terms.nextId()) };
    const term = runBody(cx, call.closure.fn, enter(cx, heap.outermost, frame, args));
    const [{ state }, { usesFloats }, steps] = [cx, findings, summaries.cost(cx) - before];
    const isPure = effects() === effectsBefore && !heap.isModuleStateChanged;
    const isStable = state.together || state.unstable === start.unstable;
    if (!isPure || !isStable || !findings.isClean || !isTerm(term)) return undefined;
    if (isShared && steps - cx.budget.ledger.stepsOnConstants <= tuning.SHARED_CALL_STEPS) return undefined;

    const judgement = concrete(state.judge(term));
    const effort = tuning.SHARED_EFFORT * (cx.budget.isSurvey ? tuning.SURVEY_RESULT_EFFORT : 1);
    const result = isShared ? refineValue(cx, { term, state, judgement }, effort).judgement : judgement;
    const mayThrow = paths.since(checkpoint).abandoned.length > 0;
    return { context, result, reached: state.reached, mayThrow, usesFloats, steps, depth: mode.calls.length };
  }, start);
}

export function resultOf(cx: Interpreter, summary: Summary, given: Judgement[], span: Span): Term {
  const { result, reached, mayThrow, usesFloats, depth } = summary;
  cx.findings.usesFloats ||= usesFloats && cx.mode.recording;
  cx.state.relyOn(reached);
  if (mayThrow) failIf(cx, unknown());
  const own = result.causes.map((cause) => ({ ...cause, calls: [...cx.mode.calls, ...cause.calls.slice(depth)] }));
  const causes = [...given.map((each) => each.causes), own].reduce(joinCauses);
  return cx.terms.leaf(reduce({ ...result, causes }, cx.state.together), span);
}

function concrete(a: Judgement): Judgement {
  const [rp, ap] = [a.rp, a.ap].map(({ value, rule, assumptions }) => bound(value, rule, assumptions));
  return { ...a, rp, ap, form: undefined, size: undefined };
}
