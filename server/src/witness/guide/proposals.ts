import {
  type Candidate,
  type Choice,
  fit,
  groupsOf,
  mayDrift,
  type Slot,
  valueOf,
  withDrift,
  withValue,
} from "../inputs/slot";
import type { InputSpace } from "../inputs/space";
import type { Hint } from "../request";
import { type Draw, drawDrift, drawLength, DRAWS, everyday, nudged, type Range, shortDecimal, toDigits } from "./draws";
import type { Random } from "./random";

/** Which slots of a new candidate get the same number. */
const SHARING: readonly ((slot: Slot) => string)[] = [
  (slot) => slot.path,
  (slot) => slot.path,
  (slot) => slot.path,
  // Constant arrays.
  (slot) => slot.group,
  // Equal arguments: two points that coincide.
  (slot) => `${slot.lo} ${slot.hi}`,
  // The same part of each argument: `p.x` and `q.x`, `a[0]` and `b[0]`.
  (slot) => slot.path.replace(/^[^.[]*/, ""),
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
    const slot = random.pick(group);
    const value = valueOf(parent, slot);
    if (slot.kind === "length") {
      const length = random.pick([value + 1, value - 1, 2 * value, drawLength(random)]);
      return this.changed(parent, twinsOf(parent, slot), length);
    }
    const slots = random.pick([[slot], [slot], twinsOf(parent, slot), group]);
    switch (random.integer(0, 9)) {
      case 0:
      case 1:
        return this.changed(parent, slots, random.pick(DRAWS)(random, slot));
      case 2:
        return this.changed(parent, slots, valueOf(parent, random.pick(random.pick(groups))) * random.pick([1, 1, -1]));
      case 3:
        return this.changed(parent, slots, value * random.pick([2, 0.5, 10, 0.1, -1, 1e4, 1e-4]));
      case 4:
        return this.changed(parent, slots, toDigits(value, random.integer(1, 8)));
      case 5:
        return this.shaken(parent);
      default: {
        const drift = random.chance(0.5) ? drawDrift(random, slot) : 0;
        return drift === 0 ? this.changed(parent, slots, nudged(random, slot, value)) : withDrift(parent, slots, drift);
      }
    }
  }

  /** `parent` with one value in all of `slots`. An array that grows repeats its elements. */
  changed(parent: Candidate, slots: readonly Slot[], value: number): Candidate | undefined {
    const candidate = withValue(parent, slots, value);
    if (slots.every(({ kind }) => kind !== "length")) return candidate;
    const groups = new Map(groupsOf(parent).map((group) => [group[0].group, group]));
    return this.space.complete(candidate, (slot) => {
      const siblings = groups.get(slot.group);
      const sibling = siblings && parent.get(this.random.pick(siblings));
      const wanted = sibling?.value ?? (slot.kind === "length" ? value : shortDecimal(this.random, slot));
      return { value: fit(slot, wanted), drift: sibling?.drift ?? 0 };
    });
  }

  /** Numbers of the same size and few digits, and so other roundings. It leaves whole numbers and `kept` alone. */
  redigited(parent: Candidate, kept: readonly Slot[]): Candidate {
    const change = ([slot, choice]: [Slot, Choice]): [Slot, Choice] => {
      if (slot.integer || kept.includes(slot)) return [slot, choice];
      return [slot, { ...choice, value: fit(slot, toDigits(choice.value * this.random.between(0.8, 1.2), 3)) }];
    };
    return new Map([...parent].map(change));
  }

  /** The same place, but other roundings. */
  private shaken(parent: Candidate): Candidate {
    const size = 10 ** -this.random.between(1, 14);
    const shake = ([slot, { value, drift }]: [Slot, Choice]): [Slot, Choice] => [
      slot,
      { value: slot.kind === "number" ? fit(slot, value * (1 + size * this.random.between(-1, 1))) : value, drift },
    ];
    return new Map([...parent].map(shake));
  }

  private drawn(length: number, draw: () => Draw, keyOf: (slot: Slot) => string, hint?: Hint): Candidate | undefined {
    const { random } = this;
    const sameLengths = random.chance(0.8);
    const positive = random.chance(0.3);
    const almostEqual = random.chance(0.3);
    const sameDrifts = random.chance(0.5);
    const allDecimal = random.chance(0.3);
    const driftOf = (slot: Slot): Choice["drift"] =>
      allDecimal && mayDrift(slot) ? "decimal" : drawDrift(random, slot);
    const shared = new Map<string, Choice>();
    return this.space.complete(new Map(), (slot) => {
      if (slot.kind === "choice") return { value: random.integer(0, random.pick([1, slot.hi])), drift: 0 };
      if (slot.kind === "length") return { value: fit(slot, sameLengths ? length : drawLength(random)), drift: 0 };
      const earlier = shared.get(keyOf(slot));
      if (earlier) {
        const value = almostEqual ? nudged(random, slot, earlier.value) : fit(slot, earlier.value);
        const drift = driftOf(slot);
        return { value, drift: sameDrifts && drift !== 0 ? earlier.drift : drift };
      }
      const range = hinted(hint, slot) ?? (positive && slot.lo < 0 && slot.hi > 0 ? { lo: 0, hi: slot.hi } : slot);
      const value = fit(slot, Math.min(Math.max(draw()(random, range), range.lo), range.hi));
      const choice = { value, drift: driftOf(slot) };
      shared.set(keyOf(slot), choice);
      return choice;
    });
  }
}

function hinted(hint: Hint | undefined, { path, group }: Slot): Range | undefined {
  return hint && (hint.get(path) ?? hint.get(group) ?? hint.get(group.replaceAll("[i]", "")));
}

/** The slots that hold the same as `slot` does, and so may have to move with it. */
export function twinsOf(candidate: Candidate, slot: Slot): Slot[] {
  const value = valueOf(candidate, slot);
  return [...candidate.keys()].filter((other) => other.kind === slot.kind && valueOf(candidate, other) === value);
}

/** Each array in rising order, as a precondition may ask. */
function sorted(candidate: Candidate): Candidate {
  const result = new Map(candidate);
  for (const group of groupsOf(candidate).filter(([{ kind }]) => kind === "number")) {
    const values = group.map((slot) => valueOf(candidate, slot)).sort((a, b) => a - b);
    group.forEach((slot, index) => result.set(slot, { value: fit(slot, values[index]), drift: 0 }));
  }
  return result;
}
