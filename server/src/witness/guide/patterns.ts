// Inputs for a scan: everyday numbers, with one twist or two. Faults hide where inputs are related, or one is far from the rest.
import { groupBy, memo } from "../../text/memo";
import { type Axis, fit, parameterOf } from "../inputs/axis";
import { axesOf, type Candidate, updated, valueOf } from "../inputs/candidate";
import type { InputSpace } from "../inputs/space";
import { toDigits } from "./draws";
import type { Random } from "./random";

/** Gives new numbers in the same pattern at each call. */
type Pattern = () => Candidate;
type Style = (random: Random) => number;
type Twist = (candidate: Candidate) => Candidate;

const digit: Style = (random) => random.integer(1, 9);
const tenths: Style = (random) => random.integer(1, 9) / 10;
const tenthsOfTen: Style = (random) => random.integer(1, 99) / 10;
const hundredths: Style = (random) => random.integer(1, 99) / 100;
const price: Style = (random) => random.integer(1, 9999) / 100;
const halfCents: Style = (random) => (10 * random.integer(0, 999) + 5) / 1000;
/** Just above a power of two, a decimal is stored with the largest error in proportion. */
const worstStored: Style = (random) => Number((2 ** random.integer(0, 6) * random.between(1, 1.024)).toFixed(3));
const tens: Style = (random) => random.integer(1, 89);
const hundreds: Style = (random) => 50 * random.integer(2, random.pick([4, 20]));
const mixed: Style = (random) => random.pick([digit, digit, tenths, hundredths, price, tens])(random);
const EVERYDAY = [digit, hundredths, mixed, tenths, mixed];
const STYLES = [...EVERYDAY, price, tens, mixed, halfCents, worstStored];
const RICH_STYLES = [hundredths, tens, price, halfCents, tenthsOfTen, worstStored];
/** Pairs of inputs are related in at most so many ways of pairing them. */
const MOST_PAIRINGS = 8;
/** For outliers, relations, scalings and no twist. */
const PURE_TURNS = [10, 7, 9, 0];

export class Patterns {
  /** Each kind of twist goes through its ways in turn, so that a short search meets them all. */
  private readonly turns = [0, 0, 0, 0];
  private readonly twists = new Map<string, Twist[][]>();
  private count = 0;

  constructor(
    private readonly space: InputSpace,
    private readonly random: Random,
  ) {}

  everyday(): Candidate | undefined {
    const shape = this.shape();
    return shape && this.drawn(shape, EVERYDAY[this.count++ % EVERYDAY.length], "positive");
  }

  /** `like` gives the lengths and cases, if they are not to be drawn. */
  next(like: Candidate | undefined): Pattern | undefined {
    const { random } = this;
    const kind = [0, 1, 2, 1, 0, 2, 3][this.count++ % 7];
    const turn = this.turns[kind]++;
    // The first of each kind come alone, so that nothing spoils them.
    const isPure = turn < PURE_TURNS[kind];
    const shape = isPure ? this.shape(3) : (like ?? this.shape());
    if (!shape) return undefined;
    const axes = this.space.numbersIn(shape);
    const kinds = memo(this.twists, axes.map(({ path }) => path).join(), () => [
      this.outliers(axes),
      this.relations(axes),
      this.scalings(axes),
    ]);
    const ways = kinds[kind] ?? [];
    const twists = ways.length > 0 ? [ways[turn % ways.length]] : [];
    const first = random.pick(kinds);
    if (first.length > 0 && !isPure && random.chance(0.25)) twists.unshift(random.pick(first));
    const style = kind === 1 && random.chance(0.2) ? hundreds : random.pick(STYLES);
    const signs = random.pick(["positive", "positive", "positive", "any"] as const);
    const zeros = !isPure && random.chance(0.3) ? axes.filter(() => random.chance(0.4)) : [];
    twists.splice(random.pick([0, twists.length]), 0, (candidate) => set(candidate, zeros, () => 0));
    let calls = 0;
    // Some styles have too few numbers for one of them to be unlucky.
    const next = (): Style => (calls++ % 2 === 0 ? style : random.pick(RICH_STYLES));
    return () => twists.reduce((each, twist) => twist(each), this.drawn(shape, next(), signs));
  }

  /** Lengths and cases. Arrays mostly have one length, as vectors must. */
  private shape(wanted?: number): Candidate | undefined {
    const { random } = this;
    const lengths = [3, 2, 3, 4, 2, 5, 1, 9];
    const common = wanted ?? random.pick(lengths);
    const isCommon = wanted !== undefined || random.chance(0.9);
    return this.space.complete(new Map(), (axis) => {
      const length = isCommon ? common : random.pick(lengths);
      const value = axis.kind === "case" ? random.integer(0, random.pick([1, axis.hi])) : length;
      return { value: fit(axis, value), perturbation: 0 };
    });
  }

  private drawn(shape: Candidate, style: Style, signs: "positive" | "any"): Candidate {
    const { random } = this;
    return set(shape, axesOf(shape, "number"), ({ lo, hi }) => {
      const value = style(random) * (hi <= 0 ? -1 : signs === "any" && lo < 0 ? random.sign() : 1);
      if (value >= lo && value <= hi) return value;
      const inside = random.between(lo, Math.min(hi, lo + 100 * (1 + Math.abs(lo))));
      return hi - lo > 10 ? toDigits(Math.floor(inside) + (Math.abs(value) % 1), 12) : toDigits(inside, 3);
    });
  }

  private power(lo: number, hi: number): number {
    const { random } = this;
    return Number(`${random.pick([1, 1, digit(random)])}e${random.integer(lo, hi)}`);
  }

  /** One number is tiny, large, or next to one. */
  private outliers(axes: readonly Axis[]): Twist[] {
    const { random } = this;
    const draws = [
      // Its factorial overflows, and a loop up to it is still short.
      () => 180,
      () => this.power(-12, -6),
      () => this.power(6, 11) * random.pick([1, 1, -1]),
      () => random.pick([400, 800, 1000, -800]),
      () => toDigits(1 + random.sign() * this.power(-12, -5), 15),
      () => this.power(-12, -11),
      () => this.power(3, 6),
    ];
    const groups = [...groupBy(axes, ({ group }) => group).values()];
    const chosen = groups.flatMap((group) => (group.length <= 4 ? group : [random.pick(group)]));
    return draws.flatMap((draw) =>
      chosen.map(
        (axis): Twist =>
          (candidate) =>
            set(candidate, [axis], draw),
      ),
    );
  }

  /** All the numbers, or all of one array, are tiny, large, equal or evenly spaced. */
  private scalings(axes: readonly Axis[]): Twist[] {
    const { random } = this;
    const arrays = [...groupBy(axes, ({ group }) => group).values()].filter(({ length }) => length > 1);
    const scaled =
      (lo: number, hi: number) =>
      (part: readonly Axis[]): Twist =>
      (candidate) => {
        const factor = 10 ** random.integer(lo, hi);
        return set(candidate, part, (axis) => toDigits(valueOf(candidate, axis) * factor, 6));
      };
    const spaced =
      (offset: () => number, step: () => number) =>
      (part: readonly Axis[]): Twist =>
      (candidate) => {
        const [start, gap] = [offset(), step()];
        return set(candidate, part, (axis) => toDigits(start + gap * part.indexOf(axis), 15));
      };
    const shifted =
      (part: readonly Axis[]): Twist =>
      (candidate) => {
        const offset = this.power(6, 9);
        return set(candidate, part, (axis) => toDigits(valueOf(candidate, axis) + offset, 15));
      };
    const ways = [
      spaced(
        () => mixed(random),
        () => 0,
      ),
      scaled(-10, -5),
      shifted,
      spaced(
        () => this.power(6, 10),
        () => random.pick([1, 1, 0.1, 0.001]),
      ),
      (part: readonly Axis[]): Twist =>
        (candidate) =>
          set(candidate, part, () => random.integer(1e7, random.pick([1e8, 2 ** 31]) - 1)),
      scaled(1, 3),
      spaced(
        () => hundreds(random),
        () => random.pick([0, 0, 1]),
      ),
      spaced(
        () => tenths(random),
        () => tenths(random),
      ),
      scaled(4, 9),
    ];
    return [axes, ...arrays.filter(({ length }) => length < axes.length)].flatMap((part) =>
      ways.map((way) => way(part)),
    );
  }

  /** A start, an end and a step that lands on the end. */
  private progression([start, end, step]: readonly Axis[]): Twist {
    return (candidate) =>
      set(candidate, [end], () =>
        toDigits(valueOf(candidate, start) + this.random.integer(3, 12) * valueOf(candidate, step), 12),
      );
  }

  /** The second of two points follows from the first. */
  private relations(axes: readonly Axis[]): Twist[] {
    const { random } = this;
    const each = (change: (value: number) => number) => (values: number[]) => values.map(change);
    const halfTurn = (turn: number, at: number) => (values: number[]) =>
      values.map((value, index) =>
        index === at ? value - Math.sign(value) * turn : index === 1 - at ? -value : value,
      );
    const multiple = (values: number[]): number[] => {
      const factor = random.integer(2, 12);
      return values.map((value) => toDigits(value * factor, 12));
    };
    const common = [
      each((value) => value),
      each((value) => toDigits(value + this.power(-9, -4), 15)),
      each((value) => -value),
      multiple,
    ];
    const antipodal = [halfTurn(180, 1), halfTurn(180, 0), halfTurn(Math.PI, 1)];
    const twist =
      (from: Axis[], to: Axis[]) =>
      (relate: (values: number[]) => number[]): Twist =>
      (candidate) => {
        const values = relate(from.map((axis) => valueOf(candidate, axis)));
        return set(candidate, to, (axis) => values[to.indexOf(axis)]);
      };
    return pairingsOf(axes)
      .flatMap(([from, to]) => [
        ...[...common, ...(from.length === 2 || from.length === 3 ? antipodal : [])].map(twist(from, to)),
        ...(from.length === 1 ? [twist(to, from)(multiple)] : []),
      ])
      .concat(axes.length === 3 ? [this.progression(axes)] : []);
  }
}

function set(candidate: Candidate, axes: readonly Axis[], valueAt: (axis: Axis) => number): Candidate {
  return updated(candidate, axes, (_, axis) => ({ value: valueAt(axis) }));
}

/** Lists of numbers that may be the coordinates of two points: two like arguments, or two runs of the numbers in a row. */
function pairingsOf(axes: readonly Axis[]): [Axis[], Axis[]][] {
  const pairings: [Axis[], Axis[]][] = [];
  const parts = [...groupBy(axes, parameterOf).values()].filter(({ length }) => length > 1);
  for (const [at, part] of parts.entries()) {
    const other = parts.slice(at + 1).find(({ length }) => length === part.length);
    if (other) pairings.push([part, other]);
  }
  for (const size of [2, 3, 1]) {
    for (let start = 0; start + 2 * size <= axes.length; start += size)
      pairings.push([axes.slice(start, start + size), axes.slice(start + size, start + 2 * size)]);
  }
  if (axes.length > 2) pairings.push([[axes[0]], [axes.at(-1)!]]);
  return pairings.slice(0, MOST_PAIRINGS);
}
