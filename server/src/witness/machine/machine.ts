import type { ErrorAnnotation } from "../../ir/contract";
import type { Comparator } from "../../ir/expression";
import type { Binding, FunctionIR, Prelude } from "../../ir/program";
import type { Operation } from "../../rules/operation";
import { operation } from "../../rules/operations/table";
import { BUILT_IN_FILE, type Span } from "../../text/span";
import type { Arithmetic } from "../numbers/arithmetic";
import { ABANDONED, EXHAUSTED, type Meter } from "./meter";
import { ArrayValue, isNumber, Opaque, type Value } from "./values";

/** Each level takes a few frames of the engine's stack, which must also have room for our caller. */
const MAX_DEPTH = 900;

/** Sees what a run does. Work inside built-in methods is reported at the call that led there. */
export interface Observer<N> {
  operation?(operation: Operation, operands: readonly N[], result: N, span: Span): void;
  comparison?(left: N, right: N, outcome: boolean, span: Span): void;
  /** A comparison of a `@pre` or `@assume`. */
  requirement?(left: N, right: N, holds: boolean, span: Span): void;
  /** The claim whose targets are to be read. */
  claim?: ErrorAnnotation;
  /** The expression whose values are to be read. */
  probe?: Span;
}

/** The numbers at one passage of an annotation or probe. */
export interface Reading<N> {
  role: "claim" | "given" | "probe";
  annotation?: ErrorAnnotation;
  /** By name: `return`, `out[0]`. */
  values: Map<string, Value<N>>;
  bound?: N;
  /** The lengths and counters in the bound. */
  terms: number[];
  /** The run came by twice with no way to tell the passages apart, as in a comparator of `sort`. */
  ambiguous?: boolean;
}

/** The state of one run, and its numeric primitives. */
export class Machine<N> {
  /** Variables that the run has not declared: module constants, once they are read. */
  readonly outer = new Map<Binding, Value<N>>();
  /** The calls and loop passes that led here. Two runs are at the same point when their trails are equal. */
  readonly trail: number[] = [];
  readonly readings = new Map<string, Reading<N>>();
  /** The latest call in the user's own code. */
  site: Span;
  /** Annotations are not part of the program: they are neither observed nor subject to its `@model`. */
  inAnnotation = false;
  /** Above 1 the function has called itself, perhaps outside its preconditions. */
  activations = 0;
  /** How many conditions of `@pre` and `@assume` have held so far. */
  conditionsMet = 0;
  longestArray = 0;
  readonly zero: N;
  private depth = 0;

  constructor(
    readonly root: FunctionIR,
    readonly prelude: Prelude,
    readonly numbers: Arithmetic<N>,
    readonly meter: Meter,
    readonly observer: Observer<N>,
  ) {
    this.site = root.span;
    this.zero = numbers.fromDouble(0);
  }

  /** Gives the depth, for `unwind`. */
  enter(): number {
    this.meter.charge(1);
    if (this.depth >= MAX_DEPTH) throw EXHAUSTED;
    return this.depth++;
  }

  unwind(depth: number): void {
    this.depth = depth;
  }

  visible(span: Span): Span {
    return span.file === BUILT_IN_FILE ? this.site : span;
  }

  apply(applied: Operation, operands: readonly N[], span: Span, counts = false): N {
    const result = this.numbers.apply(applied, operands, counts || this.inAnnotation);
    if (!this.inAnnotation) this.observer.operation?.(applied, operands, result, this.visible(span));
    return result;
  }

  compare(comparator: Comparator, left: N, right: N, span: Span): boolean {
    const outcome = satisfies(comparator, this.numbers.compare(left, right));
    if (!this.inAnnotation) this.observer.comparison?.(left, right, outcome, this.visible(span));
    return outcome;
  }

  /** `undefined` would give NaN, but it comes of a read out of bounds, which the analysis assumes away. */
  number(value: Value<N>): N {
    if (isNumber(value)) return value;
    if (typeof value === "boolean") return this.numbers.fromDouble(Number(value));
    throw ABANDONED;
  }

  /** The value as a double, if it is an integer. */
  integer(value: N): number | undefined {
    const nearest = this.numbers.toDouble(value);
    if (Number.isSafeInteger(nearest)) {
      return this.numbers.compare(value, this.numbers.fromDouble(nearest)) === 0 ? nearest + 0 : undefined;
    }
    if (!Number.isInteger(nearest)) return undefined;
    const whole = this.numbers.apply(operation("floor"), [value], true);
    return this.numbers.compare(value, whole) === 0 ? nearest : undefined;
  }

  isTruthy(value: Value<N>, span: Span): boolean {
    if (typeof value === "boolean") return value;
    if (value instanceof Opaque) throw ABANDONED;
    if (!isNumber(value)) return Boolean(value);
    return !Number.isNaN(this.numbers.toDouble(value)) && this.compare("!=", value, this.zero, span);
  }

  array(elements: Value<N>[], typed?: string): ArrayValue<N> {
    this.meter.charge(elements.length);
    this.noteLength(elements.length);
    return new ArrayValue(elements, typed);
  }

  noteLength(length: number): void {
    this.longestArray = Math.max(this.longestArray, length);
  }

  record(point: string, reading: Reading<N>): void {
    this.meter.charge(this.trail.length + 4 * reading.values.size + 4);
    const key = `${reading.role} ${point} ${this.trail.join()}`;
    this.readings.set(key, this.readings.has(key) ? { ...reading, ambiguous: true } : reading);
  }
}

/** `order` is as `Arithmetic.compare` gives it. */
export function satisfies(comparator: Comparator, order: number): boolean {
  switch (comparator) {
    case "<":
      return order < 0;
    case "<=":
      return order <= 0;
    case ">":
      return order > 0;
    case ">=":
      return order >= 0;
    case "==":
      return order === 0;
    case "!=":
      return order !== 0;
  }
}
