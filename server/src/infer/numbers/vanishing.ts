// Quotients whose two sides go to zero together, as in `Math.sin(x) / x`. Their ranges alone put no limit on those.
import * as intervals from "../../numeric/interval";
import { ENTIRE, type Interval, interval, magnitude, ONE, ZERO } from "../../numeric/interval";
import { pow } from "../../numeric/multivariate";
import { dependingOn } from "../../rules/assumptions";
import { isKnown } from "../../rules/bound";
import { type Judgement, mayNotBeFinite, withinRanges } from "../../rules/judgement";
import { isInDomain } from "../../rules/operation";
import { ANY_RANGE, range } from "../../rules/range";
import { reduce } from "../../rules/reduce";
import { memo } from "../../text/memo";
import type { Premises } from "../context/premises";
import type { Application, Term } from "../domain/term";
import { unpinned } from "../domain/terms";
import { VANISHING } from "../domain/tuning";

/** In the exact run, a number is xᵒʳᵈᵉʳ times something in `factor`, and lies in `range`. */
interface Factored {
  readonly order: number;
  readonly factor: Interval;
  readonly range: Interval;
}

function plainly(values: Interval): Factored {
  return { order: 0, factor: values, range: values };
}

/** `a` with a lower power of x taken out. */
function factorAt(a: Factored, order: number, x: Interval): Interval {
  return intervals.multiply(a.factor, pow(x, intervals.point(a.order - order)));
}

function applied(
  { operation }: Application,
  operands: readonly Factored[],
  x: Interval,
): Omit<Factored, "range"> | undefined {
  const [a, b = a] = operands;
  const { name } = operation;
  if (name === "multiply" || name === "square" || name === "divide")
    return {
      order: name === "divide" ? a.order - b.order : a.order + b.order,
      factor: operation.image(operands.map(({ factor }) => factor)),
    };
  if (name === "add" || name === "subtract" || name === "negate") {
    const order = Math.min(a.order, b.order);
    return { order, factor: operation.image(operands.map((each) => factorAt(each, order, x))) };
  }
  // By the mean value theorem, f(t) = t·f′(s) for some s between zero and t.
  const isThroughZero =
    operands.length === 1 &&
    !operation.jumps &&
    a.order > 0 &&
    (!operation.domain || isInDomain(ZERO, operation.domain)) &&
    intervals.isZero(operation.image([ZERO]));
  return isThroughZero
    ? { order: a.order, factor: intervals.multiply(a.factor, operation.slopes([intervals.hull(a.range, ZERO)])[0]) }
    : undefined;
}

function rangeWhere(given: Premises, root: Application, plain: Judgement, x: Term, values: Interval): Interval {
  const known = new Map<Term, Factored>([[x, { order: 1, factor: ONE, range: values }]]);
  const of = (pinned: Term, depth: number): Factored => {
    const term = unpinned(pinned);
    return memo(known, term, () => {
      const judged = term === root ? plain : given.judge(pinned);
      const whole = judged.nan ? ENTIRE : judged.exact;
      if (term.kind !== "application" || term.id < x.id || depth > VANISHING.depth || judged.nan) return plainly(whole);
      const operands = term.operands.map((operand) => of(operand, depth + 1));
      const found = applied(term, operands, values);
      const byOperands = intervals.clamp(term.operation.image(operands.map((each) => each.range)), whole);
      if (!found || found.order < 0) return plainly(byOperands);
      const byFactor = intervals.multiply(found.factor, pow(values, intervals.point(found.order)));
      return { ...found, range: intervals.clamp(byOperands, byFactor) };
    });
  };
  return of(root, 0).range;
}

/** The numbers that it is made of, and that may come near zero. */
function smallPartsOf(given: Premises, root: Term): Term[] {
  const found = new Set([unpinned(root)]);
  for (const term of found)
    if (term.kind === "application" && found.size < VANISHING.terms)
      for (const operand of term.operands) found.add(unpinned(operand));
  return [...found].filter(
    (term) =>
      term.kind !== "literal" &&
      intervals.mignitude(given.peek(term).exact) < VANISHING.nearZero * magnitude(given.peek(term).exact),
  );
}

/** Near zero the common factor cancels. Further out, each doubling of it is taken by itself. */
export function commonFactor(given: Premises, term: Application, plain: Judgement): Judgement | undefined {
  if (magnitude(plain.exact) < 1 / VANISHING.nearZero || !isKnown(plain.rp) || !given.together) return undefined;
  const [above, below] = term.operands.map((operand) => smallPartsOf(given, operand));
  const x = below.filter((each) => above.includes(each)).sort((a, b) => b.id - a.id)[0];
  const own = x && given.judge(x);
  if (!own || mayNotBeFinite(own) || own.unbounded) return undefined;
  const pieces = [own.exact.lo, own.exact.hi].flatMap((end) => {
    const cuts = [...Array.from({ length: VANISHING.halvings }, (_, at) => end / 2 ** at), 0];
    const all = cuts.slice(1).map((cut, at) => interval(Math.min(cut, cuts[at]), Math.max(cut, cuts[at])));
    return end === 0 ? [] : all.flatMap((piece) => intervals.intersect(piece, own.exact) ?? []);
  });
  pieces.forEach(given.tick);
  const { lo, hi } = pieces.map((piece) => rangeWhere(given, term, plain, x, piece)).reduce(intervals.hull);
  if (!(magnitude({ lo, hi }) < magnitude(plain.exact) / 2)) return undefined;
  return reduce(dependingOn(withinRanges(plain, ANY_RANGE, range(lo, hi)), plain.rp), true);
}
