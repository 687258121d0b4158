import type { Interval } from "../../numeric/interval";
import type { Hint } from "../base/request";
import { type Axis, carriesError, fit } from "../inputs/axis";
import { axesEqualTo, axesOf, type Candidate, type Choice, groupsOf, updated, valueOf } from "../inputs/candidate";
import { perturbed } from "../inputs/perturbation";
import type { InputSpace } from "../inputs/space";
import { type Draw, drawLength, drawPerturbation, DRAWS, everyday, nudged, shortDecimal, toDigits } from "./draws";
import type { Random } from "./random";

/** Which axes of a new candidate get the same number. */
const SHARING: readonly ((axis: Axis) => string)[] = [
  (axis) => axis.path,
  (axis) => axis.path,
  (axis) => axis.path,
  // Constant arrays.
  (axis) => axis.group,
  // Equal arguments: two points that coincide.
  (axis) => `${axis.lo} ${axis.hi}`,
  // The same part of each argument: `p.x` and `q.x`, `a[0]` and `b[0]`.
  (axis) => axis.path.replace(/^[^.[]*/, ""),
];

/** Makes candidates: new ones, and variations of old ones. */
export class Proposals {
  constructor(
    private readonly space: InputSpace,
    private readonly random: Random,
    private readonly hints: readonly Hint[],
  ) {}

  /** The kind of input that a person would try first. */
  plain(): Candidate | undefined {
    const { random } = this;
    return this.drawn(random.integer(0, 3), () => random.pick([everyday, shortDecimal]), random.pick(SHARING));
  }

  fresh(): Candidate | undefined {
    const { random, hints } = this;
    const common = random.chance(0.5) ? random.pick(DRAWS) : undefined;
    // The earlier a hint, the worse its box.
    const hint = random.chance(0.4) ? hints[Math.floor(random.fraction() ** 2 * hints.length)] : undefined;
    const candidate = this.drawn(drawLength(random), () => common ?? random.pick(DRAWS), random.pick(SHARING), hint);
    return candidate && random.chance(0.1) ? sorted(candidate) : candidate;
  }

  varied(parent: Candidate): Candidate | undefined {
    const { random } = this;
    const groups = groupsOf(parent);
    if (groups.length === 0) return undefined;
    const group = random.pick(groups);
    const axis = random.pick(group);
    const value = valueOf(parent, axis);
    if (axis.kind === "length") {
      const length = random.pick([value + 1, value - 1, 2 * value, drawLength(random)]);
      return this.changed(parent, axesEqualTo(parent, axis), length);
    }
    const axes = random.pick([[axis], [axis], axesEqualTo(parent, axis), group]);
    switch (random.integer(0, 9)) {
      case 0:
      case 1:
        return this.changed(parent, axes, random.pick(DRAWS)(random, axis));
      case 2:
        return this.changed(parent, axes, valueOf(parent, random.pick(random.pick(groups))) * random.pick([1, 1, -1]));
      case 3:
        return this.changed(parent, axes, value * random.pick([2, 0.5, 10, 0.1, -1, 1e4, 1e-4]));
      case 4:
        return this.changed(parent, axes, toDigits(value, random.integer(1, 8)));
      case 5: {
        // Almost the same point, but other roundings.
        const size = 10 ** -random.between(1, 14);
        return updated(parent, axesOf(parent, "number"), (old) => ({
          value: old.value * (1 + size * random.between(-1, 1)),
        }));
      }
      default: {
        const perturbation = random.chance(0.5) ? drawPerturbation(random, axis) : 0;
        return perturbation === 0
          ? this.changed(parent, axes, nudged(random, axis, value))
          : perturbed(parent, axes, perturbation);
      }
    }
  }

  /** `parent` with one value in all of `axes`. An array that grows repeats its elements. */
  changed(parent: Candidate, axes: readonly Axis[], value: number): Candidate | undefined {
    const candidate = updated(parent, axes, () => ({ value }));
    if (axes.every(({ kind }) => kind !== "length")) return candidate;
    const groups = new Map(groupsOf(parent).map((group) => [group[0].group, group]));
    return this.space.complete(candidate, (axis) => {
      const siblings = groups.get(axis.group);
      const sibling = siblings && parent.get(this.random.pick(siblings));
      const wanted = sibling?.value ?? (axis.kind === "length" ? value : shortDecimal(this.random, axis));
      return { value: fit(axis, wanted), perturbation: sibling?.perturbation ?? 0 };
    });
  }

  /** Numbers of the same size and few digits, and so other roundings. It leaves whole numbers and `kept` alone. */
  roughlyLike(parent: Candidate, kept: readonly Axis[]): Candidate {
    const axes = [...parent.keys()].filter((axis) => !axis.integer && !kept.includes(axis));
    return updated(parent, axes, ({ value }) => ({ value: toDigits(value * this.random.between(0.8, 1.2), 3) }));
  }

  private drawn(length: number, draw: () => Draw, keyOf: (axis: Axis) => string, hint?: Hint): Candidate | undefined {
    const { random } = this;
    const sameLengths = random.chance(0.8);
    const positive = random.chance(0.3);
    const almostEqual = random.chance(0.3);
    const samePerturbations = random.chance(0.5);
    const allDecimal = random.chance(0.3);
    const perturbationOf = (axis: Axis): Choice["perturbation"] =>
      allDecimal && carriesError(axis) ? "decimal" : drawPerturbation(random, axis);
    const shared = new Map<string, Choice>();
    return this.space.complete(new Map(), (axis) => {
      if (axis.kind === "case") return { value: random.integer(0, random.pick([1, axis.hi])), perturbation: 0 };
      if (axis.kind === "length")
        return { value: fit(axis, sameLengths ? length : drawLength(random)), perturbation: 0 };
      const earlier = shared.get(keyOf(axis));
      if (earlier) {
        const value = almostEqual ? nudged(random, axis, earlier.value) : fit(axis, earlier.value);
        const perturbation = perturbationOf(axis);
        return { value, perturbation: samePerturbations && perturbation !== 0 ? earlier.perturbation : perturbation };
      }
      const range = hinted(hint, axis) ?? (positive && axis.lo < 0 && axis.hi > 0 ? { lo: 0, hi: axis.hi } : axis);
      const value = fit(axis, Math.min(Math.max(draw()(random, range), range.lo), range.hi));
      const choice = { value, perturbation: perturbationOf(axis) };
      shared.set(keyOf(axis), choice);
      return choice;
    });
  }
}

function hinted(hint: Hint | undefined, { path, group }: Axis): Interval | undefined {
  return hint && (hint.get(path) ?? hint.get(group) ?? hint.get(group.replaceAll("[i]", "")));
}

/** Each array in rising order, as a precondition may ask. */
function sorted(candidate: Candidate): Candidate {
  const result = new Map(candidate);
  for (const group of groupsOf(candidate).filter(([{ kind }]) => kind === "number")) {
    const values = group.map((axis) => valueOf(candidate, axis)).sort((a, b) => a - b);
    group.forEach((axis, index) => result.set(axis, { value: fit(axis, values[index]), perturbation: 0 }));
  }
  return result;
}
