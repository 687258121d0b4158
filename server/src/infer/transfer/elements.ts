// The elements and the length of an array.
import {
  type Assumptions,
  assumptionsOf,
  dependingOn,
  IN_BOUNDS,
  INPUT_SHAPE,
  MODULE_STATE,
  NO_ALIAS,
  isGranted,
} from "../../rules/assumptions";
import { type Cause, costsOnlyRp } from "../../rules/causes";
import {
  exactness,
  exactNumber,
  formOf,
  growingSize,
  isExact,
  isInteger,
  type Judgement,
  knownValue,
  withinRanges,
} from "../../rules/judgement";
import { operation } from "../../rules/operations/table";
import { keyOf, LONGEST_ANYTHING, minus, plusNumber } from "../../rules/polynomial";
import { isEmpty, meetRanges, range } from "../../rules/range";
import { memo } from "../../text/memo";
import { BUILT_IN_FILE, type Span } from "../../text/span";
import { causeAt, proves } from "../context/context";
import { constantIndex, type Index, keyOfAll, standsForMany } from "../domain/indices";
import { ELEMENTS, type Part, type SummaryObject } from "../domain/objects";
import type { Element, Term } from "../domain/term";
import { operandsIf, unpinned } from "../domain/terms";
import { inputOf, isTerm, type Reference, UNDEFINED, type Value } from "../domain/values";
import type { HeapContext } from "../heap/heap";
import { indexOf, unknownIndex } from "../heap/indices";
import { asNumber, LONGEST_ARRAY, numberAt } from "../heap/input-numbers";
import { mayBeAliased } from "../heap/inputs";
import { blend } from "../heap/joined";
import { lookUp, put } from "../heap/store";
import { operate } from "../numbers/operate";
import { toNumber } from "./conversions";
import { asStored } from "./typed-stores";

const ZERO = exactNumber(range(0, 0));

/** `value` under further assumptions. Only a term can carry them; for anything else the path takes them. */
export function valueAssuming(cx: HeapContext, value: Value, assumptions: Assumptions): Value {
  if (assumptions === 0) return value;
  if (!isTerm(value) || value.kind === "literal") cx.state.relyOn(assumptions);
  else {
    const judgement = { ...dependingOn(cx.state.judge(value), assumptions) };
    if (value.kind === "leaf" && value.name !== undefined) cx.state.record(value, judgement);
    else return cx.terms.pinned(value, judgement);
  }
  return value;
}

/** A field or an element as memory has it, under the assumptions that it takes to trust memory. */
export function readPart(
  cx: HeapContext,
  object: SummaryObject,
  part: Part,
  indices: readonly Index[],
  assumptions: Assumptions = 0,
): Value {
  const store = object.store(part);
  const value = lookUp(cx, cx.state, store, indices);
  if (value.kind === "hole") {
    cx.state.relyOn(value, assumptions & ~IN_BOUNDS, object.assumptions & MODULE_STATE);
    return UNDEFINED;
  }
  if (object.input?.outside) cx.heap.inputs.outsideReads++;
  if (object.input?.shape.kind === "undeclared") memo(object.input.partsReadIn, part, () => new Set()).add(cx.state);
  // Only an array's type says how its elements are stored.
  const isGuess = object.isUnsettled || (object.input && object.kind === "object" && part === ELEMENTS);
  if (isGuess && !cx.mode.asPassed) cx.state.relyOn(INPUT_SHAPE);
  const isFixedLength = part === "length" && object.typed !== undefined;
  const isAliased = object.input
    ? !cx.mode.asPassed && !isFixedLength && mayBeAliased(cx.heap, store, indices)
    : (object.assumptions & MODULE_STATE) !== 0 && cx.heap.inputs.written.size > 0;
  const result = valueAssuming(cx, value, assumptionsOf(assumptions, object, isAliased && NO_ALIAS));
  const input = object.input?.children.get(part);
  for (const apply of (input && cx.heap.inputs.elementPreconditions.get(input)) ?? []) apply(cx, indices);
  return result;
}

/** Whether it is a `Map`, a `Set` or a `Date`. */
export function isOfPrelude({ class: maker }: SummaryObject): boolean {
  return maker?.ir.span.file === BUILT_IN_FILE;
}

/** A `Date` is its time to any operator but `+` and `==`. */
export function timeOf(cx: HeapContext, value: Value): Value {
  const isDate = value.kind === "reference" && isOfPrelude(value.object) && value.object.class!.ir.name === "Date";
  const isThere = isDate && !value.object.escaped && !value.object.input?.shapeAt(value.indices).optional;
  return isThere ? readPart(cx, value.object, "getTime()", value.indices) : value;
}

export function lengthOf(cx: HeapContext, array: Reference, span: Span): Term {
  const length = toNumber(cx, readPart(cx, array.object, "length", array.indices), span);
  // That both runs have the same length decides which elements go together.
  cx.state.relyOn(exactness(cx.state.judge(length)));
  return length;
}

/** For the analysis's own questions, which no result depends on. */
function knownLength(cx: HeapContext, { object, indices }: Reference): Judgement | undefined {
  const length = object.kind === "object" ? undefined : lookUp(cx, cx.state, object.store("length"), indices);
  return length && isTerm(length) ? cx.state.judge(length) : undefined;
}

export function constantLength(cx: HeapContext, array: Reference): number | undefined {
  const length = knownLength(cx, array);
  const value = length && knownValue(length);
  if (value !== undefined) cx.state.relyOn(length, array.object.assumptions & MODULE_STATE);
  return value;
}

/** Whether `low + gap <= high` in each run. */
function isAtMost(cx: HeapContext, low: Judgement, gap: number, high: Judgement): boolean {
  if (low.nan || high.nan) return false;
  if (low.computed.hi + gap <= high.computed.lo && low.exact.hi + gap <= high.exact.lo) return true;
  // Against a constant, only a fact could say more than the ranges have.
  if (!cx.state.facts && !(low.form && high.form)) return false;
  const [a, b] = [formOf(low), formOf(high)];
  // An integer above −1 is at least zero. 15/16 is exact, and leaves room for the rounding of the proof.
  return a !== undefined && b !== undefined && proves(cx, plusNumber(minus(b, a), 0.9375 - gap));
}

function isWithinLength(cx: HeapContext, index: Term, length: Judgement | undefined): boolean {
  const at = cx.state.judge(index);
  if (!length || !isInteger(at) || !isAtMost(cx, ZERO, 0, at)) return false;
  if (isAtMost(cx, at, 1, length)) return true;
  const isBelow = (term: Term): boolean => cx.state.judge(term) === length;
  return cx.state
    .knownConditions(8)
    .some((fact) => fact.kind === "compare" && fact.comparator === "<" && fact.left === index && isBelow(fact.right));
}

/** A write past the end of an input leaves no elements between its old end and the new. */
function mayBeInGap(cx: HeapContext, { object, indices }: Reference, index: Term, length: Judgement): boolean {
  const passed = object.input && cx.state.judge(numberAt(cx, object.input.child("length"), indices));
  if (!passed || passed === length || isWithinLength(cx, index, passed)) return false;
  const own = object.store(ELEMENTS).cells.get(keyOfAll([...indices, indexOf(cx, index)]));
  return !own || !cx.state.read(own);
}

/** Why the runs may use different elements, if they may. */
function doubtAbout(cx: HeapContext, index: Judgement, span: Span): readonly Cause[] | undefined {
  if (isExact(index)) return undefined;
  const inherited = index.causes.filter((cause) => !costsOnlyRp(cause));
  const message =
    "This index carries a rounding error, so it may pick a different element than exact arithmetic would. Compute it from exact integers.";
  return inherited.length > 0 ? inherited : [causeAt(cx, "unstable", span, message)];
}

/** An index that hits an element in both runs is whole in both, so an error of less than 1 is none. */
function asIndex(cx: HeapContext, { object }: Reference, index: Term): Judgement {
  const at = cx.state.judge(index);
  const error = at.ap.value < 1 ? at.ap : at.rp.value * LONGEST_ANYTHING < 0.5 ? at.rp : undefined;
  const whole = meetRanges(meetRanges(at.computed, at.exact), range(0, LONGEST_ANYTHING, 0, 1));
  if (isExact(at) || !error || isEmpty(whole)) return at;
  if (object.kind === "object" || !cx.state.together || index.kind === "literal") return at;
  const assumed = dependingOn(exactNumber(whole), at, error, IN_BOUNDS);
  cx.state.record(index, assumed);
  return assumed;
}

export function readElement(cx: HeapContext, array: Reference, index: Term, span: Span): Value {
  const at = asIndex(cx, array, index);
  const length = knownLength(cx, array);
  const { object, indices } = array;
  const { freeIndices, presence } = cx.heap.inputs;
  if (length && !object.input && isAtMost(cx, length, 0, at) && at.computed.hi < LONGEST_ARRAY && isInteger(at)) {
    cx.state.relyOn(at, length, object.assumptions & MODULE_STATE);
    return UNDEFINED;
  }
  const isSure =
    freeIndices.has(index) || (isWithinLength(cx, index, length) && !mayBeInGap(cx, array, index, length!));
  const assumptions = assumptionsOf(isSure ? length : IN_BOUNDS, at, exactness(at));
  // A scan such as `while (a[i] < pivot) i++` has no other limit, and an invariant needs one.
  const within =
    cx.options.solvesRecursion && length && !isSure && isExact(at) && index.kind !== "literal"
      ? range(0, length.computed.hi - 1)
      : undefined;
  if (within && !isEmpty(meetRanges(at.computed, within)))
    cx.state.record(index, dependingOn(withinRanges(at, within), IN_BOUNDS, length));
  const doubt = doubtAbout(cx, at, span);
  if (object.input && presence.isNeeded && !doubt && (!isSure || freeIndices.has(index)))
    presence.read(cx, object.input, [...indices, indexOf(cx, index)]);
  if (!doubt) {
    const [place, before] = [indexOf(cx, index), cx.terms.lastId];
    const value = readPart(cx, object, ELEMENTS, [...indices, place], assumptions);
    const number = isTerm(value) ? value : inputOf(value)?.usedAsNumber ? asNumber(cx, cx.state, value) : undefined;
    const leaf = number && unpinned(number);
    // An older number may be in this array on one path only.
    if (leaf?.kind === "leaf" && !leaf.element && (object.input || leaf.id > before))
      leaf.element = elementIn(cx, array, length, { index: place.least });
    return value;
  }
  const [computed, exact] = [0, 1].map(() =>
    readPart(cx, object, ELEMENTS, [...indices, eitherIndex(cx, at)], assumptions),
  );
  return blend(cx, cx.state, [computed, exact], doubt);
}

/** Says which contents a number is read from. An input's are those that were passed. */
export function elementIn(
  cx: HeapContext,
  { object, indices }: Reference,
  length: Judgement | undefined,
  place: Pick<Element, "index" | "extreme">,
): Element | undefined {
  const { writes, lastWritten } = object.store(ELEMENTS);
  const form = length && formOf(length);
  if (
    !form ||
    !object.isOrdinary ||
    object.sparse ||
    standsForMany(indices) ||
    (object.input && (writes > 0 || cx.heap.unknownCalls > 0 || !cx.heap.inputs.hasOwnName(object.input)))
  )
    return undefined;
  const name = `${object.input?.path() ?? object.age} ${keyOfAll(indices)} ${writes} ${keyOf(form)}`;
  const array = memo(cx.heap.contentNames, name, () => name);
  const age = Math.max(object.age, lastWritten, ...indices.map((index) => index.age));
  return { array, age, length: form, ...place };
}

/** An index within the ranges of both runs. */
function eitherIndex(cx: HeapContext, { computed, exact, nan }: Judgement, many = false): Index {
  const [lo, hi] = [Math.floor(Math.min(computed.lo, exact.lo)), Math.ceil(Math.max(computed.hi, exact.hi))];
  const limit = (end: number): Index["least"] =>
    !nan && Number.isSafeInteger(end) ? constantIndex(end).least : undefined;
  return { ...unknownIndex(cx, many), least: limit(lo), most: limit(hi) };
}

/** Some element, if there is any; a hole if there is none. */
export function anyElement(cx: HeapContext, { object, indices }: Reference): Value {
  const at = [...indices, unknownIndex(cx)];
  const value = lookUp(cx, cx.state, object.store(ELEMENTS), at);
  return value.kind === "hole" ? value : readPart(cx, object, ELEMENTS, at);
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

export function writeElement(cx: HeapContext, array: Reference, index: Term, given: Value, span: Span): void {
  const { object, indices } = array;
  const value = asStored(cx, object, given, span);
  cx.state.relyOn(object.isUnsettled && INPUT_SHAPE);
  const at = isOffset(index) ? asIndex(cx, array, index) : cx.state.judge(index);
  const length = knownLength(cx, array);
  cx.state.relyOn(at, exactness(at));
  const doubt = doubtAbout(cx, at, span);
  if (doubt) {
    const mixed = blend(cx, cx.state, [anyElement(cx, array), value], doubt);
    put(cx, object.store(ELEMENTS), [...indices, eitherIndex(cx, at, true)], mixed);
  } else put(cx, object.store(ELEMENTS), [...indices, indexOf(cx, index)], value);
  if (object.kind === "object" || object.typed || isWithinLength(cx, index, length)) return;
  if (cx.mode.writesInBounds && !(length && isAtMost(cx, length, 0, at))) return cx.state.relyOn(IN_BOUNDS);
  const [before, site] = [lengthOf(cx, array, span), { span, counts: true }];
  const whole = isInteger(at) ? index : operate(cx, operation("trunc"), [index], site);
  const next = operate(cx.with({ quiet: true }), operation("add"), [whole, cx.terms.exactly(1)], site);
  const longer =
    length && isAtMost(cx, length, 0, at)
      ? next
      : operate(cx, operation("max"), [beforeGrowing(cx, before, next), next], site);
  const isPlain =
    object.kind === "array" && object.perhapsTyped.length === 0 && isInteger(at) && at.computed.hi < LONGEST_ARRAY;
  const mayLeaveGap = !(length && isAtMost(cx, at, 0, length));
  if (mayLeaveGap && !object.input) makeSparse(cx, object);
  if (mayLeaveGap && object.shrunk) object.relyOn(IN_BOUNDS);
  put(cx, object.store("length"), indices, isPlain ? longer : blend(cx, cx.state, [before, longer], doubt));
}

/**
 * A length that grows by one constant index after another keeps only its limits. Filling a matrix would otherwise leave
 * a chain of facts that every later proof has to search.
 */
function beforeGrowing(cx: HeapContext, length: Term, next: Term): Term {
  const [earlier] = operandsIf(length, "max") ?? [];
  const known = cx.state.judge(length);
  const isChain = earlier && operandsIf(earlier, "max") && known.form && knownValue(cx.state.judge(next)) !== undefined;
  return isChain ? cx.terms.leaf({ ...known, form: undefined, size: growingSize(known) }) : length;
}

function makeSparse(cx: HeapContext, object: SummaryObject): void {
  if (object.filling.kind === "hole" ? object.sparse : isGranted(IN_BOUNDS, object)) return;
  cx.heap.noteChange(object.age);
  if (object.filling.kind === "hole") object.filling = { kind: "hole", assumptions: IN_BOUNDS };
  else object.relyOn(IN_BOUNDS);
}

export function append(cx: HeapContext, array: Reference, value: Value, span: Span): Term {
  const { object, indices } = array;
  const length = lengthOf(cx, array, span);
  const known = cx.state.judge(length);
  const doubt = doubtAbout(cx, known, span);
  const stored = doubt ? blend(cx, cx.state, [anyElement(cx, array), value], doubt) : value;
  put(cx, object.store(ELEMENTS), [...indices, doubt ? unknownIndex(cx, true) : indexOf(cx, length)], stored);
  const next = operate(cx, operation("add"), [length, cx.terms.exactly(1)], { span, counts: true });
  put(cx, object.store("length"), indices, next);
  return next;
}
