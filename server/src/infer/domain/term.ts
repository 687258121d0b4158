import type { Model } from "../../numeric/format";
import type { Interval } from "../../numeric/interval";
import type { Assumptions } from "../../rules/assumptions";
import type { DecimalSpelling } from "../../rules/decimals";
import type { Judgement } from "../../rules/judgement";
import type { Operation } from "../../rules/operation";
import type { Polynomial, Quantity } from "../../rules/polynomial";
import type { Errors } from "../../rules/propagation";
import type { Span } from "../../text/span";
import type { Condition } from "./condition";
import type { Index } from "./indices";
import type { Store } from "./objects";
import type { State } from "./state";

/**
 * A number that a program makes: a node in a graph with no cycles and no side effects. Equal expressions are one
 * term. A term's id is greater than its operands'. What is known of it depends on the place, so a `State` holds that.
 */
export type Term = Literal | Leaf | Application | Selection;

interface TermBase {
  readonly id: number;
  readonly operands: readonly Term[];
  /** Where it was first written. */
  span?: Span;
}

export interface Literal extends TermBase {
  readonly kind: "literal";
  /** As a program would write it. */
  readonly text?: string;
  readonly given: Judgement;
  /** Encloses computed − exact. */
  readonly error: Interval;
}

/** An input, or a value whose making is not kept: the result of a loop, an element of a changed array. */
export interface Leaf extends TermBase {
  readonly kind: "leaf";
  /** Holds wherever the term is used. */
  given: Judgement;
  /** For an input, its path: `x`, `p.x`, `v[0]`. */
  readonly name?: string;
  /** In both runs it is less than this whole number, which a range of reals cannot say. */
  below?: number;
  /** The name that a pattern gives that input. */
  alias?: string;
  /** For an exact input that may be negative or not whole: how many of 0, 1, 2… are below it, as a loop would count. */
  passes?: Quantity;
  /** For a value at the head of a loop: what one pass makes of it. */
  next?: { readonly term: Term; readonly state: State };
  /** The same, where both runs make the same passes. */
  loop?: Passes;
  /** Where it was read from an array. */
  element?: Element;
  /** For an element that one of several writes may have set: where it was read. */
  readFrom?: { readonly store: Store; readonly index: Index };
  /** The numbers that it may be, where both runs have the same one. */
  sources?: readonly Source[];
  /** For what earlier passes have written to an array. */
  filled?: Filling;
  /** An annotation's bound on its absolute error, where that is in the size of other numbers. */
  givenError?: Size;
  /** It stands for a decimal. Such a number is NaN or infinite in both runs or in neither. */
  spelling?: DecimalSpelling;
}

export interface Source {
  readonly term: Term;
  /** Where it is in the array, if that is one index. */
  readonly index?: Polynomial;
}

export interface Filling {
  readonly loop: Passes;
  /** All that one pass may write. */
  readonly terms: readonly Term[];
  /** Set where each pass writes one number, at its count plus this. */
  readonly offset?: Polynomial;
}

export interface Element {
  /** The same for two that come from the same contents. */
  readonly array: string;
  /** Unless the contents are older than a loop, each of its passes may read others under that name. */
  readonly age: number;
  readonly length: Polynomial;
  readonly index?: Polynomial;
  /** 1 if it is the largest of them, and −1 if the smallest. */
  readonly extreme?: number;
}

/** One pass that stands for every pass of a loop. */
export interface Passes {
  /** How many came before it. */
  readonly count: Quantity;
  /** Whatever has a lower id is loop-invariant. */
  readonly mark: number;
  /** The head of the first pass, and the end of this one. */
  readonly entry: State;
  readonly back: State;
  /** The numbers at its head. */
  readonly variables: ReadonlyMap<Term, Variable>;
  readonly assumptions: Assumptions;
}

/** What a number at the head of a pass is before the first pass, and after this one. */
export interface Variable {
  readonly first: Term;
  readonly next: Term;
}

/** A bound in the size of the terms, as an annotation writes it. It speaks of exact values. */
export type Size =
  | { readonly kind: "number"; readonly value: Polynomial }
  | { readonly kind: "absolute"; readonly term: Term }
  | { readonly kind: "add" | "multiply"; readonly left: Size; readonly right: Size }
  | { readonly kind: "power"; readonly base: Size; readonly exponent: Polynomial }
  | {
      readonly kind: "sum" | "max";
      readonly index: Quantity;
      readonly body: Size;
      /** It runs over the indices at which these all exist. Absent unless that is so of the inputs as they were passed. */
      readonly elements?: readonly Term[];
    };

export interface Application extends TermBase {
  readonly kind: "application";
  readonly operation: Operation;
  readonly model: Model;
  /** On a unary `plus` that carries what a branch knew of its operand out of that branch. */
  readonly given?: Judgement;
}

/** `operands[0]` in a run where `condition` holds, else `operands[1]`. */
export interface Selection extends TermBase {
  readonly kind: "selection";
  readonly condition: Condition;
  readonly given: Judgement;
  /** What is known of each operand where it is the one selected. */
  readonly arms: readonly Arm[];
  /** The error where one run selects each operand; absent where the runs always agree. */
  readonly discontinuity?: Errors;
}

interface Arm {
  readonly judgement: Judgement;
  readonly state: State;
}
