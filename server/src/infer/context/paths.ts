// The paths through a function. One is followed at a time; the others wait where they jumped, or have ended.
import type { UnstableTest } from "../domain/condition";
import type { Frame } from "../domain/scope";
import type { State } from "../domain/state";

/** Thrown where no run goes on: after a jump, or in a branch that none can take. */
export const DEAD = Symbol("no run goes on");
/** A throw is slow, so statements, which jump all the time, return it instead. */
export type Dead = typeof DEAD;

/** A path that has left its place and waits for the statement that it jumped to. */
export interface Exit {
  readonly target: number | Frame | "catch";
  state: State;
}

/** The paths that have not gone on in order. */
export interface Departures {
  readonly exits: Exit[];
  /** For each path that has ended for good, as by an uncaught `throw`, the tests at which one run may have taken it alone. */
  readonly abandoned: (readonly UnstableTest[])[];
}

/** How many of each there were at some moment. */
export type Checkpoint = Record<keyof Departures | "assumedAway", number>;

export class Paths implements Departures {
  readonly exits: Exit[] = [];
  readonly abandoned: Departures["abandoned"] = [];
  /** How many paths have ended because an `@assume` on them cannot hold. */
  assumedAway = 0;

  constructor(public state: State) {}

  checkpoint(): Checkpoint {
    return { exits: this.exits.length, abandoned: this.abandoned.length, assumedAway: this.assumedAway };
  }

  since({ exits, abandoned }: Checkpoint): Departures {
    return { exits: this.exits.slice(exits), abandoned: this.abandoned.slice(abandoned) };
  }

  /** Goes on from `state`, and forgets the paths that have departed since the checkpoint. */
  rollBack(state: State, { exits, abandoned }: Checkpoint): void {
    this.state = state;
    this.exits.length = exits;
    this.abandoned.length = abandoned;
  }

  /** Runs `work` in `state`. Gives the state that it ends in, or nothing if no run gets that far. */
  attempt(state: State, work: () => unknown): State | undefined {
    this.state = state;
    try {
      return work() === DEAD ? undefined : this.state;
    } catch (signal) {
      if (signal !== DEAD) throw signal;
      return undefined;
    }
  }

  /** Runs `work` on a copy of `state` and forgets where it led. Gives nothing if no run gets through it. */
  aside<Result>(work: () => Result, state = this.state): Result | undefined {
    const [current, checkpoint] = [this.state, this.checkpoint()];
    let result: Result | undefined;
    this.attempt(state.fork(), () => (result = work()));
    this.rollBack(current, checkpoint);
    return result;
  }

  jump(target: Exit["target"]): Dead {
    this.exits.push({ target, state: this.state });
    return DEAD;
  }

  leave(target: Exit["target"]): never {
    throw this.jump(target);
  }

  abandon(): never {
    this.abandoned.push(this.state.unstable);
    throw DEAD;
  }
}
