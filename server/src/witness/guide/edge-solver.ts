import { ulp } from "../../numeric/format";
import { encloses, type Span } from "../../text/span";
import { SEARCH } from "../base/tuning";
import { type Axis, fit } from "../inputs/axis";
import { axesEqualTo, type Candidate, groupsOf, valueOf } from "../inputs/candidate";
import type { Runner } from "../runs/runner";
import { nudged, toDigits } from "./draws";
import { type Edge, edgesOf } from "./edges";
import type { Proposals } from "./proposals";
import type { Random } from "./random";

/** An input's value, and how far the edge's value then is from its target. */
interface Iterate {
  at: number;
  miss: number;
}

/** Moves one input until the run stands on one of its edges. Such sets are too thin to be hit by chance. */
export class EdgeSolver {
  constructor(
    private readonly runner: Runner,
    private readonly proposals: Proposals,
    private readonly random: Random,
    /** Where the goal lies, if it lies anywhere. */
    private readonly focus: Span | undefined,
  ) {}

  /** Candidates on and around one edge of `parent`'s run. */
  aroundAnEdge(parent: Candidate): Candidate[] {
    const { random, focus } = this;
    const all = edgesOf(this.runner, parent).filter(({ value }) => Number.isFinite(value));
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
    let edges = edgesOf(this.runner, candidate);
    for (let attempt = 0; attempt < SEARCH.maxRepairs && this.runner.lastEnding === "excluded"; attempt++) {
      const failed = edges.at(-1);
      if (!failed?.isRequirement) return undefined;
      for (const moved of this.around(candidate, failed).reverse()) {
        const reached = edgesOf(this.runner, moved);
        if (this.runner.lastEnding !== "excluded") return moved;
        if (reached.length <= edges.length) continue;
        [candidate, edges] = [moved, reached];
        break;
      }
    }
    return undefined;
  }

  private around(parent: Candidate, edge: Edge): Candidate[] {
    const { random } = this;
    const groups = groupsOf(parent).filter(([{ lo, hi, kind }]) => lo < hi && kind !== "case");
    if (groups.length === 0) return [];
    const axis = random.pick(random.pick(groups));
    const axes = random.chance(0.15) ? axesEqualTo(parent, axis) : [axis];
    const root = this.solve(parent, axes, axis, edge);
    if (root === undefined) return [];
    const step = axis.integer ? 1 : ulp(root, axis.format);
    const beside = root === 0 ? [] : [root - step, root + step];
    const values = [toDigits(root, 12), root, ...beside, nudged(random, axis, root), nudged(random, axis, root)];
    return [...new Set(values.map((value) => fit(axis, value)))].flatMap(
      (value) => this.proposals.changed(parent, axes, value) ?? [],
    );
  }

  /** The secant method, kept inside a bracket once it has one. Gives the best value seen, if the axis has any effect. */
  private solve(parent: Candidate, axes: readonly Axis[], axis: Axis, edge: Edge): number | undefined {
    const sample = (at: number): Iterate => {
      const candidate = this.proposals.changed(parent, axes, at);
      const reached = candidate ? edgesOf(this.runner, candidate) : [];
      const same = reached.find(({ span, occurrence }) => span === edge.span && occurrence === edge.occurrence);
      return { at, miss: same ? same.value - edge.target : NaN };
    };
    let previous: Iterate = { at: valueOf(parent, axis), miss: edge.value - edge.target };
    let best = previous;
    let opposite: Iterate | undefined;
    let next = firstStep(axis, previous.at);
    for (let count = 0; count < SEARCH.secantIterations && best.miss !== 0 && next !== previous.at; count++) {
      const current = sample(next);
      if (!Number.isFinite(current.miss)) {
        // The run took another path, or was excluded: go half as far.
        next = fit(axis, previous.at / 2 + next / 2);
        if (next === current.at) break;
        continue;
      }
      if (Math.abs(current.miss) < Math.abs(best.miss)) best = current;
      if (current.miss > 0 !== previous.miss > 0) opposite = previous;
      if (current.miss === previous.miss && !opposite) return count === 0 ? undefined : best.at;
      let estimate = current.at - (current.miss * (current.at - previous.at)) / (current.miss - previous.miss);
      if (opposite && !((estimate - current.at) * (estimate - opposite.at) <= 0)) {
        estimate = current.at / 2 + opposite.at / 2;
      }
      [previous, next] = [current, fit(axis, estimate)];
    }
    return best.at;
  }
}

function firstStep(axis: Axis, from: number): number {
  const step = Math.max((Math.abs(from) || 1) / 128, axis.integer ? 1 : 0);
  const forward = fit(axis, from + step);
  return forward === from ? fit(axis, from - step) : forward;
}
