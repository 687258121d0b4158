// One arithmetic operation: its term, its judgement, and the warning if it goes wrong.
import type { Expression } from "../../ir/expression";
import { DOUBLE, FORMATS, type Model } from "../../numeric/format";
import { isZero, magnitude } from "../../numeric/interval";
import { type Applied, apply } from "../../rules/apply";
import { dependingOn } from "../../rules/assumptions";
import { isHazard, joinCauses } from "../../rules/causes";
import { fitsFormat, isExact, isInteger, type Judgement, knownValue, mayNotBeFinite } from "../../rules/judgement";
import { meet } from "../../rules/lattice";
import type { Operation } from "../../rules/operation";
import { roundingModel } from "../../rules/operation";
import { operation } from "../../rules/operations/table";
import { NEVER_ZERO } from "../../rules/range";
import { reduce } from "../../rules/reduce";
import { mayJump } from "../../rules/steps";
import type { Span } from "../../text/span";
import { type Context, reportHazard } from "../context/context";
import { Premises } from "../context/premises";
import type { Application, Term } from "../domain/term";
import { operandsIf } from "../domain/terms";
import { errorFree } from "./error-free";
import { withIntegerFacts } from "./integers";
import { withLemmas, withoutJump } from "./lemmas";
import { causeOf } from "./messages";
import { clearHazard } from "./refinement";

/** Where an operation is written. */
export interface Site {
  readonly span: Span;
  readonly operands?: readonly Expression[];
  /** It counts or indexes, which takes place in binary64 under any `@model`. */
  readonly counts?: boolean;
}

const [MULTIPLY, SQUARE, PLUS, TRUNC] = ["multiply", "square", "plus", "trunc"].map(operation);
const ON_BITS = /^(bit|shift|imul|clz32)/;

export function operate(cx: Context, op: Operation, given: readonly Term[], site: Site): Term {
  if (ON_BITS.test(op.name)) return operateOnBits(cx, op, given, site);
  const model = site.counts ? DOUBLE : cx.model;
  const rounds = model.format !== "binary64" && op.accuracy.kind !== "exact";
  const operands = rounds ? given.map((operand) => converted(cx, operand, model, site)) : given;
  const [a, b] = operands;
  if (op === PLUS) return a;
  if (op.name === "negate" && a.kind === "literal" && model.rounding === "nearest" && /^\d/.test(a.text ?? "")) {
    return cx.terms.literal(`-${a.text}`, Number.isSafeInteger(knownValue(a.given)) ? DOUBLE : model, site.span);
  }
  if (a === b && op.name === "multiply") return judged(cx, SQUARE, [a], model, site);
  if (a === b && op.name === "add") return judged(cx, MULTIPLY, [cx.terms.exactly(2), a], model, site);
  if (a === b && op.name === "subtract" && isPlainlyFinite(cx.state.judge(a))) return cx.terms.exactly(0);
  if (op.name === "subtract" && takesNothing(cx, a, b)) return a;
  return judged(cx, op, operands, model, site);
}

/** Taking away a zero can change the sign of another. For the other inputs of a `@backward` claim, it may be no zero. */
function takesNothing({ state, options }: Context, from: Term, taken: Term): boolean {
  const [a, b] = [state.judge(from), state.judge(taken)];
  const isZeroInBoth = isPlainlyFinite(b) && isZero(b.computed) && isZero(b.exact);
  return isZeroInBoth && a.computed.nonzero === NEVER_ZERO && a.assumptions === 0 && !options.notesTests;
}

function isPlainlyFinite(a: Judgement): boolean {
  return !mayNotBeFinite(a) && a.assumptions === 0;
}

/** Under a narrower `@model`, the operand is rounded to that format first, as the same code would in a shader or in C. */
function converted(cx: Context, operand: Term, model: Model, site: Site): Term {
  const fits = fitsFormat(cx.state.judge(operand), model.format);
  return fits ? operand : judged(cx, PLUS, [operand], model, { span: site.span });
}

/** The bit operators truncate first. Doing so apart keeps the bound of `x | 0` and `~~x` at one step. */
function operateOnBits(cx: Context, op: Operation, given: readonly Term[], site: Site): Term {
  const whole = given.map((operand) =>
    isInteger(cx.state.judge(operand)) ? operand : judged(cx, TRUNC, [operand], DOUBLE, site),
  );
  const [a, b] = whole;
  const isWithin = (term: Term, least: number): boolean => {
    const { computed, exact, nan } = cx.state.judge(term);
    return !nan && Math.min(computed.lo, exact.lo) >= least && Math.max(computed.hi, exact.hi) < 2 ** 31;
  };
  const unchanged = (term: Term): Term => {
    cx.terms.hasMergedZeros = true;
    return term;
  };
  const twice = op.name === "bitNot" ? operandsIf(a, "bitNot")?.[0] : undefined;
  if (twice && isWithin(twice, -(2 ** 31))) return unchanged(twice);
  const isNeutral = b && knownValue(cx.state.judge(b)) === 0 && /^(bitOr|bitXor|shift)/.test(op.name);
  if (isNeutral && isWithin(a, op.name === "shiftRightUnsigned" ? 0 : -(2 ** 31))) return unchanged(a);
  return judged(cx, op, whole, DOUBLE, site);
}

function judged(cx: Context, op: Operation, operands: readonly Term[], model: Model, site: Site): Term {
  cx.budget.spend(4);
  const { state } = cx;
  const whole = wholePartBelow(cx, op, operands[0]);
  if (whole) return whole;
  // At its cut, `atan2` tells the two zeros apart, so equal operands may give different angles.
  const isApart =
    cx.terms.hasMergedZeros &&
    op.name === "atan2" &&
    mayJump(
      op,
      operands.map((each) => state.judge(each)),
    );
  const found = isApart ? undefined : cx.terms.find(op, operands, model);
  const term = found ?? cx.terms.add(op, operands, model, site.span);
  const earlier = found && state.judgements.get(found);
  const { judgement: fresh, trouble } = applied(cx, term, site, earlier);
  let judgement = withLemmas(cx, term, fresh);
  if (earlier) judgement = meet(judgement, earlier);
  if (trouble && (mayNotBeFinite(judgement) || !isHazard(trouble))) {
    const cause = causeOf(cx, trouble, term, judgement, site);
    judgement = { ...judgement, causes: joinCauses(judgement.causes, [cause]) };
    if (isHazard(trouble)) reportHazard(cx, cause);
  }
  const hasChanged = earlier || !trouble || judgement.computed !== fresh.computed || judgement.ap !== fresh.ap;
  if (judgement !== fresh && hasChanged) judgement = reduce(judgement, state.together);
  if (cx.mode.recording && !cx.mode.inAnnotation && op.accuracy.kind !== "exact" && !isExact(judgement))
    cx.findings.usesFloats = true;
  state.record(term, withIntegerFacts(cx, term, judgement));
  return term;
}

/** The whole part of a number that lies just below a whole number. */
function wholePartBelow(cx: Context, { name }: Operation, operand: Term): Term | undefined {
  if (operand.kind !== "leaf" || operand.below === undefined) return undefined;
  const { computed, exact } = operand.given;
  const isFloor = name === "floor" || (name === "trunc" && operand.below > 0);
  return isFloor && Math.min(computed.lo, exact.lo) >= operand.below - 1
    ? cx.terms.exactly(operand.below - 1)
    : undefined;
}

function applied(cx: Context, term: Application, site: Site, earlier: Judgement | undefined): Applied {
  const { operation: op, model } = term;
  const { state } = cx;
  const { mathUlps, together } = state;
  const fit =
    op.name === "add" || op.name === "subtract" ? Premises.derive(cx, (given) => errorFree(given, term)) : undefined;
  cx.findings.compensates ||= fit !== undefined;
  const setting = { model, mathUlps, together, finite: cx.mode.finite, converts: op === PLUS, bits: fit?.bits };
  const attempt = (): Applied => {
    const found = apply(op, state.operandsOf(term), setting);
    return fit ? { ...found, judgement: dependingOn(found.judgement, fit) } : found;
  };
  const first = attempt();
  if (!first.trouble) return first;
  if (first.trouble === "unstable") return withoutJump(cx, term, first.judgement) ?? first;
  // What this path already knows to be finite needs no second look.
  if (!isHazard(first.trouble) || (earlier && !mayNotBeFinite(earlier))) return first;
  if (first.trouble === "overflow") {
    // A lemma may limit the result of an operation whose operands' ranges do not.
    const limited = withLemmas(cx, term, apply(op, state.operandsOf(term), { ...setting, finite: true }).judgement);
    if (!limited.nan && magnitude(limited.computed) < FORMATS[roundingModel(op, model).format].max / 2)
      return { judgement: reduce(dependingOn(limited, fit), together) };
  }
  return clearHazard(cx, term, site.span, first.trouble, setting, attempt) ?? first;
}
