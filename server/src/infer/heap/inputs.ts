// All the inputs of the function, and which of them may have been written under another name.
import type { Index } from "../domain/indices";
import type { Input } from "../domain/input";
import { ELEMENTS, type Store } from "../domain/objects";
import type { Leaf, Term } from "../domain/term";
import { booleanValue, type Value } from "../domain/values";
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
  readonly places = new Map<Leaf, InputPlace>();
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
    return this.receiver ? [...this.parameters, this.receiver] : this.parameters;
  }

  get all(): Input[] {
    return this.roots.flatMap((root) => root.descendants());
  }
}

/** What an input is as it was passed. */
export function inputValue(cx: HeapContext, input: Input, indices: readonly Index[]): Value {
  const shape = input.shapeAt(indices);
  if (input.isLength || (shape.kind === "number" && !shape.optional)) {
    input.usedAsNumber ||= input.parent !== undefined;
    return numberAt(cx, input, indices);
  }
  if (shape.kind === "boolean" && !shape.optional) return booleanValue(input.answer("truthy", indices));
  if (shape.kind === "text" && !shape.optional) return { kind: "text", causes: input.outside };
  if (shape.kind === "object" && shape.class)
    input.object.class ??= { kind: "class", ir: shape.class(), scope: cx.heap.outermost };
  return input.object.reference(indices);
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
