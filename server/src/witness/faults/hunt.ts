// The search of one route for faults of every kind at once. It keeps the worst and plainest call for each step at fault.
import type { Span } from "../../text/span";
import { COSTS, SCAN, SEARCH } from "../base/tuning";
import { FAULT_KINDS } from "../base/witness";
import { toDigits } from "../guide/draws";
import { EdgeSolver } from "../guide/edge-solver";
import { type Pattern, Patterns } from "../guide/patterns";
import { Proposals } from "../guide/proposals";
import { Random } from "../guide/random";
import { lengthOf, shrunk } from "../guide/shrink";
import { axesEqualTo, axesOf, type Candidate, updated, valueOf } from "../inputs/candidate";
import type { InputSpace } from "../inputs/space";
import { Runner } from "../runs/runner";
import { Judge, type Observation, type Symptom } from "./judge";

export interface Suspect {
  readonly candidate: Candidate;
  readonly symptom: Symptom;
  readonly cost: number;
}

/** Lower for a worse fault. */
export function rankOf({ kind, minor }: Pick<Symptom, "kind" | "minor">): number {
  return FAULT_KINDS.indexOf(kind) + (minor ? FAULT_KINDS.length : 0);
}

export function keyOf({ file, start, end }: Span): string {
  return `${file} ${start} ${end}`;
}

/** Lower for a call that is shorter, has numbers nearer to 1, and is more plainly wrong. */
function costOf(candidate: Candidate, { score }: Symptom): number {
  const oddityOf = (value: number): number => extremityOf(value) + Number(!/^-?[01]e/.test(value.toExponential())) / 2;
  const oddity = axesOf(candidate, "number").reduce((sum, axis) => sum + oddityOf(valueOf(candidate, axis)), 0);
  return lengthOf(candidate) + oddity / 4 - Math.min(score, 4) / 2;
}

function extremityOf(value: number): number {
  return value === 0 ? 0 : Math.abs(Math.log10(Math.abs(value)));
}

/** So many powers of ten from 1, an input may be what makes a run too long. */
const SUSPICIOUS = 2.5;

export class Hunt {
  readonly runner: Runner;
  readonly judge: Judge;
  private readonly random = new Random();
  private readonly patterns: Patterns;
  private readonly proposals: Proposals;
  /** For each step at fault, the best so far, and then the others that were the best once. */
  private readonly suspects = new Map<string, Suspect[]>();
  /** For each step that magnifies an error, the inputs at which it comes nearest to a fault, or goes furthest. */
  private readonly leads = new Map<string, { candidate: Candidate; score: number }>();
  private readonly recent: Candidate[] = [];
  /** For a group of axes, the sizes beyond which runs have been too long. */
  private readonly limits = new Map<string, { above: number; below: number }>();
  private readonly retried = new Map<Span, number>();
  private runs = 0;

  constructor(
    private readonly space: InputSpace,
    /** Where the analysis sees a hazard. */
    private readonly hazards: readonly Span[],
  ) {
    this.runner = new Runner(space, SCAN.runSteps);
    this.judge = new Judge(space, this.runner);
    this.patterns = new Patterns(space, this.random);
    this.proposals = new Proposals(space, this.random, []);
  }

  /** `share` is that of the usual budget. Each list is for one step, the best first. */
  run(share: number): Suspect[][] {
    const { runner } = this;
    const strategies = [
      { weight: 5, spent: 0, step: () => this.explore() },
      { weight: 2, spent: 0, step: () => this.climb() },
      { weight: 1.5, spent: 0, step: () => this.approachAnEdge() },
    ];
    const limit = (): number => share * (this.runs < share * SCAN.fewestRuns ? SCAN.mostSteps : SCAN.steps);
    do {
      const next = strategies.reduce((a, b) => (b.spent / b.weight < a.spent / a.weight ? b : a));
      const before = runner.spent;
      next.step();
      runner.spent += COSTS.move;
      next.spent += runner.spent - before;
    } while (runner.spent < limit() && this.space.parameters.length > 0);
    return [...this.suspects.values()];
  }

  /** A plainer call with the same fault. */
  plainest(suspect: Suspect): Suspect {
    const { runner, judge } = this;
    const until = runner.spent + SCAN.shrinkSteps;
    const proposals = new Proposals(this.space, new Random(), []);
    let best = suspect;
    const costAt = (candidate: Candidate): number | undefined => {
      if (runner.spent > until) return undefined;
      if (!this.space.allows(candidate)) return Infinity;
      const symptom = judge
        .observe(candidate)
        .symptoms.find(
          (each) =>
            each.score >= 0 &&
            rankOf(each) === rankOf(suspect.symptom) &&
            keyOf(each.root) === keyOf(suspect.symptom.root),
        );
      const cost = symptom ? costOf(candidate, symptom) : Infinity;
      if (!symptom || cost >= best.cost || !judge.upholds(candidate, symptom)) return Infinity;
      best = { candidate, symptom, cost };
      return cost;
    };
    for (let before = Infinity; best.cost < before && runner.spent <= until;) {
      before = best.cost;
      shrunk(best.candidate, best.cost, proposals, costAt);
      for (const candidate of rescalings(best.candidate)) if (costAt(candidate) !== Infinity) break;
    }
    return best;
  }

  private explore(): void {
    const pattern = this.patterns.next(this.random.chance(0.5) ? this.random.pick(this.recent) : undefined);
    const candidate = pattern?.();
    const observation = this.consider(candidate);
    if (observation?.ending === "excluded" && (this.recent.length < SEARCH.poolSize || this.random.chance(0.2)))
      this.consider(this.solver(undefined).repaired(candidate!));
    const closeCall = [...(observation?.closeCalls ?? [])].find(([span]) => this.isWorthRetrying(span));
    if (closeCall) this.retry(pattern!, ...closeCall);
  }

  private isWorthRetrying(span: Span): boolean {
    return (this.retried.get(span) ?? 0) < SCAN.retries && !this.suspects.has(keyOf(span));
  }

  /** Whether rounding takes a number over an edge is luck. Where it never even moves it, there is none to be had. */
  private retry(pattern: Pattern, span: Span, wasMoved: boolean): void {
    const found = this.suspects.size;
    let [moves, misses] = [Number(wasMoved), 0];
    for (let count = 0; count < SCAN.retries && this.suspects.size === found; count++) {
      const isMoved = this.consider(pattern())?.closeCalls.get(span);
      if (isMoved) moves++;
      if (isMoved === undefined) misses++;
      this.retried.set(span, (this.retried.get(span) ?? 0) + 0.5);
      if (count >= 4 + 6 * moves || misses > 3 + count / 2) break;
    }
  }

  private climb(): void {
    const parent = this.random.pick([...this.leads.values()])?.candidate;
    if (parent) this.consider(this.proposals.varied(parent));
    else this.explore();
  }

  private approachAnEdge(): void {
    const { random } = this;
    const parent = random.pick(
      random.chance(0.3) ? [...this.leads.values()].map((lead) => lead.candidate) : this.recent,
    );
    const solver = this.solver(random.pick(this.hazards));
    for (const candidate of parent ? solver.aroundAnEdge(parent) : []) this.consider(candidate);
  }

  private solver(focus: Span | undefined): EdgeSolver {
    return new EdgeSolver(this.runner, this.proposals, this.random, focus);
  }

  private consider(candidate: Candidate | undefined): Observation | undefined {
    if (!candidate || !this.space.allows(candidate)) return undefined;
    this.runner.spent += 8 * candidate.size;
    if (this.isCostly(candidate)) return undefined;
    this.runs++;
    const observation = this.judge.observe(candidate);
    if (observation.ending === "exhausted") this.avoid(candidate);
    if (observation.ending === "returned" && this.recent.push(candidate) > SEARCH.poolSize) this.recent.shift();
    for (const symptom of observation.symptoms) this.follow(candidate, symptom);
    return observation;
  }

  private follow(candidate: Candidate, symptom: Symptom): void {
    const key = keyOf(symptom.root);
    if (symptom.kind === "inaccurate") {
      const score = symptom.minor ? Math.log10(symptom.error / SCAN.tolerance) : symptom.score;
      if (score > (this.leads.get(key)?.score ?? -Infinity)) this.leads.set(key, { candidate, score });
    }
    if (!(symptom.score >= 0)) return;
    const earlier = this.suspects.get(key) ?? [];
    const cost = costOf(candidate, symptom);
    const isBetter =
      earlier.length === 0 || (rankOf(symptom) - rankOf(earlier[0].symptom) || cost - earlier[0].cost) < 0;
    if (isBetter && this.judge.upholds(candidate, symptom))
      this.suspects.set(key, [{ candidate, symptom, cost }, ...earlier]);
  }

  private avoid(candidate: Candidate): void {
    const sizes = axesOf(candidate, "number").map((axis) => ({ axis, size: Math.abs(valueOf(candidate, axis)) }));
    const [{ axis, size } = { axis: undefined, size: 1 }] = sizes.sort(
      (a, b) => extremityOf(b.size) - extremityOf(a.size),
    );
    if (!axis || extremityOf(size) < SUSPICIOUS) return;
    const { above = Infinity, below = 0 } = this.limits.get(axis.group) ?? {};
    // Halfway to 1, in powers of ten, so that few such runs are needed to find the limit.
    const limit = Math.max(10 ** SUSPICIOUS, 10 ** (extremityOf(size) * 0.6));
    this.limits.set(
      axis.group,
      size > 1 ? { above: Math.min(above, limit), below } : { above, below: Math.max(below, 1 / limit) },
    );
  }

  private isCostly(candidate: Candidate): boolean {
    if (this.limits.size === 0) return false;
    const isBeyond = [...candidate].some(([{ group }, { value }]) => {
      const limit = this.limits.get(group);
      return limit && value !== 0 && (Math.abs(value) > limit.above || Math.abs(value) < limit.below);
    });
    return isBeyond && !this.random.chance(0.03);
  }
}

/** Each number, with those equal to it, some powers of ten nearer to 1 or further off. */
function* rescalings(candidate: Candidate): Generator<Candidate> {
  for (const axis of axesOf(candidate, "number").slice(0, SEARCH.maxShrunkSingly)) {
    const value = valueOf(candidate, axis);
    if (extremityOf(value) < 1.5) continue;
    for (const powers of [4, 2, 1, -1, -2]) {
      const factor = 10 ** (Math.abs(value) > 1 ? -powers : powers);
      yield updated(candidate, axesEqualTo(candidate, axis), () => ({ value: toDigits(value * factor, 15) }));
    }
  }
}
