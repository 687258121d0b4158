import {
  add,
  contains,
  divide,
  type Interval,
  interval,
  isPoint,
  magnitude,
  mignitude,
  multiply,
  ONE,
} from "../../numeric/interval";
import { divUp, mulDown, mulUp } from "../../numeric/outward";
import type { Polynomial, Quantity } from "../../rules/polynomial";
import * as poly from "../../rules/polynomial";
import { memo } from "../../text/memo";
import type { Term } from "../domain/term";
import { operandsIf, unpinned } from "../domain/terms";
import { DEEPEST_EXPANSION, MAX_ROOTS_REMOVED } from "../domain/tuning";

/** The range of a term in the exact run. */
type ExactRange = (term: Term) => Interval;

/** What is known of the exact run where a test may go either way. */
export interface Strip {
  readonly rangeOf: ExactRange;
  /** The arm that a selection takes there, where that is known; any other term itself. Without it, no root is opened. */
  readonly resolve?: (term: Term) => Term;
}

/** A quotient of polynomials. `divisor` encloses the denominator, as the product of the ranges of its factors. */
interface Fraction {
  readonly above: Polynomial;
  readonly below: Polynomial;
  readonly divisor: Interval;
}

/**
 * How far apart two terms are in the exact run, given that the `sides` of a test are within `slack` of each other
 * there. All four are multiplied out, and the test is solved for one of its variables.
 */
export function exactGap(strip: Strip, terms: readonly Term[], sides: readonly Term[], slack: number): number {
  const { rangeOf } = strip;
  const tested = sides.filter((side) => side.kind !== "literal").map(unpinned);
  const divides = { isSeen: false };
  const between = (pair: readonly Power[]): number => {
    const gaps = [[], tested].map((kept) => gapWith(new Expander(strip, kept, false, divides), pair, sides, slack));
    const asFractions = divides.isSeen
      ? [[], tested].map((kept) => gapWith(new Expander(strip, kept, true, divides), pair, sides, slack))
      : [];
    return Math.min(...gaps, ...asFractions);
  };
  const plain = between(terms.map((term) => ({ term })));
  const inner = underRoots(rangeOf, terms) ?? underLogarithms(rangeOf, terms);
  return inner && inner.slope < Infinity ? Math.min(plain, mulUp(inner.slope, between(inner.pair))) : plain;
}

interface Power {
  readonly term: Term;
  readonly isSquared?: boolean;
}

/** Two terms are no further apart than `slope` times the gap within `pair`. */
interface Inner {
  readonly pair: readonly Power[];
  readonly slope: number;
}

/** p − q = (p² − q²) / (p + q), and a square opens a root or an absolute value. */
function underRoots(rangeOf: ExactRange, terms: readonly Term[]): Inner | undefined {
  if (!terms.some((term) => operandsIf(unpinned(term), "sqrt"))) return undefined;
  const slope = divUp(1, mignitude(add(rangeOf(terms[0]), rangeOf(terms[1]))));
  return { pair: terms.map((term) => ({ term, isSquared: true })), slope };
}

/** c·ln p − c·ln q is at most |c|·|p − q| / min(p, q) in size, and 2c·ln p is c·ln p². */
function underLogarithms(rangeOf: ExactRange, terms: readonly Term[]): Inner | undefined {
  const [a, b] = terms.map((term) => asLogarithm(term));
  if (!a || !b) return undefined;
  const pair = [a, b].map(({ term, factor }, at) => ({ term, isSquared: factor === 2 * [b, a][at].factor }));
  if (a.factor !== b.factor && !pair.some(({ isSquared }) => isSquared)) return undefined;
  const lows = pair.map(({ term, isSquared }) => {
    const least = Math.max(rangeOf(term).lo, 0);
    return isSquared ? mulDown(least, least) : least;
  });
  return { pair, slope: divUp(Math.min(Math.abs(a.factor), Math.abs(b.factor)), Math.max(Math.min(...lows), 0)) };
}

/** As `factor` times the natural logarithm of `term`, where that factor is 1 or a literal. */
function asLogarithm(pinned: Term): { term: Term; factor: number } | undefined {
  const whole = unpinned(pinned);
  const [inner] = operandsIf(whole, "log") ?? [];
  if (inner) return { term: inner, factor: 1 };
  const product = operandsIf(whole, "multiply");
  const [a, b] = product ?? operandsIf(whole, "divide") ?? [];
  const [scaled, scale] = product && a.kind === "literal" ? [b, a] : [a, b];
  const [term] = (scale?.kind === "literal" && operandsIf(unpinned(scaled), "log")) || [];
  const factor = term && scale.kind === "literal" && (product ? scale.given.exact : divide(ONE, scale.given.exact));
  return factor && isPoint(factor) && factor.lo !== 0 ? { term, factor: factor.lo } : undefined;
}

class Expander {
  private readonly variables = new Map<Term, Quantity>();

  constructor(
    private readonly strip: Strip,
    /** These are taken as variables, whatever they are made of. */
    private readonly kept: readonly Term[],
    /** Otherwise a quotient by anything but a constant is a variable too. */
    private readonly opensQuotients: boolean,
    private readonly divides: { isSeen: boolean },
  ) {}

  difference(pair: readonly Power[]): Fraction {
    const [a, b] = pair.map(({ term, isSquared }) => (isSquared ? this.square(term) : this.expand(term, 0)));
    return combined("subtract", a, b);
  }

  /** The latest square root among the variables of `a`, with its square. */
  rootIn(a: Polynomial): { root: Quantity; square: Polynomial } | undefined {
    if (!this.strip.resolve) return undefined;
    const roots = [...this.variables].filter(([term, root]) => operandsIf(term, "sqrt") && poly.mentions(a, root));
    const [latest] = roots.sort(([x], [y]) => y.id - x.id);
    const square = latest && this.expand(latest[0].operands[0], 0, true);
    return square && poly.constantValue(square.below) === 1 ? { root: latest[1], square: square.above } : undefined;
  }

  private square(term: Term): Fraction {
    const [radicand] = operandsIf(unpinned(term), "sqrt") ?? [];
    if (radicand) return this.expand(radicand, 0);
    const base = this.expand(operandsIf(unpinned(term), "abs")?.[0] ?? term, 0);
    return combined("multiply", base, base);
  }

  private expand(pinned: Term, depth: number, resolves = false): Fraction {
    const term = unpinned(resolves ? this.strip.resolve!(unpinned(pinned)) : pinned);
    if (term.kind === "literal") return whole(poly.constant(term.given.exact));
    const name =
      term.kind === "application" && depth <= DEEPEST_EXPANSION && !this.kept.includes(term) ? term.operation.name : "";
    if (!/^(add|subtract|negate|multiply|square|divide)$/.test(name)) return this.variable(term);
    const [a, b = a] = term.operands.map((operand) => this.expand(operand, depth + 1, resolves));
    if (name !== "divide") return combined(name, a, b);
    const isConstant = poly.degree(b.above) + poly.degree(b.below) === 0;
    const divisor = isConstant ? divide(poly.enclose(b.above), b.divisor) : this.strip.rangeOf(term.operands[1]);
    if (contains(divisor, 0)) return this.variable(term);
    if (isConstant) return { ...a, above: poly.overNumber(a.above, divisor) };
    this.divides.isSeen = true;
    if (!this.opensQuotients) return this.variable(term);
    return combined("multiply", a, { above: b.below, below: b.above, divisor: multiply(divisor, b.divisor) });
  }

  private variable(term: Term): Fraction {
    const make = (): Quantity => ({
      id: term.id,
      role: "unknown",
      name: "",
      range: this.strip.rangeOf(term),
      limited: true,
    });
    return whole(poly.variable(memo(this.variables, term, make)));
  }
}

function whole(above: Polynomial): Fraction {
  return { above, below: poly.constant(1), divisor: ONE };
}

function combined(name: string, a: Fraction, b: Fraction): Fraction {
  const isSum = name === "add" || name === "subtract";
  if (name === "negate" || (isSum && poly.areEqual(a.below, b.below)))
    return { ...a, above: poly.ringOperation(name, a.above, b.above)! };
  const [left, right] = isSum ? [poly.times(a.above, b.below), poly.times(b.above, a.below)] : [a.above, b.above];
  return {
    above: poly.ringOperation(name, left, right)!,
    below: poly.times(a.below, b.below),
    divisor: multiply(a.divisor, b.divisor),
  };
}

function gapWith(expander: Expander, pair: readonly Power[], sides: readonly Term[], slack: number): number {
  const [gap, test] = [expander.difference(pair), expander.difference(sides.map((term) => ({ term })))];
  const reach = mulUp(slack, magnitude(test.divisor));
  const sizeOf = (a: Polynomial, roots: number): number => {
    const plain = sizeWhereSmall(a, test.above, reach);
    const freed = roots > 0 && plain > 0 ? withoutRoot(expander, a) : undefined;
    return freed ? Math.min(plain, divUp(sizeOf(freed.above, roots - 1), freed.least)) : plain;
  };
  const gapSize = divUp(sizeOf(gap.above, MAX_ROOTS_REMOVED), mignitude(gap.divisor));
  return Number.isNaN(gapSize) ? Infinity : gapSize;
}

/**
 * With a root s of r, `a` is p + q·s, and that is (p² − q²·r) / (p − q·s). Gives the numerator, and the least size of the
 * denominator.
 */
function withoutRoot(expander: Expander, a: Polynomial): { above: Polynomial; least: number } | undefined {
  const { root, square } = expander.rootIn(a) ?? {};
  if (!root || !square) return undefined;
  const [free, q = [], ofSquare = [], ...higher] = poly.byPowers(a, root);
  if (higher.length > 0) return undefined;
  const p = poly.plus(free, poly.times(ofSquare, square));
  if (q.length === 0) return { above: p, least: 1 };
  const least = mignitude(poly.enclose(poly.minus(p, poly.times(q, poly.variable(root)))));
  return least > 0 ? { above: poly.minus(poly.times(p, p), poly.times(poly.times(q, q), square)), least } : undefined;
}

/** At least the size of `a` where that of `test` is at most `reach`. */
function sizeWhereSmall(a: Polynomial, test: Polynomial, reach: number): number {
  let least = magnitude(poly.enclose(a));
  for (const quantity of reach < Infinity ? poly.quantitiesOf(test) : []) {
    const [rest, slope, ...higher] = poly.byPowers(test, quantity);
    if (higher.length > 0 || contains(poly.enclose(slope), 0)) continue;
    const solved = poly.minus(poly.constant(interval(-reach, reach)), rest);
    least = Math.min(least, largestAt(a, quantity, solved, slope));
  }
  return least;
}

/** At least the size of `a` where `quantity` is `above` over `below`. */
function largestAt(a: Polynomial, quantity: Quantity, above: Polynomial, below: Polynomial): number {
  const divisor = poly.enclose(below);
  if (poly.degree(below) === 0)
    return magnitude(poly.enclose(poly.substitute(a, quantity, poly.overNumber(above, divisor))));
  const [free, slope = [], ...higher] = poly.byPowers(a, quantity);
  const cleared = poly.plus(poly.times(free, below), poly.times(slope, above));
  return higher.length > 0 ? Infinity : divUp(magnitude(poly.enclose(cleared)), mignitude(divisor));
}
