import { RUN } from "./tuning";

/** Why a run ended without a result. */
export type StopReason =
  /** The program threw. The IR gives no handler the value, so all exceptions are alike. */
  | "threw"
  /** It met something that the interpreter does not model. */
  | "abandoned"
  /** It ran out of work, depth or memory. */
  | "exhausted"
  /** Its inputs break a `@pre` or an `@assume`. */
  | "excluded";

/** Unwinds a run. Thousands are thrown in a search, so there is one of each, made once. */
export class Stop extends Error {
  constructor(readonly reason: StopReason) {
    super(reason);
  }
}

export const THROWN = new Stop("threw");
export const ABANDONED = new Stop("abandoned");
const EXHAUSTED = new Stop("exhausted");
export const EXCLUDED = new Stop("excluded");

export function unlessStopped<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Stop) return undefined;
    throw error;
  }
}

/** Counts the steps and the depth of one run, so that its outcome depends on neither the clock nor the engine. */
export class Meter {
  spent = 0;
  private depth = 0;

  constructor(private readonly limit: number) {}

  charge(work: number): void {
    if (this.spent + work > this.limit) throw EXHAUSTED;
    this.spent += work;
  }

  /** Charges one step and goes one level deeper. Gives the depth before, for `unwind`. */
  enter(): number {
    this.charge(1);
    if (this.depth >= RUN.maxDepth) throw EXHAUSTED;
    return this.depth++;
  }

  unwind(depth: number): void {
    this.depth = depth;
  }
}
