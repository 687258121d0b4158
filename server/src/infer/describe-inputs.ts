// The inputs as plain data, for the search for examples.
import type { FunctionInputs, InputDescription, NumberInput } from "../ir/inputs";
import { FORMATS } from "../numeric/format";
import { ENTIRE } from "../numeric/interval";
import { exactNumber } from "../rules/judgement";
import { ANY_RANGE } from "../rules/range";
import { BUILT_IN_FILE } from "../text/span";
import { constantIndex, type Index, keyOfAll } from "./domain/indices";
import type { Input } from "./domain/input";
import { ELEMENTS } from "./domain/objects";
import { DEEPEST_INPUT, MAX_LISTED_ELEMENTS } from "./domain/tuning";
import type { HeapContext } from "./heap/heap";
import { judgementAnywhere, judgementAt, spellingAt } from "./heap/input-numbers";
import type { InputRange } from "./inference";

export function describeInputs(cx: HeapContext): FunctionInputs {
  const { parameters, receiver } = cx.heap.inputs;
  return {
    parameters: parameters.map((input) => describeNamed(cx, input, [], 0)),
    receiver: receiver && describe(cx, receiver, [], 0),
  };
}

/** A parameter or a field. */
function describeNamed(cx: HeapContext, input: Input, indices: readonly Index[], depth: number): InputDescription {
  const { shape, parent, part } = input;
  const isOpen = shape.kind === "undeclared" || shape.kind === "other";
  // A field that only some members of a union have is always given, so that the example is of one of them.
  const isIndexed = parent?.shape.kind === "object" && !parent.shape.fieldNames().includes(part as string);
  const optional = (["undefined", "null"] as const).find(
    (absence) =>
      shape.or?.includes(absence) ||
      ((isOpen || (isIndexed && absence === "undefined")) && input.asked(absence, indices)),
  );
  return { ...describe(cx, input, indices, depth), optional };
}

function describe(cx: HeapContext, input: Input, indices: readonly Index[], depth: number): InputDescription {
  const shape = input.shapeAt(indices);
  const isUndeclared = shape.kind === "undeclared";
  const { children } = input;
  if (shape.kind === "boolean") return { kind: "boolean" };
  if (shape.kind === "text" && input.isReadAsNumber && !shape.values)
    return { kind: "number", ...ENTIRE, integer: false, rp: 0, ap: 0, decimal: {}, isText: true };
  if (shape.kind === "text") return { kind: "text", values: shape.values };
  if (
    shape.kind === "other" ||
    (shape.kind === "array" && shape.class) ||
    (shape.kind === "object" && shape.class?.().span.file === BUILT_IN_FILE) ||
    depth > DEEPEST_INPUT
  )
    return { kind: "unknown" };
  if (shape.kind === "array" || (isUndeclared && (children.has(ELEMENTS) || children.get("length")?.isLength)))
    return describeArray(cx, input, indices, depth);
  if (shape.kind === "object" || (isUndeclared && children.size > 0)) {
    const declared = shape.kind === "object" && depth < 2 ? shape.fieldNames() : [];
    const names = new Set([...declared, ...[...children.keys()].filter((part) => typeof part === "string")]);
    const fields = new Map([...names].map((name) => [name, describeNamed(cx, input.child(name), indices, depth + 1)]));
    return { kind: "object", fields, class: shape.kind === "object" ? shape.class?.() : undefined };
  }
  if (isUndeclared && !input.usedAsNumber && input.constraints.length === 0 && input.asked("truthy", indices))
    return { kind: "boolean" };
  // What its double stands for is not known.
  if (judgementAt(cx, input, indices)?.causes.length) return { kind: "unknown" };
  const number = describeNumber(cx, input, indices);
  const values =
    shape.kind === "number" ? shape.values?.filter((each) => number.lo <= each && each <= number.hi) : undefined;
  return values?.length === 0 ? { kind: "unknown" } : { ...number, values };
}

function describeNumber(cx: HeapContext, input: Input, indices: readonly Index[]): NumberInput {
  const { computed, rp, ap } =
    input.leaves.get(keyOfAll(indices))?.leaf.given ?? judgementAt(cx, input, indices) ?? exactNumber(ANY_RANGE);
  const stated = (error: typeof rp): number => (ap.value === 0 ? 0 : error.rule === "given" ? error.value : Infinity);
  // A bound that was tightened from the stated one allows the same inputs.
  const [relative, absolute] =
    stated(rp) === Infinity && stated(ap) === Infinity ? [rp.value, ap.value] : [stated(rp), stated(ap)];
  const values = { kind: "number", lo: computed.lo, hi: computed.hi, integer: computed.grid >= 1 } as const;
  const decimal = spellingAt(cx, input, indices);
  return decimal ? { ...values, rp: 0, ap: 0, decimal } : { ...values, rp: relative, ap: absolute };
}

function describeArray(cx: HeapContext, input: Input, indices: readonly Index[], depth: number): InputDescription {
  const element = input.child(ELEMENTS);
  const at = input.dimensions;
  const named = element
    .descendants()
    .flatMap((each) => [...each.constraints, ...each.leaves.values()].map((used) => used.indices[at]?.constant));
  const positions = [...new Set(named)]
    .filter((position) => position !== undefined)
    .filter((position) => position < MAX_LISTED_ELEMENTS);
  const items = new Map(
    positions.map((position) => [position, describe(cx, element, [...indices, constantIndex(position)], depth + 1)]),
  );
  const { lo, hi } = describeNumber(cx, input.child("length"), indices);
  // No annotation names this position, so it has only what is said of every element.
  const generic = describe(cx, element, [...indices, constantIndex(-1)], depth + 1);
  // An array that is only ever read at fixed positions is taken to have them all.
  const isTuple =
    named.length > 0 &&
    !named.slice(element.constraints.length).includes(undefined) &&
    input.child("length").constraints.length === 0 &&
    !cx.heap.inputs.lengthsRead.has(input);
  const least = isTuple ? Math.min(Math.max(lo, ...positions.map((position) => position + 1)), hi) : lo;
  const length = { lo: least, hi: isTuple ? least : hi };
  return { kind: "array", length, typed: input.object.typed, element: generic, items };
}

/** The inputs that are used as numbers, under the names that a `@pre` would give them. */
export function numericInputs(cx: HeapContext): string[] {
  return cx.heap.inputs.all.flatMap((input) => {
    const isNumber = input.usedAsNumber || (input.shape.kind === "number" && input.children.size === 0);
    if (!isNumber || input.isLength || input.leaves.size === 0) return [];
    const [[{ leaf }], isSingle] = [input.leaves.values(), input.dimensions === 0];
    const name = (isSingle ? leaf.alias : undefined) ?? input.path().replace(/(\[[ijk]\])+$/, "");
    return name.startsWith("(") ? [] : [name];
  });
}

/** The numbers and lengths that it reads from what its callers pass. */
export function inputRanges(cx: HeapContext): InputRange[] {
  const { parameters, receiver } = cx.heap.inputs;
  const read = [...parameters, ...(receiver ? [receiver] : [])].flatMap((root) => root.descendants());
  return read.flatMap((input): InputRange[] => {
    const { isLength, usedAsNumber, shape, children, leaves } = input;
    const isNumber = isLength || usedAsNumber || (shape.kind === "number" && children.size === 0);
    const judgement = isNumber && leaves.size > 0 && judgementAnywhere(cx, input);
    const name = judgement && writtenPath(input);
    if (!name || name.includes("(")) return [];
    // A relation to another input narrows the leaf, and not what is given of its path.
    const { computed } = input.dimensions === 0 ? [...leaves.values()][0].leaf.given : judgement;
    const most = isLength ? 2 ** 31 : FORMATS[cx.model.format].max;
    const [lo, hi] = [computed.lo <= -most ? -Infinity : computed.lo, computed.hi >= most ? Infinity : computed.hi];
    return [{ name, lo, hi, isLength, isWhole: computed.grid >= 1 }];
  });
}

/** Through the names that a pattern gives, and with a `Map` standing for its values. */
function writtenPath(input: Input): string {
  let named: Input | undefined = input;
  while (named && !named.alias) named = named.parent;
  const own = input.dimensions === 0 ? [...input.leaves.values()][0].leaf.alias : undefined;
  const path = named ? named.alias + input.path().slice(named.path().length) : input.path();
  return own ?? path.replaceAll(".values()", "");
}
