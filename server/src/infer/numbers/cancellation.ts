// Sums in which one number is reached twice, so that its value and its error partly cancel. The plain rules would count
// it twice, which in a loop makes a bound grow by a factor on each pass. The sum is multiplied out instead.
import { FORMATS, roundingError, roundoff, roundOutward } from "../../numeric/format";
import * as intervals from "../../numeric/interval";
import { type Interval, magnitude, mignitude } from "../../numeric/interval";
import { addUp, divUp, mulUp } from "../../numeric/outward";
import { controlPoints, encloseByControlPoints } from "../../rules/bernstein";
import { better, bound, type Bound, EXACT, growthOf, isKnown, larger, scaled, sum } from "../../rules/bound";
import { largerOf } from "../../rules/growth";
import { growingSize, isExact, type Judgement, mayNotBeFinite, withinRanges } from "../../rules/judgement";
import type { Polynomial, Quantity } from "../../rules/polynomial";
import * as poly from "../../rules/polynomial";
import { bothRuns } from "../../rules/propagation";
import { range } from "../../rules/range";
import { memo } from "../../text/memo";
import type { Premises } from "../context/premises";
import type { Application, Term } from "../domain/term";
import { operandsIf, unpinned } from "../domain/terms";
import { MAX_OPENED_OPERATIONS } from "../domain/tuning";

const RULE = "cancelling errors";
const LINEAR: ReadonlySet<string> = new Set(["add", "subtract", "negate", "multiply", "divide"]);

/** The operands that it is linear in, one at a time. */
function linearOperands(term: Term): readonly Term[] {
  if (term.kind !== "application" || !LINEAR.has(term.operation.name)) return [];
  return (term.operation.name === "divide" ? term.operands.slice(0, 1) : term.operands).map(unpinned);
}

/** The operations between `root` and the numbers that it reaches twice. The newest are searched first. */
function operationsToOpen(root: Term): Set<Term> | undefined {
  const [searched, pending]: Term[][] = [[], [root]];
  let shared: Term[] | undefined;
  while (pending.length > 0 && searched.length < MAX_OPENED_OPERATIONS) {
    let newest = 0;
    for (let at = 1; at < pending.length; at++) if (pending[at].id > pending[newest].id) newest = at;
    const term = pending[newest];
    pending[newest] = pending.at(-1)!;
    pending.pop();
    const operands = linearOperands(term);
    if (operands.length === 0) continue;
    // With nothing older waiting, this is all that is left of the sum, and it was judged when it was made.
    if (pending.length === 0 && term !== root) break;
    searched.push(term);
    for (const operand of operands) {
      if (pending.includes(operand)) (shared ??= []).push(operand);
      else if (operand.kind !== "literal") pending.push(operand);
    }
  }
  if (!shared) return undefined;
  const opened = new Set<Term>();
  for (const term of searched.reverse())
    if (linearOperands(term).some((operand) => opened.has(operand) || shared.includes(operand))) opened.add(term);
  // Nothing cancels where all is added.
  return [...opened].every((term) => operandsIf(term, "add")) ? undefined : opened;
}

/** A number that is not opened, or the inverse of one. */
interface Variable {
  readonly quantity: Quantity;
  readonly computed: Interval;
  readonly exact: Interval;
  readonly ap: Bound;
  readonly size?: Polynomial;
}

/** The computed value is `value` at the computed variables, plus each rounding times its coefficient there. */
class MultipliedOut {
  readonly variables = new Map<number, Variable>();
  readonly roundings = new Map<Application, Polynomial>();
  readonly value: Polynomial;
  /** Whether every variable is finite, and no product was too large to write out. */
  isUsable = true;

  constructor(
    private readonly given: Premises,
    private readonly opened: ReadonlySet<Term>,
    root: Term,
  ) {
    // The newest first, so that an operation has its whole coefficient before it is opened.
    const coefficients = new Map<Term, Polynomial>([[root, poly.constant(1)]]);
    let value: Polynomial = [];
    for (const term of [...opened].sort((a, b) => b.id - a.id) as Application[]) {
      const coefficient = coefficients.get(term);
      if (!coefficient) continue;
      if (term.operation.name !== "negate") this.roundings.set(term, coefficient);
      for (const [operand, slope] of this.slopesOf(term)) {
        const part = this.times(coefficient, slope);
        if (opened.has(unpinned(operand)))
          coefficients.set(unpinned(operand), poly.plus(coefficients.get(unpinned(operand)) ?? [], part));
        else value = poly.plus(value, this.times(part, this.variable(operand, false)));
      }
    }
    this.value = value;
  }

  private times(a: Polynomial, b: Polynomial): Polynomial {
    const product = poly.timesInFull(a, b);
    this.isUsable &&= product !== undefined;
    return product ?? [];
  }

  private slopesOf({ operation: { name }, operands: [a, b] }: Application): [Term, Polynomial][] {
    if (name === "negate") return [[a, poly.constant(-1)]];
    if (name === "divide") return [[a, this.variable(b, true)]];
    if (name === "multiply")
      return this.opened.has(unpinned(a)) ? [[a, this.variable(b, false)]] : [[b, this.variable(a, false)]];
    return [
      [a, poly.constant(1)],
      [b, poly.constant(name === "add" ? 1 : -1)],
    ];
  }

  private variable(term: Term, isInverse: boolean): Polynomial {
    const id = 2 * unpinned(term).id + Number(isInverse);
    const own = this.given.judge(term);
    this.isUsable &&= !mayNotBeFinite(own) && !(isInverse && mignitude(bothRuns(own)) === 0);
    if (isExact(own) && intervals.isPoint(own.computed) && !isInverse) return poly.constant(own.computed);
    const { quantity } = memo(this.variables, id, (): Variable => {
      const [computed, exact] = [own.computed, own.exact].map((each) =>
        isInverse ? intervals.divide(intervals.ONE, each) : each,
      );
      const least = mignitude(bothRuns(own));
      const ap = isInverse ? scaled(own.ap, divUp(divUp(1, least), least), RULE) : own.ap;
      const unknown: Quantity = {
        id,
        role: "unknown",
        name: "",
        range: intervals.hull(computed, exact),
        limited: true,
      };
      return { quantity: unknown, computed, exact, ap, size: isInverse ? undefined : growingSize(own) };
    });
    return poly.variable(quantity);
  }

  rangeIn(run: "computed" | "exact"): Interval {
    const inRun = new Map(
      [...this.variables].map(([id, each]) => [id, poly.variable({ ...each.quantity, range: each[run] })]),
    );
    return encloseByControlPoints(poly.substituteAll(this.value, ({ id }) => inRun.get(id)!));
  }
}

function derivative(a: Polynomial, quantity: Quantity): Polynomial {
  const powers = poly.byPowers(a, quantity).slice(1);
  return powers.reduceRight<Polynomial>(
    (higher, each, at) => poly.plus(poly.times(higher, poly.variable(quantity)), poly.timesNumber(each, at + 1)),
    [],
  );
}

/** At least Σ |coefficient|·bound. That is convex in the coefficients, so it is largest at a control point. */
function weightedSum(parts: readonly (readonly [Polynomial, Bound])[]): Bound {
  const used = parts.filter(
    ([coefficient, each]) => coefficient.length > 0 && (each.value > 0 || each.assumptions !== 0),
  );
  return controlPoints(used.map(([coefficient]) => coefficient))
    .map((row) =>
      row.reduce((total, weight, at) => sum(total, scaled(used[at][1], magnitude(weight), RULE), RULE), EXACT),
    )
    .reduce((a, b) => larger(a, b, RULE));
}

/** Its part without the variables that have sizes, and the slope in each of those. Nothing unless it is linear in them. */
function bySized(a: Polynomial, sized: readonly Variable[]): Polynomial[] | undefined {
  const hasSized = (factors: readonly Quantity[]): boolean => sized.some(({ quantity }) => factors.includes(quantity));
  const slopes = sized.map(({ quantity }) => derivative(a, quantity));
  return slopes.flat().some(({ factors }) => hasSized(factors))
    ? undefined
    : [a.filter(({ factors }) => !hasSized(factors)), ...slopes];
}

/** As `weightedSum`, with a growth too where a coefficient has a variable with a size in it. */
function growingSum(parts: readonly (readonly [Polynomial, Bound])[], sized: readonly Variable[]): Bound {
  const plain = weightedSum(parts);
  const isSized = ([coefficient, each]: (typeof parts)[number]): boolean =>
    each.value > 0 && sized.some(({ quantity }) => poly.mentions(coefficient, quantity));
  if (!parts.some(isSized)) return plain;
  const apart = parts.flatMap(([coefficient, each]): [Polynomial, Bound][] => {
    const [rest, ...slopes] = bySized(coefficient, sized) ?? [coefficient];
    return [
      [rest, each],
      ...slopes.map((slope, at): [Polynomial, Bound] => [
        slope,
        scaled(each, magnitude(sized[at].quantity.range), RULE, sized[at].size),
      ]),
    ];
  });
  return better(weightedSum(apart), plain);
}

function sizeOfSum(value: Polynomial, sized: readonly Variable[]): Polynomial | undefined {
  const parts = sized.length > 0 ? bySized(value, sized) : undefined;
  if (!parts) return undefined;
  const rows = controlPoints(parts);
  if (!rows.flat().every(intervals.isFiniteRange)) return undefined;
  return rows
    .map(([free, ...weights]) =>
      weights.reduce(
        (total, weight, at) => poly.plus(total, poly.timesNumber(sized[at].size!, magnitude(weight))),
        poly.constant(magnitude(free)),
      ),
    )
    .reduce(largerOf);
}

export function cancellingErrors(given: Premises, term: Application, plain: Judgement): Judgement | undefined {
  const opened = plain.form || isExact(plain) ? undefined : operationsToOpen(term);
  const out = opened?.has(term) ? new MultipliedOut(given, opened, term) : undefined;
  if (!out?.isUsable || !(given.isInLoop || hasPlainAddend(out))) return undefined;
  const inner = [...out.roundings].filter(([each]) => each !== term);
  if (inner.some(([each]) => mayNotBeFinite(given.judge(each)))) return undefined;
  const sized = [...out.variables.values()].filter(({ size }) => size);
  const roundings = growingSum(
    inner.map(([each, coefficient]) => [coefficient, roundingOf(each, given.judge(each))]),
    sized,
  );
  const passed = growingSum(
    [...out.variables.values()].map(({ quantity, ap }) => [derivative(out.value, quantity), ap]),
    sized,
  );
  const [real, exact] = [intervals.widen(out.rangeIn("computed"), roundings.value), out.rangeIn("exact")];
  const unrounded = plain.size && isKnown(roundings) ? sizeOfSum(out.value, sized) : undefined;
  const grown = unrounded && poly.plus(unrounded, growthOf(roundings));
  const size =
    grown && poly.degree(grown) > 0 && grown.every(({ coefficient }) => coefficient.hi < Infinity) ? grown : undefined;
  // Rounding is monotone, so the result lies between the rounded ends. That of a sum never underflows.
  const { lo, hi } = roundOutward(real, term.model.format);
  const limited = {
    ...withinRanges(plain, range(lo, hi), range(exact.lo, exact.hi)),
    size: size ? poly.timesNumber(size, addUp(1, roundoff(term.model))) : plain.size,
  };
  return { ...limited, ap: better(sum(sum(passed, roundings, RULE), roundingOf(term, limited), RULE), plain.ap) };
}

/** Whether a number has cancelled, or is added by itself. Outside loops, refinement takes care of the other sums. */
function hasPlainAddend({ value, variables }: MultipliedOut): boolean {
  return [...variables.values()].some(({ quantity }) => {
    const own = value.filter(({ factors }) => factors.includes(quantity));
    return own.length === 0 || own.some(({ factors }) => factors.length === 1);
  });
}

/** Rounding moves a number by at most u times the rounded result, or by the finest spacing. */
export function roundingOf({ model }: Application, result: Judgement): Bound {
  const largest = magnitude(result.computed);
  const size = growingSize(result);
  const { minSubnormal, max } = FORMATS[model.format];
  const growth = size && poly.plusNumber(poly.timesNumber(size, roundoff(model)), minSubnormal);
  // A result that is a power of two may have come from just above it, where the spacing is twice as wide.
  const unrounded = Math.min(addUp(largest, mulUp(largest, 2 ** -50)), max);
  return bound(roundingError(unrounded, model) + minSubnormal, "rounding", 0, growth);
}
