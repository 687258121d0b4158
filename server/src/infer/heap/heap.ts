// What is known of memory on all paths at once. What a cell holds on one path is in that path's `State`.
import type { Binding } from "../../ir/program";
import type { Stored } from "../../ir/stored";
import type { Context } from "../context/context";
import type { SummaryObject } from "../domain/objects";
import { Cell, Scope } from "../domain/scope";
import { UNDEFINED, type Value } from "../domain/values";
import { Inputs } from "./inputs";

export interface HeapContext extends Context {
  readonly heap: Heap;
}

export class Heap {
  readonly inputs = new Inputs();
  /** One copy of each `Element.array`. */
  readonly contentNames = new Map<string, string>();
  /** The scope of code outside any call. */
  readonly outermost = new Scope(undefined, { fn: undefined, receiver: UNDEFINED, result: new Cell(0), own: false }, 0);
  /** The module constants that have been read, each evaluated once. */
  readonly constants = new Map<Binding, Value>();
  /** Those whose definitions read state that code out of sight could have changed. */
  readonly copiedFromState = new Set<Binding>();
  readonly stored = new Map<Stored, Value>();
  /** The outer variables that this run has assigned, and the origins of the modules' objects that it has written. */
  readonly moduleWrites = new Set<object>();
  /** The variables that are assigned somewhere, and were yet read as the top level left them. */
  readonly trustedVariables = new Set<object>();
  /** The ids given out while a constant was evaluated: such things are made once, wherever they are first read. */
  readonly constantIds: { readonly from: number; readonly to: number }[] = [];
  /** Module objects that code reuses as scratch space. What this run writes there is followed until unknown code runs. */
  readonly scratch = new Set<SummaryObject>();
  /** Where a module's top level is what is analysed: its variables, and the functions and classes that it has made. */
  moduleScope: Scope | undefined;
  readonly moduleClosures: Value[] = [];
  /** How often unknown code may have run. */
  unknownCalls = 0;
  /** A function or class that may reach a module's variables has escaped, so an opaque value may have it as a method. */
  hasLostCode = false;
  /** An object of a module constant has been written or has escaped, so a callee may no longer find it as it was made. */
  isModuleStateChanged = false;
  private readonly changedAges: number[] = [];

  /** Notes that something of this age has lost precision on all paths, as by an escape, so that a loop looks again. */
  noteChange(age: number): void {
    this.changedAges.push(age);
    this.noteWrite(age);
  }

  noteWrite(age: number): void {
    this.isModuleStateChanged ||= this.isConstant(age);
  }

  /** Whether something of this age belongs to a module constant. */
  isConstant(age: number): boolean {
    return this.constantIds.some(({ from, to }) => from <= age && age <= to);
  }

  noteUnknownCode(): void {
    if (this.unknownCalls++ === 0) this.noteChange(0);
  }

  /** Gives a test of whether anything made by the id `mark` has changed since this call. */
  watch(mark: number): () => boolean {
    const { length } = this.changedAges;
    return () => this.changedAges.slice(length).some((age) => !this.isMadeAfter(age, mark));
  }

  /** Whether something of this age was made by the code that began at the id `mark`, and is no module constant. */
  isMadeAfter(age: number, mark: number): boolean {
    return age > mark && !this.constantIds.some(({ from, to }) => mark < from && from <= age && age <= to);
  }
}
