// The numbers among the inputs, and what the annotations say of each.
import { TYPED_ARRAYS } from "../../ir/typed-arrays";
import { FORMATS, isDouble, significantBits, ulp } from "../../numeric/format";
import { interval, isPoint, mignitude } from "../../numeric/interval";
import { ASSUME, dependingOn } from "../../rules/assumptions";
import { better, EXACT, NO_BOUND } from "../../rules/bound";
import { decimalRanges, type DecimalSpelling, errorsOfNearest } from "../../rules/decimals";
import { exactNumber, type Judgement, top } from "../../rules/judgement";
import { join } from "../../rules/lattice";
import { LONGEST_ANYTHING, type Quantity, variable } from "../../rules/polynomial";
import { ANY_RANGE, isEmpty, joinRanges, meetRanges, type Range, range } from "../../rules/range";
import { reduce } from "../../rules/reduce";
import { type Index, keyOfAll } from "../domain/indices";
import type { Constraint, Input } from "../domain/input";
import type { State } from "../domain/state";
import type { Leaf, Size, Term } from "../domain/term";
import { isTerm, type Reference, type Value } from "../domain/values";
import type { HeapContext } from "./heap";
import { unknownIndex } from "./indices";

export const LONGEST_ARRAY = 2 ** 32 - 1;

export function applies(
  { indices: own }: Pick<Constraint, "indices">,
  indices: readonly Index[],
): "surely" | "perhaps" | undefined {
  if (own.every((index, at) => !index || index.key === indices[at]?.key)) return "surely";
  const differs = own.some(
    (index, at) => index?.constant !== undefined && (indices[at]?.constant ?? index.constant) !== index.constant,
  );
  return differs ? undefined : "perhaps";
}

function constraintsAbove(input: Input): Constraint[] {
  // What is said of a `Map` is said of its values.
  return input.parent && !input.isLength && input.part !== "keys()"
    ? [...constraintsAbove(input.parent), ...input.constraints]
    : input.constraints;
}

function longest({ shape }: Input): number {
  if (shape.kind !== "array" || shape.perhapsTyped) return LONGEST_ANYTHING;
  const { integers, format = "binary64" } = TYPED_ARRAYS.get(shape.typed ?? "") ?? {};
  const bytes = integers ? 1 : Number(format.replace(/\D/g, "")) / 8;
  return shape.typed ? LONGEST_ANYTHING / bytes : LONGEST_ARRAY;
}

/** The values that the input's type allows, and how many bits they take. */
function representable(cx: HeapContext, input: Input): { values: Range; bits: number } {
  const holder = input.parent?.shape;
  if (input.isLength) {
    const items = holder?.kind === "array" ? holder.items?.() : undefined;
    const least = items?.findLastIndex((item) => !item.optional) ?? -1;
    return { values: range(least + 1, items?.length ?? longest(input.parent!), 0, 1), bits: 53 };
  }
  const { shape } = input;
  const literals = shape.kind === "number" && !shape.isEnum ? shape.values : undefined;
  if (literals?.every(Number.isFinite) && cx.model.format === "binary64") {
    const [values, bits] = [literals.map((value) => range(value, value)), literals.map(significantBits)];
    return { values: values.reduce(joinRanges), bits: Math.max(...bits) };
  }
  const kind = holder?.kind === "array" && holder.typed ? TYPED_ARRAYS.get(holder.typed) : undefined;
  const integers = (shape.kind === "number" && shape.integers) || kind?.integers;
  if (integers) return { values: range(integers.lo, integers.hi, 0, 1), bits: 53 };
  const [stored, modelled] = [FORMATS[kind?.format ?? "binary64"], FORMATS[cx.model.format]];
  const max = Math.min(stored.max, modelled.max);
  const grid = Math.max(stored.minSubnormal, modelled.minSubnormal);
  return { values: range(-max, max, 0, grid), bits: Math.min(stored.precision, modelled.precision) };
}

function spellingUnder(constraints: readonly Constraint[]): DecimalSpelling | undefined {
  const all = constraints.flatMap(({ spelling }) => spelling ?? []);
  return all.sort((a, b) => (a.places ?? Infinity) - (b.places ?? Infinity) || 0)[0];
}

/** The decimal that each number at or under the path stands for, if an annotation says so. */
export function spellingAt(cx: HeapContext, input: Input, indices: readonly Index[]): DecimalSpelling | undefined {
  if (input.isLength || !isDouble(cx.model)) return undefined;
  return spellingUnder(constraintsAbove(input).filter((each) => each.spelling && applies(each, indices) === "surely"));
}

/** Nothing where the constraints contradict each other. */
function judgementUnder(cx: HeapContext, input: Input, constraints: readonly Constraint[]): Judgement | undefined {
  const { outside, isLength } = input;
  if (outside && !isLength && constraints.length === 0) return top(outside);
  const { values, bits } = representable(cx, input);
  let [computed, exact, rp, ap] = [values, ANY_RANGE, NO_BOUND, NO_BOUND];
  for (const constraint of constraints) {
    computed = meetRanges(computed, constraint.computed ?? ANY_RANGE);
    exact = meetRanges(exact, constraint.exact ?? ANY_RANGE);
    [rp, ap] = [better(rp, constraint.rp ?? NO_BOUND), better(ap, constraint.ap ?? NO_BOUND)];
  }
  const spelling = isLength ? undefined : spellingUnder(constraints);
  if (spelling) {
    const limits = decimalRanges(spelling);
    // Under a narrower `@model`, the computed value is a number of that format.
    if (isDouble(cx.model)) computed = meetRanges(computed, limits.computed);
    exact = meetRanges(exact, limits.exact);
  }
  const given = cx.options.range;
  if (given && !isLength && !outside && !constraints.some((constraint) => constraint.covers)) {
    const within = meetRanges(computed, range(given[0], given[1]));
    if (!isEmpty(within)) computed = within;
  }
  const isExact = isLength || (!outside && !constraints.some((constraint) => constraint.rp ?? constraint.ap));
  if (isExact) [computed, rp, ap] = [meetRanges(computed, exact), EXACT, EXACT];
  if (isEmpty(computed) || isEmpty(exact)) return undefined;
  const isWhole = computed.grid >= 1;
  const spacing = ulp(mignitude(computed), "binary64");
  computed = range(computed.lo, computed.hi, computed.nonzero, Math.max(computed.grid, spacing), computed.fraction);
  if (spelling && isDouble(cx.model)) {
    const nearest = errorsOfNearest(computed, spelling.places);
    [rp, ap] = [better(rp, nearest.rp), better(ap, nearest.ap)];
  }
  const isLiteral = input.shape.kind === "number" && input.shape.values && values.hi < FORMATS.binary32.max;
  const isOpen = !isLength && !isLiteral && values.grid < 1 && (computed.lo === values.lo || computed.hi === values.hi);
  const plain = exactNumber(computed, bits);
  const judgement = {
    ...plain,
    // Under a narrower `@model`, an integer would be kept in an integer type, not in that format.
    bits: isWhole && !isPoint(computed) ? 53 : plain.bits,
    exact: isExact ? computed : exact,
    rp,
    ap,
    unbounded: isOpen,
    causes:
      (rp === NO_BOUND && ap === NO_BOUND && (outside ?? constraints.find((each) => each.causes)?.causes)) ||
      plain.causes,
  };
  return reduce(dependingOn(judgement, (outside || constraints.some(({ assumed }) => assumed)) && ASSUME), true);
}

/** With `deep`, it covers every number under the path too. */
export function judgementAt(
  cx: HeapContext,
  input: Input,
  indices: readonly Index[],
  deep = false,
): Judgement | undefined {
  const above = constraintsAbove(input);
  const sure = above.filter((constraint) => applies(constraint, indices) === "surely");
  const below = deep ? input.descendants().flatMap((each) => (each === input ? [] : each.constraints)) : [];
  const doubtful = [...above.filter((constraint) => applies(constraint, indices) === "perhaps"), ...below];
  let all = judgementUnder(cx, input, sure);
  for (const constraint of doubtful) {
    // A range that may not apply can be left out. An error that may apply cannot, nor the lifting of `--range`.
    const widens = constraint.rp ?? constraint.ap ?? (constraint.covers && cx.options.range);
    const other = widens ? judgementUnder(cx, input, [...sure, constraint]) : undefined;
    if (all && other) all = join(all, other);
  }
  return all;
}

/** The error that an annotation gives a number, where that is in the size of other numbers. */
export function givenErrorAt(cx: HeapContext, leaf: Leaf): Size | undefined {
  const place = cx.heap.inputs.places.get(leaf);
  const given =
    place && constraintsAbove(place.input).find((each) => each.size && applies(each, place.indices) === "surely");
  return given?.size ?? leaf.givenError;
}

/** Covers the number at every index of the input's path. */
export function judgementAnywhere(cx: HeapContext, input: Input): Judgement | undefined {
  const anywhere = Array.from({ length: input.dimensions }, () => unknownIndex(cx));
  return judgementAt(cx, input, anywhere);
}

export function numberAt(cx: HeapContext, input: Input, indices: readonly Index[]): Leaf {
  const key = keyOfAll(indices);
  let entry = input.leaves.get(key);
  if (!entry) {
    cx.budget.spend(3);
    const name = input.outside ? undefined : input.path(indices);
    entry = { leaf: cx.terms.leaf(input.uniform?.given ?? top([]), undefined, name), indices };
    input.leaves.set(key, entry);
    cx.heap.inputs.places.set(entry.leaf, { input, indices });
    if (input.uniform) {
      entry.leaf.spelling = input.uniform.spelling;
      return entry.leaf;
    }
    refresh(cx, entry.leaf, input, indices);
    const isFinal = cx.heap.inputs.areDescribed && !input.outside && !entry.leaf.given.form;
    if (isFinal && constraintsAbove(input).every((each) => each.indices.every((index) => !index)))
      input.uniform = { given: entry.leaf.given, spelling: entry.leaf.spelling };
  }
  return entry.leaf;
}

/** Works out afresh what is given of each number under `holder`, after a constraint was added. */
export function refreshUnder(cx: HeapContext, holder: Input): void {
  for (const input of holder.descendants())
    for (const { leaf, indices } of input.leaves.values()) refresh(cx, leaf, input, indices);
}

function refresh(cx: HeapContext, leaf: Leaf, input: Input, indices: readonly Index[]): void {
  const judgement = judgementAt(cx, input, indices) ?? exactNumber(range(0, 0));
  const { computed } = judgement;
  leaf.spelling = spellingAt(cx, input, indices);
  const isFixed = indices.every((index) => index.constant !== undefined);
  const isDeclaredWhole = constraintsAbove(input).some((constraint) => (constraint.computed?.grid ?? 0) >= 1);
  if (judgement.ap.value > 0 || !(input.isLength || (indices.length === 0 && isDeclaredWhole))) {
    leaf.given = judgement;
    return limitPasses(leaf, input);
  }
  // A negative id says that it is older than any loop.
  const id = isFixed && !input.outside ? -leaf.id : leaf.id;
  const name = input.path(indices);
  const quantity: Quantity = quantityOf(leaf) ?? { id, role: "input", name, range: computed, limited: false };
  limit(quantity, computed, input);
  leaf.given = { ...judgement, form: variable(quantity) };
  limitPasses(leaf, input);
}

/** Keeps `leaf.passes` in step with what is given of the leaf. */
export function limitPasses(leaf: Leaf, input: Input): void {
  const { computed, form, ap, nan } = leaf.given;
  if (ap.value > 0 || nan || input.dimensions > 0 || input.outside || (form && computed.lo >= 0)) {
    leaf.passes = undefined;
    return;
  }
  const whole = computed.grid >= 1 ? input.path() : `Math.ceil(${input.path()})`;
  const [lo, hi] = [computed.lo, computed.hi].map((end) => Math.max(0, Math.ceil(end)));
  // Its id is between those of the leaf's own quantity and the next.
  leaf.passes = Object.assign(leaf.passes ?? { id: -leaf.id - 0.5, role: "input" as const }, {
    name: computed.lo >= 0 ? whole : `Math.max(0, ${whole})`,
    range: interval(lo, hi),
    limited: hi < Number.MAX_VALUE,
  });
}

export function quantityOf(leaf: Leaf): Quantity | undefined {
  return leaf.given.form?.[0]?.factors[0];
}

export function limit(quantity: Quantity, { lo, hi }: Range, input: Input): void {
  quantity.range = interval(lo, hi);
  quantity.limited = hi < (input.isLength ? LONGEST_ARRAY - 1 : Number.MAX_VALUE);
}

/** Whether an input is known to be `undefined` or `null` here. */
function isKnownAbsent(state: State, { object, indices }: Reference): boolean {
  return ["undefined", "null"].some((question) => {
    const condition = object.input?.asked(question, indices);
    return condition !== undefined && state.truths.get(condition) === true;
  });
}

/** Whether a test on this path has found that `typeof` gives `name` for an input. */
export function isShownToBe(state: State, value: Value, name: string): boolean {
  const answer = value.kind === "reference" ? value.object.input?.asked(`typeof ${name}`, value.indices) : undefined;
  return answer !== undefined && answer.unstable.length === 0 && state.truths.get(answer) === true;
}

/** The number that a value is, if it is used as one: an input of no declared type may be. */
export function asNumber(cx: HeapContext, state: State, value: Value): Term | undefined {
  if (isTerm(value)) return value;
  if (value.kind === "choice") return value.number;
  if (value.kind !== "reference" || !value.object.input || isKnownAbsent(state, value)) return undefined;
  const { kind } = value.object.input.shapeAt(value.indices);
  return kind === "number" || (kind === "undeclared" && !value.object.input.hasParts)
    ? numberAt(cx, value.object.input, value.indices)
    : undefined;
}
