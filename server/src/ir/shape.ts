import type { ClassIR } from "./program";

/** What a declared type, in TypeScript or JSDoc, says of a value. Parts are thunks because types recur. */
export type Shape = { /** It may also be `undefined` or `null`. */ optional?: boolean } &
  /** No type, `any` or `unknown`: the value's use decides. */
  (
    | { kind: "undeclared" }
    /** With branded numbers, numeric enums and unions of numeric literals. */
    | { kind: "number" }
    | { kind: "boolean" }
    /** A string, bigint or symbol. */
    | { kind: "text" }
    /** `items` for a tuple of fixed length; `typed` names a typed array, such as `Float32Array`. */
    | {
        kind: "array";
        element: () => Shape;
        items?: () => Shape[];
        typed?: string;
        /** For a union such as `number[] | Float32Array`: it holds any doubles, but a store may convert as these do. */
        perhapsTyped?: string[];
      }
    /** `class` where it is an instance of one that the program declares. A field that is not known is `other`. */
    | { kind: "object"; field: (name: string) => Shape; fieldNames: () => string[]; class?: () => ClassIR }
    /** A function, a `Map`, a mixed union, a type that cannot be found. */
    | { kind: "other"; /** As written. */ name: string }
  );
