// Shapes, and their unions.
import type { Alternative, Shape } from "../../ir/shape";
import { memo, once } from "../../text/memo";
import { MAX_UNION_MEMBERS } from "../base/tuning";

export type ArrayShape = Shape & { kind: "array" };
export type ObjectShape = Shape & { kind: "object" };

export const UNDECLARED: Shape = { kind: "undeclared" };
export const NUMBER: Shape = { kind: "number" };
export const BOOLEAN: Shape = { kind: "boolean" };
export const TEXT: Shape = { kind: "text" };
export const STRING: Shape = { kind: "text", of: "string" };
export const FUNCTION: Shape = { kind: "other", name: "a function" };
export const NOTHING: Shape = { kind: "other", name: "void", optional: true, or: ["undefined"] };
export const NULL: Shape = { kind: "other", name: "null", optional: true, or: ["null"] };
export const NO_SUCH_FIELD: Shape = { kind: "other", name: "a field that its type does not declare" };

export function orUndefined(shape: Shape): Shape {
  return union([shape, NOTHING], () => "");
}

export function definite(shape: Shape): Shape {
  return shape.optional && shape !== NOTHING
    ? { ...shape, optional: false, or: shape.or?.filter((each) => !isAbsence(each)) }
    : shape;
}

/** For a type that the checker has inferred from JavaScript, where other code may store anything. Use decides more safely. */
export function guessed(shape: Shape): Shape {
  const isTelling = isTyped(shape) || "class" in shape;
  return isTelling
    ? { ...shape, optional: true, unsettled: true, or: shape.or?.filter((each) => !isAbsence(each)) }
    : UNDECLARED;
}

function isAbsence(kind: Alternative): boolean {
  return kind === "undefined" || kind === "null";
}

export function arrayOf(element: () => Shape): Shape {
  return { kind: "array", element: once(element) };
}

export function typedArray(typed: string): Shape {
  return { kind: "array", element: () => NUMBER, typed };
}

export function objectOf(field: (name: string) => Shape, fieldNames: () => string[]): ObjectShape {
  const fields = new Map<string, Shape>();
  return { kind: "object", field: (name) => memo(fields, name, () => field(name)), fieldNames: once(fieldNames) };
}

/** What is still known of an intersection, some of whose members are not found. */
export function partsOfIntersection(members: Shape[]): Shape | undefined {
  const known = members.filter((each) => each.kind !== "other" && each.kind !== "undeclared");
  const objects = known.filter((each) => each.kind === "object");
  if (known.length === 0 || objects.length < known.length) return known.find((each) => each.kind !== "object");
  const missing: Shape = { kind: "other", name: "a member of a type that is not found" };
  const field = (name: string): Shape =>
    objects.map((each) => each.field(name)).find((each) => each !== NO_SUCH_FIELD) ?? missing;
  const names = (): string[] => [...new Set(objects.flatMap((each) => each.fieldNames()))];
  return { ...(objects.find((each) => each.class) ?? objects[0]), ...objectOf(field, names), unsettled: true };
}

/** The first of these that a union has is its main kind. The rest of them are its alternatives. */
const KINDS = ["undeclared", "other", "array", "object", "number", "text", "boolean"] as const;

/** `name` gives the union as text. */
export function union(all: Shape[], name: () => string): Shape {
  const members = [...new Set(all)].filter((shape) => shape !== NOTHING && shape !== NULL);
  const [kind, ...others] = KINDS.filter((each) => members.some((shape) => shape.kind === each));
  if (!kind) return all[0] ?? NOTHING;
  const isMixed =
    kind === "other"
      ? members.length > 1
      : others.includes("object") || (kind === "undeclared" && members.some(isTyped));
  const main: Shape = isMixed
    ? { kind: "other", name: name(), members: () => members }
    : merge(
        members.filter((shape) => shape.kind === kind),
        name,
      );
  const isPrimitive = (each: string) => each === "number" || each === "text" || each === "boolean";
  const or = new Set([...all.flatMap((shape) => shape.or ?? []), ...(others as string[]).filter(isPrimitive)]);
  const [optional, unsettled] = [all.some((shape) => shape.optional), [main, ...all].some((shape) => shape.unsettled)];
  const isString = members.every((shape) =>
    shape.kind === "text" ? shape.of === "string" : !shape.or?.includes("text") || shape.isString,
  );
  return or.size > 0 || optional || unsettled ? { ...main, or: [...or], isString, optional, unsettled } : main;
}

/** They are all of one kind. */
function merge(members: Shape[], name: () => string): Shape {
  const [first] = members;
  if (members.length === 1) return first;
  if (first.kind === "array") return mergeArrays(members as ArrayShape[], name);
  if (first.kind === "object") return mergeObjects(members as ObjectShape[], name);
  const literals = members as { values?: (number | string)[]; isEnum?: boolean; of?: "string" | "bigint" }[];
  const values = literals.every((each) => each.values) ? literals.flatMap((each) => each.values!) : undefined;
  const of = literals.every((each) => each.of === literals[0].of) ? literals[0].of : undefined;
  if (first.kind === "text") return { ...first, values: values as string[] | undefined, of };
  return { ...first, values, isEnum: literals.some((each) => each.isEnum) } as Shape;
}

function isTyped(shape: Shape): boolean {
  return shape.kind === "array" && (shape.typed ?? shape.perhapsTyped) !== undefined;
}

function mergeArrays(arrays: ArrayShape[], name: () => string): Shape {
  if (arrays.some((array) => array.class)) return { kind: "other", name: name(), members: () => arrays };
  const unite = (shapes: Shape[]): Shape => union(shapes, name);
  const element = once(() => unite(arrays.map((array) => array.element())));
  const kinds = new Set(arrays.flatMap(({ typed, perhapsTyped = [] }) => [typed, ...perhapsTyped]));
  if (kinds.size > 1) {
    const rounding = [...kinds].filter((typed): typed is string => typed !== undefined && typed !== "Float64Array");
    return { kind: "array", element, mayBeView: true, ...(rounding.length > 0 && { perhapsTyped: rounding }) };
  }
  if (arrays.some(({ mayBeView }) => mayBeView)) return { kind: "array", element, mayBeView: true };
  const tuples = arrays.map(({ items }) => items?.());
  const [first] = tuples;
  const alike = first && tuples.every((items) => items?.length === first.length);
  const items = once(() => first!.map((_, index) => unite(tuples.map((tuple) => tuple![index]))));
  return { kind: "array", element, typed: arrays[0].typed, items: alike ? items : undefined };
}

/** How many plain objects each union of objects stands for. Generic types that recur would make ever larger ones. */
const breadths = new WeakMap<ObjectShape["field"], number>();

function mergeObjects(all: ObjectShape[], name: () => string): Shape {
  const objects = [...new Map(all.map((object) => [object.field, object])).values()];
  if (objects.length === 1) return objects[0];
  const breadth = objects.reduce((sum, { field }) => sum + (breadths.get(field) ?? 1), 0);
  // Each class has methods and getters of its own.
  if (breadth > MAX_UNION_MEMBERS || objects.some((object) => object.class))
    return { kind: "other", name: name(), members: () => objects };
  const merged = objectOf(
    (field) => {
      const declared = objects.map((object) => object.field(field)).filter((shape) => shape !== NO_SUCH_FIELD);
      if (declared.length === 0) return NO_SUCH_FIELD;
      return declared.length < objects.length ? { ...union(declared, name), optional: true } : union(declared, name);
    },
    () => [...new Set(objects.flatMap((object) => object.fieldNames()))],
  );
  breadths.set(merged.field, breadth);
  return { ...merged, unsettled: objects.some((object) => object.fieldNames().length < merged.fieldNames().length) };
}

/** What reading `key` from a value of this shape gives. Without `key`, any element. */
export function partOf(shape: Shape, key?: string): Shape {
  if (shape.kind === "object") return key === undefined ? UNDECLARED : shape.field(key);
  if (shape.kind === "undeclared" || shape.kind === "other") return definite(shape);
  if (key === "length" && (shape.kind === "array" || shape.kind === "text")) return NUMBER;
  if (shape.kind !== "array") return NO_SUCH_FIELD;
  if (key === undefined) return shape.element();
  if (!/^\d+$/.test(key)) return shape.class ? UNDECLARED : NO_SUCH_FIELD;
  return shape.items ? (shape.items()[Number(key)] ?? NO_SUCH_FIELD) : shape.element();
}
