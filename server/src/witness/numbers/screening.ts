import { DOUBLE } from "../../numeric/format";
import { nextDown, nextUp } from "../../numeric/outward";
import type { Operation } from "../../rules/operation";
import { operation as operationNamed } from "../../rules/operations/table";
import type { Meter } from "../machine/meter";
import type { Arithmetic } from "./arithmetic";
import { abs, add, divide, fromDecimal, multiply, negate, type Pair, pair, sqrt, ZERO } from "./pair";
import { PAIR_CONSTANTS, PAIR_FUNCTIONS } from "./pair-functions";

/** Numbers this close, relative to their size, differ only by the noise of double-double: `1 / 3 * 3` and 1. */
const NOISE = 2 ** -96;
/** Below this the low half of a pair underflows. */
const SMALLEST_FULL = 2 ** -969;
const FUNCTION_COST = 40;
const MAX_CACHED_LITERALS = 4096;

const literals = new Map<string, Pair>();

function literal(decimal: string): Pair {
  let value = literals.get(decimal);
  if (!value) {
    if (literals.size >= MAX_CACHED_LITERALS) literals.clear();
    literals.set(decimal, (value = fromDecimal(decimal)));
  }
  return value;
}

function sum(a: Pair, b: Pair): Pair {
  const result = add(a, b);
  return Math.abs(result.hi) < NOISE * Math.abs(a.hi) ? ZERO : result;
}

function compare(a: Pair, b: Pair): number {
  return a.hi === b.hi && a.lo === b.lo ? 0 : sum(a, negate(b)).hi;
}

function denoised(x: Pair): Pair {
  return Math.abs(x.lo) < NOISE * Math.abs(x.hi) ? pair(x.hi) : x;
}

/** A double on the same side of every integer and half as `x` is. */
function representative(x: Pair): number {
  const { hi, lo } = denoised(x);
  if (lo === 0 || !Number.isInteger(2 * hi)) return hi;
  return lo > 0 ? nextUp(hi) : nextDown(hi);
}

function step(operation: Operation, operands: readonly Pair[]): Pair {
  const [first] = operands;
  if (Math.abs(first.hi) < 2 ** 51) return pair(operation.compute(operands.map(representative), DOUBLE));
  // Out here no double lies between the steps. Rounding leaves the number almost as it is, and bit operators wrap it.
  if (operation.compute([first.hi, 0], DOUBLE) === first.hi) return first;
  const wrapped = Math.sign(first.hi) * 2 ** 33 + (first.hi % 2 ** 32) + (first.lo % 2 ** 32);
  return pair(operation.compute([wrapped, ...operands.slice(1).map(representative)], DOUBLE));
}

function remainder(a: Pair, b: Pair): Pair {
  if (a.lo === 0 && b.lo === 0) return pair(a.hi % b.hi);
  return sum(a, negate(multiply(b, step(operationNamed("trunc"), [divide(a, b)]))));
}

/** Whether what matters may lie past the digits of double-double, as it does in `1 + 1e-40` or `cos(1e-20)`. */
function isTooFine({ name, accuracy }: Operation, a: number, b: number): boolean {
  const isTiny = (x: number, limit: number): boolean => x !== 0 && Math.abs(x) < limit;
  if (name === "add" || name === "subtract")
    return isTiny(a, 2 ** -80 * Math.abs(b)) || isTiny(b, 2 ** -80 * Math.abs(a));
  if (name === "multiply") return isTiny(a, SMALLEST_FULL / Math.abs(b)) && b !== 0;
  if (name === "divide") return isTiny(a, SMALLEST_FULL * Math.abs(b));
  return accuracy.kind === "approximate" && (isTiny(a, 2 ** -40) || (name === "tanh" && Math.abs(a) > 27));
}

/** A cheap stand-in for the exact run, to choose the inputs that are worth a real one. */
export function screening(meter: Meter, onBlindness?: () => void): Arithmetic<Pair> {
  const apply = (operation: Operation, operands: readonly Pair[]): Pair => {
    const [a, b] = operands;
    if (onBlindness && a && isTooFine(operation, a.hi, b?.hi ?? 0)) onBlindness();
    switch (operation.name) {
      case "add":
        return sum(a, b);
      case "subtract":
        return sum(a, negate(b));
      case "multiply":
        return multiply(a, b);
      case "divide":
        return divide(a, b);
      case "negate":
        return negate(a);
      case "sqrt":
        return sqrt(a);
      case "abs":
        return abs(a);
      case "min":
      case "max":
        return Number.isNaN(b.hi) || compare(a, b) * (operation.name === "min" ? 1 : -1) > 0 ? b : a;
      case "remainder":
        return remainder(a, b);
      case "plus":
      case "fround":
      case "f16round":
        return a;
    }
    if (operation.jumps && operation.accuracy.kind === "exact") return step(operation, operands);
    meter.charge(FUNCTION_COST + operands.length);
    // Without an entry, the screen misses the function's own rounding, and no more.
    const precise = PAIR_FUNCTIONS.get(operation.name);
    return precise ? precise(operands.map(denoised)) : pair(operation.compute(operands.map(toDouble), DOUBLE));
  };
  const toDouble = ({ hi }: Pair): number => hi;
  return {
    fromDouble: pair,
    literal,
    constant: (name) => PAIR_CONSTANTS.get(name),
    apply,
    compare,
    isFinite: ({ hi }) => Number.isFinite(hi),
    toDouble,
  };
}
