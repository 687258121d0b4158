/** Why a run ended without a result of the program's own. */
export type StopReason =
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

export const ABANDONED = new Stop("abandoned");
export const EXHAUSTED = new Stop("exhausted");
export const EXCLUDED = new Stop("excluded");

/** Counts the work of one run, in steps of the interpreter, so that its outcome never depends on the clock. */
export class Meter {
  spent = 0;

  constructor(private readonly limit: number) {}

  charge(work: number): void {
    if (this.spent + work > this.limit) throw EXHAUSTED;
    this.spent += work;
  }
}
