import { claimExaminer } from "./goals/claim";
import type { Evidence, Examiner } from "./goals/examiner";
import { faultExaminer } from "./goals/fault";
import { unstableExaminer } from "./goals/unstable";
import { Aim } from "./guide/aim";
import { Proposals } from "./guide/proposals";
import { Random } from "./guide/random";
import { lengthOf, shortened } from "./guide/shorten";
import type { Candidate } from "./inputs/slot";
import { InputSpace } from "./inputs/space";
import type { Real } from "./numbers/reals";
import { present } from "./present/witness-of";
import type { Goal, WitnessRequest } from "./request";
import { Trials } from "./trials";
import type { Found } from "./witness";

/** Budgets, in steps of the interpreter: for finding a witness, for finding a shorter one, and for decimal.js. */
const SEARCH_WORK = 1_200_000;
const POLISH_WORK = 150_000;
const EXACT_WORK = 1_500_000;
const PLAIN_CANDIDATES = 24;
const POOL_SIZE = 12;
/** If the interpreter cannot run this many candidates in a row, it can run none. */
const MAX_FAILURES = 200;

/** Looks for inputs that meet every precondition and show the goal. The outcome depends on the request alone. */
export function findWitness(request: WitnessRequest): Found | undefined {
  const space = new InputSpace(request);
  const found = new Search(space, request).run();
  return found && present(space, found.candidate, found.evidence);
}

function examinerOf(space: InputSpace, goal: Goal): Examiner {
  if (goal.kind === "claim") return claimExaminer(space, goal.claim);
  return goal.kind === "unstable" ? unstableExaminer(space, goal.span) : faultExaminer(space, goal.kind, goal.span);
}

interface Confirmed {
  candidate: Candidate;
  evidence: Evidence<Real>;
  length: number;
}

class Search {
  private readonly random = new Random();
  private readonly trials: Trials;
  private readonly examine: Examiner;
  private readonly proposals: Proposals;
  private readonly aim: Aim;
  /** The highest scores so far, best first. */
  private readonly elite: { candidate: Candidate; score: number }[] = [];
  /** The latest candidates that could be run, for variety. */
  private readonly recent: Candidate[] = [];
  private found: Confirmed | undefined;
  private limit = SEARCH_WORK;
  private failures = 0;

  constructor(space: InputSpace, { goal, hints = [] }: WitnessRequest) {
    this.trials = new Trials(space);
    this.examine = examinerOf(space, goal);
    this.proposals = new Proposals(space, this.random, hints);
    this.aim = new Aim(this.trials, this.proposals, this.random, goal.kind === "claim" ? undefined : goal.span);
  }

  run(): Confirmed | undefined {
    for (let count = 0; count < PLAIN_CANDIDATES && this.goesOn(); count++) this.explore(this.proposals.plain());
    const strategies = [
      () => this.explore(this.proposals.fresh()),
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
    return this.found;
  }

  private goesOn(): boolean {
    const { spent, spentOnExact } = this.trials;
    return spent < this.limit && spentOnExact < EXACT_WORK && this.failures < MAX_FAILURES;
  }

  private explore(candidate: Candidate | undefined): void {
    if (!candidate) this.failures++;
    if (!candidate || this.consider(candidate) !== "excluded") return;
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

  private parent(eliteShare: number): Candidate | undefined {
    const { random, elite, recent, found } = this;
    if (found && random.chance(0.5)) return found.candidate;
    if (!random.chance(eliteShare)) return random.pick(recent);
    return elite[Math.floor(random.fraction() ** 3 * elite.length)]?.candidate;
  }

  private consider(candidate: Candidate | undefined): "excluded" | undefined {
    if (!candidate) return undefined;
    this.trials.spent += 4 * candidate.size;
    if (this.found && lengthOf(candidate) >= this.found.length) return undefined;
    const examination = this.trials.screen(candidate, this.examine);
    const { lastEnding } = this.trials;
    const isLost = lastEnding === "abandoned" && !(examination && examination.score > -Infinity);
    this.failures = isLost && this.elite.length === 0 ? this.failures + 1 : 0;
    // With nothing to choose, a second try would go the same way.
    if (candidate.size === 0 && lastEnding !== "exhausted") this.failures = MAX_FAILURES;
    if (!examination) return lastEnding === "excluded" ? lastEnding : undefined;
    if (examination.evidence) this.confirm(candidate);
    else this.remember(candidate, examination.score);
    return undefined;
  }

  private remember(candidate: Candidate, score: number): void {
    const { elite, recent } = this;
    if (recent.push(candidate) > POOL_SIZE) recent.shift();
    if (!(score > -Infinity) || elite.some((entry) => entry.score === score)) return;
    elite.push({ candidate, score });
    elite.sort((a, b) => b.score - a.score);
    elite.length = Math.min(elite.length, POOL_SIZE);
  }

  private confirm(screened: Candidate): void {
    const { trials, examine } = this;
    const until = trials.spent + POLISH_WORK;
    const short = shortened(screened, this.proposals, (candidate) =>
      trials.spent > until ? undefined : trials.screen(candidate, examine)?.evidence !== undefined,
    );
    for (const candidate of new Set([short, screened])) {
      const evidence = trials.confirm(candidate, examine)?.evidence;
      if (!evidence) continue;
      if (!this.found) this.limit = trials.spent + POLISH_WORK;
      this.found = { candidate, evidence, length: lengthOf(candidate) };
      return;
    }
  }
}
