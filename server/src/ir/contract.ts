import type { Model } from "../numeric/format";
import type { Relation } from "../rules/comparison";
import type { Span } from "../text/span";
import type { Expression } from "./expression";
import type { Measure } from "./measure";
import type { Binding } from "./program";

interface Inheritable {
  /** For one that an input has from its type: where it is written. Its `span` is then the input's own. */
  inheritedFrom?: Span;
}

/** One target of one `@rp`, `@ap` or `@decimal`: `@rp a, b <= u` makes two. */
export interface ErrorAnnotation extends Inheritable {
  /** The whole annotation, from its `@`, without prose. */
  span: Span;
  measure: Measure | "decimal";
  /** For a `@decimal` that gives them. Its `bound` is this number, or 0. */
  places?: number;
  /** A `variable`, `this` or `result`, under any `member`s. An array or object means every number in it. */
  target: Expression;
  /** `return.x`; for an implied target, the name that it stands for. */
  targetText: string;
  /**
   * Of `number`, `roundoff`, `arithmetic`, `variable`, `member`, `absolute`, `fold`, and a `call` of `Math.ceil` or
   * `Math.max`, read over the real numbers.
   */
  bound: Expression;
  boundText: string;
}

/** `@backward a, b <= bound`: the result is the exact one for inputs that are each within that `rp` of these. */
export interface BackwardClaim extends Omit<ErrorAnnotation, "measure" | "target"> {
  measure: "backward";
  inputs: Expression[];
}

export type ClaimAnnotation = ErrorAnnotation | BackwardClaim;

/**
 * One comparison of a `@pre` or `@assume`: chains, lists, `&&` and `in` are split up. An operand that is
 * an array or object means every number in it. Operands may call `Math` functions, and nothing else.
 */
export type Requirement = Inheritable & {
  /** The whole annotation that it came from. */
  span: Span;
  /** This comparison alone, for messages: `x > 0`. */
  text: string;
  /** Free indices, as `i` in `x[i] * y[i] > 0`: it holds wherever all its elements exist. */
  indices: Binding[];
  /** It relates fields of which one may be left out. Calls are checked against it, but a proof cannot rely on it. */
  mayLapse?: boolean;
} & (
    | { kind: "compare"; comparator: Relation; left: Expression; right: Expression }
    | { kind: "integer"; operand: Expression }
  );

/** The annotations above a function and beside its parameters. They are read after its `prologue`. */
export interface Contract {
  preconditions: Requirement[];
  inputErrors: ErrorAnnotation[];
  /** Parts of the inputs whose types give some of their numbers an error that could not be worked out. */
  unknownErrors: { span: Span; target: Expression; /** A sentence. */ why: string }[];
  /** About `result`. */
  claims: ErrorAnnotation[];
  /** `@assume` above the function: trusted at entry, or of the result where they mention it. */
  assumedConditions: Requirement[];
  assumedErrors: ErrorAnnotation[];
  model?: Model;
}
