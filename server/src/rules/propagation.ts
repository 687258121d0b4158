// How an operation passes on its operands' errors, before it rounds. docs/rules.md derives each rule.
import { log } from "../numeric/elementary";
import { hull, type Interval, magnitude, mignitude, negate, point, subtract } from "../numeric/interval";
import { addUp, divUp, mulUp, sqrtUp } from "../numeric/outward";
import { NO_UNDERFLOW } from "./assumptions";
import { assuming, better, bound, type Bound, EXACT, growthOf, isKnown, larger, NO_BOUND, scaled, sum } from "./bound";
import { dividedBy } from "./growth";
import { exactness, growingSize, isExact, type Judgement, largestMagnitude } from "./judgement";
import type { Operation } from "./operation";
import { shareOfSum } from "./operations/arithmetic";
import { leastNonzero } from "./range";

export type Errors = Pick<Judgement, "rp" | "ap">;

type Rule = (operands: readonly Judgement[], operation: Operation) => Errors;

/** All values of both runs, and so all that lies between a computed value and its exact one. */
export function bothRuns(a: Judgement): Interval {
  return hull(a.computed, a.exact);
}

/** The mean value theorem, one operand at a time, through whichever of its two errors gives less. */
function bySensitivity(operands: readonly Judgement[], operation: Operation, name = "sensitivity"): Errors {
  const box = operands.map(bothRuns);
  const image = operation.image(box);
  const [slopes, conditions] = [operation.slopes(box), operation.conditions(box)];
  let [rp, ap] = [EXACT, EXACT];
  operands.forEach((operand, index) => {
    const [slope, condition] = [magnitude(slopes[index]), magnitude(conditions[index])];
    const throughAp = mignitude(image) > 0 ? scaled(operand.ap, divUp(slope, mignitude(image)), name) : NO_BOUND;
    const throughRp = condition < Infinity ? scaled(operand.rp, mulUp(condition, magnitude(image)), name) : NO_BOUND;
    const exact = exactness(operand);
    rp = sum(
      rp,
      exact ?? better(isKnown(operand.rp) ? scaled(operand.rp, condition, name) : NO_BOUND, throughAp),
      name,
    );
    ap = sum(ap, exact ?? better(scaled(operand.ap, slope, name), isKnown(operand.rp) ? throughRp : NO_BOUND), name);
  });
  if (!operation.verticalTangent) return { rp, ap };
  const [{ ap: error }] = operands;
  return {
    rp,
    ap: better(ap, bound(atVerticalTangent(operation, error.value), "vertical tangent", error.assumptions)),
  };
}

/** A bound that holds even where the slope is infinite. */
function atVerticalTangent({ verticalTangent }: Operation, ap: number): number {
  return verticalTangent ? mulUp(verticalTangent(ap), sqrtUp(ap)) : Infinity;
}

/** The `ap` of `bySensitivity` or `extreme` as a plain number, for refinement, which needs one on each box. */
export function apBySlopes(
  operation: Operation,
  slopes: readonly Interval[],
  operands: readonly { totalError: number }[],
): number {
  let ap = 0;
  for (let index = 0; index < slopes.length; index++) {
    const part = mulUp(operands[index].totalError, magnitude(slopes[index]));
    ap = operation.selects ? Math.max(ap, part) : addUp(ap, part);
  }
  return Math.min(ap, atVerticalTangent(operation, operands[0].totalError));
}

/** The addition theorem weighs each term's `rp` by its share of the sum; its corollary takes the larger. */
function addition([a, b]: readonly Judgement[], operation: Operation): Errors {
  const ap = sum(a.ap, b.ap, isExact(a) || isExact(b) ? "AP III" : "AP V");
  const [x, y] = [bothRuns(a), operation.name === "subtract" ? negate(bothRuns(b)) : bothRuns(b)];
  const agree = (x.lo >= 0 && y.lo >= 0) || (x.hi <= 0 && y.hi <= 0);
  if (!agree || !isKnown(a.rp) || !isKnown(b.rp)) {
    const crossesZero = x.lo + y.lo <= 0 && x.hi + y.hi >= 0;
    if (crossesZero) return { rp: a.rp.value === 0 && b.rp.value === 0 ? sum(a.rp, b.rp, "exact") : NO_BOUND, ap };
    return { rp: bySensitivity([a, b], operation, agree ? "addition theorem" : "subtraction").rp, ap };
  }
  // Against a bound of zero the larger is the sum, which keeps a growing bound as it is.
  const [only, none] = b.rp.value === 0 ? [a.rp, b.rp] : [b.rp, a.rp];
  const corollary = none.value === 0 ? sum(only, none, "addition corollary") : larger(a.rp, b.rp, "addition corollary");
  if (a.rp.value === b.rp.value || corollary.value === Infinity) return { rp: corollary, ap };
  // The weighted mean is largest where the less precise term has its largest share.
  const [worse, other, share] =
    a.rp.value > b.rp.value ? [a.rp, b.rp, shareOfSum(x, y)] : [b.rp, a.rp, shareOfSum(y, x)];
  const excess = subtract(point(worse.value), point(other.value)).hi;
  const weighted = addUp(other.value, mulUp(share.hi, excess));
  return { rp: better(corollary, bound(weighted, "addition theorem", corollary.assumptions)), ap };
}

/** RP V and the `ap` product: ãb̃ − ab = ã(b̃ − b) + b(ã − a). With one factor exact they are RP III and AP IV. */
function product([a, b = a]: readonly Judgement[]): Errors {
  const scales = isExact(a) || isExact(b);
  const name = scales ? "AP IV" : "ap product";
  const viaB = scaled(b.ap, magnitude(a.computed), name, growingSize(a));
  const viaA = scaled(a.ap, magnitude(b.exact), name, growingSize(b));
  return { rp: sum(a.rp, b.rp, scales ? "RP III" : "RP V"), ap: sum(viaA, viaB, name) };
}

/** RP IV with power −1, then RP V; and the `ap` quotient: ã/b̃ − a/b = (ã − a)/b̃ + a(1/b̃ − 1/b). */
function quotient([a, b]: readonly Judgement[]): Errors {
  const name = isExact(b) ? "AP IV" : "ap quotient";
  const [leastComputed, leastExact] = [leastNonzero(b.computed), leastNonzero(b.exact)];
  const divisors = { lo: leastComputed, hi: magnitude(b.computed) };
  const growth = a.ap.growth && b.computed.lo > 0 ? dividedBy(growthOf(a.ap), b.form, divisors) : undefined;
  const plain = scaled(a.ap, divUp(1, leastComputed), name);
  const viaA = growth ? bound(plain.value, name, plain.assumptions, growth) : plain;
  const largest = divUp(magnitude(a.exact), Math.min(leastComputed, leastExact));
  const viaB = better(
    scaled(b.ap, divUp(divUp(magnitude(a.exact), leastExact), leastComputed), name),
    isKnown(b.rp) ? scaled(b.rp, largest, name) : NO_BOUND,
  );
  return { rp: sum(a.rp, b.rp, isExact(b) ? "RP III" : "RP IV, RP V"), ap: sum(viaA, viaB, name) };
}

const unchanged: Rule = ([a]) => a;

/** `min` and `max` pass on the larger error. */
function extreme([a, b]: readonly Judgement[]): Errors {
  return { rp: larger(a.rp, b.rp, "min and max"), ap: larger(a.ap, b.ap, "min and max") };
}

function length(operands: readonly Judgement[], operation: Operation): Errors {
  const { rp, ap } = bySensitivity(operands, operation);
  const largest = operands.reduce((most, { rp: each }) => larger(most, each, "RP IV, addition corollary"), EXACT);
  return { rp: better(largest, rp), ap };
}

/** The logarithm turns `rp` into `ap`; `scale` is at least 1 / ln(base). */
function logarithm(scale: number): Rule {
  return (operands, operation) => {
    const { rp, ap } = bySensitivity(operands, operation);
    return { rp, ap: better(scaled(operands[0].rp, scale, "rp to ap by the logarithm"), ap) };
  };
}

function exponential(operands: readonly Judgement[], operation: Operation): Errors {
  const { rp, ap } = bySensitivity(operands, operation);
  const viaAp = better(scaled(operands[0].ap, 1, "ap to rp by the exponential"), rp);
  return { rp: better(viaAp, withinExponents(operands[0].rp)), ap };
}

/** The logarithm of a normal double is below this in size. */
export const LARGEST_LOGARITHM = 710;

/** The `ap` of a number that has this `rp`, where one of the runs has it at most `limit` in size. */
export function apWithinSize(rp: Bound, limit: number, rule: string): Bound {
  // With rp ≤ 0.01, the other run has it at most 1.0101 times as large.
  return rp.value <= 0.01 && limit < Infinity ? scaled(rp, mulUp(limit, 1.0101), rule) : NO_BOUND;
}

/** The `rp` of eᵗ, where t has this one. A result that is finite, and no underflow, has a limited logarithm. */
function withinExponents(rp: Bound): Bound {
  const found = apWithinSize(rp, LARGEST_LOGARITHM, "ap to rp by the exponential");
  return isKnown(found) ? assuming(found, NO_UNDERFLOW) : found;
}

/** RP IV, and for an exponent with error, ln(xʸ) = y ln x. */
function power(operands: readonly Judgement[], operation: Operation): Errors {
  const [base, exponent] = operands;
  const general = bySensitivity(operands, operation, "RP IV");
  const viaBase = scaled(base.rp, largestMagnitude(exponent), "RP IV", growingSize(exponent));
  if (!isKnown(base.rp)) return general;
  if (isExact(exponent)) return { rp: better(assuming(viaBase, exponent.ap.assumptions), general.rp), ap: general.ap };
  if (bothRuns(base).lo < 0 || (bothRuns(base).lo === 0 && bothRuns(exponent).lo <= 0)) return general;
  // Only the computed base's logarithm enters. If that base is zero, so is the exact one, and so are both powers.
  const positive = {
    lo: Math.max(base.computed.lo, Number.MIN_VALUE),
    hi: Math.max(base.computed.hi, Number.MIN_VALUE),
  };
  const logarithms = magnitude(log(positive));
  const viaBoth = better(sum(viaBase, scaled(exponent.ap, logarithms, "RP IV"), "RP IV"), general.rp);
  // Where the base is exact, y ln x has the exponent's `rp`.
  const viaRp = isExact(base) ? assuming(withinExponents(exponent.rp), base.ap) : NO_BOUND;
  return { rp: better(viaBoth, viaRp), ap: general.ap };
}

const RULES = new Map<string, Rule>([
  ["add", addition],
  ["subtract", addition],
  ["multiply", product],
  ["square", product],
  ["divide", quotient],
  ["negate", unchanged],
  ["plus", unchanged],
  ["abs", unchanged],
  ["fround", unchanged],
  ["f16round", unchanged],
  ["hypot", length],
  ["sqrt", (operands, operation) => bySensitivity(operands, operation, "RP IV")],
  ["log", logarithm(1)],
  ["log2", logarithm(1.4426950408889636)],
  ["log10", logarithm(0.4342944819032519)],
  ["exp", exponential],
  ["pow", power],
]);

/** The errors of the real function of the computed operands, against that of the exact ones. */
export function propagate(operation: Operation, operands: readonly Judgement[]): Errors {
  if (operands.every(isExact)) {
    const exact = operands.reduce((all, operand) => assuming(all, operand.ap.assumptions), EXACT);
    return { rp: exact, ap: exact };
  }
  return (RULES.get(operation.name) ?? (operation.selects ? extreme : bySensitivity))(operands, operation);
}
