import type { Binding, ClassIR, FunctionIR } from "../../ir/program";
import type { BigRange } from "../../numeric/bigints";
import type { Assumptions } from "../../rules/assumptions";
import type { Cause } from "../../rules/causes";
import type { Condition } from "./condition";
import type { Index } from "./indices";
import type { Input } from "./input";
import type { SummaryObject } from "./objects";
import type { Scope } from "./scope";
import type { Term } from "./term";

/** What an expression stands for, in the computed and in the exact run. */
export type Value =
  | Term
  | { readonly kind: "boolean"; readonly condition: Condition }
  | { readonly kind: "constant"; readonly value: string | null | undefined }
  | Text
  | Reference
  | Closure
  | ClassValue
  | { readonly kind: "built-in"; readonly name: string }
  | { readonly kind: "namespace"; readonly member: (name: string) => Binding | undefined }
  | Choice
  | Opaque
  | Hole;

/** A string, bigint or symbol. With `causes`, it may differ between the runs. */
export interface Text {
  readonly kind: "text";
  readonly causes?: readonly Cause[];
  readonly of?: "string" | "bigint";
  /** It is what `typeof` gave for this input. */
  readonly typeOf?: Reference;
  /** For a string that was made of one number: what it is read back as. */
  readonly number?: Term;
  /** For a string that no number of the program went into: an input that did, and a key if nothing else did. */
  readonly source?: { readonly input?: Input; readonly key?: string };
  /** For a bigint, as in a judgement: its range, and whether it depends on an input that has none. */
  readonly values?: BigRange;
  readonly unbounded?: boolean;
}

/** One member of a summary object. An input of no declared type is one too, until it is used as a number. */
export interface Reference {
  readonly kind: "reference";
  readonly object: SummaryObject;
  readonly indices: readonly Index[];
}

export interface Closure {
  readonly kind: "closure";
  readonly fn: FunctionIR;
  readonly scope: Scope;
  /** The properties that this run sets on it; or else those that a top level did, with its prototype. */
  readonly properties?: Reference;
  readonly class?: ClassIR;
}

export interface ClassValue {
  readonly kind: "class";
  readonly ir: ClassIR;
  readonly scope: Scope;
}

/** One of two values that no single value describes. */
export interface Choice {
  readonly kind: "choice";
  readonly condition: Condition;
  readonly whenTrue: Value;
  readonly whenFalse: Value;
  /** How many alternatives it has in all. */
  readonly size: number;
  /** The same choice as a number, where both can serve as one. */
  readonly number?: Term;
}

/** Anything at all, and perhaps something else in each run. */
export interface Opaque {
  readonly kind: "opaque";
  /** It was read from a variable that can change, which is then the reason for all that is done with it. */
  readonly isVariable?: boolean;
  /** It is an import that was not followed, for this reason. */
  readonly importProblem?: string;
  /** It is module state as the call found it, so both runs have the same. */
  readonly isShared?: boolean;
  readonly causes: readonly Cause[];
}

/** What memory holds where no element is. Under its assumptions, no read meets it. */
interface Hole {
  readonly kind: "hole";
  readonly assumptions: Assumptions;
}

export const UNDEFINED: Value = { kind: "constant", value: undefined };
export const HOLE: Hole = { kind: "hole", assumptions: 0 };

export function isTerm(value: Value): value is Term {
  return (value as Term).operands !== undefined;
}

export function booleanValue(condition: Condition): Value {
  return { kind: "boolean", condition };
}

export function opaque(causes: readonly Cause[]): Opaque {
  return { kind: "opaque", causes };
}

export function isSame(a: Value, b: Value): boolean {
  if (a === b) return true;
  switch (a.kind) {
    case "constant":
      return b.kind === "constant" && a.value === b.value;
    case "boolean":
      return b.kind === "boolean" && a.condition === b.condition;
    case "built-in":
      return b.kind === "built-in" && a.name === b.name;
    case "closure":
      return (
        b.kind === "closure" &&
        a.fn === b.fn &&
        a.scope === b.scope &&
        a.properties === b.properties &&
        a.class === b.class
      );
    case "class":
      return b.kind === "class" && a.ir === b.ir && a.scope === b.scope;
    case "reference":
      return (
        b.kind === "reference" && a.object === b.object && a.indices.every(({ key }, at) => key === b.indices[at].key)
      );
    default:
      return false;
  }
}

export function alternativesOf(value: Value): Value[] {
  return value.kind === "choice" ? [...alternativesOf(value.whenTrue), ...alternativesOf(value.whenFalse)] : [value];
}

/** `value`, with the indices of each reference in it changed. */
export function withIndices(value: Value, change: (indices: readonly Index[]) => Index[]): Value {
  if (value.kind === "reference") return value.object.reference(change(value.indices));
  if (value.kind !== "choice") return value;
  return { ...value, whenTrue: withIndices(value.whenTrue, change), whenFalse: withIndices(value.whenFalse, change) };
}

export function isText(value: Value): boolean {
  return value.kind === "text" || (value.kind === "constant" && typeof value.value === "string");
}

export function isString(value: Value): boolean {
  return value.kind === "text" ? value.of === "string" : isText(value);
}

/** Whether it is a string that no number of the program went into. */
export function isVerbatim(value: Value): boolean {
  return isString(value) && (value.kind !== "text" || value.source !== undefined);
}

/** The input that it refers to, if it does. */
export function inputOf(value: Value): Input | undefined {
  return value.kind === "reference" ? value.object.input : undefined;
}

export function bothOrders<Item>(a: Item, b: Item): (readonly [Item, Item])[] {
  return [[a, b] as const, [b, a] as const];
}
