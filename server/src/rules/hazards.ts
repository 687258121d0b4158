// Operands for which an operation has no finite value.
import { contains, type Interval } from "../numeric/interval";
import { isInteger, type Judgement } from "./judgement";
import { type Domain, isInDomain, type Operation } from "./operation";
import { bothRuns } from "./propagation";
import { MAY_BE_ZERO, NEVER_ZERO } from "./range";

interface Hazard {
  readonly code: "nonzero" | "domain";
  /** Which operand is at fault. */
  readonly operand: number;
  /** For `domain`, where it must lie. */
  readonly domain?: Domain;
  /** Whether an operand within this enclosure would be safe. */
  readonly isSafe: (enclosure: Interval) => boolean;
}

const NOT_NEGATIVE: Domain = { lo: 0, hi: Infinity, open: false };

/** A zero that only underflow can make is assumed away, not reported. */
function mayBeZero(a: Judgement): boolean {
  return a.computed.nonzero === MAY_BE_ZERO || a.exact.nonzero !== NEVER_ZERO;
}

function zeroHazard(operands: readonly Judgement[], operand: number): Hazard | undefined {
  return mayBeZero(operands[operand]) ? { code: "nonzero", operand, isSafe: (x) => !contains(x, 0) } : undefined;
}

function domainHazard(a: Judgement, domain: Domain): Hazard | undefined {
  const { lo, hi } = bothRuns(a);
  // A range that starts at zero may be known to leave it out.
  const least = lo === 0 && domain.lo === 0 && !mayBeZero(a) ? Math.min(Number.MIN_VALUE, hi) : lo;
  const isSafe = (enclosure: Interval): boolean => isInDomain(enclosure, domain);
  return isSafe({ lo: least, hi }) ? undefined : { code: "domain", operand: 0, domain, isSafe };
}

/** The operand, if any, that must not be zero. */
export function poleOf(operation: Operation, operands: readonly Judgement[]): number | undefined {
  if (operation.name === "divide" || operation.name === "remainder") return 1;
  if (operation.name === "pow") return bothRuns(operands[1]).lo < 0 ? 0 : undefined;
  return operation.domain?.open && operation.domain.lo === 0 ? 0 : undefined;
}

export function hazardOf(operation: Operation, operands: readonly Judgement[]): Hazard | undefined {
  if (operation.domain) return domainHazard(operands[0], operation.domain);
  if (operation.name === "pow" && !isInteger(operands[1])) {
    const hazard = domainHazard(operands[0], NOT_NEGATIVE);
    if (hazard) return hazard;
  }
  const pole = poleOf(operation, operands);
  return pole === undefined ? undefined : zeroHazard(operands, pole);
}
