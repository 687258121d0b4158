// The search of one route for faults of every kind at once. It keeps the worst and plainest call for each step at fault.
import { type Span, spanKey } from "../../text/span";
import { COSTS, SCAN, SEARCH } from "../base/tuning";
import { EdgeSolver } from "../guide/edge-solver";
import { Patterns } from "../guide/patterns";
import { Proposals } from "../guide/proposals";
import { Random } from "../guide/random";
import { axesOf, type Candidate, valueOf } from "../inputs/candidate";
import type { InputSpace } from "../inputs/space";
import { Runner } from "../runs/runner";
import { Judge, type Observation, type Symptom } from "./judge";
import { compareSuspects, costOf, extremityOf, isFarFetched, type Suspect } from "./suspect";

/** What the analysis says of a function on ordinary inputs. */
export interface Prospects {
  /** Of the usual search. */
  readonly share: number;
  readonly hazards: readonly Span[];
  /** Whether it has a test or a domain that rounding may cross, which only a few inputs will show. */
  readonly hasEdges: boolean;
}

/** Inputs of this pattern have put an exact value just on the edge at `span`. In `moves` of them, rounding moved it off. */
interface Chance {
  readonly pattern: () => Candidate | undefined;
  readonly span: Span;
  readonly isOfDomain: boolean;
  tries: number;
  moves: number;
}

/** So many powers of ten from 1, an input may be what makes a run too long. */
const SUSPICIOUS = 2.5;
const FIRST_RUNS = 3;
/** Further from an edge than this, it is not rounding that put a number there. */
const NEAR_EDGE = 1e-9;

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
  private chances: Chance[] = [];
  private readonly retries = new Map<Span, number>();
  private readonly crossed = new Set<Span>();
  private runs = 0;
  /** Some times what the first runs took, which have everyday inputs. */
  private shortRun = Infinity;
  private readonly firstCosts: number[] = [];
  /** The run that last showed a new fault, or came far nearer to one. */
  private lastNews = -Infinity;

  constructor(
    private readonly space: InputSpace,
    private readonly prospects: Prospects,
  ) {
    this.runner = new Runner(space, SCAN.runSteps);
    this.judge = new Judge(space, this.runner);
    this.patterns = new Patterns(space, this.random);
    this.proposals = new Proposals(space, this.random, []);
  }

  /** A list for each step. The best come first, among the lists and in each. */
  run(): Suspect[][] {
    const { runner } = this;
    const { share, hasEdges } = this.prospects;
    // Each has its share of the steps, and may spend only part of that on runs far longer than the first ones.
    const strategies = [
      { weight: 4, longShare: 0.7, step: () => this.explore() },
      { weight: 1.5, longShare: 0.2, step: () => this.climb() },
      { weight: hasEdges ? 3.5 : 0.7, longShare: 0.2, step: () => this.approachAnEdge() },
      { weight: 4, longShare: 0.2, step: () => this.retry() },
    ].map((strategy) => ({ ...strategy, spent: 0, long: 0 }));
    const isDone = (): boolean => {
      const { barren, doubtful, promising } = SCAN.effort;
      const isPromising =
        this.runs < this.lastNews + SCAN.patience ||
        (hasEdges && this.leads.size > 0) ||
        this.chances.some(({ moves }) => moves > 0);
      const { steps, runs } = isPromising ? promising : hasEdges || this.leads.size > 0 ? doubtful : barren;
      return runner.spent >= share * steps * (this.runs < share * runs ? SCAN.overtime : 1);
    };
    do {
      const next = strategies.reduce((a, b) => (b.spent / b.weight < a.spent / a.weight ? b : a));
      const before = runner.spent;
      runner.cap = next.long > next.longShare * next.spent ? this.shortRun : Infinity;
      next.step();
      if (runner.cap === Infinity && runner.spent - before > this.shortRun) next.long += runner.spent - before;
      next.spent += Math.max(runner.spent - before, COSTS.shadowedRun);
      runner.spent += COSTS.move;
    } while (!isDone() && this.space.parameters.length > 0);
    runner.cap = Infinity;
    return [...this.suspects.values()].sort(([a], [b]) => compareSuspects(a, b));
  }

  /** Whether all that the search could make of this fault is an error just past the tolerance, with several inputs to choose. */
  isSlight({ candidate, symptom: { kind, minor, root, score, blame } }: Suspect): boolean {
    const most = Math.max(score, this.leads.get(spanKey(root))?.score ?? score);
    const isPlain = minor || blame?.kind === "wrapped" || axesOf(candidate, "number").length === 1;
    return kind === "inaccurate" && !isPlain && most < SCAN.slight;
  }

  private explore(): void {
    const like = this.random.chance(0.5) ? this.random.pick(this.recent) : undefined;
    const pattern = this.runs < FIRST_RUNS ? () => this.patterns.everyday() : this.patterns.next(like);
    const candidate = pattern?.();
    const observation = this.consider(candidate);
    if (observation?.ending === "excluded" && (this.recent.length < SEARCH.poolSize || this.random.chance(0.2)))
      this.consider(this.solver(undefined).repaired(candidate!));
    this.noteChances(pattern!, observation);
  }

  private noteChances(pattern: Chance["pattern"], observation: Observation | undefined): void {
    for (const [span, { isMoved, isOfDomain }] of observation?.closeCalls ?? [])
      if (this.isOpen(span)) this.chances.push({ pattern, span, isOfDomain, tries: 1, moves: Number(isMoved) });
  }

  /** Whether no call has been seen to go over the edge here, and there have not been too many tries. */
  private isOpen(span: Span): boolean {
    return !this.crossed.has(span) && (this.retries.get(span) ?? 0) < SCAN.retries;
  }

  private bestChance(): Chance | undefined {
    // A step out of a domain is the worse fault, and a try at one is cheap.
    const promise = ({ moves, tries, isOfDomain }: Chance): number =>
      ((moves + 0.5) / (tries + 1)) * (isOfDomain ? 3 : 1) * 0.98 ** tries;
    const isLive = ({ span, tries, moves, isOfDomain }: Chance): boolean =>
      this.isOpen(span) && tries <= (isOfDomain ? 14 : 4) + 10 * moves;
    this.chances = this.chances.filter(isLive);
    return this.chances.reduce<Chance | undefined>((a, b) => (a && promise(a) >= promise(b) ? a : b), undefined);
  }

  /** Whether rounding takes a number over an edge is luck. Where it never even moves it, there is none to be had. */
  private retry(): void {
    const chance = this.bestChance();
    if (!chance) return;
    const { pattern, span } = chance;
    const candidate = pattern();
    chance.tries++;
    this.retries.set(span, (this.retries.get(span) ?? 0) + 1);
    if (!candidate) return;
    const glance = chance.isOfDomain ? this.glanceAt(candidate, span) : undefined;
    if (glance ? glance === "moved" : this.consider(candidate)?.closeCalls.get(span)?.isMoved) chance.moves++;
  }

  /** The computed run alone, at a third of the cost, shows that an argument has stayed in its domain. */
  private glanceAt(candidate: Candidate, at: Span): "moved" | "unmoved" | undefined {
    let [distance, isFinite] = [Infinity, true];
    this.runner.computed(candidate, {
      operation({ domain }, [argument], result, span) {
        isFinite &&= Number.isFinite(result);
        if (span === at && domain) distance = Math.min(distance, argument - domain.lo, domain.hi - argument);
      },
    });
    return !isFinite || distance === Infinity ? undefined : distance > 0 && distance < NEAR_EDGE ? "moved" : "unmoved";
  }

  private climb(): void {
    const parent = this.random.pick([...this.leads.values()])?.candidate;
    if (parent) this.consider(this.proposals.varied(parent));
  }

  private approachAnEdge(): void {
    const { random } = this;
    const solver = this.solver(random.pick(this.prospects.hazards));
    if (random.chance(0.75)) {
      // Everyday numbers that meet an edge on paper, such as three that add up.
      const onEdge = (): Candidate | undefined => {
        const start = this.patterns.everyday();
        return start && solver.aroundAnEdge(start)[0];
      };
      return this.noteChances(onEdge, this.consider(onEdge()));
    }
    const parent = random.pick(
      random.chance(0.3) ? [...this.leads.values()].map((lead) => lead.candidate) : this.recent,
    );
    for (const candidate of parent ? solver.aroundAnEdge(parent) : []) this.consider(candidate);
  }

  private solver(focus: Span | undefined): EdgeSolver {
    return new EdgeSolver(this.runner, this.proposals, this.random, focus);
  }

  private consider(candidate: Candidate | undefined): Observation | undefined {
    if (!candidate || !this.space.allows(candidate)) return undefined;
    this.runner.spent += COSTS.shadowedRun + 16 * candidate.size;
    if (this.isCostly(candidate)) return undefined;
    this.runs++;
    const before = this.runner.spent;
    const observation = this.judge.observe(candidate);
    if (observation.ending === "exhausted" && this.runner.cap === Infinity) this.avoid(candidate);
    if (observation.ending === "returned" && this.firstCosts.push(this.runner.spent - before) === FIRST_RUNS)
      this.shortRun = Math.max(SCAN.shortRun, 4 * this.firstCosts.sort((a, b) => a - b)[FIRST_RUNS >> 1]);
    if (observation.ending === "returned" && this.recent.push(candidate) > SEARCH.poolSize) this.recent.shift();
    for (const symptom of observation.symptoms) this.follow(candidate, symptom);
    return observation;
  }

  private follow(candidate: Candidate, symptom: Symptom): void {
    const key = spanKey(symptom.root);
    const isPlausible = !isFarFetched(candidate);
    if ((symptom.kind === "inaccurate" || symptom.score < 0) && isPlausible) {
      const score = symptom.minor ? Math.log10(symptom.error / SCAN.tolerance) : symptom.score;
      const record = this.leads.get(key)?.score ?? -Infinity;
      if (score > record) this.leads.set(key, { candidate, score });
      if (score > record + 1 && record < 0) this.lastNews = this.runs;
    }
    if (!(symptom.score >= 0)) return;
    const earlier = this.suspects.get(key) ?? [];
    const cost = costOf(candidate, symptom);
    const suspect = { candidate, symptom, cost };
    const isBetter = earlier.length === 0 || compareSuspects(suspect, earlier[0]) < 0;
    if (!isBetter || !this.judge.upholds(candidate, symptom)) return;
    this.suspects.set(key, [suspect, ...earlier]);
    if (earlier.length === 0 && isPlausible) this.lastNews = this.runs;
    if (symptom.kind !== "inaccurate") this.crossed.add(symptom.blame?.span ?? symptom.root);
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
