// Control points, matrix norms and the gain of a linear system, against plain evaluation at sampled points.
import { expect, test } from "vitest";
import { type Interval, interval, point } from "../../server/src/numeric/interval";
import { normUp } from "../../server/src/numeric/matrix";
import { encloseByControlPoints } from "../../server/src/rules/bernstein";
import { linearSystem } from "../../server/src/rules/linear-system";
import { collect, monomial, type Quantity } from "../../server/src/rules/polynomial";
import { Random } from "../property/random";

const SEEDS = [...Array(200).keys()];
/** For the roundings of the plain evaluation. */
const SLACK = 1e-9;

const signed = (random: Random) => 2 * random.fraction() - 1;
const inside = ({ lo, hi }: Interval, random: Random) => random.pick([lo, hi, lo + (hi - lo) * random.fraction()]);
const dot = (a: number[], b: number[]) => a.reduce((total, each, at) => total + each * b[at], 0);

function matrixOf(random: Random): Interval[][] {
  const [size, width] = [random.integer(1, 4), random.pick([0, 0, 1e-3, 0.1])];
  const scale = random.pick([0.5, 1, 1.5]) / Math.sqrt(size);
  const entry = (lo: number) => interval(lo, lo + width);
  return Array.from({ length: size }, () => Array.from({ length: size }, () => entry(scale * signed(random))));
}

function applied(a: Interval[][], x: number[], random: Random): number[] {
  const pick = (each: Interval) => inside(each, random);
  return a.map((row) => dot(row.map(pick), x));
}

test("control points enclose a polynomial, and see that 1 - h + h²/2 stays below 1", () => {
  const quantity = (id: number, range: Interval): Quantity => ({ id, role: "unknown", name: "", range, limited: true });
  for (const seed of SEEDS) {
    const random = new Random(seed);
    const all = [1, 2, 3].map((id) => quantity(id, interval(signed(random) - 1, 2 * random.fraction())));
    const terms = Array.from({ length: 5 }, () => ({
      coefficient: signed(random),
      factors: Array.from({ length: random.integer(0, 4) }, () => random.pick(all)).sort((a, b) => a.id - b.id),
    }));
    const { lo, hi } = encloseByControlPoints(
      collect(terms.map((each) => monomial(each.factors, point(each.coefficient)))),
    );
    for (let sample = 0; sample < 30; sample++) {
      const at = new Map(all.map((each) => [each, inside(each.range, random)]));
      const value = terms.reduce(
        (sum, term) => sum + term.factors.reduce((p, each) => p * at.get(each)!, term.coefficient),
        0,
      );
      expect(lo - SLACK <= value && value <= hi + SLACK, `seed ${seed}`).toBe(true);
    }
  }
  const h = quantity(1, interval(0, 1));
  const step = collect([monomial([], point(1)), monomial([h], point(-1)), monomial([h, h], point(0.5))]);
  expect(encloseByControlPoints(step).hi).toBeCloseTo(1, 12);
});

test("no matrix within the intervals stretches a vector by more than the norm", () => {
  for (const seed of SEEDS) {
    const random = new Random(seed);
    const a = matrixOf(random);
    const norm = normUp(a);
    for (let [x, step] = [a.map(() => signed(random)), 0]; step < 20; step++) {
      const next = applied(a, x, random);
      expect(Math.hypot(...next), `seed ${seed}`).toBeLessThanOrEqual(norm * Math.hypot(...x) * (1 + SLACK));
      x = next;
    }
  }
});

test("a response keeps within its gain, whichever matrix each pass takes", () => {
  let dying = 0;
  for (const seed of SEEDS) {
    const random = new Random(seed);
    const [a, passes] = [matrixOf(random), random.pick([5, 60, 300])];
    const [row, start] = [0, 1].map(() => a.map(() => signed(random)));
    const { persistent, transient, peak } = linearSystem(a, passes).gain(row.map(point), start.map(point));
    let [x, excess, largest] = [start, 0, 0];
    for (let pass = 0; pass <= passes; pass++, x = applied(a, x, random)) {
      excess += Math.max(Math.abs(dot(row, x)) - persistent * (1 + SLACK), 0);
      largest = Math.max(largest, Math.abs(dot(row, x)));
    }
    expect(largest, `seed ${seed}`).toBeLessThanOrEqual(peak * (1 + SLACK));
    expect(excess, `seed ${seed}`).toBeLessThanOrEqual(transient * (1 + SLACK));
    dying += Number(persistent === 0);
  }
  expect(dying).toBeGreaterThan(SEEDS.length / 4);
});
