// What follows, in each run, from a condition being true or false.
import { FORMATS, roundoff, ulp } from "../../numeric/format";
import { magnitude, mignitude } from "../../numeric/interval";
import { mulUp, sqrtUp } from "../../numeric/outward";
import { type Assumptions, assumptionsOf, dependingOn } from "../../rules/assumptions";
import { MIRRORED, OPPOSITE, related, type Relation } from "../../rules/comparison";
import { formOf, type Judgement, knownValue } from "../../rules/judgement";
import { constant, minus, negated, plusNumber, variable } from "../../rules/polynomial";
import { bothRuns } from "../../rules/propagation";
import { ANY_RANGE, negatedRange, NEVER_ZERO, type Range, range, tightened } from "../../rules/range";
import { reduce } from "../../rules/reduce";
import { type Context, proves } from "../context/context";
import { DEAD } from "../context/paths";
import { Premises } from "../context/premises";
import { type Condition, type Constant, known, not } from "../domain/condition";
import { impliedAnswers } from "../domain/implied";
import { rederive, type State } from "../domain/state";
import type { Term } from "../domain/term";
import { MAX_ATOMS, NARROWING_DEPTH } from "../domain/tuning";
import { factsOf, formGap, hasTellingDifference, outcomeOf, SUBTRACT, ZERO_RANGE } from "./compare";
import { isUnchecked, narrowText, noteChecked } from "./text";

/** The constant that `condition` is in `state`, if it is one. */
export function decide(cx: Context, state: State, condition: Condition): Constant | undefined {
  if (condition.kind === "constant") return condition;
  const remembered = state.truths.get(condition);
  let found = remembered === undefined ? undefined : known(remembered);
  if (!found && condition.size <= MAX_ATOMS) {
    if (condition.kind === "compare") found = Premises.derive(cx, (given) => outcomeOf(given, condition), state);
    else if (condition.kind === "not") {
      const inner = decide(cx, state, condition.operand);
      found = inner && not(inner);
    } else if (condition.kind !== "unknown") {
      const left = decide(cx, state, condition.left);
      const right = left && (left.value === (condition.kind === "or") ? left : decide(cx, state, condition.right));
      found = right && known(right.value, left, right);
    }
  }
  return found?.kind === "constant" ? found : undefined;
}

/** Narrows the current state to the runs in which `condition` is `truth`. Throws `DEAD` if there are none. */
export function assume(cx: Context, condition: Condition, truth: boolean): void {
  const { truths } = cx.state;
  const implied = condition.size > 2 ? impliedAnswers(condition, truth, (part) => truths.get(part)) : [];
  for (const [answer, holds] of implied) truths.set(answer, holds);
  assumeParts(cx, condition, truth);
}

function assumeParts(cx: Context, condition: Condition, truth: boolean): void {
  const { state } = cx;
  if ((condition.kind === "constant" ? condition.value : state.truths.get(condition)) === !truth) throw DEAD;
  state.truths.set(condition, truth);
  if (condition.size > MAX_ATOMS) return;
  switch (condition.kind) {
    case "not":
      return assumeParts(cx, condition.operand, !truth);
    case "compare": {
      const { left, right, comparator, assumptions } = condition;
      const fromText = [left, right].filter((side) => isUnchecked(state, side));
      if (fromText.length > 0) narrowText(state, condition, truth);
      if (!state.judge(left).nan && !state.judge(right).nan)
        relate(cx, left, truth ? comparator : OPPOSITE[comparator], right, assumptions);
      return fromText.forEach((side) => noteChecked(state, side));
    }
    case "and":
    case "or":
      if (truth === (condition.kind === "and")) assumeParts(cx, condition.left, truth);
      else {
        const left = decide(cx, state, condition.left);
        if (left?.value !== !truth) return;
        state.relyOn(left);
      }
      return assumeParts(cx, condition.right, truth);
  }
}

/** Narrows the current state to the runs in which two numbers, neither of them NaN, are so related. */
export function relate(cx: Context, left: Term, relation: Relation, right: Term, given: Assumptions): void {
  cx.budget.spend(6);
  const { state } = cx;
  const [a, b] = [state.judge(left), state.judge(right)];
  const assumptions = assumptionsOf(given, a, b);
  narrowAgainst(cx, left, relation, b, assumptions);
  narrowAgainst(cx, right, MIRRORED[relation], a, assumptions);
  state.addCondition({ kind: "compare", comparator: relation, left, right, unstable: [], assumptions, size: 1 });
  const gap = formGap(a, b);
  if (gap) {
    const implied = relation !== "!=" ? relation : proves(cx, gap) ? ">" : proves(cx, negated(gap)) ? "<" : relation;
    for (const fact of factsOf(gap, implied)) state.addFact(fact);
    if (relation === "==") adoptForm(state, left, right);
    // Facts have no list of assumptions of their own.
    state.relyWhileGuarded(assumptions);
  } else {
    noteLimits(state, a, state.judge(left));
    noteLimits(state, b, state.judge(right));
  }
  notePasses(cx, left, relation, right, assumptions);
  notePasses(cx, right, MIRRORED[relation], left, assumptions);
  const isConstant = knownValue(a) === 0 || knownValue(b) === 0 || (gap && !(a.form && b.form));
  if (isConstant || left === right || !hasTellingDifference(cx.model, a, b)) return;
  narrowDifference(cx, left, relation, right, assumptions);
  narrowDifference(cx, right, MIRRORED[relation], left, assumptions);
}

/** The length of a row that equals an older number takes its form, so that bounds on all rows speak of one quantity. */
function adoptForm(state: State, left: Term, right: Term): void {
  const isRowLength = (term: Term): boolean => term.kind === "leaf" && term.name?.endsWith("].length") === true;
  const [row] = [left, right].filter(isRowLength).sort((a, b) => b.id - a.id);
  const other = state.judge(row === left ? right : left);
  if (row && other.form) state.record(row, dependingOn({ ...state.judge(row), form: other.form }, other));
}

/** A whole number is below n just where it is below ⌈n⌉, so `i < n` limits a loop even if n is not known to be whole. */
function notePasses(cx: Context, whole: Term, relation: Relation, limit: Term, assumptions: Assumptions): void {
  const { state } = cx;
  const [passes, own] = [limit.kind === "leaf" && limit.passes, state.judge(whole)];
  // A constant counts only as the first value of a counter.
  const form = passes && (cx.mode.unrollUntil === undefined ? own.form : formOf(own));
  if (!passes || !form || relation === "!=") return;
  const gap = minus(form, variable(passes));
  if (!relation.startsWith(">")) state.addFact(factsOf(gap, relation === "<" ? "<" : "<=")[0]);
  if (!relation.startsWith("<") && bothRuns(own).lo >= 0) state.addFact(gap);
  state.relyWhileGuarded(assumptions);
}

function noteLimits(state: State, before: Judgement, after: Judgement): void {
  if (!before.form) return;
  const { lo, hi } = bothRuns(after);
  if (hi < before.computed.hi) state.addFact(minus(constant(hi), before.form));
  if (lo > before.computed.lo) state.addFact(plusNumber(before.form, -lo));
  state.relyWhileGuarded(after);
}

/** So that a guard on `a > b` reaches a later `a - b`. */
function narrowDifference(cx: Context, left: Term, relation: Relation, right: Term, assumptions: Assumptions): void {
  const { state } = cx;
  const term = cx.terms.find(SUBTRACT, [left, right], cx.model) ?? cx.terms.add(SUBTRACT, [left, right], cx.model);
  if (!state.judgements.get(term)) state.record(term, rederive(term, [state.judge(left), state.judge(right)], state));
  if (!state.judge(term).nan)
    narrowAgainst(cx, term, relation, { computed: ZERO_RANGE, exact: ZERO_RANGE }, assumptions);
}

type Ranges = Pick<Judgement, "computed" | "exact">;

function narrowAgainst(cx: Context, term: Term, relation: Relation, other: Ranges, assumptions: Assumptions): void {
  const own = cx.state.judge(term);
  const computed = related(own.computed, relation, other.computed, true);
  const exact = related(own.exact, relation, other.exact, false);
  if (cx.state.together ? !computed || !exact : !computed && !exact) throw DEAD;
  // A run that cannot be here may keep any range.
  narrow(cx.state, term, { computed: computed ?? own.computed, exact: exact ?? own.exact }, assumptions);
}

function narrow(state: State, term: Term, limits: Ranges, assumptions: Assumptions, depth = NARROWING_DEPTH): void {
  const own = state.judge(term);
  const [computed, exact] = [tightened(own.computed, limits.computed), tightened(own.exact, limits.exact)];
  if (term.kind === "literal" || own.nan || (computed === own.computed && exact === own.exact)) return;
  // Doubles lie further apart away from zero, which makes `x - 1` exact after `x >= 1`.
  const spacing = mignitude(computed) < 2 ** 52 ? ulp(mignitude(computed), "binary64") : 0;
  const spaced = spacing > computed.grid ? { ...computed, grid: spacing } : computed;
  state.record(term, reduce(dependingOn({ ...own, computed: spaced, exact }, assumptions), state.together));
  if (term.kind !== "application" || depth === 0 || (term.operation.name === "plus" && !term.given)) return;
  const backward = BACKWARD.get(term.operation.name);
  const sizes = own.unbounded ? limitsOfComponents(state, term, { computed, exact }) : undefined;
  if (!backward && !sizes) return;
  const inRun = (run: keyof Ranges, result: Range): Range =>
    tightened(backward?.(result) ?? ANY_RANGE, sizes?.[run] ?? ANY_RANGE);
  const implied = { computed: inRun("computed", computed), exact: inRun("exact", exact) };
  for (const operand of term.operation.name === "divide" ? term.operands.slice(0, 1) : term.operands)
    narrow(state, operand, implied, assumptionsOf(own, assumptions), depth - 1);
}

/** What a limit on a root, a square or a sum of numbers that are not negative says of the size of the operands. */
export function limitsOfComponents(state: State, term: Term, result: Ranges): Ranges | undefined {
  if (term.kind !== "application") return undefined;
  const { name } = term.operation;
  const isPlainSum = name === "add" && state.operandsOf(term).every((each) => !each.nan && bothRuns(each).lo >= 0);
  const inverse = isPlainSum
    ? (x: number) => x
    : name === "sqrt"
      ? (x: number) => mulUp(x, x)
      : name === "square" && sqrtUp;
  const { max, minNormal } = FORMATS[term.model.format];
  if (!inverse || !(result.computed.hi < max)) return undefined;
  // Before it was rounded, the result was at most 2u larger, or no larger than the least normal number.
  const unrounded = Math.max(mulUp(Math.max(result.computed.hi, 0), 1 + 2 * roundoff(term.model)), minNormal);
  const [computed, exact] = [unrounded, Math.max(result.exact.hi, 0)].map((hi) => range(-inverse(hi), inverse(hi)));
  return { computed, exact };
}

const notZero = (result: Range): Range =>
  result.nonzero === NEVER_ZERO ? range(-Infinity, Infinity, NEVER_ZERO) : ANY_RANGE;

/** What an operation's result says of its operands. */
const BACKWARD = new Map<string, (result: Range) => Range>([
  ["plus", (result) => result],
  ["negate", negatedRange],
  ["abs", (result) => range(-magnitude(result), magnitude(result), result.nonzero)],
  ["square", notZero],
  ["multiply", notZero],
  ["divide", notZero],
  ["sqrt", notZero],
]);
