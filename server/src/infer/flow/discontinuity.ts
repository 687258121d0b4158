// The error where the computed run takes one branch and the exact run the other. That happens only where the sides
// of the test are within their errors of each other, so branches that meet there stay close.
import { log } from "../../numeric/elementary";
import { ENTIRE, includes, type Interval, magnitude, widen } from "../../numeric/interval";
import { type Assuming, type Assumptions, assumptionsOf, dependingOn, isGranted } from "../../rules/assumptions";
import { assuming, better, type Bound, bound, EXACT, isKnown, NO_BOUND, sum } from "../../rules/bound";
import { type Cause, joinCauses, NO_CAUSES } from "../../rules/causes";
import { distanceBetween, rpFromAp } from "../../rules/conversion";
import { type Judgement, largestMagnitude, mayNotBeFinite, withinRanges } from "../../rules/judgement";
import { largerBound } from "../../rules/lattice";
import { areEqual } from "../../rules/polynomial";
import { apWithinSize, bothRuns, type Errors } from "../../rules/propagation";
import { joinRanges, range } from "../../rules/range";
import { reduce } from "../../rules/reduce";
import type { Context } from "../context/context";
import type { Boundary, UnstableTest } from "../domain/condition";
import { rederive, type State } from "../domain/state";
import type { Term } from "../domain/term";
import { operandsIf, unpinned } from "../domain/terms";
import { JUMP_FACTOR, MAX_BOUNDARY_TERMS, NARROWING_DEPTH } from "../domain/tuning";
import { decide, limitsOfComponents } from "../numbers/narrow";
import { exactGap, type Strip } from "./exact-gap";
import type { Junction } from "./merge";

const RULE = "across branches";

type Across = Errors & Assuming;
type Discontinuity = Across & { readonly causes: readonly Cause[] };

/** `together` is the judgement where both runs take the same branch. */
export function discontinuity(cx: Context, junction: Junction, terms: Term[], together: Judgement): Discontinuity {
  let total: Discontinuity = { rp: EXACT, ap: EXACT, causes: NO_CAUSES, assumptions: 0 };
  const sides = terms.map((term, side) => junction.arms[side].judge(term));
  if (sides[0].form && sides[1].form && together.form && areEqual(sides[0].form, sides[1].form)) return total;
  for (const test of junction.condition.unstable) {
    const across = acrossTest(cx, junction.base, test, terms, sides);
    const { rp, ap } = across;
    const slack = test.boundary ? slackOf(test.boundary).value : 0;
    const ordinary = Math.max(mayNotBeFinite(together) ? 0 : together.ap.value, slack < Infinity ? slack : 0);
    const jumps = ap.value > JUMP_FACTOR * ordinary || (isKnown(together.rp) && !isKnown(rp)) || !isKnown(ap);
    const causes = jumps && !mayNotBeFinite(together) ? joinCauses(total.causes, test.causes) : total.causes;
    total = { ...worse(total, across), causes };
  }
  return total;
}

/** Where the runs disagree, one of them has each side no further from zero than either run has the other side. */
function slackOf({ sides: [left, right] }: Boundary): Bound {
  const near = (side: Judgement, other: Judgement): Bound =>
    side.unbounded && !other.unbounded
      ? better(side.ap, assuming(apWithinSize(side.rp, largestMagnitude(other), RULE), other))
      : side.ap;
  return sum(near(left, right), near(right, left), RULE);
}

function worse(a: Across, b: Across): Across {
  return { rp: largerBound(a.rp, b.rp), ap: largerBound(a.ap, b.ap), assumptions: assumptionsOf(a, b) };
}

function acrossTest(
  cx: Context,
  base: State,
  { boundary }: UnstableTest,
  terms: readonly Term[],
  sides: readonly Judgement[],
): Across {
  const plain = byRanges(sides);
  if (!boundary || (!isKnown(plain.ap) && sides.some(mayNotBeFinite))) return plain;
  const [left, right] = boundary.sides;
  const tested = boundary.terms.map(unpinned);
  if (terms.every((term) => tested.includes(unpinned(term)))) {
    // The branches are the sides themselves, so this is a minimum or a maximum.
    return worse(left, right);
  }
  const slack = slackOf(boundary);
  const [first, second = first] = signsAt(base, boundary, slack.value).map((sign) =>
    nearBoundary(new AtBoundary(cx, base.fork(), boundary, slack.value, sign), terms, sides),
  );
  return dependingOn(worse(first, second), slack, left, right);
}

/** A test of `Math.abs(x)` against a number clear of zero has two boundaries, one for each sign of x. */
function signsAt(base: State, { terms, sides }: Boundary, slack: number): number[] {
  const isTwoSided = terms.some((term, side) => {
    // Both runs must have the same sign, and x may err by more than its absolute value does.
    const [inner] = operandsIf(term, "abs") ?? [];
    const error = inner && base.judge(inner).ap;
    return error?.assumptions === 0 && bothRuns(sides[1 - side]).lo > 2 * slack + error.value;
  });
  return isTwoSided && !terms.every((term) => operandsIf(term, "abs")) ? [1, -1] : [0];
}

function nearBoundary(near: AtBoundary, terms: readonly Term[], sides: readonly Judgement[]): Across {
  const found = terms.map((term) => near.rejudge(term));
  const narrowed = found.map(({ judgement }, side) =>
    judgement.nan ? sides[side] : withinRanges(sides[side], judgement.computed, judgement.exact),
  );
  let [{ ap }, rp] = [byRanges(narrowed), NO_BOUND];
  if (found.every(({ judgement, boundsHold }) => boundsHold && !mayNotBeFinite(judgement))) {
    const gap = exactGap(near, [found[0].term, found[1].term], near.boundary.terms, near.slack);
    const own = largerBound(found[0].judgement.ap, found[1].judgement.ap);
    ap = better(sum(own, bound(gap, RULE), RULE), ap);
    const ratio = gap === 0 ? EXACT : ratioBetween(near, found);
    rp = sum(largerBound(found[0].judgement.rp, found[1].judgement.rp), ratio, RULE);
  }
  const assumptions = assumptionsOf(near, ...found.map(({ judgement }) => judgement));
  return { rp: better(relative(ap, narrowed), rp), ap, assumptions };
}

/** Where one branch scales what the other leaves as it is, they differ by that factor, however small the number is. */
function ratioBetween(near: AtBoundary, found: readonly Rejudged[]): Bound {
  for (const [one, other] of [found, found.toReversed()].map((pair) => pair.map(({ term }) => unpinned(term)))) {
    const [factors, parts] = [operandsIf(one, "multiply"), operandsIf(one, "divide")];
    const at = (factors ?? parts?.slice(0, 1))?.findIndex((operand) => unpinned(operand) === other) ?? -1;
    const factor = at < 0 ? undefined : near.rejudge(one.operands[1 - at]).judgement;
    if (factor && !factor.nan && factor.exact.lo > 0)
      return bound(magnitude(log(factor.exact)), RULE, factor.assumptions);
  }
  return NO_BOUND;
}

function byRanges(sides: readonly Judgement[]): Across {
  const [a, b] = sides;
  if (mayNotBeFinite(a) || mayNotBeFinite(b)) return { rp: NO_BOUND, ap: NO_BOUND, assumptions: 0 };
  const ap = bound(Math.max(distanceBetween(a.computed, b.exact), distanceBetween(b.computed, a.exact)), RULE);
  return { rp: relative(ap, sides), ap, assumptions: 0 };
}

function relative(ap: Bound, [a, b]: readonly Judgement[]): Bound {
  return ap.value === 0 ? ap : largerBound(rpFromAp(ap, a.computed, b.exact), rpFromAp(ap, b.computed, a.exact));
}

interface Rejudged {
  /** With the selections that the boundary decides taken out. */
  readonly term: Term;
  readonly judgement: Judgement;
  /** Its error bounds hold too, and not just its ranges, although only one of the runs may compute it. */
  readonly boundsHold: boolean;
}

/** Judges terms again, for the inputs at which the runs disagree on the test. */
class AtBoundary implements Strip {
  /** Of all that has been read through `rangeOf` and `resolve`. */
  assumptions: Assumptions = 0;
  private readonly done = new Map<Term, Rejudged>();
  private oldest: number;
  private opened = 0;

  constructor(
    private readonly cx: Context,
    readonly state: State,
    readonly boundary: Boundary,
    readonly slack: number,
    /** Of the operand of an absolute value that is tested; 0 for either. */
    sign: number,
  ) {
    const { terms, sides } = boundary;
    this.oldest = Math.min(...terms.filter((term) => term.kind !== "literal").map((term) => unpinned(term).id));
    terms.forEach((term, side) => {
      const [computed, exact] = [sides[1 - side].computed, sides[1 - side].exact].map((other) => {
        const { lo, hi } = slack < Infinity ? widen(other, slack) : ENTIRE;
        return range(lo, hi);
      });
      const judgement = reduce(withinRanges(sides[side], computed, exact), false);
      this.keep(term, { term, judgement, boundsHold: true });
      this.limitComponents(term, judgement);
      const inner = operandsIf(term, "abs")?.[0];
      if (!inner || inner.kind === "literal") return;
      const [own, { lo, hi }] = [state.judge(inner), bothRuns(judgement)];
      const within = range(sign > 0 ? lo : -hi, sign < 0 ? -lo : hi);
      this.keep(inner, { term: inner, judgement: withinRanges(own, within), boundsHold: true });
      this.oldest = Math.min(this.oldest, inner.id);
    });
  }

  /** Where a length is at the boundary, what it is the length of is limited too. */
  private limitComponents(term: Term, own: Judgement, depth = NARROWING_DEPTH): void {
    const limits = depth > 0 ? limitsOfComponents(this.state, term, own) : undefined;
    for (const operand of limits ? term.operands : []) {
      const known = this.state.judge(operand);
      if (operand.kind === "literal" || !known.unbounded) continue;
      const judgement = reduce(withinRanges(known, limits!.computed, limits!.exact), false);
      // What is kept is not judged again from its operands, which the other side of the test may limit more.
      if (!includes(bothRuns(judgement), bothRuns(known))) {
        this.keep(operand, { term: operand, judgement, boundsHold: true });
        this.oldest = Math.min(this.oldest, operand.id);
      }
      this.limitComponents(operand, judgement, depth - 1);
    }
  }

  rangeOf = (term: Term): Interval => {
    const judgement = this.state.judge(term);
    this.assumptions = assumptionsOf(this, judgement);
    return judgement.exact;
  };

  resolve = (term: Term): Term => {
    const found = term.kind === "selection" ? this.done.get(term) : undefined;
    this.assumptions = assumptionsOf(this, found?.judgement);
    return found?.term ?? term;
  };

  rejudge(term: Term): Rejudged {
    return this.done.get(term) ?? this.keep(term, this.work(term));
  }

  private keep(term: Term, result: Rejudged): Rejudged {
    this.done.set(term, result);
    if (result.term !== term || term.kind !== "literal") this.state.record(term, result.judgement);
    return result;
  }

  private work(term: Term): Rejudged {
    const { cx, state } = this;
    cx.budget.spend(2);
    const isShared = term.id < this.boundary.madeAt;
    const isInput = term.kind === "literal" || (term.kind === "leaf" && term.name !== undefined);
    const asKnown = (): Rejudged => ({ term, judgement: state.judge(term), boundsHold: isShared || isInput });
    if (term.operands.length === 0 || (isShared && term.id < this.oldest) || this.opened++ > MAX_BOUNDARY_TERMS)
      return asKnown();
    if (term.kind === "selection") {
      const { condition } = term;
      if (condition.kind === "compare") for (const side of [condition.left, condition.right]) this.rejudge(side);
      const isTrusted =
        condition.kind === "compare" &&
        [condition.left, condition.right].every((side) => this.rejudge(side).boundsHold);
      const decided = isTrusted ? decide(cx, state, condition) : undefined;
      if (decided && isGranted(decided, term.given)) {
        const arm = this.rejudge(term.operands[decided.value ? 0 : 1]);
        return { ...arm, judgement: dependingOn(arm.judgement, decided) };
      }
      // Each run has one arm or the other.
      const [known, [a, b]] = [asKnown(), term.operands.map((arm) => this.rejudge(arm).judgement)];
      if (known.judgement.nan || a.nan || b.nan) return known;
      const within = withinRanges(known.judgement, joinRanges(a.computed, b.computed), joinRanges(a.exact, b.exact));
      return { ...known, judgement: dependingOn(within, a, b) };
    }
    if (term.kind !== "application") return asKnown();
    if (term.given) return isShared ? asKnown() : this.rejudge(term.operands[0]);
    const parts = term.operands.map((operand) => this.rejudge(operand));
    const operands = parts.map((part) => part.judgement);
    const judgement = rederive(term, operands, state);
    const boundsHold = parts.every((part) => part.boundsHold);
    if (!isShared) return { term, judgement, boundsHold };
    if (mayNotBeFinite(judgement) || !boundsHold) return asKnown();
    // A lemma or a guard may have shown more of it before the test than its operands do.
    const before = state.judgements.get(term);
    const isUsable = before && !mayNotBeFinite(before) && isGranted(before, judgement);
    return {
      term,
      judgement: isUsable ? withinRanges(judgement, before.computed, before.exact) : judgement,
      boundsHold,
    };
  }
}
