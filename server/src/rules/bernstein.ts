// Control points of polynomials on a box. At every point of the box, the polynomials' values are one and the same
// weighted mean of their control points. So whatever is convex in those values is largest at a control point.
import * as intervals from "../numeric/interval";
import { type Interval, point } from "../numeric/interval";
import type { Polynomial, Quantity } from "./polynomial";
import * as poly from "./polynomial";
import { MAX_CONTROL_POINTS } from "./tuning";

/** Each row has one control point of each polynomial. A quantity that would make too many is left as its range. */
export function controlPoints(polynomials: readonly Polynomial[]): Interval[][] {
  let rows = [polynomials];
  for (const quantity of poly.quantitiesOf(polynomials.flat())) {
    const degree = Math.max(...polynomials.map((each) => poly.byPowers(each, quantity).length - 1));
    const { range } = quantity;
    const isThin = !(range.hi - range.lo > 2 ** -40 * intervals.magnitude(range));
    if (isThin || !intervals.isFiniteRange(range) || rows.length * (degree + 1) > MAX_CONTROL_POINTS) continue;
    const blossoms = Array.from({ length: degree + 1 }, (_, highs) => blossom(quantity, degree, highs));
    rows = rows.flatMap((row) => {
      const split = row.map((each) => poly.byPowers(each, quantity));
      return blossoms.map((weights) =>
        split.map((powers) => powers.map((each, power) => poly.timesNumber(each, weights[power])).reduce(poly.plus)),
      );
    });
  }
  return rows.map((row) => row.map((each) => poly.enclose(each)));
}

/** What each power comes to with `quantity` as `degree` separate factors, `highs` of them at the top of its range and the others at the bottom. */
function blossom(quantity: Quantity, degree: number, highs: number): Interval[] {
  // The elementary symmetric polynomials in those factors, and the number of terms in each.
  let [sums, counts] = [[intervals.ONE], [1]];
  for (let at = 0; at < degree; at++) {
    const end = point(at < highs ? quantity.range.hi : quantity.range.lo);
    const before = sums;
    sums = [...before, intervals.ZERO].map((sum, size) =>
      size === 0 ? sum : intervals.add(sum, intervals.multiply(before[size - 1], end)),
    );
    counts = [...counts, 0].map((count, size, all) => count + (all[size - 1] ?? 0));
  }
  return sums.map((sum, power) => intervals.divide(sum, point(counts[power])));
}

export function encloseByControlPoints(a: Polynomial): Interval {
  return controlPoints([a]).flat().reduce(intervals.hull);
}
