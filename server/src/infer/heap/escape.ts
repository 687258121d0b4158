// Handing a value to code that the analysis cannot see, which may keep it and change it at any later time.
import { CONVERTERS } from "../../ir/keys";
import { NO_ALIAS } from "../../rules/assumptions";
import type { Cause } from "../../rules/causes";
import { BUILT_IN_FILE } from "../../text/span";
import type { Store, SummaryObject } from "../domain/objects";
import type { Cell } from "../domain/scope";
import type { State } from "../domain/state";
import { alternativesOf, type Value } from "../domain/values";
import type { HeapContext } from "./heap";

export function escape(cx: HeapContext, value: Value, causes: readonly Cause[], state: State = cx.state): void {
  new Escape(cx, causes, state).value(value);
}

export function escapeVariable(cx: HeapContext, cell: Cell, causes: readonly Cause[]): void {
  new Escape(cx, causes, cx.state).variable(cell);
}

/** Unknown code may know an input by another name, and so reach the objects and functions that were stored in it. */
export function exposeStoredInInputs(cx: HeapContext, causes: readonly Cause[]): void {
  const stores = new Set<Store>(cx.heap.inputs.written.keys());
  for (const { cells } of stores) {
    cx.budget.spend(cells.size >> 3);
    for (const cell of cells.values()) {
      const content = cx.state.read(cell);
      for (const value of content ? alternativesOf(content) : []) {
        if (value.kind === "closure" || value.kind === "class") escape(cx, value, causes);
        if (value.kind !== "reference" || value.object.input) continue;
        const { object } = value;
        if (!(object.assumptions & NO_ALIAS)) cx.heap.noteChange(object.age);
        object.relyOn(NO_ALIAS);
        for (const store of object.stores.values()) stores.add(store);
      }
    }
  }
}

/** Whether a function or a method of the program lies in it, which even a built-in such as `JSON.stringify` may call. */
export function holdsCode(state: State, value: Value): boolean {
  return reachableFrom(state, value).some(isCode);
}

export function isCode(value: Value): boolean {
  if (value.kind === "built-in") return value.name.startsWith("Array.prototype.");
  if (value.kind !== "reference") return ["closure", "class", "namespace"].includes(value.kind);
  const { class: maker, stores } = value.object;
  if (maker && maker.ir.span.file !== BUILT_IN_FILE) return true;
  // What is written under such a name may be a function from elsewhere.
  return CONVERTERS.some((name) => stores.get(name)?.writes);
}

/** `value` and all that the code has put into it, however deep. */
export function reachableFrom(state: State, value: Value): Value[] {
  const [found, seen] = [alternativesOf(value), new Set<SummaryObject>()];
  for (const each of found) {
    if (each.kind !== "reference" || seen.has(each.object)) continue;
    seen.add(each.object);
    for (const object of each.object.input?.descendants().map((input) => input.object) ?? [each.object])
      for (const content of [object.filling, ...contentsOf(state, object)]) found.push(...alternativesOf(content));
  }
  return found;
}

/** All that has been written into it, as `state` has it. */
export function contentsOf(state: State, { stores }: SummaryObject): Value[] {
  return [...stores.values()].flatMap(({ cells }) => [...cells.values()].flatMap((cell) => state.read(cell) ?? []));
}

class Escape {
  private readonly seen = new Set<SummaryObject | Cell>();

  constructor(
    private readonly cx: HeapContext,
    private readonly causes: readonly Cause[],
    private readonly state: State,
  ) {}

  value(value: Value | undefined): void {
    switch (value?.kind) {
      case "choice":
        this.value(value.whenTrue);
        return this.value(value.whenFalse);
      case "reference":
        return this.object(value.object);
      case "closure": {
        const { fn, scope } = value;
        // The cells of other functions escape with it, and are searched in their turn.
        this.cx.heap.hasLostCode ||= fn.captures.some((binding) => !binding.owner?.().parent || !scope.find(binding));
        this.cx.findings.handedOver.add(fn);
        this.value(value.properties);
        for (const binding of fn.captures) this.variable(scope.find(binding));
        return fn.arrow && fn.usesThis ? this.value(scope.frame.receiver) : undefined;
      }
      case "class":
        this.cx.heap.hasLostCode ||= value.ir.span.file !== BUILT_IN_FILE;
        for (const cell of value.scope.visible()) this.variable(cell);
    }
  }

  variable(cell: Cell | undefined): void {
    if (cell && this.isNew(cell)) this.value(this.state.read(cell));
  }

  private object(object: SummaryObject): void {
    if (!this.isNew(object)) return;
    this.value(object.class);
    this.value(object.filling);
    for (const content of contentsOf(this.state, object)) this.value(content);
    for (const child of object.input?.children.values() ?? []) this.object(child.object);
  }

  /** Marks it too. What it holds is followed even if it escaped before, since that was on another path. */
  private isNew(holder: SummaryObject | Cell): boolean {
    if (this.seen.has(holder)) return false;
    this.cx.budget.spend();
    this.seen.add(holder);
    if (!holder.escaped) this.cx.heap.noteChange(holder.age);
    holder.escaped ??= this.causes;
    return true;
  }
}
