import { Decimal } from "decimal.js";
import { exactValue } from "../../numeric/exact";
import type { Operation } from "../../rules/operation";
import { operation as operationNamed } from "../../rules/operations/table";
import { ABANDONED, type Meter } from "../base/meter";
import { RUN } from "../base/tuning";
import type { NumberSystem } from "./number-system";
import { inheritedRadius, isExactlyHeld, isUndefinedAt, logSum, type Real, sizeOf, stepsFor } from "./real-rules";

/** Digits that a number must have right before it is reported or measured. */
const SURE_DIGITS = 25;
/** Digits of agreement that make two numbers equal, over and above what the spread of the run's numbers explains. */
const TIE_DIGITS = 50;

/** These cannot bring two numbers closer in any way that the spread does not show. */
const SUMS = /^(add|subtract|negate|plus|abs|min|max)$/;
/** `TIE_DIGITS` allows for a chain of so many other operations. */
const SHALLOW = 4;

/** Formulas, since `MATH_CONSTANTS` has fewer digits than a run may ask for. */
const CONSTANTS = new Map<string, (real: Decimal.Constructor) => Decimal>([
  ["PI", (real) => real.acos(-1)],
  ["E", (real) => real.exp(1)],
  ["LN2", (real) => real.ln(2)],
  ["LN10", (real) => real.ln(10)],
  ["LOG2E", (real) => real.div(1, real.ln(2))],
  ["LOG10E", (real) => real.div(1, real.ln(10))],
  ["SQRT2", (real) => real.sqrt(2)],
  ["SQRT1_2", (real) => real.sqrt(0.5)],
]);

/**
 * The exact run, in decimal.js. No precision decides whether `1 / 3 * 3` is 1 or `log(1e6) / LN10` is 6, so each
 * number carries its own uncertainty. Two that agree within it are taken as equal, and `shortfall` says how many
 * more digits would put that, and every value read, beyond question.
 */
export class Reals implements NumberSystem<Real> {
  private readonly real: Decimal.Constructor;
  private readonly constants = new Map<string, Real>();
  /** The largest uncertainty within which a tie was presumed. */
  private loosestTie = -Infinity;
  /** How many powers of ten the run's numbers lie from 1: a term that small could hide behind a tie. */
  private spread = 0;
  private missingDigits = 0;

  constructor(
    private readonly precision: number,
    private readonly meter: Meter,
  ) {
    this.real = Decimal.clone({ defaults: true, precision });
  }

  /** Positive while the run is to be repeated with that many more digits. */
  shortfall(): number {
    // A difference may be as small as the cube of the run's smallest number, as x − sin x is.
    return Math.max(this.missingDigits, this.loosestTie + TIE_DIGITS + 3 * this.spread);
  }

  fromDouble(value: number): Real {
    if (!Number.isSafeInteger(value)) this.meter.charge(40);
    return this.made(exactValue(value), -Infinity);
  }

  literal(decimal: string): Real {
    const value = new this.real(decimal);
    // decimal.js turns an exponent that it cannot hold into zero or infinity.
    if (!value.isFinite() || (value.isZero() && /^[^e]*[1-9]/i.test(decimal))) throw ABANDONED;
    this.meter.charge(decimal.length);
    return this.made(value, -Infinity);
  }

  constant(name: string): Real | undefined {
    const formula = CONSTANTS.get(name);
    if (formula && !this.constants.has(name)) {
      this.meter.charge(stepsFor(operationNamed("log"), this.precision));
      this.constants.set(name, this.made(formula(this.real), 2 - this.precision));
    }
    return this.constants.get(name);
  }

  apply(operation: Operation, given: readonly Real[]): Real {
    const isSure = given.every(({ logRadius }) => logRadius === -Infinity);
    if (operation.name === "remainder" && !isSure) return this.remainder(given[0], given[1]);
    const hasEdges = operation.jumps || operation.domain || operation.name === "pow";
    const operands = hasEdges ? given.map((operand) => this.snapped(operand)) : given;
    const values = operands.map(({ value }) => value);
    const value = this.evaluate(operation, values);
    if (!value.isFinite()) {
      // Otherwise it is decimal.js that has given up.
      if (values.every((operand) => operand.isFinite()) && !isUndefinedAt(operation, values)) throw ABANDONED;
      return { value, logRadius: -Infinity };
    }
    if (operation.name === "tanh" || operation.name === "expm1") {
      // These come within e⁻²ˣ of ±1 without any small number in sight.
      if (value.abs().minus(1).abs().lt(0.01)) this.spread = Math.max(this.spread, values[0].abs().toNumber());
    }
    const inherited = inheritedRadius(operation, operands, value) ?? this.probed(operation, operands, value);
    const isExact = inherited === -Infinity && isExactlyHeld(operation, values, value, this.precision);
    // The operation's own rounding is below 10^(1 − precision) of the value; one more digit allows for a few of them.
    const depth = Math.max(...operands.map((operand) => operand.depth ?? 0)) + Number(!SUMS.test(operation.name));
    return { ...this.made(value, isExact ? inherited : logSum(inherited, sizeOf(value) + 2 - this.precision)), depth };
  }

  compare(left: Real, right: Real): number {
    const isSure = left.logRadius === -Infinity && right.logRadius === -Infinity;
    const isPlain = isSure || !left.value.isFinite() || !right.value.isFinite();
    const difference = isPlain ? undefined : this.apply(operationNamed("subtract"), [left, right]);
    const order = difference ? difference.value.cmp(0) : left.value.cmp(right.value);
    for (const each of order === 0 ? [left, right, difference] : [])
      if (each?.tie !== undefined) this.decideByTie(each.tie, each.depth);
    return order;
  }

  /**
   * An iteration may come ever closer to a limit that it never reaches, and Newton's method doubles the digits that agree
   * at each step. So a tie that decides something needs more digits the longer the chain of operations behind it is.
   */
  private decideByTie(logRadius: number, depth = 0): void {
    if (depth > SHALLOW) this.loosestTie = Math.max(this.loosestTie, logRadius + Math.min(2 ** depth, RUN.maxDigits));
  }

  isFinite({ value }: Real): boolean {
    return value.isFinite();
  }

  toDouble(number: Real): number {
    return this.certain(number).toNumber();
  }

  /** The value, which must be right to `SURE_DIGITS`. */
  certain({ value, logRadius }: Real): Decimal {
    if (logRadius > -Infinity)
      this.missingDigits = Math.max(this.missingDigits, logRadius + SURE_DIGITS - sizeOf(value));
    return value;
  }

  private evaluate(operation: Operation, values: readonly Decimal[]): Decimal {
    this.meter.charge(stepsFor(operation, this.precision));
    return operation.exact(values, this.real);
  }

  private made(value: Decimal, logRadius: number): Real {
    if (!value.isFinite()) return { value, logRadius: -Infinity };
    const size = sizeOf(value);
    if (size <= logRadius) {
      this.loosestTie = Math.max(this.loosestTie, logRadius);
      // The reals have one zero, so `-0` goes too.
      return { value: new this.real(0), logRadius: -Infinity, tie: logRadius };
    }
    if (Math.abs(size) > RUN.maxExponent) throw ABANDONED;
    this.spread = Math.max(this.spread, Math.abs(size));
    return { value, logRadius };
  }

  /** 5.999…98 becomes 6 before it meets a step, or the edge of a domain. */
  private snapped(number: Real): Real {
    const { value, logRadius } = number;
    if (logRadius === -Infinity) return number;
    // Only a number whose last ten known digits are all 0 or all 9 is within its radius of this shorter one.
    const digits = Math.floor(sizeOf(this.certain(number)) - logRadius) - 10;
    const short = value.toSignificantDigits(Math.max(digits, 1), Decimal.ROUND_HALF_EVEN);
    if (sizeOf(this.real.sub(short, value)) > logRadius) return number;
    this.loosestTie = Math.max(this.loosestTie, logRadius);
    this.decideByTie(logRadius, number.depth);
    return { value: short, logRadius: -Infinity };
  }

  /** What the operands' uncertainty does to the result, by trying it. */
  private probed(operation: Operation, operands: readonly Real[], result: Decimal): number {
    let inherited = -Infinity;
    operands.forEach(({ value, logRadius }, index) => {
      if (logRadius === -Infinity) return;
      for (const direction of operation.jumps ? [1, -1] : [1]) {
        const moved = this.real.add(value, `${direction}e${Math.ceil(logRadius)}`);
        const other = this.evaluate(operation, operands.map((operand) => operand.value).with(index, moved));
        if (!other.isFinite()) throw ABANDONED;
        inherited = logSum(inherited, sizeOf(this.real.sub(other, result)));
      }
    });
    return inherited;
  }

  /** Its steps lie where the quotient is whole, so it is the quotient that has to be snapped. */
  private remainder(a: Real, b: Real): Real {
    if (!b.value.isFinite()) return b.value.isNaN() ? b : a;
    const apply = (name: string, ...operands: Real[]): Real => this.apply(operationNamed(name), operands);
    return apply("subtract", a, apply("multiply", b, apply("trunc", apply("divide", a, b))));
  }
}
