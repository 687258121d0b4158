// Solves a system x′ ≤ P(x, k) in closed form, where k counts the passes. docs/rules.md derives the solution.
import { expUp, log1pUp } from "../../numeric/elementary";
import { interval } from "../../numeric/interval";
import { divUp, mulUp, subDown, subUp } from "../../numeric/outward";
import { atLargest, isGrowth, largerOf, positivePart } from "../../rules/growth";
import {
  byPowers,
  constant,
  enclose,
  mentions,
  overNumber,
  plus,
  type Polynomial,
  type Quantity,
  substituteAll,
  times,
  timesNumber,
  variable,
} from "../../rules/polynomial";

/** An unknown that is zero before the first pass and never negative. Solutions never fall, so they cover its earlier values too. */
export interface Equation {
  readonly unknown: Quantity;
  /** At least its value after a pass; absent where nothing is. */
  readonly next: Polynomial | undefined;
}

export interface Solutions {
  /** At least each unknown after `k` passes. */
  readonly solved: Map<Quantity, Polynomial>;
  /** The groups that have no solution, though all that they depend on has. */
  readonly failed: Quantity[][];
}

/** A larger factor than this leaves no bound worth having. */
const LARGEST_FACTOR = 1e300;

export function solveRecurrences(equations: readonly Equation[], k: Quantity): Solutions {
  const solved = new Map<Quantity, Polynomial>();
  const failed: Quantity[][] = [];
  for (const group of groupsInOrder(equations)) {
    const outside = equations.filter(
      (other) => !group.includes(other) && group.some(({ next }) => next && mentions(next, other.unknown)),
    );
    if (outside.some(({ unknown }) => !solved.has(unknown))) continue;
    const known = (next: Polynomial): Polynomial =>
      outside.reduce((p, { unknown }) => atLargest(p, unknown, solved.get(unknown)!), next);
    const rightSides = group.map(({ next }) =>
      next && isGrowth(next) ? positivePart(known(positivePart(next))) : undefined,
    );
    const solution = rightSides.every((side) => side !== undefined) ? solveGroup(group, rightSides, k) : undefined;
    if (!solution || !solution.every(({ coefficient }) => coefficient.hi < Infinity))
      failed.push(group.map(({ unknown }) => unknown));
    else for (const { unknown } of group) solved.set(unknown, solution);
  }
  return { solved, failed };
}

/** Unknowns that depend on one another form a group. Each comes after those that it depends on. */
function groupsInOrder(equations: readonly Equation[]): Equation[][] {
  const reach = new Map(
    equations.map((equation) => {
      const found = new Set([equation]);
      for (const { next } of found)
        for (const other of equations) if (next && mentions(next, other.unknown)) found.add(other);
      return [equation, found];
    }),
  );
  const groups = equations.map((equation) =>
    [...reach.get(equation)!].filter((other) => reach.get(other)!.has(equation)),
  );
  const firsts = groups.filter((group, at) => group.every((member) => equations.indexOf(member) >= at));
  return firsts.sort((a, b) => reach.get(a[0])!.size - reach.get(b[0])!.size);
}

/** The largest of the group obeys x′ ≤ a·x + g(k), where g never falls. */
function solveGroup(
  group: readonly Equation[],
  rightSides: readonly Polynomial[],
  k: Quantity,
): Polynomial | undefined {
  const [{ unknown: largest }] = group;
  const isMember = (quantity: Quantity): boolean => group.some(({ unknown }) => unknown === quantity);
  let [a, g] = [0, constant(0)];
  for (const side of rightSides) {
    const [free, slope = [], ...higher] = byPowers(
      substituteAll(side, (each) => variable(isMember(each) ? largest : each)),
      largest,
    );
    if (higher.length > 0) return undefined;
    [a, g] = [Math.max(a, enclose(slope).hi), largerOf(g, free)];
  }
  g = positivePart(g);
  if (g.length === 0 && a < Infinity) return g;
  if (a === 0) return g;
  const most = k.range.hi;
  // A contraction never passes its fixed point.
  if (a < 1 && divUp(1, subDown(1, a)) <= most) return timesNumber(g, divUp(1, subDown(1, a)));
  const factor = a <= 1 ? 1 : expUp(mulUp(Math.max(most - 1, 0), log1pUp(subUp(a, 1))));
  return factor < LARGEST_FACTOR ? timesNumber(summed(g, k), factor) : undefined;
}

/** At least g(0) + … + g(k − 1): each power is at most its integral. */
function summed(g: Polynomial, k: Quantity): Polynomial {
  const integrals = byPowers(g, k).map((each, power) => overNumber(each, interval(power + 1, power + 1)));
  return integrals.reduceRight((higher, each) => times(plus(higher, each), variable(k)), constant(0));
}
