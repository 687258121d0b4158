// How far a linear system x′ = A·x carries a disturbance. A may be another matrix within its intervals in each pass.
import { expUp, log1pUp } from "../numeric/elementary";
import * as intervals from "../numeric/interval";
import { type Interval, magnitude, point } from "../numeric/interval";
import type { Matrix, Vector } from "../numeric/matrix";
import * as matrices from "../numeric/matrix";
import { addUp, divUp, mulUp, subDown, subUp } from "../numeric/outward";
import { MAX_RESPONSE_STEPS } from "./tuning";

/** The response after j passes is at most `persistent` plus tⱼ, where all the tⱼ sum to `transient`; and at most `peak`. */
export interface Gain {
  readonly persistent: number;
  readonly transient: number;
  readonly peak: number;
}

export interface System {
  /** Of the response in the combination `row` of the variables, to a disturbance within `start`. */
  gain(row: Vector, start: Vector): Gain;
}

/** A norm ‖T·x‖₂, and the most by which one pass multiplies it. */
interface Norm {
  readonly into: Matrix;
  readonly back: Matrix;
  readonly factor: number;
}

function powerUp(a: number, exponent: number): number {
  return a <= 1 ? 1 : expUp(mulUp(exponent, log1pUp(subUp(a, 1))));
}

function lasting(peak: number): Gain {
  return { persistent: peak, transient: 0, peak };
}

/** For a response that starts at `size` and changes by at most `factor` in each pass. */
function geometric(size: number, factor: number, passes: number): Gain {
  const total = factor < 1 ? divUp(1, subDown(1, factor)) : Infinity;
  return total <= passes / 2
    ? { persistent: 0, transient: mulUp(size, total), peak: size }
    : lasting(mulUp(size, powerUp(factor, passes)));
}

/** `euclidean` is at least the Euclidean norm of each A, where more is known of that than the intervals say. */
export function linearSystem(a: Matrix, passes: number, euclidean = Infinity): System {
  if (a.length === 1) {
    return {
      gain: ([row], [start]) => geometric(mulUp(magnitude(row), magnitude(start)), magnitude(a[0][0]), passes),
    };
  }
  let norms: Norm[] | undefined;
  return {
    gain(row, start) {
      const settled = settledGain(a, row, start);
      if (settled) return settled;
      norms ??= normsFor(a, passes, euclidean);
      const cost = ({ persistent, transient }: Gain): number => mulUp(persistent, passes + 1) + transient;
      return norms.map((norm) => gainIn(norm, a, passes, row, start)).reduce((x, y) => (cost(y) < cost(x) ? y : x));
    },
  };
}

/** Covers each of several systems, of which one is the case. */
export function eitherSystem(systems: readonly System[]): System {
  return { gain: (row, start) => lasting(Math.max(...systems.map((system) => system.gain(row, start).peak))) };
}

/** For a response that stops changing within a few passes, as in a compensated sum. */
function settledGain(a: Matrix, row: Vector, start: Vector): Gain | undefined {
  const sizes: number[] = [];
  for (let [state, step] = [start, 0]; step <= a.length; step++) {
    const next = matrices.applied(a, state);
    const size = magnitude(matrices.dot(row, state));
    if (next.every((each, at) => intervals.includes(state[at], each))) {
      if (!next.every(intervals.isZero) && !next.every((each, at) => magnitude(each) === magnitude(state[at])))
        return undefined;
      const persistent = next.every(intervals.isZero) ? 0 : size;
      const transient = [...sizes, size].reduce((total, each) => addUp(total, Math.max(subUp(each, persistent), 0)), 0);
      return { persistent, transient, peak: Math.max(size, ...sizes) };
    }
    sizes.push(size);
    state = next;
  }
  return undefined;
}

function normsFor(a: Matrix, passes: number, euclidean: number): Norm[] {
  const identity = matrices.identity(a.length);
  const plain = { into: identity, back: identity, factor: Math.min(matrices.normUp(a), euclidean) };
  const into = matrices.lyapunovFactor(a, passes);
  const back = into && matrices.inverseOfUpper(into);
  if (!into || !back) return [plain];
  return [plain, { into, back, factor: matrices.normUp(matrices.product(matrices.product(into, a), back)) }];
}

/**
 * Follows one response in plain doubles, with a ball in the norm that holds every true one. Once that has nearly died
 * away, the norm bounds the rest.
 */
function gainIn({ into, back, factor }: Norm, a: Matrix, passes: number, row: Vector, start: Vector): Gain {
  const sizeOf = (x: Vector): number => matrices.lengthUp(matrices.applied(into, x));
  const reach = matrices.lengthUp(matrices.product([row], back)[0]);
  const byNorm = geometric(mulUp(reach, sizeOf(start)), factor, passes);
  if (byNorm.persistent > 0) return byNorm;
  let [state, radius, transient, peak] = [start, 0, 0, 0];
  for (let step = 0; ; step++) {
    const centre = state.map(({ lo, hi }): Interval => point(lo / 2 + hi / 2));
    radius = addUp(radius, sizeOf(state.map((each, at) => intervals.subtract(each, centre[at]))));
    const rest = geometric(mulUp(reach, addUp(sizeOf(centre), radius)), factor, Infinity);
    if (rest.transient < transient / 64 || step >= MAX_RESPONSE_STEPS || rest.peak === 0) {
      const total = Math.min(addUp(transient, rest.transient), byNorm.transient);
      return { persistent: 0, transient: total, peak: Math.min(Math.max(peak, rest.peak), byNorm.peak) };
    }
    const size = addUp(magnitude(matrices.dot(row, centre)), mulUp(reach, radius));
    [transient, peak] = [addUp(transient, size), Math.max(peak, size)];
    [state, radius] = [matrices.applied(a, centre), mulUp(radius, factor)];
  }
}
