// A quick guess at how many bits a formula loses at some sample inputs. It only steers the search, and proves nothing.
import { MATH_CONSTANTS } from "../../numeric/exact";
import { DOUBLE, significantBits } from "../../numeric/format";
import { mathFunction } from "../../rules/operations/table";
import { memo } from "../../text/memo";
import type { Expr } from "./expr";
import type { Condition } from "./knowledge";
import { isOnBits } from "./notation";

/** At each sample: the computed value, and a first-order bound on its error. */
interface Estimate {
  readonly values: readonly number[];
  readonly errors: readonly number[];
}

const U = 2 ** -53;
/** No digit is right. A value that is not finite is worse still, since it spoils all that is made of it. */
const ALL_BITS = 56;
export const NOT_FINITE_BITS = 80;
/** A step this small against its number shows a slope, and is still large against rounding. */
const SLOPE_STEP = 2 ** -36;

type Compute = (operands: number[]) => number;

const OPERATORS: Record<string, Compute> = {
  "+": ([a, b]) => a + b,
  "-": ([a, b]) => a - b,
  "*": ([a, b]) => a * b,
  "/": ([a, b]) => a / b,
  "%": ([a, b]) => a % b,
  "**": ([a, b]) => a ** b,
  "|": ([a, b]) => a | b,
  "&": ([a, b]) => a & b,
  "^": ([a, b]) => a ^ b,
  "<<": ([a, b]) => a << b,
  ">>": ([a, b]) => a >> b,
  ">>>": ([a, b]) => a >>> b,
  negate: ([a]) => -a,
  min: (operands) => Math.min(...operands),
  max: (operands) => Math.max(...operands),
};

export function computeOf(op: string): Compute {
  const entry = mathFunction(op);
  return OPERATORS[op] ?? ((operands) => entry!.compute(operands, DOUBLE));
}

export class Estimator {
  private readonly estimates = new Map<string, Estimate>();
  private readonly losses = new Map<string, number[]>();

  /** Each sample gives a value to each input, by its name. */
  constructor(readonly samples: readonly ReadonlyMap<string, number>[]) {}

  bitsLost(expr: Expr): number[] {
    return memo(this.losses, expr.spelling, () => {
      const { values, errors } = this.of(expr);
      return values.map((value, at) => {
        if (!Number.isFinite(value) || !Number.isFinite(errors[at])) return NOT_FINITE_BITS;
        return errors[at] === 0 ? 0 : Math.min(ALL_BITS, Math.log2(1 + errors[at] / Math.abs(value) / U));
      });
    });
  }

  seemsToHold(condition: Condition): boolean[] {
    return this.samples.map((_, at) =>
      condition.some(({ expr, relation }) => {
        const value = this.of(expr).values[at];
        if (relation === "whole") return Number.isInteger(value);
        return relation === "!=" ? value !== 0 : relation === ">" ? value > 0 : value >= 0;
      }),
    );
  }

  of(expr: Expr): Estimate {
    return memo(this.estimates, expr.spelling, () => this.estimate(expr));
  }

  private estimate(expr: Expr): Estimate {
    const { op, name, value } = expr;
    const each = (make: (at: number) => number): number[] => this.samples.map((_, at) => make(at));
    if (op === "input") return { values: each((at) => this.samples[at].get(name)!), errors: each(() => 0) };
    if (op === "number" || MATH_CONSTANTS.has(op)) {
      const near = Number(value ? name : MATH_CONSTANTS.get(op));
      const isDyadic = value !== undefined && (value.bottom & (value.bottom - 1n)) === 0n;
      return { values: each(() => near), errors: each(() => (isDyadic ? 0 : near * U)) };
    }
    const operands = expr.args.map((arg) => this.of(arg));
    if (op === "constant") return operands[0];
    if (op === "branch") {
      const arm = (at: number): Estimate => operands[operands[0].values[at] * (name === ">" ? 1 : -1) > 0 ? 1 : 2];
      return { values: each((at) => arm(at).values[at]), errors: each((at) => arm(at).errors[at]) };
    }
    const compute = computeOf(op);
    const points = this.samples.map((_, at) => operands.map(({ values }) => values[at]));
    const values = points.map(compute);
    const isOnWholes = isOnBits(expr) || op === "%";
    const errors = each((at) => {
      const given = operands.map((operand) => operand.errors[at]);
      if (!Number.isFinite(values[at]) || !given.every(Number.isFinite)) return Infinity;
      if (isOnWholes && given.some((error) => error >= 0.5)) return Math.abs(values[at]) + 1;
      const passedOn = passedOnError(op, compute, points[at], given, values[at]);
      return isOnWholes ? passedOn : passedOn + roundingError(op, points[at], values[at]);
    });
    return { values, errors };
  }
}

function passedOnError(op: string, compute: Compute, point: number[], errors: number[], result: number): number {
  if (op === "+" || op === "-") return errors[0] + errors[1];
  if (op === "*") return errors[0] * Math.abs(point[1]) + errors[1] * Math.abs(point[0]);
  if (op === "/") return (errors[0] + errors[1] * Math.abs(result)) / Math.abs(point[1]);
  return errors.reduce((sum, error, at) => {
    if (error === 0) return sum;
    const step = Math.max(error, Math.abs(point[at]) * SLOPE_STEP);
    const changes = [step, -step].map((by) => Math.abs(compute(point.with(at, point[at] + by)) - result));
    return sum + Math.max(0, ...changes.filter(Number.isFinite)) * (error / step);
  }, 0);
}

const EXACT_OPERATIONS = new Set(["negate", "abs", "min", "max", "floor", "ceil", "round", "trunc", "sign"]);

function roundingError(op: string, [a, b]: number[], result: number): number {
  if (EXACT_OPERATIONS.has(op)) return 0;
  const isOfWholes = (op === "+" || op === "-" || op === "*") && Number.isInteger(a) && Number.isInteger(b);
  if (isOfWholes && Number.isSafeInteger(result)) return 0;
  const mayUnderflow = op === "exp" || ((op === "*" || op === "/" || op === "**") && a !== 0 && b !== 0);
  const isScaling = (op === "*" && isPowerOfTwo(a)) || ((op === "*" || op === "/") && isPowerOfTwo(b));
  return (isScaling ? 0 : Math.abs(result) * U) + (mayUnderflow ? Number.MIN_VALUE : 0);
}

function isPowerOfTwo(x: number): boolean {
  return significantBits(x) === 1;
}
