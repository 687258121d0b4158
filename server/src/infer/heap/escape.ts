// Handing a value to code that the analysis cannot see, which may keep it and change it at any later time.
import { NO_ALIAS } from "../../rules/assumptions";
import type { Cause } from "../../rules/judgement";
import type { Family, Store } from "../domain/objects";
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
        if (value.kind !== "reference" || value.family.input) continue;
        const { family } = value;
        if (!(family.rests & NO_ALIAS)) cx.heap.noteChange(family.age);
        family.rests |= NO_ALIAS;
        for (const store of family.stores.values()) stores.add(store);
      }
    }
  }
}

/** Whether a function or a method lies in it, which even a harmless built-in such as `JSON.stringify` may call. */
export function holdsCode(state: State, value: Value, seen = new Set<Family>()): boolean {
  return alternativesOf(value).some((each) => {
    if (each.kind !== "reference") return each.kind === "closure" || each.kind === "class";
    const { family } = each;
    if (seen.has(family)) return false;
    seen.add(family);
    const contents = [...family.stores.values()].flatMap((store) =>
      [...store.cells.values()].flatMap((cell) => state.read(cell) ?? []),
    );
    return family.class !== undefined || contents.some((content) => holdsCode(state, content, seen));
  });
}

class Escape {
  private readonly seen = new Set<Family | Cell>();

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
        return this.family(value.family);
      case "closure": {
        const { fn, scope } = value;
        this.cx.findings.handedOver.add(fn);
        for (const binding of fn.captures) this.variable(scope.find(binding));
        return fn.arrow && fn.usesThis ? this.value(scope.frame.receiver) : undefined;
      }
      case "class":
        for (const cell of value.scope.visible()) this.variable(cell);
    }
  }

  variable(cell: Cell | undefined): void {
    if (!cell || !this.isNew(cell)) return;
    this.value(this.state.read(cell));
  }

  private family(family: Family): void {
    if (!this.isNew(family)) return;
    this.value(family.class);
    this.value(family.filling);
    for (const store of family.stores.values())
      for (const cell of store.cells.values()) this.value(this.state.read(cell));
    for (const child of family.input?.children.values() ?? []) this.family(child.family);
  }

  /** Marks it too. What it holds is followed even if it escaped before, since that was on another path. */
  private isNew(holder: Family | Cell): boolean {
    if (this.seen.has(holder)) return false;
    this.cx.budget.spend();
    this.seen.add(holder);
    if (!holder.escaped) this.cx.heap.noteChange(holder.age);
    holder.escaped ??= this.causes;
    return true;
  }
}
