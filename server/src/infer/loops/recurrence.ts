// Solves a system x′ ≤ P(x, k) in closed form, where k counts the passes. docs/control-flow.md derives the solution.
import { expm1Up, log1pUp } from "../../numeric/elementary";
import { point } from "../../numeric/interval";
import { divUp, mulUp, subDown, subUp } from "../../numeric/outward";
import { atLargest, isGrowth, largerOf, positivePart, summed } from "../../rules/growth";
import {
  byPowers,
  constant,
  enclose,
  mentions,
  overNumber,
  type Polynomial,
  type Quantity,
  substituteAll,
  timesNumber,
  variable,
} from "../../rules/polynomial";
import { POWER_ITERATIONS } from "../domain/tuning";

/**
 * An unknown that is zero before the first pass and never negative. Solutions never fall, so they cover its earlier
 * values too. Where several equations have one unknown, it is the largest of them.
 */
interface Equation {
  readonly unknown: Quantity;
  /** At least its value after a pass; absent where nothing is. */
  readonly next: Polynomial | undefined;
}

interface Solutions {
  /** At least each unknown after `k` passes. */
  readonly solved: Map<Quantity, Polynomial>;
  /** The groups that have no solution, though all that they depend on has. */
  readonly failed: Quantity[][];
  /** The groups whose solution grows by a factor on each pass. */
  readonly compounding: Quantity[][];
}

export function solveRecurrences(equations: readonly Equation[], k: Quantity): Solutions {
  const solutions: Solutions = { solved: new Map(), failed: [], compounding: [] };
  const { solved } = solutions;
  const unknowns = new Set(equations.map(({ unknown }) => unknown));
  for (const group of groupsInOrder([...unknowns], equations)) {
    const own = equations.filter(({ unknown }) => group.includes(unknown));
    const outside = [...unknowns].filter(
      (other) => !group.includes(other) && own.some(({ next }) => next && mentions(next, other)),
    );
    if (outside.some((unknown) => !solved.has(unknown))) continue;
    const known = (next: Polynomial): Polynomial =>
      outside.reduce((p, unknown) => atLargest(p, unknown, solved.get(unknown)!), positivePart(next));
    const rows = own.flatMap(({ unknown, next }) =>
      next && isGrowth(next) ? [{ unknown, next: positivePart(known(next)) }] : [],
    );
    const weights = weightsOf(group, rows);
    const scalar = rows.length === own.length ? asScalar(rows, weights) : undefined;
    const solution = scalar && solveScalar(scalar, k);
    if (scalar && growthFactor(enclose(scalar.a).hi, k.range.hi) > 2) solutions.compounding.push(group);
    if (!solution?.every(({ coefficient }) => coefficient.hi < Infinity)) solutions.failed.push(group);
    else for (const unknown of group) solved.set(unknown, timesNumber(solution, weights.get(unknown)!));
  }
  return solutions;
}

/** Unknowns that depend on one another form a group. Each comes after those that it depends on. */
function groupsInOrder(unknowns: readonly Quantity[], equations: readonly Equation[]): Quantity[][] {
  const needs = (unknown: Quantity): Quantity[] =>
    unknowns.filter((other) =>
      equations.some((each) => each.unknown === unknown && each.next && mentions(each.next, other)),
    );
  const direct = new Map(unknowns.map((unknown) => [unknown, needs(unknown)]));
  const reach = new Map(unknowns.map((unknown) => [unknown, new Set([unknown])]));
  for (const found of reach.values()) for (const each of found) for (const other of direct.get(each)!) found.add(other);
  const groups = unknowns.map((unknown) =>
    unknowns.filter((other) => reach.get(unknown)!.has(other) && reach.get(other)!.has(unknown)),
  );
  return groups
    .filter((group, at) => group[0] === unknowns[at])
    .sort((a, b) => reach.get(a[0])!.size - reach.get(b[0])!.size);
}

type Row = Equation & { readonly next: Polynomial };

/** Any positive weights are sound. Those near the system's leading eigenvector give the least factor. */
function weightsOf(group: readonly Quantity[], rows: readonly Row[]): Map<Quantity, number> {
  const even = new Map(group.map((unknown) => [unknown, 1]));
  if (group.length === 1) return even;
  const slopes = rows.map(({ next }) => group.map((unknown) => enclose(byPowers(next, unknown)[1] ?? []).hi));
  const image = (weights: number[], unknown: Quantity): number =>
    Math.max(
      ...rows.map((row, at) =>
        row.unknown === unknown ? slopes[at].reduce((total, slope, of) => total + slope * weights[of], 0) : 0,
      ),
    );
  let weights = group.map(() => 1);
  // Averaging with the last guess damps a system that swaps its unknowns.
  for (let round = 0; round < POWER_ITERATIONS; round++) {
    const next = group.map((unknown, at) => image(weights, unknown) + weights[at]);
    weights = next.map((weight) => weight / Math.max(...next));
  }
  const factor = (tried: number[]): number =>
    Math.max(...group.map((unknown, at) => image(tried, unknown) / tried[at]));
  const isBetter = weights.every((weight) => weight > 0) && factor(weights) < factor([...even.values()]);
  return isBetter ? new Map(group.map((unknown, at) => [unknown, weights[at]])) : even;
}

/** x′ ≤ a·x + g, where neither a nor g ever falls. */
interface Scalar {
  readonly a: Polynomial;
  readonly g: Polynomial;
}

/** For the largest of the unknowns, each over its weight. */
function asScalar(rows: readonly Row[], weights: ReadonlyMap<Quantity, number>): Scalar | undefined {
  const [largest] = weights.keys();
  let [a, g] = [constant(0), constant(0)];
  for (const { unknown, next } of rows) {
    const scaled = substituteAll(next, (each) =>
      weights.has(each) ? timesNumber(variable(largest), weights.get(each)!) : variable(each),
    );
    const [free, slope = [], ...higher] = byPowers(overNumber(scaled, point(weights.get(unknown)!)), largest);
    if (higher.length > 0) return undefined;
    [a, g] = [largerOf(a, slope), largerOf(g, free)];
  }
  return { a: positivePart(a), g: positivePart(g) };
}

/** At least the mean of 1, a, a², … over `passes` terms. By Chebyshev's sum inequality it may stand for each. */
function growthFactor(a: number, passes: number): number {
  if (a <= 1 || passes <= 1) return 1;
  return a < Infinity ? divUp(divUp(expm1Up(mulUp(passes, log1pUp(subUp(a, 1)))), passes), subDown(a, 1)) : Infinity;
}

function solveScalar(scalar: Scalar, k: Quantity): Polynomial | undefined {
  const { g } = scalar;
  const [a, passes] = [enclose(scalar.a).hi, k.range.hi];
  if (a === Infinity) return undefined;
  if (a === 0 || g.length === 0) return g;
  // A contraction never passes its fixed point.
  if (a < 1 && divUp(1, subDown(1, a)) <= passes) return timesNumber(g, divUp(1, subDown(1, a)));
  const factor = growthFactor(a, passes);
  return factor < Infinity ? timesNumber(summed(g, k), factor) : undefined;
}
