// The root of a sum of squares is a length, and two lengths differ by at most the length of their difference. So it
// passes errors on as they are, although the root of any other number that may be zero takes the root of the error.
import { FORMATS, roundoff, roundOutward } from "../../numeric/format";
import { hull, interval, magnitude, mignitude } from "../../numeric/interval";
import { addUp, divUp, mulUp, sqrtDown, sqrtUp } from "../../numeric/outward";
import { better, bound } from "../../rules/bound";
import { isExact, type Judgement, knownValue, mayNotBeFinite, withinRanges } from "../../rules/judgement";
import { bothRuns } from "../../rules/propagation";
import { range } from "../../rules/range";
import { mathError } from "../../rules/rounding";
import { memo } from "../../text/memo";
import type { Premises } from "../context/premises";
import type { Application, Term } from "../domain/term";
import { operandsIf, unpinned } from "../domain/terms";
import { DEEPEST_ROOT } from "../domain/tuning";
import { roundingOf } from "./cancellation";
import { isAboveImageOf, isExtreme, type Run } from "./extremes";
import { signed } from "./order";

/** The root of the computed value is within `error` of that of the exact one, once the former has moved by `relative` of itself. */
interface RootError {
  readonly error: number;
  readonly relative: number;
}

function hypotUp(a: number, b: number): number {
  return Math.min(sqrtUp(addUp(mulUp(a, a), mulUp(b, b))), addUp(a, b));
}

function inAll({ error, relative }: RootError, { computed }: Judgement): number {
  return addUp(error, mulUp(relative, sqrtUp(magnitude(computed))));
}

/** For a term that is not negative in either run. `head` is a running sum, whose own error is left out. */
function rootError(given: Premises, pinned: Term, depth: number, head?: Term): RootError {
  const [term, own] = [unpinned(pinned), given.judge(pinned)];
  if (term === head) return { error: 0, relative: 0 };
  if (mayNotBeFinite(own) || bothRuns(own).lo < 0) return { error: Infinity, relative: 0 };
  given.relyOn(own.ap);
  given.tick();
  const least = sqrtDown(mignitude(bothRuns(own)));
  const plain = {
    error: isExact(own) ? 0 : Math.min(sqrtUp(own.ap.value), divUp(own.ap.value, 2 * least)),
    relative: 0,
  };
  const found = plain.error > 0 && depth < DEEPEST_ROOT ? byParts(given, term, own, depth + 1, head) : undefined;
  return found && found.relative < 0.01 && (head || inAll(found, own) < plain.error) ? found : plain;
}

function byParts(given: Premises, term: Term, own: Judgement, depth: number, head?: Term): RootError | undefined {
  const part = (operand: Term, on = given): RootError => rootError(on, operand, depth, head);
  if (term.kind === "selection") {
    if (term.discontinuity) return undefined;
    const [a, b] = term.arms.map(({ state }, side) => part(term.operands[side], given.at(state)));
    return { error: Math.max(a.error, b.error), relative: Math.max(a.relative, b.relative) };
  }
  if (term.kind === "leaf") return term.loop && !head ? overPasses(given, term, depth) : undefined;
  if (term.kind !== "application") return undefined;
  const real = ofRealResult(given, term, part);
  if (!real) return undefined;
  // A rounding moves a root by half as large a part of it. With a margin, that covers the products of those parts too.
  const ulps =
    term.operation.accuracy.kind === "approximate"
      ? mathError(given.mathUlps ?? 1, term.model).rp
      : roundoff(term.model);
  const underflow = sqrtUp(mulUp(FORMATS[term.model.format].minNormal, 2 * ulps));
  return {
    error: addUp(real.error, mignitude(own.computed) > FORMATS[term.model.format].minNormal ? 0 : underflow),
    relative: addUp(real.relative, mulUp(ulps, 0.52)),
  };
}

function ofRealResult(
  given: Premises,
  { operation: { name }, operands }: Application,
  part: (operand: Term) => RootError,
): RootError | undefined {
  const [a, b = a] = operands.map((operand) => given.judge(operand));
  if (name === "square" || (name === "pow" && knownValue(b) === 2)) {
    given.relyOn(a.ap);
    return { error: a.ap.value, relative: 0 };
  }
  if (name === "add") {
    const [left, right] = operands.map((operand) => part(operand));
    return { error: hypotUp(left.error, right.error), relative: Math.max(left.relative, right.relative) };
  }
  if (name !== "multiply" && name !== "divide") return undefined;
  // One factor is a weight, whose `rp` is passed on at half its size.
  const at = name === "divide" || a.rp.value > b.rp.value ? 0 : 1;
  const [scaled, weight] = [part(operands[at]), at === 0 ? b : a];
  const weights = hull(weight.computed, weight.exact);
  if (weights.lo < 0) return undefined;
  given.relyOn(weight.rp);
  const factor = sqrtUp(name === "divide" ? divUp(1, weights.lo) : weights.hi);
  return { error: mulUp(scaled.error, factor), relative: addUp(scaled.relative, mulUp(weight.rp.value, 0.52)) };
}

/** For a sum to which each pass adds terms. */
function overPasses(given: Premises, head: Term & { kind: "leaf" }, depth: number): RootError | undefined {
  const { count, entry, back, variables } = head.loop!;
  const { first, next } = variables.get(head)!;
  const counted = new Map<Term, number>();
  const timesAdded = (term: Term): number =>
    memo(counted, term, () => {
      const each = unpinned(term);
      if (each.id <= head.id) return Number(each === head);
      const counts = each.operands.map(timesAdded);
      const isSum = each.kind === "application" && each.operation.name === "add";
      return each.kind === "selection"
        ? Math.max(...counts)
        : counts.reduce((all, one) => all + one, 0) * (isSum ? 1 : 2);
    });
  if (next.id - head.id > 64 || timesAdded(next) !== 1) return undefined;
  const [start, step] = [rootError(given.at(entry), first, depth), rootError(given.at(back), next, depth, head)];
  const passes = count.range.hi;
  return {
    error: hypotUp(start.error, mulUp(step.error, sqrtUp(passes))),
    relative: addUp(start.relative, mulUp(step.relative, passes)),
  };
}

export function lengthOfSquares(given: Premises, term: Application, plain: Judgement): Judgement | undefined {
  const [operand] = term.operands;
  if (isExact(plain) || plain.rp.value < 1e-9) return undefined;
  const error = inAll(rootError(given, operand, 0), given.judge(operand));
  const ap = bound(addUp(error, roundingOf(term, plain).value), "length, rounding");
  return ap.value < plain.ap.value ? { ...plain, ap: better(plain.ap, ap) } : undefined;
}

/** At least |part| over `whole` in a run, where that is the length of a vector with this component, or its largest size. */
function shareOfLength(given: Premises, whole: Term, part: Term, run: Run): number {
  const squared = (term: Term): Term | undefined => {
    const [base, exponent] = operandsIf(term, "square") ?? operandsIf(term, "pow") ?? [];
    const isSquare = base && (!exponent || knownValue(given.judge(exponent)) === 2);
    return isSquare && (term as Application).model === given.model ? base : undefined;
  };
  if (isExtreme(whole))
    return isAboveImageOf(given, whole, part, (term) => operandsIf(term, "abs")?.[0], run) ? 1 : Infinity;
  const [squares] = operandsIf(whole, "sqrt") ?? [];
  const isComponent = squares
    ? isAboveImageOf(given, squares, part, squared, run)
    : operandsIf(whole, "hypot")?.some((operand) => unpinned(operand) === part);
  if (!isComponent || run === "exact") return isComponent ? 1 : Infinity;
  // A result that underflows may lose as many of the finest spacings as it has ULPs of error, but the length is not zero.
  const ulps = given.mathUlps ?? (squares ? 1 : Math.max(4, whole.operands.length));
  return mathError(ulps, given.model).relative < 0.25 ? 2 * (ulps + 1) : Infinity;
}

/** A component of a vector over its length is at most 1 in size, as `x / length` or as `x * (1 / length)`. */
export function componentOverLength(given: Premises, term: Application, plain: Judgement): Judgement | undefined {
  if (magnitude(plain.exact) <= 1 || term.model !== given.model) return undefined;
  const [a, b] = term.operands.map(unpinned);
  const inverted = (factor: Term): Term | undefined => {
    const [one, divisor] = operandsIf(factor, "divide") ?? [];
    return one?.kind === "literal" && knownValue(one.given) === 1 ? unpinned(divisor) : undefined;
  };
  const isQuotient = term.operation.name === "divide";
  const [part, whole] = isQuotient ? [a, b] : inverted(b) ? [a, inverted(b)] : [b, inverted(a)];
  if (!whole || shareOfLength(given, whole, signed(part).term, "exact") > 1) return undefined;
  // Rounding the inverse less than doubles it.
  const most = shareOfLength(given, whole, signed(part).term, "computed") * (isQuotient ? 1 : 2);
  const { lo, hi } = roundOutward(interval(-most, most), term.model.format);
  return withinRanges(plain, range(lo, hi), range(-1, 1));
}
