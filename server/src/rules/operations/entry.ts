/** What the entries of the table share. */
import type { Decimal } from "decimal.js";
import { roundTo } from "../../numeric/format";
import { ENTIRE, type Interval, ONE, ZERO, interval, isPoint, point } from "../../numeric/interval";
import { nextDown, nextUp } from "../../numeric/outward";
import type { RealFunction } from "../../numeric/real";
import type { Domain, Operation } from "../operation";

type Enclosure = (x: Interval) => Interval;

export const MINUS_ONE: Interval = point(-1);
export const TWO: Interval = point(2);
export const FRACTION: Interval = interval(0, 1);

interface Approximate {
  name: string;
  compute: (x: number) => number;
  exact: RealFunction;
  ulps: number;
  values?: Interval;
  domain?: Domain;
  neverSubnormal?: boolean;
  parity?: Operation["parity"];
  image: Enclosure;
  slope: Enclosure;
  condition: Enclosure;
}

/** A `Math` function of one number that ECMAScript leaves approximate. */
export function approximate(entry: Approximate): Operation {
  return {
    name: entry.name,
    label: `Math.${entry.name}`,
    arity: 1,
    accuracy: { kind: "approximate", ulps: () => entry.ulps, values: entry.values ?? ENTIRE },
    domain: entry.domain,
    neverSubnormal: entry.neverSubnormal,
    parity: entry.parity,
    compute: ([x], model) => roundTo(entry.compute(x), model),
    exact: ([x], real) => entry.exact(x, real),
    image: ([x]) => entry.image(x),
    slopes: ([x]) => [entry.slope(x)],
    conditions: ([x]) => [entry.condition(x)],
  };
}

interface Staircase {
  name: string;
  label: string;
  arity: number;
  compute: (operands: readonly number[]) => number;
  exact: (operands: readonly Decimal[], real: Decimal.Constructor) => Decimal;
  image: (operands: readonly Interval[]) => Interval;
}

/** An operation that is constant between its jumps. */
export function staircase(entry: Staircase): Operation {
  const flatOrJumping = (operands: readonly Interval[]): Interval[] => {
    const slope = isPoint(entry.image(operands)) ? ZERO : ENTIRE;
    return operands.map(() => slope);
  };
  return { ...entry, accuracy: { kind: "exact" }, jumps: true, slopes: flatOrJumping, conditions: flatOrJumping };
}

const NEAR_ONE = interval(nextDown(1), nextUp(1));

/**
 * The condition at one point of a function with f(x) = x + O(x²). Its formula is 0/0 at zero and loses its digits to
 * underflow nearby; there the condition is 1 + O(x).
 */
export function tangentToIdentity(formula: Enclosure): (x: number) => Interval {
  return (x) => (x === 0 ? ONE : Math.abs(x) < 1e-20 ? NEAR_ONE : formula(point(x)));
}
