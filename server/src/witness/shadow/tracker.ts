// Watches a shadowed run: blames each wrong number on a step, and notes where the runs part or nearly do.
import { DOUBLE, FORMATS } from "../../numeric/format";
import { type Relation, satisfies } from "../../rules/comparison";
import type { Operation } from "../../rules/operation";
import type { Span } from "../../text/span";
import { SCAN } from "../base/tuning";
import { hazardOf, isSum, lossIn } from "../numbers/hazards";
import type { Observer } from "../runtime/run-state";
import { type Blame, ROUNDOFF, type Shadowed, type Shadows } from "./shadow";

const { minNormal, max } = FORMATS.binary64;
/** A few roundings add up to so much, and no one of them is to blame. */
const LEAST_EXCESS = 16;
const MOST_STRAY = 1e-12;

/** An exact value lay just on an edge: that of a function's domain, a step, or a test. Or an overflow spoilt a value. */
export interface CloseCall {
  readonly isOfDomain: boolean;
  /** Whether rounding moved the computed value off it. */
  readonly isMoved: boolean;
}

export class Tracker implements Observer<Shadowed> {
  /** Cleared when the exact run divides by zero or leaves a domain. */
  isDefined = true;
  /** The first test that the runs decide differently. From there on, the exact values are not those of the exact run. */
  parting: Blame | undefined;
  readonly closeCalls = new Map<Span, CloseCall>();
  /** Whether that test allows a tolerance. One of those must turn somewhere, and no tie there is a fault. */
  isTolerant = false;
  private plusHalf: Shadowed | undefined;
  private readonly distances: Shadowed[] = [];
  /** Products of two 32-bit numbers that have lost their low bits, and sums of those. */
  private readonly products = new Map<Shadowed, Blame>();

  constructor(private readonly numbers: Shadows) {}

  operation(operation: Operation, operands: readonly Shadowed[], result: Shadowed, span: Span): void {
    const [a, b] = operands;
    const { name, domain } = operation;
    // An `Infinity` in the code may start a search for the least or greatest, but is no number to compute with.
    const isReal = ({ exact }: Shadowed): boolean => Number.isFinite(exact.hi);
    if (!(isReal(result) && operands.every(isReal)) && !operation.selects && name !== "negate") this.isDefined = false;
    if (!a) return;
    result.isRounded =
      result.error !== 0 || !!result.exact.scale || operands.some((each) => each.isRounded || each.error !== 0);
    result.tie = a.tie ?? b?.tie;
    if (result.tie) result.isOnGrid = (a.isOnGrid || !!b?.isOnGrid) && !isSum(operation);
    if (name === "add" && (a.computed === 0.5 || b.computed === 0.5)) this.plusHalf = result;
    if (name === "abs") this.distances.push(result);
    if (domain && (a.nearest === domain.lo || a.nearest === domain.hi))
      this.noteCloseCall(span, a, a.error !== 0, true);
    if (name === "pow" && a.nearest === 0 && !Number.isInteger(b.computed)) this.noteCloseCall(span, a, a.error !== 0);
    if (operation.jumps && result.isRounded && isOnStep(name, operands, result))
      this.noteCloseCall(span, a, (name === "remainder" ? result : a).error !== 0);
    if (!result.isRounded) return;
    const step = { span, operation, operands, result, place: span };
    if (Math.abs(result.computed) > Number.MAX_SAFE_INTEGER) this.noteProduct(step);
    result.blame =
      this.rangeBlame(step) ?? (operation.jumps || name === "atan2" ? this.jumpBlame(step) : lossBlame(step));
  }

  comparison(left: Shadowed, right: Shadowed, _: boolean, span: Span, relation: Relation): void {
    if (this.parting || !(left.isRounded || right.isRounded || left.error !== 0 || right.error !== 0)) return;
    const order = this.numbers.exact.compare(left.exact, right.exact);
    const gap = left.computed === right.computed ? 0 : left.computed - right.computed;
    if (order === 0) this.noteCloseCall(span, left.error === 0 ? right : left, gap !== 0);
    if (satisfies(relation, order) === satisfies(relation, gap)) return;
    this.isTolerant = this.distances.includes(left) || this.distances.includes(right);
    this.parting = { kind: "test", span, place: span, operands: [left, right], result: left, gain: 1 };
  }

  private noteCloseCall(span: Span, value: Shadowed, isMoved: boolean, isOfDomain = false): void {
    if (value.isRounded || value.error !== 0)
      this.closeCalls.set(span, { isOfDomain, isMoved: isMoved || !!this.closeCalls.get(span)?.isMoved });
  }

  private noteProduct(step: Step): void {
    const { operation, operands, result } = step;
    const isWord = ({ computed, error }: Shadowed): boolean =>
      error === 0 && Number.isInteger(computed) && Math.abs(computed) <= 2 ** 32;
    const isProduct = operation.name === "multiply" && operands.every(isWord);
    const earlier =
      operation.name === "add" ? (this.products.get(operands[0]) ?? this.products.get(operands[1])) : undefined;
    if (isProduct || earlier) this.products.set(result, earlier ?? { ...step, kind: "wrapped", gain: Infinity });
  }

  /** For a number that is infinite, NaN or too small, or that comes of such. */
  private rangeBlame(step: Step): Blame | undefined {
    const { operation, operands, result, span } = step;
    const size = Math.abs(result.nearest);
    const isOutOfRange = size > max || (size < minNormal && result.exact.hi !== 0);
    const latent = operands.find(({ blame }) => blame && !blame.place)?.blame;
    const isFinite = Number.isFinite(result.computed);
    const lost = operands.find(({ computed, blame }) => blame?.place && !Number.isFinite(computed))?.blame;
    if (lost) return lost;
    if (latent && isOutOfRange) return latent;
    if (latent && !isFinite && result.exact.hi !== 0) this.noteCloseCall(latent.span, result, true);
    if (latent && (!isFinite || result.excess > LEAST_EXCESS)) return { ...latent, place: span };
    if (isFinite && !isOutOfRange) return undefined;
    const values = operands.map(({ computed }) => computed);
    const hazard = hazardOf(operation, values, result.computed, DOUBLE);
    if (!hazard) return undefined;
    const cause = worstOf(step)?.blame;
    if (hazard === "overflow" || hazard === "underflow") {
      if (!isOutOfRange && cause) return cause;
      return { ...step, kind: hazard, gain: Infinity, place: isOutOfRange ? undefined : span };
    }
    // A zero that cancellation left is no better mended at the division or logarithm that meets it.
    // Nor does a clamp mend an argument that is out by far more than a few roundings of 1.
    if (cause && (hazard === "nonzero" || !Number.isNaN(result.computed) || operands[0].error > MOST_STRAY))
      return cause;
    return { ...step, kind: hazard === "nonzero" ? "vanished" : "strayed", gain: Infinity, cause };
  }

  private jumpBlame(step: Step): Blame | undefined {
    const { operation, operands, result } = step;
    const [a, b] = operands;
    const { name } = operation;
    const product =
      /^(bit|shift|remainder)/.test(name) && operands.map((each) => this.products.get(each)).find(Boolean);
    if (product && result.error > 0) return ((result.drift = 0), product);
    if (name === "atan2" && a.exact.hi === 0 && b.exact.hi === 0) this.isDefined = false;
    const height = name === "remainder" ? Math.abs(b.computed) / 2 : name === "atan2" ? 3 : 0;
    const isAcross = result.error > (name === "digits" ? 4 * ROUNDOFF * Math.abs(result.computed) : height);
    if (!isAcross && !(name === "remainder" && result.exact.hi === 0 && result.error > 0)) return lossBlame(step);
    const worst = worstOf(step);
    if (worst && worst.excess > SCAN.unexplained && worst.blame) return worst.blame;
    const isAtHalf = name === "round" || name === "digits" || a === this.plusHalf;
    result.tie ??= { ...step, kind: "jump", gain: 1, isAtHalf };
    result.isOnGrid = !/^(remainder|sign|atan2)$/.test(name);
    result.drift = Math.max(result.error, Math.abs(result.drift));
    return undefined;
  }
}

type Step = Pick<Blame, "span" | "operands" | "result" | "place"> & { operation: Operation };

function isOnStep(name: string, [a, b]: readonly Shadowed[], result: Shadowed): boolean {
  if (name === "digits") return /\.\d*5$/.test(String(a.nearest)) && a.nearest !== result.nearest;
  if (name === "remainder") return Number.isInteger(a.nearest / b.nearest);
  return Number.isInteger(name === "round" ? a.nearest + 0.5 : a.nearest);
}

/** The operand that brings the most error. */
function worstOf({ operation, operands, result }: Step): Shadowed | undefined {
  if (operation.selects) return operands.find(({ computed }) => computed === result.computed);
  const weight = (each: Shadowed): number => (isSum(operation) ? each.error : each.excess);
  return operands.reduce((worst, each) => (weight(each) > weight(worst) ? each : worst));
}

/** This step, if it magnifies the error by more than any before it did. */
function lossBlame(step: Step): Blame | undefined {
  const { excess } = step.result;
  if (!(excess > LEAST_EXCESS)) return undefined;
  const worst = worstOf(step);
  const before = Math.max(worst?.excess ?? 1, 1);
  const gain = excess / before;
  if (worst?.blame?.place && Math.min(worst.blame.gain, before) >= gain) return worst.blame;
  return { ...step, kind: lossIn(step.operation), gain };
}
