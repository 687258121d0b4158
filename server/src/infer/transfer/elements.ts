// The elements and the length of an array.
import { type Assumptions, IN_BOUNDS, NO_ALIAS } from "../../rules/assumptions";
import type { Cause, Judgement } from "../../rules/judgement";
import { operation } from "../../rules/operations/table";
import { minus, plusNumber } from "../../rules/polynomial";
import { isEmpty, meetRanges, range } from "../../rules/range";
import { costsOnlyRp, exactNumber, formOf, isExact, isInteger, knownValue } from "../../rules/settle";
import type { Span } from "../../text/span";
import { causeAt, proves } from "../context/context";
import { constantIndex, type Index, keyOfAll } from "../domain/indices";
import { ELEMENTS, type Family, type Part } from "../domain/objects";
import type { Term } from "../domain/term";
import { isTerm, type Reference, UNDEFINED, type Value } from "../domain/values";
import { indexOf, unknownIndex } from "../heap/indices";
import { LONGEST_ANYTHING, numberAt } from "../heap/input-numbers";
import { mayBeAliased } from "../heap/inputs";
import { blend } from "../heap/joined";
import { lookUp, put } from "../heap/store";
import { operate } from "../numbers/operate";
import { toNumber } from "./conversions";
import type { Evaluator } from "./evaluator";
import { asStored } from "./typed-stores";

/** Makes `value` rest on `assumptions`. */
export function resting(cx: Evaluator, value: Value, assumptions: Assumptions): Value {
  if (assumptions === 0) return value;
  if (!isTerm(value) || value.kind === "literal") cx.state.rests |= assumptions;
  else {
    const judgement = cx.state.judge(value);
    const rested = { ...judgement, rests: judgement.rests | assumptions };
    if (value.kind === "leaf" && value.name !== undefined) cx.state.record(value, rested);
    else return cx.terms.pinned(value, rested);
  }
  return value;
}

/** A field or an element as memory has it, with what it takes to trust that. */
export function readPart(
  cx: Evaluator,
  family: Family,
  part: Part,
  indices: readonly Index[],
  rests: Assumptions = 0,
): Value {
  const store = family.store(part);
  const value = lookUp(cx, cx.state, store, indices);
  if (value.kind === "hole") {
    cx.state.rests |= value.rests | (rests & ~IN_BOUNDS);
    return UNDEFINED;
  }
  const isFixedLength = part === "length" && family.typed !== undefined;
  const isAliased = family.input && !cx.mode.asPassed && !isFixedLength && mayBeAliased(cx.heap, store, indices);
  const result = resting(cx, value, rests | family.rests | (isAliased ? NO_ALIAS : 0));
  const input = family.input?.children.get(part);
  for (const apply of (input && cx.heap.inputs.elementPreconditions.get(input)) ?? []) apply(cx, indices);
  return result;
}

export function lengthOf(cx: Evaluator, array: Reference, span: Span): Term {
  const length = toNumber(cx, readPart(cx, array.family, "length", array.indices), span);
  // That both runs have the same length decides which elements go together.
  const known = cx.state.judge(length);
  if (isExact(known)) cx.state.rests |= known.ap.assumes;
  return length;
}

/** For the analysis's own questions, which no result depends on. */
function knownLength(cx: Evaluator, { family, indices }: Reference): Judgement | undefined {
  const length = family.kind === "object" ? undefined : lookUp(cx, cx.state, family.store("length"), indices);
  return length && isTerm(length) ? cx.state.judge(length) : undefined;
}

export function constantLength(cx: Evaluator, array: Reference): number | undefined {
  const length = knownLength(cx, array);
  if (length) cx.state.rests |= knownValue(length) === undefined ? 0 : length.rests;
  return length && knownValue(length);
}

/** Whether `low + gap <= high` in each run. */
function isAtMost(cx: Evaluator, low: Judgement, gap: number, high: Judgement): boolean {
  if (low.nan || high.nan) return false;
  if (low.computed.hi + gap <= high.computed.lo && low.exact.hi + gap <= high.exact.lo) return true;
  const [a, b] = [formOf(low), formOf(high)];
  // An integer above −1 is at least zero.
  return a !== undefined && b !== undefined && proves(cx, plusNumber(minus(b, a), 0.9375 - gap));
}

function isWithinLength(cx: Evaluator, index: Term, length: Judgement | undefined): boolean {
  const at = cx.state.judge(index);
  if (!length || !isInteger(at) || !isAtMost(cx, cx.terms.exactly(0).given, 0, at)) return false;
  if (isAtMost(cx, at, 1, length)) return true;
  const isBelow = (term: Term): boolean => cx.state.judge(term) === length;
  return cx.state
    .knownConditions(8)
    .some((fact) => fact.kind === "compare" && fact.comparator === "<" && fact.left === index && isBelow(fact.right));
}

/** A write past the end of an input leaves no elements between its old end and the new. */
function mayBeInGap(cx: Evaluator, { family, indices }: Reference, index: Term, length: Judgement): boolean {
  const passed = family.input && cx.state.judge(numberAt(cx, family.input.child("length"), indices));
  if (!passed || passed === length || isWithinLength(cx, index, passed)) return false;
  const own = family.store(ELEMENTS).cells.get(keyOfAll([...indices, indexOf(cx, index)]));
  return !own || !cx.state.read(own);
}

/** Why the runs may use different elements, if they may. */
function doubtAbout(cx: Evaluator, index: Judgement, span: Span): readonly Cause[] | undefined {
  if (isExact(index)) return undefined;
  const inherited = index.causes.filter((cause) => !costsOnlyRp(cause));
  const message =
    "This index carries a rounding error, so it may pick a different element than exact arithmetic would. Compute it from exact integers.";
  return inherited.length > 0 ? inherited : [causeAt(cx, "unstable", span, message)];
}

/** An index that hits an element in both runs is whole in both, so an error of less than 1 is none. */
function asIndex(cx: Evaluator, { family }: Reference, index: Term): Judgement {
  const at = cx.state.judge(index);
  const error = at.ap.value < 1 ? at.ap : at.rp.value * LONGEST_ANYTHING < 0.5 ? at.rp : undefined;
  const whole = meetRanges(meetRanges(at.computed, at.exact), range(0, LONGEST_ANYTHING, 0, 1));
  if (
    isExact(at) ||
    family.kind === "object" ||
    !error ||
    isEmpty(whole) ||
    !cx.state.together ||
    index.kind === "literal"
  )
    return at;
  const assumed = { ...exactNumber(whole), rests: at.rests | error.assumes | IN_BOUNDS };
  cx.state.record(index, assumed);
  return assumed;
}

export function readElement(cx: Evaluator, array: Reference, index: Term, span: Span): Value {
  const at = asIndex(cx, array, index);
  const length = knownLength(cx, array);
  const { family, indices } = array;
  if (length && !family.input && isAtMost(cx, length, 0, at) && at.computed.hi < 2 ** 32 - 1 && isInteger(at)) {
    cx.state.rests |= at.rests | length.rests;
    return UNDEFINED;
  }
  const isSure =
    cx.heap.inputs.freeIndices.has(index) ||
    (isWithinLength(cx, index, length) && !mayBeInGap(cx, array, index, length!));
  const rests = (isSure ? (length?.rests ?? 0) : IN_BOUNDS) | at.rests | (isExact(at) ? at.ap.assumes : 0);
  const doubt = doubtAbout(cx, at, span);
  if (family.input && cx.heap.inputs.presence.isNeeded && !doubt && (!isSure || cx.heap.inputs.freeIndices.has(index)))
    cx.heap.inputs.presence.read(cx, family.input, [...indices, indexOf(cx, index)]);
  if (!doubt) return readPart(cx, family, ELEMENTS, [...indices, indexOf(cx, index)], rests);
  const [computed, exact] = [0, 1].map(() => readPart(cx, family, ELEMENTS, [...indices, eitherIndex(cx, at)], rests));
  return blend(cx, cx.state, [computed, exact], doubt);
}

/** An index within the ranges of both runs. */
function eitherIndex(cx: Evaluator, { computed, exact, nan }: Judgement, many = false): Index {
  const [lo, hi] = [Math.floor(Math.min(computed.lo, exact.lo)), Math.ceil(Math.max(computed.hi, exact.hi))];
  const limit = (end: number): Index["least"] =>
    !nan && Number.isSafeInteger(end) ? constantIndex(end).least : undefined;
  return { ...unknownIndex(cx, many), least: limit(lo), most: limit(hi) };
}

/** Some element, if there is any; a hole if there is none. */
export function anyElement(cx: Evaluator, { family, indices }: Reference): Value {
  const at = [...indices, unknownIndex(cx)];
  const value = lookUp(cx, cx.state, family.store(ELEMENTS), at);
  return value.kind === "hole" ? value : readPart(cx, family, ELEMENTS, at);
}

/** Made of inputs and whole numbers alone, as `row * n + 1` is. A write under any other key may be meant for a map. */
function isOffset(term: Term, depth = 0): boolean {
  if (term.kind === "literal") return isInteger(term.given);
  if (term.kind !== "application") return true;
  return (
    depth < 8 &&
    /^(add|subtract|multiply|square|plus)$/.test(term.operation.name) &&
    term.operands.every((operand) => isOffset(operand, depth + 1))
  );
}

export function writeElement(cx: Evaluator, array: Reference, index: Term, given: Value, span: Span): void {
  const { family, indices } = array;
  const value = asStored(cx, family, given, span);
  const at = isOffset(index) ? asIndex(cx, array, index) : cx.state.judge(index);
  const length = knownLength(cx, array);
  cx.state.rests |= at.rests | (isExact(at) ? at.ap.assumes : 0);
  const doubt = doubtAbout(cx, at, span);
  if (doubt) {
    const mixed = blend(cx, cx.state, [anyElement(cx, array), value], doubt);
    put(cx, family.store(ELEMENTS), [...indices, eitherIndex(cx, at, true)], mixed);
  } else put(cx, family.store(ELEMENTS), [...indices, indexOf(cx, index)], value);
  if (family.kind === "object" || family.typed || isWithinLength(cx, index, length)) return;
  const [before, site] = [lengthOf(cx, array, span), { span, counts: true }];
  const whole = isInteger(at) ? index : operate(cx, operation("trunc"), [index], site);
  const next = operate(cx.with({ quiet: true }), operation("add"), [whole, cx.terms.exactly(1)], site);
  const longer = length && isAtMost(cx, length, 0, at) ? next : operate(cx, operation("max"), [before, next], site);
  const isPlain =
    family.kind === "array" && family.perhapsTyped.length === 0 && isInteger(at) && at.computed.hi < 2 ** 32 - 1;
  const mayLeaveGap = !(length && isAtMost(cx, at, 0, length));
  if (mayLeaveGap && !family.input) makeSparse(cx, family);
  if (mayLeaveGap && family.shrunk) family.rests |= IN_BOUNDS;
  put(cx, family.store("length"), indices, isPlain ? longer : blend(cx, cx.state, [before, longer], doubt));
}

function makeSparse(cx: Evaluator, family: Family): void {
  if (family.sparse) return;
  cx.heap.noteChange(family.age);
  if (family.filling.kind === "hole") family.filling = { kind: "hole", rests: IN_BOUNDS };
  else family.rests |= IN_BOUNDS;
}

export function append(cx: Evaluator, array: Reference, value: Value, span: Span): Term {
  const { family, indices } = array;
  const length = lengthOf(cx, array, span);
  const known = cx.state.judge(length);
  const doubt = doubtAbout(cx, known, span);
  const stored = doubt ? blend(cx, cx.state, [anyElement(cx, array), value], doubt) : value;
  put(cx, family.store(ELEMENTS), [...indices, doubt ? unknownIndex(cx, true) : indexOf(cx, length)], stored);
  const next = operate(cx, operation("add"), [length, cx.terms.exactly(1)], { span, counts: true });
  put(cx, family.store("length"), indices, next);
  return next;
}
