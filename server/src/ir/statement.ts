import type { Span } from "../text/span";
import type { ErrorAnnotation, Requirement } from "./contract";
import type { Expression } from "./expression";
import type { Binding } from "./program";

/** Names the target of a `jump`; unique within the program. */
export type Label = number;

/** `switch` is a labelled block of `if`s; every kind of loop is a `loop`. */
export type Statement = { readonly span: Span } & (
  | { kind: "evaluate"; expression: Expression }
  | Block
  | { kind: "if"; test: Expression; whenTrue: Statement; whenFalse?: Statement }
  | Loop
  /** Leaves the block or loop with this label. `continue` leaves the block that is the loop's body. */
  | { kind: "jump"; label: Label }
  /** `claims` and `assumed` stood on this statement, and may speak of `result`. */
  | { kind: "return"; value?: Expression; claims: ErrorAnnotation[]; assumed: ErrorAnnotation[] }
  | { kind: "throw"; value: Expression }
  | {
      kind: "try";
      body: Statement;
      /** Its parameter is assigned an `unsupported`. */ handler?: Statement;
      finalizer?: Statement;
    }
  /** These three follow the statement that they annotate. */
  | { kind: "claim"; claim: ErrorAnnotation }
  | { kind: "assumeError"; assumed: ErrorAnnotation }
  | { kind: "assume"; requirement: Requirement }
);

export interface Block {
  readonly span: Span;
  kind: "block";
  /** Made afresh, as `undefined`, each time the block is entered. Hoisted functions are assigned first in `body`. */
  declares: Binding[];
  body: Statement[];
  label?: Label;
}

/** `while (test) { body; update }`. A `do` loop has no `test`, and an `update` that may jump out. */
export interface Loop {
  readonly span: Span;
  kind: "loop";
  label: Label;
  test?: Expression;
  body: Statement;
  update?: Statement;
  /** Hold each time `test` is about to be evaluated. */
  invariants: ErrorAnnotation[];
}
