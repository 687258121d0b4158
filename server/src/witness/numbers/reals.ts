import { Decimal } from "decimal.js";
import { exactValue } from "../../numeric/exact";
import type { Operation } from "../../rules/operation";
import { operation as operationNamed } from "../../rules/operations/table";
import { ABANDONED, type Meter } from "../machine/meter";
import type { Arithmetic } from "./arithmetic";
import { costOf, isExactlyHeld, isUndefinedAt, logSum, piecewiseOrRationalDoubt, sizeOf } from "./real-rules";

/** A real number, known to within 10 to the power `doubt`. */
export interface Real {
  readonly value: Decimal;
  readonly doubt: number;
}

/** Digits that a number must have right before it is reported or measured. */
const SURE_DIGITS = 25;
/** Digits of agreement that make two numbers equal, over and above what the spread of the run's numbers explains. */
const TIE_DIGITS = 50;
/** Past 10 to this power, even comparing numbers is slow. */
const MAX_SIZE = 5000;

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
 * The exact run, in decimal.js. No precision settles whether `1 / 3 * 3` is 1 or `log(1e6) / LN10` is 6, so each
 * number carries its own uncertainty. Two that agree within it are taken as equal, and `shortfall` says how many
 * more digits would put that, and every value read, beyond doubt.
 */
export class Reals implements Arithmetic<Real> {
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
      this.meter.charge(costOf(operationNamed("log"), this.precision));
      this.constants.set(name, this.made(formula(this.real), 2 - this.precision));
    }
    return this.constants.get(name);
  }

  apply(operation: Operation, given: readonly Real[]): Real {
    const isSure = given.every(({ doubt }) => doubt === -Infinity);
    if (operation.name === "remainder" && !isSure) return this.remainder(given[0], given[1]);
    const hasEdges = operation.jumps || operation.domain || operation.name === "pow";
    const operands = hasEdges ? given.map((operand) => this.snapped(operand)) : given;
    const values = operands.map(({ value }) => value);
    const value = this.evaluate(operation, values);
    if (!value.isFinite()) {
      // Otherwise it is decimal.js that has given up.
      if (values.every((operand) => operand.isFinite()) && !isUndefinedAt(operation, values)) throw ABANDONED;
      return { value, doubt: -Infinity };
    }
    if (operation.name === "tanh" || operation.name === "expm1") {
      // These come within e⁻²ˣ of ±1 without any small number in sight.
      if (value.abs().minus(1).abs().lt(0.01)) this.spread = Math.max(this.spread, values[0].abs().toNumber());
    }
    const inherited = piecewiseOrRationalDoubt(operation, operands, value) ?? this.probed(operation, operands, value);
    const isExact = inherited === -Infinity && isExactlyHeld(operation, values, value, this.precision);
    return this.made(value, isExact ? inherited : logSum(inherited, sizeOf(value) + 2 - this.precision));
  }

  compare(left: Real, right: Real): number {
    const isSure = left.doubt === -Infinity && right.doubt === -Infinity;
    if (isSure || !left.value.isFinite() || !right.value.isFinite()) return left.value.cmp(right.value);
    return this.apply(operationNamed("subtract"), [left, right]).value.cmp(0);
  }

  isFinite({ value }: Real): boolean {
    return value.isFinite();
  }

  toDouble(number: Real): number {
    return this.settled(number).toNumber();
  }

  /** The value, which must be right to `SURE_DIGITS`. */
  settled({ value, doubt }: Real): Decimal {
    if (doubt > -Infinity) this.missingDigits = Math.max(this.missingDigits, doubt + SURE_DIGITS - sizeOf(value));
    return value;
  }

  private evaluate(operation: Operation, values: readonly Decimal[]): Decimal {
    this.meter.charge(costOf(operation, this.precision));
    return operation.exact(values, this.real);
  }

  private made(value: Decimal, doubt: number): Real {
    if (!value.isFinite()) return { value, doubt: -Infinity };
    const size = sizeOf(value);
    if (size <= doubt) {
      this.loosestTie = Math.max(this.loosestTie, doubt);
      // The reals have one zero, so `-0` goes too.
      return { value: new this.real(0), doubt: -Infinity };
    }
    if (Math.abs(size) > MAX_SIZE) throw ABANDONED;
    this.spread = Math.max(this.spread, Math.abs(size));
    return { value, doubt };
  }

  /** 5.999…98 becomes 6 before it meets a step, or the edge of a domain. */
  private snapped(number: Real): Real {
    const { value, doubt } = number;
    if (doubt === -Infinity) return number;
    const digits = Math.floor(sizeOf(this.settled(number)) - doubt) - 10;
    const short = value.toSignificantDigits(Math.max(digits, 1), Decimal.ROUND_HALF_EVEN);
    if (sizeOf(this.real.sub(short, value)) > doubt) return number;
    this.loosestTie = Math.max(this.loosestTie, doubt);
    return { value: short, doubt: -Infinity };
  }

  /** What the operands' uncertainty does to the result, by trying it. */
  private probed(operation: Operation, operands: readonly Real[], result: Decimal): number {
    let inherited = -Infinity;
    operands.forEach(({ value, doubt }, index) => {
      if (doubt === -Infinity) return;
      for (const direction of operation.jumps ? [1, -1] : [1]) {
        const moved = this.real.add(value, `${direction}e${Math.ceil(doubt)}`);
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
