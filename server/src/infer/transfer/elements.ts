// The elements and the length of an array.
import { type Assumptions, IN_BOUNDS, NO_ALIAS } from "../../rules/assumptions";
import type { Cause, Judgement } from "../../rules/judgement";
import { operation } from "../../rules/operations/table";
import { minus, plusNumber } from "../../rules/polynomial";
import { isEmpty, meetRanges, range } from "../../rules/range";
import { costsOnlyRp, exactNumber, formOf, isExact, isInteger, knownValue } from "../../rules/settle";
import type { Span } from "../../text/span";
import { toNumber } from "./conversions";
import type { Machine } from "../context/context";
import { operate } from "../numbers/operate";
import type { Term } from "../domain/term";
import { isTerm, type Reference, UNDEFINED, type Value } from "../domain/values";
import { ELEMENTS, type Family, type Part } from "../domain/objects";
import { constantIndex, type Index, indexOf, keyOfAll, unknownIndex } from "../heap/indices";
import { LONGEST_ANYTHING, numberAt } from "../heap/input-numbers";
import { blend } from "../heap/joined";
import { lookUp, put } from "../heap/store";
import { asStored } from "./typed-stores";

/** Makes `value` rest on `assumptions`. */
export function resting(m: Machine, value: Value, assumptions: Assumptions): Value {
  if (assumptions === 0) return value;
  if (!isTerm(value) || value.kind === "literal") m.state.rests |= assumptions;
  else {
    const judgement = m.state.judge(value);
    const rested = { ...judgement, rests: judgement.rests | assumptions };
    if (value.kind === "leaf" && value.name !== undefined) m.state.record(value, rested);
    else return m.terms.pinned(value, rested);
  }
  return value;
}

/** A field or an element as memory has it, with what it takes to trust that. */
export function readPart(
  m: Machine,
  family: Family,
  part: Part,
  indices: readonly Index[],
  rests: Assumptions = 0,
): Value {
  const store = family.store(part);
  const value = lookUp(m, m.state, store, indices);
  if (value.kind === "hole") {
    m.state.rests |= value.rests | (rests & ~IN_BOUNDS);
    return UNDEFINED;
  }
  const isFixedLength = part === "length" && family.typed !== undefined;
  const isAliased = family.input && !m.pristine && !isFixedLength && m.inputs.mayBeAliased(store, indices);
  const result = resting(m, value, rests | family.rests | (isAliased ? NO_ALIAS : 0));
  for (const trigger of family.input?.children.get(part)?.triggers ?? []) m.inputs.fire(trigger, indices);
  return result;
}

export function lengthOf(m: Machine, array: Reference, span: Span): Term {
  const length = toNumber(m, readPart(m, array.family, "length", array.indices), span);
  // That both runs have the same length decides which elements go together.
  const known = m.state.judge(length);
  if (isExact(known)) m.state.rests |= known.ap.assumes;
  return length;
}

/** For the analysis's own questions, which no result depends on. */
function knownLength(m: Machine, { family, indices }: Reference): Judgement | undefined {
  const length = family.kind === "object" ? undefined : lookUp(m, m.state, family.store("length"), indices);
  return length && isTerm(length) ? m.state.judge(length) : undefined;
}

export function constantLength(m: Machine, array: Reference): number | undefined {
  const length = knownLength(m, array);
  if (length) m.state.rests |= knownValue(length) === undefined ? 0 : length.rests;
  return length && knownValue(length);
}

/** Whether `low + gap <= high` in each run. */
function isAtMost(m: Machine, low: Judgement, gap: number, high: Judgement): boolean {
  if (low.nan || high.nan) return false;
  if (low.computed.hi + gap <= high.computed.lo && low.exact.hi + gap <= high.exact.lo) return true;
  const [a, b] = [formOf(low), formOf(high)];
  // An integer above −1 is at least zero.
  return a !== undefined && b !== undefined && m.proves(plusNumber(minus(b, a), 0.9375 - gap));
}

function isWithinLength(m: Machine, index: Term, length: Judgement | undefined): boolean {
  const at = m.state.judge(index);
  if (!length || !isInteger(at) || !isAtMost(m, m.terms.exactly(0).given, 0, at)) return false;
  if (isAtMost(m, at, 1, length)) return true;
  const isBelow = (term: Term): boolean => m.state.judge(term) === length;
  return m.state
    .knownConditions(8)
    .some((fact) => fact.kind === "compare" && fact.comparator === "<" && fact.left === index && isBelow(fact.right));
}

/** A write past the end of an input leaves no elements between its old end and the new. */
function mayBeInGap(m: Machine, { family, indices }: Reference, index: Term, length: Judgement): boolean {
  const passed = family.input && m.state.judge(numberAt(m, family.input.child("length"), indices));
  if (!passed || passed === length || isWithinLength(m, index, passed)) return false;
  const own = family.store(ELEMENTS).cells.get(keyOfAll([...indices, indexOf(m, index)]));
  return !own || !m.state.read(own);
}

/** Why the runs may use different elements, if they may. */
function doubtAbout(m: Machine, index: Judgement, span: Span): readonly Cause[] | undefined {
  if (isExact(index)) return undefined;
  const inherited = index.causes.filter((cause) => !costsOnlyRp(cause));
  const message =
    "This index carries a rounding error, so it may pick a different element than exact arithmetic would. Compute it from exact integers.";
  return inherited.length > 0 ? inherited : [m.cause("unstable", span, message)];
}

/** An index that hits an element in both runs is whole in both, so an error of less than 1 is none. */
function asIndex(m: Machine, { family }: Reference, index: Term): Judgement {
  const at = m.state.judge(index);
  const error = at.ap.value < 1 ? at.ap : at.rp.value * LONGEST_ANYTHING < 0.5 ? at.rp : undefined;
  const whole = meetRanges(meetRanges(at.computed, at.exact), range(0, LONGEST_ANYTHING, 0, 1));
  if (
    isExact(at) ||
    family.kind === "object" ||
    !error ||
    isEmpty(whole) ||
    !m.state.together ||
    index.kind === "literal"
  )
    return at;
  const assumed = { ...exactNumber(whole), rests: at.rests | error.assumes | IN_BOUNDS };
  m.state.record(index, assumed);
  return assumed;
}

export function readElement(m: Machine, array: Reference, index: Term, span: Span): Value {
  const at = asIndex(m, array, index);
  const length = knownLength(m, array);
  const { family, indices } = array;
  if (length && !family.input && isAtMost(m, length, 0, at) && at.computed.hi < 2 ** 32 - 1 && isInteger(at)) {
    m.state.rests |= at.rests | length.rests;
    return UNDEFINED;
  }
  const isSure =
    m.inputs.freeIndices.has(index) || (isWithinLength(m, index, length) && !mayBeInGap(m, array, index, length!));
  const rests = (isSure ? (length?.rests ?? 0) : IN_BOUNDS) | at.rests | (isExact(at) ? at.ap.assumes : 0);
  const doubt = doubtAbout(m, at, span);
  if (family.input && m.inputs.presence.isNeeded && !doubt && (!isSure || m.inputs.freeIndices.has(index)))
    m.inputs.presence.read(family.input, [...indices, indexOf(m, index)]);
  if (!doubt) return readPart(m, family, ELEMENTS, [...indices, indexOf(m, index)], rests);
  const [computed, exact] = [0, 1].map(() => readPart(m, family, ELEMENTS, [...indices, eitherIndex(m, at)], rests));
  return blend(m, m.state, [computed, exact], doubt);
}

/** An index within the ranges of both runs. */
function eitherIndex(m: Machine, { computed, exact, nan }: Judgement, many = false): Index {
  const [lo, hi] = [Math.floor(Math.min(computed.lo, exact.lo)), Math.ceil(Math.max(computed.hi, exact.hi))];
  const limit = (end: number): Index["least"] =>
    !nan && Number.isSafeInteger(end) ? constantIndex(end).least : undefined;
  return { ...unknownIndex(m, many), least: limit(lo), most: limit(hi) };
}

/** Some element, if there is any; a hole if there is none. */
export function anyElement(m: Machine, { family, indices }: Reference): Value {
  const at = [...indices, unknownIndex(m)];
  const value = lookUp(m, m.state, family.store(ELEMENTS), at);
  return value.kind === "hole" ? value : readPart(m, family, ELEMENTS, at);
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

export function writeElement(m: Machine, array: Reference, index: Term, given: Value, span: Span): void {
  const { family, indices } = array;
  const value = asStored(m, family, given, span);
  const at = isOffset(index) ? asIndex(m, array, index) : m.state.judge(index);
  const length = knownLength(m, array);
  m.state.rests |= at.rests | (isExact(at) ? at.ap.assumes : 0);
  const doubt = doubtAbout(m, at, span);
  if (doubt) {
    const mixed = blend(m, m.state, [anyElement(m, array), value], doubt);
    put(m, family.store(ELEMENTS), [...indices, eitherIndex(m, at, true)], mixed);
  } else put(m, family.store(ELEMENTS), [...indices, indexOf(m, index)], value);
  if (family.kind === "object" || family.typed || isWithinLength(m, index, length)) return;
  const [before, site] = [lengthOf(m, array, span), { span, counts: true }];
  const whole = isInteger(at) ? index : operate(m, operation("trunc"), [index], site);
  const next = m.with({ quiet: true }, () => operate(m, operation("add"), [whole, m.terms.exactly(1)], site));
  const longer = length && isAtMost(m, length, 0, at) ? next : operate(m, operation("max"), [before, next], site);
  const isPlain =
    family.kind === "array" && family.perhapsTyped.length === 0 && isInteger(at) && at.computed.hi < 2 ** 32 - 1;
  const mayLeaveGap = !(length && isAtMost(m, at, 0, length));
  if (mayLeaveGap && !family.input) makeSparse(m, family);
  if (mayLeaveGap && family.shrunk) family.rests |= IN_BOUNDS;
  put(m, family.store("length"), indices, isPlain ? longer : blend(m, m.state, [before, longer], doubt));
}

function makeSparse(m: Machine, family: Family): void {
  if (family.sparse) return;
  m.marked.push(family.age);
  if (family.filling.kind === "hole") family.filling = { kind: "hole", rests: IN_BOUNDS };
  else family.rests |= IN_BOUNDS;
}

export function append(m: Machine, array: Reference, value: Value, span: Span): Term {
  const { family, indices } = array;
  const length = lengthOf(m, array, span);
  const known = m.state.judge(length);
  const doubt = doubtAbout(m, known, span);
  const stored = doubt ? blend(m, m.state, [anyElement(m, array), value], doubt) : value;
  put(m, family.store(ELEMENTS), [...indices, doubt ? unknownIndex(m, true) : indexOf(m, length)], stored);
  const next = operate(m, operation("add"), [length, m.terms.exactly(1)], { span, counts: true });
  put(m, family.store("length"), indices, next);
  return next;
}
