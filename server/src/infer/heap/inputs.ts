// The function's inputs. Their parts are made when first read, so an input of no declared type takes its shape from its use.
import type { Requirement } from "../../ir/contract";
import type { Binding } from "../../ir/program";
import type { Shape } from "../../ir/shape";
import type { Cause, Judgement } from "../../rules/judgement";
import { type Condition, unknown } from "../domain/condition";
import type { Machine } from "../context/context";
import type { Leaf, Term } from "../domain/term";
import { booleanValue, type Value } from "../domain/values";
import { ELEMENTS, Family, type Part, type Store } from "../domain/objects";
import { type Index, keyOfAll } from "./indices";
import { type Constraint, numberAt } from "./input-numbers";
import { Presence } from "./presence";

const UNDECLARED: Shape = { kind: "undeclared" };

/** A precondition with free indices, to be applied to each element that is read. */
export interface Trigger {
  readonly requirement: Requirement;
  /** The free index at each position of the path, where there is one. */
  readonly free: readonly (Binding | undefined)[];
}

/** A path into the inputs, with its indices left open: `p.x`, `rows[i][j]`. */
export class Input {
  readonly family: Family;
  readonly children = new Map<Part, Input>();
  /** What the annotations say of every number at or under it. */
  readonly constraints: Constraint[] = [];
  readonly triggers: Trigger[] = [];
  readonly leaves = new Map<string, { readonly leaf: Leaf; readonly indices: readonly Index[] }>();
  readonly isLength: boolean;
  usedAsNumber = false;
  /** What is given of each of its numbers, once the annotations are read and if they treat all alike. */
  uniform: Judgement | undefined;
  /** The paths of inputs whose `length` is an ordinary field. */
  nonArrays: ReadonlySet<string> | undefined;
  private readonly answers = new Map<string, Condition>();

  constructor(
    readonly shape: Shape,
    readonly part: Part,
    readonly parent?: Input,
    /** Set where it comes from unknown code, so that only `@assume` says anything of it. */
    readonly outside: readonly Cause[] | undefined = parent?.outside,
    age: number = parent?.family.age ?? 0,
  ) {
    this.nonArrays = parent?.nonArrays;
    this.isLength =
      part === "length" &&
      parent !== undefined &&
      parent.shape.kind !== "object" &&
      !this.nonArrays?.has(parent.path());
    this.family = new Family(shape.kind === "array" || shape.kind === "object" ? shape.kind : "undeclared", age);
    this.family.input = this;
    this.family.escaped = parent?.family.escaped;
    if (shape.kind !== "array") return;
    this.family.typed = shape.typed;
    this.family.perhapsTyped = shape.perhapsTyped ?? [];
  }

  child(part: Part): Input {
    let child = this.children.get(part);
    if (!child) this.children.set(part, (child = new Input(this.shapeOf(part), part, this)));
    return child;
  }

  private shapeOf(part: Part): Shape {
    const { shape } = this;
    if (shape.kind === "object") return part === ELEMENTS ? shape.field("0") : shape.field(part);
    if (shape.kind !== "array" || part !== ELEMENTS) return UNDECLARED;
    const items = shape.items?.() ?? [];
    return items.every((item) => item.kind === "number") || items.every((item) => item === items[0])
      ? shape.element()
      : UNDECLARED;
  }

  /** A tuple may say more of one item than of all. */
  shapeAt(indices: readonly Index[]): Shape {
    const position = this.part === ELEMENTS ? indices.at(-1)?.constant : undefined;
    const holder = this.parent?.shape;
    const item = position !== undefined && holder?.kind === "array" ? holder.items?.()[position] : undefined;
    return item && item.kind !== "array" && item.kind !== "object" ? item : this.shape;
  }

  path(indices: readonly Index[] = []): string {
    if (this.part !== ELEMENTS) return this.parent ? `${this.parent.path(indices)}.${this.part}` : this.part;
    const index = indices.at(-1)?.constant ?? "ijk"[Math.min(this.dimensions - 1, 2)];
    return `${this.parent!.path(indices.slice(0, -1))}[${index}]`;
  }

  /** Whether its `length` was taken for an array's, though its use shows a plain object, as in `box.length * box.width`. */
  get isMistakenForArray(): boolean {
    const { children, shape } = this;
    const length = children.get("length");
    if (shape.kind !== "undeclared" || !length?.isLength || children.has(ELEMENTS)) return false;
    const isFraction = (end: number): boolean => Number.isFinite(end) && !Number.isInteger(end);
    return (
      [...children.values()].some(
        (child) => child !== length && (child.usedAsNumber || child.constraints.length > 0),
      ) || length.constraints.some(({ exact, rp, ap }) => rp ?? ap ?? (exact && [exact.lo, exact.hi].some(isFraction)))
    );
  }

  /** How many indices its path has. */
  get dimensions(): number {
    return (this.parent?.dimensions ?? 0) + Number(this.part === ELEMENTS);
  }

  /** The answer to a question such as "is it undefined?", the same each time it is asked. */
  answer(question: string, indices: readonly Index[]): Condition {
    const key = `${question} ${keyOfAll(indices)}`;
    if (!this.answers.has(key)) this.answers.set(key, unknown(this.outside));
    return this.answers.get(key)!;
  }

  asked(question: string, indices: readonly Index[]): Condition | undefined {
    return this.answers.get(`${question} ${keyOfAll(indices)}`);
  }

  descendants(): Input[] {
    return [this, ...[...this.children.values()].flatMap((child) => child.descendants())];
  }
}

export class Inputs {
  readonly parameters: Input[] = [];
  receiver: Input | undefined;
  readonly places = new Map<Leaf, { readonly input: Input; readonly indices: readonly Index[] }>();
  /** The terms that stand for "every index" in annotations. */
  readonly freeIndices = new Set<Term>();
  /** The arrays whose length the code asks for. */
  readonly lengthsRead = new Set<Input>();
  /** Applies a trigger to the element at these indices. */
  fire: (trigger: Trigger, indices: readonly Index[]) => void = () => undefined;
  /** The keys that have been written in each store of an input; `undefined` once one is no constant. */
  readonly written = new Map<Store, Set<number> | undefined>();
  unknownCodeRan = false;

  readonly presence: Presence;

  constructor(private readonly m: Machine) {
    this.presence = new Presence(m);
  }

  get roots(): Input[] {
    return this.receiver ? [...this.parameters, this.receiver] : this.parameters;
  }

  valueAt(input: Input, indices: readonly Index[]): Value {
    const shape = input.shapeAt(indices);
    if (input.isLength || (shape.kind === "number" && !shape.optional)) {
      input.usedAsNumber ||= input.parent !== undefined;
      return numberAt(this.m, input, indices);
    }
    if (shape.kind === "boolean" && !shape.optional) return booleanValue(input.answer("truthy", indices));
    if (shape.kind === "text" && !shape.optional) return { kind: "text", causes: input.outside };
    if (shape.kind === "object" && shape.class)
      input.family.class ??= { kind: "class", ir: shape.class(), scope: this.m.outermost };
    return input.family.reference(indices);
  }

  noteWrite(store: Store, indices: readonly Index[]): void {
    const position = indices.length === 1 && store.part === ELEMENTS ? indices[0].constant : undefined;
    const keys = this.written.has(store) ? this.written.get(store) : new Set<number>();
    const isNew = !this.written.has(store) || (keys !== undefined && (position === undefined || !keys.has(position)));
    if (!isNew) return;
    this.m.marked.push(store.family.age);
    this.written.set(store, position === undefined ? undefined : keys?.add(position));
  }

  noteUnknownCode(): void {
    if (!this.unknownCodeRan) this.m.marked.push(0);
    this.unknownCodeRan = true;
  }

  /** Whether a write under another name may have reached this part of an input. */
  mayBeAliased(store: Store, indices: readonly Index[]): boolean {
    if (this.unknownCodeRan) return true;
    const position = store.part === ELEMENTS ? indices.at(-1)?.constant : undefined;
    for (const [other, keys] of this.written) {
      if (other.part !== store.part || (other === store && store.family.input?.dimensions === 0)) continue;
      // Typed arrays can be views that overlap at any offset.
      const arePlain = [store, other].every(
        ({ family }) => family.kind === "array" && !family.typed && family.perhapsTyped.length === 0,
      );
      if (!arePlain || !keys || position === undefined || keys.has(position)) return true;
    }
    return false;
  }
}
