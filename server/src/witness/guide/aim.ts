import { ulp } from "../../numeric/format";
import { encloses, type Span } from "../../text/span";
import { type Candidate, fit, groupsOf, type Slot, valueOf } from "../inputs/slot";
import type { Trials } from "../trials";
import { nudged, toDigits } from "./draws";
import { type Edge, edgesOf } from "./edges";
import { type Proposals, twinsOf } from "./proposals";
import type { Random } from "./random";

const MAX_ITERATIONS = 14;
const MAX_REPAIRS = 6;

interface Sample {
  at: number;
  miss: number;
}

/** Moves one input until the run stands on one of its edges. Such sets are too thin to be hit by chance. */
export class Aim {
  constructor(
    private readonly trials: Trials,
    private readonly proposals: Proposals,
    private readonly random: Random,
    /** Where the goal lies, if it lies anywhere. */
    private readonly focus: Span | undefined,
  ) {}

  /** Candidates on and around one edge of `parent`'s run. */
  aroundAnEdge(parent: Candidate): Candidate[] {
    const { random, focus } = this;
    const all = edgesOf(this.trials, parent).filter(({ value }) => Number.isFinite(value));
    const focused = focus && random.chance(0.6) ? all.filter(({ span }) => encloses(focus, span)) : [];
    const edges = focused.length > 0 ? focused : all.filter((edge) => !edge.isRequirement || random.chance(0.15));
    if (edges.length === 0) return [];
    // Each place in the code has the same chance, however often a loop passes it. Its last passes matter most.
    const span = random.pick([...new Set(edges.map((edge) => edge.span))]);
    const passes = edges.filter((edge) => edge.span === span);
    return this.around(parent, random.pick(random.chance(0.5) ? passes.slice(-2) : passes));
  }

  /** A candidate like `broken` that meets the preconditions, if moving a few inputs gives one. */
  repaired(broken: Candidate): Candidate | undefined {
    let candidate = broken;
    let edges = edgesOf(this.trials, candidate);
    for (let attempt = 0; attempt < MAX_REPAIRS && this.trials.lastEnding === "excluded"; attempt++) {
      const failed = edges.at(-1);
      if (!failed?.isRequirement) return undefined;
      for (const moved of this.around(candidate, failed).reverse()) {
        const reached = edgesOf(this.trials, moved);
        if (this.trials.lastEnding !== "excluded") return moved;
        if (reached.length <= edges.length) continue;
        [candidate, edges] = [moved, reached];
        break;
      }
    }
    return undefined;
  }

  private around(parent: Candidate, edge: Edge): Candidate[] {
    const { random } = this;
    const groups = groupsOf(parent).filter(([{ lo, hi, kind }]) => lo < hi && kind !== "choice");
    if (groups.length === 0) return [];
    const slot = random.pick(random.pick(groups));
    const slots = random.chance(0.15) ? twinsOf(parent, slot) : [slot];
    const root = this.solve(parent, slots, slot, edge);
    if (root === undefined) return [];
    const step = slot.integer ? 1 : ulp(root, slot.format);
    const beside = root === 0 ? [] : [root - step, root + step];
    const values = [toDigits(root, 12), root, ...beside, nudged(random, slot, root), nudged(random, slot, root)];
    return [...new Set(values.map((value) => fit(slot, value)))].flatMap(
      (value) => this.proposals.changed(parent, slots, value) ?? [],
    );
  }

  /** The secant method, kept inside a bracket once it has one. Gives the best value seen, unless the input is idle. */
  private solve(parent: Candidate, slots: readonly Slot[], slot: Slot, edge: Edge): number | undefined {
    const sample = (at: number): Sample => {
      const candidate = this.proposals.changed(parent, slots, at);
      const reached = candidate ? edgesOf(this.trials, candidate) : [];
      const same = reached.find(({ span, occurrence }) => span === edge.span && occurrence === edge.occurrence);
      return { at, miss: same ? same.value - edge.target : NaN };
    };
    let previous: Sample = { at: valueOf(parent, slot), miss: edge.value - edge.target };
    let best = previous;
    let opposite: Sample | undefined;
    let next = firstStep(slot, previous.at);
    for (let iteration = 0; iteration < MAX_ITERATIONS && best.miss !== 0 && next !== previous.at; iteration++) {
      const current = sample(next);
      if (!Number.isFinite(current.miss)) {
        // The run took another path, or was excluded: go half as far.
        next = fit(slot, previous.at / 2 + next / 2);
        if (next === current.at) break;
        continue;
      }
      if (Math.abs(current.miss) < Math.abs(best.miss)) best = current;
      if (current.miss > 0 !== previous.miss > 0) opposite = previous;
      if (current.miss === previous.miss && !opposite) return iteration === 0 ? undefined : best.at;
      let estimate = current.at - (current.miss * (current.at - previous.at)) / (current.miss - previous.miss);
      if (opposite && !((estimate - current.at) * (estimate - opposite.at) <= 0)) {
        estimate = current.at / 2 + opposite.at / 2;
      }
      [previous, next] = [current, fit(slot, estimate)];
    }
    return best.at;
  }
}

function firstStep(slot: Slot, from: number): number {
  const step = Math.max((Math.abs(from) || 1) / 128, slot.integer ? 1 : 0);
  const forward = fit(slot, from + step);
  return forward === from ? fit(slot, from - step) : forward;
}
