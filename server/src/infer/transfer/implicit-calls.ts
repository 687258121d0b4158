// The methods that JavaScript calls by itself when it converts an object. One that may write is taken for unknown code.
import type { ClassIR } from "../../ir/program";
import { fieldsOf, type Shape, shapesWithin } from "../../ir/shape";
import { NO_ALIAS } from "../../rules/assumptions";
import { BUILT_IN_FILE, type Span } from "../../text/span";
import { DEEPEST_COMPONENT } from "../domain/tuning";
import { inputOf, isTerm, isText, type Opaque, opaque, UNDEFINED, type Value } from "../domain/values";
import { split } from "../flow/branch";
import { holdsCode, isCode, reachableFrom } from "../heap/escape";
import type { HeapContext } from "../heap/heap";
import { effectOfConverting, MAX_SHAPES } from "./read-only";
import { giveUp, loseScratch } from "./unknown-code";

export const CONVERTED_OBJECT = "an object used as a number or string";

/** JavaScript makes primitives of these here. Call it before reading anything that their methods could change. */
export function runConversions(cx: HeapContext, values: readonly Value[], span: Span): void {
  for (const value of values) {
    if (!mayRunCode(cx, value, "toString")) continue;
    // A test may have ruled out the alternative that has the code.
    split(cx, value, (each) =>
      mayRunCode(cx, each, "toString") ? giveUp(cx, span, CONVERTED_OBJECT, [each]) : UNDEFINED,
    );
  }
}

/**
 * It may be an object with a method that has escaped. All that such a method can reach escaped with it, but for
 * the module's scratch space.
 */
export function convertOpaque(cx: HeapContext, { causes }: Opaque): void {
  if (cx.heap.hasLostCode) loseScratch(cx, causes);
}

/** Whether a built-in that looks through `value`, and calls `method` on the objects in it, may run code that has an effect. */
export function mayRunCode(cx: HeapContext, value: Value, method?: "toString" | "toJSON"): boolean {
  if (isTerm(value) || isText(value)) return false;
  const { state, heap } = cx;
  const reached = reachableFrom(state, value);
  for (const each of reached) {
    if (each.kind === "opaque") convertOpaque(cx, each);
    // Unknown code may have given it a method.
    else if (method && each.kind === "reference" && !each.object.input && each.object.escaped)
      convertOpaque(cx, opaque(each.object.escaped));
  }
  const inputs = reached.flatMap((each) => inputOf(each)?.descendants() ?? []);
  const shapes = inputs.map(({ shape }) => shape);
  const isDirect = reached.some(isCode) || (method && shapes.some((shape) => declares(shape, method)));
  const held = method && !isDirect ? convertedWithin(shapes, method) : [];
  if (isDirect || held.length > 0) {
    const effect = effectOfConverting(cx, isDirect ? reached : [], held);
    // In a `try`, it also matters that the code may throw.
    if (effect === "writes" || (effect === "reads" && cx.mode.inTry)) return true;
  }
  // An input may be another one, which has been given a method.
  if (inputs.some(({ object, children }) => object.kind !== "undeclared" || children.size > 0))
    state.relyOn(
      [...heap.inputs.written.keys()].some(({ object }) => holdsCode(state, object.reference())) && NO_ALIAS,
    );
  return false;
}

/** The types with such a method that converting these reaches. Only JSON goes into the fields of an object. */
function convertedWithin(outer: Shape[], method: string): Shape[] {
  const shapes = new Set(outer);
  for (const shape of shapes) {
    if (shapes.size > MAX_SHAPES) break;
    for (const part of shapesWithin(shape)) shapes.add(part);
    if (method === "toJSON" && shape.kind === "object")
      for (const name of fieldsOf(shape)) shapes.add(shape.field(name));
  }
  return [...shapes].filter((shape) => shape.kind === "object" && declares(shape, method));
}

/** Whether the type gives it, or its elements, a class with that method. */
function declares(shape: Shape, method: string, depth = 0): boolean {
  const has = (maker?: ClassIR): boolean =>
    !!maker &&
    maker.span.file !== BUILT_IN_FILE &&
    (!!(maker.member(method) ?? maker.parent) ||
      (method === "toString" && !!maker.symbolMembers?.()?.some(({ key }) => key === "[Symbol.toPrimitive]")));
  if ("class" in shape && has(shape.class?.())) return true;
  return shape.kind === "array" && depth < DEEPEST_COMPONENT && declares(shape.element(), method, depth + 1);
}
