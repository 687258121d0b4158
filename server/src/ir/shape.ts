import type { Interval } from "../numeric/interval";
import type { ClassIR } from "./program";

/** A kind of value that a union may allow beside its main one. */
export type Alternative = "undefined" | "null" | "number" | "text" | "boolean";

/** What a type, in TypeScript or JSDoc, says of a value. It covers every value of that type. Parts are thunks because types recur. */
export type Shape = {
  /** A test may find it `undefined` or `null`. Unless `or` says that it may be, code that uses it may take it to be there. */
  optional?: boolean;
  or?: readonly Alternative[];
  /** Where `or` has `text`: that is a string, and no bigint or symbol. */
  isString?: boolean;
  /** The type leaves open what kind of array or object it is, or which fields it has. */
  unsettled?: boolean;
} & (
  | { /** No type, `any` or `unknown`: the value's use decides. */ kind: "undeclared" }
  /** `values` for a union of literals. An enum may hold others too, such as several flags at once. */
  | {
      kind: "number";
      values?: readonly number[];
      isEnum?: boolean;
      /** It is a whole number in this range. */ integers?: Interval;
    }
  | { kind: "boolean" }
  /** A string, bigint or symbol. */
  | { kind: "text"; values?: readonly string[]; of?: "string" | "bigint" }
  /** `items` for a tuple of fixed length; `typed` names a typed array, such as `Float32Array`. */
  | {
      kind: "array";
      element: () => Shape;
      items?: () => Shape[];
      typed?: string;
      /** For a union such as `number[] | Float32Array`: it holds any doubles, but a store may convert as these do. */
      perhapsTyped?: string[];
      /** The union has a typed array in it, if only one that converts nothing. */
      mayBeView?: boolean;
      /** Where it is an instance of a class that extends one. */
      class?: () => ClassIR;
    }
  /** `class` where it is an instance of one that the program declares. A field that is not known is `other`. */
  | {
      kind: "object";
      field: (name: string) => Shape;
      fieldNames: () => string[];
      class?: () => ClassIR;
      /** It has an index signature for strings. */ isRecord?: boolean;
    }
  /** A function, a `Map`, a union of arrays with objects, a type that cannot be found. */
  | { kind: "other"; /** As TypeScript prints it. */ name: string; /** Of a union. */ members?: () => Shape[] }
);

/** The shapes of its elements, or of the members of a union. */
export function shapesWithin(shape: Shape): Shape[] {
  if (shape.kind === "array") return [shape.element(), ...(shape.items?.() ?? [])];
  return shape.kind === "other" ? (shape.members?.() ?? []) : [];
}

/** The fields of an object. The empty name stands for any entry of a record. */
export function fieldsOf(shape: Shape): string[] {
  return shape.kind === "object" ? [...shape.fieldNames(), ...(shape.isRecord ? [""] : [])] : [];
}

/** What a component returns. It is no number, so there is nothing to bound. */
export const JSX: Shape = { kind: "other", name: "JSX" };
