// What a comparison says of its sides in each run, and whether the two runs can disagree on it.
import { isPoint, isZero } from "../numeric/interval";
import { nextDown, nextUp } from "../numeric/outward";
import { type Assumptions, assumptionsOf } from "./assumptions";
import { isKnown } from "./bound";
import { isExact, type Judgement, knownValue } from "./judgement";
import { isEmpty, meetRanges, NEVER_ZERO, type Range, range } from "./range";

export type Relation = "<" | "<=" | ">" | ">=" | "==" | "!=";

/** `order` has the sign of the left side less the right, or is NaN. */
export function satisfies(comparator: Relation, order: number): boolean {
  switch (comparator) {
    case "<":
      return order < 0;
    case "<=":
      return order <= 0;
    case ">":
      return order > 0;
    case ">=":
      return order >= 0;
    case "==":
      return order === 0;
    case "!=":
      return order !== 0;
  }
}

export const OPPOSITE = { "<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "==" } as const;
export const MIRRORED = { "<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!=" } as const;

/**
 * The part of `a` that can stand in `relation` to a value of `b`; `undefined` where there is none.
 * `doubles` says that the values are doubles, so that an open end can step inward.
 */
export function related(a: Range, relation: Relation, b: Range, doubles: boolean): Range | undefined {
  const inward = (end: number, step: (x: number) => number): number =>
    doubles ? step(end) : a.grid >= 1 && Number.isSafeInteger(end) ? end + Math.sign(step(end) - end) : end;
  let limit: Range;
  switch (relation) {
    case "==":
      limit = b;
      break;
    case "!=": {
      if (!isPoint(b)) return a;
      if (isPoint(a) && a.lo === b.lo) return undefined;
      const [lo, hi] = [a.lo === b.lo ? inward(a.lo, nextUp) : a.lo, a.hi === b.lo ? inward(a.hi, nextDown) : a.hi];
      limit = range(lo, hi, isZero(b) ? NEVER_ZERO : 0);
      break;
    }
    case "<":
      if (a.lo >= b.hi) return undefined;
      limit = range(-Infinity, inward(b.hi, nextDown), b.hi <= 0 ? NEVER_ZERO : 0);
      break;
    case ">":
      if (a.hi <= b.lo) return undefined;
      limit = range(inward(b.lo, nextUp), Infinity, b.lo >= 0 ? NEVER_ZERO : 0);
      break;
    case "<=":
      limit = range(-Infinity, b.hi, b.hi <= 0 ? b.nonzero : 0);
      break;
    case ">=":
      limit = range(b.lo, Infinity, b.lo >= 0 ? b.nonzero : 0);
      break;
  }
  const result = meetRanges(a, limit);
  return isEmpty(result) ? undefined : result;
}

/** The assumptions under which both runs get the same answer; `undefined` where they may not. */
export function agreement(a: Judgement, b: Judgement): Assumptions | undefined {
  if (a.nan || b.nan) return undefined;

  if (isExact(a) && isExact(b)) return assumptionsOf(a, b, a.ap, b.ap);
  // Two numbers within any `rp` of each other have the same sign.
  const other = knownValue(b) === 0 ? a : knownValue(a) === 0 ? b : undefined;
  return other && isKnown(other.rp) ? assumptionsOf(a, b, other.rp) : undefined;
}

/**
 * Whether an exact double compares alike with a decimal and with the double that it rounds to, which lies `error`
 * above it. No other double lies between the two, so only the tie matters: `x < 0.1` is safe, `x < 0.3` is not.
 */
export function agreesWithLiteral(a: Judgement, relation: Relation, literal: Judgement, error: number): boolean {
  const isNeighbour = literal.exact.hi === nextUp(literal.exact.lo);
  if (!isExact(a) || !isNeighbour || literal.computed.lo !== (error > 0 ? literal.exact.hi : literal.exact.lo))
    return false;
  return error > 0 ? relation === "<" || relation === ">=" : relation === "<=" || relation === ">";
}
