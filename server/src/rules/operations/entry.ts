/** What the entries of the table share. */
import * as elementary from "../../numeric/elementary";
import type { Enclosure } from "../../numeric/elementary";
import { roundTo } from "../../numeric/format";
import { ENTIRE, type Interval, ONE, ZERO, interval, isPoint, point } from "../../numeric/interval";
import { nextDown, nextUp } from "../../numeric/outward";
import * as real from "../../numeric/real";
import type { Operation } from "../operation";

export const MINUS_ONE: Interval = point(-1);
export const TWO: Interval = point(2);
export const FRACTION: Interval = interval(0, 1);

interface Approximate extends Pick<Operation, "domain" | "neverSubnormal" | "parity" | "verticalTangent"> {
  /** Names its computed value in `Math`, its exact value in `real` and its image in `elementary`. */
  name: keyof Math & keyof typeof real & keyof typeof elementary;
  ulps: number;
  values?: Interval;
  slope: Enclosure;
  condition: Enclosure;
}

/** A `Math` function of one number that ECMAScript leaves approximate. */
export function approximate({ name, ulps, values = ENTIRE, slope, condition, ...traits }: Approximate): Operation {
  const [compute, exact, image] = [Math[name], real[name], elementary[name]];
  return {
    name,
    label: `Math.${name}`,
    arity: 1,
    accuracy: { kind: "approximate", ulps: () => ulps, values },
    compute: ([x], model) => roundTo(compute(x), model),
    exact: ([x], precision) => exact(x, precision),
    image: ([x]) => image(x),
    slopes: ([x]) => [slope(x)],
    conditions: ([x]) => [condition(x)],
    ...traits,
  };
}

type Staircase = Pick<Operation, "name" | "label" | "arity" | "compute" | "exact" | "image">;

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
 * underflow nearby; there the condition is 1 + O(x), which below 10⁻²⁰ is within an ULP of 1.
 */
export function tangentToIdentity(formula: Enclosure): (x: number) => Interval {
  return (x) => (x === 0 ? ONE : Math.abs(x) < 1e-20 ? NEAR_ONE : formula(point(x)));
}
