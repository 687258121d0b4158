// Shadow execution: one run in which each number carries its exact value, and how the inputs' last bits would move that.
import { DOUBLE } from "../../numeric/format";
import type { Operation } from "../../rules/operation";
import type { Span } from "../../text/span";
import type { Meter } from "../base/meter";
import type { Culprit } from "../base/witness";
import type { DoubleDouble } from "../numbers/double-double";
import { doubles } from "../numbers/doubles";
import type { NumberSystem } from "../numbers/number-system";
import { screening } from "../numbers/screening";
import { toDouble, type Wide, WideArithmetic } from "../numbers/wide";

export const ROUNDOFF = 2 ** -53;
/** Stands for an error that nothing explains, and keeps ratios of such finite. */
const MOST_EXCESS = 1e20;
const LONGEST_EXACT = 15;

/** A step that went wrong. */
export interface Blame {
  readonly kind: Exclude<Culprit["kind"], "undefined">;
  readonly span: Span;
  /** Absent for a test. */
  readonly operation?: Operation;
  readonly operands: readonly Shadowed[];
  readonly result: Shadowed;
  /** How many times less explicable the error was after it than before. */
  readonly gain: number;
  /** Where it did harm. An overflow does none for as long as the exact value has no double either. */
  readonly place: Span | undefined;
  /** For an argument that strayed: what made it so wrong, if one step did. */
  readonly cause?: Blame;
  /** For a jump: it rounds to nearest, so that either way is as near. */
  readonly isAtHalf?: boolean;
}

export class Shadowed {
  /** The step that did most to make it wrong. */
  blame: Blame | undefined = undefined;
  /** A step before it that fell the other way, as the inputs' last bits might have made it do too. */
  tie: Blame | undefined = undefined;
  /** Whether it has only been multiplied and divided since that step, as an amount that is cut to cents has. */
  isOnGrid = false;
  /** Whether it comes of a number that has an error. Its own may be zero by luck. */
  isRounded = false;

  constructor(
    readonly computed: number,
    readonly exact: Wide,
    /** The change in `exact`, to first order and in units of 2^`exact.scale`, if each input moved by about a roundoff. */
    public drift: number,
  ) {}

  /** The nearest double to the exact value. */
  get nearest(): number {
    return toDouble(this.exact);
  }

  get error(): number {
    const { computed, exact } = this;
    if (!Number.isFinite(computed)) return computed === this.nearest ? 0 : Infinity;
    return Math.abs(exact.scale ? computed - this.nearest : computed - exact.hi - exact.lo);
  }

  /** How many times its error is what the inputs' last bits and one rounding explain. */
  get excess(): number {
    const { error } = this;
    return error === 0 ? 0 : Math.min(error / (this.doubt + ROUNDOFF * Math.abs(this.nearest)), MOST_EXCESS);
  }

  /** How far the inputs' last bits may move the exact value. */
  get doubt(): number {
    return Math.abs(this.exact.scale ? toDouble({ ...this.exact, hi: this.drift }) : this.drift);
  }
}

export class Shadows implements NumberSystem<Shadowed> {
  private readonly doubles = doubles(DOUBLE);
  private readonly narrow: NumberSystem<DoubleDouble>;
  readonly exact: WideArithmetic;

  constructor(
    /** The run whose tests decide the path. */
    readonly leader: "computed" | "exact",
    meter: Meter,
  ) {
    this.narrow = screening(meter);
    this.exact = new WideArithmetic(this.narrow);
  }

  fromDouble(value: number): Shadowed {
    return new Shadowed(value, this.exact.fromDouble(value), 0);
  }

  literal(decimal: string, nearest: number): Shadowed {
    const exact = this.narrow.literal(decimal, nearest, true);
    if (exact.lo === 0) return this.fromDouble(nearest);
    // A constant written to all the digits of a double was rounded too. Its last one gives a weight that is as good as random.
    const weight = decimal.length > LONGEST_EXACT ? (decimal.charCodeAt(decimal.length - 1) % 10) - 4.5 : 0;
    const widened = this.exact.widened(exact);
    return new Shadowed(nearest, widened, (weight / 2) * ROUNDOFF * widened.hi);
  }

  constant(name: string): Shadowed | undefined {
    const exact = this.narrow.constant(name, true);
    return exact && new Shadowed(this.doubles.constant(name, true)!, exact, 0);
  }

  apply(operation: Operation, operands: readonly Shadowed[]): Shadowed {
    const computed = operation.compute(
      operands.map((each) => each.computed),
      DOUBLE,
    );
    const exact = this.exact.apply(
      operation,
      operands.map((each) => each.exact),
    );
    const drift = operands.some((each) => each.drift !== 0) ? driftOf(operation, operands, exact) : 0;
    return new Shadowed(computed, exact, Number.isFinite(drift) ? drift : 0);
  }

  compare(left: Shadowed, right: Shadowed): number {
    if (this.leader === "exact") return this.exact.compare(left.exact, right.exact);
    return this.doubles.compare(left.computed, right.computed);
  }

  isFinite({ computed, exact }: Shadowed): boolean {
    return Number.isFinite(this.leader === "exact" ? exact.hi : computed);
  }

  toDouble(value: Shadowed): number {
    return this.leader === "exact" ? value.nearest : value.computed;
  }
}

/** The chain rule. Sums are taken in the result's scale, and the rest in relative terms, which no scale affects. */
function driftOf(operation: Operation, operands: readonly Shadowed[], result: Wide): number {
  const [a, b] = operands;
  const inScale = ({ drift, exact }: Shadowed): number =>
    drift === 0 || exact.scale === result.scale ? drift : drift * 2 ** ((exact.scale ?? 0) - (result.scale ?? 0));
  const relative = ({ drift, exact }: Shadowed): number => (drift === 0 ? 0 : drift / exact.hi);
  switch (operation.name) {
    case "add":
      return inScale(a) + inScale(b);
    case "subtract":
      return inScale(a) - inScale(b);
    case "multiply":
      return result.hi === 0
        ? a.drift * b.nearest + b.drift * a.nearest + a.drift * b.drift
        : result.hi * (relative(a) + relative(b));
    case "divide":
      return result.hi === 0 ? a.drift / b.nearest : result.hi * (relative(a) - relative(b));
    case "remainder":
      return a.drift - Math.trunc(a.nearest / b.nearest) * b.drift;
    case "negate":
      return -a.drift;
    case "plus":
    case "fround":
    case "f16round":
      return a.drift;
    case "abs":
      return a.exact.hi < 0 ? -a.drift : a.drift;
    case "min":
    case "max":
      return (result.hi === a.exact.hi && result.lo === a.exact.lo ? a : b).drift;
    case "sqrt":
      // At zero the slope has no limit, and a drift of d moves the root by √d.
      return result.hi === 0 ? Math.sqrt(Math.abs(a.drift)) : (result.hi * relative(a)) / 2;
    case "cbrt":
      return result.hi === 0 ? Math.cbrt(a.drift) : (result.hi * relative(a)) / 3;
    case "exp":
      return result.hi * a.drift;
    case "cosh":
      return result.hi * Math.tanh(a.nearest) * a.drift;
    case "sinh":
      return (result.scale ? Math.abs(result.hi) : Math.cosh(a.nearest)) * a.drift;
    case "log":
      return relative(a);
    case "pow":
      if (result.hi === 0) return Math.abs(a.drift) ** b.nearest;
      return (
        result.hi *
        (b.nearest * relative(a) + b.drift * (Math.log(Math.abs(a.exact.hi)) + (a.exact.scale ?? 0) * Math.LN2))
      );
    case "sin":
      return Math.cos(a.nearest) * a.drift;
    case "cos":
      return -Math.sin(a.nearest) * a.drift;
    case "tan":
      return (1 + result.hi ** 2) * a.drift;
  }
  if (!operation.jumps || operation.accuracy.kind !== "exact") return byDifferences(operation, operands);
  // A drift of many steps comes through them.
  return operation.name === "sign" ? 0 : operands.reduce((sum, { drift }) => sum + Math.trunc(drift), 0);
}

/** A step this small, in proportion, leaves half of a double's digits to the difference that it makes. */
const STEP = 2 ** -26;

function byDifferences(operation: Operation, operands: readonly Shadowed[]): number {
  const at = operands.map((each) => each.nearest);
  const value = operation.compute(at, DOUBLE);
  const { domain } = operation;
  return operands.reduce((sum, { drift, exact }, index) => {
    if (drift === 0 || exact.scale) return sum;
    const x = at[index];
    // Near the end of a domain the slope changes quickly, so the step is short and leads away from it.
    const room = domain ? Math.min(x - domain.lo, domain.hi - x) : Infinity;
    const length = Math.max(Math.min(Math.abs(x) * STEP, room / 16), Math.abs(drift), Math.abs(x) * 2 * ROUNDOFF);
    const moved = domain && domain.hi - x === room ? x - length : x + length;
    return sum + ((operation.compute(at.with(index, moved), DOUBLE) - value) / (moved - x)) * drift;
  }, 0);
}
