// Forking the state at a test, and bringing paths together again.
import { ASSUME } from "../../rules/assumptions";
import type { Span } from "../../text/span";
import { type Condition, not, sharedPartings, unknown } from "../domain/condition";
import { DEAD, type Exit, type Machine } from "../context/context";
import { assume, decide } from "../numbers/narrow";
import { Cell } from "../domain/scope";
import type { State } from "../domain/state";
import { type Choice, UNDEFINED, type Value } from "../domain/values";
import { merge } from "./merge";

/** A construct whose paths meet again at its end. */
export class Region {
  private readonly entry: State;
  private readonly pending: number;
  private readonly abandoned: number;
  private readonly assumedAway: number;

  constructor(private readonly m: Machine) {
    this.entry = m.state;
    this.pending = m.exits.length;
    this.abandoned = m.abandoned.length;
    this.assumedAway = m.assumedAway;
  }

  /** Removes the exits that were made inside it and that `wanted` picks. */
  take(wanted: (exit: Exit) => boolean): Exit[] {
    const { exits } = this.m;
    if (exits.length === this.pending) return [];
    const inside = exits.splice(this.pending);
    for (const exit of inside) if (!wanted(exit)) exits.push(exit);
    return inside.filter(wanted);
  }

  /** Goes on from the paths that jumped to `target` and those in `ends`. Throws `DEAD` if there are none. */
  close(target: Exit["target"] | undefined, ...ends: (State | undefined)[]): void {
    const { m } = this;
    const jumped = target === undefined ? [] : this.take((exit) => exit.target === target).map((exit) => exit.state);
    const paths = [...jumped, ...ends].filter((path) => path !== undefined);
    const state = mergeAll(m, paths);
    if (!state) throw DEAD;
    // A lone path keeps all that it has learnt, and so what that rests on.
    if (paths.length === 1) state.rests |= state.guardRests & ~this.entry.guardRests;
    if (m.assumedAway > this.assumedAway) state.rests |= ASSUME;
    const isComplete = m.exits.length === this.pending && m.abandoned.length === this.abandoned;
    m.state = isComplete && state !== this.entry ? state.rejoined(this.entry) : state;
    if (!isComplete && state.partings !== this.entry.partings) this.forgetRejoinedPartings();
  }

  /** A run is here alone only if the other turned, at one of these tests, onto a path that has not come back. */
  private forgetRejoinedPartings(): void {
    const { m, entry } = this;
    const strays = [
      entry.partings,
      ...m.exits.slice(this.pending).map(({ state }) => state.partings),
      ...m.abandoned.slice(this.abandoned),
    ];
    const open = m.state.partings.filter((parting) =>
      strays.some((stray) => sharedPartings([parting], stray).length > 0),
    );
    if (open.length === m.state.partings.length) return;
    m.state = m.state.fork();
    m.state.partings = open;
  }
}

/** The last first: later paths forked later, so they have the most in common. */
export function mergeAll(m: Machine, states: readonly (State | undefined)[]): State | undefined {
  return states.reduceRight((later, state) => (later && state ? merge(m, state, later) : (later ?? state)), undefined);
}

export function branch(m: Machine, condition: Condition, whenTrue: () => Value, whenFalse: () => Value): Value {
  const entry = m.state;
  const decided = decide(m, entry, condition);
  if (decided) {
    entry.rests |= decided.rests;
    return decided.value ? whenTrue() : whenFalse();
  }
  const region = new Region(m);
  const result = new Cell(m.terms.nextId());
  const [onTrue, onFalse] = [true, false].map((truth) =>
    m.attempt(entry.fork(truth ? condition : not(condition)), () => assume(m, condition, truth)),
  );
  const arm = (start: State | undefined, work: () => Value): State | undefined => {
    if (!start) return undefined;
    if (!onTrue || !onFalse) start.rests |= start.guardRests;
    return m.attempt(start, () => {
      const value = work();
      m.state.write(result, value);
    });
  };
  region.close(undefined, arm(onTrue, whenTrue), arm(onFalse, whenFalse));
  result.dead = true;
  return m.state.read(result)!;
}

/** Does `work` on each alternative of `value`, in the runs that have it. */
export function split(m: Machine, value: Value, work: (alternative: Exclude<Value, Choice>) => Value): Value {
  if (value.kind !== "choice") return work(value);
  return branch(
    m,
    value.condition,
    () => split(m, value.whenTrue, work),
    () => split(m, value.whenFalse, work),
  );
}

/** For a step that can throw in a way that is not modelled. Only a `try` makes that matter. */
export function mayThrow(m: Machine, span: Span): void {
  if (m.handlers > 0 && !m.inAnnotation) failIf(m, unknown(m.unsupported(span, "whether this throws").causes));
}

/** The program throws in the runs where `condition` holds. */
export function failIf(m: Machine, condition: Condition): void {
  branch(
    m,
    condition,
    () => m.fail(),
    () => UNDEFINED,
  );
}
