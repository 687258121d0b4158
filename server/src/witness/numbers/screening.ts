import { DOUBLE } from "../../numeric/format";
import { nextDown, nextUp } from "../../numeric/outward";
import type { Operation } from "../../rules/operation";
import { operation as operationNamed } from "../../rules/operations/table";
import type { Meter } from "../base/meter";
import { COSTS, RUN } from "../base/tuning";
import * as dd from "./double-double";
import type { DoubleDouble } from "./double-double";
import type { NumberSystem } from "./number-system";

/** Numbers this close, relative to their size, are taken as equal, as `1 / 3 * 3` and 1: 2¹⁰ roundings of 2⁻¹⁰⁶. */
const NOISE = 2 ** -96;
/** Below this the low half of a double-double underflows. */
const SMALLEST_FULL = 2 ** -969;

const literals = new Map<string, DoubleDouble>();

function literal(decimal: string): DoubleDouble {
  let value = literals.get(decimal);
  if (!value) {
    if (literals.size >= RUN.cachedLiterals) literals.clear();
    literals.set(decimal, (value = dd.fromDecimal(decimal)));
  }
  return value;
}

function sum(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  const result = dd.add(a, b);
  return Math.abs(result.hi) < NOISE * Math.abs(a.hi) ? dd.ZERO : result;
}

function compare(a: DoubleDouble, b: DoubleDouble): number {
  return a.hi === b.hi && a.lo === b.lo ? 0 : sum(a, dd.negate(b)).hi;
}

function denoised(x: DoubleDouble): DoubleDouble {
  return Math.abs(x.lo) < NOISE * Math.abs(x.hi) ? dd.fromDouble(x.hi) : x;
}

/** A double that compares with every integer and half as `x` does. */
function representative(x: DoubleDouble): number {
  const { hi, lo } = denoised(x);
  if (lo === 0 || !Number.isInteger(2 * hi)) return hi;
  return lo > 0 ? nextUp(hi) : nextDown(hi);
}

/** An operation that is constant between its jumps, as `floor` and the bit operators are. */
function step(operation: Operation, operands: readonly DoubleDouble[]): DoubleDouble {
  const [first] = operands;
  if (Math.abs(first.hi) < 2 ** 51) return dd.fromDouble(operation.compute(operands.map(representative), DOUBLE));
  // Out here no double lies between the steps. Rounding leaves the number almost as it is, and bit operators wrap it.
  if (operation.compute([first.hi, 0], DOUBLE) === first.hi) return first;
  // 2³³ keeps the sign of the sum, and so the direction of truncation, and vanishes modulo 2³².
  const wrapped = Math.sign(first.hi) * 2 ** 33 + (first.hi % 2 ** 32) + (first.lo % 2 ** 32);
  return dd.fromDouble(operation.compute([wrapped, ...operands.slice(1).map(representative)], DOUBLE));
}

function remainder(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  if (a.lo === 0 && b.lo === 0) return dd.fromDouble(a.hi % b.hi);
  return sum(a, dd.negate(dd.multiply(b, step(operationNamed("trunc"), [dd.divide(a, b)]))));
}

/**
 * Whether what matters may lie past the digits of double-double, as it does in `1 + 1e-40` or `cos(1e-20)`. The limit
 * is a share of 2⁻⁸⁰, of which only 26 bits survive: x² reaches it at 2⁻⁴⁰, and 1 − tanh x at about 27.
 */
function isTooFine({ name, accuracy }: Operation, a: number, b: number): boolean {
  const isTiny = (x: number, limit: number): boolean => x !== 0 && Math.abs(x) < limit;
  if (name === "add" || name === "subtract")
    return isTiny(a, 2 ** -80 * Math.abs(b)) || isTiny(b, 2 ** -80 * Math.abs(a));
  if (name === "multiply") return isTiny(a, SMALLEST_FULL / Math.abs(b)) && b !== 0;
  if (name === "divide") return isTiny(a, SMALLEST_FULL * Math.abs(b));
  return accuracy.kind === "approximate" && (isTiny(a, 2 ** -40) || (name === "tanh" && Math.abs(a) > 27));
}

/** A cheap stand-in for the exact run, to choose the inputs that are worth a real one. */
export function screening(meter: Meter, onTooFine?: () => void): NumberSystem<DoubleDouble> {
  const apply = (operation: Operation, operands: readonly DoubleDouble[]): DoubleDouble => {
    const [a, b] = operands;
    if (onTooFine && a && isTooFine(operation, a.hi, b?.hi ?? 0)) onTooFine();
    switch (operation.name) {
      case "add":
        return sum(a, b);
      case "subtract":
        return sum(a, dd.negate(b));
      case "multiply":
        return dd.multiply(a, b);
      case "divide":
        return dd.divide(a, b);
      case "negate":
        return dd.negate(a);
      case "sqrt":
        return dd.sqrt(a);
      case "abs":
        return dd.abs(a);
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
    meter.charge(COSTS.screenedFunction + operands.length);
    // Without an entry, the screen misses the function's own rounding, and no more.
    const precise = dd.FUNCTIONS[operation.name];
    return precise ? precise(operands.map(denoised)) : dd.fromDouble(operation.compute(operands.map(toDouble), DOUBLE));
  };
  const toDouble = ({ hi }: DoubleDouble): number => hi;
  return {
    fromDouble: dd.fromDouble,
    literal,
    constant: (name) => dd.CONSTANTS.get(name),
    apply,
    compare,
    isFinite: ({ hi }) => Number.isFinite(hi),
    toDouble,
  };
}
