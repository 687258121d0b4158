// A call summary: what a function gives and writes for any arguments that a calling context covers.
import { type Assumptions, assumptionsOf, isGranted, MODULE_STATE, NO_ALIAS } from "../../rules/assumptions";
import { bound } from "../../rules/bound";
import { joinCauses, NO_CAUSES } from "../../rules/causes";
import { type Judgement, mayNotBeFinite } from "../../rules/judgement";
import { withoutPastCounts } from "../../rules/lattice";
import {
  hasExactCoefficients,
  type Polynomial,
  quantitiesOf,
  type Quantity,
  substituteAll,
} from "../../rules/polynomial";
import { reduce } from "../../rules/reduce";
import type { Span } from "../../text/span";
import { FindingSink } from "../context/findings";
import { detached } from "../context/mode";
import type { Call } from "../contracts/callers";
import { unknown } from "../domain/condition";
import { Cell } from "../domain/scope";
import { State } from "../domain/state";
import * as tuning from "../domain/tuning";
import { UNDEFINED, type Value } from "../domain/values";
import { failIf } from "../flow/branch";
import { repeatUses, type Use, usesOf } from "../heap/input-copy";
import { refineValue } from "../numbers/refinement";
import { openScope } from "../transfer/variables";
import { runBody } from "./calls";
import type { Interpreter } from "./interpreter";
import { restore, type Snapshot, type Taken, takeSnapshot } from "./snapshot";

export interface Summary {
  /** Covers each number of the arguments. */
  readonly context: readonly Judgement[];
  /** The result and the writes, and what is known of each number in them. */
  readonly outcome: Snapshot;
  readonly numbers: readonly Judgement[];
  /** For each object of the arguments that is an input. */
  readonly uses: readonly (Use[] | undefined)[];
  /** What it takes for both runs to return, or neither. */
  readonly reached: Assumptions;
  readonly mayThrow: boolean;
  readonly findings: Pick<FindingSink, "usesFloats" | "repeats">;
  /** What running it in place would cost. */
  readonly steps: number;
  /** How many of the calls in the numbers' causes led to the call that it was made for. */
  readonly depth: number;
}

/** Finite, and with nothing in terms of lengths or counts, which mean something only in the caller's state. */
export function isConcrete(a: Judgement): boolean {
  return !mayNotBeFinite(a) && !a.form && !a.size && !a.rp.growth && !a.ap.growth;
}

/** `this` and the callee's variables, once its defaults and patterns have run. */
export function argumentsOf(cx: Interpreter, { closure, scope }: Call): Taken | undefined {
  const cells = [...scope.cells.values()];
  const values = [closure.fn.usesThis ? scope.frame.receiver : UNDEFINED, ...cells.map((cell) => cx.state.read(cell)!)];
  // A closure that a default value made would go on seeing these cells, and not their copies.
  return scope.captured || cells.some(({ escaped }) => escaped) ? undefined : takeSnapshot(cx, values);
}

/**
 * Runs the callee on a copy of its arguments, in a state that knows nothing else. It gives nothing if the run did more than
 * return and write to those. One that is to be shared must be worth it, and is refined, as no caller can see into it.
 */
export function summarise(
  caller: Interpreter,
  call: Call,
  snapshot: Snapshot,
  context: Judgement[],
  { isShared = false, limit }: { isShared?: boolean; limit?: { at: number; below: number } } = {},
): Summary | undefined {
  const { paths, heap, mode, summaries } = caller;
  const [findings, start] = [new FindingSink(), new State(caller.options.mathUlps)];
  const cx = caller.with(detached(mode, mode.calls), { findings });
  const terms = context.map((each) => cx.terms.leaf({ ...each, causes: NO_CAUSES }));
  if (limit) terms[limit.at].below = limit.below;
  // What is read from an outside input depends on what else has been written, so that counts as an effect too.
  const effects = (): number =>
    heap.unknownCalls + heap.inputs.outsideReads + heap.inputs.takenForNoText.size + paths.assumedAway;
  const [before, effectsBefore, checkpoint] = [summaries.cost(cx), effects(), paths.checkpoint()];
  start.unstable = caller.state.unstable;
  return paths.aside(() => {
    const { values, objects } = restore(cx, { snapshot, terms, objects: [] }, call.span);
    const frame = { ...call.scope.frame, receiver: values[0], result: new Cell(cx.terms.nextId()) };
    const scope = openScope(cx, call.closure.scope, [...call.scope.cells.keys()], frame);
    [...scope.cells.values()].forEach((cell, at) => cx.state.write(cell, values[at + 1]));
    const [since, fillings] = [{ objects, state: cx.state }, objects.map(({ filling }) => filling)];
    paths.state = cx.state.fork();
    const outcome = takeSnapshot(cx, [runBody(cx, call.closure.fn, scope)], since);
    for (const store of heap.inputs.written.keys())
      if (objects.includes(store.object.input!.root.object)) heap.inputs.written.delete(store);
    const [{ state }, { usesFloats, repeats }, steps] = [cx, findings, summaries.cost(cx) - before];
    const isPure = effects() === effectsBefore && !heap.isModuleStateChanged;
    const isStable = state.together || state.unstable === start.unstable;
    const leftGaps = objects.some(({ filling }, at) => filling !== fillings[at]);
    if (!outcome || !isPure || !isStable || leftGaps || !findings.isClean) return undefined;
    if (isShared && steps - cx.budget.ledger.stepsOnConstants <= tuning.SHARED_CALL_STEPS) return undefined;

    const effort =
      (tuning.SHARED_EFFORT * (cx.budget.isSurvey ? tuning.SURVEY_RESULT_EFFORT : 1)) / outcome.terms.length;
    const numbers = outcome.terms.map((term) => {
      const judgement = withoutPastCounts(state.judge(term));
      return isShared ? refineValue(cx, { term, state, judgement }, effort).judgement : judgement;
    });
    // The caller would not learn that it trusts a variable which it may write.
    if (isShared && heap.trustedVariables.size > 0) return undefined;
    return {
      context,
      outcome: outcome.snapshot,
      numbers,
      uses: objects.map(({ input }) => input && usesOf(input)),
      reached: state.reached,
      mayThrow: paths.since(checkpoint).abandoned.length > 0,
      findings: { usesFloats, repeats },
      steps,
      depth: mode.calls.length,
    };
  }, start);
}

/** Does to the caller's memory what the callee would, and gives its result. */
export function resultOf(cx: Interpreter, summary: Summary, { terms: passed, objects }: Taken, span: Span): Value {
  const { findings, depth } = summary;
  cx.findings.usesFloats ||= findings.usesFloats && cx.mode.recording;
  cx.findings.repeats ||= findings.repeats;
  cx.state.relyOn(summary.reached);
  // An input that has been written since may be the module's object that it reads.
  const readsModule = !isGranted(assumptionsOf(summary.reached, ...summary.numbers), ~MODULE_STATE);
  cx.state.relyOn(readsModule && cx.heap.inputs.written.size > 0 && NO_ALIAS);
  if (summary.mayThrow) failIf(cx, unknown());
  const forms = new Map(summary.uses.flatMap((uses, at) => (uses ? repeatUses(cx, objects[at].input!, uses) : [])));
  const inherited = passed.map((term) => cx.state.judge(term).causes).reduce(joinCauses, NO_CAUSES);
  const terms = summary.numbers.map((number) => {
    const own = number.causes.map((cause) => ({ ...cause, calls: [...cx.mode.calls, ...cause.calls.slice(depth)] }));
    const judgement = { ...inCallersQuantities(number, forms), causes: joinCauses(inherited, own) };
    return cx.terms.leaf(reduce(judgement, cx.state.together), span);
  });
  return restore(cx, { snapshot: summary.outcome, terms, objects }, span).values[0];
}

/** A polynomial in any quantity but an input's means something only in the callee, and is dropped. */
function inCallersQuantities(a: Judgement, forms: ReadonlyMap<Quantity, Polynomial | undefined>): Judgement {
  const moved = (p: Polynomial | undefined): Polynomial | undefined =>
    p && quantitiesOf(p).every((each) => forms.get(each)) ? substituteAll(p, (each) => forms.get(each)!) : undefined;
  const [rp, ap] = [a.rp, a.ap].map((each) => bound(each.value, each.rule, each.assumptions, moved(each.growth)));
  const form = moved(a.form);
  return { ...a, rp, ap, form: form && hasExactCoefficients(form) ? form : undefined, size: moved(a.size) };
}
