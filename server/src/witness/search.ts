import type { Goal, Hint } from "./base/request";
import { type Budget, COSTS, SEARCH, WORDING } from "./base/tuning";
import { claimExaminer } from "./goals/claim";
import { endlessExaminer } from "./goals/endless";
import { faultExaminer } from "./goals/fault";
import { ordinaryExaminer } from "./goals/ordinary";
import { unstableExaminer } from "./goals/unstable";
import { EdgeSolver } from "./guide/edge-solver";
import { lengthenRuns } from "./guide/long-runs";
import { Proposals } from "./guide/proposals";
import { Random } from "./guide/random";
import { costOf, isPlain, lengthOf, shrunk } from "./guide/shrink";
import type { Candidate } from "./inputs/candidate";
import type { InputSpace } from "./inputs/space";
import type { DoubleDouble } from "./numbers/double-double";
import { CallWriter } from "./present/call-text";
import type { Confirmed } from "./present/sentence";
import type { Evidence, Examination, Examiner } from "./runs/examiner";
import { asTyped, Runner } from "./runs/runner";

function examinerOf(space: InputSpace, goal: Goal): Examiner {
  if (goal.kind === "claim") return claimExaminer(space, goal);
  if (goal.kind === "endless") return endlessExaminer(goal.span);
  if (goal.kind === "ordinary") return ordinaryExaminer(space);
  return goal.kind === "unstable" ? unstableExaminer(space, goal.span) : faultExaminer(space, goal.kind, goal.span);
}

/**
 * One search for inputs that show one goal. Candidates come from random draws, from varying the best so far, and from
 * solving for edges. Each is screened in double-double; one that passes is shrunk, and then confirmed in decimal.js.
 */
export class Search {
  private readonly random = new Random();
  readonly runner: Runner;
  private readonly examine: Examiner;
  private readonly proposals: Proposals;
  private readonly solver: EdgeSolver;
  /** The highest scores so far, best first. */
  private readonly elite: { candidate: Candidate; score: number }[] = [];
  /** The latest candidates that could be run, for variety. */
  private readonly recent: Candidate[] = [];
  /** The first candidates that screening could not judge. The first are the plainest. */
  private readonly unjudged: Candidate[] = [];
  private found: (Confirmed & { cost: number }) | undefined;
  /** The search ends when the runner has spent this. */
  private limit: number;
  private failures = 0;

  constructor(
    private readonly space: InputSpace,
    goal: Goal,
    hints: readonly Hint[],
    private readonly budget: Budget,
  ) {
    this.limit = budget.search;
    this.runner = new Runner(space, budget.search + budget.long / 4);
    this.examine = examinerOf(space, goal);
    this.proposals = new Proposals(space, this.random, hints);
    this.solver = new EdgeSolver(this.runner, this.proposals, this.random, "span" in goal ? goal.span : undefined);
  }

  run(seeds: readonly Candidate[]): Confirmed | undefined {
    for (const seed of seeds) if (this.goesOn()) this.consider(seed);
    for (let count = 0; count < SEARCH.plainCandidates && this.goesOn(); count++) this.explore(this.proposals.plain());
    const strategies = [
      () => this.explore(this.found && this.random.chance(0.7) ? this.proposals.plain() : this.proposals.fresh()),
      () => this.climb(),
      () => this.approachAnEdge(),
    ].map((step) => ({ step, spent: 0 }));
    while (this.goesOn()) {
      // Each gets an equal share of the work, whatever one of its steps costs.
      const next = strategies.reduce((a, b) => (b.spent < a.spent ? b : a));
      const before = this.runner.spent;
      next.step();
      this.runner.spent += COSTS.move;
      next.spent += this.runner.spent - before;
    }
    for (const candidate of this.unjudged)
      if (!this.found && this.runner.spentOnExact < this.budget.exact) this.accept(candidate);
    if (!this.found && this.budget.long > 0 && this.elite.length > 0) this.tryLongRuns();
    return this.found;
  }

  private goesOn(): boolean {
    const { spent, spentOnExact } = this.runner;
    return spent < this.limit && spentOnExact < this.budget.exact && this.failures < SEARCH.maxFailures;
  }

  private explore(candidate: Candidate | undefined): void {
    if (!candidate) this.failures++;
    if (!candidate || this.consider(candidate) || this.runner.lastEnding !== "excluded") return;
    if (this.recent.length < SEARCH.poolSize || this.random.chance(0.2)) this.consider(this.solver.repaired(candidate));
  }

  private climb(): void {
    const parent = this.parent(0.85);
    if (parent) this.consider(this.proposals.varied(parent));
  }

  private approachAnEdge(): void {
    const parent = this.parent(0.4);
    for (const candidate of parent ? this.solver.aroundAnEdge(parent) : []) if (this.goesOn()) this.consider(candidate);
  }

  private tryLongRuns(): void {
    const { runner, budget } = this;
    this.limit = runner.spent + budget.long;
    runner.allowLongRuns();
    lengthenRuns(this.elite[0].candidate, runner, this.proposals, (candidate) =>
      this.found || !this.goesOn() ? undefined : (this.consider(candidate)?.score ?? -Infinity),
    );
  }

  private parent(eliteShare: number): Candidate | undefined {
    const { random, elite, recent, found } = this;
    if (found && random.chance(0.5)) return found.candidate;
    if (!random.chance(eliteShare)) return random.pick(recent);
    return elite[Math.floor(random.fraction() ** 3 * elite.length)]?.candidate;
  }

  private consider(candidate: Candidate | undefined): Examination<DoubleDouble> | undefined {
    if (!candidate || !this.space.allows(candidate)) return undefined;
    const { runner, found, budget } = this;
    runner.spent += 4 * candidate.size;
    if (found && lengthOf(candidate) > lengthOf(found.candidate) + WORDING.longerIfWorse) return undefined;
    const before = runner.spent;
    const examination = runner.screen(candidate, this.examine);
    const couldNotRun = runner.lastEnding === "abandoned" && !(examination && examination.score > -Infinity);
    this.failures = couldNotRun && this.elite.length === 0 ? this.failures + 1 : 0;
    // With nothing to choose, a second try would go the same way.
    if (candidate.size === 0 && runner.lastEnding !== "exhausted") this.failures = SEARCH.maxFailures;
    if (!examination) return undefined;
    const room = Math.min(SEARCH.fewestCandidates * (runner.spent - before), budget.long);
    if (!found && this.recent.length === 0) this.limit = Math.max(this.limit, room);
    if (!examination.evidence) this.remember(candidate, examination.score);
    else if (!found || costOf(candidate, examination.evidence) < found.cost) {
      this.confirm(candidate, examination.evidence, Math.max(budget.shrink, room / 2));
    }
    return examination;
  }

  private remember(candidate: Candidate, score: number): void {
    const { elite, recent, unjudged } = this;
    if (this.runner.wasTooFine && this.budget.long > 0 && unjudged.length < SEARCH.maxUnjudged)
      unjudged.push(candidate);
    if (recent.push(candidate) > SEARCH.poolSize) recent.shift();
    if (!(score > -Infinity) || elite.some((entry) => entry.score === score)) return;
    elite.push({ candidate, score });
    elite.sort((a, b) => b.score - a.score);
    elite.length = Math.min(elite.length, SEARCH.poolSize);
  }

  private confirm(screened: Candidate, seen: Evidence<DoubleDouble>, steps: number): void {
    const { runner, examine } = this;
    if (!this.canBeWritten(screened)) return;
    const until = runner.spent + steps;
    const short = shrunk(screened, costOf(screened, seen), this.proposals, (candidate) => {
      if (runner.spent > until) return undefined;
      const evidence = runner.screen(candidate, examine)?.evidence;
      return evidence && this.canBeWritten(candidate) ? costOf(candidate, evidence) : Infinity;
    });
    if (!this.accept(short) && short !== screened) this.accept(screened);
  }

  /** Only the exact run can make a witness of a candidate. */
  private accept(candidate: Candidate): boolean {
    const { runner, examine } = this;
    const evidence = this.canBeWritten(candidate) ? runner.confirm(candidate, examine)?.evidence : undefined;
    if (!evidence) return false;
    if (!this.found) this.limit = runner.spent + this.budget.shrink;
    if (isPlain(candidate) && evidence.error === Infinity) this.limit = 0;
    // How the inputs are stored is worth a mention if reading them as decimals changes the error by 1% or more.
    const asDecimals = runner.screen(candidate, examine, asTyped);
    const typed = asDecimals?.evidence?.error ?? NaN;
    const dependsOnStorage =
      !runner.wasTooFine && typed !== evidence.error && !(Math.abs(typed / evidence.error - 1) < 0.01);
    const needsStorage = dependsOnStorage && asDecimals !== undefined && !asDecimals.evidence;
    this.found = { candidate, evidence, dependsOnStorage, needsStorage, cost: costOf(candidate, evidence) };
    return true;
  }

  private canBeWritten(candidate: Candidate): boolean {
    if (!this.space.allows(candidate)) return false;
    const writer = new CallWriter(this.space, candidate);
    writer.call();
    this.runner.spent += 10 * candidate.size;
    return writer.isFaithful;
  }
}
