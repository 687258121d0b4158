// Small matrices of intervals.
import { sqrt } from "./elementary";
import * as intervals from "./interval";
import { type Interval, magnitude, ONE, point, ZERO } from "./interval";
import { addUp, mulUp, sqrtUp } from "./outward";

export type Vector = readonly Interval[];
export type Matrix = readonly Vector[];

export function identity(size: number): Matrix {
  return Array.from({ length: size }, (_, row) => Array.from({ length: size }, (_, at) => (at === row ? ONE : ZERO)));
}

export function dot(a: Vector, b: Vector): Interval {
  return a.reduce((total, each, at) => intervals.add(total, intervals.multiply(each, b[at])), ZERO);
}

export function applied(a: Matrix, x: Vector): Vector {
  return a.map((row) => dot(row, x));
}

export function transposed<Entry>(a: readonly (readonly Entry[])[]): Entry[][] {
  return a[0].map((_, at) => a.map((row) => row[at]));
}

export function product(a: Matrix, b: Matrix): Matrix {
  const columns = transposed(b);
  return a.map((row) => applied(columns, row));
}

/** At least the Euclidean length. */
export function lengthUp(x: Vector): number {
  const largest = Math.max(...x.map(magnitude));
  const squares = x.reduce((total, each) => addUp(total, mulUp(magnitude(each), magnitude(each))), 0);
  return Math.min(sqrtUp(squares), mulUp(largest, sqrtUp(x.length)));
}

/** The upper triangular T with TᵀT = a. It exists only if every symmetric matrix within `a` is positive definite. */
function cholesky(a: Matrix): Matrix | undefined {
  const factor = a.map((row) => row.map(() => ZERO));
  for (let row = 0; row < a.length; row++) {
    for (let at = row; at < a.length; at++) {
      const above = factor.slice(0, row);
      const rest = intervals.subtract(
        a[row][at],
        dot(
          above.map((each) => each[row]),
          above.map((each) => each[at]),
        ),
      );
      if (at === row && !(rest.lo > 0 && rest.hi < Infinity)) return undefined;
      factor[row][at] = at === row ? sqrt(rest) : intervals.divide(rest, factor[row][row]);
    }
  }
  return factor;
}

/** At least the largest eigenvalue of every symmetric matrix within `a`: first by its rows, then by bisection. */
export function largestEigenvalue(a: Matrix): number {
  let most = Math.max(...a.map((row) => row.reduce((total, each) => addUp(total, magnitude(each)), 0)));
  let least = Math.max(...a.map((row, at) => row[at].hi));
  while (most < Infinity && most - least > most * 2 ** -50) {
    const tried = least / 2 + most / 2;
    const gap = a.map((row, own) => row.map((each, at) => intervals.subtract(point(at === own ? tried : 0), each)));
    if (cholesky(gap)) most = tried;
    else least = tried;
  }
  return Number.isNaN(most) ? Infinity : most;
}

/** At least the Euclidean norm of every matrix within `a`. */
export function normUp(a: Matrix): number {
  return sqrtUp(largestEigenvalue(product(transposed(a), a)));
}

export function inverseOfUpper(a: Matrix): Matrix | undefined {
  const inverse = a.map((row) => row.map(() => ZERO));
  for (let row = a.length - 1; row >= 0; row--) {
    const below = applied(transposed(inverse), a[row]);
    inverse[row] = below.map((each, at) =>
      intervals.divide(intervals.subtract(at === row ? ONE : ZERO, each), a[row][row]),
    );
  }
  return inverse.flat().every(intervals.isFiniteRange) ? inverse : undefined;
}

function middles(a: Matrix): Matrix {
  return a.map((row) => row.map(({ lo, hi }) => point(lo / 2 + hi / 2)));
}

function timesNumber(a: Matrix, factor: number): Matrix {
  return a.map((row) => row.map((each) => point(each.lo * factor)));
}

/**
 * A guess at an upper triangular T for which ‖T·a·T⁻¹‖ is little more than the spectral radius of `a`. Any T is sound.
 * With B = a / r for an r just above that radius, TᵀT is the sum of (Bʲ)ᵀ·Bʲ, which B cannot enlarge.
 */
export function lyapunovFactor(a: Matrix, passes: number): Matrix | undefined {
  const doublings = Math.min(Math.ceil(Math.log2(passes + 1)) + 3, 36);
  let [power, logOfRadius] = [middles(a), 0];
  for (let at = 0; at <= doublings; at++) {
    const size = lengthUp(power.flat());
    if (!(size > 0 && size < Infinity)) break;
    logOfRadius += Math.log(size) / 2 ** at;
    power = timesNumber(power, 1 / size);
    power = middles(product(power, power));
  }
  const radius = Math.exp(logOfRadius);
  let sum = identity(a.length);
  power = timesNumber(middles(a), 1 / Math.max((1 + radius) / 2, radius * (1 + 1 / (8 * passes + 8))));
  for (let at = 0; at < doublings + 4; at++) {
    const later = product(product(transposed(power), sum), power);
    sum = middles(sum.map((row, own) => row.map((each, other) => intervals.add(each, later[own][other]))));
    power = middles(product(power, power));
  }
  const factor = cholesky(sum);
  return factor && middles(factor);
}
