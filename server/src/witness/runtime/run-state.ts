import type { ErrorAnnotation } from "../../ir/contract";
import type { Binding, FunctionIR } from "../../ir/program";
import type { Stored } from "../../ir/stored";
import type { Relation } from "../../rules/comparison";
import type { Operation } from "../../rules/operation";
import type { Span } from "../../text/span";
import type { Meter } from "../base/meter";
import type { Subject } from "../base/request";
import type { NumberSystem } from "../numbers/number-system";
import type { Value } from "./values";

/** Sees what a run does. Work inside built-in methods is reported at the call that led there. */
export interface Observer<N> {
  operation?(operation: Operation, operands: readonly N[], result: N, span: Span): void;
  comparison?(left: N, right: N, outcome: boolean, span: Span, relation: Relation): void;
  call?(fn: FunctionIR): void;
  /** A comparison of a `@pre` or `@assume`. */
  requirement?(left: N, right: N, span: Span): void;
  /** The claim whose targets are to be read. */
  claim?: ErrorAnnotation;
  /** The expression whose values are to be read. */
  probe?: Span;
}

/** The numbers at one passage of an annotation or probe. A `given` is an input's error or an `@assume`d one. */
export interface Reading<N> {
  role: "claim" | "given" | "probe";
  annotation?: ErrorAnnotation;
  /** By name: `return`, `out[0]`. */
  values: Map<string, Value<N>>;
  bound?: N;
  /** The values of the lengths and counters that the bound mentions. */
  boundVariables: number[];
  /** The run came by twice with no way to tell the passages apart, as in a comparator of `sort`. */
  ambiguous?: boolean;
}

/** What all parts of one run share. What changes here only ever grows. */
export class RunState<N> {
  /** Variables that the run has not declared: module constants, once they are read. */
  readonly outer = new Map<Binding, Value<N>>();
  readonly stored = new Map<Stored, Value<N>>();
  /** By a key that is the same for the same passage in another run. */
  readonly readings = new Map<string, Reading<N>>();
  /** How many conditions of `@pre` and `@assume` have held so far. */
  conditionsMet = 0;
  longestArray = 0;
  readonly zero: N;

  constructor(
    readonly subject: Subject,
    readonly numbers: NumberSystem<N>,
    readonly meter: Meter,
    readonly observer: Observer<N>,
  ) {
    this.zero = numbers.fromDouble(0);
  }
}
