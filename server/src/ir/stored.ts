// What a module's top level leaves in memory, as plain data. Each analysis makes its own copy of the parts that it reads.
import type { Operation } from "../rules/operation";
import type { Span } from "../text/span";
import type { Expression } from "./expression";
import type { Binding, ClassIR, FunctionIR } from "./program";

/** Compared by identity: one of these is one value, however it is reached. */
export type Stored = StoredNumber | StoredObject | StoredFunction;

/** A number is kept as the operation that made it, since its exact value and its error follow from that. */
export interface StoredNumber {
  readonly kind: "number";
  readonly operation: Operation;
  readonly operands: readonly Expression[];
}

export interface StoredObject {
  readonly kind: "object";
  readonly span: Span;
  /** The variable or field that it was first found in, for messages. */
  readonly name: string;
  /** Absent unless it is an array. */
  readonly length?: number;
  readonly typed?: string;
  readonly frozen: boolean;
  readonly class?: Expression;
  /** Its fields and elements, in the order that they were made. One that later code changes has no value. */
  readonly parts: () => ReadonlyMap<string, Expression | undefined>;
  /** The same before any later code has run. */
  readonly firstParts: () => ReadonlyMap<string, Expression>;
  /** Later code changes some part, or adds one. */
  readonly isChanged: boolean;
  /** It does so under names that cannot be told. */
  readonly isOpen: boolean;
}

export interface StoredFunction {
  readonly kind: "function";
  /** Absent for a class. */
  readonly fn?: FunctionIR;
  /** Its own properties, and those of its `prototype`. */
  readonly class: ClassIR;
  /** What it captures, but for the variables of a module, which their own bindings describe. */
  readonly variables?: (binding: Binding) => Binding | undefined;
  /** For an arrow function that uses `this`. */
  readonly receiver?: Expression;
}
