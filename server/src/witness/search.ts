import { claimExaminer } from "./goals/claim";
import type { Evidence, Examination, Examiner } from "./goals/examiner";
import { faultExaminer } from "./goals/fault";
import { unstableExaminer } from "./goals/unstable";
import { Aim } from "./guide/aim";
import { Proposals } from "./guide/proposals";
import { Random } from "./guide/random";
import { costOf, isPlain, lengthOf, LONGER_IF_WORSE, shortened } from "./guide/shorten";
import { stretch } from "./guide/stretch";
import type { Candidate } from "./inputs/slot";
import type { InputSpace } from "./inputs/space";
import type { Pair } from "./numbers/pair";
import type { Real } from "./numbers/reals";
import { CallWriter } from "./present/call-text";
import type { Goal, Hint } from "./request";
import { Trials } from "./trials";

/** In steps of the interpreter. */
export interface Budget {
  /** For finding a witness. */
  search: number;
  /** For finding a shorter one. */
  polish: number;
  /** For runs with long loops, if the search fails. */
  long: number;
  /** For decimal.js. */
  exact: number;
}

export interface Confirmed {
  candidate: Candidate;
  evidence: Evidence<Real>;
  /** Whether it would show something else if its numbers were the decimals that they print as. */
  restsOnStorage: boolean;
}

const PLAIN_CANDIDATES = 24;
const POOL_SIZE = 12;
const MAX_UNJUDGED = 6;
/** If the interpreter cannot run this many candidates in a row, it can run none. */
const MAX_FAILURES = 200;
/** Even where every run is long, the budget for long runs pays for so many. */
const FEWEST_TRIALS = 16;

function examinerOf(space: InputSpace, goal: Goal): Examiner {
  if (goal.kind === "claim") return claimExaminer(space, goal);
  return goal.kind === "unstable" ? unstableExaminer(space, goal.span) : faultExaminer(space, goal.kind, goal.span);
}

/** One search for inputs that show one goal. */
export class Search {
  private readonly random = new Random();
  private readonly trials: Trials;
  private readonly examine: Examiner;
  private readonly proposals: Proposals;
  private readonly aim: Aim;
  /** The highest scores so far, best first. */
  private readonly elite: { candidate: Candidate; score: number }[] = [];
  /** The latest candidates that could be run, for variety. */
  private readonly recent: Candidate[] = [];
  /** The first candidates that screening could not judge. The first are the plainest. */
  private readonly unjudged: Candidate[] = [];
  private found: (Confirmed & { cost: number }) | undefined;
  private limit: number;
  private failures = 0;

  constructor(
    private readonly space: InputSpace,
    goal: Goal,
    hints: readonly Hint[],
    private readonly budget: Budget,
  ) {
    this.limit = budget.search;
    this.trials = new Trials(space, budget.search + budget.long / 4);
    this.examine = examinerOf(space, goal);
    this.proposals = new Proposals(space, this.random, hints);
    this.aim = new Aim(this.trials, this.proposals, this.random, goal.kind === "claim" ? undefined : goal.span);
  }

  get spent(): number {
    return this.trials.spent;
  }

  run(seeds: readonly Candidate[]): Confirmed | undefined {
    for (const seed of seeds) if (this.goesOn()) this.consider(seed);
    for (let count = 0; count < PLAIN_CANDIDATES && this.goesOn(); count++) this.explore(this.proposals.plain());
    const strategies = [
      () => this.explore(this.found && this.random.chance(0.7) ? this.proposals.plain() : this.proposals.fresh()),
      () => this.climb(),
      () => this.approachAnEdge(),
    ].map((step) => ({ step, spent: 0 }));
    while (this.goesOn()) {
      // Each gets an equal share of the work, whatever one of its steps costs.
      const next = strategies.reduce((a, b) => (b.spent < a.spent ? b : a));
      const before = this.trials.spent;
      next.step();
      this.trials.spent += 20;
      next.spent += this.trials.spent - before;
    }
    for (const candidate of this.unjudged)
      if (!this.found && this.trials.spentOnExact < this.budget.exact) this.accept(candidate);
    if (!this.found && this.budget.long > 0 && this.elite.length > 0) this.tryLongRuns();
    return this.found;
  }

  private goesOn(): boolean {
    const { spent, spentOnExact } = this.trials;
    return spent < this.limit && spentOnExact < this.budget.exact && this.failures < MAX_FAILURES;
  }

  private explore(candidate: Candidate | undefined): void {
    if (!candidate) this.failures++;
    if (!candidate || this.consider(candidate) || this.trials.lastEnding !== "excluded") return;
    if (this.recent.length < POOL_SIZE || this.random.chance(0.2)) this.consider(this.aim.repaired(candidate));
  }

  private climb(): void {
    const parent = this.parent(0.85);
    if (parent) this.consider(this.proposals.varied(parent));
  }

  private approachAnEdge(): void {
    const parent = this.parent(0.4);
    for (const candidate of parent ? this.aim.aroundAnEdge(parent) : []) if (this.goesOn()) this.consider(candidate);
  }

  private tryLongRuns(): void {
    const { trials, budget } = this;
    this.limit = trials.spent + budget.long;
    trials.bePatient();
    stretch(this.elite[0].candidate, trials, this.proposals, (candidate) =>
      this.found || !this.goesOn() ? undefined : (this.consider(candidate)?.score ?? -Infinity),
    );
  }

  private parent(eliteShare: number): Candidate | undefined {
    const { random, elite, recent, found } = this;
    if (found && random.chance(0.5)) return found.candidate;
    if (!random.chance(eliteShare)) return random.pick(recent);
    return elite[Math.floor(random.fraction() ** 3 * elite.length)]?.candidate;
  }

  private consider(candidate: Candidate | undefined): Examination<Pair> | undefined {
    if (!candidate) return undefined;
    const { trials, found, budget } = this;
    trials.spent += 4 * candidate.size;
    if (found && lengthOf(candidate) > lengthOf(found.candidate) + LONGER_IF_WORSE) return undefined;
    const before = trials.spent;
    const examination = trials.screen(candidate, this.examine);
    const isLost = trials.lastEnding === "abandoned" && !(examination && examination.score > -Infinity);
    this.failures = isLost && this.elite.length === 0 ? this.failures + 1 : 0;
    // With nothing to choose, a second try would go the same way.
    if (candidate.size === 0 && trials.lastEnding !== "exhausted") this.failures = MAX_FAILURES;
    if (!examination) return undefined;
    const room = Math.min(FEWEST_TRIALS * (trials.spent - before), budget.long);
    if (!found && this.recent.length === 0) this.limit = Math.max(this.limit, room);
    if (!examination.evidence) this.remember(candidate, examination.score);
    else if (!found || costOf(candidate, examination.evidence) < found.cost) {
      this.confirm(candidate, examination.evidence, Math.max(budget.polish, room / 2));
    }
    return examination;
  }

  private remember(candidate: Candidate, score: number): void {
    const { elite, recent, unjudged } = this;
    if (this.trials.wasBlind && this.budget.long > 0 && unjudged.length < MAX_UNJUDGED) unjudged.push(candidate);
    if (recent.push(candidate) > POOL_SIZE) recent.shift();
    if (!(score > -Infinity) || elite.some((entry) => entry.score === score)) return;
    elite.push({ candidate, score });
    elite.sort((a, b) => b.score - a.score);
    elite.length = Math.min(elite.length, POOL_SIZE);
  }

  private confirm(screened: Candidate, seen: Evidence<Pair>, polish: number): void {
    const { trials, examine } = this;
    if (!this.canBeWritten(screened)) return;
    const until = trials.spent + polish;
    const short = shortened(screened, costOf(screened, seen), this.proposals, (candidate) => {
      if (trials.spent > until) return undefined;
      const evidence = trials.screen(candidate, examine)?.evidence;
      return evidence && this.canBeWritten(candidate) ? costOf(candidate, evidence) : Infinity;
    });
    if (!this.accept(short) && short !== screened) this.accept(screened);
  }

  /** Only the exact run can make a witness of a candidate. */
  private accept(candidate: Candidate): boolean {
    const { trials, examine } = this;
    const evidence = this.canBeWritten(candidate) ? trials.confirm(candidate, examine)?.evidence : undefined;
    if (!evidence) return false;
    if (!this.found) this.limit = trials.spent + this.budget.polish;
    if (isPlain(candidate) && evidence.error === Infinity) this.limit = 0;
    const typed = trials.screenAsTyped(candidate, examine)?.evidence?.error ?? NaN;
    const restsOnStorage =
      !trials.wasBlind && typed !== evidence.error && !(Math.abs(typed / evidence.error - 1) < 0.01);
    this.found = { candidate, evidence, restsOnStorage, cost: costOf(candidate, evidence) };
    return true;
  }

  private canBeWritten(candidate: Candidate): boolean {
    const writer = new CallWriter(this.space, candidate);
    writer.call();
    this.trials.spent += 10 * candidate.size;
    return writer.isFaithful;
  }
}
