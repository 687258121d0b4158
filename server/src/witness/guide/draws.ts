/** Ways to draw one number. Faults gather at round numbers, tiny ones and the ends of ranges, where a uniform draw never lands. */
import { ulp } from "../../numeric/format";
import type { Interval } from "../../numeric/interval";
import { type Axis, carriesError, fit } from "../inputs/axis";
import type { Choice } from "../inputs/candidate";
import type { Random } from "./random";

export type Draw = (random: Random, range: Interval) => number;

const REACHES = [1, 1, 1, 10, 10, 10, 1000, 1000, 1000, 1e9, 1e20, 1e150];
const EVERYDAY = [0, 1, 2, 3, 5, 7, 10, 100, 0.1, 0.2, 0.3, 0.5, 0.7, 1.1, 1.5, -1, -2, -0.1];

export function toDigits(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** Cuts an endless range down to numbers that people use, and now and then to far larger ones. */
function finite(random: Random, { lo, hi }: Interval): Interval {
  const [hasLo, hasHi] = [lo > -Number.MAX_VALUE, hi < Number.MAX_VALUE];
  if (hasLo && hasHi) return { lo, hi };
  const anchor = hasLo ? lo : hasHi ? hi : 0;
  const reach = Math.min((1 + Math.abs(anchor)) * random.pick(REACHES), Number.MAX_VALUE);
  const far = Math.min(Math.abs(anchor) + reach, Number.MAX_VALUE);
  return { lo: hasLo ? lo : anchor < 0 ? -far : -reach, hi: hasHi ? hi : anchor > 0 ? far : reach };
}

export const uniform: Draw = (random, range) => {
  const { lo, hi } = finite(random, range);
  return random.between(lo, hi);
};

/** Every order of magnitude alike. A range that reaches zero has endlessly many, so it is cut off. */
export const anyMagnitude: Draw = (random, range) => {
  const { lo, hi } = finite(random, range);
  const negative = hi <= 0 || (lo < 0 && random.chance(0.5));
  const [near, far] = negative ? [-hi, -lo] : [lo, hi];
  if (far <= 0) return 0;
  const least = near > 0 ? near : Math.min(far, 1) * random.pick([0.01, 0.01, 1e-6, 1e-20]);
  return (negative ? -1 : 1) * Math.exp(random.between(Math.log(least), Math.log(far)));
};

export const shortDecimal: Draw = (random, range) =>
  toDigits(random.pick([uniform, anyMagnitude])(random, range), random.integer(1, 4));

/** One to three places after the point, like a price or a measurement. */
const fewPlaces: Draw = (random, range) =>
  Number(random.pick([uniform, anyMagnitude])(random, range).toFixed(random.integer(1, 3)));

export const everyday: Draw = (random, range) => {
  const inside = EVERYDAY.filter((value) => value >= range.lo && value <= range.hi);
  return inside.length > 0 ? random.pick(inside) : shortDecimal(random, range);
};

const end: Draw = (random, range) => {
  const { lo, hi } = finite(random, range);
  return random.pick([lo, hi]);
};

const nearEnd: Draw = (random, range) => {
  const { lo, hi } = finite(random, range);
  const gap = (hi / 2 - lo / 2) * 10 ** -random.between(0, 16);
  return random.pick([lo + gap, hi - gap]);
};

function powerOf(base: number): Draw {
  return (random, range) => {
    const size = anyMagnitude(random, range);
    if (size === 0) return 0;
    const exponent = Math.round(Math.log(Math.abs(size)) / Math.log(base));
    return Math.sign(size) * (base === 10 ? Number(`1e${exponent}`) : base ** exponent);
  };
}

/** Just above a power of two a rounding is largest in proportion, and next to 1 a logarithm cancels. */
const nearPowerOfTwo: Draw = (random, range) =>
  (random.chance(0.3) ? 1 : powerOf(2)(random, range)) * (1 + random.sign() * 10 ** -random.between(0.5, 12));

export const DRAWS: readonly Draw[] = [
  uniform,
  uniform,
  anyMagnitude,
  anyMagnitude,
  shortDecimal,
  shortDecimal,
  fewPlaces,
  fewPlaces,
  everyday,
  end,
  nearEnd,
  powerOf(10),
  powerOf(2),
  nearPowerOfTwo,
];

/** Mostly short, since a long array takes the time of many short ones. */
export function drawLength(random: Random): number {
  const longest = random.chance(0.8) ? 5 : random.chance(0.8) ? 16 : random.chance(0.75) ? 64 : 400;
  return random.chance(0.03) ? 0 : random.integer(1, longest);
}

export function drawPerturbation(random: Random, axis: Axis): Choice["perturbation"] {
  return carriesError(axis) ? random.pick([1, -1, 1, -1, "decimal", "decimal", 0]) : 0;
}

/** A number close to `value`: a few representable numbers away, or at any small distance. */
export function nudged(random: Random, axis: Axis, value: number): number {
  const step = Math.max(
    axis.integer ? 1 : 10 ** -(axis.decimal?.places ?? Infinity),
    value === 0 ? 1e-20 : ulp(value, axis.format),
  );
  if (random.chance(0.3)) return fit(axis, value + random.sign() * random.integer(1, 3) * step);
  const distance = (Math.abs(value) || 1) * 10 ** -random.between(0, 16);
  return fit(axis, value + random.sign() * Math.max(distance, step * random.integer(1, 8)));
}
