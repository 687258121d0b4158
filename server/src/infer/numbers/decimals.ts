// Telling that a number is the double nearest to its exact value, and what follows for tests and steps.
import { Decimal } from "decimal.js";
import { isDouble, ulp } from "../../numeric/format";
import { add, type Interval, isPoint, magnitude, multiply, point, subtract, ZERO } from "../../numeric/interval";
import { addUp, mulUp } from "../../numeric/outward";
import type { Assuming } from "../../rules/assumptions";
import { assuming, type Bound, EXACT, isKnown } from "../../rules/bound";
import { DISTINCT_DIGITS, hasAtMostDigits, nearness, placesIn } from "../../rules/decimals";
import { commonFraction, distanceToMultiples, gcd } from "../../rules/fraction";
import { isExact, isInteger, type Judgement, largestMagnitude, mayNotBeFinite } from "../../rules/judgement";
import { exactFractionOf } from "../../rules/range";
import { firstJump, TO_INTEGER } from "../../rules/steps";
import type { Premises } from "../context/premises";
import type { Application, Term } from "../domain/term";
import { ARMS_DEPTH } from "../domain/tuning";

/** Of a number whose computed value is the double nearest to its exact one. */
interface Nearest {
  /** At least the decimal places of the exact value. */
  readonly places: number;
  /** The exact value is the shortest spelling of the computed one. */
  readonly isShortest: boolean;
}

function nearestOf(
  given: Premises,
  term: Term,
  judgement = given.judge(term),
  depth = ARMS_DEPTH,
): Nearest | undefined {
  const evidence = nearness(judgement);
  const making = byMaking(given, term, judgement, depth);
  if (!evidence && !making) return undefined;
  given.relyOn(judgement, !making && evidence);
  const places = Math.min(placesIn(judgement.exact) ?? Infinity, making?.places ?? Infinity);
  const isShort =
    places < Infinity && !mayNotBeFinite(judgement) && hasAtMostDigits(judgement.exact, DISTINCT_DIGITS, places);
  const isWhole = isExact(judgement) && isInteger(judgement) && largestMagnitude(judgement) <= 2 ** 53;
  given.relyOn(isWhole && judgement.ap);
  return { places, isShortest: making?.isShortest || isShort || isWhole };
}

/** The ranges cannot show it of large numbers, whose decimals lie closer together than the doubles. */
function byMaking(given: Premises, term: Term, judgement: Judgement, depth: number): Nearest | undefined {
  if (term.kind === "literal") {
    const isAsPrinted = /^-?\.?\d/.test(term.text ?? "") && new Decimal(term.text!).eq(String(judgement.computed.lo));
    return isAsPrinted ? { places: new Decimal(term.text!).decimalPlaces(), isShortest: true } : undefined;
  }
  if (term.kind === "leaf") {
    const { spelling } = term;
    const isCoupled = isKnown(judgement.ap) || mayNotBeFinite(judgement);
    return spelling && isCoupled
      ? { places: spelling.places ?? Infinity, isShortest: spelling.places === undefined }
      : undefined;
  }
  if (depth === 0) return undefined;
  if (term.kind === "selection") {
    if (term.discontinuity) return undefined;
    given.relyOn(term.given);
    const [a, b] = term.arms.map((arm, side) =>
      nearestOf(given.at(arm.state), term.operands[side], arm.judgement, depth - 1),
    );
    return eitherOf(a, b);
  }
  if (term.given) return nearestOf(given, term.operands[0], judgement, depth - 1);
  const { name, accuracy } = term.operation;
  if (name === "negate" || name === "abs") return nearestOf(given, term.operands[0], undefined, depth - 1);
  // Rounding is monotone, so it commutes with these.
  if (name === "min" || name === "max") {
    const [a, b] = term.operands.map((operand) => nearestOf(given, operand, undefined, depth - 1));
    return mayNotBeFinite(judgement) ? undefined : eitherOf(a, b);
  }
  const isOneRounding =
    accuracy.kind === "rounded" && !accuracy.format && isDouble(term.model) && !mayNotBeFinite(judgement);
  if (!isOneRounding || !term.operands.every((operand) => isExact(given.peek(operand)))) return undefined;
  given.relyOn(...given.operandsOf(term).map(({ ap }) => ap));
  return { places: Infinity, isShortest: false };
}

function eitherOf(a: Nearest | undefined, b: Nearest | undefined): Nearest | undefined {
  return a && b && { places: Math.max(a.places, b.places), isShortest: a.isShortest && b.isShortest };
}

/** What `@decimal` says, of a number that is finite. */
export function isDecimal(given: Premises, term: Term, places: number | undefined): boolean {
  const found = nearestOf(given, term);
  return found !== undefined && (places === undefined ? found.isShortest : found.places <= places);
}

const SHOWN: Assuming = { assumptions: 0 };

/** Something, if both runs order the two numbers alike. */
export function agreementOfDecimals(given: Premises, left: Term, right: Term): Assuming | undefined {
  const [a, b] = [given.judge(left), given.judge(right)];
  if (liesBetweenMultiples(a, b) || liesBetweenMultiples(b, a)) return assuming(EXACT, a.ap, b.ap);
  const first = nearestOf(given, left);
  const second = first && nearestOf(given, right);
  if (!second) return undefined;
  // Rounding is monotone, so the runs can differ only where two exact values have one nearest double.
  if (first.isShortest && second.isShortest) return SHOWN;
  const step = commonFraction(exactFractionOf(a.exact), exactFractionOf(b.exact));
  const spacing = ulp(Math.min(magnitude(a.computed), magnitude(b.computed)), "binary64");
  return step && !mayNotBeFinite(a) && !mayNotBeFinite(b) && mulUp(spacing, step.denominator) < 1 ? SHOWN : undefined;
}

/** A threshold such as half a cent is further from every amount in cents than the errors reach. */
function liesBetweenMultiples(threshold: Judgement, amount: Judgement): boolean {
  const step = exactFractionOf(amount.exact);
  return (
    step !== undefined &&
    addUp(threshold.ap.value, amount.ap.value) < distanceToMultiples(threshold.exact, step.denominator)
  );
}

/** The evidence that `floor`, `round` or the like lands on the same step in both runs. */
export function stableStep(given: Premises, { operation, operands: [operand] }: Application): Bound | undefined {
  if (!TO_INTEGER.has(operation.name)) return undefined;
  const { ap, exact } = given.judge(operand);
  // Each jump is then the shortest spelling of a double too.
  if (hasAtMostDigits(exact, DISTINCT_DIGITS, 1) && nearestOf(given, operand)?.isShortest) return EXACT;
  // As in `Math.floor(cents + 0.5)`: what is added moves the jumps to where the rest never is.
  const isClear = ({ denominator, shift }: Shifted): boolean =>
    ap.value < distanceToMultiples(subtract(point(firstJump(operation)), shift), denominator);
  return asShifted(given, operand, ARMS_DEPTH).some(isClear) ? assuming(EXACT, ap) : undefined;
}

/** An exact value that is a multiple of 1 / `denominator`, plus one of `shift`. */
interface Shifted {
  readonly denominator: number;
  readonly shift: Interval;
}

/** The ways to write it so. */
function asShifted(given: Premises, term: Term, depth: number): Shifted[] {
  const step = exactFractionOf(given.judge(term).exact);
  const own = step ? [{ denominator: step.denominator, shift: ZERO }] : [];
  const name = term.kind === "application" && depth > 0 ? term.operation.name : "";
  if (!/^(add|subtract|multiply)$/.test(name)) return own;
  const throughOperand = (operand: Term, at: number): Shifted[] => {
    const { exact: other, computed } = given.judge(term.operands[1 - at]);
    const isFactor = isPoint(other) && Number.isSafeInteger(other.lo) && other.lo !== 0;
    if (name === "multiply" ? !isFactor : !isPoint(computed)) return [];
    return asShifted(given, operand, depth - 1).map(({ denominator, shift }) => {
      if (name === "multiply")
        return { denominator: denominator / gcd(denominator, Math.abs(other.lo)), shift: multiply(shift, other) };
      return {
        denominator,
        shift: name === "add" ? add(shift, other) : at === 0 ? subtract(shift, other) : subtract(other, shift),
      };
    });
  };
  return [...own, ...term.operands.flatMap(throughOperand)];
}
