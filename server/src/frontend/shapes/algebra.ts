// Shapes, and their unions and intersections.
import type { Shape } from "../../ir/shape";
import { memo, once } from "../../text/memo";
import { MAX_UNION_MEMBERS } from "../base/tuning";

export type ArrayShape = Shape & { kind: "array" };
export type ObjectShape = Shape & { kind: "object" };

export const UNDECLARED: Shape = { kind: "undeclared" };
export const NUMBER: Shape = { kind: "number" };
export const BOOLEAN: Shape = { kind: "boolean" };
export const TEXT: Shape = { kind: "text" };
export const FUNCTION: Shape = { kind: "other", name: "a function" };
export const NOTHING: Shape = { kind: "other", name: "void", optional: true };
export const NO_SUCH_FIELD: Shape = { kind: "other", name: "a field that its type does not declare" };

export function optional(shape: Shape, is = true): Shape {
  return is && !shape.optional ? { ...shape, optional: true } : shape;
}

export function definite(shape: Shape): Shape {
  return shape.optional && shape !== NOTHING ? { ...shape, optional: false } : shape;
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

/** `name` is the union as written. */
export function union(all: Shape[], name: string): Shape {
  const members = [...new Set(all)].filter((shape) => shape !== NOTHING);
  if (members.length === 0) return NOTHING;
  const merged = members.length === 1 ? members[0] : merge(members, name);
  return all.some((shape) => shape.optional) ? optional(merged) : merged;
}

function merge(members: Shape[], name: string): Shape {
  const [{ kind }] = members;
  if (members.some((shape) => shape.kind === "undeclared") && members.every((shape) => !isTyped(shape)))
    return UNDECLARED;
  if (members.some((shape) => shape.kind !== kind)) return { kind: "other", name };
  if (kind === "array") return mergeArrays(members as ArrayShape[], name);
  if (kind === "object") return mergeObjects(members as ObjectShape[], name);
  return kind === "other" ? { kind, name } : members[0];
}

function isTyped(shape: Shape): boolean {
  return shape.kind === "array" && (shape.typed ?? shape.perhapsTyped) !== undefined;
}

function mergeArrays(arrays: ArrayShape[], name: string): Shape {
  const unite = (shapes: Shape[]): Shape => union(shapes, name);
  const element = once(() => unite(arrays.map((array) => array.element())));
  const kinds = new Set(arrays.flatMap(({ typed, perhapsTyped = [] }) => [typed, ...perhapsTyped]));
  if (kinds.size > 1) {
    const rounding = [...kinds].filter((typed): typed is string => typed !== undefined && typed !== "Float64Array");
    return { kind: "array", element, ...(rounding.length > 0 && { perhapsTyped: rounding }) };
  }
  const tuples = arrays.map(({ items }) => items?.());
  const [first] = tuples;
  const alike = first && tuples.every((items) => items?.length === first.length);
  const items = once(() => first!.map((_, index) => unite(tuples.map((tuple) => tuple![index]))));
  return { kind: "array", element, typed: arrays[0].typed, items: alike ? items : undefined };
}

/** How many plain objects each union of objects stands for. Generic types that recur would make ever larger ones. */
const breadths = new WeakMap<ObjectShape["field"], number>();

function mergeObjects(all: ObjectShape[], name: string): Shape {
  const objects = [...new Map(all.map((object) => [object.field, object])).values()];
  if (objects.length === 1) return objects[0];
  const breadth = objects.reduce((sum, { field }) => sum + (breadths.get(field) ?? 1), 0);
  // Each class has methods and getters of its own.
  if (breadth > MAX_UNION_MEMBERS || objects.some((object) => object.class)) return { kind: "other", name };
  const merged = objectOf(
    (field) => {
      const declared = objects.map((object) => object.field(field)).filter((shape) => shape !== NO_SUCH_FIELD);
      return declared.length === 0 ? NO_SUCH_FIELD : optional(union(declared, name), declared.length < objects.length);
    },
    () => [...new Set(objects.flatMap((object) => object.fieldNames()))],
  );
  breadths.set(merged.field, breadth);
  return merged;
}

/** Where two members declare a field, the earlier counts. A number or array stays one under any brand. */
export function intersection(members: Shape[]): Shape {
  const plain = members.find(({ kind }) => kind === "number" || kind === "text" || kind === "boolean");
  const branded = plain ?? members.find(isTyped) ?? members.find(({ kind }) => kind === "array");
  if (branded) return branded;
  const objects = members.filter((shape) => shape.kind === "object");
  if (objects.length === 0 || members.length === 1) return members[0];
  const unknown = members.find(({ kind }) => kind !== "object");
  const merged = objectOf(
    (name) =>
      objects.map((object) => object.field(name)).find((shape) => shape !== NO_SUCH_FIELD) ?? unknown ?? NO_SUCH_FIELD,
    () => [...new Set(objects.flatMap((object) => object.fieldNames()))],
  );
  return { ...merged, class: objects.find((object) => object.class)?.class };
}

/** What reading `key` from a value of this shape gives. Without `key`, any element. */
export function partOf(shape: Shape, key?: string): Shape {
  if (shape.kind === "object") return key === undefined ? UNDECLARED : shape.field(key);
  if (shape.kind === "undeclared" || shape.kind === "other") return definite(shape);
  if (key === "length" && (shape.kind === "array" || shape.kind === "text")) return NUMBER;
  if (shape.kind !== "array") return NO_SUCH_FIELD;
  if (key === undefined) return shape.element();
  if (!/^\d+$/.test(key)) return NO_SUCH_FIELD;
  return shape.items ? (shape.items()[Number(key)] ?? NO_SUCH_FIELD) : shape.element();
}
