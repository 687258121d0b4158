// Draws samples that meet a function's preconditions, and moves them about.
import { nudge } from "../oracle/formats";
import type { Random } from "../random";
import { evaluateBound } from "./contract";
import type { Runner } from "./runner";
import { buildInputs, type Coordinate, type Sample } from "./sample";
import { type Axis, describeAxis, draw, fit } from "./space";

const ATTEMPTS = 12;

export class Sampler {
  private readonly axes = new Map<string, Axis>();

  constructor(
    private readonly runner: Runner,
    private readonly random: Random,
    /** Numbers at which the function may do something special. */
    private readonly landmarks: number[],
  ) {}

  axis(name: string, typed?: string): Axis {
    // A member of a union may be a typed array in one sample, and a plain one in the next.
    const key = `${name} ${typed}`;
    if (!this.axes.has(key)) {
      const isFlag = /[?!]$/.test(name);
      const axis = describeAxis(name, this.runner.subject.contract, typed);
      this.axes.set(
        key,
        isFlag ? { ...axis, lo: 0, hi: 1, integer: true, bounded: true, rp: 0, ap: 0, decimal: undefined } : axis,
      );
    }
    return this.axes.get(key)!;
  }

  private drawSkew(): number {
    return this.random.pick([-1, 1, -1, 1, 0, this.random.fraction() * 2 - 1]);
  }

  /** The length that a condition such as `a.length == n * n` asks for, given what has been chosen. */
  private forcedLength(name: string, known: Map<string, Coordinate>): number | undefined {
    const { conditions, model } = this.runner.subject.contract;
    for (const { left, comparator, right } of conditions) {
      if (comparator !== "==" || (left !== name && right !== name)) continue;
      const other = (left === name ? right : left).replace(/[a-z][\w.]*/gi, (path) => `(${known.get(path)?.value})`);
      if (!other.includes("undefined")) return evaluateBound(other, model);
    }
    return undefined;
  }

  /** Keeps the coordinates that are still in use, and draws those that are missing. */
  private complete(sample: Sample): Sample {
    const { random, runner } = this;
    const coordinates = new Map<string, Coordinate>();
    // Errors add up fastest where the elements of an array are alike.
    const alike = random.chance(0.25);
    const lookup = (name: string, typed?: string): Coordinate => {
      const axis = this.axis(name, typed);
      let chosen = coordinates.get(name) ?? sample.coordinates.get(name);
      if (chosen && chosen.axis !== axis) chosen = { ...chosen, axis, value: fit(chosen.value, axis) };
      const forced = name.endsWith(".length") ? this.forcedLength(name, coordinates) : undefined;
      if (forced !== undefined) chosen = { axis, value: fit(forced, axis), skew: 0 };
      const twin = alike ? coordinates.get(name.replace(/\[\d+\]/, "[0]")) : undefined;
      chosen ??= twin && { ...twin, axis, value: fit(twin.value, axis) };
      if (!chosen) {
        const others = [...coordinates.values()].slice(-4).map(({ value }) => value);
        chosen = {
          axis,
          value: draw(axis, random.chance(0.5) ? others : this.landmarks, random),
          skew: this.drawSkew(),
        };
      }
      coordinates.set(name, chosen);
      return chosen;
    };
    // Plain numbers go first, because lengths may depend on them.
    for (const { name, shape } of runner.subject.parameters) if (shape.kind === "number") lookup(name);
    buildInputs(runner.subject, lookup, "computed");
    return { ...sample, coordinates };
  }

  private firstAllowed(propose: () => Sample): Sample | undefined {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const sample = this.complete(propose());
      if (this.runner.allows(sample)) return sample;
    }
    return undefined;
  }

  private drawAlias(): [string, string] | undefined {
    const { parameters, contract } = this.runner.subject;
    const [a, b] = [this.random.pick(parameters), this.random.pick(parameters)];
    if (
      a === b ||
      contract.inputErrors.length > 0 ||
      contract.decimals ||
      !["array", "tuple", "object"].includes(a.shape.kind)
    )
      return undefined;
    const alike = JSON.stringify(a.shape) === JSON.stringify(b.shape) && !`${a.name}${b.name}`.includes("...");
    return alike ? [a.name, b.name] : undefined;
  }

  fresh(): Sample | undefined {
    const { random } = this;
    return this.firstAllowed(() => ({
      coordinates: new Map(),
      alias: random.chance(0.3) ? this.drawAlias() : undefined,
      isLater: this.runner.subject.changers.length > 0 && random.chance(0.5),
      sloppiness: random.chance(0.2) ? random.integer(1, 1000) : 0,
    }));
  }

  /** Makes a sample of a like function into one of this. */
  adopt(sample: Sample): Sample | undefined {
    const coordinates = new Map<string, Coordinate>();
    for (const [name, old] of sample.coordinates) {
      const axis = { ...this.axis(name), format: old.axis.format };
      coordinates.set(name, { ...old, axis, value: Object.is(old.value, -0) ? -0 : fit(old.value, axis) });
    }
    this.axes.clear();
    const names = this.runner.subject.parameters.map(({ name }) => name);
    const alias = sample.alias?.every((name) => names.includes(name)) ? sample.alias : undefined;
    return this.firstAllowed(() => ({ ...sample, coordinates, alias }));
  }

  moved(sample: Sample, name: string, change: Partial<Coordinate>): Sample {
    const coordinates = new Map(sample.coordinates).set(name, { ...sample.coordinates.get(name)!, ...change });
    return { ...sample, coordinates };
  }

  /** A sample that differs from this one in a coordinate or two, slightly or wholly. */
  near(sample: Sample): Sample | undefined {
    const { random } = this;
    const names = [...sample.coordinates.keys()];
    if (names.length === 0) return undefined;
    return this.firstAllowed(() => {
      let next = sample;
      do {
        const name = random.pick(names);
        const { axis, value } = next.coordinates.get(name)!;
        const change = random.weighted<Partial<Coordinate>>([
          [3, () => ({ value: fit(nudge(value, random.integer(-40, 40), axis.format), axis) })],
          [3, () => ({ value: fit(value * (1 + (random.fraction() - 0.5) * 2 ** -random.integer(0, 30)), axis) })],
          [2, () => ({ value: draw(axis, this.landmarks, random) })],
          [axis.integer ? 6 : 0, () => ({ value: fit(value + random.integer(-2, 2), axis) })],
          [axis.rp === 0 ? 0 : 3, () => ({ skew: this.drawSkew() })],
        ]);
        next = this.moved(next, name, change);
      } while (random.chance(0.4));
      return next.sloppiness && random.chance(0.3) ? { ...next, sloppiness: random.integer(1, 1000) } : next;
    });
  }

  /** Samples on both sides of a place where a branch, a step or the sign of a sum changes, found by bisection. */
  atAnEdge(sample: Sample): Sample[] {
    const { random, runner } = this;
    const movable = [...sample.coordinates].filter(([, { axis }]) => !axis.integer);
    if (movable.length === 0) return [];
    const [name, { axis, value }] = random.pick(movable);
    const decisionsAt = (x: number) => runner.decisions(this.moved(sample, name, { value: x }));
    let [inside, outside] = [value, draw(axis, this.landmarks, random)];
    const [here, there] = [decisionsAt(inside), decisionsAt(outside)];
    const differing = [...here.keys()].filter((index) => !Object.is(here[index], there[index]));
    if (differing.length === 0) return [];
    const watched = differing[Math.floor(random.fraction() ** 2 * differing.length)];
    for (let step = 0; step < 70; step++) {
      const farApart = inside / outside > 4 || outside / inside > 4;
      const geometric = Math.sign(inside) * Math.sqrt(Math.abs(inside)) * Math.sqrt(Math.abs(outside));
      const middle = fit(farApart ? geometric : inside * outside < 0 ? 0 : inside / 2 + outside / 2, axis);
      if (middle === inside || middle === outside) break;
      if (Object.is(decisionsAt(middle)[watched], here[watched])) inside = middle;
      else outside = middle;
    }
    const further = fit(nudge(inside, random.integer(-4, 4), axis.format), axis);
    return [inside, outside, further]
      .flatMap((x) => (axis.rp === 0 ? [0] : [-1, 1]).map((skew) => this.moved(sample, name, { value: x, skew })))
      .filter((edge) => runner.allows(edge));
  }
}
