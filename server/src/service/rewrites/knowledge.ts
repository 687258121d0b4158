// What the analysis shows of the exact values in one formula, and which side conditions follow from that.
import { MATH_CONSTANTS } from "../../numeric/exact";
import * as interval from "../../numeric/interval";
import { nextDown, nextUp } from "../../numeric/outward";
import { MODULE_STATE } from "../../rules/assumptions";
import type { Judgement } from "../../rules/judgement";
import { mathFunction } from "../../rules/operations/table";
import { ANY_RANGE, INTEGERS, MAY_BE_ZERO, NEVER_ZERO, type Range, range, tightened } from "../../rules/range";
import { memo } from "../../text/memo";
import { type Expr, opened, partsOf } from "./expr";
import { isOnBits } from "./notation";

export type Relation = ">" | ">=" | "!=" | "whole";

/** At least one of these holds. Each but `whole` compares with zero. */
export type Condition = readonly { readonly expr: Expr; readonly relation: Relation }[];

export const NOT_NEGATIVE = range(0, Infinity);
export const POSITIVE = range(0, Infinity, NEVER_ZERO);
export const NOT_POSITIVE = range(-Infinity, 0);
export const NEGATIVE = range(-Infinity, 0, NEVER_ZERO);
const NONZERO = range(-Infinity, Infinity, NEVER_ZERO);
const RANGES: Record<Relation, Range> = { ">": POSITIVE, ">=": NOT_NEGATIVE, "!=": NONZERO, whole: INTEGERS };

/** All of it holds wherever the formula has an exact value: only there must a rewrite agree with it. */
export class Knowledge {
  private readonly known = new Map<string, Range>();

  private constructor(private readonly given: ReadonlyMap<string, Range>) {}

  static of(formula: Expr, judgementOf: (part: Expr) => Judgement | undefined): Knowledge {
    const given = new Map<string, Range>();
    const learn = ({ key }: Expr, values: Range): unknown =>
      given.set(key, tightened(given.get(key) ?? values, values));
    for (const part of partsOf(formula, true)) {
      const judgement = judgementOf(part);
      // Code out of sight may change module state, and the new formula must then still be right.
      if (judgement && !(judgement.assumptions & MODULE_STATE)) learn(part, judgement.exact);
      if (part.op === "/") for (const factor of zeroMakers(part.args[1])) learn(factor, NONZERO);
      const domain = mathFunction(part.op)?.domain;
      if (domain && part.args.length === 1) {
        const excludesZero = domain.open && (domain.lo === 0 || domain.hi === 0);
        learn(part.args[0], range(domain.lo, domain.hi, excludesZero ? NEVER_ZERO : MAY_BE_ZERO));
      }
    }
    return new Knowledge(given);
  }

  /** The same on one side of a test. */
  where(expr: Expr, values: Range): Knowledge {
    return new Knowledge(new Map(this.given).set(expr.key, tightened(this.rangeOf(expr), values)));
  }

  /** Those of the conditions that do not follow from one of the others. */
  essential(conditions: readonly Condition[]): Condition[] {
    const implies = ([{ expr, relation }, ...alternatives]: Condition, other: Condition): boolean =>
      alternatives.length === 0 && this.where(expr, RANGES[relation]).shows(other);
    return conditions.reduce<Condition[]>(
      (kept, next) =>
        kept.some((each) => implies(each, next)) ? kept : [...kept.filter((each) => !implies(next, each)), next],
      [],
    );
  }

  shows(condition: Condition): boolean {
    return condition.some(({ expr, relation }) => {
      const { lo, nonzero, grid } = this.rangeOf(expr);
      if (relation === "whole") return grid >= 1;
      return (relation === "!=" || lo >= 0) && (relation === ">=" || nonzero === NEVER_ZERO);
    });
  }

  rangeOf(expr: Expr): Range {
    return memo(this.known, expr.spelling, () => {
      const derived = this.derived(opened(expr));
      return tightened(derived, this.given.get(expr.key) ?? ANY_RANGE);
    });
  }

  private derived(expr: Expr): Range {
    const { op, args, name, value } = expr;
    if (op === "number" || MATH_CONSTANTS.has(op)) {
      const near = Number(value ? name : MATH_CONSTANTS.get(op));
      const isWhole = value?.bottom === 1n;
      if (isWhole && Number.isSafeInteger(near)) return range(near, near, MAY_BE_ZERO, 1);
      return range(Math.max(0, nextDown(near)), nextUp(near), NEVER_ZERO, isWhole ? 1 : 0);
    }
    const operands = args.map((arg) => this.rangeOf(arg));
    const { lo, hi } = imageOf(expr, operands);
    if (!(lo <= hi)) return ANY_RANGE;
    const keepsWhole = ["+", "-", "*", "negate"].includes(op) && operands.every(({ grid }) => grid >= 1);
    return range(lo, hi, isNeverZero(op, operands) ? NEVER_ZERO : MAY_BE_ZERO, keepsWhole || isOnBits(expr) ? 1 : 0);
  }
}

/** The parts of a divisor that would make it zero if they were. */
function zeroMakers(expr: Expr): Expr[] {
  const { op, args } = opened(expr);
  const parts = op === "*" ? args : ["/", "negate", "sqrt", "cbrt", "abs"].includes(op) ? [args[0]] : [];
  return [expr, ...parts.flatMap(zeroMakers)];
}

function imageOf({ op, args }: Expr, operands: Range[]): interval.Interval {
  const [a, b] = operands;
  if (op === "+") return interval.add(a, b);
  if (op === "-") return interval.subtract(a, b);
  if (op === "negate") return interval.negate(a);
  if (op === "/") return interval.divide(a, b);
  if (op === "*") return args[0].key === args[1].key ? interval.square(a) : interval.multiply(a, b);
  if (op === "**" && args[1].name === "2") return interval.square(a);
  const entry = mathFunction(op === "**" ? "pow" : op);
  return entry && [args.length, "any"].includes(entry.arity) ? entry.image(operands) : interval.ENTIRE;
}

function isNeverZero(op: string, operands: Range[]): boolean {
  const [first, second] = operands.map(({ nonzero }) => nonzero === NEVER_ZERO);
  if (op === "exp" || op === "cosh") return true;
  if (op === "*") return first && second;
  if (["/", "**", "negate", "sqrt", "cbrt", "abs", "expm1", "log1p", "sinh", "tanh", "atan"].includes(op)) return first;
  if (op === "hypot") return first || second;
  if (op !== "+" && op !== "-") return false;
  const [a, b] = [operands[0], op === "+" ? operands[1] : interval.negate(operands[1])];
  return (first || second) && ((a.lo >= 0 && b.lo >= 0) || (a.hi <= 0 && b.hi <= 0));
}
