// All the inputs of the function, and which of them may have been written under another name.
import type { Binding } from "../../ir/program";
import type { Alternative, Shape } from "../../ir/shape";
import { type Index, keyOfAll } from "../domain/indices";
import type { Input } from "../domain/input";
import { ELEMENTS, type Store } from "../domain/objects";
import type { Leaf, Term } from "../domain/term";
import { booleanValue, UNDEFINED, type Value } from "../domain/values";
import type { Heap, HeapContext } from "./heap";
import { numberAt } from "./input-numbers";
import { Presence } from "./presence";

/** A precondition with free indices, which is applied to each element as it is read. */
export type ElementPrecondition = (cx: HeapContext, indices: readonly Index[]) => void;

export interface InputPlace {
  readonly input: Input;
  readonly indices: readonly Index[];
}

export class Inputs {
  readonly parameters: Input[] = [];
  receiver: Input | undefined;
  /** The numbers that were passed to an enclosing function, by their parameters. */
  readonly captured = new Map<Binding, Input>();
  readonly places = new Map<Leaf, InputPlace>();
  /** Those of no declared type that a `@pre` relates to something else. An empty array would meet any such relation. */
  readonly related: Input[] = [];
  /** Those of no declared type for which a test for a string was taken to fail. */
  readonly takenForNoText = new Set<Input>();
  /** The terms that stand for "every index" in annotations. */
  readonly freeIndices = new Set<Term>();
  /** The arrays whose length the code asks for. */
  readonly lengthsRead = new Set<Input>();
  readonly elementPreconditions = new Map<Input, ElementPrecondition[]>();
  readonly presence = new Presence();
  /** The keys that have been written in each store of an input; `undefined` once one is no constant. */
  readonly written = new Map<Store, Set<number> | undefined>();
  /** How often a field or an element of an input from unknown code has been read. */
  outsideReads = 0;
  /** Every annotation has been read, so no input gains another constraint. */
  areDescribed = false;

  get roots(): Input[] {
    return [...this.parameters, ...(this.receiver ? [this.receiver] : []), ...this.captured.values()];
  }

  get all(): Input[] {
    return this.roots.flatMap((root) => root.descendants());
  }

  /** Whether its path means nothing else: not so for a field called `"a.b"`, or a maker's `x` that a parameter hides. */
  hasOwnName(input: Input): boolean {
    const { parent, part } = input;
    if (parent) return (part === ELEMENTS || !/[.[]/.test(part)) && this.hasOwnName(parent);
    if (this.captured.size === 0 || this.parameters.includes(input)) return true;
    const isAlias = [...this.places].some(([leaf, place]) => leaf.alias === part || place.input.alias === part);
    return !isAlias && this.roots.find((root) => root.part === part) === input;
  }
}

/** What an input is as it was passed. One of a union type is a choice, except to the annotations that describe it. */
export function inputValue(cx: HeapContext, input: Input, indices: readonly Index[]): Value {
  if (input.isLength) return ofKind(cx, input, indices, "number");
  const shape = input.shapeAt(indices);
  const { kind, optional, or = [] } = shape;
  if ("class" in shape && shape.class)
    input.object.class ??= { kind: "class", ir: shape.class(), scope: cx.heap.outermost };
  const isSimple = or.length === 0 && !optional;
  if (isSimple) return ofKind(cx, input, indices, kind);
  // A reference to an array or object answers for itself whether it is there.
  const kinds =
    kind === "array" || kind === "object" ? or.filter((each) => each !== "undefined" && each !== "null") : or;
  const isChoice = !cx.mode.asPassed && kinds.length > 0 && kind !== "undeclared" && kind !== "other";
  if (!isChoice) return input.object.reference(indices);
  // A `@pre` on the input itself is false of anything but a number.
  const isNumber = kind === "number" && input.constraints.some(({ computed, inherited }) => computed && !inherited);
  const number = isNumber ? numberAt(cx, input, indices) : undefined;
  return kinds.reduceRight(
    (whenFalse: Value, each, at): Value => {
      const [condition, whenTrue] = [input.answer(each, indices), ofKind(cx, input, indices, each)];
      return { kind: "choice", condition, whenTrue, whenFalse, size: kinds.length - at + 1, number };
    },
    ofKind(cx, input, indices, kind),
  );
}

function ofKind(cx: HeapContext, input: Input, indices: readonly Index[], kind: Shape["kind"] | Alternative): Value {
  switch (kind) {
    case "number":
      input.usedAsNumber ||= input.parent !== undefined;
      return numberAt(cx, input, indices);
    case "boolean":
      return booleanValue(input.answer("truthy", indices));
    case "text": {
      const shape = input.shapeAt(indices);
      const of = shape.kind === "text" ? shape.of : shape.isString ? "string" : undefined;
      return { kind, causes: input.outside, of, source: { input, key: keyOfAll(indices) }, unbounded: true };
    }
    case "undefined":
      return UNDEFINED;
    case "null":
      return { kind: "constant", value: null };
    default:
      return input.object.reference(indices);
  }
}

export function noteInputWrite(heap: Heap, store: Store, indices: readonly Index[]): void {
  const { written } = heap.inputs;
  const position = indices.length === 1 && store.part === ELEMENTS ? indices[0].constant : undefined;
  const keys = written.has(store) ? written.get(store) : new Set<number>();
  const isNew = !written.has(store) || (keys !== undefined && (position === undefined || !keys.has(position)));
  if (!isNew) return;
  heap.noteChange(store.object.age);
  written.set(store, position === undefined ? undefined : keys?.add(position));
}

/** Whether a write under another name may have reached this part of an input. */
export function mayBeAliased(heap: Heap, store: Store, indices: readonly Index[]): boolean {
  if (heap.unknownCalls > 0) return true;
  const position = store.part === ELEMENTS ? indices.at(-1)?.constant : undefined;
  for (const [other, keys] of heap.inputs.written) {
    if (other.part !== store.part || (other === store && store.object.input?.dimensions === 0)) continue;
    // Typed arrays can be views that overlap at any offset.
    const arePlain = [store, other].every(
      ({ object }) => object.kind === "array" && !object.typed && object.perhapsTyped.length === 0,
    );
    if (!arePlain || !keys || position === undefined || keys.has(position)) return true;
  }
  return false;
}
