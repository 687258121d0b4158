// The values of a run of the top level.
import type { Expression } from "../../ir/expression";
import { inKeyOrder, isIndex, mayBePrivate } from "../../ir/keys";
import type { Binding, ClassIR, FunctionIR } from "../../ir/program";
import type { Judgement } from "../../rules/judgement";
import { memo } from "../../text/memo";
import { BUILT_IN_FILE, type Span } from "../../text/span";

export type Loaded = string | boolean | null | undefined | LoadedNumber | LoadedObject | BuiltIn | Namespace | Unknown;

export class LoadedNumber {
  constructor(
    /** Makes it again, in any analysis. */
    readonly expression: Expression,
    /** Only to decide tests and indices. */
    readonly judgement: Judgement,
    /** How many operations lie under it, one on another. */
    readonly depth = 0,
  ) {}
}

/** Something of JavaScript's own, by its path: `Math`, `Array.prototype.slice`. */
export class BuiltIn {
  constructor(readonly path: string) {}
}

export class Namespace {
  constructor(readonly expression: Expression & { kind: "namespace" }) {}
}

export class Unknown {
  constructor(
    /** A noun phrase. */
    readonly what: string,
  ) {}
}

export const CHANGED = new Unknown("module state that other code can change");

/** A variable, a field or an element. */
export class Slot {
  /** Code that is not run may write it at any time, so that no later write makes it known again. */
  isChanged = false;
  /** Such code may be what adds it, or may delete it. */
  mayBeAbsent = false;
  /** Some of the work that made its value was not followed. */
  isDoubtful = false;
  isEnumerable = true;
  isReadOnly = false;
  accessors?: { get?: LoadedObject; set?: LoadedObject };

  constructor(public value: Loaded) {}

  read(): Loaded {
    return this.isChanged ? CHANGED : this.value;
  }
}

export class LoadedObject {
  readonly slots = new Map<string, Slot>();
  /** Absent unless it is an array. */
  length?: number;
  typed?: string;
  frozen = false;
  /** Code that is not run may add parts to it, or change its length. */
  isOpen = false;
  /** Code that is not run may have sealed or frozen it. */
  mayRefuse?: "new names" | "any write";
  /** The global object or `module`, whose slots are not all that it has. */
  isOfHost = false;
  /** For a function or a class. */
  code?: { fn?: FunctionIR; class?: ClassIR; environment: Environment; wasCalled?: boolean };
  /** The function or class that it was made as the `prototype` of. */
  owner?: LoadedObject;

  constructor(
    readonly span: Span,
    /** Absent for the built-in one of its kind. */
    public prototype?: LoadedObject | BuiltIn | Unknown,
  ) {}

  /** It is a `Map` or the like, whose fields are no properties of the real one. */
  get isOfPrelude(): boolean {
    return this.chain().some(({ owner }) => owner?.span.file === BUILT_IN_FILE);
  }

  /** Itself, then its prototypes. */
  chain(): LoadedObject[] {
    const line = new Set<LoadedObject>([this]);
    for (const { prototype } of line) if (prototype instanceof LoadedObject) line.add(prototype);
    return [...line];
  }

  find(name: string): Slot | undefined {
    return (
      this.slots.get(name) ??
      this.chain()
        .find(({ slots }) => slots.has(name))
        ?.slots.get(name)
    );
  }

  slot(name: string): Slot {
    return memo(this.slots, name, () => new Slot(undefined));
  }

  define(name: string, value: Loaded, isEnumerable = true): void {
    Object.assign(this.slot(name), { value, isEnumerable, accessors: undefined });
    if (this.length !== undefined && isIndex(name)) this.length = Math.max(this.length, Number(name) + 1);
  }

  /** Code that is not run may write this member, or with `mayRemove` delete or hide it. */
  change(name: string, mayRemove: boolean): void {
    // Freezing does not reach private fields.
    if (this.frozen && !name.startsWith("#")) return;
    const isUnsure = mayRemove || !this.slots.has(name);
    this.slot(name).isChanged = true;
    this.slot(name).mayBeAbsent ||= isUnsure;
  }

  /** Its own enumerable names, in JavaScript's order. */
  keys(): string[] {
    if (this.isOfHost || [...this.slots.values()].some((slot) => slot.mayBeAbsent)) throw UNDECIDED;
    const names = [...this.slots].flatMap(([name, { isEnumerable }]) => (isEnumerable ? [name] : []));
    if (names.some((name) => mayBePrivate(name, !!(this.prototype ?? this.code)))) throw UNDECIDED;
    return inKeyOrder(names);
  }
}

/** The variables of one block, call or module. */
export class Environment {
  readonly slots = new Map<Binding, Slot>();
  /** Where it holds the members of a class. */
  class?: LoadedObject;

  constructor(
    readonly parent: Environment | undefined,
    /** The function or module that runs in it. */
    readonly fn: FunctionIR,
    readonly receiver: Loaded,
    declared: readonly Binding[] = [],
  ) {
    for (const binding of declared) this.slots.set(binding, new Slot(undefined));
  }

  find(binding: Binding): Slot | undefined {
    return this.slots.get(binding) ?? this.parent?.find(binding);
  }

  /** It sees no variables but a module's. */
  get isAtTopLevel(): boolean {
    return !this.parent || (this.slots.size === 0 && this.parent.isAtTopLevel);
  }

  get outermost(): Environment {
    return this.parent?.outermost ?? this;
  }
}

/** Thrown where the run cannot tell what the program does next. The statement is then skipped. */
export const UNDECIDED = Symbol("undecided");
