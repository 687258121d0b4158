// Forking the state at a test, and bringing paths together again.
import { ASSUME } from "../../rules/assumptions";
import { mayNotBeFinite } from "../../rules/judgement";
import { withoutPastCounts } from "../../rules/lattice";
import { recentFacts } from "../../rules/prover";
import type { Span } from "../../text/span";
import { fail, unsupported } from "../context/context";
import { type Checkpoint, DEAD, type Dead, type Exit } from "../context/paths";
import { type Condition, not, sharedUnstable, unknown } from "../domain/condition";
import { Cell } from "../domain/scope";
import { commonAncestor, type State } from "../domain/state";
import type { Selection, Term } from "../domain/term";
import { isSameArmInBothRuns } from "../domain/terms";
import { MAX_FACTS_KEPT } from "../domain/tuning";
import { type Choice, UNDEFINED, type Value } from "../domain/values";
import type { HeapContext } from "../heap/heap";
import { assume, decide } from "../numbers/narrow";
import { merge } from "./merge";

/** A construct whose paths meet again at its end. */
export class Region {
  private readonly entry: State;
  private readonly start: Checkpoint;

  constructor(private readonly cx: HeapContext) {
    this.entry = cx.state;
    this.start = cx.paths.checkpoint();
  }

  /** Removes the exits that were made inside it and that `wanted` picks. */
  take(wanted: (exit: Exit) => boolean): Exit[] {
    const { exits } = this.cx.paths;
    if (exits.length === this.start.exits) return [];
    const inside = exits.splice(this.start.exits);
    for (const exit of inside) if (!wanted(exit)) exits.push(exit);
    return inside.filter(wanted);
  }

  statesAt(target: Exit["target"]): State[] {
    return this.take((exit) => exit.target === target).map((exit) => exit.state);
  }

  /** Goes on from the paths that jumped to `target` and those in `ends`. Throws `DEAD` if there are none. */
  close(target: Exit["target"] | undefined, ...ends: (State | undefined)[]): void {
    if (this.end(target, ends) === DEAD) throw DEAD;
  }

  /** The same, but it returns `DEAD`. */
  end(target: Exit["target"] | undefined, ends: readonly (State | undefined)[]): Dead | undefined {
    const { cx } = this;
    const jumped = target === undefined ? [] : this.statesAt(target);
    const paths = [...jumped, ...ends].filter((path) => path !== undefined);
    const state = mergeAll(cx, paths);
    if (!state) return DEAD;
    // A lone path keeps all that it has learnt, and so the assumptions of its guards.
    if (paths.length === 1) state.relyOn(state.guardAssumptions & ~this.entry.guardAssumptions);
    if (cx.paths.assumedAway > this.start.assumedAway) state.relyOn(ASSUME);
    const isComplete = cx.paths.exits.length === this.start.exits && cx.paths.abandoned.length === this.start.abandoned;
    cx.paths.state = isComplete && state !== this.entry ? state.rejoined(this.entry) : state;
    if (!isComplete && state.unstable !== this.entry.unstable) this.forgetRejoinedTests();
    return undefined;
  }

  /** A run is here alone only if the other turned, at one of these tests, onto a path that has not come back. */
  private forgetRejoinedTests(): void {
    const { cx, entry } = this;
    const { exits, abandoned } = cx.paths.since(this.start);
    const strays = [entry.unstable, ...exits.map(({ state }) => state.unstable), ...abandoned];
    const open = cx.state.unstable.filter((test) => strays.some((stray) => sharedUnstable([test], stray).length > 0));
    if (open.length === cx.state.unstable.length) return;
    cx.paths.state = cx.state.fork();
    cx.state.unstable = open;
  }
}

/** The last first: later paths forked later, so they have the most in common. */
export function mergeAll(cx: HeapContext, states: readonly (State | undefined)[]): State | undefined {
  return states.reduceRight((later, state) => (later && state ? merge(cx, state, later) : (later ?? state)), undefined);
}

/** Runs `arm` for each outcome that `condition` can have, and merges the values and states that it leaves. */
export function branch(cx: HeapContext, condition: Condition, arm: (holds: boolean) => Value | Dead): Value {
  const value = branchOrEnd(cx, condition, arm);
  if (value === DEAD) throw DEAD;
  return value;
}

/** The same, but it returns `DEAD` where no arm goes on. */
export function branchOrEnd(
  cx: HeapContext,
  condition: Condition,
  arm: (holds: boolean) => Value | Dead,
): Value | Dead {
  const entry = cx.state;
  const decided = decide(cx, entry, condition);
  if (decided) {
    entry.relyOn(decided);
    return arm(decided.value);
  }
  const region = new Region(cx);
  const result = new Cell(cx.terms.nextId());
  const [onTrue, onFalse] = [true, false].map((truth) =>
    cx.paths.attempt(entry.fork(truth ? condition : not(condition)), () => assume(cx, condition, truth)),
  );
  const follow = (start: State | undefined, holds: boolean): State | undefined => {
    if (!start) return undefined;
    if (!onTrue || !onFalse) start.relyOn(start.guardAssumptions);
    return cx.paths.attempt(start, () => {
      // The arm changes the current state, so that is read after it.
      const value = arm(holds);
      return value === DEAD ? DEAD : cx.state.write(result, value);
    });
  };
  if (region.end(undefined, [follow(onTrue, true), follow(onFalse, false)])) return DEAD;
  result.dead = true;
  return cx.state.read(result)!;
}

/** Does `work` on each alternative of `value`, in the runs that have it. */
export function split(cx: HeapContext, value: Value, work: (alternative: Exclude<Value, Choice>) => Value): Value {
  if (value.kind !== "choice") return work(value);
  return branch(cx, value.condition, (holds) => split(cx, holds ? value.whenTrue : value.whenFalse, work));
}

/** Does `work` apart in the runs where one of the numbers is infinite, so that the others keep their bounds. */
export function apartFromInfinity(
  cx: HeapContext,
  terms: readonly Term[],
  work: (terms: readonly Term[]) => Value,
): Value {
  const at = terms.findIndex((term) => isInfiniteOnOnePath(cx, term));
  if (at < 0) return work(terms);
  return onEachArm(cx, terms[at] as Selection, (arm) => apartFromInfinity(cx, terms.with(at, arm), work));
}

/** Does `work` on each number that a selection may be, with all that was known where it was selected. */
export function onEachArm(
  cx: HeapContext,
  { condition, operands, arms }: Selection,
  work: (arm: Term) => Value,
): Value {
  return branch(cx, condition, (holds) => {
    const [operand, { judgement, state }] = [operands[holds ? 0 : 1], arms[holds ? 0 : 1]];
    cx.state.relyOn(state.reached);
    // How far a loop got on that path tells which elements its result has seen.
    const facts = recentFacts(state.facts, commonAncestor(state, cx.state).facts);
    const known = new Set(facts.length > 0 ? recentFacts(cx.state.facts) : []);
    for (const fact of facts.slice(0, MAX_FACTS_KEPT).reverse()) if (!known.has(fact)) cx.state.addFact(fact);
    return work(operand.kind === "selection" ? operand : cx.terms.pinned(operand, withoutPastCounts(judgement)));
  });
}

/** The largest of an array, once the array is known not to be empty, is no longer `-Infinity`. */
export function pastInfinity(cx: HeapContext, term: Term): Term {
  const isPast = isInfiniteOnOnePath(cx, term) && cx.state.together && decide(cx, cx.state, term.condition);
  return isPast ? (onEachArm(cx, term, (arm) => pastInfinity(cx, arm)) as Term) : term;
}

function isInfiniteOnOnePath(cx: HeapContext, term: Term): term is Selection {
  if (!isSameArmInBothRuns(term)) return false;
  const own = cx.state.judge(term);
  return !own.nan && mayNotBeFinite(own) && term.arms.some(({ judgement }) => !mayNotBeFinite(judgement));
}

/** For a step that can throw in a way that is not modelled. Only a `try` makes that matter. */
export function mayThrow(cx: HeapContext, span: Span): void {
  if (cx.mode.inTry && !cx.mode.inAnnotation) failIf(cx, unknown(unsupported(cx, span, "whether this throws").causes));
}

/** The program throws in the runs where `condition` holds. */
export function failIf(cx: HeapContext, condition: Condition): void {
  branch(cx, condition, (holds) => (holds ? fail(cx) : UNDEFINED));
}
