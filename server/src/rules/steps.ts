// Operations whose graphs jump: a tiny error in the operand may become a whole step in the result.
import { magnitude } from "../numeric/interval";
import { touchesBranchCut } from "../numeric/multivariate";
import { assuming, bound, EXACT, isKnown, NO_BOUND } from "./bound";
import { isExact, type Judgement } from "./judgement";
import type { Operation } from "./operation";
import { plusNumber } from "./polynomial";
import { bothRuns, type Errors } from "./propagation";
import { NEVER_ZERO } from "./range";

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
  const isWhole = a.exact.grid >= 1 || a.computed.grid >= 1;
  if (operation.name === "round" && isWhole && a.ap.value < 0.5) return stable(a.ap.assumptions);
  const growth = a.ap.growth && plusNumber(a.ap.growth, 1);
  return { rp: NO_BOUND, ap: bound(Math.ceil(a.ap.value), "steps", a.ap.assumptions, growth), jumps: true };
}
