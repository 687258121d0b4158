// Inputs at which to estimate a formula: the ends of their ranges, all sizes between, and numbers near one another.
import type { Range } from "../../rules/range";
import { Random } from "../../witness/guide/random";
import { REWRITE_SAMPLES } from "../tuning";
import { computeOf, Estimator } from "./estimate";
import { type Expr, partsOf } from "./expr";

type Sample = Map<string, number>;

/** `example` has the values of some inputs in a call that goes wrong. Each sample is one at which the formula has a value. */
export function samplesFor(
  formula: Expr,
  rangeOf: (part: Expr) => Range,
  example?: ReadonlyMap<string, number>,
): Sample[] {
  const random = new Random();
  const parts = partsOf(formula, true);
  const inputs = new Map(parts.filter(({ op }) => op === "input").map((input) => [input.name, rangeOf(input)]));
  const isExemplified = [...inputs.keys()].some((name) => example?.has(name));
  const drawn = Array.from({ length: REWRITE_SAMPLES.drawn }, (_, at) => {
    const sample: Sample = new Map();
    const given = isExemplified && at % REWRITE_SAMPLES.exampleEvery === 0 ? example : undefined;
    for (const [name, values] of inputs)
      sample.set(name, given?.get(name) ?? draw(random, values, [...sample.values()]));
    return sample;
  });
  const estimator = new Estimator(drawn);
  const isPossible = (at: number): boolean => parts.every((part) => mayBeIn(rangeOf(part), part, estimator, at));
  const kept: Sample[] = [];
  for (let at = 0; at < drawn.length && kept.length < REWRITE_SAMPLES.kept; at++)
    if (isPossible(at)) kept.push(drawn[at]);
  return kept;
}

/** False only where rounding cannot be the reason why the part is out of its range, or has no value. */
function mayBeIn({ lo, hi }: Range, part: Expr, estimator: Estimator, at: number): boolean {
  const [value, error] = [estimator.of(part).values[at], estimator.of(part).errors[at]];
  return !(value + 2 * error < lo || value - 2 * error > hi) && mayHaveValue(part, estimator, at);
}

/** False where the operation is outside its domain at that sample, whatever the rounding before it. */
export function mayHaveValue(part: Expr, estimator: Estimator, at: number): boolean {
  if (Number.isFinite(estimator.of(part).values[at]) || part.op === "constant" || part.args.length === 0) return true;
  const operands = part.args.map((arg) => estimator.of(arg));
  if (operands.some(({ errors }) => !Number.isFinite(errors[at]))) return true;
  const moved = (by: number): number =>
    computeOf(part.op)(operands.map(({ values, errors }) => values[at] + by * errors[at]));
  const isPole = operands.some(({ values, errors }) => values[at] === 0 && errors[at] === 0);
  return !isPole && !(Number.isNaN(moved(1)) && Number.isNaN(moved(-1)));
}

function draw(random: Random, values: Range, earlier: readonly number[]): number {
  const { least, most } = REWRITE_SAMPLES;
  const lo = values.lo > -Number.MAX_VALUE ? values.lo : Math.min(-most, 2 * values.hi);
  const hi = values.hi < Number.MAX_VALUE ? values.hi : Math.max(most, 2 * values.lo);
  const ofAnySize = (): number => {
    const sign = lo >= 0 ? 1 : hi <= 0 ? -1 : random.sign();
    const [near, far] = sign > 0 ? [lo, hi] : [-hi, -lo];
    const smallest = near > Number.MIN_VALUE ? near : Math.min(least, far * least);
    return sign * Math.exp(random.between(Math.log(smallest), Math.log(far)));
  };
  const beside = (x: number): number => x * (1 + random.sign() * 10 ** random.between(-13, -3));
  const end = (): number => random.pick([lo, hi]);
  const related = (): number => beside(earlier.length > 0 ? random.pick(earlier) * random.pick([1, 1, -1]) : 1);
  const ways = [ofAnySize, ofAnySize, ofAnySize, end, related, related];
  ways.push(() => beside(end()), () => random.between(lo, hi), () => random.between(-4, 4)); // prettier-ignore
  const isInside = (x: number): boolean => lo <= x && x <= hi && (x === 0 || Math.abs(x) > Number.MIN_VALUE);
  const x = [random.pick(ways)(), ofAnySize()].find(isInside) ?? hi;
  return values.grid >= 1 ? Math.round(x) : x;
}
