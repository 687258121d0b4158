/** Double-doubles with an exponent of their own, for runs in which `Math.exp(1000)` is one step on the way. */
import type { Operation } from "../../rules/operation";
import { operation } from "../../rules/operations/table";
import { ABANDONED } from "../base/meter";
import { RUN } from "../base/tuning";
import * as dd from "./double-double";
import type { DoubleDouble } from "./double-double";
import type { NumberSystem } from "./number-system";

/** It stands for (hi + lo) · 2^scale. `scale` is absent wherever a double-double has room for all of its digits. */
export interface Wide extends DoubleDouble {
  readonly scale?: number;
}

/** Between 2^±ROOM, no product or quotient of two numbers leaves the doubles. */
const ROOM = 450;
const [LARGE, SMALL] = [2 ** ROOM, 2 ** -ROOM];
/** The exact run gives up beyond this too. */
const MAX_SCALE = RUN.maxExponent * Math.log2(10);
const LN2 = dd.CONSTANTS.get("LN2")!;
/** Near zero these are their argument, to far more digits than are kept. */
const LIKE_IDENTITY = /^(a?(sin|tan)h?|expm1|log1p)$/;

export function toDouble({ hi, scale }: Wide): number {
  return scale ? hi * 2 ** Math.trunc(scale / 2) * 2 ** (scale - Math.trunc(scale / 2)) : hi;
}

/** log₂ of its size. */
function sizeOf({ hi, scale = 0 }: Wide): number {
  return Math.log2(Math.abs(hi)) + scale;
}

function shifted({ hi, lo }: DoubleDouble, by: number): DoubleDouble {
  const [first, second] = [2 ** Math.trunc(by / 2), 2 ** (by - Math.trunc(by / 2))];
  return { hi: hi * first * second, lo: lo * first * second };
}

function scaled(x: DoubleDouble, scale: number): Wide {
  const size = Math.abs(x.hi);
  if ((scale === 0 && size < LARGE && size > SMALL) || size === 0 || !Number.isFinite(size)) return x;
  const exponent = Math.round(Math.log2(size));
  if (Math.abs(exponent + scale) > MAX_SCALE) throw ABANDONED;
  return Math.abs(exponent + scale) < ROOM ? shifted(x, scale) : { ...shifted(x, -exponent), scale: exponent + scale };
}

export class WideArithmetic {
  constructor(private readonly narrow: NumberSystem<DoubleDouble>) {}

  fromDouble(value: number): Wide {
    return scaled(dd.fromDouble(value), 0);
  }

  widened(value: DoubleDouble): Wide {
    return scaled(value, 0);
  }

  apply(applied: Operation, given: readonly Wide[]): Wide {
    if (given.every(({ scale }) => !scale)) {
      const result = this.narrow.apply(applied, given, true);
      const size = Math.abs(result.hi);
      if (size < LARGE && size > SMALL) return result;
      if (!/^(exp|expm1|sinh|cosh|pow)$/.test(applied.name)) return scaled(result, 0);
      if (given.some(({ hi }) => !Number.isFinite(hi)) || Math.abs(given[0].hi) <= SMALL || Number.isNaN(size))
        return result;
      if (applied.name !== "pow" && Math.abs(given[0].hi) < 1) return result;
    }
    if (given.some(({ hi }) => !Number.isFinite(hi))) return this.clamped(applied, given);
    return this.widely(applied, given);
  }

  compare(a: Wide, b: Wide): number {
    if (!a.scale && !b.scale) return this.narrow.compare(a, b);
    return this.named("subtract", a, b).hi;
  }

  private named(name: string, ...operands: Wide[]): Wide {
    return this.apply(operation(name), operands);
  }

  private widely(applied: Operation, operands: readonly Wide[]): Wide {
    const { name } = applied;
    const [a, b] = operands;
    const [scaleOfA, scaleOfB] = [a.scale ?? 0, b?.scale ?? 0];
    const onDigits = (...digits: DoubleDouble[]): DoubleDouble => {
      const { hi, lo } = this.narrow.apply(applied, digits, true);
      return { hi, lo };
    };
    const atScale = (scale: number): DoubleDouble[] =>
      operands.map((each) => shifted(each, each.hi === 0 ? 0 : Math.max((each.scale ?? 0) - scale, -2 * ROOM)));
    if (/^(add|subtract|hypot|atan2)$/.test(name)) {
      const scale = Math.max(...operands.map((each) => (each.hi === 0 ? -Infinity : (each.scale ?? 0))));
      return scaled(onDigits(...atScale(scale)), name === "atan2" ? 0 : scale);
    }
    if (name === "multiply") return scaled(onDigits(a, b), scaleOfA + scaleOfB);
    if (name === "divide") return scaled(onDigits(a, b), scaleOfA - scaleOfB);
    if (/^(negate|plus|abs|fround|f16round)$/.test(name)) return scaled(onDigits(a), scaleOfA);
    if (applied.selects) return this.compare(a, b) > 0 === (name === "max") ? a : b;
    if (name === "sqrt" || name === "cbrt") {
      const degree = name === "sqrt" ? 2 : 3;
      const root = Math.floor(scaleOfA / degree);
      return scaled(onDigits(shifted(a, scaleOfA - degree * root)), root);
    }
    if (/^log(2|10)?$/.test(name)) {
      const perDoubling = onDigits(dd.fromDouble(2));
      return dd.add(onDigits(shifted(a, 0)), dd.multiply(perDoubling, dd.fromDouble(scaleOfA)));
    }
    if (name === "pow") return this.power(a, b);
    if (scaleOfA < 0 && LIKE_IDENTITY.test(name)) return a;
    if (scaleOfA === 0 && name === "exp") return this.exp(a);
    if (scaleOfA === 0 && name === "expm1") return this.named("subtract", this.exp(a), dd.fromDouble(1));
    if (scaleOfA === 0 && (name === "sinh" || name === "cosh"))
      return this.named("multiply", this.exp(dd.abs(a)), dd.fromDouble(name === "sinh" && a.hi < 0 ? -0.5 : 0.5));
    if (scaleOfA > 0 && !/^(atan|tanh|sign)$/.test(name)) throw ABANDONED;
    return this.clamped(applied, operands);
  }

  /** Where only the sign and the direction of a size matter. */
  private clamped(applied: Operation, operands: readonly Wide[]): Wide {
    const near = operands.map((each) => (each.scale ? shifted(each, Math.sign(each.scale) * ROOM) : each));
    return this.narrow.apply(applied, near, true);
  }

  private exp(x: DoubleDouble): Wide {
    const doublings = Math.round(x.hi / Math.LN2);
    if (Math.abs(doublings) > MAX_SCALE) throw ABANDONED;
    const rest = dd.add(x, dd.multiply(LN2, dd.fromDouble(-doublings)));
    return scaled(this.narrow.apply(operation("exp"), [rest], true), doublings);
  }

  private power(base: Wide, exponent: Wide): Wide {
    if (sizeOf(exponent) > ROOM) throw ABANDONED;
    const isWhole = !exponent.scale && exponent.lo === 0 && Number.isInteger(exponent.hi);
    if (base.hi === 0 || (base.hi < 0 && !isWhole)) return this.clamped(operation("pow"), [base, exponent]);
    const size = this.named("exp", this.named("multiply", exponent, this.named("log", this.named("abs", base))));
    return base.hi < 0 && exponent.hi % 2 !== 0 ? this.named("negate", size) : size;
  }
}
