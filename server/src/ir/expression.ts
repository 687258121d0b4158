import type { Relation } from "../rules/comparison";
import type { Span } from "../text/span";
import type { Binding, ClassIR, FunctionIR } from "./program";
import type { Statement } from "./statement";
import type { Stored } from "./stored";

/** Operators on numbers, by their name in the table of operations. `plus` is unary `+`. */
export type Operator =
  | "add"
  | "subtract"
  | "multiply"
  | "divide"
  | "remainder"
  | "pow"
  | "negate"
  | "plus"
  | "bitAnd"
  | "bitOr"
  | "bitXor"
  | "bitNot"
  | "shiftLeft"
  | "shiftRight"
  | "shiftRightUnsigned";

/**
 * Compound assignment, `++`, destructuring and optional chains are spelled out with temporaries, so
 * each analysis handles only these forms. Operands are evaluated left to right, as in JavaScript.
 */
export type Expression = { readonly span: Span } & (
  | { kind: "number"; value: number; /** As typed, in decimal and unsigned: the exact value. */ decimal: string }
  | { kind: "literal"; value: string | boolean | null | undefined }
  | { kind: "bigint"; value: bigint }
  /** A template. */
  | { kind: "text"; parts: Expression[] }
  | { kind: "variable"; binding: Binding }
  /** A name that nothing in the program declares: `Math`, `Infinity`, `Float32Array`, `fetch`. */
  | { kind: "global"; name: string }
  | { kind: "this" }
  | Arithmetic
  | { kind: "compare"; comparator: Relation; loose: boolean; left: Expression; right: Expression }
  | { kind: "logical"; operator: "&&" | "||" | "??"; left: Expression; right: Expression }
  | { kind: "not"; operand: Expression }
  | { kind: "typeof"; operand: Expression }
  /** `in` and `instanceof`: a question about an object's make-up, which changes nothing. */
  | {
      kind: "inspect";
      operator: "in" | "instanceof";
      left: Expression;
      right: Expression;
      /** A `right` that is no known class may have a `Symbol.hasInstance`. */
      isDoubtful?: boolean;
    }
  | { kind: "conditional"; test: Expression; whenTrue: Expression; whenFalse: Expression }
  /** `value`, or `fallback` where that is `undefined`: a default of a parameter or a pattern. */
  | { kind: "default"; value: Expression; fallback: Expression }
  /** Evaluates all, and gives the last. */
  | { kind: "sequence"; expressions: Expression[] }
  /** Initialises or assigns; gives the value. `nameSpan` is absent for a temporary. */
  | { kind: "assign"; binding: Binding; value: Expression; nameSpan?: Span }
  /** `p.x` has the key `"x"` as a literal. */
  | {
      kind: "member";
      object: Expression;
      key: Expression;
      /** Read for `for…of` or an array pattern. On anything but an array, that runs an iterator: unknown code. */
      iterated?: boolean;
      /** The method of this name that the program has put on `Number.prototype`. */
      ofNumber?: () => FunctionIR;
    }
  /** `object[key] = value`; gives the value. */
  | { kind: "store"; object: Expression; key: Expression; value: Expression }
  | { kind: "array"; elements: Argument[] }
  | { kind: "object"; properties: Property[] }
  | { kind: "function"; function: FunctionIR; /** The code sets some on it. */ hasProperties?: boolean }
  | { kind: "class"; class: ClassIR }
  /** `import * as m`, a TypeScript namespace or an enum: members that are bindings. */
  | { kind: "namespace"; member: (name: string) => Binding | undefined }
  /** `this` is the object of a `member` callee, unless `receiver` gives it (`super.f()`). */
  | {
      kind: "call";
      callee: Expression;
      arguments: Argument[];
      receiver?: Expression;
      /** What is done with its result at once, so that no other code sees a promise or an iterator. `asserted` is `f()!`. */
      use?: "awaited" | "iterated" | "asserted";
      /** For a generator that is iterated at once: this runs at each `yield`, with the value in `binding`. */
      onYield?: { binding: Binding; body: Statement };
    }
  | { kind: "new"; callee: Expression; arguments: Argument[] }
  /** `super(...)` in a constructor of `class`: constructs the parent on `this`, then sets the own fields. */
  | { kind: "super"; class: ClassIR; arguments: Argument[] }
  /** Any other code may run before the result arrives. */
  | { kind: "suspend"; what: "await" | "for await" | "yield"; operand?: Expression }
  /** Not modelled. `operands` are evaluated and handed to unknown code, which may also write `assigns`. */
  | {
      kind: "unsupported";
      /** A noun phrase: "a tagged template". */ what: string;
      operands: Expression[];
      assigns: Binding[];
      /** It stands for the static members of a class or for a namespace, which running the top level follows by itself. */
      isStandIn?: boolean;
      /** It is a regular expression literal, which a method of strings may take. */
      isPattern?: boolean;
      /** For an import: why it was not followed, as a clause. */
      importProblem?: string;
    }
  /** A value that a module's top level has made. */
  | { kind: "stored"; value: Stored }
  /** In annotations only: `return`. */
  | { kind: "result" }
  /** In a bound only: `Math.abs(…)` of an exact value, and `sum(…)` or `max(…)` wherever the elements at `index` exist. */
  | { kind: "absolute"; operand: Expression }
  | { kind: "fold"; how: "sum" | "max"; index: Binding; operand: Expression }
  /** In annotations only: `u`. */
  | { kind: "roundoff" }
);

/** `a + b + c + …` nests to the left without limit, so walk `operands[0]` with a loop, not by recursion. */
export interface Arithmetic {
  readonly span: Span;
  kind: "arithmetic";
  operator: Operator;
  operands: Expression[];
  operatorSpan: Span;
  /** `++`, `--` or the prelude's work on indices: it counts in binary64 under any `@model`, as a port's integer would. */
  counts?: boolean;
}

export interface Argument {
  value: Expression;
  spread: boolean;
}

export type Property =
  | { kind: "field"; key: Expression; value: Expression }
  | { kind: "spread"; value: Expression; /** For the rest of a pattern. */ except?: readonly string[] };
