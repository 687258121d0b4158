// Operations whose graphs jump: a tiny error in the operand may become a whole step in the result.
import { magnitude, point } from "../numeric/interval";
import { touchesBranchCut } from "../numeric/multivariate";
import { mulUp } from "../numeric/outward";
import { assuming, type Bound, bound, EXACT, isKnown, NO_BOUND } from "./bound";
import { nearness } from "./decimals";
import { distanceToMultiples, gcd } from "./fraction";
import { isExact, type Judgement, largestMagnitude } from "./judgement";
import type { Operation } from "./operation";
import { plusNumber } from "./polynomial";
import { bothRuns, type Errors } from "./propagation";
import { exactFractionOf, NEVER_ZERO } from "./range";

export const TO_INTEGER: ReadonlySet<string> = new Set(["floor", "ceil", "trunc", "round"]);

/** Whether the two runs may fall on different sides of a jump. */
export function mayJump(operation: Operation, operands: readonly Judgement[]): boolean {
  if (operation.name === "atan2") {
    // Even exact operands are not safe here: atan2(-0, -1) is −π, and the reals have no −0.
    const [y, x] = operands;
    const staysOnOneSide = (keepsSign(y) && isNeverZero(y)) || (keepsSign(x) && isPositive(x));
    return touchesBranchCut(bothRuns(y), bothRuns(x)) && !staysOnOneSide;
  }
  if (!operation.jumps || operands.every(isExact)) return false;
  return operation.slopes(operands.map(bothRuns)).some((slope) => magnitude(slope) === Infinity);
}

function keepsSign(a: Judgement): boolean {
  return isKnown(a.rp) && a.rp.assumptions === 0;
}

function isNeverZero(a: Judgement): boolean {
  return a.computed.nonzero === NEVER_ZERO && a.exact.nonzero === NEVER_ZERO;
}

function isPositive(a: Judgement): boolean {
  return isNeverZero(a) && bothRuns(a).lo >= 0;
}

/** The errors where `mayJump` holds, and whether a jump really remains possible. */
export function acrossJump(operation: Operation, [a]: readonly Judgement[]): Errors & { jumps: boolean } {
  const stable = (assumptions: number): Errors & { jumps: boolean } => {
    const exact = assuming(EXACT, assumptions);
    return { rp: exact, ap: exact, jumps: false };
  };
  if (operation.name === "sign" && isKnown(a.rp)) return stable(a.rp.assumptions);
  if (!TO_INTEGER.has(operation.name)) return { rp: NO_BOUND, ap: NO_BOUND, jumps: true };
  if (operation.name === "round" && a.computed.grid >= 1 && a.ap.value < 0.5) return stable(a.ap.assumptions);
  const misses = missesJumps(a, firstJump(operation));
  if (misses) return stable(misses.assumptions);
  const growth = a.ap.growth && plusNumber(a.ap.growth, 1);
  return { rp: NO_BOUND, ap: bound(Math.ceil(a.ap.value), "steps", a.ap.assumptions, growth), jumps: true };
}

/** Of one of `TO_INTEGER`. The others follow at whole steps. */
export function firstJump({ name }: Operation): number {
  return name === "round" ? 0.5 : 0;
}

/** The evidence that the runs are on the same side of every (j + `offset`) / `scale`, if the exact value's denominator shows that. */
export function missesJumps(a: Judgement, offset: number, scale = 1): Bound | undefined {
  const step = exactFractionOf(a.exact);
  if (!step) return undefined;
  const denominator = step.denominator / gcd(step.denominator, scale);
  const error = mulUp(a.ap.value, scale);
  if (error < distanceToMultiples(point(offset), denominator)) return a.ap;
  // A jump that is a double is met by the nearest double too, and any other multiple is at least half a step from it.
  const areDoubles = scale === 1 && largestMagnitude(a) < 2 ** 51;
  return areDoubles && mulUp(error, denominator) < 0.5 ? nearness(a) : undefined;
}
